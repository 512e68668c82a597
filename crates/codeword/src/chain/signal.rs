//! What passes from one stage to the next.

use core::ops::Range;

use crate::algebra::Bits;

/// Packed symbols, and which of their bits are not to be trusted.
#[derive(Clone, Debug, Default)]
pub(crate) struct Signal {
    pub bits: Bits,
    /// No longer than `bits`; the bits past its end are not erased.
    pub erased: Bits,
}

impl Signal {
    pub(crate) fn len(&self) -> usize {
        self.bits.len()
    }

    pub(crate) fn erase(&mut self, range: Range<usize>) {
        self.erased.resize(self.erased.len().max(range.end));
        self.erased.fill(range);
    }

    /// Cuts the signal to `length`, or extends it with zeros.
    pub(crate) fn resize(&mut self, length: usize) {
        self.bits.resize(length);
        self.erased.resize(self.erased.len().min(length));
    }

    pub(crate) fn remove_front(&mut self, count: usize) {
        self.bits.remove_front(count);
        self.erased.remove_front(count);
    }

    pub(crate) fn append_range(&mut self, source: &Self, range: Range<usize>) {
        if range.start < source.erased.len() {
            self.erased.resize(self.bits.len());
            self.erased.append_range(source.erased.as_bytes(), range.start..range.end.min(source.erased.len()));
        }
        self.bits.append_range(source.bits.as_bytes(), range);
    }
}
