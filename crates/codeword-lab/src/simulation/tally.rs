//! Counts of frames and their errors.

use serde::{Deserialize, Serialize};

/// Far past any run, and far from overflow.
pub(super) const MOST_FRAMES: u64 = 1 << 60;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Tally {
    pub frames: u64,
    pub failures: u64,
    pub miscorrections: u64,
    pub bit_errors: u64,
    /// The sum of the squares of each frame's bit errors, from which their variance comes.
    pub squares: u64,
}

impl Tally {
    pub(super) fn errors(&self) -> u64 {
        self.failures.saturating_add(self.miscorrections)
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.frames = self.frames.saturating_add(other.frames);
        self.failures = self.failures.saturating_add(other.failures);
        self.miscorrections = self.miscorrections.saturating_add(other.miscorrections);
        self.bit_errors = self.bit_errors.saturating_add(other.bit_errors);
        self.squares = self.squares.saturating_add(other.squares);
    }

    /// Of two runs of one point, the shorter is the start of the longer.
    pub(super) fn keep_longer(&mut self, other: Self) {
        if other.frames > self.frames {
            *self = other;
        }
    }

    /// Whether frames of so many bits could have given these counts.
    pub(super) fn is_possible(&self, frame_bits: usize) -> bool {
        let most = |count: u64| count.saturating_mul(frame_bits as u64);
        self.frames <= MOST_FRAMES
            && self.errors() <= self.frames
            && (self.miscorrections..=most(self.errors())).contains(&self.bit_errors)
            && (self.bit_errors..=most(self.bit_errors)).contains(&self.squares)
    }
}
