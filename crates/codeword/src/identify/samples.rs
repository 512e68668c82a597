//! Captured words, in the forms that the searches need.

use alloc::vec::Vec;
use alloc::{format, vec};

use hashbrown::HashSet;

use crate::algebra::{Bits, packing};
use crate::stream::Format;
use crate::{Code, Crc, Error};

/// Further words add nothing but time.
const MOST_WORDS: usize = 1000;
const MOST_BITS: usize = 1 << 21;
const LONGEST_WORD: usize = 1 << 20;
/// A word that repeats so soon is an idle line, which many codes contain.
const IDLE_PERIOD: usize = 16;

/// Words of an unknown code, or a stream of its bits. Of many words, the first thousand are kept, or 2^21 bits.
#[derive(Clone, Debug)]
pub struct Samples {
    /// For words of symbols: a byte each, or two if they need it.
    pub(super) words: Vec<Bits>,
    pub(super) symbols: Option<Vec<Vec<u16>>>,
    /// An affine image of each word, unless it is idle.
    pub(super) digests: Vec<Option<u128>>,
    /// All the words in a row.
    pub(super) stream: Bits,
}

impl Samples {
    /// Words of bits or bytes. For a CRC they may have several lengths.
    pub fn from_words(words: impl IntoIterator<Item = Bits>) -> Result<Self, Error> {
        let (mut kept, mut stream) = (Vec::new(), Bits::new());
        for word in words {
            if !(1..=LONGEST_WORD).contains(&word.len()) {
                return Err(Error::parameter(
                    "length",
                    format!("a word has between 1 and {LONGEST_WORD} bits, not {}", word.len()),
                ));
            }
            if stream.len() + word.len() > MOST_BITS {
                break;
            }
            stream.append(&word);
            kept.extend((kept.len() < MOST_WORDS).then_some(word));
        }
        // Any polynomial without small factors would do.
        let crc = Crc::builder(128, 0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835).initial(u128::MAX).build()?;
        let digest = |word: &Bits| (!is_idle(word)).then(|| crc.checksum(word.as_bytes()));
        Ok(Self { digests: kept.iter().map(digest).collect(), words: kept, symbols: None, stream })
    }

    /// Words of symbols from an unknown field.
    pub fn from_symbols(mut words: Vec<Vec<u16>>) -> Result<Self, Error> {
        let width = if words.iter().flatten().all(|&symbol| symbol < 256) { 8 } else { 16 };
        let packed = |word: &Vec<u16>| {
            let mut bits = Bits::new();
            bits.append_symbols(word, width);
            bits
        };
        let samples = Self::from_words(words.iter().map(packed))?;
        words.truncate(samples.len());
        Ok(Self { symbols: Some(words), ..samples })
    }

    /// Reads a stream in any format but text, for which there is [`parse`](Self::parse). It is cut into words of
    /// `word_bits`; without that, only a convolutional code can be found.
    pub fn from_stream(stream: &[u8], format: Format, word_bits: Option<usize>) -> Result<Self, Error> {
        let mut bits = format.hard_bits(stream)?;
        let Some(length) = word_bits else {
            bits.resize(bits.len().min(MOST_BITS));
            return Ok(Self { words: Vec::new(), symbols: None, digests: Vec::new(), stream: bits });
        };
        if !(1..=bits.len()).contains(&length) {
            let message = format!("the samples have {} bits, which hold no word of {length}", bits.len());
            return Err(Error::parameter("length", message));
        }
        Self::from_words((0..bits.len() / length).map(|index| part(&bits, index * length..(index + 1) * length)))
    }

    /// The number of words that are kept.
    pub fn len(&self) -> usize {
        self.words.len()
    }

    /// Whether there are no words, as in a stream without a length.
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// The commonest length in bits, and of several the longest.
    pub(super) fn length(&self) -> usize {
        let mut lengths: Vec<_> = self.words.iter().map(Bits::len).collect();
        lengths.sort_unstable();
        lengths.chunk_by(|a, b| a == b).max_by_key(|alike| alike.len()).map_or(0, |alike| alike[0])
    }

    /// The numbers of at most `count` different words that are not idle, from all over the samples.
    pub(super) fn spread(&self, count: usize, length: Option<usize>) -> Vec<usize> {
        let mut seen = HashSet::new();
        let is_useful = |&index: &usize| {
            length.is_none_or(|length| self.words[index].len() == length)
                && self.digests[index].is_some_and(|digest| seen.insert(digest))
        };
        let mut useful: Vec<_> = (0..self.len()).filter(is_useful).collect();
        fastrand::Rng::with_seed(0).shuffle(&mut useful);
        useful.truncate(count);
        useful
    }

    /// Whether the real decoder finds a word clean.
    pub(super) fn is_codeword(&self, code: &Code, index: usize) -> bool {
        let (word, width) = (&self.words[index], code.field().symbol_bits());
        let symbols = match &self.symbols {
            Some(words) if width > 1 && words[index].len() == code.length() => words[index].clone(),
            _ => unpacked(word, width),
        };
        code.decode(&symbols.into()).is_ok_and(|decoded| decoded.errors().is_empty())
    }
}

pub(super) fn part(bits: &Bits, range: core::ops::Range<usize>) -> Bits {
    let mut part = Bits::new();
    part.append_range(bits.as_bytes(), range);
    part
}

pub(super) fn unpacked(bits: &Bits, width: usize) -> Vec<u16> {
    let mut symbols = vec![0; bits.len() / width];
    packing::unpack(bits.as_bytes(), 0, width, &mut symbols);
    symbols
}

fn is_idle(word: &Bits) -> bool {
    let periods = 1..=(word.len() / 8).clamp(1, IDLE_PERIOD);
    periods.into_iter().any(|period| word.iter().zip(word.iter().skip(period)).all(|(a, b)| a == b))
}
