//! Errors-and-erasures decoding for any code with a run of consecutive roots, over any field.
//!
//! With β = α^step, a word has the syndromes S_j = w(β^(first+j)), j < r, and the place of degree
//! i has the locator X = β^i. Then:
//!
//! 1. Berlekamp–Massey, started from the erasures, finds the shortest Λ = Π(1 − Xx) that generates S.
//! 2. Chien's search finds the places whose 1/X is a root of Λ.
//! 3. Forney's formula gives the error there: −X^(1−first) · Ω(1/X) / Λ′(1/X), with Ω = Λ·S mod x^r.
//!
//! If Λ has as many roots among the places sent as its register is long, those errors account for
//! all r syndromes, so the result is a codeword. Otherwise none lies within the radius.

mod decoder;
mod euclid;
mod peterson;
mod transform;
pub(crate) mod working;

use alloc::vec::Vec;

pub(crate) use decoder::{Algebraic, Method};
use smallvec::{SmallVec, smallvec};

use crate::algebra::Arithmetic;
use crate::working::Notes;

/// Stays on the stack for up to 64 check symbols.
pub(super) type Scratch<T = u16> = SmallVec<[T; 66]>;

/// The degree and the error of each wrong or erased place.
type Errata = Scratch<(u16, u16)>;

/// The roots α^(step·(first + j)) for j below `count`. `first` and `step` are below q − 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Roots {
    pub first: usize,
    pub step: usize,
    pub count: usize,
}

impl Roots {
    /// The logarithm of the locator of the place with this degree.
    pub(super) fn locator(self, field: &Arithmetic, degree: usize) -> usize {
        self.step * degree % field.period()
    }

    /// The values at the roots of a polynomial given lowest degree first.
    pub(super) fn syndromes(self, field: &Arithmetic, polynomial: &[u16]) -> Scratch {
        let root = |index| field.antilogarithm(self.locator(field, (self.first + index) % field.period()));
        (0..self.count).map(|index| field.evaluate(polynomial, root(index))).collect()
    }

    /// The errata among the first `length` degrees.
    ///
    /// `erased` gives at most `count` distinct degrees; `radius` bounds the errors besides them.
    pub(super) fn find_errata(
        self,
        field: &Arithmetic,
        syndromes: &[u16],
        erased: impl Iterator<Item = usize>,
        radius: usize,
        length: usize,
        notes: Notes,
    ) -> Option<Errata> {
        let erased = erased.map(|degree| self.locator(field, degree));
        self.errata_of(field, syndromes, &berlekamp_massey(field, syndromes, erased, radius, 1, notes)?, length, notes)
    }

    /// The errata of a locator, if all its roots are distinct places.
    fn errata_of(
        self,
        field: &Arithmetic,
        syndromes: &[u16],
        locator: &[u16],
        length: usize,
        notes: Notes,
    ) -> Option<Errata> {
        let degrees = self.chien_search(field, locator, length);
        working::roots(notes, self, locator, &degrees).then(|| self.forney(field, syndromes, locator, &degrees, notes))
    }

    fn chien_search(self, field: &Arithmetic, locator: &[u16], length: usize) -> Scratch {
        // Each nonzero term as its logarithm at the current place, and the change to the next.
        let terms = locator.iter().enumerate().filter(|(_, term)| **term != 0);
        let mut terms: Scratch<(usize, usize)> = terms
            .map(|(power, &term)| {
                (field.logarithm(term), (field.period() - self.locator(field, power)) % field.period())
            })
            .collect();
        let is_root = |_: &usize| {
            let mut value = 0;
            for (logarithm, change) in &mut terms {
                value = field.add(value, field.antilogarithm(*logarithm));
                *logarithm = field.add_exponents(*logarithm, *change);
            }
            value == 0
        };
        (0..length).filter(is_root).take(locator.len() - 1).map(|degree| degree as u16).collect()
    }

    fn forney(self, field: &Arithmetic, syndromes: &[u16], locator: &[u16], degrees: &[u16], notes: Notes) -> Errata {
        let evaluator: Scratch =
            (0..degrees.len()).map(|power| convolve(field, locator, &syndromes[..=power])).collect();
        let derivative: Scratch = (1..locator.len()).map(|power| field.times(locator[power], power)).collect();
        notes.facts(("forney", "Forney's formula: the error at $X$ is $−X^{1−b} Ω(1/X)/Λ′(1/X)$"), |pen| {
            [
                ("first_root", "$b$, the first $j$", self.first.into()),
                ("evaluator", "$Ω(x)$, the low terms of $Λ·S$", pen.polynomial(&evaluator)),
                ("derivative", "$Λ′(x)$", pen.polynomial(&derivative)),
            ]
        });
        let error = |degree: u16| {
            let point = field.antilogarithm(field.period() - self.locator(field, degree.into()));
            let ratio = field.divide(field.evaluate(&evaluator, point), field.evaluate(&derivative, point));
            field.negate(field.multiply(ratio, field.power(point, (self.first + field.period() - 1) as u64)))
        };
        degrees.iter().map(|&degree| (degree, error(degree))).collect()
    }
}

/// Π(1 − Xx) over the locators with these logarithms.
fn erasure_locator(field: &Arithmetic, erased: impl Iterator<Item = usize>) -> Scratch {
    let mut locator: Scratch = smallvec![field.one()];
    for logarithm in erased {
        locator.push(0);
        for power in (1..locator.len()).rev() {
            locator[power] = field.subtract(locator[power], field.multiply_by_power(locator[power - 1], logarithm));
        }
    }
    locator
}

/// The locator, with a term for each stage of its register, unless it needs over `radius` errors.
///
/// With a `stride` of 2 every second step is left out, as binary errors without erasures allow.
pub(super) fn berlekamp_massey(
    field: &Arithmetic,
    syndromes: &[u16],
    erased: impl Iterator<Item = usize>,
    radius: usize,
    stride: usize,
    notes: Notes,
) -> Option<Scratch> {
    let mut locator = erasure_locator(field, erased);
    let (erasures, known) = (locator.len() - 1, if notes.is_on() { locator.to_vec() } else { Vec::new() });
    let capacity = erasures + radius.min((syndromes.len() - erasures) / 2);
    // The latest of the locators that were shortest for their step, its discrepancy, and the steps since.
    let (mut previous, mut previous_discrepancy, mut shift) = (Scratch::from_slice(&locator), field.one(), 0);
    for step in (erasures..syndromes.len()).step_by(stride) {
        shift += if step == erasures { 1 } else { stride };
        let discrepancy = convolve(field, &locator, &syndromes[..=step]);
        let mut correction = Vec::new();
        if notes.is_on() {
            correction.resize(shift, 0);
            correction.extend(previous.iter().map(|&term| field.divide(term, previous_discrepancy)));
        }
        if discrepancy == 0 {
            working::step(notes, syndromes, step, discrepancy, [&locator, &known, &correction]);
            continue;
        }
        let factor = field.negate(field.divide(discrepancy, previous_discrepancy));
        let needed = shift + previous.len();
        if needed < locator.len() {
            field.add_multiple(&mut locator[shift..], factor, &previous);
        } else if needed <= capacity + 1 {
            // From the top down, so that the old locator can take the place of the previous one.
            let (before, exponent) = (locator.len(), field.logarithm(factor));
            locator.resize(needed, 0);
            previous.resize(needed, 0);
            let (terms, earlier) = (&mut locator[..], &mut previous[..]);
            for power in (0..needed).rev() {
                let added = power.checked_sub(shift).map_or(0, |from| field.multiply_by_power(earlier[from], exponent));
                (earlier[power], terms[power]) = (terms[power], field.add(terms[power], added));
            }
            previous.truncate(before);
            (previous_discrepancy, shift) = (discrepancy, 0);
        } else {
            if notes.is_on() {
                locator.resize(needed, 0);
                field.add_multiple(&mut locator, field.negate(discrepancy), &correction);
                working::step(notes, syndromes, step, discrepancy, [&locator, &known, &correction]);
            }
            working::too_long(notes, needed - 1 - erasures, capacity - erasures);
            return None;
        }
        working::step(notes, syndromes, step, discrepancy, [&locator, &known, &correction]);
    }
    Some(locator)
}

/// The coefficient of Λ·S at the degree of the last syndrome given.
#[inline]
fn convolve(field: &Arithmetic, locator: &[u16], syndromes: &[u16]) -> u16 {
    let products = locator.iter().zip(syndromes.iter().rev()).map(|(&term, &syndrome)| field.multiply(term, syndrome));
    products.fold(0, |sum, product| field.add(sum, product))
}
