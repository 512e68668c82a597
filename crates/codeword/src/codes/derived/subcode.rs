//! Some of a code's words: those whose sum is zero, and those over the prime field.

use alloc::sync::Arc;
use alloc::vec::Vec;

use super::{by_guess, codewords, decode_by, list, restricted, span_of, sum, through};
use crate::Error;
use crate::algebra::{Field, Matrix, Polynomial};
use crate::codes::{Block, Distance, Guarantee, PolynomialCode, Structure, linear};

const WHOLE: &str = "In the larger code";

pub(crate) fn expurgate(parent: &Block) -> Result<Block, Error> {
    let (field, least) = (parent.field().clone(), parent.distance().least);
    let is_binary = field.order() == 2;
    let distance = least + if is_binary { least % 2 } else { 0 };
    let code = match parent.polynomial() {
        _ if parent.is_balanced() => return Ok(parent.clone()),
        Some(code) if sum(&field, code.generator().coefficients()) == 0 => return Ok(parent.clone()),
        Some(code) => {
            let code = code.with_generator(&code.generator().with_root(1))?.with_distance(Distance::at_least(distance));
            let own = code.into_block();
            if super::is_searched(parent) || own.guarantee().span > parent.guarantee().span {
                return Ok(own);
            }
            own.encoding().clone()
        }
        None => restricted(&**parent, distance, |word| Vec::from([sum(&field, word)]), <[u16]>::to_vec)?,
    };
    if code.dimension() == parent.dimension() && code.listed_messages() == parent.listed_messages() {
        return Ok(parent.clone());
    }
    let guarantee = |Guarantee { errors, span }| Guarantee { errors, span: span | usize::from(is_binary) };
    Ok(through(code, parent, guarantee, move |parent, word, erasures, notes| {
        let attempt = |word: &mut [u16], erasures: &[usize]| {
            decode_by(parent, WHOLE, word, erasures, notes).is_some()
                && notes.check(sum(&field, word) == 0, "the sum of that word is not zero")
        };
        if is_binary {
            by_guess(word, erasures, parent.guarantee().span, notes, attempt)
        } else {
            attempt(word, erasures)
        }
    }))
}

/// The least multiple of a code's generator that lies over the prime field: it has the conjugate roots too.
fn over_prime_field(code: &PolynomialCode, base: &Field) -> Polynomial {
    let (generator, field) = (code.generator(), code.generator().field());
    if code.period().is_some_and(|period| field.arithmetic().period().is_multiple_of(period)) {
        return by_roots(generator, base);
    }
    let (mut conjugate, mut multiple) = (generator.clone(), generator.clone());
    for _ in 1..field.degree() {
        let terms = conjugate.coefficients().iter().map(|&term| field.arithmetic().power(term, base.order().into()));
        conjugate = Polynomial::trimmed(field, terms.collect());
        multiple = multiple.times(&conjugate.long_division(&multiple.gcd(&conjugate)).0);
    }
    Polynomial::trimmed(base, multiple.coefficients().into())
}

/// The same for a generator whose roots are simple and lie in its own field. Euclid's algorithm would take
/// minutes on the longest, and this mostly needs one value for a whole class of conjugates.
fn by_roots(generator: &Polynomial, base: &Field) -> Polynomial {
    let (field, tables) = (generator.field(), generator.field().arithmetic());
    let mut multiple = Polynomial::monomial(base, 0);
    for first in 0..tables.period() {
        let next = |&exponent: &usize| Some(exponent * base.order() as usize % tables.period()).filter(|&e| e != first);
        let class = core::iter::successors(Some(first), next);
        let roots = class.clone().map(|exponent| tables.antilogarithm(exponent));
        if class.min() == Some(first) && roots.clone().any(|root| tables.evaluate(generator.coefficients(), root) == 0)
        {
            let minimal = roots.fold(Polynomial::monomial(field, 0), |product, root| product.with_root(root));
            multiple = multiple.times(&Polynomial::trimmed(base, minimal.coefficients().into()));
        }
    }
    multiple
}

pub(crate) fn subfield(parent: &Block) -> Result<Block, Error> {
    let (prime, degree, least) = (parent.field().characteristic(), parent.field().degree(), parent.distance().least);
    if degree == 1 {
        return Ok(parent.clone());
    }
    let (base, is_inside) =
        (Field::prime(prime), move |word: &[u16]| word.iter().all(|&symbol| u32::from(symbol) < prime));
    let code = match parent.polynomial() {
        Some(code) => {
            let generator = over_prime_field(&code, &base);
            let code = PolynomialCode::new(&generator, parent.length(), code.period(), code.layout())?;
            let own = code.with_distance(Distance::at_least(least)).into_block();
            if super::is_searched(parent) || own.guarantee().span >= parent.guarantee().span {
                return Ok(own);
            }
            own.encoding().clone()
        }
        None if parent.structure() == Structure::Linear => {
            // Each check is as many over the prime field as an element has digits.
            let checks = linear::generator(&**parent)?.null_space()?;
            linear::check_size("code", checks.height() * degree as usize, checks.width())?;
            let digit = |row: usize, column: usize| {
                (u32::from(checks.row(row / degree as usize)[column]) / prime.pow(row as u32 % degree) % prime) as u16
            };
            Arc::new(span_of(
                &Matrix::from_fn(&base, checks.height() * degree as usize, checks.width(), digit).null_space()?,
                least,
            )?)
        }
        None => list(&base, &codewords(&**parent)?.into_iter().filter(|word| is_inside(word)).collect::<Vec<_>>())?,
    };
    Ok(through(
        code,
        parent,
        |guarantee| guarantee,
        move |parent, word, erasures, notes| {
            decode_by(parent, WHOLE, word, erasures, notes).is_some()
                && notes.check(is_inside(word), "that word is not in the prime field")
        },
    ))
}
