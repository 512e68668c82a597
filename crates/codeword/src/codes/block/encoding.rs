//! What a block code is, apart from any decoder.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::Block;
use crate::Error;
use crate::algebra::{Field, Matrix, Polynomial, packing};
use crate::codes::blueprint::{Blueprint, Multiples};
use crate::codes::{Order, PolynomialCode};
use crate::working::Notes;

/// What is known of a minimum distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Distance {
    pub least: usize,
    pub is_exact: bool,
}

impl Distance {
    pub(crate) fn exact(distance: usize) -> Self {
        Self { least: distance, is_exact: true }
    }

    pub(crate) fn at_least(least: usize) -> Self {
        Self { least: least.max(1), is_exact: false }
    }
}

/// How the codeword depends on the message, from the most regular down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Structure {
    Linear,
    /// Linear, plus a fixed word.
    Affine,
    Nonlinear,
}

/// The codewords, and the message of each. Callers pass buffers of the right length that hold valid symbols.
pub(crate) trait Encoding: Send + Sync {
    fn field(&self) -> &Field;

    fn length(&self) -> usize;

    fn dimension(&self) -> usize;

    /// What is known without a search.
    fn distance(&self) -> Distance {
        Distance::at_least(1)
    }

    fn structure(&self) -> Structure {
        Structure::Linear
    }

    /// The number of messages, if not every k symbols are one. They are then the first so many.
    fn listed_messages(&self) -> Option<usize> {
        None
    }

    /// Facts for people, each with its heading.
    fn describe(&self) -> Vec<(&'static str, String)> {
        Vec::new()
    }

    /// Where each message symbol stands in the codeword, if the code is systematic.
    fn message_positions(&self) -> Option<Vec<usize>> {
        None
    }

    /// Descending codes are shortened at the front of the message, and ascending ones at its end.
    fn order(&self) -> Order {
        Order::Descending
    }

    /// The same encoding as a polynomial code, if it is one.
    fn polynomial(&self) -> Option<PolynomialCode> {
        None
    }

    /// How a shift register makes its words, if one does.
    fn blueprint(&self) -> Option<Blueprint> {
        Some(Blueprint::Multiples(Multiples::of(&self.polynomial()?)))
    }

    /// A parity-check matrix of n − k rows, if the code is defined by one.
    fn parity_check(&self) -> Option<Matrix> {
        None
    }

    /// If the codewords differ by the multiples of a polynomial: that, and the position of each degree.
    #[cfg_attr(not(feature = "analysis"), allow(dead_code))]
    fn multiples(&self) -> Option<(Polynomial, Vec<usize>)> {
        let code = self.polynomial()?;
        Some((code.generator().clone(), (0..self.length()).map(|degree| code.place(degree)).collect()))
    }

    /// A linear code that differs from this one only in the basis of its symbols.
    fn twin(&self) -> Option<Arc<dyn Encoding>> {
        None
    }

    /// For a polynomial code, extended or not: the code without its `count` highest places, which
    /// are fewer than its dimension, and their positions.
    fn shortened(&self, _count: usize) -> Option<(Arc<dyn Encoding>, Range<usize>)> {
        None
    }

    /// Whether every codeword is known to sum to zero.
    fn is_balanced(&self) -> bool {
        false
    }

    /// The dual code, if that is of a family with a decoder of its own.
    fn dual(&self) -> Option<Block> {
        None
    }

    /// The code for a shorter message, if that is not this one with zeros left out.
    fn resized(&self, _dimension: usize) -> Option<Block> {
        None
    }

    /// Whether it is [`resized`](Self::resized) for each word.
    fn has_any_length(&self) -> bool {
        false
    }

    fn encode(&self, message: &[u16], word: &mut [u16]);

    /// Notes how a message becomes its codeword: as a polynomial, by the rows of G, or by its number.
    fn explain(&self, message: &[u16], notes: Notes) {
        if let Some(code) = self.polynomial() {
            return code.explain(message, notes);
        }
        if self.structure() == Structure::Nonlinear {
            return notes.say(|| "The code is not linear: each message has its codeword by a rule or a list.".into());
        }
        let (field, mut unit) = (self.field().arithmetic(), vec![0; message.len()]);
        let (mut offset, mut row) = (vec![0; self.length()], vec![0; self.length()]);
        self.encode(&unit, &mut offset);
        let mut sum = offset.clone();
        if self.structure() == Structure::Affine {
            notes.facts(("offset", ""), |pen| [("word", "the codeword of the zero message", pen.word(&offset))]);
        }
        if message.iter().all(|&symbol| symbol == 0) {
            notes.say(|| "The message is zero, so no row of $G$ is added.".into());
        }
        for (index, &symbol) in
            message.iter().enumerate().filter(|(_, symbol)| **symbol != 0).take_while(|_| notes.is_on())
        {
            unit[index] = 1;
            self.encode(&unit, &mut row);
            unit[index] = 0;
            field.add_multiple(&mut row, field.negate(1), &offset);
            field.add_multiple(&mut sum, symbol, &row);
            notes.row(("rows", "$mG$: each message symbol that is not zero, times its row of $G$"), |pen| {
                let [row, sum] = [&row, &sum].map(|word| pen.word(word));
                [
                    ("index", "$i$", index.into()),
                    ("symbol", "$m_i$", pen.element(symbol)),
                    ("row", "row $i$", row),
                    ("sum", "sum", sum),
                ]
            });
        }
    }

    /// The message of a codeword; of any other word, the best reading without correction.
    fn read_message(&self, word: &[u16], message: &mut [u16]);

    /// Encodes `count` packed messages into zeroed bytes, if the code has a fast way.
    fn encode_packed(&self, _count: usize, _messages: &[u8], _words: &mut [u8]) -> bool {
        false
    }
}

impl dyn Encoding + '_ {
    pub(crate) fn redundancy(&self) -> usize {
        self.length() - self.dimension()
    }

    /// The number of codewords, or `u64::MAX` if there are more.
    pub(crate) fn size(&self) -> u64 {
        let every = || u64::from(self.field().order()).saturating_pow(self.dimension() as u32);
        self.listed_messages().map_or_else(every, |count| count as u64)
    }

    /// The message with this number: its digits, most significant first.
    pub(crate) fn message(&self, mut number: u64) -> Vec<u16> {
        let (order, mut message) = (u64::from(self.field().order()), vec![0; self.dimension()]);
        for symbol in message.iter_mut().rev() {
            (*symbol, number) = ((number % order) as u16, number / order);
        }
        message
    }

    /// Undoes [`message`](Self::message), for a code whose size has a number.
    pub(crate) fn number(&self, message: &[u16]) -> u64 {
        message.iter().fold(0, |number, &symbol| number * u64::from(self.field().order()) + u64::from(symbol))
    }

    pub(crate) fn check_message(&self, message: &[u16]) -> Result<(), Error> {
        Error::check_length("message", self.dimension(), message.len())?;
        let Some(count) = self.listed_messages().filter(|&count| self.number(message) >= count as u64) else {
            return Ok(());
        };
        let number = self.number(message);
        let message = alloc::format!("this is message {number}, but the code has {count} words, numbered from 0");
        Err(Error::parameter("word", message))
    }

    pub(crate) fn codeword(&self, message: &[u16]) -> Vec<u16> {
        let mut word = vec![0; self.length()];
        self.encode(message, &mut word);
        word
    }

    pub(crate) fn message_of(&self, word: &[u16]) -> Vec<u16> {
        let mut message = vec![0; self.dimension()];
        self.read_message(word, &mut message);
        message
    }

    pub(crate) fn contains(&self, word: &[u16]) -> bool {
        self.codeword(&self.message_of(word)) == word
    }

    pub(super) fn encode_by_word(&self, count: usize, messages: &[u8], words: &mut [u8]) {
        let width = self.field().symbol_bits();
        let (mut message, mut word) = (vec![0; self.dimension()], vec![0; self.length()]);
        for index in 0..count {
            packing::unpack(messages, index * message.len() * width, width, &mut message);
            self.encode(&message, &mut word);
            packing::pack(&word, width, words, index * word.len() * width);
        }
    }
}
