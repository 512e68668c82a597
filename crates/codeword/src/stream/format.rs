//! How the coded side of a stream is laid out in bytes.

use alloc::format;
use alloc::vec::Vec;

use crate::algebra::Bits;
use crate::{Code, Error};

/// About how many bytes of the coded side make a good batch: enough for every core, yet in cache.
const BATCH_BYTES: usize = 1 << 20;
const BATCH_WORDS: usize = 1 << 16;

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
}

impl Format {
    pub(super) fn check(self, code: &Code) -> Result<(), Error> {
        if self == Self::Text || code.field().characteristic() == 2 {
            return Ok(());
        }
        let message = format!("the symbols of {} do not pack into bits; use the text format", code.field());
        Err(Error::parameter("format", message))
    }

    /// The coded bits that one byte of the stream holds.
    pub(super) fn bits_a_byte(self) -> u64 {
        if self == Self::Bytes { 8 } else { 1 }
    }

    /// The bytes of the coded side in a batch.
    pub(super) fn coded_batch(self, code: &Code) -> usize {
        let word_bits = code.length().saturating_mul(code.field().symbol_bits());
        let largest = if self == Self::Text { BATCH_BYTES / 4 } else { BATCH_BYTES };
        (word_bits.saturating_mul(BATCH_WORDS) / self.bits_a_byte() as usize).min(largest)
    }

    /// The bytes of the message side in a batch.
    pub(super) fn message_batch(self, code: &Code) -> usize {
        let coded_bytes = self.coded_batch(code) * self.bits_a_byte() as usize / 8;
        ((coded_bytes as f64 * code.rate()) as usize).max(1)
    }

    /// Moves the bits to `output`, but for a part of a byte unless this call is the `last`.
    pub(super) fn write(self, bits: &mut Bits, output: &mut Vec<u8>, last: bool) {
        let count = if last || self != Self::Bytes { bits.len() } else { bits.len() / 8 * 8 };
        if self == Self::Bytes {
            bits.move_bytes_to(count.div_ceil(8), output);
            return;
        }
        let end = output.len() + count;
        // The product puts a copy of the byte in each of eight, shifted one place further each time.
        let spread = |byte: u8| (u64::from(byte).wrapping_mul(0x8040_2010_0804_0201) >> 7 & ONES).to_le_bytes();
        output.extend(bits.as_bytes().iter().flat_map(|&byte| spread(byte)));
        output.truncate(end);
        bits.resize(0);
    }

    /// Appends the bits of a piece of a stream that began `offset` bytes earlier.
    pub(super) fn read(self, input: &[u8], offset: u64, bits: &mut Bits) -> Result<(), Error> {
        if self == Self::Bytes {
            bits.append_range(input, 0..8 * input.len());
            return Ok(());
        }
        if input.iter().fold(0, |any, byte| any | byte) > 1 {
            let (index, value) = input.iter().enumerate().find(|(_, value)| **value > 1).expect("one is above 1");
            let hint = if matches!(value, b'0' | b'1') { "text" } else { "bytes" };
            let offset = offset + index as u64;
            let message =
                format!("byte {offset} is {value}, but the bits format has only 0 and 1; try the {hint} format");
            return Err(Error::Stream { message });
        }
        append_flags(input, bits, |byte| byte != 0);
        Ok(())
    }

    /// Appends the bits of a mask, which is laid out as the stream is.
    pub(super) fn read_mask(self, mask: &[u8], erased: &mut Bits) {
        match self {
            Self::Bytes => erased.append_range(mask, 0..8 * mask.len()),
            _ => append_flags(mask, erased, |byte| byte != 0),
        }
    }
}

const ONES: u64 = 0x0101_0101_0101_0101;

/// Appends a bit for each value.
fn append_flags(values: &[u8], bits: &mut Bits, is_set: impl Fn(u8) -> bool) {
    let gather = |flags: [u8; 8]| (u64::from_le_bytes(flags).wrapping_mul(0x8040_2010_0804_0201) >> 56) as u8;
    let (groups, rest) = values.as_chunks::<8>();
    bits.append_with(8 * groups.len(), |bytes| {
        bytes.iter_mut().zip(groups).for_each(|(byte, group)| *byte = gather(group.map(|value| is_set(value).into())));
    });
    rest.iter().for_each(|&value| bits.push(is_set(value)));
}
