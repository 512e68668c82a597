//! Berlekamp–Massey for one word, with the coefficients across the lanes.
//!
//! With r syndromes S and room for D errata, the state after step i is Λ·(S + x^(r+D)) / x^i. Its
//! lowest cell is the next discrepancy, so no step needs a sum across lanes. After r steps the
//! first D cells hold the part of Λ·S above x^r, which serves as the evaluator, and Λ follows.

use super::codec::Multiplier;
use crate::kernel::vector::{Aligned, Unit, Vectors};

/// r + D + 1 is at most 509; the shift reads one vector further.
pub(super) type Cells = Aligned<[u8; 576]>;
pub(super) const CELLS: Cells = Aligned([0; 576]);

/// The locator and the evaluator, unless more than `capacity` positions would be needed.
#[inline(always)]
pub(super) fn solve<'a, M: Multiplier>(
    multiplier: &M,
    syndromes: &[u8],
    erased: impl ExactSizeIterator<Item = u8>,
    capacity: usize,
    cells: &'a mut Cells,
) -> Option<(&'a [u8], &'a [u8])> {
    let (unit, field, state) = (multiplier.unit(), multiplier.working_field(), &mut cells.0);
    let (steps, erasures) = (syndromes.len(), erased.len());
    let vectors = (steps + capacity + 1).div_ceil(M::Unit::WIDTH);
    state[..steps].copy_from_slice(syndromes);
    state[steps + capacity] = field.one() as u8;

    for locator in erased {
        for index in 0..vectors {
            let current = unit.load(state, index);
            let shifted = unit.shift_down(current, unit.load(state, index + 1));
            unit.store(state, index, unit.xor(shifted, multiplier.scale(locator, current)));
        }
    }

    // The state at the last change of length, divided by its discrepancy.
    let mut previous = Aligned(*state);
    let mut degree = erasures;
    for step in erasures..steps {
        let discrepancy = state[0];
        let grows = discrepancy != 0 && 2 * degree <= step + erasures;
        if grows {
            degree = step + 1 + erasures - degree;
            if degree > capacity {
                return None;
            }
        }
        for index in 0..vectors {
            let shifted = unit.shift_down(unit.load(state, index), unit.load(state, index + 1));
            unit.store(state, index, unit.xor(shifted, multiplier.scale(discrepancy, unit.load(&previous.0, index))));
            if grows {
                unit.store(&mut previous.0, index, multiplier.scale(field.inverse(discrepancy.into()) as u8, shifted));
            }
        }
    }
    Some((&state[capacity..=capacity + degree], &state[..degree]))
}
