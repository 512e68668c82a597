//! Decoding in the frequency domain. The syndromes are a stretch of the errors' spectrum, the
//! locator's recurrence gives the rest, and the inverse transform gives the errors.

use super::{Errata, Roots, berlekamp_massey, convolve};
use crate::algebra::integers::gcd;
use crate::algebra::{Arithmetic, fourier};
use crate::working::Notes;

pub(super) fn find_errata(
    field: &Arithmetic,
    roots: Roots,
    syndromes: &[u16],
    erased: &[usize],
    notes: Notes,
) -> Option<Errata> {
    let erased = erased.iter().map(|&degree| roots.locator(field, degree));
    let locator = berlekamp_massey(field, syndromes, erased, roots.count, 1, notes)?;
    let (period, mut spectrum) =
        (field.period() / gcd(roots.step as u64, field.period() as u64) as usize, syndromes.to_vec());
    while spectrum.len() < period {
        spectrum.push(field.negate(convolve(field, &locator[1..], &spectrum)));
    }
    spectrum.rotate_right(roots.first % period);
    let errors = fourier::inverse_transform(field, roots.step, &spectrum);
    notes.facts(("spectrum", "The locator's recurrence continues the syndromes"), |pen| {
        [
            ("spectrum", "the errors' spectrum, from $j = 0$", pen.word(&spectrum)),
            ("errors", "its inverse transform, from degree 0", pen.word(&errors)),
        ]
    });
    // Only a locator that has all its roots gives a periodic spectrum, and so as few errors as it has terms.
    let errata: Errata = (0..=u16::MAX).zip(errors).filter(|&(_, error)| error != 0).collect();
    notes
        .check(errata.len() < locator.len(), "the inverse transform has more errors than the locator's degree")
        .then_some(errata)
}
