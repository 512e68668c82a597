//! What every block code offers to chains, streams and tools.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use libm::log2;

use crate::Error;
use crate::algebra::{Field, packing};

/// A block code with its decoder. It displays as its canonical spec.
///
/// Callers pass buffers of the right length that hold valid symbols. An outcome is the number of
/// symbols changed or filled in, or `None` for a word that failed and is left as it was.
pub(crate) trait BlockCode: fmt::Display + Send + Sync {
    fn field(&self) -> &Field;

    fn length(&self) -> usize;

    fn dimension(&self) -> usize;

    /// The minimum distance, where it is known without a search.
    fn distance(&self) -> Option<usize>;

    /// A random word passes the decoder with a chance of at most 2 to the minus this.
    fn detection_bits(&self) -> usize {
        0
    }

    /// Refuses a code that can only be encoded.
    fn check_decodable(&self) -> Result<(), Error> {
        Ok(())
    }

    /// Facts for people, each with its heading.
    fn describe(&self) -> Vec<(&'static str, String)>;

    /// Where each message symbol stands in the codeword, if the code is systematic.
    fn message_positions(&self) -> Option<Vec<usize>>;

    /// Whether shortening drops the first message symbols, rather than the last.
    fn shortens_at_front(&self) -> bool {
        true
    }

    /// The code for a shorter message, if that is not this one with zeros left out.
    fn shortened(&self, _dimension: usize) -> Option<Arc<dyn BlockCode>> {
        None
    }

    fn encode_word(&self, message: &[u16], word: &mut [u16]);

    /// `erasures` are distinct positions in the word.
    fn decode_word(&self, word: &mut [u16], erasures: &[usize]) -> Option<u16>;

    /// The message of a codeword; of any other word, the best reading without correction.
    fn read_message(&self, word: &[u16], message: &mut [u16]);

    /// Encodes `count` packed messages.
    fn encode_packed(&self, count: usize, messages: &[u8], words: &mut [u8]) {
        encode_by_word(self, count, messages, words);
    }

    /// Decodes a packed word for each outcome, and may use `words` as scratch space. A symbol is
    /// erased if any of its bits is set in `erased`.
    fn decode_packed(
        &self,
        words: &mut [u8],
        erased: Option<&[u8]>,
        messages: &mut [u8],
        outcomes: &mut [Option<u16>],
    ) {
        decode_by_word(self, words, erased, messages, outcomes);
    }
}

/// [`BlockCode::detection_bits`] for a decoder that corrects up to so many errors beside so many erasures.
pub(crate) fn detection_bits(code: &(impl BlockCode + ?Sized), errors: usize, erasures: usize) -> usize {
    let (length, order) = ((code.length() - erasures) as f64, f64::from(code.field().order()));
    // The largest shell is more than half of the sphere.
    let shell = (0..errors).map(|fewer| log2((length - fewer as f64) * (order - 1.0) / (fewer + 1) as f64));
    ((length - code.dimension() as f64) * log2(order) - shell.sum::<f64>() - errors.min(1) as f64) as usize
}

pub(super) fn encode_by_word(code: &(impl BlockCode + ?Sized), count: usize, messages: &[u8], words: &mut [u8]) {
    let width = code.field().symbol_bits();
    let (mut message, mut word) = (vec![0; code.dimension()], vec![0; code.length()]);
    for index in 0..count {
        packing::unpack(messages, index * message.len() * width, width, &mut message);
        code.encode_word(&message, &mut word);
        packing::pack(&word, width, words, index * word.len() * width);
    }
}

pub(super) fn decode_by_word(
    code: &(impl BlockCode + ?Sized),
    words: &[u8],
    erased: Option<&[u8]>,
    messages: &mut [u8],
    outcomes: &mut [Option<u16>],
) {
    let width = code.field().symbol_bits();
    let (mut message, mut word, mut erasures) = (vec![0; code.dimension()], vec![0; code.length()], Vec::new());
    for (index, outcome) in outcomes.iter_mut().enumerate() {
        let start = index * word.len() * width;
        if let Some(erased) = erased {
            packing::unpack(erased, start, width, &mut word);
            erased_positions(&word, &mut erasures);
        }
        packing::unpack(words, start, width, &mut word);
        *outcome = code.decode_word(&mut word, &erasures);
        code.read_message(&word, &mut message);
        packing::pack(&message, width, messages, index * message.len() * width);
    }
}

/// Lists the places where `mask` is not zero.
pub(crate) fn erased_positions<T: Copy + Into<u16>>(mask: &[T], positions: &mut Vec<usize>) {
    const BLOCK: usize = 16;
    positions.clear();
    for (index, block) in mask.chunks(BLOCK).enumerate() {
        if block.iter().fold(0, |any, &flag| any | flag.into()) != 0 {
            let erased = block.iter().enumerate().filter(|(_, flag)| (**flag).into() != 0);
            positions.extend(erased.map(|(offset, _)| index * BLOCK + offset));
        }
    }
}
