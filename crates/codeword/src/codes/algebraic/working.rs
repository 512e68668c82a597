//! What the algebraic decoders note.

use alloc::format;
use alloc::vec::Vec;

use super::{Roots, convolve, erasure_locator};
use crate::algebra::{Arithmetic, Extension, Polynomial};
use crate::codes::Order;
use crate::working::{Notes, Topic, Value};

/// With more syndromes, the discrepancies to come would make each row too long.
const MOST_PENDING: usize = 10;

pub(crate) fn clean(notes: Notes) {
    notes.say(|| "The word is a multiple of $g(x)$, so it is a codeword.".into());
}

#[inline]
pub(crate) fn syndromes(notes: Notes, roots: Roots, syndromes: &[u16]) {
    let topic = ("syndromes", "Syndromes: the word at each root of the generator");
    notes.rows(topic, (roots.first..).zip(syndromes), |pen, (exponent, &syndrome)| {
        let root = pen.0.alpha_power(roots.step as u64 * exponent as u64);
        [
            ("j", "$j$", exponent.into()),
            ("root", "root", pen.element(root)),
            ("syndrome", "$S_j$", pen.element(syndrome)),
        ]
    });
}

/// `erased` are degrees.
pub(super) fn erasures(notes: Notes, roots: Roots, syndromes: &[u16], erased: &[usize]) {
    let notes = if erased.is_empty() { Notes::NONE } else { notes };
    notes.facts(("erasures", "Erasures; a `?` counts as 0 in the syndromes"), |pen| {
        let field = pen.0.arithmetic();
        let logarithms = erased.iter().map(|&degree| roots.locator(field, degree));
        let (locator, places): (_, Vec<_>) =
            (erasure_locator(field, logarithms.clone()), logarithms.map(|power| field.antilogarithm(power)).collect());
        let filtered: Vec<_> =
            (erased.len()..syndromes.len()).map(|last| convolve(field, &locator, &syndromes[..=last])).collect();
        [
            ("locators", "their locators $X$", pen.elements(&places)),
            ("locator", "$Γ(x) = Π(1 − Xx)$", pen.polynomial(&locator)),
            ("reciprocal", "$Π(x − X)$", pen.polynomial(&reversed(&locator))),
            ("syndromes", "modified syndromes, from $Γ·S$", pen.elements(&filtered)),
        ]
    });
}

fn reversed(terms: &[u16]) -> Vec<u16> {
    terms.iter().rev().copied().collect()
}

/// Says how the symbols' field lies in that of the roots, where both have an α.
pub(super) fn embedding(notes: Notes, extension: &Extension) {
    let (base, field) = (extension.base(), extension.field());
    if extension.degree() > 1 && base.degree() > 1 {
        notes.say(|| {
            let power = field.arithmetic().logarithm(extension.raise(&[base.alpha_power(1)])[0]);
            format!(
                "From here to the errors, elements are of {field}. In its $α$, that of the symbols is $α^{{{power}}}$."
            )
        });
    }
}

const MASSEY: Topic = (
    "berlekamp-massey",
    "Berlekamp–Massey: each step takes $Δ·C$ off $Λ$. Unless $Δ·C$ is zero or shorter than $Λ$, the next $C$ is the old $Λ/Δ$, shifted",
);

/// One step of Berlekamp–Massey, as it ended. `known` is the locator of the erasures.
#[inline]
pub(super) fn step(notes: Notes, syndromes: &[u16], step: usize, discrepancy: u16, terms: [&[u16]; 3]) {
    let [locator, known, correction] = terms;
    notes.row(MASSEY, |pen| {
        let [whole, part] = [locator, known].map(|terms| Polynomial::trimmed(&pen.0, terms.into()));
        let pending = (step + 1..syndromes.len())
            .map(|last| pen.element(convolve(pen.0.arithmetic(), locator, &syndromes[..=last])));
        let columns = [
            ("step", "step", (step + 2 - known.len()).into()),
            ("discrepancy", "$Δ$", pen.element(discrepancy)),
            ("correction", "$C(x)$", pen.polynomial(correction)),
            ("length", "$L$", (locator.len() - 1).into()),
            ("locator", "$Λ(x)$", pen.polynomial(locator)),
        ];
        let errors = (known.len() > 1)
            .then(|| ("error_locator", "$Λ(x)/Γ(x)$", Value::Polynomial(whole.long_division(&part).0)));
        let pending = (syndromes.len() <= MOST_PENDING).then(|| ("pending", "the rest of $Λ·S$", Value::list(pending)));
        columns.into_iter().chain(errors).chain(pending)
    });
}

pub(super) fn too_long(notes: Notes, errors: usize, most: usize) {
    notes.fail(|| {
        format!("the syndromes need a locator for at least {errors} errors, and {most} can be corrected here")
    });
}

/// A locator, and the degrees of the places that were found to be its roots. Tells whether they are enough.
#[inline]
pub(crate) fn roots(notes: Notes, roots: Roots, locator: &[u16], degrees: &[u16]) -> bool {
    notes.facts(("locator", "The locator and its roots"), |pen| {
        let places: Vec<_> = degrees.iter().map(|&degree| place(pen.0.arithmetic(), roots, degree)).collect();
        let inverses: Vec<_> = places.iter().map(|&place| pen.0.arithmetic().inverse(place)).collect();
        [
            ("locator", "$Λ(x) = Π(1 − Xx)$", pen.polynomial(locator)),
            ("roots", "its roots $1/X$ at places of the word", pen.elements(&inverses)),
            ("reciprocal", "$σ(x) = Π(x − X)$", pen.polynomial(&reversed(locator))),
            ("locators", "the locators $X$ of those places", pen.elements(&places)),
        ]
    });
    enough_roots(notes, locator.len() - 1, degrees.len())
}

pub(crate) fn enough_roots(notes: Notes, needed: usize, found: usize) -> bool {
    if needed != found {
        notes.fail(|| {
            format!("the locator needs {needed} distinct roots among the places of the word, and has {found}")
        });
    }
    needed == found
}

fn place(field: &Arithmetic, roots: Roots, degree: u16) -> u16 {
    field.antilogarithm(roots.locator(field, degree.into()))
}

/// The degree and the value of each error, in a word of this order and length.
pub(crate) fn errors(
    notes: Notes,
    roots: Roots,
    (order, length): (Order, usize),
    errata: impl Iterator<Item = (u16, u16)>,
) {
    let mut errata: Vec<_> =
        errata.take_while(|_| notes.is_on()).filter(|&(degree, _)| usize::from(degree) < length).collect();
    errata.sort_by_key(|&(degree, _)| order.degree(degree.into(), length));
    notes.rows(("errors", "The errors, which are taken off the word"), errata, |pen, (degree, error)| {
        [
            ("position", "position", order.degree(degree.into(), length).into()),
            ("degree", "degree", usize::from(degree).into()),
            ("locator", "locator $X$", pen.element(place(pen.0.arithmetic(), roots, degree))),
            ("value", "value", pen.element(error)),
        ]
    });
}
