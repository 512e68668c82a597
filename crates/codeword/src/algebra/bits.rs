//! Packed bit vectors.

use alloc::vec::Vec;
use core::fmt::{self, Write};
use core::ops::Range;

use super::packing;
use crate::Error;

/// A vector over GF(2), packed as on the wire: bit 0 is the most significant bit of byte 0.
///
/// ```
/// use codeword::algebra::Bits;
///
/// let mut word: Bits = [true, false, true].into_iter().collect();
/// word.append(&Bits::from(vec![0xf0]));
/// assert_eq!(word.to_string(), "10111110000");
/// assert_eq!((word.weight(), word.as_bytes()), (6, &[0xbe, 0x00][..]));
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Bits {
    /// The unused bits of the last byte are zeros.
    bytes: Vec<u8>,
    length: usize,
}

impl Bits {
    /// The empty vector.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of bits.
    pub fn len(&self) -> usize {
        self.length
    }

    /// Whether there are no bits.
    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// The packed bits, with zeros filling the last byte.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The bit at `position`, if there is one.
    pub fn get(&self, position: usize) -> Option<bool> {
        (position < self.length).then(|| self.bytes[position / 8] << (position % 8) & 0x80 != 0)
    }

    /// Sets the bit at `position`.
    pub fn set(&mut self, position: usize, bit: bool) -> Result<(), Error> {
        Error::check_position(position, self.length)?;
        packing::pack(&[bit.into()], 1, &mut self.bytes, position);
        Ok(())
    }

    /// The bits in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = bool> {
        (0..self.length).map(|position| self.get(position) == Some(true))
    }

    /// Adds a bit at the end.
    pub fn push(&mut self, bit: bool) {
        self.append_symbols(&[bit.into()], 1);
    }

    /// Adds the bits of `other` at the end.
    pub fn append(&mut self, other: &Self) {
        self.append_range(&other.bytes, 0..other.length);
    }

    /// Cuts the vector to `length`, or extends it with zeros.
    pub fn resize(&mut self, length: usize) {
        self.bytes.resize(length.div_ceil(8), 0);
        self.length = length;
        if !length.is_multiple_of(8) {
            self.bytes[length / 8] &= !(0xff >> (length % 8));
        }
    }

    /// The number of ones.
    pub fn weight(&self) -> usize {
        count_ones(&self.bytes, &self.bytes, |a, _| a)
    }

    /// The number of places in which two vectors of one length differ.
    pub fn distance(&self, other: &Self) -> Result<usize, Error> {
        Error::check_length("bit vector", self.length, other.length)?;
        Ok(count_ones(&self.bytes, &other.bytes, |a, b| a ^ b))
    }

    /// The inner product over GF(2) of two vectors of one length.
    pub fn dot(&self, other: &Self) -> Result<bool, Error> {
        Error::check_length("bit vector", self.length, other.length)?;
        Ok(count_ones(&self.bytes, &other.bytes, |a, b| a & b) % 2 == 1)
    }

    /// Adds a vector of the same length, bit by bit.
    pub fn xor(&mut self, other: &Self) -> Result<(), Error> {
        Error::check_length("bit vector", self.length, other.length)?;
        self.bytes.iter_mut().zip(&other.bytes).for_each(|(a, b)| *a ^= b);
        Ok(())
    }

    /// The packed bits. The caller keeps the unused ones zero.
    pub(crate) fn as_mut_bytes(&mut self) -> &mut [u8] {
        &mut self.bytes
    }

    /// Appends a range of the bits of `source`.
    pub(crate) fn append_range(&mut self, source: &[u8], mut range: Range<usize>) {
        let to_boundary = (self.length.wrapping_neg() % 8).min(range.len());
        if to_boundary > 0 {
            self.append_symbols(&[packing::read(source, range.start, to_boundary)], to_boundary);
            range.start += to_boundary;
        }
        if range.is_empty() {
            return;
        }
        let (source, shift) = (&source[range.start / 8..range.end.div_ceil(8)], range.start % 8);
        if shift == 0 {
            self.bytes.extend_from_slice(source);
        } else {
            let pairs = source.iter().zip(&source[1..]);
            self.bytes.extend(pairs.map(|(high, low)| high << shift | low >> (8 - shift)));
            self.bytes.push(source[source.len() - 1] << shift);
        }
        self.resize(self.length + range.len());
    }

    /// Appends symbols of `width` bits each.
    pub(crate) fn append_symbols(&mut self, symbols: &[u16], width: usize) {
        let start = self.length;
        self.resize(start + symbols.len() * width);
        packing::pack(symbols, width, &mut self.bytes, start);
    }

    /// Appends the low `width` bits of `value`, the highest first.
    pub(crate) fn append_long(&mut self, value: u64, width: usize) {
        self.append_range(&value.to_be_bytes(), 64 - width..64);
    }

    /// Appends a bit for each value.
    pub(crate) fn append_flags<T: Copy>(&mut self, values: &[T], is_set: impl Fn(T) -> bool) {
        // Flags are made in runs that the compiler turns into vector code.
        let mut flags = [0; 512];
        self.append_with(values.len(), |bytes| {
            for (bytes, values) in bytes.chunks_mut(flags.len() / 8).zip(values.chunks(flags.len())) {
                flags.iter_mut().zip(values).for_each(|(flag, &value)| *flag = is_set(value).into());
                flags[values.len()..].fill(0);
                let groups = flags.as_chunks::<8>().0;
                bytes
                    .iter_mut()
                    .zip(groups)
                    .for_each(|(byte, &group)| *byte = packing::gather(u64::from_le_bytes(group)));
            }
        });
    }

    /// Appends each bit to `values` as one of two bytes.
    pub(crate) fn spread_into<T: bytemuck::Pod>(&self, values: &mut Vec<T>, [zero, one]: [u8; 2]) {
        let start = values.len();
        values.resize(start + 8 * self.bytes.len(), T::zeroed());
        let groups = bytemuck::cast_slice_mut::<T, u8>(&mut values[start..]).as_chunks_mut::<8>().0;
        for (group, &byte) in groups.iter_mut().zip(&self.bytes) {
            *group =
                ((packing::spread(byte) * u64::from(zero ^ one)) ^ (packing::ONES * u64::from(zero))).to_le_bytes();
        }
        values.truncate(start + self.length);
    }

    /// Inverts every bit.
    pub(crate) fn invert(&mut self) {
        self.bytes.iter_mut().for_each(|byte| *byte = !*byte);
        self.resize(self.length);
    }

    /// Appends `count` bits that `fill` writes into zeroed bytes, starting on a byte boundary.
    pub(crate) fn append_with<R>(&mut self, count: usize, fill: impl FnOnce(&mut [u8]) -> R) -> R {
        let start = self.length;
        if start.is_multiple_of(8) {
            self.resize(start + count);
            return fill(&mut self.bytes[start / 8..]);
        }
        let mut aligned = Self::new();
        aligned.resize(count);
        let result = fill(&mut aligned.bytes);
        self.append(&aligned);
        result
    }

    /// Removes the first `count` bits, or all if there are fewer.
    pub(crate) fn remove_front(&mut self, count: usize) {
        let count = count.min(self.length);
        let (length, shift) = (self.length - count, count % 8);
        self.bytes.drain(..count / 8);
        if shift > 0 {
            let mut carry = 0;
            for byte in self.bytes.iter_mut().rev() {
                (*byte, carry) = (*byte << shift | carry, *byte >> (8 - shift));
            }
        }
        self.resize(length);
    }

    /// Moves the first `count` bytes to the end of `output`, without a copy if that is empty.
    pub(crate) fn move_bytes_to(&mut self, count: usize, output: &mut Vec<u8>) {
        if output.is_empty() {
            core::mem::swap(&mut self.bytes, output);
            self.bytes.extend(output.drain(count..));
        } else {
            output.extend(self.bytes.drain(..count));
        }
        self.length = self.length.saturating_sub(8 * count);
    }

    /// Sets every bit in `range`.
    pub(crate) fn fill(&mut self, range: Range<usize>) {
        let touched = range.start / 8..range.end.div_ceil(8);
        for (index, byte) in touched.clone().zip(&mut self.bytes[touched]) {
            let (from, to) = (range.start.saturating_sub(8 * index), (range.end - 8 * index).min(8));
            *byte |= (0xffu16 >> from & !(0xff >> to)) as u8;
        }
    }
}

fn count_ones(a: &[u8], b: &[u8], combine: impl Fn(u64, u64) -> u64) -> usize {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks(), b.as_chunks());
    let limbs = a.iter().zip(b).map(|(&a, &b)| combine(u64::from_ne_bytes(a), u64::from_ne_bytes(b)));
    let rest = a_rest.iter().zip(b_rest).map(|(&a, &b)| combine(a.into(), b.into()));
    limbs.chain(rest).map(|limb| limb.count_ones() as usize).sum()
}

impl From<Vec<u8>> for Bits {
    fn from(bytes: Vec<u8>) -> Self {
        Self { length: 8 * bytes.len(), bytes }
    }
}

impl From<&[u8]> for Bits {
    fn from(bytes: &[u8]) -> Self {
        bytes.to_vec().into()
    }
}

impl<const N: usize> From<&[u8; N]> for Bits {
    fn from(bytes: &[u8; N]) -> Self {
        bytes.to_vec().into()
    }
}

/// The packed bits, with zeros filling the last byte.
impl From<Bits> for Vec<u8> {
    fn from(bits: Bits) -> Self {
        bits.bytes
    }
}

impl FromIterator<bool> for Bits {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        let mut vector = Self::new();
        bits.into_iter().for_each(|bit| vector.push(bit));
        vector
    }
}

impl fmt::Display for Bits {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|bit| out.write_char(if bit { '1' } else { '0' }))
    }
}

impl fmt::Debug for Bits {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Bits({self})")
    }
}
