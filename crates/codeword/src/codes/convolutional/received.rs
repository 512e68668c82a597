//! Soft symbols as they came, lined up with the steps of the register.

use alloc::vec::Vec;
use core::ops::Range;

use super::encoder::Encoder;
use super::register::Register;
use crate::algebra::Bits;
use crate::algebra::packing::{ONES, spread};
use crate::kernel::viterbi::SLACK;
use crate::parallel;

/// The steps in one thread's share of a comparison.
const JOB_STEPS: usize = 1 << 16;

/// A positive symbol stands for a one, and zero is an erasure.
#[derive(Clone, Copy)]
pub(super) struct Received<'a> {
    pub register: &'a Register,
    pub soft: &'a [i8],
    /// The step of the period at which `soft` begins.
    pub phase: usize,
    /// The whole ticks in `soft`, as steps.
    pub steps: usize,
}

impl<'a> Received<'a> {
    pub(super) fn new(register: &'a Register, soft: &'a [i8], phase: usize) -> Self {
        Self { register, soft, phase, steps: register.whole_ticks(phase, soft.len()) }
    }

    /// The symbols before a step.
    pub(super) fn offset(&self, step: usize) -> usize {
        self.register.schedule.symbols(self.phase..self.phase + step)
    }

    fn symbols(&self, steps: &Range<usize>) -> &'a [i8] {
        &self.soft[self.offset(steps.start)..self.offset(steps.end)]
    }

    /// For each of these steps and each output, what a path pays for a one there; at most `largest`.
    pub(super) fn costs(&self, steps: Range<usize>, largest: i8, costs: &mut Vec<i8>) {
        let Register { generators, schedule, inverted, .. } = self.register;
        let (outputs, soft) = (generators.len(), self.symbols(&steps));
        let count = steps.len() * outputs;
        // A buffer that grows would copy what it held.
        if costs.capacity() < count + SLACK {
            *costs = Vec::with_capacity(count + SLACK);
        }
        costs.clear();
        // −1 where the sign turns, in a run long enough for vector code.
        let (mut turns, mut length) = ([0; 1024], outputs);
        turns[..outputs].iter_mut().enumerate().for_each(|(output, turn)| *turn = (inverted >> output & 1) as i8 - 1);
        while length < count && 2 * length <= turns.len() {
            turns.copy_within(..length, length);
            length *= 2;
        }
        let cost =
            |(&value, &turn): (&i8, &i8)| (value.wrapping_add(i8::from(value == i8::MIN)) ^ turn).wrapping_sub(turn);
        if soft.len() == count {
            soft.chunks(length).for_each(|soft| costs.extend(soft.iter().zip(&turns).map(cost)));
        } else {
            let period = schedule.period();
            let is_kept =
                |place: &usize| schedule.kept(self.phase + steps.start + place / outputs) >> (place % outputs) & 1 == 1;
            let places: Vec<_> = (0..period * outputs).filter(is_kept).collect();
            costs.resize(count, 0);
            for (costs, soft) in costs.chunks_mut(period * outputs).zip(soft.chunks(places.len())) {
                places.iter().zip(soft).for_each(|(&place, &value)| costs[place] = value);
            }
            for costs in costs.chunks_mut(length) {
                costs.iter_mut().zip(&turns).for_each(|(value, turn)| *value = cost((value, turn)));
            }
        }
        if largest < i8::MAX {
            let divisor = 128 / largest as u8;
            costs.iter_mut().for_each(|cost| *cost = cost.signum() * cost.unsigned_abs().div_ceil(divisor) as i8);
        }
    }

    /// What a path over all the steps pays, if it starts in `state`.
    pub(super) fn cost(&self, state: usize, inputs: &Bits, largest: i8) -> i64 {
        let (mut content, mut costs) = (state as u32, Vec::new());
        self.costs(0..self.steps, largest, &mut costs);
        let step = |(bit, costs): (bool, &[i8])| {
            content = content << 1 | u32::from(bit);
            i64::from(self.register.cost(content, costs))
        };
        inputs.iter().zip(costs.chunks(self.register.generators.len())).map(step).sum()
    }

    /// The symbols that are erased, or whose sign is not that of what the path sends.
    pub(super) fn corrections(&self, encoder: &Encoder, path: &Bits) -> u64 {
        let end = path.len() - self.register.memory;
        let counts = parallel::map((0..end).step_by(JOB_STEPS), |start| {
            let (steps, mut sent) = (start..end.min(start + JOB_STEPS), Bits::new());
            encoder.send(self.register, path, self.phase, steps.clone(), &mut sent);
            let (groups, rest) = bytemuck::cast_slice::<_, u8>(self.symbols(&steps)).as_chunks::<8>();
            let last = core::array::from_fn(|index| rest.get(index).copied().unwrap_or(0));
            let agreeing = |(&group, &byte): (&[u8; 8], &u8)| {
                let values = u64::from_le_bytes(group);
                let nonzero = ((values & (127 * ONES)) + 127 * ONES) | values;
                (nonzero >> 7 & (values >> 7 ^ spread(byte)) & ONES).wrapping_mul(ONES) >> 56
            };
            let in_groups: u64 = groups.iter().zip(sent.as_bytes()).map(agreeing).sum();
            sent.len() as u64 - in_groups - sent.as_bytes().get(groups.len()).map_or(0, |byte| agreeing((&last, byte)))
        });
        counts.into_iter().sum()
    }

    /// Those of the first `steps` whose bits touch only erased symbols, so that nothing is known of them.
    pub(super) fn dropouts(&self, steps: usize) -> Vec<Range<usize>> {
        let (inputs, tail) = (self.register.inputs.len(), self.register.tail());
        let soft = self.symbols(&(0..self.steps.min(steps + tail)));
        let is_known = |value: &i8| *value != 0;
        if steps > 0 && !soft.iter().any(is_known) {
            return core::iter::once(0..steps).collect();
        }
        // Every tick sends something, so a dropout covers one of the places that this looks at.
        let (stride, mut place, mut dropouts) = (tail / inputs + 1, 0, Vec::new());
        let may_have_one = if stride >= 7 { has_four_zeros(soft) } else { soft.contains(&0) };
        if !may_have_one {
            return dropouts;
        }
        while let Some(strides) =
            soft.get(place..).and_then(|rest| rest.iter().step_by(stride).position(|value| *value == 0))
        {
            place += strides * stride;
            let start = soft[..place].iter().rposition(is_known).map_or(0, |known| known + 1);
            let end = soft[place..].iter().position(is_known).map_or(soft.len(), |length| place + length);
            if end - start >= stride {
                let first =
                    start.checked_sub(1).map_or(0, |known| self.register.whole_ticks(self.phase, known) + inputs);
                let lost = first..self.register.whole_ticks(self.phase, end).saturating_sub(tail).min(steps);
                dropouts.extend((!lost.is_empty()).then_some(lost));
            }
            place = end + 1;
        }
        dropouts
    }
}

/// A quick test that any seven zeros in a row pass.
fn has_four_zeros(soft: &[i8]) -> bool {
    soft.as_chunks::<4>().0.iter().fold(0, |found, &four| found | u32::from(bytemuck::cast::<_, u32>(four) == 0)) != 0
}
