//! Soft values in any format and of any amplitude, as signed bytes.

use alloc::vec;
use alloc::vec::Vec;

use super::Format;

/// The fewest values that share a gain. They lie on a fixed grid, so the result does not depend on the pieces.
const BLOCK: usize = 256;
/// Where a new gain puts the upper quartile of the sizes, and how far that may drift before the next.
const LEVEL: f32 = 48.0;
const DRIFT: [u8; 2] = [24, 80];

pub(super) struct Quantiser {
    block: usize,
    /// The bytes of floats that do not fill a block yet, and their mask if they have one.
    pending: Vec<u8>,
    mask: Vec<u8>,
    gain: f32,
}

impl Quantiser {
    /// A gain holds for whole units of so many values, which a decoder weighs against each other.
    pub(super) fn new(unit: usize) -> Self {
        Self { block: BLOCK.next_multiple_of(unit), pending: Vec::new(), mask: Vec::new(), gain: 0.0 }
    }

    /// Appends the values of a piece. Floats wait for their block unless told to `flush`.
    pub(super) fn read(&mut self, format: Format, piece: &[u8], mask: &[u8], flush: bool, soft: &mut Vec<i8>) {
        let start = soft.len();
        if matches!(format, Format::I8 | Format::U8) {
            match format {
                Format::U8 => soft.extend(piece.iter().map(|&byte| (byte ^ 0x80) as i8)),
                _ => soft.extend_from_slice(bytemuck::cast_slice(piece)),
            }
            return soft[start..].iter_mut().zip(mask).for_each(|(value, &mask)| *value *= i8::from(mask == 0));
        }
        if !mask.is_empty() {
            self.mask.resize(self.pending.len(), 0);
            self.mask.extend_from_slice(mask);
        }
        self.pending.extend_from_slice(piece);
        let count = if flush { self.pending.len() / 4 } else { self.pending.len() / 4 / self.block * self.block };
        let (floats, sign) =
            (&mut self.pending.as_chunks_mut::<4>().0[..count], if format == Format::Llr { -1.0 } else { 1.0 });
        floats
            .iter_mut()
            .zip(self.mask.chunks(4))
            .filter(|(_, mask)| mask.iter().any(|&byte| byte != 0))
            .for_each(|(float, _)| *float = [0; 4]);
        soft.resize(start + count, 0);
        for (floats, values) in floats.chunks(self.block).zip(soft[start..].chunks_mut(self.block)) {
            quantise(floats, sign * self.gain, values);
            if !is_level(values)
                && let Some(quartile) = upper_quartile(floats)
            {
                self.gain = (LEVEL / quartile).min(f32::MAX);
                quantise(floats, sign * self.gain, values);
            }
        }
        self.pending.drain(..4 * count);
        self.mask.drain(..self.mask.len().min(4 * count));
    }

    /// The bytes of a value that is not complete.
    pub(super) fn leftover(&self) -> usize {
        self.pending.len() % 4
    }
}

/// Words of `unit` floats, each with a gain that depends on no other.
pub(crate) fn quantised(floats: &[f32], unit: usize) -> Vec<i8> {
    let (mut soft, mut word) = (vec![0; floats.len()], Vec::new());
    for (floats, values) in floats.chunks(unit).zip(soft.chunks_mut(unit)) {
        word.clear();
        word.extend(floats.iter().map(|float| float.to_le_bytes()));
        let gain = |sample| upper_quartile(sample).map_or(0.0, |quartile| (LEVEL / quartile).min(f32::MAX));
        // The start of a long word mostly tells its amplitude.
        quantise(&word, gain(&word[..unit.min(BLOCK)]), values);
        if unit > BLOCK && !is_level(values) {
            quantise(&word, gain(&word), values);
        }
    }
    soft
}

/// Only zero and NaN become 0: however small a value is, its sign is worth having.
fn quantise(floats: &[[u8; 4]], gain: f32, values: &mut [i8]) {
    // Added to this, a small number lies rounded in the low bits.
    const ROUNDER: f32 = 1.5 * (1 << 23) as f32;
    let turn = if gain.is_sign_negative() { -1 } else { 1 };
    let gain = gain.abs().max(f32::MIN_POSITIVE);
    for (value, &float) in values.iter_mut().zip(floats) {
        let float = f32::from_le_bytes(float);
        let size = float.abs() * gain;
        let size = if size < 127.0 { size } else { 127.0 };
        let size = (if size > 1.0 { size } else { 1.0 } + ROUNDER).to_bits() as i32 & 0x7f;
        *value = ((if float > 0.0 { size } else { 0 } - if float < 0.0 { size } else { 0 }) as i8).wrapping_mul(turn);
    }
}

fn is_level(values: &[i8]) -> bool {
    let count = |values: &[i8], size| values.iter().map(|value| u16::from(value.unsigned_abs() >= size)).sum::<u16>();
    let at_least = |size: u8| values.chunks(BLOCK).map(|values| u32::from(count(values, size))).sum::<u32>();
    let quarter = at_least(1) / 4;
    at_least(DRIFT[0]) > quarter && at_least(DRIFT[1]) <= quarter
}

/// Of the sizes that are finite and not zero, so that neither outliers nor erasures move it.
fn upper_quartile(floats: &[[u8; 4]]) -> Option<f32> {
    let sizes = floats.iter().map(|&float| f32::from_le_bytes(float).abs());
    let mut sizes: Vec<_> = sizes.filter(|size| size.is_finite() && *size > 0.0).map(f32::to_bits).collect();
    let rank = sizes.len().checked_sub(1)? * 3 / 4;
    Some(f32::from_bits(*sizes.select_nth_unstable(rank).1))
}
