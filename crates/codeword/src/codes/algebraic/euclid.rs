//! Sugiyama's decoder: Euclid's algorithm solves the key equation Λ·S = Ω mod x^r.

use super::{Errata, Roots, erasure_locator};
use crate::algebra::{Field, Polynomial};
use crate::working::{Notes, Value};

pub(super) fn find_errata(
    field: &Field,
    roots: Roots,
    syndromes: &[u16],
    erased: &[usize],
    length: usize,
    notes: Notes,
) -> Option<Errata> {
    let tables = field.arithmetic();
    let known = erasure_locator(tables, erased.iter().map(|&degree| roots.locator(tables, degree)));
    let (known, modulus) = (Polynomial::trimmed(field, known.to_vec()), Polynomial::monomial(field, syndromes.len()));
    let product = known.times(&Polynomial::trimmed(field, syndromes.into())).remainder(&modulus);
    // Each remainder is its locator times S. The first that is short enough is Ω.
    let (mut previous, mut current) = ((modulus, known.constant(0)), (product, known));
    let note = |quotient: Option<&Polynomial>, (remainder, locator): &(Polynomial, Polynomial)| {
        notes.row(
            ("euclid", "Euclid's algorithm on a power of $x$ and the syndromes, until the remainder is short"),
            |_| {
                let [quotient, remainder, locator] = [quotient, Some(remainder), Some(locator)]
                    .map(|found| found.cloned().map(Value::Polynomial).into());
                [
                    ("quotient", "quotient", quotient),
                    ("remainder", "remainder", remainder),
                    ("locator", "its multiple of $S(x)$", locator),
                ]
            },
        );
    };
    note(None, &previous);
    note(None, &current);
    while current.0.degree().is_some_and(|degree| 2 * degree >= syndromes.len() + erased.len()) {
        let quotient = Polynomial::euclid_step(&mut previous, &mut current);
        note(Some(&quotient), &current);
    }
    let constant = Some(current.1.coefficients()[0]).filter(|&constant| constant != 0);
    let scale =
        current.1.constant(tables.inverse(notes.need(constant, "the locator has the root 0, which is no place")?));
    roots.errata_of(tables, syndromes, current.1.times(&scale).coefficients(), length, notes)
}
