//! Decoders that weigh soft values: one for each bit, positive for a one.
//!
//! A word's cost is the sum of the sizes of the values whose sign it contradicts. In Gaussian noise
//! the cheapest codeword is the likeliest.

mod chase;
pub(crate) mod erasing;
mod likeliest;
mod ordered;

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use likeliest::Likeliest;
use ordered::Ordered;

use super::{Block, Decoding, Guarantee, Reach};
use crate::Error;
use crate::working::Notes;

enum Search {
    Chase,
    Ordered(Ordered),
}

/// A search among likely codewords of a binary code. Hard words go to the code's own decoder.
pub(crate) struct Soft {
    hard: Block,
    search: Search,
    flips: usize,
}

impl Soft {
    /// Chase's second algorithm.
    pub(crate) fn chase(hard: Block, flips: Option<usize>) -> Result<Self, Error> {
        check_binary(&hard)?;
        let refusal =
            |cause| Error::parameter("decoder", format!("chase needs a hard decoder, but {cause}; osd needs none"));
        hard.decoding().check().map_err(refusal)?;
        Ok(Self { flips: chase::flips(&hard, flips)?, search: Search::Chase, hard })
    }

    /// Fossorier and Lin's ordered statistics.
    pub(crate) fn ordered(hard: Block, flips: Option<usize>) -> Result<Self, Error> {
        check_binary(&hard)?;
        let search = Search::Ordered(Ordered::new(&*hard)?);
        Ok(Self { flips: ordered::flips(hard.dimension(), flips)?, search, hard })
    }

    pub(crate) fn flips(&self) -> usize {
        self.flips
    }

    pub(crate) fn into_block(self) -> Block {
        Block::new(self.hard.encoding().clone(), Arc::new(self))
    }

    fn has_hard_decoder(&self) -> bool {
        self.hard.decoding().check().is_ok()
    }
}

fn check_binary(code: &Block) -> Result<(), Error> {
    let advice = if code.field().characteristic() == 2 { "; give it to binary(…) around this one" } else { "" };
    match code.field().order() {
        2 => Ok(()),
        _ => Err(Error::parameter("decoder", format!("this decoder is only for binary codes{advice}"))),
    }
}

impl Decoding for Soft {
    fn guarantee(&self) -> Guarantee {
        if self.has_hard_decoder() {
            return self.hard.guarantee();
        }
        let errors = self.hard.guarantee().errors.min(self.flips);
        Guarantee { errors, span: self.hard.guarantee().span.min(2 * errors + 1) }
    }

    fn reach(&self) -> Reach {
        Reach::Open
    }

    fn describe(&self) -> String {
        let soft = match self.search {
            Search::Chase => format!("Chase, with every pattern of flips on the {} weakest bits", self.flips),
            Search::Ordered(_) => format!("ordered statistics of order {}", self.flips),
        };
        match self.has_hard_decoder() {
            true => format!("{soft}; for hard bits, {}", self.hard.decoding().describe()),
            false => soft,
        }
    }

    fn correct(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> bool {
        if self.has_hard_decoder() {
            return self.hard.correct_noted(word, erasures, notes).is_some();
        }
        let mut values: Vec<_> = word.iter().map(|&bit| 2 * bit as i8 - 1).collect();
        erasures.iter().for_each(|&position| values[position] = 0);
        notes.say(|| {
            format!("Up to {} bits of an information set are flipped, and the nearest codeword kept.", self.flips)
        });
        notes.check(self.decode_soft(&values, word), super::linear::TIE)
    }

    fn takes_soft(&self) -> bool {
        true
    }

    fn soft_trials(&self) -> usize {
        match &self.search {
            Search::Chase => 1 << self.flips,
            Search::Ordered(search) => search.trials(self.flips).max(1),
        }
    }

    fn decode_soft(&self, values: &[i8], word: &mut [u16]) -> bool {
        let mut likeliest = Likeliest::new(values, word, self.hard.quick_distance().least);
        match &self.search {
            Search::Chase => chase::search(&self.hard, self.flips, &mut likeliest),
            Search::Ordered(search) => {
                // An algebraic decoder is quick, and its result often cannot be beaten.
                if self.hard.decoding().reach() != Reach::Nearest {
                    chase::search(&self.hard, 0, &mut likeliest);
                }
                search.search(&*self.hard, self.flips, &mut likeliest);
            }
        }
        likeliest.is_found()
    }
}
