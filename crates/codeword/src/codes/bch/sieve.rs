//! The roots of a locator over GF(2^m), found for all places at once and a bit a place.
//!
//! σ(α^i) is zero exactly if the trace of α^p·σ(α^i) is zero for each p below m. As i runs, the
//! trace of one term c·α^(ij) is a fixed sequence of bits, which c only shifts. The trace does not
//! change under squaring, so the terms of degree 2j, 4j, … join that of degree j. A plane of the
//! result is thus the sum of t/2 stretches of a small table.

use alloc::vec;
use alloc::vec::Vec;

use smallvec::{SmallVec, smallvec};

use crate::algebra::Field;
use crate::algebra::integers::{gcd, inverse_modulo};
use crate::codes::algebraic::Scratch;
use crate::kernel::Kernel;
use crate::kernel::sieve::{BLOCK, Planes, SLACK};

/// The sequences of an odd degree j: one for each class of exponents modulo gcd(j, 2^m − 1).
struct Sequences {
    /// In bits: where the first begins, and from one to the next.
    start: u32,
    stride: u32,
    classes: u32,
    period: u32,
    /// The shift that adds `classes` to the exponent.
    shift: u32,
}

pub(super) struct Sieve {
    field: Field,
    /// The bits of an element that add up to its trace.
    trace: u16,
    sequences: Vec<Sequences>,
    /// It begins with a sequence of zeros.
    table: Vec<u8>,
}

impl Sieve {
    /// For locators of up to this degree, and words of up to `longest` bits.
    pub(super) fn new(field: &Field, degree: usize, longest: usize) -> Self {
        let (tables, bits) = (field.arithmetic(), field.degree());
        let trace_of = |element| (0..bits).fold(0, |sum, doubling| sum ^ tables.power(element, 1 << doubling));
        let trace = (0..bits).fold(0, |mask, bit| mask | trace_of(1 << bit) << bit);
        let traces: Vec<_> =
            (0..tables.period()).map(|power| (tables.antilogarithm(power) & trace).count_ones() as u8 & 1).collect();
        let reach = longest.next_multiple_of(64 * BLOCK) / 8 + SLACK;
        let (mut table, mut sequences) = (vec![0; reach], Vec::new());
        for odd in (1..=degree).step_by(2) {
            let classes = gcd(odd as u64, tables.period() as u64) as usize;
            let (period, start, step) = (tables.period() / classes, table.len(), odd % tables.period());
            let stride = period.div_ceil(8) + reach;
            for class in 0..classes {
                let exponents =
                    core::iter::successors(Some(class), |&exponent| Some(tables.add_exponents(exponent, step)));
                let mut bits = exponents.map(|exponent| traces[exponent]);
                table.extend((0..stride).map(|_| (0..8).zip(&mut bits).map(|(place, bit)| bit << place).sum::<u8>()));
            }
            let [start, stride, classes, period, shift] =
                [8 * start, 8 * stride, classes, period, inverse_modulo(odd / classes, period)]
                    .map(|value| value as u32);
            sequences.push(Sequences { start, stride, classes, period, shift });
        }
        Self { field: field.clone(), trace, sequences, table }
    }

    /// Each i below `length` for which α^(−i) is a root of the locator.
    pub(super) fn roots(&self, kernel: &dyn Kernel, locator: &[u16], length: usize) -> Scratch {
        let (field, bits, degree) = (self.field.arithmetic(), self.field.degree() as usize, locator.len() - 1);
        let (terms, period) = (degree.div_ceil(2), field.period());
        let mut starts: SmallVec<[u32; 16 * 24]> = smallvec![0; bits * terms];
        for (index, sequences) in self.sequences[..terms].iter().enumerate() {
            let mut sums = [0; 16];
            for (doublings, power) in (0..)
                .map(|doublings| (doublings, (2 * index + 1) << doublings))
                .take_while(|&(_, power)| power <= degree)
            {
                // The locator is turned round, so that its roots are the α^i themselves.
                let term = locator[degree - power];
                // A square root turns the bits of a logarithm round by one place.
                let root = |logarithm: usize| (logarithm >> doublings | logarithm << (bits - doublings)) & period;
                let (mut exponent, step) = (root(field.logarithm(term)), root(1));
                for sum in sums[..bits].iter_mut().filter(|_| term != 0) {
                    *sum ^= field.antilogarithm(exponent);
                    exponent = field.add_exponents(exponent, step);
                }
            }
            for (start, &sum) in starts[index..].iter_mut().step_by(terms).zip(&sums).filter(|(_, sum)| **sum != 0) {
                let Sequences { start: first, stride, classes, period, shift } = *sequences;
                let exponent = field.logarithm(sum) as u32;
                let (class, steps) =
                    if classes == 1 { (0, exponent) } else { (exponent % classes, exponent / classes) };
                *start = first + class * stride + steps * shift % period;
            }
        }
        let constant =
            |plane| u64::from((field.multiply_by_power(locator[degree], plane) & self.trace).count_ones() & 1);
        let constants: [u64; 16] = core::array::from_fn(|plane| constant(plane.min(bits)).wrapping_neg());
        let mut any: SmallVec<[u64; 16 * BLOCK]> = smallvec![0; length.div_ceil(64).next_multiple_of(BLOCK)];
        kernel.sieve(Planes { table: &self.table, starts: &starts, constants: &constants[..bits] }, &mut any);
        let mut roots = Scratch::new();
        for (index, mut zeros) in any.iter().map(|limb| !limb).enumerate() {
            while zeros != 0 {
                roots.extend(
                    Some(64 * index + zeros.trailing_zeros() as usize)
                        .filter(|&root| root < length)
                        .map(|root| root as u16),
                );
                zeros &= zeros - 1;
            }
        }
        roots
    }
}
