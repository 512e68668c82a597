//! Sugiyama's decoder: Euclid's algorithm solves the key equation Λ·S = Ω mod x^r.

use super::{Errata, Roots, erasure_locator};
use crate::algebra::{Field, Polynomial};

pub(super) fn find_errata(
    field: &Field,
    roots: Roots,
    syndromes: &[u16],
    erased: &[usize],
    length: usize,
) -> Option<Errata> {
    let tables = field.arithmetic();
    let known = erasure_locator(tables, erased.iter().map(|&degree| roots.locator(tables, degree)));
    let (known, modulus) = (Polynomial::trimmed(field, known.to_vec()), Polynomial::monomial(field, syndromes.len()));
    let product = known.times(&Polynomial::trimmed(field, syndromes.into())).remainder(&modulus);
    // Each remainder is its locator times S. The first that is short enough is Ω.
    let (mut previous, mut current) = ((modulus, known.constant(0)), (product, known));
    while current.0.degree().is_some_and(|degree| 2 * degree >= syndromes.len() + erased.len()) {
        let (quotient, remainder) = previous.0.long_division(&current.0);
        let locator = previous.1.minus(&quotient.times(&current.1));
        (previous, current) = (current, (remainder, locator));
    }
    roots.errata_of(tables, syndromes, current.1.coefficients(), length)
}
