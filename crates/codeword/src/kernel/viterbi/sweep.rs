//! Add, compare and select, written once over any vector unit.
//!
//! States s and s + half lead to states 2s and 2s + 1, so a step pairs vector i with vector i + half
//! and zips the two results. Up to eight vectors stay in registers; where a code needs fewer,
//! several runs share them, to hide the latency of a step.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::bundle::Bundler;
use super::{Bundle, Plan, Run, SLACK, Sweeper, Trellis};
use crate::kernel::vector::Numbers;

const REGISTERS: usize = 8;
/// The steps in a round of [`Numbers::zip_in_round`].
const ROUND: usize = 4;

/// Takes runs through a range of steps that starts with a group.
type Routine<U> = fn(&Lanes<U>, &mut [Run], Range<usize>);

struct Lanes<U: Numbers> {
    unit: U,
    plan: Plan,
    bias: i16,
    bundler: Option<Bundler<U>>,
    /// For each turn of a round, butterfly, branch and pair of outputs: 2^group in the bytes of those that are ones.
    weights: Vec<U::Vector>,
    tags: Vec<U::Vector>,
    together: usize,
    side_by_side: Routine<U>,
    alone: Routine<U>,
}

pub(in crate::kernel) fn on<U: Numbers>(unit: U, trellis: &Trellis) -> Box<dyn Sweeper> {
    let (plan, generators) = (Plan::new(trellis, U::LANES), trellis.generators);
    let (vectors, pairs) = (plan.states() / U::LANES, generators.len().div_ceil(2).next_power_of_two());
    // If the newest and the oldest input count alike, a butterfly has only two different branches.
    let branches = if generators.iter().all(|taps| taps & 1 == taps >> plan.memory) { 2 } else { 4 };
    let vector = |lane: &dyn Fn(usize) -> i16| {
        bytemuck::pod_read_unaligned(bytemuck::cast_slice(&(0..U::LANES).map(lane).collect::<Vec<_>>()))
    };
    let (each, turns) =
        (vectors / 2 * branches * pairs, if U::HAS_ROUNDS && vectors <= 2 * REGISTERS { ROUND } else { 1 });
    let weights = (0..turns * each).map(|index| (index / each, index % each)).map(|(turn, index)| {
        let (butterfly, branch, pair) = (index / pairs / branches, index / pairs % branches, index % pairs);
        vector(&|lane| {
            let register =
                (branch / 2) << plan.memory | (butterfly * U::LANES + U::lane_in_round(lane, turn)) << 1 | (branch % 2);
            let is_one =
                |output| generators.get(output).map_or(0, |taps| (taps & register as u32).count_ones() as u8 % 2);
            i16::from_ne_bytes([is_one(2 * pair) << plan.group, is_one(2 * pair + 1) << plan.group])
        })
    });
    let tags = (0..vectors).map(|index| vector(&|lane| plan.tag(index * U::LANES + lane))).collect();
    let (together, side_by_side, alone) = match (branches, pairs) {
        (2, 1) => routines::<U, 2, 1>(vectors),
        (2, 2) => routines::<U, 2, 2>(vectors),
        (4, 1) => routines::<U, 4, 1>(vectors),
        (4, 2) => routines::<U, 4, 2>(vectors),
        (2, 4) => routines_in_memory::<U, 2, 4>(),
        (4, 4) => routines_in_memory::<U, 4, 4>(),
        (2, _) => routines_in_memory::<U, 2, 8>(),
        _ => routines_in_memory::<U, 4, 8>(),
    };
    let (bias, bundler) =
        (plan.bias(plan.group), if Lanes::<U>::BUNDLES { Bundler::new(unit, trellis, &plan) } else { None });
    Box::new(Lanes { unit, weights: weights.collect(), tags, plan, bias, bundler, together, side_by_side, alone })
}

fn routines<U: Numbers, const B: usize, const P: usize>(vectors: usize) -> (usize, Routine<U>, Routine<U>) {
    match vectors {
        2 => (REGISTERS / 2, Lanes::in_registers::<B, P, 2, 4>, Lanes::in_registers::<B, P, 2, 1>),
        4 => (REGISTERS / 4, Lanes::in_registers::<B, P, 4, 2>, Lanes::in_registers::<B, P, 4, 1>),
        8 => (1, Lanes::in_registers::<B, P, 8, 1>, Lanes::in_registers::<B, P, 8, 1>),
        // Half of these spill, but a loop that is unrolled still gains.
        16 if B == 2 => (1, Lanes::in_registers::<2, P, 16, 1>, Lanes::in_registers::<2, P, 16, 1>),
        _ => routines_in_memory::<U, B, P>(),
    }
}

fn routines_in_memory<U: Numbers, const B: usize, const P: usize>() -> (usize, Routine<U>, Routine<U>) {
    (1, Lanes::in_memory::<B, P>, Lanes::in_memory::<B, P>)
}

impl<U: Numbers> Sweeper for Lanes<U> {
    fn plan(&self) -> &Plan {
        &self.plan
    }

    fn together(&self) -> usize {
        // Tracing back gains from four runs even where a sweep takes fewer, as long as they stay in cache.
        if self.plan.states() <= 64 { 4 } else { self.together }
    }

    fn lanes(&self) -> Option<usize> {
        self.bundler.as_ref().map(|_| U::LANES)
    }

    fn trace(&self, bundle: &mut Bundle, states: &mut [usize]) {
        if Self::BUNDLES
            && let Some(bundler) = &self.bundler
        {
            bundler.trace(&self.plan, bundle, states);
        }
    }

    fn sweep(&self, runs: &mut [Run], bundle: &mut Bundle) {
        if Self::BUNDLES
            && let Some(bundler) = &self.bundler
        {
            bundler.sweep(&self.plan, runs, bundle);
        }
        let group = self.plan.group;
        for Run { history, .. } in runs.iter_mut() {
            history.words.resize(history.words.len().max(self.plan.history_bytes(history.steps) / 2), 0);
        }
        for runs in runs.chunks_mut(self.together) {
            let shortest = runs.iter().map(|run| run.history.steps).min().filter(|_| runs.len() == self.together);
            let shared = shortest.unwrap_or(0) / group * group;
            if shared > 0 {
                (self.side_by_side)(self, runs, 0..shared);
            }
            for run in runs.iter_mut().filter(|run| run.history.steps > shared) {
                let steps = shared..run.history.steps;
                (self.alone)(self, core::slice::from_mut(run), steps);
            }
        }
    }
}

/// B is the number of different branches in a butterfly, and P that of pairs of outputs.
impl<U: Numbers> Lanes<U> {
    /// Processors without vectors seldom have the memory for a bundle. Tests run one there as the kernels' twin.
    const BUNDLES: bool = !U::IS_SCALAR || cfg!(test);

    /// N runs of V vectors each.
    fn in_registers<const B: usize, const P: usize, const V: usize, const N: usize>(
        &self,
        runs: &mut [Run],
        steps: Range<usize>,
    ) {
        let (unit, zero) = (self.unit, bytemuck::Zeroable::zeroed());
        let (weights, tags) = (&self.weights[..V / 2 * B * P * if U::HAS_ROUNDS { ROUND } else { 1 }], &self.tags[..V]);
        let runs: &mut [Run; N] = runs.try_into().expect("the routine is for this many runs");
        let mut entering = [[zero; V]; N];
        runs.iter().zip(&mut entering).for_each(|(run, metrics)| self.enter(&run.metrics, metrics));
        let (group, outputs) = (self.plan.group, self.plan.outputs);
        assert!(runs.iter().all(|run| run.symbols.len() >= steps.end * outputs + SLACK) && 2 * P <= SLACK);
        let mut tracks = runs.each_mut().map(|run| (&run.symbols[..], &mut run.history.words[..]));
        let leaving = unit.run(
            #[inline(always)]
            || {
                let (mut metrics, mut step, mut row) = (entering, steps.start, steps.start / group);
                while step < steps.end {
                    let end = steps.end.min(step + group);
                    let symbols = tracks.each_ref().map(|(symbols, _)| *symbols);
                    let at = |step: usize| {
                        // SAFETY: the symbols of the last step were checked to lie inside, with their slack.
                        symbols.map(|all| unsafe { all.get_unchecked(step * outputs..step * outputs + 2 * P) })
                    };
                    if U::HAS_ROUNDS && end - step == ROUND {
                        self.step_all::<B, P, V, N>(weights, at(step), &mut metrics, Some(0));
                        self.step_all::<B, P, V, N>(weights, at(step + 1), &mut metrics, Some(1));
                        self.step_all::<B, P, V, N>(weights, at(step + 2), &mut metrics, Some(2));
                        self.step_all::<B, P, V, N>(weights, at(step + 3), &mut metrics, Some(3));
                    } else {
                        for step in step..end {
                            self.step_all::<B, P, V, N>(weights, at(step), &mut metrics, None);
                        }
                    }
                    for (metrics, (_, words)) in metrics.iter_mut().zip(&mut tracks) {
                        self.end_group(tags, metrics, words, row);
                    }
                    (step, row) = (end, row + 1);
                }
                metrics
            },
        );
        runs.iter_mut().zip(&leaving).for_each(|(run, metrics)| self.leave(metrics, &mut run.metrics));
    }

    fn in_memory<const B: usize, const P: usize>(&self, runs: &mut [Run], steps: Range<usize>) {
        let (run, group) = (&mut runs[0], self.plan.group);
        let mut both = vec![bytemuck::Zeroable::zeroed(); 2 * self.tags.len()];
        let (mut metrics, mut spare) = both.split_at_mut(self.tags.len());
        self.enter(&run.metrics, metrics);
        self.unit.run(
            #[inline(always)]
            || {
                for (row, start) in (steps.start / group..).zip(steps.clone().step_by(group)) {
                    for offset in (start..steps.end.min(start + group)).map(|step| step * self.plan.outputs) {
                        self.step::<B, P>(&self.weights, &run.symbols[offset..offset + 2 * P], metrics, spare, None);
                        core::mem::swap(&mut metrics, &mut spare);
                    }
                    self.end_group(&self.tags, metrics, &mut run.history.words, row);
                }
            },
        );
        self.leave(metrics, &mut run.metrics);
    }

    #[inline(always)]
    fn step_all<const B: usize, const P: usize, const V: usize, const N: usize>(
        &self,
        weights: &[U::Vector],
        symbols: [&[i8]; N],
        metrics: &mut [[U::Vector; V]; N],
        turn: Option<usize>,
    ) {
        for (metrics, symbols) in metrics.iter_mut().zip(symbols) {
            let before = *metrics;
            self.step::<B, P>(&weights[turn.unwrap_or(0) * V / 2 * B * P..], symbols, &before, metrics, turn);
        }
    }

    #[inline(always)]
    fn step<const B: usize, const P: usize>(
        &self,
        weights: &[U::Vector],
        symbols: &[i8],
        before: &[U::Vector],
        after: &mut [U::Vector],
        turn: Option<usize>,
    ) {
        let (unit, (lows, highs)) = (self.unit, before.split_at(before.len() / 2));
        let mut pairs = [lows[0]; P];
        for (pair, symbols) in pairs.iter_mut().zip(symbols.as_chunks::<2>().0) {
            *pair = unit.repeat(bytemuck::cast(*symbols));
        }
        let (weights, after) = (weights.as_chunks::<P>().0.as_chunks::<B>().0, after.as_chunks_mut::<2>().0);
        let count = lows.len();
        let (weights, after, highs) = (&weights[..count], &mut after[..count], &highs[..count]);
        for index in 0..count {
            let mut costs = [lows[0]; B];
            for (cost, weights) in costs.iter_mut().zip(&weights[index]) {
                *cost = unit.weigh(weights[0], pairs[0]);
                for pair in 1..P {
                    *cost = unit.add(*cost, unit.weigh(weights[pair], pairs[pair]));
                }
            }
            let (low, high) = (lows[index], highs[index]);
            let from_high = if B == 2 { [costs[1], costs[0]] } else { [costs[B - 2], costs[B - 1]] };
            let zeros = unit.minimum(unit.add(low, costs[0]), unit.add(high, from_high[0]));
            let ones = unit.minimum(unit.add(low, costs[1]), unit.add(high, from_high[1]));
            after[index] = match turn {
                Some(turn) => unit.zip_in_round(zeros, ones, turn),
                None => unit.zip(zeros, ones),
            };
        }
    }

    /// Moves the tags to a row of the history, gives out new ones, and brings state 0 back to the bias.
    #[inline(always)]
    fn end_group(&self, tags: &[U::Vector], metrics: &mut [U::Vector], words: &mut [u16], row: usize) {
        let (unit, mask) = (self.unit, self.unit.repeat((1 << self.plan.group) - 1));
        let untagged = unit.repeat(-1 << self.plan.group);
        let shift = unit.subtract(unit.repeat(self.bias), unit.and(unit.repeat_first(metrics[0]), untagged));
        let (nibbles, columns) = if metrics.len() < 4 { (2, 1) } else { (4, metrics.len() / 4) };
        let words = &mut words[row * columns * U::LANES..][..columns * U::LANES];
        for column in 0..columns {
            let mut word = unit.repeat(0);
            for index in (0..nibbles).map(|nibble| nibble * columns + column) {
                word = unit.add(unit.shift_left(word, 4), unit.and(metrics[index], mask));
                metrics[index] = unit.or(unit.and(unit.add(metrics[index], shift), untagged), tags[index]);
            }
            bytemuck::cast_slice_mut(&mut words[column * U::LANES..][..U::LANES])
                .copy_from_slice(bytemuck::bytes_of(&word));
        }
    }

    fn enter(&self, plain: &[i16], metrics: &mut [U::Vector]) {
        let (group, bias, tags) = (self.plan.group, self.bias, bytemuck::cast_slice::<_, i16>(&self.tags));
        for ((lane, metric), tag) in bytemuck::cast_slice_mut::<_, i16>(metrics).iter_mut().zip(plain).zip(tags) {
            *lane = (metric << group).wrapping_add(bias) | tag;
        }
    }

    fn leave(&self, metrics: &[U::Vector], plain: &mut [i16]) {
        let (group, bias) = (self.plan.group, self.bias);
        for (metric, lane) in plain.iter_mut().zip(bytemuck::cast_slice::<_, i16>(metrics)) {
            *metric = (lane >> group) - (bias >> group);
        }
    }
}
