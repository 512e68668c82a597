//! The algebraic decoders, for any polynomial code with a run of consecutive roots.

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use super::{Errata, Roots, euclid, peterson, transform, working};
use crate::Error;
use crate::algebra::{Extension, Quadratic};
use crate::codes::{Decoding, Encoding, Guarantee, PolynomialCode, by_trials};
use crate::working::Notes;

/// Peterson's work grows with the cube of the roots.
const MOST_PETERSON_ROOTS: usize = 1024;
const NO_SUM: &str = "$S_1$ is zero and $S_3$ is not, so there are at least three errors";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    BerlekampMassey,
    Peterson,
    Euclid,
    Transform,
    Quadratic,
}

pub(crate) struct Algebraic {
    code: Arc<PolynomialCode>,
    extension: Extension,
    roots: Roots,
    method: Method,
    quadratic: Option<Quadratic>,
}

impl Algebraic {
    pub(crate) fn new(
        code: Arc<PolynomialCode>,
        extension: Extension,
        roots: Roots,
        method: Method,
    ) -> Result<Self, Error> {
        let is_double = code.field().order() == 2 && (roots.first, roots.count) == (1, 4);
        if method == Method::Quadratic && !is_double {
            let message = "the quadratic decoder is only for binary BCH codes with t=2 and fcr=1; use decoder=auto";
            return Err(Error::parameter("decoder", message));
        }
        let quadratic = (method == Method::Quadratic).then(|| Quadratic::new(extension.field()));
        Ok(Self { code, extension, roots, method, quadratic })
    }

    fn find_errata(&self, syndromes: &[u16], erased: &[usize], notes: Notes) -> Option<Errata> {
        let (field, roots, length) = (self.extension.field(), self.roots, self.code.length());
        match (self.method, &self.quadratic) {
            (_, Some(quadratic)) => self.solve_quadratic(quadratic, syndromes[0], syndromes[2], notes),
            (Method::Peterson, _) => peterson::find_errata(field, roots, syndromes, erased, length, notes),
            (Method::Euclid, _) => euclid::find_errata(field, roots, syndromes, erased, length, notes),
            (Method::Transform, _) => transform::find_errata(field.arithmetic(), roots, syndromes, erased, notes),
            _ => roots.find_errata(field.arithmetic(), syndromes, erased.iter().copied(), roots.count, length, notes),
        }
    }

    /// One error has s₃ = s₁³. The locators of two are the roots of x² + s₁x + s₃/s₁ + s₁².
    fn solve_quadratic(&self, quadratic: &Quadratic, first: u16, third: u16, notes: Notes) -> Option<Errata> {
        let field = self.extension.field().arithmetic();
        let (cube, first) = (field.power(first, 3), notes.need(Some(first).filter(|&sum| sum != 0), NO_SUM)?);
        let product = field.divide(third, first) ^ field.multiply(first, first);
        let locators = if third == cube { Some([first, 0]) } else { quadratic.roots(first, product) };
        notes.facts(("quadratic", "One error gives $S_3 = S_1^3$; the locators of two solve a quadratic"), |pen| {
            [
                ("cube", "$S_1^3$", pen.element(cube)),
                ("product", "$S_3/S_1 + S_1^2$", pen.element(product)),
                ("equation", "the quadratic", pen.polynomial(&[product, first, 1])),
                ("roots", "its roots", pen.elements(locators.as_ref().map_or(&[], |roots| roots))),
            ]
        });
        let locators =
            notes.need(locators, "the quadratic has no roots in the field, so there are at least three errors")?;
        Some(locators.into_iter().filter(|&x| x != 0).map(|x| (field.logarithm(x) as u16, 1)).collect())
    }

    fn correct_once(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> Option<()> {
        let (code, remainder) = (&self.code, self.code.remainder(word));
        code.note_remainder(&remainder, notes);
        if remainder.iter().all(|&term| term == 0) {
            working::clean(notes);
            return Some(());
        }
        let syndromes = self.roots.syndromes(self.extension.field().arithmetic(), &self.extension.raise(&remainder));
        let erased: Vec<_> = erasures.iter().map(|&position| code.place(position)).collect();
        working::embedding(notes, &self.extension);
        working::syndromes(notes.over(self.extension.field()), self.roots, &syndromes);
        working::erasures(notes, self.roots, &syndromes, &erased);
        let errata = self.find_errata(&syndromes, &erased, notes)?;
        working::errors(notes, self.roots, (code.order(), code.length()), errata.iter().copied());
        for (degree, error) in errata {
            let error = notes.need(self.extension.lower(error), "an error is not in the field of the symbols")?;
            notes.need(code.subtract(word, degree.into(), error), "an error lies in a place that is not sent")?;
        }
        // The generator may have roots outside the run.
        notes.check(code.divides(word), "the result is no multiple of the generator").then_some(())
    }
}

impl Decoding for Algebraic {
    fn guarantee(&self) -> Guarantee {
        Guarantee::below(self.roots.count + 1)
    }

    fn describe(&self) -> String {
        let name = match self.method {
            Method::BerlekampMassey => "Berlekamp–Massey",
            Method::Peterson => "Peterson's linear systems",
            Method::Euclid => "Euclid's algorithm",
            Method::Transform => "the Fourier transform",
            Method::Quadratic => "a quadratic equation",
        };
        format!("{name}, on {} consecutive roots in {}", self.roots.count, self.extension.field())
    }

    fn check(&self) -> Result<(), Error> {
        if self.method == Method::Peterson && self.roots.count > MOST_PETERSON_ROOTS {
            let message = format!(
                "{} roots are too many for peterson, whose limit is {MOST_PETERSON_ROOTS}; decoder=euclid gives the same result",
                self.roots.count
            );
            return Err(Error::parameter("decoder", message));
        }
        Ok(())
    }

    fn correct(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> bool {
        if self.method != Method::Quadratic {
            return self.correct_once(word, erasures, notes).is_some();
        }
        by_trials(self.code.field(), word, erasures, self.roots.count, notes, |word| {
            self.correct_once(word, &[], notes).is_some()
        })
    }
}
