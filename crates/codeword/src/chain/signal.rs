//! What passes from one stage to the next.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use crate::algebra::{Bits, packing};

/// Hard bits or soft values, never both. It is soft only on its way to a decoder that can use that.
#[derive(Clone, Debug, Default)]
pub(crate) struct Signal {
    /// Packed symbols.
    pub bits: Bits,
    /// The bits that are not to be trusted. No longer than `bits`; those past its end are not erased.
    pub erased: Bits,
    /// A value for each bit: positive for a one, and zero for an erasure.
    pub soft: Vec<i8>,
}

impl Signal {
    pub(crate) fn len(&self) -> usize {
        self.bits.len() + self.soft.len()
    }

    pub(crate) fn is_soft(&self) -> bool {
        !self.soft.is_empty()
    }

    pub(crate) fn erase(&mut self, range: Range<usize>) {
        if self.is_soft() {
            return self.soft[range].fill(0);
        }
        self.erased.resize(self.erased.len().max(range.end));
        self.erased.fill(range);
    }

    /// Whether a hard bit is erased at this place or later.
    pub(crate) fn has_erasures_from(&self, start: usize) -> bool {
        (start..self.erased.len()).step_by(64).any(|place| packing::read_long(self.erased.as_bytes(), place, 64) != 0)
    }

    /// Cuts the signal to `length`, or extends it with zeros.
    pub(crate) fn resize(&mut self, length: usize) {
        if self.is_soft() {
            return self.soft.resize(length, 0);
        }
        self.bits.resize(length);
        self.erased.resize(self.erased.len().min(length));
    }

    /// Extends the signal to `length` with erasures.
    pub(crate) fn fill_up(&mut self, length: usize) {
        let start = self.len();
        if start < length {
            self.resize(length);
            self.erase(start..length);
        }
    }

    pub(crate) fn remove_front(&mut self, count: usize) {
        self.bits.remove_front(count);
        self.erased.remove_front(count);
        self.soft.drain(..count.min(self.soft.len()));
    }

    pub(crate) fn append_range(&mut self, source: &Self, range: Range<usize>) {
        if source.is_soft() {
            return self.soft.extend_from_slice(&source.soft[range]);
        }
        if range.start < source.erased.len() {
            self.erased.resize(self.bits.len());
            self.erased.append_range(source.erased.as_bytes(), range.start..range.end.min(source.erased.len()));
        }
        self.bits.append_range(source.bits.as_bytes(), range);
    }

    /// Moves all of `source` to the end.
    pub(crate) fn take_from(&mut self, source: &mut Self) {
        if self.len() == 0 {
            return mem::swap(self, source);
        }
        self.append_range(source, 0..source.len());
        source.resize(0);
    }

    /// Appends the signs of soft values, with the zeros erased.
    pub(crate) fn append_signs(&mut self, soft: &[i8]) {
        if soft.contains(&0) {
            self.erased.resize(self.bits.len());
            self.erased.append_flags(soft, |value| value == 0);
        }
        self.bits.append_flags(soft, |value| value > 0);
    }

    pub(crate) fn invert(&mut self) {
        self.bits.invert();
        self.soft.iter_mut().for_each(|value| *value = value.saturating_neg());
    }

    /// The signal as soft values, which for hard bits are ±1.
    pub(crate) fn to_soft(&self) -> Cow<'_, [i8]> {
        if self.is_soft() {
            return Cow::Borrowed(&self.soft);
        }
        let (mut values, mut kept) = (Vec::<i8>::new(), Vec::<i8>::new());
        self.bits.spread_into(&mut values, [-1i8 as u8, 1]);
        self.erased.spread_into(&mut kept, [0xff, 0]);
        values.iter_mut().zip(kept).for_each(|(value, kept)| *value &= kept);
        Cow::Owned(values)
    }
}
