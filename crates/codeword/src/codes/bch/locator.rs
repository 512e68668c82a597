//! From the remainder of a binary word to the places of its errors.
//!
//! 1. The odd syndromes are a linear function of the remainder, and the even ones their squares.
//! 2. Berlekamp–Massey takes only every second step, since the others never have a discrepancy.
//! 3. One or two roots come from a formula, and more from the [`Sieve`].

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use once_cell::race::OnceBox;
use smallvec::{SmallVec, smallvec};

use super::sieve::Sieve;
use crate::algebra::{Field, Quadratic};
use crate::codes::algebraic::{Scratch, berlekamp_massey};
use crate::kernel::Kernel;

/// The tables grow with the square of the errors.
pub(super) const MOST_ERRORS: usize = 128;
/// The syndromes that are added at a time.
const LANES: usize = 8;

pub(super) struct Locator {
    field: Field,
    errors: usize,
    redundancy: usize,
    longest: usize,
    kernel: &'static dyn Kernel,
    quadratic: Quadratic,
    /// For each bit of the remainder from the highest, its part of the odd syndromes.
    parts: OnceBox<Vec<[u16; LANES]>>,
    sieve: OnceBox<Sieve>,
}

impl Locator {
    /// For the roots α¹ … α^(2·errors), and words of up to `longest` bits.
    pub(super) fn new(
        field: &Field,
        errors: usize,
        redundancy: usize,
        longest: usize,
        kernel: &'static dyn Kernel,
    ) -> Self {
        let (quadratic, parts, sieve) = (Quadratic::new(field), OnceBox::new(), OnceBox::new());
        Self { field: field.clone(), errors, redundancy, longest, kernel, quadratic, parts, sieve }
    }

    pub(super) fn field(&self) -> &Field {
        &self.field
    }

    pub(super) fn errors(&self) -> usize {
        self.errors
    }

    fn parts(&self) -> Vec<[u16; LANES]> {
        let groups = self.errors.div_ceil(LANES);
        let mut parts = vec![[0; LANES]; self.redundancy * groups];
        for (row, degree) in parts.chunks_mut(groups).rev().zip(0..) {
            let syndromes = row.as_flattened_mut().iter_mut().zip((1..).step_by(2));
            syndromes.for_each(|(part, root)| *part = self.field.alpha_power(degree * root));
        }
        parts
    }

    fn syndromes(&self, remainder: &[u64]) -> SmallVec<[u16; 128]> {
        let (parts, groups) = (self.parts.get_or_init(|| Box::new(self.parts())), self.errors.div_ceil(LANES));
        let mut odd = [[0; LANES]; MOST_ERRORS / LANES];
        for (mut limb, parts) in remainder.iter().map(|limb| limb.reverse_bits()).zip(parts.chunks(64 * groups)) {
            while limb != 0 {
                for (sum, part) in odd.iter_mut().zip(&parts[limb.trailing_zeros() as usize * groups..][..groups]) {
                    *sum = core::array::from_fn(|lane| sum[lane] ^ part[lane]);
                }
                limb &= limb - 1;
            }
        }
        let (field, mut syndromes) = (self.field.arithmetic(), smallvec![0; 2 * self.errors]);
        for (index, &odd) in odd.as_flattened()[..self.errors].iter().enumerate() {
            syndromes[2 * index] = odd;
            syndromes[2 * index + 1] = field.multiply(syndromes[index], syndromes[index]);
        }
        syndromes
    }

    /// The degrees of the errors, if at most `radius` among the first `length` explain the remainder.
    pub(super) fn find(&self, remainder: &[u64], length: usize, radius: usize) -> Option<Scratch> {
        let field = self.field.arithmetic();
        let locator = berlekamp_massey(field, &self.syndromes(remainder), core::iter::empty(), radius, 2)?;
        let degree = |locator: u16| field.logarithm(locator) as u16;
        let degrees = match locator[..] {
            [.., 0] => return None,
            [_, sum] => smallvec![degree(sum)],
            [_, sum, product] => self.quadratic.roots(sum, product)?.map(degree).into_iter().collect(),
            _ => {
                let sieve = self.sieve.get_or_init(|| Box::new(Sieve::new(&self.field, self.errors, self.longest)));
                sieve.roots(self.kernel, &locator, length)
            }
        };
        let is_sent = |&degree: &u16| usize::from(degree) < length;
        (degrees.len() + 1 == locator.len() && degrees.iter().all(is_sent)).then_some(degrees)
    }
}
