//! The ways to name the generator of a cyclic code.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;

use super::splitting::{RootField, Splitting};
use crate::Error;
use crate::algebra::integers::{coset, gcd, prime_factors};
use crate::algebra::{Field, Polynomial};

/// In products of symbols; a binary code does sixteen times as many in the same time.
const MOST_WORK: u64 = 1 << 30;

fn check_work(field: &Field, length: usize, work: u64) -> Result<(), Error> {
    if work >> if field.order() == 2 { 4 } else { 0 } > MOST_WORK {
        let message =
            format!("x^{length} − 1 is too long to divide by a polynomial of this degree; choose a smaller n");
        return Err(Error::parameter("n", message));
    }
    Ok(())
}

fn brief(polynomial: &Polynomial) -> String {
    match polynomial.degree() {
        Some(degree @ 33..) => format!("a polynomial of degree {degree}"),
        _ => polynomial.to_string(),
    }
}

/// x^n − 1 over one of its factors.
pub(crate) fn cofactor(factor: &Polynomial, length: usize) -> Result<Polynomial, Error> {
    let Some(degree) = factor.degree() else { return Err(Error::parameter("g", "zero divides nothing")) };
    check_work(factor.field(), length, degree as u64 * length.saturating_sub(degree) as u64)?;
    let (quotient, remainder) = Polynomial::cycle(factor.field(), length).long_division(factor);
    if !remainder.is_zero() {
        let message = format!(
            "{} does not divide x^{length} − 1 over {}: the remainder is {}; for fewer places than its period, use shorten(…)",
            brief(factor),
            factor.field(),
            brief(&remainder)
        );
        return Err(Error::parameter("g", message));
    }
    Ok(quotient)
}

/// Of the smallest cyclic code that holds a word.
pub(crate) fn containing(word: &Polynomial, length: usize) -> Result<Polynomial, Error> {
    check_work(word.field(), length, length as u64 * word.coefficients().len() as u64)?;
    Ok(Polynomial::cycle(word.field(), length).gcd(word))
}

pub(crate) fn of_idempotent(idempotent: &Polynomial, length: usize) -> Result<Polynomial, Error> {
    let (generator, cycle) = (containing(idempotent, length)?, Polynomial::cycle(idempotent.field(), length));
    let square = idempotent.multiply_modulo(idempotent, &cycle);
    if square != idempotent.remainder(&cycle) {
        let message = format!("this is no idempotent: modulo x^{length} − 1 its square is {}", brief(&square));
        return Err(Error::parameter("idempotent", message));
    }
    Ok(generator)
}

/// The roots are powers of β = α^((q^m − 1)/n), with α in `roots` or in the default GF(q^m).
pub(crate) fn with_roots(
    symbols: &Field,
    roots: Option<&Field>,
    length: usize,
    exponents: &[i64],
) -> Result<Polynomial, Error> {
    if gcd(symbols.order().into(), length as u64) != 1 {
        let message =
            format!("over {symbols} the roots of x^{length} − 1 repeat, so they name no code; give g= instead");
        return Err(Error::parameter("roots", message));
    }
    check_root_field(roots, length)?;
    let splitting = Splitting::new(symbols, length, roots).ok_or_else(|| {
        let degree = coset(1, symbols.order(), length).count();
        Error::parameter(
            "roots",
            format!("the roots lie in GF({}^{degree}), which is too large; give g= instead", symbols.order()),
        )
    })?;
    Ok(splitting.with_roots(exponents.iter().map(|exponent| exponent.rem_euclid(length as i64) as usize)))
}

fn check_root_field(roots: Option<&Field>, length: usize) -> Result<(), Error> {
    match roots.filter(|field| !field.arithmetic().period().is_multiple_of(length)) {
        Some(field) => {
            Err(Error::parameter("field", format!("{field} has no element of order {length}; leave field= out")))
        }
        None => Ok(()),
    }
}

/// The polynomial whose roots are β^r for the squares r modulo a prime.
pub(crate) fn quadratic_residue(symbols: &Field, roots: Option<&Field>, prime: usize) -> Result<Polynomial, Error> {
    let is_prime = |number: usize| number > 2 && prime_factors(number as u32) == [number as u32];
    let squares = |prime: usize| (1..=prime as u64 / 2).map(move |root| (root * root % prime as u64) as usize);
    let has_code =
        |&prime: &usize| is_prime(prime) && squares(prime).any(|square| square == symbols.order() as usize % prime);
    if !has_code(&prime) {
        let fault = match is_prime(prime) {
            true => format!("{} is no square modulo the prime {prime}", symbols.order()),
            false => format!("{prime} is no odd prime"),
        };
        let next = (prime..).find(has_code).unwrap_or(prime);
        let message = format!("{fault}, so there is no such code over {symbols}; the next length is {next}");
        return Err(Error::parameter("p", message));
    }
    check_root_field(roots, prime)?;
    check_work(symbols, prime, (prime as u64).pow(2))?;
    let is_tabled = |splitting: &Splitting| matches!(splitting.field, RootField::Tabled { .. });
    if let Some(splitting) = Splitting::new(symbols, prime, roots).filter(is_tabled) {
        return Ok(splitting.with_roots(squares(prime)));
    }
    // Gauss: the sum of x^r has one value θ at those roots and the other at the rest, where θ² + θ = (±p − 1)/4.
    let (field, mut terms) = (symbols.arithmetic(), vec![0; prime]);
    let constant = if prime % 4 == 1 { field.times(1, prime / 4) } else { field.negate(field.times(1, prime / 4 + 1)) };
    let theta = (0..=field.period() as u16).find(|&theta| field.add(field.multiply(theta, theta), theta) == constant);
    squares(prime).for_each(|square| terms[square] = 1);
    terms[0] = field.negate(theta.expect("q is a square modulo p"));
    Ok(Polynomial::trimmed(symbols, vec![1; prime]).gcd(&Polynomial::trimmed(symbols, terms)))
}
