//! Reed–Solomon codes by evaluation, and Welch and Berlekamp's decoder.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::{Block, Decoding, Distance, Encoding, Guarantee};
use crate::Error;
use crate::algebra::{Field, Polynomial};
use crate::working::{Notes, Value};

/// The work for a word grows with the square of its length.
pub(crate) const MOST_POINTS: usize = 1 << 14;

/// The message is a polynomial, lowest degree first. Each symbol is its value at a point, times a multiplier.
pub(crate) struct Evaluation {
    field: Field,
    dimension: usize,
    points: Vec<u16>,
    multipliers: Vec<u16>,
}

impl Evaluation {
    pub(crate) fn new(
        field: &Field,
        dimension: usize,
        points: Vec<u16>,
        multipliers: Option<Vec<u16>>,
    ) -> Result<Self, Error> {
        let (length, mut sorted) = (points.len(), points.clone());
        let multipliers = multipliers.unwrap_or_else(|| vec![1; length]);
        sorted.sort_unstable();
        if let Some(pair) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(Error::parameter(
                "points",
                format!("the points must be distinct, but {} is given twice", pair[0]),
            ));
        }
        if length > MOST_POINTS {
            return Err(Error::parameter(
                "points",
                format!("{length} points are too many: the limit is {MOST_POINTS}"),
            ));
        }
        if multipliers.len() != length || multipliers.contains(&0) {
            return Err(Error::parameter(
                "multipliers",
                format!("give {length} multipliers, one for each point and none 0"),
            ));
        }
        if !(1..=length).contains(&dimension) {
            return Err(Error::parameter("k", format!("with {length} points, k must be between 1 and {length}")));
        }
        Ok(Self { field: field.clone(), dimension, points, multipliers })
    }

    pub(crate) fn keys(&self) -> String {
        let list = |symbols: &[u16]| format!("{symbols:?}").replace(' ', "");
        let (points, multipliers) = (list(&self.points), list(&self.multipliers));
        format!("{},points={points},multipliers={multipliers},{}", self.dimension, self.field.spec_keys())
    }

    /// The dual code has the same points, and the multipliers 1 / (vᵢ·Π(xᵢ − xⱼ)).
    pub(crate) fn orthogonal(&self) -> Option<Self> {
        let field = self.field.arithmetic();
        let multiplier = |(&point, &multiplier): (&u16, &u16)| {
            let others = self.points.iter().filter(|&&other| other != point);
            field.inverse(
                others.fold(multiplier, |product, &other| field.multiply(product, field.subtract(point, other))),
            )
        };
        let multipliers = self.points.iter().zip(&self.multipliers).map(multiplier).collect();
        Self::new(&self.field, self.points.len() - self.dimension, self.points.clone(), Some(multipliers)).ok()
    }

    fn value(&self, word: &[u16], position: usize) -> u16 {
        self.field.arithmetic().divide(word[position], self.multipliers[position])
    }

    /// The least Q and E ≠ 0 with Q(xᵢ) = yᵢ·E(xᵢ) at these positions, where deg Q < deg E + k.
    ///
    /// Two solutions are kept from which all others can be made: one led by Q and one by E. At each
    /// point the lighter one that misses mends the other, and is then given that point as a root.
    fn interpolate(&self, word: &[u16], positions: impl Iterator<Item = usize>, notes: Notes) -> [Polynomial; 2] {
        let (field, one) = (self.field.arithmetic(), Polynomial::monomial(&self.field, 0));
        let mut solutions = [[one.clone(), one.constant(0)], [one.constant(0), one]];
        let mut weights = [0, self.dimension - 1];
        for position in positions {
            let (point, value) = (self.points[position], self.value(word, position));
            let at = |polynomial: &Polynomial| field.evaluate(polynomial.coefficients(), point);
            let misses = solutions.each_ref().map(|[q, e]| field.subtract(at(q), field.multiply(value, at(e))));
            let Some(light) = (0..2).filter(|&index| misses[index] != 0).min_by_key(|&index| weights[index]) else {
                continue;
            };
            let factor = field.negate(field.divide(misses[1 - light], misses[light]));
            solutions[1 - light] =
                [0, 1].map(|part| solutions[1 - light][part].plus_multiple(factor, &solutions[light][part]));
            solutions[light] = solutions[light].each_ref().map(|part| part.with_root(point));
            weights[light] += 1;
            notes.row(("welch", "Welch–Berlekamp: $Q$ and $E$ with $Q(x) = y E(x)$ at each point so far"), |pen| {
                let [q, e] = solutions[1].clone().map(Value::Polynomial);
                [
                    ("position", "position", position.into()),
                    ("point", "$x$", pen.element(point)),
                    ("value", "$y$", pen.element(value)),
                    ("q", "$Q$", q),
                    ("e", "$E$", e),
                ]
            });
        }
        let [_, led_by_locator] = solutions;
        led_by_locator
    }
}

impl Encoding for Evaluation {
    fn field(&self) -> &Field {
        &self.field
    }

    fn length(&self) -> usize {
        self.points.len()
    }

    fn dimension(&self) -> usize {
        self.dimension
    }

    fn distance(&self) -> Distance {
        Distance::exact(self.length() - self.dimension + 1)
    }

    fn dual(&self) -> Option<Block> {
        self.orthogonal().map(Block::whole)
    }

    fn encode(&self, message: &[u16], word: &mut [u16]) {
        let field = self.field.arithmetic();
        for (symbol, (&point, &multiplier)) in word.iter_mut().zip(self.points.iter().zip(&self.multipliers)) {
            *symbol = field.multiply(field.evaluate(message, point), multiplier);
        }
    }

    fn explain(&self, message: &[u16], notes: Notes) {
        notes.facts(("polynomials", ""), |pen| [("message", "$f(x)$", pen.polynomial(message))]);
        notes.rows(
            ("values", "Each symbol is a value of $f$, times a multiplier"),
            self.points.iter().zip(&self.multipliers),
            |pen, (&point, &multiplier)| {
                let value = self.field.arithmetic().evaluate(message, point);
                let [point, value, multiplier] = [point, value, multiplier].map(|element| pen.element(element));
                [("point", "$x$", point), ("value", "$f(x)$", value), ("multiplier", "multiplier", multiplier)]
            },
        );
    }

    fn read_message(&self, word: &[u16], message: &mut [u16]) {
        let values: Vec<_> = (0..self.dimension).map(|position| self.value(word, position)).collect();
        let polynomial = Polynomial::interpolate(&self.field, &self.points[..self.dimension], &values);
        let terms = polynomial.iter().flat_map(Polynomial::coefficients).copied().chain(core::iter::repeat(0));
        message.iter_mut().zip(terms).for_each(|(symbol, term)| *symbol = term);
    }
}

impl Decoding for Evaluation {
    fn guarantee(&self) -> Guarantee {
        Guarantee::below(self.distance().least)
    }

    fn describe(&self) -> String {
        "Welch–Berlekamp".into()
    }

    fn correct(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> bool {
        let known = (0..word.len()).filter(|position| erasures.binary_search(position).is_err());
        let [product, locator] = self.interpolate(word, known, notes);
        let (message, remainder) = product.long_division(&locator);
        self.encode(message.coefficients(), word);
        notes.facts(("quotient", ""), |pen| {
            [
                ("quotient", "$f = Q/E$", pen.polynomial(message.coefficients())),
                ("remainder", "remainder", pen.polynomial(remainder.coefficients())),
            ]
        });
        notes.check(remainder.is_zero(), "$E$ does not divide $Q$")
            && notes.check(
                message.coefficients().len() <= self.dimension,
                "the quotient has too high a degree to be a message",
            )
    }
}
