//! The tags that a sweep leaves, and the way back through them.

use alloc::vec::Vec;

use super::Plan;
use crate::algebra::Bits;

/// For each group of steps, a nibble for each state: the low bits of the state pick the word, and
/// its high bits the nibble, from the top. The last group may be short.
#[derive(Default)]
pub(crate) struct History {
    pub steps: usize,
    /// Never cut back, so that it is zeroed only once.
    pub(super) words: Vec<u16>,
    /// The inputs of each group on the path that was traced last.
    inputs: Vec<u16>,
}

/// The constants of a step back.
#[derive(Clone, Copy)]
struct Way {
    words: usize,
    word_bits: u32,
    top_nibble: usize,
    /// For each tag, the bits that it stands for, at the top of a state.
    oldest: [usize; 16],
}

impl Way {
    fn new(plan: &Plan) -> Self {
        let oldest = core::array::from_fn(|tag| ((tag as u32).reverse_bits() >> (32 - plan.memory)) as usize);
        let word_bits = plan.words.ilog2();
        Self { words: plan.words, word_bits, top_nibble: (plan.states() >> word_bits) - 1, oldest }
    }

    /// The state before a group of `steps` that ends in `state`.
    #[inline(always)]
    fn back(&self, words: &[u16], group: usize, steps: usize, state: usize) -> usize {
        let word = words[group * self.words + (state & (self.words - 1))];
        state >> steps | self.oldest[usize::from(word) >> (4 * (self.top_nibble ^ state >> self.word_bits)) & 15]
    }
}

impl History {
    /// Traces each history back from its state, and leaves there the state in which the path began.
    pub(crate) fn trace(plan: &Plan, paths: &mut [(&mut Self, usize)]) {
        let (way, group) = (Way::new(plan), plan.group);
        let shared = paths.iter().map(|(history, _)| history.steps / group).min().filter(|_| paths.len() > 1);
        let shared = shared.unwrap_or(0);
        for path in paths.iter_mut() {
            let (history, state) = path;
            let (whole, rest) = (history.steps / group, history.steps % group);
            history.inputs.resize(whole + usize::from(rest > 0), 0);
            if rest > 0 {
                history.inputs[whole] = (*state << (group - rest)) as u16 & ((1 << group) - 1);
                *state = way.back(&history.words, whole, rest, *state);
            }
            trace_side_by_side(&way, group, core::array::from_mut(path), shared..whole);
        }
        let (fours, rest) = paths.as_chunks_mut::<4>();
        let (twos, rest) = rest.as_chunks_mut::<2>();
        fours.iter_mut().for_each(|paths| trace_side_by_side(&way, group, paths, 0..shared));
        twos.iter_mut().for_each(|paths| trace_side_by_side(&way, group, paths, 0..shared));
        rest.iter_mut().for_each(|path| trace_side_by_side(&way, group, core::array::from_mut(path), 0..shared));
    }

    /// Appends the inputs along the path that was traced last.
    pub(crate) fn append_path(&self, plan: &Plan, path: &mut Bits) {
        let end = path.len() + self.steps;
        if plan.group == 4 {
            let (pairs, rest) = self.inputs.as_chunks::<2>();
            path.append_with(8 * pairs.len(), |bytes| {
                bytes.iter_mut().zip(pairs).for_each(|(byte, [high, low])| *byte = (high << 4 | low) as u8);
            });
            path.append_symbols(rest, 4);
        } else {
            path.append_symbols(&self.inputs, plan.group);
        }
        path.resize(end);
    }

    /// The state in which all survivors began, if they agree.
    pub(crate) fn common_start(&self, plan: &Plan) -> Option<usize> {
        let (way, mut states) = (Way::new(plan), (0..plan.states()).collect::<Vec<_>>());
        for group in (0..self.steps.div_ceil(plan.group)).rev() {
            let steps = plan.group.min(self.steps - group * plan.group);
            states.iter_mut().for_each(|state| *state = way.back(&self.words, group, steps, *state));
            states.sort_unstable();
            states.dedup();
        }
        (states.len() == 1).then(|| states[0])
    }
}

/// Each step back waits for the one before, so several paths go in the time of one.
fn trace_side_by_side<const N: usize>(
    way: &Way,
    steps: usize,
    paths: &mut [(&mut History, usize); N],
    groups: core::ops::Range<usize>,
) {
    let mut walks =
        paths.each_mut().map(|(history, state)| (&history.words[..], &mut history.inputs[..groups.end], *state));
    for group in groups.rev() {
        for (words, inputs, state) in &mut walks {
            inputs[group] = *state as u16 & ((1 << steps) - 1);
            *state = way.back(words, group, steps, *state);
        }
    }
    let starts = walks.map(|(.., state)| state);
    paths.iter_mut().zip(starts).for_each(|((_, state), start)| *state = start);
}
