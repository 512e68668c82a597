//! Reed–Solomon codecs for symbols of up to eight bits.
//!
//! Encoding and syndromes are products of a word and a fixed matrix, so words are read where they
//! lie and nothing is transposed. A word with errors then goes through [`key_equation`] and a
//! search that evaluates the locator at all positions at once.

pub(super) mod codec;
mod key_equation;
mod shuffle;

use alloc::vec::Vec;

pub(super) use shuffle::by_shuffles;

use crate::algebra::Arithmetic;

/// A code, reduced to the numbers that a kernel builds its tables from.
pub(crate) struct Layout<'a> {
    pub field: &'a Arithmetic,
    /// The logarithm of each position's locator X.
    pub locators: Vec<usize>,
    /// Syndrome j is the sum of symbol · X^(`first_root` + j).
    pub first_root: usize,
    pub redundancy: usize,
    /// The most errors to correct.
    pub radius: usize,
    pub encoding: Encoding,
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

    /// Divides each word by the generator. Only for [`Encoding::Product`].
    fn divide(&self, words: &[u8], messages: &mut [u8]);
}
