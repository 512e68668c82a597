//! What a decoder does, and what it is sure of.

use alloc::string::String;
use core::any::Any;

use super::Block;
use crate::Error;
use crate::working::Notes;

/// The number of symbols changed or filled in, or `None` for a word that failed and is left as it was.
pub(crate) type Outcome = Option<u32>;

/// The damage that a decoder is sure to undo.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Guarantee {
    pub errors: usize,
    /// The limit of 2·errors + erasures, in a word that has erasures.
    pub span: usize,
}

impl Guarantee {
    /// All that a distance allows.
    pub(crate) fn below(distance: usize) -> Self {
        Self { errors: (distance - 1) / 2, span: distance - 1 }
    }

    pub(crate) fn with_radius(self, radius: Option<usize>) -> Self {
        Self { errors: self.errors.min(radius.unwrap_or(usize::MAX)), ..self }
    }

    pub(crate) fn covers(self, errors: usize, erasures: usize) -> bool {
        errors <= self.errors && (erasures == 0 || 2 * errors + erasures <= self.span)
    }

    /// The largest d for which all of 2·errors + erasures < d is covered.
    pub(crate) fn distance(self) -> usize {
        self.span.min(2 * self.errors + 1) + 1
    }
}

/// How far a decoder goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    /// Exactly as far as its guarantee. [`Block`] refuses any result beyond it.
    Bounded,
    /// Further, by rules of its own.
    Open,
    /// To the nearest codeword, with no use of the code's structure.
    Nearest,
}

/// Packed words that lie end to end, with room for what comes of them.
pub(crate) struct Batch<'a> {
    /// A decoder may use these as scratch space.
    pub words: &'a mut [u8],
    /// A symbol is erased if any of its bits is set here.
    pub erased: Option<&'a [u8]>,
    /// Zeros at first.
    pub messages: &'a mut [u8],
    /// One for each word.
    pub outcomes: &'a mut [Outcome],
}

/// A decoder of one block code.
pub(crate) trait Decoding: Any + Send + Sync {
    fn guarantee(&self) -> Guarantee;

    fn reach(&self) -> Reach {
        Reach::Bounded
    }

    /// The most errors that it ever corrects, if there is such a limit.
    fn radius(&self) -> Option<usize> {
        (self.reach() == Reach::Bounded).then(|| self.guarantee().errors)
    }

    /// How it works, for people.
    fn describe(&self) -> String;

    /// A warning, if the size of the code keeps it from what the code could do.
    fn shortfall(&self) -> Option<String> {
        None
    }

    /// Refuses a code that is too large for it.
    fn check(&self) -> Result<(), Error> {
        Ok(())
    }

    /// The code without its `count` highest places, if this decoder serves that as fast.
    fn shortened(&self, _count: usize) -> Option<Block> {
        None
    }

    /// Turns a word into a codeword, or fails and leaves anything. `erasures` are ascending positions.
    /// Its `notes` begin over the field of the symbols.
    fn correct(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> bool;

    /// Decodes a batch within its guarantee, if it has a fast way. Else it touches nothing.
    fn decode_packed(&self, _batch: &mut Batch) -> bool {
        false
    }

    /// Whether it has [`decode_soft`](Self::decode_soft).
    fn takes_soft(&self) -> bool {
        false
    }

    /// The patterns that it may try on a soft word. It is 0 unless it searches only some of the codewords.
    fn soft_trials(&self) -> usize {
        0
    }

    /// Writes the likeliest codeword, given a value for each bit that is positive for a one.
    fn decode_soft(&self, _values: &[i8], _word: &mut [u16]) -> bool {
        false
    }
}
