//! From the remainder of a binary word to the places of its errors.
//!
//! 1. The odd syndromes are a linear function of the remainder, and the even ones their squares.
//! 2. Berlekamp–Massey takes only every second step, since the others never have a discrepancy.
//! 3. One or two roots come from a formula, and more from the [`Sieve`].

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::array::from_fn;

use once_cell::race::OnceBox;
use smallvec::smallvec;

use super::sieve::Sieve;
use crate::algebra::{Field, Quadratic};
use crate::codes::algebraic::{Roots, Scratch, berlekamp_massey, working};
use crate::kernel::Kernel;
use crate::working::Notes;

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
    /// For each group of odd syndromes and each bit of the remainder's limbs, what that bit adds.
    parts: OnceBox<Vec<[[u16; LANES]; 64]>>,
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

    pub(super) fn roots(&self) -> Roots {
        Roots { first: 1, step: 1, count: 2 * self.errors }
    }

    fn parts(&self) -> Vec<[[u16; LANES]; 64]> {
        let part = |group: usize, limb: usize, bit: usize, lane: usize| {
            let degree = (self.redundancy + bit).saturating_sub(64 * (limb + 1));
            self.field.alpha_power(degree as u64 * (2 * (LANES * group + lane) + 1) as u64)
        };
        let limbs = |group| (0..self.redundancy.div_ceil(64)).map(move |limb| (group, limb));
        let places = (0..self.errors.div_ceil(LANES)).flat_map(limbs);
        places.map(|(group, limb)| from_fn(|bit| from_fn(|lane| part(group, limb, bit, lane)))).collect()
    }

    /// Fills whole groups of odd syndromes, and the even ones between them.
    fn syndromes(&self, remainder: &[u64], syndromes: &mut [u16]) {
        let (parts, field) = (self.parts.get_or_init(|| Box::new(self.parts())), self.field.arithmetic());
        for (group, parts) in parts.chunks_exact(remainder.len()).enumerate() {
            let mut sums = [0; LANES];
            for (&(mut limb), parts) in remainder.iter().zip(parts) {
                while limb != 0 {
                    sums = from_fn(|lane| sums[lane] ^ parts[limb.trailing_zeros() as usize][lane]);
                    limb &= limb - 1;
                }
            }
            for (index, odd) in (LANES * group..).zip(sums) {
                syndromes[2 * index] = odd;
                syndromes[2 * index + 1] = field.multiply(syndromes[index], syndromes[index]);
            }
        }
    }

    /// The degrees of the errors, if at most `radius` among the first `length` explain the remainder.
    pub(super) fn find(&self, remainder: &[u64], length: usize, radius: usize, notes: Notes) -> Option<Scratch> {
        let (field, mut syndromes) = (self.field.arithmetic(), [0; 2 * MOST_ERRORS]);
        self.syndromes(remainder, &mut syndromes);
        working::syndromes(notes.over(&self.field), self.roots(), &syndromes[..2 * self.errors]);
        let locator = berlekamp_massey(field, &syndromes[..2 * self.errors], core::iter::empty(), radius, 2, notes)?;
        let degree = |locator: u16| field.logarithm(locator) as u16;
        let mut degrees: Scratch = match locator[..] {
            [.., 0] => smallvec![],
            [_, sum] => smallvec![degree(sum)],
            [_, sum, product] => self.quadratic.roots(sum, product).into_iter().flatten().map(degree).collect(),
            _ => {
                let sieve = self.sieve.get_or_init(|| Box::new(Sieve::new(&self.field, self.errors, self.longest)));
                sieve.roots(self.kernel, &locator, length)
            }
        };
        degrees.retain(|degree| usize::from(*degree) < length);
        working::roots(notes, self.roots(), &locator, &degrees).then_some(degrees)
    }
}
