//! Reed's majority logic.
//!
//! Summing a word along the variables of a term of the highest degree gives a vote on that term for
//! each value of the other variables, and an error spoils only one. The terms that win are taken
//! off the word, which leaves one of a lower degree.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec;

use super::{LOWER, Limbs, ReedMuller, bit_at, flip, transform};
use crate::algebra::packing;
use crate::codes::packed::nearest_affine;
use crate::codes::{Batch, Decoding, Encoding, Guarantee, by_trials};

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
    fn vote(&self, sums: Sums, below: u32, more: u32, scratch: &mut [u64], terms: &mut [u64]) {
        let Sums { limbs, voters, term } = sums;
        if more == 0 {
            let ones: u32 = limbs.iter().map(|limb| (limb & voters).count_ones()).sum();
            return flip(terms, term, (2 * ones > 1 << (self.0.variables - term.count_ones())).into());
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
            self.vote(Sums { limbs: folded, voters, term: term | 1 << variable }, variable, more - 1, scratch, terms);
        }
    }

    /// The errors in a word and their number, if they are within the radius.
    fn errors(&self, mut word: Limbs, scratch: &mut [u64]) -> Option<(Limbs, u32)> {
        let code = &self.0;
        for degree in (0..=code.degree).rev() {
            let (mut terms, voters) = (code.zeros(), !u64::MAX.unbounded_shr(code.length() as u32));
            self.vote(Sums { limbs: &word, voters, term: 0 }, code.variables, degree, scratch, &mut terms);
            transform(&mut terms, code.variables, false);
            word.iter_mut().zip(terms).for_each(|(limb, values)| *limb ^= values);
            let weight = word.iter().map(|limb| limb.count_ones()).sum();
            if weight as usize <= self.guarantee().errors {
                return Some((word, weight));
            }
        }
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

    fn correct(&self, word: &mut [u16], erasures: &[usize]) -> bool {
        by_trials(self.0.field(), word, erasures, self.guarantee().span, |word| {
            let Some((errors, _)) = self.errors(self.0.limbs(word), &mut self.scratch()) else { return false };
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
            *outcome = self.errors(word.clone(), &mut scratch).map(|(errors, weight)| {
                word.iter_mut().zip(errors).for_each(|(limb, errors)| *limb ^= errors);
                weight
            });
            code.interpolate(word, &mut message);
            packing::pack(&message, 1, batch.messages, index * dimension);
        }
        batch.erased.is_none()
    }
}
