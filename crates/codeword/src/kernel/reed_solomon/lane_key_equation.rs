//! Berlekamp–Massey over GF(256) with a word in each lane, and masks in place of branches.

use alloc::vec;
use alloc::vec::Vec;

use super::tower::{Logarithms, ONE, Tower};
use crate::kernel::vector::Bytes;

/// Each lane's locator Λ, and as its evaluator the part of Λ·S above x^r.
pub(super) struct Solution<'a, Vector> {
    pub locator: &'a [Vector],
    pub evaluator: &'a [Vector],
    /// A lane whose degree outgrows the radius holds nonsense, but its degree stays too large.
    pub degrees: Vector,
}

/// Room to solve one group of words after another.
pub(super) struct KeyEquation<U: Bytes> {
    syndromes: Vec<Logarithms<U::Vector>>,
    locator: Vec<U::Vector>,
    /// The locator before the last change of degree. Its start moves down a place each step, which
    /// multiplies it by x.
    previous: Vec<U::Vector>,
    evaluator: Vec<U::Vector>,
}

impl<U: Bytes> KeyEquation<U> {
    #[inline(always)]
    pub(super) fn new(unit: U, redundancy: usize, radius: usize) -> Self {
        Self {
            syndromes: vec![[unit.zero(); 3]; redundancy],
            locator: vec![unit.zero(); radius + 1],
            previous: vec![unit.zero(); redundancy + radius + 1],
            evaluator: vec![unit.zero(); radius],
        }
    }

    /// Takes and gives symbols as they are sent.
    #[inline(always)]
    pub(super) fn solve(&mut self, unit: U, tower: Tower, symbols: &[U::Vector]) -> Solution<'_, U::Vector> {
        for (syndrome, &symbols) in self.syndromes.iter_mut().zip(symbols) {
            *syndrome = tower.logarithms(unit, tower.elements(unit, symbols));
        }
        let (degrees, highest) = self.find_locator(unit, tower);
        let (locator, evaluator) = (&mut self.locator[..=highest], &mut self.evaluator[..highest]);
        for (term, value) in evaluator.iter_mut().enumerate() {
            *value = tower.symbols(unit, convolve(unit, tower, &locator[term + 1..], &self.syndromes));
        }
        for term in &mut *locator {
            *term = tower.symbols(unit, *term);
        }
        Solution { locator, evaluator, degrees }
    }

    /// Returns the lanes' degrees, and the highest of them or the radius, whichever is less.
    #[inline(always)]
    fn find_locator(&mut self, unit: U, tower: Tower) -> (U::Vector, usize) {
        let Self { syndromes, locator, previous, .. } = self;
        let (steps, radius, one) = (syndromes.len(), locator.len() - 1, unit.repeat_byte(ONE));
        locator.fill(unit.zero());
        previous.fill(unit.zero());
        (locator[0], previous[steps]) = (one, one);
        let (mut degrees, mut highest, mut previous_discrepancy) = (unit.zero(), 0, one);
        for step in 0..steps {
            let discrepancy = convolve(unit, tower, &locator[..=highest], &syndromes[..=step]);
            if every_lane(unit, unit.where_zero(discrepancy)) {
                continue;
            }
            let inverse = tower.invert(unit, tower.logarithms(unit, previous_discrepancy));
            let factor = tower.logarithms(unit, tower.multiply(unit, tower.logarithms(unit, discrepancy), inverse));
            let grows = unit.blend(unit.where_zero(discrepancy), unit.zero(), at_most(unit, degrees, step / 2));
            degrees = unit.blend(grows, unit.subtract_bytes(unit.repeat_byte(step as u8 + 1), degrees), degrees);
            previous_discrepancy = unit.blend(grows, discrepancy, previous_discrepancy);
            while highest < radius && !every_lane(unit, at_most(unit, degrees, highest)) {
                highest += 1;
            }
            for (term, previous) in locator[..=highest].iter_mut().zip(&mut previous[steps - 1 - step..]) {
                let change = tower.multiply(unit, factor, tower.logarithms(unit, *previous));
                *previous = unit.blend(grows, *term, *previous);
                *term = unit.xor(*term, change);
            }
        }
        (degrees, highest)
    }
}

/// The first of `terms` times the last syndrome, plus the second times the last but one, and so on.
#[inline(always)]
fn convolve<U: Bytes>(unit: U, tower: Tower, terms: &[U::Vector], syndromes: &[Logarithms<U::Vector>]) -> U::Vector {
    let mut sum = unit.zero();
    for (&term, &syndrome) in terms.iter().zip(syndromes.iter().rev()) {
        sum = unit.xor(sum, tower.multiply(unit, tower.logarithms(unit, term), syndrome));
    }
    sum
}

#[inline(always)]
fn at_most<U: Bytes>(unit: U, degrees: U::Vector, bound: usize) -> U::Vector {
    unit.where_zero(unit.xor(degrees, unit.least_bytes(degrees, unit.repeat_byte(bound as u8))))
}

#[inline(always)]
fn every_lane<U: Bytes>(unit: U, mask: U::Vector) -> bool {
    unit.top_bits(mask) == u64::MAX >> (64 - U::WIDTH)
}
