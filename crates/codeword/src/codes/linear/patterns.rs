//! The syndromes of light error patterns, which are few even where the cosets are too many to list.

use alloc::vec::Vec;

use hashbrown::HashMap;

use super::has_parity_check;
use crate::algebra::{Field, Matrix};
use crate::codes::Encoding;

/// The most patterns in a table.
pub(crate) const MOST_PATTERNS: u64 = 1 << 21;

/// Whether the [`Syndromes`] of a code's single errors are few and short enough to work out.
pub(crate) fn has_syndromes(code: &dyn Encoding) -> bool {
    let digits = code.redundancy() as u64 * u64::from(code.field().degree());
    let singles = count_patterns(code.field(), code.length(), 1);
    singles <= MOST_PATTERNS && singles * digits <= 1 << 26 && has_parity_check(code)
}

/// The number of patterns of at most `weight` errors, or `u64::MAX` if there are more.
pub(crate) fn count_patterns(field: &Field, length: usize, weight: usize) -> u64 {
    let (mut shell, mut total) = (1f64, 1f64);
    for fewer in 0..weight.min(length) {
        shell *= (length - fewer) as f64 * f64::from(field.order() - 1) / (fewer + 1) as f64;
        total += shell;
    }
    (total + 0.5) as u64
}

/// Syndromes as integers that add quickly: a digit of the prime field in each lane. A syndrome with
/// more digits than lanes is folded by a fixed linear map, so a match must then be verified.
pub(crate) struct Syndromes {
    field: Field,
    lane_bits: u32,
    /// The lowest bit of every lane.
    ones: u128,
    /// The key of each digit.
    basis: Vec<u128>,
    /// The key of each single error, position by position.
    singles: Vec<u128>,
}

impl Syndromes {
    pub(crate) fn new(parity_check: &Matrix) -> Self {
        let (field, prime) = (parity_check.field().clone(), parity_check.field().characteristic());
        let lane_bits = if prime == 2 { 1 } else { prime.ilog2() + 2 };
        let lanes = || (0..128 / lane_bits).map(move |lane| lane * lane_bits);
        let mut state = 1u64;
        let mut scattered = |shift| {
            state = (state ^ state >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(1);
            u128::from((state >> 32) as u32 % prime) << shift
        };
        let folded = core::iter::repeat_with(|| lanes().map(&mut scattered).sum());
        let digits = parity_check.height() * field.degree() as usize;
        let basis = lanes().map(|shift| 1 << shift).chain(folded).take(digits).collect();
        let ones = lanes().map(|shift| 1 << shift).sum();
        let mut syndromes = Self { field: field.clone(), lane_bits, ones, basis, singles: Vec::new() };
        for column in parity_check.transpose().rows() {
            for value in 1..field.order() {
                let key = syndromes.key(column.iter().map(|&entry| field.arithmetic().multiply(entry, value as u16)));
                syndromes.singles.push(key);
            }
        }
        syndromes
    }

    pub(super) fn is_folded(&self) -> bool {
        self.basis.len() as u32 > 128 / self.lane_bits
    }

    pub(crate) fn key(&self, syndrome: impl IntoIterator<Item = u16>) -> u128 {
        let (prime, mut key) = (self.field.characteristic(), 0);
        for (symbol, basis) in syndrome.into_iter().zip(self.basis.chunks(self.field.degree() as usize)) {
            let mut rest = u32::from(symbol);
            for &(mut multiple) in basis {
                let mut digit;
                (digit, rest) = if rest < prime { (rest, 0) } else { (rest % prime, rest / prime) };
                while digit > 0 {
                    key = self.add(key, multiple * u128::from(digit & 1));
                    (multiple, digit) = (self.add(multiple, multiple), digit >> 1);
                }
            }
        }
        key
    }

    #[inline]
    fn add(&self, a: u128, b: u128) -> u128 {
        if self.lane_bits == 1 {
            return a ^ b;
        }
        // The top bit of a lane tells, after a bias, whether its sum reached the prime.
        let (prime, top) = (u128::from(self.field.characteristic()), self.lane_bits - 1);
        a + b - prime * ((a + b + self.ones * ((1 << top) - prime)) >> top & self.ones)
    }

    /// The number whose digits are those of a key that is not folded.
    #[inline]
    pub(super) fn number(&self, key: u128) -> usize {
        if self.lane_bits == 1 {
            return key as usize;
        }
        let digit = |lane: usize| (key >> (lane as u32 * self.lane_bits)) as usize & ((1 << self.lane_bits) - 1);
        (0..self.basis.len()).fold(0, |number, lane| number * self.field.characteristic() as usize + digit(lane))
    }

    /// The number of values that an error can have.
    pub(super) fn values(&self) -> usize {
        self.field.order() as usize - 1
    }

    pub(super) fn singles(&self) -> usize {
        self.singles.len()
    }

    /// Whether `visit` returns true for the key of some pattern of `weight` errors that begins with `single`.
    pub(super) fn any_from(&self, single: usize, weight: usize, visit: &mut impl FnMut(u128) -> bool) -> bool {
        self.any_after(self.singles[single], (single / self.values() + 1) * self.values(), weight - 1, visit)
    }

    fn any_after(&self, key: u128, start: usize, left: usize, visit: &mut impl FnMut(u128) -> bool) -> bool {
        match left {
            0 => visit(key),
            1 => self.singles[start..].iter().any(|&single| visit(self.add(key, single))),
            _ => (start..self.singles.len().saturating_sub((left - 1) * self.values())).any(|single| {
                let next = (single / self.values() + 1) * self.values();
                self.any_after(self.add(key, self.singles[single]), next, left - 1, visit)
            }),
        }
    }
}

#[derive(Clone, Copy)]
struct Leader {
    first: u32,
    weight: u16,
    is_tied: bool,
}

/// For each syndrome of a light pattern, that pattern's first error.
pub(crate) struct Patterns {
    syndromes: Syndromes,
    leaders: HashMap<[u64; 2], Leader>,
}

impl Patterns {
    /// The patterns of up to `radius` errors whose first is among the first `starts` positions.
    pub(crate) fn new(parity_check: &Matrix, radius: usize, starts: usize) -> Self {
        let (syndromes, mut leaders) = (Syndromes::new(parity_check), HashMap::new());
        for weight in 1..=radius {
            for first in 0..starts * syndromes.values() {
                syndromes.any_from(first, weight, &mut |key| {
                    let leader = Leader { first: first as u32, weight: weight as u16, is_tied: false };
                    let tie = |known: &mut Leader| known.is_tied |= known.weight == leader.weight;
                    leaders.entry(bytemuck::cast::<u128, [u64; 2]>(key)).and_modify(tie).or_insert(leader);
                    false
                });
            }
        }
        Self { syndromes, leaders }
    }

    /// The position and value of the first error of the one lightest pattern with this syndrome.
    pub(crate) fn first_error(&self, syndrome: &[u16]) -> Option<(usize, u16)> {
        let key: [u64; 2] = bytemuck::cast(self.syndromes.key(syndrome.iter().copied()));
        let first = self.leaders.get(&key).filter(|leader| !leader.is_tied)?.first as usize;
        Some((first / self.syndromes.values(), (first % self.syndromes.values() + 1) as u16))
    }
}
