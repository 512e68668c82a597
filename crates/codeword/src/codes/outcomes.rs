//! The result of decoding a batch.

use alloc::vec::Vec;

use crate::Error;

/// What became of each word of a batch, from [`ReedSolomon::decode_many`](crate::ReedSolomon::decode_many) or a
/// [`Batch`](crate::Batch).
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "some words may have failed"]
pub struct Outcomes(pub(crate) Vec<Option<u32>>);

impl Outcomes {
    /// For each word, the number of symbols corrected, or [`Error::Uncorrectable`].
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Result<usize, Error>> {
        self.0.iter().map(|outcome| outcome.map(|count| count as usize).ok_or(Error::Uncorrectable))
    }

    /// The indices of the words that failed, which are left as received.
    pub fn failures(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().filter(|(_, outcome)| outcome.is_none()).map(|(index, _)| index)
    }

    /// The number of symbols corrected in all, or [`Error::Uncorrectable`] if any word failed.
    pub fn total(&self) -> Result<usize, Error> {
        self.iter().sum()
    }
}
