//! What a stream's decoder tells of its work.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Deref;

/// The count of a stream's words, by what became of them.
///
/// They are the words of the code that is decoded last, or behind `sync` whole frames.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// Words that came as codewords.
    pub clean: u64,
    /// Words that were corrected.
    pub corrected: u64,
    /// Words that could not be corrected.
    pub failed: u64,
    /// Symbols that were changed or filled in.
    pub symbols: u64,
    /// Audio samples that stayed lost, and were replaced by a guess.
    pub concealed: u64,
    /// The most of those in a row, in one channel.
    pub longest_gap: u64,
    /// Whether the words are frames.
    pub are_frames: bool,
}

impl Summary {
    /// The number of words.
    pub fn words(&self) -> u64 {
        self.clean + self.corrected + self.failed
    }
}

/// A word that could not be corrected. Its message went to the output as received, unless it is a
/// frame that was left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// Which word it is, counted from 0.
    pub word: u64,
    /// The byte of the input at which it starts, where it lies there in one piece.
    pub input_offset: Option<u64>,
    /// The byte of the output at which its message starts.
    pub output_offset: Option<u64>,
    /// Its line in a text stream, counted from 1.
    pub line: Option<u64>,
    /// Whether it is a frame behind `sync`.
    pub is_frame: bool,
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} {} could not be corrected", if self.is_frame { "frame" } else { "word" }, self.word)?;
        let places = [("line", self.line), ("input offset", self.input_offset), ("output offset", self.output_offset)];
        let mut separator = ':';
        for (name, place) in places.into_iter().filter_map(|(name, place)| Some((name, place?))) {
            write!(out, "{separator} {name} {place}")?;
            separator = ',';
        }
        Ok(())
    }
}

/// The words that failed during one call.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use = "the output holds uncorrected data if there are any"]
pub struct Failures(pub(super) Vec<Failure>);

impl Failures {
    /// Adds the failures of a later call.
    pub fn append(&mut self, mut later: Self) {
        self.0.append(&mut later.0);
    }
}

impl Deref for Failures {
    type Target = [Failure];

    fn deref(&self) -> &[Failure] {
        &self.0
    }
}

impl IntoIterator for Failures {
    type Item = Failure;
    type IntoIter = alloc::vec::IntoIter<Failure>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a> IntoIterator for &'a Failures {
    type Item = &'a Failure;
    type IntoIter = core::slice::Iter<'a, Failure>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}
