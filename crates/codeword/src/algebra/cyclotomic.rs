//! The factors of x^n − 1, for n coprime to q.
//!
//! Only one is searched for: the minimal polynomial of an element β of order n. The constant terms of
//! the powers of β are a sequence, and every c-th of them obeys the minimal polynomial of β^c.

use alloc::vec;
use alloc::vec::Vec;

use super::factoring::{SEED, split_by};
use super::integers::{coset, coset_leaders, gcd, multiply_modulo, prime_factors};
use super::products::term_cost;
use super::{Extension, Field, LARGEST_ORDER, Polynomial};

/// In nanoseconds, for one product of polynomials of degree n.
const LONGEST_PRODUCT: f64 = 2e9;

/// The least exponent of each cyclotomic coset, with the factor whose roots it gives, unless n is too large.
pub(crate) fn factors(base: &Field, period: usize) -> Option<Vec<(usize, Polynomial)>> {
    let modulus = root_polynomial(base, period)?;
    Some(by_decimation(&modulus, period, coset_leaders(0..period, base.order(), period)))
}

/// The minimal polynomial of β, which is α^((q^m − 1)/n) if GF(q^m) has tables.
///
/// Codewords depend on this choice, so it must never change.
pub(crate) fn root_polynomial(base: &Field, period: usize) -> Option<Polynomial> {
    let degree = coset(1, base.order(), period).count();
    match u64::from(base.order()).checked_pow(degree as u32) {
        Some(size) if size <= LARGEST_ORDER.into() => {
            let field = if degree == 1 { base.clone() } else { Field::new(size as u32).ok()? };
            Some(Extension::new(base, &field).minimal_polynomial((size as usize - 1) / period))
        }
        Some(size) => by_search(base, period, degree, size),
        None => by_splitting(base, period, degree),
    }
}

/// The least polynomial that a sequence obeys, given twice as many terms as its degree.
fn recurrence(field: &Field, mut sequence: Vec<u16>) -> Polynomial {
    let length = sequence.len();
    sequence.reverse();
    let (modulus, series) = (Polynomial::monomial(field, length), Polynomial::trimmed(field, sequence));
    let (mut previous, mut current) = ((modulus, series.constant(0)), (series.clone(), series.constant(1)));
    while current.0.degree().is_some_and(|degree| 2 * degree >= length) {
        Polynomial::euclid_step(&mut previous, &mut current);
    }
    current.1.monic()
}

/// The minimal polynomial of β^exponent, given the constant term of each power of β.
pub(crate) fn decimated(base: &Field, period: usize, exponent: usize, constant: impl Fn(usize) -> u16) -> Polynomial {
    let terms = 0..2 * coset(exponent, base.order(), period).count();
    recurrence(base, terms.map(|index| constant(multiply_modulo(index, exponent, period))).collect())
}

fn by_decimation(modulus: &Polynomial, period: usize, exponents: Vec<usize>) -> Vec<(usize, Polynomial)> {
    // The constant terms of the powers of x are the series of (modulus − its constant)/(x·modulus) in 1/x.
    let (base, upper) = (modulus.field(), &modulus.coefficients()[1..]);
    let constants = Polynomial::trimmed(base, [&vec![0; period], upper].concat()).long_division(modulus).0;
    let constant = |power: usize| constants.coefficients()[period - 1 - power];
    exponents.into_iter().map(|exponent| (exponent, decimated(base, period, exponent, constant))).collect()
}

/// That of the first element of this order, modulo the first irreducible polynomial.
fn by_search(base: &Field, period: usize, degree: usize, size: u64) -> Option<Polynomial> {
    let modulus = Polynomial::candidates(base, degree).find(Polynomial::is_irreducible)?;
    let power = |number| Polynomial::numbered(base, number).power_modulo((size - 1) / period as u64, &modulus);
    let root = (base.order().into()..size).map(power).find(|root| root.has_order_modulo(period as u32, &modulus))?;
    let powers = core::iter::successors(Some(root.constant(1)), |power| Some(power.multiply_modulo(&root, &modulus)));
    Some(recurrence(base, powers.take(2 * degree).map(|power| power.coefficients()[0]).collect()))
}

/// The n up to which x^n − 1 can always be factored.
pub(super) fn longest(base: &Field) -> usize {
    libm::sqrt(LONGEST_PRODUCT / term_cost(base.arithmetic()).max(0.1)) as usize
}

/// The least factor of the cyclotomic polynomial.
fn by_splitting(base: &Field, period: usize, degree: usize) -> Option<Polynomial> {
    if period > longest(base) {
        return None;
    }
    let (field, prime, mut random) = (base.arithmetic(), base.characteristic(), fastrand::Rng::with_seed(SEED));
    let (leaders, mut factor) = (coset_leaders(0..period, base.order(), period), cyclotomic_polynomial(base, period));
    if factor.degree() == Some(degree) {
        return Some(factor);
    }
    while factor.degree() > Some(degree) {
        // A polynomial that is constant on each coset has its values in GF(q), and its trace in GF(p).
        let mut trace = vec![0; period];
        for &leader in &leaders {
            let (mut place, mut term) = (leader, random.u32(..base.order()) as u16);
            for _ in 0..base.degree() {
                coset(place, base.order(), period).for_each(|member| trace[member] = field.add(trace[member], term));
                (place, term) = (multiply_modulo(place, prime as usize, period), field.power(term, prime.into()));
            }
        }
        if let Some([smaller, _]) = split_by(&factor, &Polynomial::trimmed(base, trace).remainder(&factor)) {
            factor = smaller;
        }
    }
    let units = leaders.into_iter().filter(|&leader| gcd(leader as u64, period as u64) == 1).collect();
    by_decimation(&factor, period, units).into_iter().map(|(_, factor)| factor).min_by(Polynomial::compare)
}

/// For n > 1, by Möbius' formula, as a power series.
fn cyclotomic_polynomial(base: &Field, period: usize) -> Polynomial {
    let (field, primes, mut terms) = (base.arithmetic(), prime_factors(period as u32), vec![0; period]);
    terms[0] = 1;
    for choice in 0..1u32 << primes.len() {
        let chosen = primes.iter().zip(0..).filter(|(_, index)| choice >> index & 1 == 1);
        let step = chosen.fold(period, |step, (&prime, _)| step / prime as usize);
        if choice.count_ones() % 2 == 0 {
            (step..period).rev().for_each(|place| terms[place] = field.subtract(terms[place], terms[place - step]));
        } else {
            (step..period).for_each(|place| terms[place] = field.add(terms[place], terms[place - step]));
        }
    }
    Polynomial::trimmed(base, terms)
}
