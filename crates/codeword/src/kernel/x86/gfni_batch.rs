//! Berlekamp–Massey for 64 words at once, a word in each lane, with masks in place of branches.
//!
//! Only damaged words take a lane, so a batch that is mostly clean fills its lanes too.

use alloc::vec;
use alloc::vec::Vec;
use core::arch::x86_64::__m512i;

use super::avx512::first_lanes;
use super::gfni::Gfni;
use crate::kernel::reed_solomon::codec::{Codec, Multiplier};
use crate::kernel::reed_solomon::lanes::Scratch;
use crate::kernel::vector::{Unit, Vectors, set_bits};

const LANES: usize = 64;

/// Fewer words than this are solved sooner one by one.
const WORTHWHILE: usize = 4;

/// The zero terms that the search reads past a polynomial's end.
const SLACK: usize = 3;

#[inline(always)]
pub(super) fn decode(codec: &Codec<Gfni>, words: &mut [u8], outcomes: &mut [Option<u16>]) {
    let vectors = vec![codec.multiplier.unit().zero(); codec.redundancy + 2 * (codec.radius + 1 + SLACK)];
    let mut queue = Queue { codec, indices: [0; LANES], count: 0, vectors };
    let mut scratch = Scratch::new(&codec.multiplier, codec.redundancy);
    for first in (0..outcomes.len()).step_by(LANES) {
        let damaged = codec.find_damaged(words, first, &mut scratch);
        if queue.count + damaged.count_ones() as usize > LANES {
            queue.flush(words, outcomes);
        }
        if damaged != 0 {
            queue.push(first, damaged, &scratch.outputs[..codec.redundancy]);
        }
    }
    queue.flush(words, outcomes);
}

struct Queue<'a> {
    codec: &'a Codec<Gfni>,
    /// The word in each lane.
    indices: [usize; LANES],
    count: usize,
    /// The syndromes, then room for two polynomials.
    vectors: Vec<__m512i>,
}

impl Queue<'_> {
    /// Moves the `damaged` lanes of the group that starts at word `first` into free lanes.
    #[inline(always)]
    fn push(&mut self, first: usize, damaged: u64, syndromes: &[__m512i]) {
        let (unit, taken, mut sources) = (self.codec.multiplier.unit(), first_lanes(self.count), [0; LANES]);
        for lane in set_bits(damaged) {
            (self.indices[self.count], sources[self.count]) = (first + lane, lane as u8);
            self.count += 1;
        }
        for (queued, &syndrome) in self.vectors.iter_mut().zip(syndromes) {
            *queued = unit.select(taken, *queued, unit.permute(syndrome, unit.load(&sources, 0)));
        }
    }

    fn flush(&mut self, words: &mut [u8], outcomes: &mut [Option<u16>]) {
        self.codec.multiplier.unit().run(
            #[inline(always)]
            || match core::mem::take(&mut self.count) {
                count @ ..WORTHWHILE => self.correct_singly(count, words, outcomes),
                count => self.correct_together(count, words, outcomes),
            },
        );
    }

    #[inline(always)]
    fn correct_singly(&mut self, count: usize, words: &mut [u8], outcomes: &mut [Option<u16>]) {
        let codec = self.codec;
        for (lane, &index) in self.indices[..count].iter().enumerate() {
            let syndromes = &mut [0; 256][..codec.redundancy];
            syndromes.iter_mut().zip(lanes_mut(&mut self.vectors)).for_each(|(byte, vector)| *byte = vector[lane]);
            outcomes[index] = codec.solve(codec.word(words, index), syndromes, &[]);
        }
    }

    #[inline(always)]
    fn correct_together(&mut self, count: usize, words: &mut [u8], outcomes: &mut [Option<u16>]) {
        let codec = self.codec;
        let (syndromes, polynomials) = self.vectors.split_at_mut(codec.redundancy);
        let (locator, evaluator) = polynomials.split_at_mut(codec.radius + 1 + SLACK);
        let degrees = solve(&codec.multiplier, syndromes, &mut locator[..=codec.radius], evaluator);
        let (locator, evaluator) = (&*lanes_mut(locator), &*lanes_mut(evaluator));
        for (lane, (&index, degree)) in self.indices.iter().zip(degrees).enumerate().take(count) {
            let (word, terms) = (codec.word(words, index), usize::from(degree));
            let corrected = terms <= codec.radius
                && codec.multiplier.correct_from(word, terms, |term| locator[term][lane], |term| evaluator[term][lane]);
            outcomes[index] = corrected.then_some(degree.into());
        }
    }
}

#[inline(always)]
fn lanes_mut(vectors: &mut [__m512i]) -> &mut [[u8; LANES]] {
    bytemuck::cast_slice_mut(vectors)
}

/// Finds each lane's locator Λ and the part of Λ·S above x^r, and returns the lanes' degrees.
///
/// A lane whose degree outgrows the polynomials holds nonsense, but its degree stays too large.
#[inline(always)]
fn solve(multiplier: &Gfni, syndromes: &[__m512i], locator: &mut [__m512i], evaluator: &mut [__m512i]) -> [u8; LANES] {
    let (unit, radius) = (multiplier.unit(), locator.len() - 1);
    // The locator at the last change of degree, over its discrepancy, shifted up to this step.
    let previous = &mut evaluator[..=radius];
    locator.fill(unit.zero());
    previous.fill(unit.zero());
    locator[0] = unit.splat(1);
    if radius > 0 {
        previous[1] = unit.splat(1);
    }
    let mut degrees = unit.zero();
    for step in 0..syndromes.len() {
        let discrepancy = convolve(multiplier, locator, &syndromes[..=step]);
        let grows =
            !unit.equal_lanes(discrepancy, unit.zero()) & unit.lanes_at_most(degrees, unit.splat(step as u8 / 2));
        degrees = unit.select(grows, unit.subtract_bytes(unit.splat(step as u8 + 1), degrees), degrees);
        let inverse = unit.invert(discrepancy);
        let (mut lower_locator, mut lower_previous) = (locator[0], unit.zero());
        for (locator, previous) in locator[1..].iter_mut().zip(&mut previous[1..]).take(step + 2) {
            let shifted = unit.select(grows, unit.multiply(lower_locator, inverse), lower_previous);
            (lower_locator, lower_previous) = (*locator, *previous);
            *locator = unit.xor(*locator, unit.multiply(discrepancy, *previous));
            *previous = shifted;
        }
    }
    for (term, value) in evaluator[..=radius].iter_mut().enumerate() {
        *value = convolve(multiplier, &locator[term + 1..], syndromes);
    }
    bytemuck::cast(degrees)
}

/// The first of `terms` times the last syndrome, plus the second times the last but one, and so on.
#[inline(always)]
fn convolve(multiplier: &Gfni, terms: &[__m512i], syndromes: &[__m512i]) -> __m512i {
    let unit = multiplier.unit();
    let mut sum = unit.zero();
    for (&term, &syndrome) in terms.iter().zip(syndromes.iter().rev()) {
        sum = unit.xor(sum, unit.multiply(term, syndrome));
    }
    sum
}
