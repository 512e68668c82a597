//! Reed–Solomon codes over any field.

mod block_code;
mod builder;
mod divider;
mod relatives;
mod scalar;
#[cfg(test)]
mod tests;

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

#[cfg(feature = "analysis")]
pub(crate) use builder::dual_basis;
pub use builder::{Basis, ReedSolomonBuilder};
use scalar::Scalar;

use super::symbol::{convert, count_whole};
use super::{Outcomes, Symbol, distinct_positions};
use crate::Error;
use crate::algebra::{Field, Polynomial};
use crate::kernel::Kernel;
use crate::kernel::reed_solomon::ByteCodec;

/// A Reed–Solomon code, with a decoder for errors and erasures.
///
/// Decoding succeeds exactly when a codeword lies within 2·errors + erasures ≤ n − k. Symbols are
/// `u8` or `u16`, one to an element. A codec is immutable, and clones share its tables. It displays as
/// its canonical spec.
///
/// ```
/// use codeword::ReedSolomon;
///
/// let rs = ReedSolomon::builder(16, 10).first_root(0).build()?;
/// let mut word = rs.encode(b"hello, rs!")?;
/// word[0] = b'j';
/// word[7..9].fill(0);
/// assert_eq!(rs.decode_with_erasures(&mut word, &[7, 8])?, 3);
/// assert_eq!(rs.message(&word)?, b"hello, rs!");
/// # Ok::<(), codeword::Error>(())
/// ```
#[derive(Clone)]
pub struct ReedSolomon(Arc<Codec>);

struct Codec {
    field: Field,
    basis: Basis,
    scalar: Scalar,
    vector: Option<Box<dyn ByteCodec>>,
}

impl ReedSolomon {
    /// The code of `length` symbols, `dimension` of them the message, with every default.
    pub fn new(length: usize, dimension: usize) -> Result<Self, Error> {
        Self::builder(length, dimension).build()
    }

    /// Starts to choose a code of `length` symbols, `dimension` of them the message. A length
    /// below q − 1 gives the shortened code.
    pub fn builder(length: usize, dimension: usize) -> ReedSolomonBuilder {
        ReedSolomonBuilder::new(length, dimension)
    }

    fn assemble(field: Field, basis: Basis, scalar: Scalar, kernel: &dyn Kernel) -> Self {
        let fits_bytes = field.characteristic() == 2 && field.order() <= 256;
        let vector = if fits_bytes { kernel.reed_solomon(&|| scalar.layout()) } else { None };
        Self(Arc::new(Codec { field, basis, scalar, vector }))
    }

    /// The number of symbols in a word, n.
    pub fn length(&self) -> usize {
        self.0.scalar.length
    }

    /// The number of symbols in a message, k.
    pub fn dimension(&self) -> usize {
        self.0.scalar.dimension()
    }

    /// The number of check symbols, n − k.
    pub fn redundancy(&self) -> usize {
        self.0.scalar.roots.count
    }

    /// The most errors that the decoder corrects.
    pub fn radius(&self) -> usize {
        self.0.scalar.radius
    }

    /// The field of the symbols.
    pub fn field(&self) -> &Field {
        &self.0.field
    }

    /// The generator polynomial, in the conventional basis.
    pub fn generator(&self) -> Polynomial {
        Polynomial::trimmed(self.field(), scalar::generator(self.field().arithmetic(), self.0.scalar.roots))
    }

    /// The codeword of a message of k symbols: by default the message, and then n − k check symbols.
    pub fn encode<T: Symbol>(&self, message: &[T]) -> Result<Vec<T>, Error> {
        let mut word = vec![T::narrow(0); self.length()];
        self.encode_into(message, &mut word)?;
        Ok(word)
    }

    /// As [`encode`](Self::encode), into a buffer of n symbols.
    pub fn encode_into<T: Symbol>(&self, message: &[T], word: &mut [T]) -> Result<(), Error> {
        Error::check_length("message", self.dimension(), message.len())?;
        Error::check_length("word", self.length(), word.len())?;
        self.check_symbols(message)?;
        self.encode_valid(message, word);
        Ok(())
    }

    /// Encodes messages that lie end to end, into words that do. This is the fast path for many words.
    pub fn encode_many<T: Symbol>(&self, messages: &[T], words: &mut [T]) -> Result<(), Error> {
        let count = count_whole("message", self.dimension(), messages.len())?;
        Error::check_length("batch of words", count.saturating_mul(self.length()), words.len())?;
        self.check_symbols(messages)?;
        self.encode_valid(messages, words);
        Ok(())
    }

    /// Corrects a word in place, and returns the number of symbols changed. Too much damage gives
    /// [`Error::Uncorrectable`], and any error leaves the word untouched.
    pub fn decode<T: Symbol>(&self, word: &mut [T]) -> Result<usize, Error> {
        self.decode_with_erasures(word, &[])
    }

    /// As [`decode`](Self::decode), with the positions whose symbols are not to be trusted.
    ///
    /// They may come in any order and repeat. Each counts in the result, even if its symbol was right.
    pub fn decode_with_erasures<T: Symbol>(&self, word: &mut [T], erasures: &[usize]) -> Result<usize, Error> {
        Error::check_length("word", self.length(), word.len())?;
        self.check_symbols(word)?;
        let distinct = distinct_positions(erasures, word.len())?;
        self.decode_valid(word, &distinct).map(usize::from).ok_or(Error::Uncorrectable)
    }

    /// Corrects words that lie end to end. This is the fast path for many words.
    ///
    /// A word that cannot be corrected is left as received and marked in the [`Outcomes`].
    ///
    /// ```
    /// let rs = codeword::ReedSolomon::new(255, 223)?;
    /// let mut words = vec![0u8; 100 * 255];
    /// rs.encode_many(&[7; 100 * 223], &mut words)?;
    /// words[1000..1010].fill(0);
    /// assert_eq!(rs.decode_many(&mut words)?.failures().count(), 0);
    /// # Ok::<(), codeword::Error>(())
    /// ```
    pub fn decode_many<T: Symbol>(&self, words: &mut [T]) -> Result<Outcomes, Error> {
        let mut outcomes = vec![None; count_whole("word", self.length(), words.len())?];
        self.check_symbols(words)?;
        self.decode_batch(words, &mut outcomes);
        Ok(Outcomes(outcomes.into_iter().map(|outcome| outcome.map(u32::from)).collect()))
    }

    /// The messages of one or more codewords that lie end to end. It corrects nothing, so decode first.
    pub fn message<T: Symbol>(&self, words: &[T]) -> Result<Vec<T>, Error> {
        let mut messages = vec![T::narrow(0); count_whole("word", self.length(), words.len())? * self.dimension()];
        self.check_symbols(words)?;
        self.read_valid(words, &mut messages);
        Ok(messages)
    }

    fn check_symbols<T: Symbol>(&self, symbols: &[T]) -> Result<(), Error> {
        self.field().check_fit::<T>()?;
        self.field().check(symbols)
    }

    fn encode_valid<T: Symbol>(&self, messages: &[T], words: &mut [T]) {
        if let (Some(vector), Some(messages), Some(words)) =
            (&self.0.vector, T::as_bytes(messages), T::as_mut_bytes(words))
        {
            return vector.encode(messages, words);
        }
        for (message, word) in messages.chunks(self.dimension()).zip(words.chunks_mut(self.length())) {
            match &self.0.vector {
                Some(vector) => through_bytes(message, word, |message, word| vector.encode(message, word)),
                None => self.0.scalar.encode(message, word),
            }
        }
    }

    fn decode_valid<T: Symbol>(&self, word: &mut [T], erasures: &[usize]) -> Option<u16> {
        if erasures.len() > self.redundancy() {
            return None;
        }
        let Some(vector) = &self.0.vector else { return self.0.scalar.decode(word, erasures) };
        if let Some(word) = T::as_mut_bytes(word) {
            return vector.decode_word(word, erasures);
        }
        let bytes = &mut [0; 256][..word.len()];
        convert(word, bytes);
        vector.decode_word(bytes, erasures).inspect(|_| convert(bytes, word))
    }

    fn decode_batch<T: Symbol>(&self, words: &mut [T], outcomes: &mut [Option<u16>]) {
        if let (Some(vector), Some(words)) = (&self.0.vector, T::as_mut_bytes(words)) {
            return vector.decode(words, outcomes);
        }
        for (word, outcome) in words.chunks_mut(self.length()).zip(outcomes) {
            *outcome = self.decode_valid(word, &[]);
        }
    }

    fn read_valid<T: Symbol>(&self, words: &[T], messages: &mut [T]) {
        let scalar = &self.0.scalar;
        for (word, message) in words.chunks(self.length()).zip(messages.chunks_mut(self.dimension())) {
            match &self.0.vector {
                _ if scalar.systematic => message.copy_from_slice(&word[scalar.message_start()..][..message.len()]),
                Some(vector) => through_bytes(word, message, |word, message| vector.divide(word, message)),
                None => scalar.divide(word, message),
            }
        }
    }
}

/// Runs a kernel on one word of either symbol type.
fn through_bytes<T: Symbol>(input: &[T], output: &mut [T], kernel: impl FnOnce(&[u8], &mut [u8])) {
    let (input_bytes, output_bytes) = (&mut [0; 256][..input.len()], &mut [0; 256][..output.len()]);
    convert(input, input_bytes);
    kernel(input_bytes, output_bytes);
    convert(output_bytes, output);
}

impl fmt::Debug for ReedSolomon {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
