//! Reed's majority logic.
//!
//! Summing a word along the variables of a term of the highest degree gives a vote on that term for
//! each value of the other variables, and an error spoils only one. The terms that win are taken
//! off the word, which leaves one of a lower degree.

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use super::{LOWER, Limbs, ReedMuller, bit_at, flip, transform};
use crate::algebra::packing;
use crate::codes::packed::nearest_affine;
use crate::codes::{Batch, Decoding, Encoding, Guarantee, by_trials};
use crate::working::{Notes, Value};

pub(super) struct Majority(pub Arc<ReedMuller>);

/// A word summed along the variables of `term`. Only the bits in `voters` of each limb count.
#[derive(Clone, Copy)]
struct Sums<'a> {
    limbs: &'a [u64],
    voters: u64,
    term: u32,
}

impl Majority {
    /// Sets each term that wins, of those with `more` variables below `below` beside those summed.
    fn vote(&self, sums: Sums, below: u32, more: u32, scratch: &mut [u64], terms: &mut [u64], notes: Notes) {
        let Sums { limbs, voters, term } = sums;
        if more == 0 {
            let ones: u32 = limbs.iter().map(|limb| (limb & voters).count_ones()).sum();
            let wins = 2 * ones > 1 << (self.0.variables - term.count_ones());
            notes.row(("votes", "Each term gets a vote for each value of the other variables; a tie gives 0"), |pen| {
                let places = (0..64 * limbs.len()).filter(|place| bit_at(&[voters], place % 64) == 1);
                [
                    (
                        "variables",
                        "variables",
                        Value::list((0..self.0.variables as usize).filter(|variable| term >> variable & 1 == 1)),
                    ),
                    ("votes", "votes", pen.word(&places.map(|place| bit_at(limbs, place)).collect::<Vec<_>>())),
                    ("ones", "ones", (ones as usize).into()),
                    ("bit", "message bit", usize::from(wins).into()),
                ]
            });
            return flip(
                terms,
                if self.0.is_canonical { term ^ (self.0.length() as u32 - 1) } else { term },
                wins.into(),
            );
        }
        // Higher variables go first, so that halving the limbs does not move the others.
        for variable in more - 1..below {
            let (folded, scratch) = scratch.split_at_mut(limbs.len() >> u32::from(variable >= 6));
            let voters = voters & LOWER.get(variable as usize).unwrap_or(&u64::MAX);
            if let Some(half) = variable.checked_sub(6).map(|above| 1 << above) {
                for (sums, block) in folded.chunks_exact_mut(half).zip(limbs.chunks_exact(2 * half)) {
                    sums.iter_mut()
                        .zip(block.iter().zip(&block[half..]))
                        .for_each(|(sum, (low, high))| *sum = low ^ high);
                }
            } else {
                folded.iter_mut().zip(limbs).for_each(|(sum, limb)| *sum = limb ^ limb << (1 << variable));
            }
            self.vote(
                Sums { limbs: folded, voters, term: term | 1 << variable },
                variable,
                more - 1,
                scratch,
                terms,
                notes,
            );
        }
    }

    /// The errors in a word and their number, if they are within the radius.
    fn errors(&self, mut word: Limbs, scratch: &mut [u64], notes: Notes) -> Option<(Limbs, u32)> {
        let code = &self.0;
        for degree in (0..=code.degree).rev() {
            let (mut terms, voters) = (code.zeros(), !u64::MAX.unbounded_shr(code.length() as u32));
            self.vote(Sums { limbs: &word, voters, term: 0 }, code.variables, degree, scratch, &mut terms, notes);
            transform(&mut terms, code.variables, code.is_canonical);
            word.iter_mut().zip(terms).for_each(|(limb, values)| *limb ^= values);
            let weight: u32 = word.iter().map(|limb| limb.count_ones()).sum();
            notes.facts(("rest", ""), |pen| {
                let bits: Vec<_> = (0..code.length()).map(|position| bit_at(&word, position)).collect();
                [
                    ("word", "the word less those terms", pen.word(&bits)),
                    ("weight", "its weight", (weight as usize).into()),
                ]
            });
            if weight as usize <= self.guarantee().errors {
                notes.say(|| "The code can correct so many: it is the errors, and any lower terms are zero.".into());
                return Some((word, weight));
            }
        }
        notes.fail(|| format!("after all the votes, what is left has a weight above {}", self.guarantee().errors));
        None
    }

    fn scratch(&self) -> Limbs {
        smallvec::smallvec![0; self.0.degree as usize * self.0.length().div_ceil(64)]
    }
}

impl Decoding for Majority {
    fn guarantee(&self) -> Guarantee {
        Guarantee::below(self.0.distance().least)
    }

    fn describe(&self) -> String {
        "majority logic".into()
    }

    fn correct(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> bool {
        by_trials(self.0.field(), word, erasures, self.guarantee().span, notes, |word| {
            let Some((errors, _)) = self.errors(self.0.limbs(word), &mut self.scratch(), notes) else { return false };
            word.iter_mut().enumerate().for_each(|(position, bit)| *bit ^= bit_at(&errors, position));
            true
        })
    }

    fn decode_packed(&self, batch: &mut Batch) -> bool {
        let (code, length, dimension) = (&self.0, self.0.length(), self.0.dimension());
        let (mut message, mut scratch, width) = (vec![0; dimension], self.scratch(), length.min(64));
        let is_one_limb = code.degree == 1 && length <= 64 && !code.is_canonical;
        for (index, outcome) in batch.outcomes.iter_mut().enumerate().filter(|_| batch.erased.is_none()) {
            let limb = |start| packing::read_long(batch.words, index * length + start, width) << (64 - width);
            if let Some((message, errors)) = is_one_limb.then(|| nearest_affine(limb(0), code.variables)).flatten() {
                packing::pack(&[message.into()], dimension, batch.messages, index * dimension);
                *outcome = Some(errors);
                continue;
            }
            let mut word: Limbs = (0..length).step_by(64).map(limb).collect();
            *outcome = self.errors(word.clone(), &mut scratch, Notes::NONE).map(|(errors, weight)| {
                word.iter_mut().zip(errors).for_each(|(limb, errors)| *limb ^= errors);
                weight
            });
            code.interpolate(word, &mut message);
            packing::pack(&message, 1, batch.messages, index * dimension);
        }
        batch.erased.is_none()
    }
}
