//! The roots of a locator over GF(2^m), found for all places at once and a bit a place.
//!
//! σ(α^i) is zero exactly if the trace of α^p·σ(α^i) is zero for each p below m. As i runs, the
//! trace of one term c·α^(ij) is a fixed sequence of bits, which c only shifts. The trace does not
//! change under squaring, so the terms of degree 2j, 4j, … join that of degree j. A plane of the
//! result is thus the sum of t/2 stretches of a table. The periods are odd, so in eight of them
//! every shift begins on a byte.

use alloc::vec;
use alloc::vec::Vec;

use smallvec::SmallVec;

use crate::algebra::Field;
use crate::algebra::integers::{gcd, inverse_modulo};
use crate::codes::algebraic::Scratch;
use crate::kernel::Kernel;
use crate::kernel::sieve::{BLOCK, Planes};

/// The sequences of an odd degree j: one for each class of exponents modulo gcd(j, 2^m − 1).
struct Sequences {
    /// In bytes: where the first begins, and from one to the next.
    start: u32,
    stride: u32,
    classes: u32,
    period: u32,
    /// The bytes that add `classes` to the exponent.
    shift: u32,
    /// 2^48 over the period and over `classes`, rounded up, to divide by them.
    reciprocals: [u64; 2],
}

impl Sequences {
    /// Where the sequence begins that starts with the trace of α^exponent.
    #[inline]
    fn start(&self, exponent: u32) -> u32 {
        let quotient = |number: u32, reciprocal: u64| ((u64::from(number) * reciprocal) >> 48) as u32;
        let steps = quotient(exponent, self.reciprocals[1]);
        let bytes = steps * self.shift - quotient(steps * self.shift, self.reciprocals[0]) * self.period;
        self.start + (exponent - steps * self.classes) * self.stride + bytes
    }
}

pub(super) struct Sieve {
    field: Field,
    /// That of each power of α.
    traces: Vec<u8>,
    sequences: Vec<Sequences>,
    /// It begins with a sequence of zeros.
    table: Vec<u8>,
}

impl Sieve {
    /// For locators of up to this degree, and words of up to `longest` bits.
    pub(super) fn new(field: &Field, degree: usize, longest: usize) -> Self {
        let (tables, bits) = (field.arithmetic(), field.degree());
        let trace = (0..bits).fold(0, |mask, bit| mask | tables.binary_trace(1 << bit) << bit);
        let traces: Vec<_> =
            (0..tables.period()).map(|power| (tables.antilogarithm(power) & trace).count_ones() as u8 & 1).collect();
        let reach = longest.div_ceil(8).next_multiple_of(BLOCK);
        let odds = (1..=degree).step_by(2).map(|odd| (odd, gcd(odd as u64, tables.period() as u64) as usize));
        let (mut table, mut sequences) = (vec![0; reach], Vec::new());
        // Growing would take twice the memory, which a firmware lacks.
        table.reserve_exact(odds.clone().map(|(_, classes)| tables.period() + classes * reach).sum());
        for (odd, classes) in odds {
            let (period, start, step) = (tables.period() / classes, table.len(), odd % tables.period());
            let stride = period + reach;
            for class in 0..classes {
                let exponents =
                    core::iter::successors(Some(class), |&exponent| Some(tables.add_exponents(exponent, step)));
                let mut bits = exponents.map(|exponent| traces[exponent]);
                table.extend((0..stride).map(|_| (0..8).zip(&mut bits).map(|(place, bit)| bit << place).sum::<u8>()));
            }
            let (shift, reciprocals) = (inverse_modulo(8 * odd / classes, period), [period, classes]);
            let [start, stride, classes, period, shift] =
                [start, stride, classes, period, shift].map(|size| size as u32);
            let reciprocals = reciprocals.map(|divisor| (1u64 << 48).div_ceil(divisor as u64));
            sequences.push(Sequences { start, stride, classes, period, shift, reciprocals });
        }
        Self { field: field.clone(), traces, sequences, table }
    }

    /// Each i below `length` for which α^(−i) is a root of the locator.
    pub(super) fn roots(&self, kernel: &dyn Kernel, locator: &[u16], length: usize) -> Scratch {
        let (field, bits, degree) = (self.field.arithmetic(), self.field.degree() as usize, locator.len() - 1);
        let (terms, period) = (degree.div_ceil(2), field.period());
        let mut starts = SmallVec::<[u32; 16 * 24]>::new();
        starts.resize(bits * terms, 0);
        for (index, sequences) in self.sequences[..terms].iter().enumerate() {
            let (mut sums, odd) = ([0; 16], 2 * index + 1);
            for doublings in 0..=(degree / odd).ilog2() as usize {
                // The locator is turned round, so that its roots are the α^i themselves.
                let term = locator[degree - (odd << doublings)];
                // A square root turns the bits of a logarithm round by one place.
                let root = |logarithm: usize| (logarithm >> doublings | logarithm << (bits - doublings)) & period;
                let (mut exponent, step) = (root(field.logarithm(term)), root(1));
                for sum in &mut sums[..if term == 0 { 0 } else { bits }] {
                    *sum ^= field.antilogarithm(exponent);
                    exponent = field.add_exponents(exponent, step);
                }
            }
            for (starts, &sum) in starts.chunks_exact_mut(terms).zip(&sums).filter(|(_, sum)| **sum != 0) {
                starts[index] = sequences.start(field.logarithm(sum) as u32);
            }
        }
        let (mut constants, mut roots) = ([0; 16], Scratch::new());
        for (plane, constant) in constants[..bits].iter_mut().enumerate() {
            let trace = self.traces[field.add_exponents(field.logarithm(locator[degree]), plane)];
            *constant = u64::from(trace & u8::from(locator[degree] != 0)).wrapping_neg();
        }
        let planes = Planes { table: &self.table, starts: &starts, constants: &constants[..bits] };
        kernel.sieve(planes, length.div_ceil(8 * BLOCK), &mut |root| {
            if root < length {
                roots.push(root as u16);
            }
        });
        roots
    }
}
