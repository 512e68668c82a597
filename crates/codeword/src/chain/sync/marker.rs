//! The bits by which a frame is known.

use core::fmt;
use core::ops::Range;

use crate::algebra::packing;

#[derive(Clone, Copy)]
pub(crate) struct Marker {
    pub bits: u64,
    /// From 1 to 64.
    pub length: usize,
    /// From each of its bits to the next.
    pub spacing: usize,
    /// The most wrong bits with which it is still found; less than half its length.
    pub tolerance: usize,
}

impl Marker {
    /// From its first bit to the end of its last.
    pub(super) fn extent(&self) -> usize {
        (self.length - 1) * self.spacing + 1
    }

    /// The bits that stand in its places.
    #[inline]
    pub(super) fn read(&self, bytes: &[u8], start: usize) -> u64 {
        if self.spacing == 1 {
            return packing::read_long(bytes, start, self.length);
        }
        (start..)
            .step_by(self.spacing)
            .take(self.length)
            .fold(0, |bits, place| bits << 1 | packing::read_long(bytes, place, 1))
    }

    /// The wrong bits at `start`, if the signal is or is not inverted.
    pub(super) fn errors(&self, bytes: &[u8], start: usize, is_inverted: bool) -> usize {
        let errors = (self.read(bytes, start) ^ self.bits).count_ones() as usize;
        if is_inverted { self.length - errors } else { errors }
    }

    /// Its last bits, in which a slip goes unnoticed.
    pub(super) fn ending(&self) -> Self {
        let length = (2 * self.tolerance).clamp(1, self.length);
        Self { bits: self.bits & ((1 << length) - 1), length, tolerance: 0, ..*self }
    }

    /// The first of these places where it may stand, and whether inverted.
    ///
    /// If an inner decoder `settles`, whatever came before a burst spoils its first bits, so a good
    /// match of the rest is worth a look too.
    pub(super) fn find(&self, bytes: &[u8], mut places: Range<usize>, settles: bool) -> Option<(usize, bool)> {
        let rest = if settles { self.length - self.length / 4 } else { self.length };
        places.find_map(|start| {
            let differences = self.read(bytes, start) ^ self.bits;
            let in_rest = (differences << (64 - rest)).count_ones() as usize;
            // One count rules out nearly every place.
            if in_rest.min(rest - in_rest) > self.tolerance {
                return None;
            }
            let errors = differences.count_ones() as usize;
            let is_near =
                errors.min(self.length - errors) <= self.tolerance || in_rest.min(rest - in_rest) <= self.tolerance / 2;
            is_near.then_some((start, 2 * in_rest > rest))
        })
    }

    /// Noise has at most so many errors with a chance of about 2 to the minus this.
    pub(super) fn evidence(&self, errors: usize) -> usize {
        let grow = |(shell, sphere): (u128, u128), errors: usize| {
            let shell = shell * (self.length - errors) as u128 / (errors as u128 + 1);
            (shell, sphere + shell)
        };
        self.length - (0..errors).fold((1, 1), grow).1.ilog2() as usize
    }
}

impl fmt::Display for Marker {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.length % 4 {
            0 => write!(out, "0x{:01$X}", self.bits, self.length / 4),
            _ => write!(out, "0b{:01$b}", self.bits, self.length),
        }
    }
}
