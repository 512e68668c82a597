//! How a code's costs and tags share 16 bits without overflow.
//!
//! The code is linear, so adding a path of weight w from state 0 to state s turns a survivor into a
//! path that ends s away and costs at most w symbols more. The heaviest such w bounds the spread of
//! the metrics for all time, and taking away the metric of state 0 after each group bounds them.

use alloc::vec::Vec;

use super::Trellis;

/// A tag takes a nibble of the history.
const LONGEST_GROUP: usize = 4;

pub(crate) struct Plan {
    /// The bits in a state: the code's memory, or more so that the states fill two vectors.
    pub memory: usize,
    pub outputs: usize,
    /// The steps in a group, and the bits in a tag.
    pub group: usize,
    /// The size of the largest symbol: 127, or less for the longest codes of the lowest rates.
    pub largest: i8,
    /// The most symbols by which two metrics differ.
    spread: usize,
    /// The 16-bit words of history in a group.
    pub(super) words: usize,
    /// For each state, the most that a path gains by starting there and not in state 0.
    handicaps: Vec<i16>,
}

impl Plan {
    pub(super) fn new(trellis: &Trellis, lanes: usize) -> Self {
        let (memory, outputs) = (trellis.memory.max((2 * lanes).ilog2() as usize), trellis.generators.len());
        let states = 1 << memory;
        let weight = |register: usize| -> i16 {
            trellis.generators.iter().map(|&generator| (generator & register as u32).count_ones() as i16 % 2).sum()
        };
        let weights: Vec<_> = (0..2 * states).map(weight).collect();
        let run_out = |state: usize| (1..=memory).map(|step| weights[(state << step) % (2 * states)]).sum();
        let run_in = |state: usize| (0..memory).map(|step| weights[state >> step]).sum();
        let gains: Vec<i16> = (0..states).map(run_out).collect();

        let (mut metrics, mut spread) = (gains.clone(), (0..states).map(run_in).max().unwrap_or(0));
        for _ in 0..memory {
            spread = metrics.iter().copied().fold(spread, i16::max);
            let arrival = |register: usize| metrics[register >> 1] + weights[register];
            metrics = (0..states).map(|state| arrival(state).min(arrival(state + states))).collect();
        }
        let spread = spread as usize;
        let fits =
            |&(largest, group): &(usize, usize)| (2 * spread + (group + 1) * outputs) * largest < 1 << (16 - group);
        let choices =
            [127, 64, 32].into_iter().flat_map(|size| (1..=LONGEST_GROUP).rev().map(move |group| (size, group)));
        let (largest, group) = choices.into_iter().find(fits).expect("the limits on a code leave room");
        Self {
            memory,
            outputs,
            group,
            largest: largest as i8,
            spread,
            words: (states / 4).max(lanes),
            handicaps: gains.into_iter().map(|gain| gain * largest as i16).collect(),
        }
    }

    pub(crate) fn states(&self) -> usize {
        1 << self.memory
    }

    /// The shifted metric of state 0 at the start of a group, which may be shorter than the plan's.
    pub(super) fn bias(&self, group: usize) -> i16 {
        (i32::from(i16::MIN) + (((self.spread + group * self.outputs) * self.largest as usize) << group) as i32) as i16
    }

    /// The bytes of history that a run of this many steps takes.
    pub(crate) fn history_bytes(&self, steps: usize) -> usize {
        2 * self.words * steps.div_ceil(self.group)
    }

    /// The metrics from which a path that starts in `start` wins; any state may if it is `None`.
    pub(crate) fn start(&self, start: Option<usize>, metrics: &mut Vec<i16>) {
        metrics.clear();
        match start {
            None => metrics.resize(self.states(), 0),
            Some(0) => metrics.extend_from_slice(&self.handicaps),
            Some(start) => {
                metrics.extend((0..self.states()).map(|state| self.handicaps[state ^ start] - self.handicaps[start]));
            }
        }
    }

    /// The oldest bits of a state, the oldest lowest.
    pub(super) fn tag(&self, state: usize) -> i16 {
        ((state as u32).reverse_bits() >> (32 - self.memory)) as i16 & ((1 << self.group) - 1)
    }
}
