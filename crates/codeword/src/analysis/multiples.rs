//! Light multiples of a binary polynomial, by meeting in the middle.
//!
//! A multiple can be shifted to begin with 1. For each highest degree in turn, the remainders of half
//! its other terms are looked up among those of the rest.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use hashbrown::HashSet;

use super::numbers::choices;
use super::watch::Meter;
use crate::Error;
use crate::algebra::Polynomial;

const MOST_STORED: f64 = 7e6;
/// In nanoseconds.
const LOOKUP_COST: f64 = 25.0;

pub(super) struct Multiples {
    /// The power of x that divides the polynomial. All else is about the quotient.
    pub zeros: usize,
    pub degree: usize,
    /// Without the leading term.
    taps: u128,
    /// The remainders of x⁰, x¹, … as far as they have been needed.
    powers: Vec<u128>,
}

pub(super) enum Sought {
    /// The degrees of its terms, the highest first.
    Found(Vec<usize>),
    Absent,
    /// There is none below this degree, and the search went no further.
    Open(usize),
}

impl Multiples {
    /// If the polynomial is binary, and what is left of it has a degree from 1 to 128.
    pub(super) fn new(generator: &Polynomial) -> Option<Self> {
        let zeros = generator.coefficients().iter().position(|&term| term != 0)?;
        let degree = Some(generator.degree()? - zeros).filter(|degree| (1..=128).contains(degree))?;
        let taps =
            generator.coefficients()[zeros..][..degree].iter().rfold(0, |taps, &term| taps << 1 | u128::from(term));
        (generator.field().order() == 2).then(|| Self { zeros, degree, taps, powers: vec![1] })
    }

    /// The remainder of x^degree.
    pub(super) fn power(&mut self, degree: usize) -> u128 {
        while self.powers.len() <= degree {
            let (last, top) = (self.powers[self.powers.len() - 1], self.degree - 1);
            self.powers.push((last & !(1 << top)) << 1 ^ (self.taps * (last >> top)));
        }
        self.powers[degree]
    }

    /// Whether the table for this weight is small up to this degree.
    pub(super) fn is_easy(weight: usize, degree: usize) -> bool {
        choices(degree, weight.saturating_sub(1) / 2, 1) <= MOST_STORED / 4.0
    }

    /// The multiple of this weight whose degree is least. None lighter lies below the end of `degrees`, and
    /// none of this weight below their start.
    pub(super) fn seek(
        &mut self,
        weight: usize,
        degrees: Range<usize>,
        budget: f64,
        meter: &Meter,
    ) -> Result<Sought, Error> {
        // With x + 1 as a factor, every multiple has an even weight.
        if weight < 2 || weight % 2 == 1 && self.taps.count_ones() % 2 == 1 {
            return Ok(Sought::Absent);
        }
        let (stored, probed, mut spent, mut told) = ((weight - 1) / 2, (weight - 2) / 2, 0.0, 0.0);
        let key = |sum: u128| (sum as u64) ^ ((sum >> 64) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mut table: HashSet<_> = (stored == 0).then_some(0).into_iter().collect();
        for top in 1..degrees.end {
            let (ends, is_wanted) = (self.power(top) ^ 1, top >= degrees.start);
            let middle = &self.powers[1..top];
            spent += LOOKUP_COST
                * (choices(top, stored.saturating_sub(1), 1) + choices(top, probed, 1) * f64::from(is_wanted));
            if spent > budget || choices(top, stored, 1) > MOST_STORED {
                return Ok(Sought::Open(top.max(degrees.start)));
            }
            if let Some((&newest, older)) = middle.split_last().filter(|_| stored > 0) {
                find(older, stored - 1, newest, &mut |sum| (table.insert(key(sum)), false).1);
            }
            let mut rest = None;
            let mut is_matched = |sum: u128| {
                rest = table.contains(&key(sum)).then(|| find(middle, stored, sum, &mut |sum| sum == 0)).flatten();
                rest.is_some()
            };
            if let Some(some) = is_wanted.then(|| find(middle, probed, ends, &mut is_matched)).flatten() {
                let others = some.into_iter().chain(rest.unwrap_or_default()).map(|index| index + 1);
                return Ok(Sought::Found([top, 0].into_iter().chain(others).collect()));
            }
            if spent - told > 1e6 {
                meter.advance(spent - core::mem::replace(&mut told, spent))?;
            }
        }
        Ok(Sought::Absent)
    }
}

/// The first choice of `count` terms whose sum with `start` is accepted.
fn find(terms: &[u128], count: usize, start: u128, accepts: &mut impl FnMut(u128) -> bool) -> Option<Vec<usize>> {
    match count {
        0 => accepts(start).then(Vec::new),
        1 => terms.iter().position(|term| accepts(start ^ term)).map(|index| vec![index]),
        _ => (count - 1..terms.len()).find_map(|last| {
            find(&terms[..last], count - 1, start ^ terms[last], accepts).map(|earlier| [earlier, vec![last]].concat())
        }),
    }
}
