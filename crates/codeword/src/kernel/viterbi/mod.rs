//! The forward pass of Viterbi's algorithm, with the states across the lanes or a run in each.
//!
//! A state is the last inputs, the newest in bit 0. A path costs the sum of the symbols at which it
//! sends a one, and the cheapest wins. Costs are shifted up, and the freed low bits carry a tag: the
//! oldest bits of the state that the path was in a few steps ago. The minimum then moves the tag
//! along for free, no step needs a comparison, and tracing back takes a whole group of steps at once.
//!
//! Tags hold later bits higher up. Of two equal paths, the one with a zero at the latest place where
//! they differ thus wins, however the steps are grouped.

mod bundle;
mod history;
mod plan;
mod sweep;

use alloc::vec::Vec;

pub(crate) use bundle::Bundle;
pub(crate) use history::History;
pub(crate) use plan::Plan;
pub(super) use sweep::on;

/// The bytes that must follow a run's symbols, for reads of whole vectors.
pub(crate) const SLACK: usize = 64;

/// A code of rate 1/n without feedback.
pub(crate) struct Trellis<'a> {
    pub memory: usize,
    /// Bit j taps the input of j steps ago.
    pub generators: &'a [u32],
}

/// One sequence on its way through the trellis.
#[derive(Default)]
pub(crate) struct Run {
    /// n for each step, at most [`Plan::largest`] in size, then [`SLACK`].
    pub symbols: Vec<i8>,
    /// Each state's cost, less that of state 0.
    pub metrics: Vec<i16>,
    /// Its steps are those to take.
    pub history: History,
}

pub(crate) trait Sweeper: Send + Sync {
    fn plan(&self) -> &Plan;

    /// How many runs go fastest side by side: 1, 2 or 4.
    fn together(&self) -> usize;

    /// How many runs fill a bundle, if the code can go in one.
    fn lanes(&self) -> Option<usize>;

    /// Takes each run through its steps, and updates its metrics. The history of the first steps may go
    /// to `bundle`; the run's own is left with the others.
    fn sweep(&self, runs: &mut [Run], bundle: &mut Bundle);

    /// Traces each run in the bundle back from its state, and leaves there the state in which the path began.
    fn trace(&self, bundle: &mut Bundle, states: &mut [usize]);
}
