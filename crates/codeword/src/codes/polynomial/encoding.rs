//! From a message to a multiple of the generator, and back.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::{Layout, PolynomialCode, cyclic};
use crate::algebra::{Field, packing};
use crate::codes::{Block, Distance, Encoding, Order};
use crate::working::{Notes, Value};

/// A generator with more terms would fill the screen.
const LONGEST_SHOWN: usize = 65;

impl Encoding for PolynomialCode {
    fn field(&self) -> &Field {
        self.generator.field()
    }

    fn length(&self) -> usize {
        self.length
    }

    fn dimension(&self) -> usize {
        self.length - self.redundancy()
    }

    fn distance(&self) -> Distance {
        self.distance
    }

    fn describe(&self) -> Vec<(&'static str, String)> {
        let is_short = self.redundancy() < LONGEST_SHOWN * if self.field().order() == 2 { 4 } else { 1 };
        is_short.then(|| ("generator", self.generator_text())).into_iter().collect()
    }

    fn message_positions(&self) -> Option<Vec<usize>> {
        self.layout.is_systematic.then(|| self.top().collect())
    }

    fn order(&self) -> Order {
        self.layout.order
    }

    fn polynomial(&self) -> Option<Self> {
        Some(self.clone())
    }

    fn shortened(&self, count: usize) -> Option<(Arc<dyn Encoding>, Range<usize>)> {
        Some((Arc::new(self.without_highest(count)), self.layout.order.highest(count, self.length)))
    }

    fn dual(&self) -> Option<Block> {
        let check = self.is_cyclic().then(|| cyclic::cofactor(&self.generator, self.length).ok())??;
        Some(self.with_generator(&check.reciprocal()).ok()?.into_block())
    }

    fn encode(&self, message: &[u16], word: &mut [u16]) {
        if !self.layout.is_systematic {
            return self.write(&self.polynomial_of(message).times(&self.generator), word);
        }
        word.fill(0);
        word[self.top()].copy_from_slice(message);
        self.remainder(word).into_iter().enumerate().for_each(|(degree, term)| _ = self.subtract(word, degree, term));
    }

    fn explain(&self, message: &[u16], notes: Notes) {
        let (field, terms, mut word) = (self.field().arithmetic(), self.polynomial_of(message), vec![0; self.length]);
        self.encode(message, &mut word);
        notes.facts(("polynomials", ""), |pen| {
            [
                ("message", "$m(x)$", pen.polynomial(terms.coefficients())),
                ("generator", "$g(x)$", pen.polynomial(self.generator.coefficients())),
            ]
        });
        let (mut register, is_divided) =
            (vec![0; self.redundancy()], self.layout.is_systematic && self.redundancy() > 0);
        for degree in (0..message.len()).rev().take_while(|_| is_divided && notes.is_on()) {
            let symbol = message[self.layout.order.degree(degree, message.len())];
            let feedback = field.add(register[self.redundancy() - 1], symbol);
            register[self.redundancy() - 1] = feedback;
            self.shift(&mut register);
            notes.row(("division", "Dividing $x^{n−k} m(x)$ by $g(x)$, from the highest term"), |pen| {
                let (symbol, feedback) = (pen.element(symbol), pen.element(feedback));
                [
                    ("symbol", "symbol", symbol),
                    ("quotient", "term of the quotient", feedback),
                    ("remainder", "remainder so far", pen.polynomial(&register)),
                ]
            });
        }
        let heading =
            if self.layout.is_systematic { "$c(x) = x^{n−k} m(x)$ less the remainder" } else { "$c(x) = m(x) g(x)$" };
        notes.facts(("codeword", ""), |_| [("polynomial", heading, Value::Polynomial(self.polynomial_of(&word)))]);
    }

    fn read_message(&self, word: &[u16], message: &mut [u16]) {
        match self.layout.is_systematic {
            true => message.copy_from_slice(&word[self.top()]),
            false => self.write(&self.polynomial_of(word).long_division(&self.generator).0, message),
        }
    }

    fn encode_packed(&self, count: usize, messages: &[u8], words: &mut [u8]) -> bool {
        let Some(divider) = self.divider.as_ref().filter(|_| self.layout == Layout::WIRE) else { return false };
        let (dimension, redundancy) = (self.dimension(), self.redundancy());
        let (mut message, mut checks) = (vec![0; dimension.div_ceil(8)], vec![0; 8 * redundancy.div_ceil(64)]);
        for index in 0..count {
            packing::copy(messages, index * dimension, &mut message, 0, dimension);
            let limbs = checks.as_chunks_mut().0.iter_mut().zip(divider.shifted_remainder(&message, dimension));
            limbs.for_each(|(bytes, limb)| *bytes = limb.to_be_bytes());
            packing::copy(&message, 0, words, index * self.length, dimension);
            packing::copy(&checks, 0, words, index * self.length + dimension, redundancy);
        }
        true
    }
}
