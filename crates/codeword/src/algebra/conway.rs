//! Conway polynomials, found from their definition.

use alloc::vec::Vec;

use super::integers::{digits, prime_factors};
use super::{Field, Polynomial};

/// The Conway polynomial of this degree over a prime field whose α is the least primitive root.
///
/// It is the first primitive polynomial, in Conway's order, whose root has as its norm in each
/// subfield a root of that subfield's Conway polynomial.
pub(crate) fn polynomial(base: &Field, degree: u32) -> Polynomial {
    let prime = base.order();
    let period = prime.pow(degree) - 1;
    let x = Polynomial::x(base);
    let subfields: Vec<_> = prime_factors(degree)
        .into_iter()
        .filter(|&factor| factor != degree)
        .map(|factor| (period / (prime.pow(degree / factor) - 1), polynomial(base, degree / factor)))
        .collect();
    let is_compatible = |candidate: &Polynomial| {
        subfields.iter().all(|(exponent, subfield)| {
            let norm = x.power_modulo(u64::from(*exponent), candidate);
            subfield.compose_modulo(&norm, candidate).is_zero()
        })
    };
    (0..prime.pow(degree - 1))
        .map(|rank| candidate(base, degree, rank))
        .find(|candidate| is_compatible(candidate) && x.has_order_modulo(period, candidate))
        .expect("every degree has a Conway polynomial")
}

/// Conway's order counts upward in x^m − a₁x^(m−1) + a₂x^(m−2) − …; the last a is the norm, α.
fn candidate(base: &Field, degree: u32, rank: u32) -> Polynomial {
    let mut coefficients = Vec::from([base.primitive_element()]);
    coefficients.extend(digits(rank, base.order(), degree - 1));
    coefficients.push(1);
    for coefficient in coefficients.iter_mut().rev().skip(1).step_by(2) {
        *coefficient = base.arithmetic().negate(*coefficient);
    }
    Polynomial::trimmed(base, coefficients)
}
