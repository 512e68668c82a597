//! The lengths that the stages of a chain give a stream.

use super::{Ending, Stages};

/// The stages in the order of sending, with the ending that the later ones allow each.
#[derive(Clone)]
pub(crate) struct Lengths {
    pub stages: Stages,
    exact_from: usize,
}

impl Lengths {
    /// For a stream, which ends as exactly as it can. A synchronised one ends with a whole frame.
    pub(crate) fn new(stages: &Stages) -> Self {
        let exact_from = stages.iter().rposition(|stage| !stage.keeps_length()).unwrap_or(0);
        if stages.framer().is_some() { Self::padded(stages) } else { Self { stages: stages.clone(), exact_from } }
    }

    /// For whole words only.
    pub(crate) fn padded(stages: &Stages) -> Self {
        Self { stages: stages.clone(), exact_from: stages.len() }
    }

    pub(super) fn ending(&self, index: usize) -> Ending {
        if index >= self.exact_from { Ending::Exact } else { Ending::Padded }
    }

    /// The bits that leave each stage for a message of this size.
    pub(super) fn after_each(&self, message_bits: u64) -> impl Iterator<Item = u64> {
        self.stages.iter().enumerate().scan(message_bits, |bits, (index, stage)| {
            *bits = stage.coded_bits(*bits, self.ending(index));
            Some(*bits)
        })
    }

    pub(crate) fn coded_bits(&self, message_bits: u64) -> u64 {
        self.after_each(message_bits).last().unwrap_or(message_bits)
    }

    /// The longest message, in bits and a multiple of `step`, that takes at most `coded_bits`.
    pub(crate) fn longest_message(&self, coded_bits: u64, step: u64) -> u64 {
        let fits = |steps: u64| self.coded_bits(steps * step) <= coded_bits;
        let (mut low, mut high) = (0, 1);
        while high < 1 << 56 && fits(high) {
            (low, high) = (high, 2 * high);
        }
        while high - low > 1 {
            let middle = low.midpoint(high);
            if fits(middle) { low = middle } else { high = middle }
        }
        low * step
    }
}
