//! Codes whose words are the multiples of a polynomial: cyclic codes, and what shortening makes of them.

mod auto;
pub(crate) mod burst;
pub(crate) mod cyclic;
mod distant;
mod divider;
mod encoding;
mod meggitt;
mod splitting;
mod trapping;

use alloc::format;
use alloc::string::{String, ToString};
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::Range;

pub(crate) use divider::Divider;
pub(crate) use meggitt::Meggitt;
pub(crate) use trapping::Trapping;

use super::{Distance, Encoding, Order};
use crate::Error;
use crate::algebra::{Bits, Matrix, Polynomial};
use crate::working::{Entry, Notes, Pen, Topic, Value};

pub(crate) const REMAINDER: Topic = ("remainder", "");

/// How messages and words are laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    pub order: Order,
    pub is_systematic: bool,
}

impl Layout {
    /// The message, then the check symbols.
    pub(crate) const WIRE: Self = Self { order: Order::Descending, is_systematic: true };

    pub(crate) fn keys(self) -> String {
        let order = if self.order == Order::Ascending { "asc" } else { "desc" };
        format!("order={order},systematic={}", self.is_systematic)
    }
}

#[derive(Clone)]
pub(crate) struct PolynomialCode {
    /// Monic, with a constant term.
    generator: Polynomial,
    length: usize,
    /// A length at which the generator gives a cyclic code, if one is known.
    period: Option<usize>,
    layout: Layout,
    distance: Distance,
    /// Only for a binary code with check bits.
    divider: Option<Arc<Divider>>,
}

impl PolynomialCode {
    pub(crate) fn new(
        generator: &Polynomial,
        length: usize,
        period: Option<usize>,
        layout: Layout,
    ) -> Result<Self, Error> {
        let redundancy = generator
            .degree()
            .filter(|&degree| degree < length)
            .ok_or_else(|| Error::parameter("g", "this leaves only the zero word, which carries no message"))?;
        let (generator, is_binary) = (generator.monic(), generator.field().order() == 2);
        let divider = (is_binary && redundancy > 0).then(|| Divider::new(&generator, length - redundancy, false));
        let distance = Distance::at_least(redundancy.min(1) + 1);
        Ok(Self { generator, length, period, layout, distance, divider: divider.transpose()?.map(Arc::new) })
    }

    /// The same code, with more known of its distance.
    pub(crate) fn with_distance(self, distance: Distance) -> Self {
        let is_better = distance.is_exact || distance.least > self.distance.least;
        Self { distance: if is_better { distance } else { self.distance }, ..self }
    }

    /// The code of another generator that divides the same x^period − 1.
    pub(crate) fn with_generator(&self, generator: &Polynomial) -> Result<Self, Error> {
        Self::new(generator, self.length, self.period, self.layout)
    }

    /// The code without its `count` highest places, which are fewer than its dimension.
    pub(crate) fn without_highest(&self, count: usize) -> Self {
        Self { length: self.length - count, distance: Distance::at_least(self.distance.least), ..self.clone() }
    }

    pub(crate) fn generator(&self) -> &Polynomial {
        &self.generator
    }

    pub(crate) fn layout(&self) -> Layout {
        self.layout
    }

    pub(crate) fn divider(&self) -> Option<&Arc<Divider>> {
        self.divider.as_ref()
    }

    pub(crate) fn period(&self) -> Option<usize> {
        self.period
    }

    pub(crate) fn is_cyclic(&self) -> bool {
        self.period == Some(self.length)
    }

    pub(crate) fn redundancy(&self) -> usize {
        self.generator.coefficients().len() - 1
    }

    /// The degree of a position, and equally the position of a degree.
    pub(crate) fn place(&self, position: usize) -> usize {
        self.layout.order.degree(position, self.length)
    }

    /// Takes an error from the place of a degree, if that place is sent.
    pub(crate) fn subtract(&self, word: &mut [u16], degree: usize, error: u16) -> Option<()> {
        let symbol = &mut word[(degree < self.length).then(|| self.place(degree))?];
        *symbol = self.field().arithmetic().subtract(*symbol, error);
        Some(())
    }

    /// Turns symbols in the code's order into terms from the lowest, and back.
    fn orient(&self, symbols: &mut [u16]) {
        if self.layout.order == Order::Descending {
            symbols.reverse();
        }
    }

    fn polynomial_of(&self, symbols: &[u16]) -> Polynomial {
        let mut terms = symbols.to_vec();
        self.orient(&mut terms);
        Polynomial::trimmed(self.field(), terms)
    }

    fn write(&self, polynomial: &Polynomial, symbols: &mut [u16]) {
        let (terms, zeros) = symbols.split_at_mut(polynomial.coefficients().len());
        terms.copy_from_slice(polynomial.coefficients());
        zeros.fill(0);
        self.orient(symbols);
    }

    /// The positions of the k highest degrees, which in a systematic word are the message.
    fn top(&self) -> Range<usize> {
        self.layout.order.highest(self.dimension(), self.length)
    }

    /// The n − k terms of a word modulo the generator, from the lowest.
    pub(crate) fn remainder(&self, word: &[u16]) -> Vec<u16> {
        let Some(divider) = &self.divider else {
            let mut terms = self.polynomial_of(word).remainder(&self.generator).coefficients().to_vec();
            terms.resize(self.redundancy(), 0);
            return terms;
        };
        let (mut top, mut bits) = (word[self.top()].to_vec(), Bits::new());
        if self.layout.order == Order::Ascending {
            top.reverse();
        }
        bits.append_flags(&top, |bit| bit != 0);
        let register = divider.shifted_remainder(bits.as_bytes(), bits.len());
        let term = |index: usize| (register[index / 64] >> (63 - index % 64) & 1) as u16;
        (0..self.redundancy()).map(|degree| term(self.redundancy() - 1 - degree) ^ word[self.place(degree)]).collect()
    }

    pub(crate) fn remainder_entries(&self, remainder: &[u16], pen: &Pen) -> [Entry; 2] {
        [
            ("generator", "$g(x)$", Value::Polynomial(self.generator.clone())),
            ("remainder", "$w(x) mod g(x)$", pen.polynomial(remainder)),
        ]
    }

    pub(crate) fn note_remainder(&self, remainder: &[u16], notes: Notes) {
        notes.over(self.field()).facts(REMAINDER, |pen| self.remainder_entries(remainder, pen));
    }

    pub(crate) fn divides(&self, word: &[u16]) -> bool {
        self.remainder(word).iter().all(|&term| term == 0)
    }

    /// Multiplies a remainder by x.
    fn shift(&self, remainder: &mut [u16]) {
        let (field, Some(&top)) = (self.field().arithmetic(), remainder.last()) else { return };
        remainder.rotate_right(1);
        remainder[0] = 0;
        field.add_multiple(remainder, field.negate(top), self.generator.coefficients());
    }

    /// The remainder of each power of x, from x⁰.
    fn powers(&self) -> impl Iterator<Item = Vec<u16>> {
        let one = (0..self.redundancy()).map(|degree| (degree == 0).into()).collect();
        core::iter::successors(Some(one), |power: &Vec<_>| {
            let mut next = power.clone();
            self.shift(&mut next);
            Some(next)
        })
    }

    /// A parity-check matrix whose row i is for the term of degree i, and whose columns go from the highest degree down.
    fn descending_checks(&self) -> Matrix {
        self.checks(|row| row, |position| self.length - 1 - position)
    }

    /// Each column is the remainder of a power of x.
    fn checks(&self, term: impl Fn(usize) -> usize, degree: impl Fn(usize) -> usize) -> Matrix {
        let columns: Vec<_> = self.powers().take(self.length).collect();
        Matrix::from_fn(self.field(), self.redundancy(), self.length, |row, position| {
            columns[degree(position)][term(row)]
        })
    }

    /// With the identity in the check positions.
    pub(crate) fn parity_check(&self) -> Matrix {
        self.checks(|row| self.layout.order.degree(row, self.redundancy()), |position| self.place(position))
    }

    /// The generator as a word.
    #[cfg(feature = "analysis")]
    pub(crate) fn lowest_word(&self) -> Vec<u16> {
        let mut word = alloc::vec![0; self.length];
        self.write(&self.generator, &mut word);
        word
    }

    /// Corrects a word whose only damage is at these positions, if there is exactly one way to.
    fn fill(&self, word: &mut [u16], positions: &[usize], notes: Notes) -> bool {
        let (mut degrees, mut powers, mut next): (Vec<_>, _, _) =
            (positions.iter().map(|&position| self.place(position)).collect(), self.powers(), 0);
        degrees.sort_unstable();
        let column = |&degree: &usize| powers.nth(degree - core::mem::replace(&mut next, degree + 1));
        let columns: Vec<_> = degrees.iter().take(self.redundancy() + 1).filter_map(column).collect();
        let errors = Matrix::solve_uniquely(self.field(), &columns, &self.remainder(word));
        let Some(errors) = notes.need(errors, "no one choice of symbols in those places alone gives a codeword") else {
            return false;
        };
        let topic = ("errors", "The errors in those places, from a linear system");
        notes.over(self.field()).rows(topic, degrees.iter().zip(&errors), |pen, (&degree, &error)| {
            [
                ("position", "position", self.place(degree).into()),
                ("degree", "degree", degree.into()),
                ("value", "value", pen.element(error)),
            ]
        });
        degrees.into_iter().zip(errors).all(|(degree, error)| self.subtract(word, degree, error).is_some())
    }

    /// The generator as a spec gives it.
    pub(crate) fn generator_text(&self) -> String {
        let terms = self.generator.coefficients();
        if self.field().order() > 2 || terms.len() <= 17 {
            return self.generator.to_string();
        }
        let digit = |bits: &[u16]| char::from_digit(bits.iter().rfold(0, |sum, &bit| 2 * sum + u32::from(bit)), 16);
        "0x".chars().chain(terms.chunks(4).rev().filter_map(digit)).collect()
    }
}
