//! Reed–Solomon codecs for symbols of up to eight bits.
//!
//! For one word, encoding and syndromes are products with a fixed matrix, its outputs across the
//! lanes. A batch goes through [`lanes`], a word in each. A word with errors then goes through
//! [`key_equation`] and a search that evaluates the locator at all positions at once. Where a
//! [`batch`] has enough such words, the key equation is solved in lanes too, and with enough
//! errors so is the search.

mod batch;
pub(super) mod codec;
mod fourier;
mod key_equation;
mod lane_key_equation;
mod lane_search;
pub(super) mod lanes;
mod shuffle;
mod tower;

use alloc::vec::Vec;

pub(super) use shuffle::by_shuffles;

use crate::algebra::Arithmetic;

/// A code, reduced to the numbers that a kernel builds its tables from.
pub(crate) struct Layout<'a> {
    pub field: &'a Arithmetic,
    /// The degree of each position.
    pub degrees: Vec<usize>,
    /// The roots are α^(`root_step`·(`first_root` + j)).
    pub first_root: usize,
    pub root_step: usize,
    /// Lowest degree first.
    pub generator: &'a [u16],
    pub redundancy: usize,
    /// The most errors to correct.
    pub radius: usize,
    pub encoding: Encoding,
}

impl Layout<'_> {
    /// The logarithm of each root.
    fn roots(&self) -> impl Iterator<Item = usize> {
        (0..self.redundancy).map(|index| self.root_step * (self.first_root + index) % self.field.period())
    }

    /// The logarithm of each position's locator X. Syndrome j sums symbol · X^(`first_root` + j).
    fn locators(&self) -> impl Iterator<Item = usize> {
        self.degrees.iter().map(|degree| self.root_step * degree % self.field.period())
    }
}

/// Matrices, with a row for each input symbol.
pub(crate) enum Encoding {
    /// The message is sent as it is, and `checks` gives the rest.
    Systematic { checks: Vec<u16>, message_first: bool },
    /// `product` gives the whole word, and `quotient` the message back.
    Product { product: Vec<u16>, quotient: Vec<u16> },
}

/// Callers pass whole words of valid symbols, laid end to end.
pub(crate) trait ByteCodec: Send + Sync {
    fn encode(&self, messages: &[u8], words: &mut [u8]);

    /// Corrects each word and notes how many symbols changed. A word that fails stays as it is.
    fn decode(&self, words: &mut [u8], outcomes: &mut [Option<u16>]);

    /// Corrects one word, given at most n − k distinct erased positions.
    fn decode_word(&self, word: &mut [u8], erasures: &[usize]) -> Option<u16>;

    /// Divides one word by the generator. Only for [`Encoding::Product`].
    fn divide(&self, word: &[u8], message: &mut [u8]);
}
