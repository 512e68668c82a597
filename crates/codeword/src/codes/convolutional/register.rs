//! Every convolutional encoder as one shift register without feedback, that takes a bit a step.
//!
//! A tick of k inputs is k steps, of which only the last sends anything. Several registers are
//! interleaved into the one. Feedback only changes which bits enter the register, so it is applied
//! before the register and undone after the decoder. The bits that enter are called the path.

use alloc::vec::Vec;
use core::ops::Range;

use crate::algebra::{Bits, packing};

pub(super) struct Register {
    /// The bits that it keeps from one step to the next.
    pub memory: usize,
    /// Bit j taps the path j steps back.
    pub generators: Vec<u32>,
    /// Bit j is set if output j is inverted.
    pub inverted: u16,
    /// For each step of a tick.
    pub inputs: Vec<Input>,
    /// The places that hold the encoder's state between ticks, the most significant first.
    pub cells: Vec<usize>,
    pub schedule: Schedule,
}

#[derive(Clone, Copy)]
pub(super) struct Input {
    /// Its place among the message bits of a tick.
    pub source: usize,
    /// The bits of the state that are added to it.
    pub feedback: u32,
}

/// Which outputs each step sends, over one period of the puncturing.
pub(super) struct Schedule {
    kept: Vec<u16>,
    /// The symbols before each step, and before the next period.
    before: Vec<usize>,
}

impl Schedule {
    pub(super) fn new(kept: Vec<u16>) -> Self {
        let totals = kept.iter().scan(0, |total, mask| {
            *total += mask.count_ones() as usize;
            Some(*total)
        });
        Self { before: [0].into_iter().chain(totals).collect(), kept }
    }

    pub(super) fn period(&self) -> usize {
        self.kept.len()
    }

    /// Bit j is set if this step sends output j.
    pub(super) fn kept(&self, step: usize) -> u16 {
        self.kept[step % self.period()]
    }

    /// The symbols that the first steps send.
    pub(super) fn total(&self, steps: u64) -> u64 {
        let (periods, rest) = (steps / self.period() as u64, (steps % self.period() as u64) as usize);
        periods.saturating_mul(self.before[self.period()] as u64).saturating_add(self.before[rest] as u64)
    }

    pub(super) fn symbols(&self, steps: Range<usize>) -> usize {
        (self.total(steps.end as u64) - self.total(steps.start as u64)) as usize
    }

    /// The most steps from `phase` on that send at most this many symbols.
    pub(super) fn steps(&self, phase: usize, symbols: usize) -> usize {
        let (total, period) = (self.before[phase] + symbols, self.before[self.period()]);
        total / period * self.period() + self.before.partition_point(|&before| before <= total % period) - 1 - phase
    }
}

pub(super) fn parity(bits: u32) -> u32 {
    bits.count_ones() % 2
}

impl Register {
    pub(super) fn state_mask(&self) -> u32 {
        (1 << self.memory) - 1
    }

    /// The steps of zeros that bring the encoder to state 0.
    pub(super) fn tail(&self) -> usize {
        self.memory / self.inputs.len() * self.inputs.len()
    }

    /// The steps of the whole ticks from `phase` on that this many symbols hold.
    pub(super) fn whole_ticks(&self, phase: usize, symbols: usize) -> usize {
        self.schedule.steps(phase, symbols) / self.inputs.len() * self.inputs.len()
    }

    /// Bit j is output j, before inversion, when the register holds `content`.
    pub(super) fn outputs(&self, content: u32) -> u16 {
        self.generators.iter().rfold(0, |outputs, taps| outputs << 1 | parity(taps & content) as u16)
    }

    /// The sum of the `costs` of the outputs that are ones.
    pub(super) fn cost(&self, content: u32, costs: &[i8]) -> i32 {
        self.generators.iter().zip(costs).map(|(taps, &cost)| i32::from(cost) * parity(taps & content) as i32).sum()
    }

    /// The message bit of this step, when the register holds `content`.
    pub(super) fn message_bit(&self, step: usize, content: u32) -> u32 {
        content & 1 ^ parity(content >> 1 & self.inputs[step % self.inputs.len()].feedback)
    }

    /// Whether the path is simply the message.
    pub(super) fn is_direct(&self) -> bool {
        self.inputs.iter().enumerate().all(|(step, input)| input.source == step && input.feedback == 0)
    }

    /// A path with no steps yet. Every path begins with the bits of the state that it starts in.
    pub(super) fn path_from(&self, state: u32) -> Bits {
        let mut path = Bits::new();
        path.append_long(state.into(), self.memory);
        path
    }

    /// The state after the last step of a path.
    pub(super) fn state_after(&self, path: &Bits) -> u32 {
        packing::read_long(path.as_bytes(), path.len() - self.memory, self.memory) as u32
    }

    /// The path of a message of whole ticks.
    pub(super) fn path(&self, mut state: u32, message: &[u8], bits: Range<usize>) -> Bits {
        let mut path = self.path_from(state);
        if self.is_direct() {
            path.append_range(message, bits);
            return path;
        }
        path.append_with(bits.len(), |bytes| {
            let inputs = self.inputs.iter().enumerate().cycle();
            for (index, (step, input)) in (0..bits.len()).zip(inputs) {
                let place = bits.start + index - step + input.source;
                state =
                    state << 1 | u32::from(message[place / 8] >> (7 - place % 8) & 1) ^ parity(state & input.feedback);
                bytes[index / 8] |= (state as u8 & 1) << (7 - index % 8);
            }
        });
        path
    }

    /// The message of the first `steps` of a path.
    pub(super) fn message(&self, path: &Bits, steps: usize) -> Bits {
        let mut message = Bits::new();
        if self.is_direct() {
            message.append_range(path.as_bytes(), self.memory..self.memory + steps);
            return message;
        }
        message.append_with(steps, |bytes| {
            for (index, (step, input)) in (0..steps).zip(self.inputs.iter().enumerate().cycle()) {
                let content = packing::read_long(path.as_bytes(), index, self.memory + 1) as u32;
                let place = index - step + input.source;
                bytes[place / 8] |= (parity(content & (input.feedback << 1 | 1)) as u8) << (7 - place % 8);
            }
        });
        message
    }
}
