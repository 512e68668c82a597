//! How the coded side of a stream is laid out in bytes.

use alloc::format;
use alloc::vec::Vec;

use crate::algebra::Bits;
use crate::{Code, Error, parallel};

/// About how many bytes of the coded side make a good batch: enough for every core, yet in cache.
const BATCH_BYTES: usize = 1 << 20;
const BATCH_WORDS: usize = 1 << 16;
/// One thread has no others to wake, and does best within its own cache.
const BATCH_WORDS_ALONE: usize = 1 << 14;
/// A Viterbi decoder takes a byte for each of these bits.
const BATCH_SOFT_BITS: usize = 1 << 20;

/// The layout of the coded side. The message side is bytes, except with [`Text`](Self::Text).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Symbols packed most significant bit first; zeros fill the last byte.
    #[default]
    Bytes,
    /// A bit a byte, 0 or 1.
    Bits,
    /// A word a line, on both sides, as [`Word::parse`](crate::Word::parse) reads it.
    Text,
    /// A signed byte a bit. Positive means 1, the size is the confidence, and 0 is an erasure.
    I8,
    /// As [`I8`](Self::I8) plus 128, so 255 is a sure 1, as libfec has it.
    U8,
    /// A little-endian float a bit, of any amplitude. Positive means 1; 0 and NaN are erasures.
    F32,
    /// As [`F32`](Self::F32), but positive means 0, as with log-likelihood ratios.
    Llr,
    /// The values of [`F32`](Self::F32) written as numbers, any number of them on a line.
    SoftText,
    /// The values of [`Llr`](Self::Llr) written in the same way.
    LlrText,
}

impl Format {
    pub(super) fn check(self, code: &Code) -> Result<(), Error> {
        if self == Self::Text {
            return Ok(());
        }
        if code.field().characteristic() == 2 {
            return code.stages().check_every_message();
        }
        let message = format!("the symbols of {} do not pack into bits; use the text format", code.field());
        Err(Error::parameter("format", message))
    }

    /// Whether a value tells how sure its bit is.
    pub fn is_soft(self) -> bool {
        matches!(self, Self::I8 | Self::U8 | Self::F32 | Self::Llr | Self::SoftText | Self::LlrText)
    }

    /// For soft values in text, the format of the floats that they stand for.
    pub(super) fn as_floats(self) -> Option<Self> {
        match self {
            Self::SoftText => Some(Self::F32),
            Self::LlrText => Some(Self::Llr),
            _ => None,
        }
    }

    /// The coded bits in this many bytes.
    pub(super) fn bits_in(self, bytes: u64) -> u64 {
        match self {
            Self::Bytes => 8 * bytes,
            // Text has no fixed size: this only sizes its batches.
            Self::F32 | Self::Llr | Self::SoftText | Self::LlrText => bytes / 4,
            _ => bytes,
        }
    }

    /// The whole bytes before a coded bit.
    pub(super) fn bytes_before(self, bit: u64) -> u64 {
        bit * 4 / self.bits_in(4)
    }

    /// The coded bits in a batch.
    fn batch_bits(self, code: &Code) -> usize {
        let largest = self.bits_in(if self == Self::Text { BATCH_BYTES / 4 } else { BATCH_BYTES } as u64) as usize;
        let stages = code.stages();
        let words = if parallel::threads() > 1 { BATCH_WORDS } else { BATCH_WORDS_ALONE };
        largest.min(if stages.has_trellis() { BATCH_SOFT_BITS } else { stages.unit().1.saturating_mul(words) })
    }

    /// The bytes of the coded side in a batch.
    pub(super) fn coded_batch(self, code: &Code) -> usize {
        self.bytes_before(self.batch_bits(code) as u64) as usize
    }

    /// The bytes of the message side in a batch.
    pub(super) fn message_batch(self, code: &Code) -> usize {
        (((self.batch_bits(code) / 8) as f64 * code.rate()) as usize).max(1)
    }

    /// Moves the bits to `output`, but for a part of a byte unless this call is the `last`.
    pub(super) fn write(self, bits: &mut Bits, output: &mut Vec<u8>, last: bool) {
        let mut write_floats =
            |one: f32| output.extend(bits.iter().flat_map(|bit| if bit { one } else { -one }.to_le_bytes()));
        match self {
            Self::F32 => write_floats(1.0),
            Self::Llr => write_floats(-1.0),
            Self::SoftText | Self::LlrText => {
                let line = |bit| if bit == (self == Self::SoftText) { &b"1\n"[..] } else { b"-1\n" };
                output.extend(bits.iter().flat_map(line));
            }
            Self::I8 => bits.spread_into(output, [-127i8 as u8, 127]),
            Self::U8 => bits.spread_into(output, [0, 255]),
            Self::Bits => bits.spread_into(output, [0, 1]),
            _ => return bits.move_bytes_to(if last { bits.len().div_ceil(8) } else { bits.len() / 8 }, output),
        }
        bits.resize(0);
    }

    /// Appends the hard bits of a piece of a stream that began `offset` bytes earlier.
    pub(super) fn read(self, input: &[u8], offset: u64, bits: &mut Bits) -> Result<(), Error> {
        if self == Self::Bytes {
            bits.append_range(input, 0..8 * input.len());
            return Ok(());
        }
        if input.iter().fold(0, |any, byte| any | byte) > 1 {
            let (index, value) = input.iter().enumerate().find(|(_, value)| **value > 1).expect("one is above 1");
            let hint = if matches!(value, b'0' | b'1') { "the text" } else { "another" };
            let offset = offset + index as u64;
            let message = format!("byte {offset} is {value}, but the bits format has only 0 and 1; try {hint} format");
            return Err(Error::Stream { message });
        }
        bits.append_flags(input, |byte| byte != 0);
        Ok(())
    }

    /// The bits of a whole stream; of soft values, their signs.
    #[cfg(feature = "analysis")]
    pub(crate) fn hard_bits(self, input: &[u8]) -> Result<Bits, Error> {
        let (mut bits, mut soft) = (Bits::new(), Vec::new());
        if let Some(floats) = self.as_floats() {
            return floats.hard_bits(&super::values::Values::default().push(input, true)?);
        }
        match self {
            Self::Text => return Err(Error::parameter("format", "text has words, not a stream of bits")),
            Self::Bytes | Self::Bits => self.read(input, 0, &mut bits)?,
            _ => super::soft::Quantiser::new(1).read(self, input, &[], true, &mut soft),
        }
        bits.append_flags(&soft, |value| value > 0);
        Ok(bits)
    }

    /// Appends the bits of a mask, which is laid out as the stream is.
    pub(super) fn read_mask(self, mask: &[u8], erased: &mut Bits) {
        match self {
            Self::Bytes => erased.append_range(mask, 0..8 * mask.len()),
            _ => erased.append_flags(mask, |byte| byte != 0),
        }
    }
}
