//! Viterbi's algorithm with a run in each lane, for the usual codes and many runs.
//!
//! No lane needs another, so nothing is shuffled. The eight states that differ in their three oldest
//! bits lead, in three steps, to eight that differ in their three newest. Such a block stays in
//! registers for those steps, which are also the group that a tag spans.

mod back;
mod forward;

use alloc::vec;
use alloc::vec::Vec;
use core::mem::MaybeUninit;
use core::ops::RangeInclusive;

use bytemuck::{Zeroable, cast_slice, cast_slice_mut, pod_align_to};

use super::{Plan, Run, Trellis};
use crate::algebra::Bits;
use crate::kernel::vector::Numbers;
use forward::{Forward, Metrics};

const GROUP: usize = 3;
/// Fewer states would not fill the widest vectors, and more would not stay in the nearest cache.
const MEMORIES: RangeInclusive<usize> = 6..=8;
const OUTPUTS: RangeInclusive<usize> = 2..=4;
/// Fewer do not repay the moving of the metrics.
const FEWEST_STEPS: usize = 48;

/// The history of the first steps of some runs, which they took together.
#[derive(Default)]
pub(crate) struct Bundle {
    steps: usize,
    /// The run in each lane.
    members: Vec<usize>,
    lanes: usize,
    /// From the first aligned place, a row of vectors for each group. The two lowest bits of a state
    /// pick the nibble, from the top, and the others the vector.
    tags: Vec<u16>,
    /// The inputs on the paths that were traced last, sixteen to a word, a lane after the other.
    paths: Vec<u16>,
}

impl Bundle {
    /// The bytes of history that a lane takes for this many steps.
    pub(crate) fn bytes(plan: &Plan, steps: usize) -> usize {
        steps / GROUP * plan.states() / 2
    }

    /// Makes the tags so many vectors, all of which `fill` writes. Zeroing them first would take a twentieth of the time.
    fn record<V>(&mut self, vectors: usize, fill: impl FnOnce(&mut [MaybeUninit<V>])) {
        let lanes = size_of::<V>() / 2;
        if self.tags.capacity() < (vectors + 1) * lanes {
            self.tags = Vec::with_capacity((vectors + 1) * lanes);
        }
        self.tags.clear();
        // SAFETY: neither type asks anything of its bytes.
        let (before, history, _) = unsafe { self.tags.spare_capacity_mut().align_to_mut() };
        before.fill(MaybeUninit::new(0));
        fill(&mut history[..vectors]);
        let length = before.len() + vectors * lanes;
        // SAFETY: all up to there has just been written.
        unsafe { self.tags.set_len(length) };
    }

    /// Appends the inputs along a run's path that was traced last, if it is a member.
    pub(crate) fn append_path(&self, run: usize, path: &mut Bits) {
        if let Some(lane) = self.members.iter().position(|&member| member == run) {
            let words = self.paths.chunks_exact(self.lanes).map(|words| words[lane].to_be_bytes());
            path.append_range(words.collect::<Vec<_>>().as_flattened(), 0..self.steps);
        }
    }
}

pub(super) struct Bundler<U: Numbers> {
    unit: U,
    forward: Forward<U>,
    /// For each state, where its first lane lies in [`Metrics`].
    places: Vec<usize>,
}

impl<U: Numbers> Bundler<U> {
    /// The oldest and the newest input must count in every output, as they do in good codes.
    pub(super) fn new(unit: U, trellis: &Trellis, plan: &Plan) -> Option<Self> {
        let Trellis { memory, generators } = *trellis;
        let taps_both_ends = generators.iter().all(|taps| taps & taps >> memory == 1);
        let fits = MEMORIES.contains(&memory) && OUTPUTS.contains(&plan.outputs) && plan.group >= GROUP;
        (taps_both_ends && fits).then(|| Self {
            unit,
            forward: Forward::new(unit, trellis, plan.bias(GROUP)),
            places: (0..plan.states()).map(|state| forward::place(memory, state) * U::LANES).collect(),
        })
    }

    /// Takes the runs as far together as pays, and leaves them the rest of their steps.
    pub(super) fn sweep(&self, plan: &Plan, runs: &mut [Run], bundle: &mut Bundle) {
        let members = |steps| runs.iter().enumerate().filter(move |(_, run)| run.history.steps >= steps).take(U::LANES);
        // A step of a bundle takes about as long as one of half as many runs on their own.
        let gain = |steps: &usize| steps * members(*steps).count().saturating_sub(U::LANES / 2);
        let lengths = runs.iter().map(|run| run.history.steps / GROUP * GROUP).filter(|&steps| steps >= FEWEST_STEPS);
        bundle.members.clear();
        let Some(steps) = lengths.max_by_key(gain).filter(|steps| gain(steps) > 0) else { return };
        bundle.members.extend(members(steps).map(|(index, _)| index));
        (bundle.steps, bundle.lanes) = (steps, U::LANES);

        let mut both: Vec<Metrics<U::Vector>> = vec![Zeroable::zeroed(); 2];
        // A lane without a run repeats the symbols of one, and is ignored.
        let mut symbols = vec![&runs[bundle.members[0]].symbols[..]; U::LANES];
        for (lane, run) in bundle.members.iter().map(|&member| &runs[member]).enumerate() {
            let numbers = &mut cast_slice_mut::<_, i16>(&mut both)[lane..];
            self.places.iter().zip(&run.metrics).for_each(|(&place, metric)| numbers[place] = metric << GROUP);
            symbols[lane] = &run.symbols;
        }
        bundle.record(Bundle::bytes(plan, steps) / 2, |history| self.forward.advance(&symbols, &mut both, history));

        for (lane, &member) in bundle.members.iter().enumerate() {
            let (run, numbers) = (&mut runs[member], &cast_slice::<_, i16>(&both[steps / GROUP % 2..])[lane..]);
            let metrics = self.places.iter().zip(&mut run.metrics);
            metrics.for_each(|(&place, metric)| *metric = (numbers[place] >> GROUP) - (numbers[0] >> GROUP));
            run.symbols.drain(..steps * plan.outputs);
            run.history.steps -= steps;
        }
    }

    /// Traces each member back from its state, and leaves there the state in which the path began.
    pub(super) fn trace(&self, plan: &Plan, bundle: &mut Bundle, states: &mut [usize]) {
        let Bundle { steps, members, tags, paths, .. } = bundle;
        if members.is_empty() {
            return;
        }
        let mut ends = [U::Vector::zeroed()];
        let lanes = cast_slice_mut::<_, u16>(&mut ends).iter_mut();
        lanes.zip(&*members).for_each(|(lane, &member)| *lane = states[member] as u16);
        paths.resize(steps.div_ceil(16) * U::LANES, 0);
        let history = &pod_align_to(tags).1[..Bundle::bytes(plan, *steps) / 2];
        let starts = [match plan.memory {
            6 => back::trace::<U, 6, 16>(self.unit, history, ends[0], paths),
            7 => back::trace::<U, 7, 32>(self.unit, history, ends[0], paths),
            _ => back::trace::<U, 8, 64>(self.unit, history, ends[0], paths),
        }];
        members.iter().zip(cast_slice::<_, u16>(&starts)).for_each(|(&member, &lane)| states[member] = lane.into());
    }
}
