//! The best path that ends in the state where it starts.
//!
//! A run that may start anywhere bounds from below, for each state, the cost of a loop through it.
//! States are then tried in the order of their bounds until none can win. Mostly that first run
//! closes by itself.

use alloc::vec::Vec;

use super::received::Received;
use super::viterbi::{Goal, Piece, Traced, Viterbi};
use crate::algebra::Bits;

/// Improves `free`, the best path from any state to any, to the best loop.
pub(super) fn close(viterbi: &Viterbi, received: Received, free: Traced) -> Traced {
    if free.first_state == free.last_state {
        return free;
    }
    let (plan, steps, mut start) = (viterbi.plan(), received.steps, Vec::new());
    let cost = |state: usize, path: &Bits| received.cost(state, path, plan.largest);
    let floor = cost(free.first_state, &free.path) - i64::from(free.last_metrics[free.last_state]);
    // A loop shorter than a state repeats within it.
    let repeats = |state: &usize| steps >= plan.memory || state >> steps == state % (1 << (plan.memory - steps));
    let bound = |state: usize| (floor + i64::from(free.last_metrics[state]), state.reverse_bits());
    let mut candidates: Vec<_> = (0..plan.states()).filter(repeats).map(bound).collect();
    candidates.sort_unstable();

    let (mut least, mut best) = ((i64::MAX, 0), Traced::default());
    for candidate @ (_, rank) in candidates {
        if candidate > least {
            break;
        }
        let state = rank.reverse_bits();
        plan.start(Some(state), &mut start);
        let piece = Piece { received, body: 0..steps, known: (0, &start), goal: Goal::state(state) };
        let traced = viterbi.solve(&[piece]).swap_remove(0);
        let total = (cost(state, &traced.path), rank);
        if total < least {
            (least, best) = (total, Traced { first_state: state, ..traced });
        }
    }
    best
}
