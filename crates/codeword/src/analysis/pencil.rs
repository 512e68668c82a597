//! The weights of all the words u + c·v at once, for fields that are too large to try each c.

use alloc::vec;
use alloc::vec::Vec;

use crate::algebra::Arithmetic;

/// In nanoseconds, for each symbol.
pub(super) const SYMBOL_COST: f64 = 5.0;

/// Scratch space.
pub(super) struct Pencil {
    /// For each c, the positions at which it alone gives a zero.
    zeros: Vec<u32>,
    factors: Vec<u16>,
}

impl Pencil {
    pub(super) fn new(field: &Arithmetic) -> Self {
        Self { zeros: vec![0; field.order()], factors: Vec::new() }
    }

    /// Returns the weight for most c, and calls `lighter` with every other c and its weight.
    pub(super) fn weigh(
        &mut self,
        field: &Arithmetic,
        u: &[u16],
        v: &[u16],
        mut lighter: impl FnMut(u16, usize),
    ) -> usize {
        let mut usual = 0;
        for (&a, &b) in u.iter().zip(v) {
            usual += usize::from(a | b != 0);
            if b != 0 {
                let factor = field.negate(field.divide(a, b));
                self.factors.extend((self.zeros[usize::from(factor)] == 0).then_some(factor));
                self.zeros[usize::from(factor)] += 1;
            }
        }
        for factor in self.factors.drain(..) {
            lighter(factor, usual - core::mem::take(&mut self.zeros[usize::from(factor)]) as usize);
        }
        usual
    }
}
