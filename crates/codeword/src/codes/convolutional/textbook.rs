//! The decoders that are worked by hand: each digit is decided a fixed window later, and ties show.
//!
//! The truncated decoder carries a walk for each state from the start. The exhaustive one looks at
//! all walks of a window from the state that its decisions have led to; it keeps only the closest
//! to each state as it goes, which leaves the closest of all and their ties.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use super::received::Received;
use super::register::Register;
use super::working::{self, MOST_STATES};
use crate::working::{Notes, Value};

const UNREACHED: i32 = i32::MAX / 2;

/// 64 digits of a walk.
#[derive(Clone, Copy, Default)]
struct Digits {
    ones: u64,
    ties: u64,
}

impl Digits {
    fn with(self, place: usize, digit: u32) -> Self {
        Self { ones: self.ones & !(1 << place) | u64::from(digit) << place, ties: self.ties & !(1 << place) }
    }

    fn merge(self, other: Self) -> Self {
        Self { ones: self.ones & other.ones, ties: self.ties | other.ties | (self.ones ^ other.ones) }
    }
}

/// For each state, the distance of its closest walks and their last digits, in a ring.
#[derive(Clone)]
struct Walks {
    distances: Vec<i32>,
    digits: Vec<Digits>,
}

pub(super) struct Textbook {
    is_exhaustive: bool,
    /// In steps.
    window: usize,
    /// The words of digits in a walk.
    width: usize,
    walks: Walks,
    spare: Walks,
    /// Where the decisions so far have led.
    state: u32,
    /// The steps decided, modulo the window, and how many more the walks have taken.
    decided: usize,
    ahead: usize,
    /// What the distances have been lowered by, to keep them small.
    offset: i64,
}

impl Textbook {
    pub(super) fn new(register: &Register, window: usize, is_exhaustive: bool) -> Self {
        let (states, width) = (1 << register.memory, if is_exhaustive { 1 } else { window.div_ceil(64) });
        let mut walks = Walks { distances: vec![UNREACHED; states], digits: vec![Digits::default(); states * width] };
        walks.distances[0] = 0;
        Self { is_exhaustive, window, width, spare: walks.clone(), walks, state: 0, decided: 0, ahead: 0, offset: 0 }
    }

    /// The message digits of the first `steps`; a tie is `None`. Past its end, `received` is erased.
    pub(super) fn decide(&mut self, received: Received, steps: usize, notes: Notes) -> Vec<Option<bool>> {
        let (register, mut costs, mut message) = (received.register, Vec::new(), vec![None; steps]);
        let (inputs, outputs) = (register.inputs.len(), register.generators.len());
        received.costs(0..received.steps.min(steps + self.window), i8::MAX, &mut costs);
        costs.resize((steps + self.window) * outputs, 0);
        for (tick, digits) in message.chunks_mut(inputs).enumerate() {
            if self.is_exhaustive {
                self.walks.distances.fill(UNREACHED);
                (self.walks.distances[self.state as usize], self.decided, self.ahead, self.offset) = (0, 0, 0, 0);
            }
            for ahead in self.ahead..self.window {
                let place = (!self.is_exhaustive || ahead < inputs).then_some((self.decided + ahead) % self.window);
                self.extend(register, ahead, &costs[(tick * inputs + ahead) * outputs..][..outputs], place);
                let is_shown =
                    if self.is_exhaustive { ahead + 1 == self.window } else { (ahead + 1).is_multiple_of(inputs) };
                if is_shown && notes.is_on() && self.walks.distances.len() <= MOST_STATES {
                    self.note(received, tick * inputs..tick * inputs + ahead + 1, notes);
                }
            }
            for (step, input) in register.inputs.iter().enumerate() {
                digits[input.source] = self.digit(self.decided + step);
                let entering =
                    register.message_bit(step, self.state << 1 | u32::from(digits[input.source] == Some(true)));
                self.state = (self.state << 1 | entering) & register.state_mask();
            }
            (self.decided, self.ahead) = ((self.decided + inputs) % self.window, self.window - inputs);
        }
        message
    }

    /// The walks when they have taken these steps since the last decision.
    fn note(&self, received: Received, steps: Range<usize>, notes: Notes) {
        let (memory, inputs) = (received.register.memory, received.register.inputs.len());
        let digit = |state: usize, step: Option<usize>| {
            let Some(place) = step.map(|step| step % self.window) else { return '0' };
            let Digits { ones, ties } = self.walks.digits[state * self.width + place / 64];
            if ties >> (place % 64) & 1 == 1 { '*' } else { char::from(b'0' + (ones >> (place % 64) & 1) as u8) }
        };
        let walk = |state: usize| match self.is_exhaustive {
            true => (0..inputs).map(|step| digit(state, Some(step))).collect(),
            // Before its first step, a walk has the digits of the state 0.
            false => (1..=self.window)
                .map(|age| if age > steps.end + memory { '*' } else { digit(state, steps.end.checked_sub(age)) })
                .collect(),
        };
        let cell = |(state, &distance): (usize, &i32)| {
            let cell =
                || Value::List(vec![Value::Number(self.offset + i64::from(distance)), Value::Digits(walk(state))]);
            (working::digits(state as u32, memory).chars().rev().collect(), (distance != UNREACHED).then(cell).into())
        };
        let (topic, shown) = match self.is_exhaustive {
            true => (
                (
                    "exhaustive",
                    "For each state at the end of the window: the distance of the nearest walks, and their first digit",
                ),
                steps.clone(),
            ),
            false => (
                ("truncated", "For each state: the distance of the nearest walks, and their digits from the newest"),
                steps.end - inputs..steps.end,
            ),
        };
        notes.row(topic, |_| {
            let symbols =
                received.soft.iter().copied().take(received.offset(shown.end)).skip(received.offset(shown.start));
            let decision =
                (steps.len() == self.window).then(|| (0..inputs).map(|step| self.digit(self.decided + step)));
            let decision = decision.map(|digits| {
                Value::Digits(digits.map(|digit| digit.map_or('*', |bit| if bit { '1' } else { '0' })).collect())
            });
            [
                ("tick", "$t$", (shown.start / inputs + 1).into()),
                ("received", "received", working::symbols(symbols)),
                ("states", "state", Value::States(self.walks.distances.iter().enumerate().map(cell).collect())),
                ("digit", "decoded", decision.into()),
            ]
        });
    }

    /// Takes every walk a step further, and writes its digit at `place`.
    fn extend(&mut self, register: &Register, step: usize, costs: &[i8], place: Option<usize>) {
        let Self { walks, spare, width, offset, .. } = self;
        let (states, closest) = (walks.distances.len(), walks.distances.iter().copied().min().unwrap_or(0));
        *offset += i64::from(closest) - costs.iter().map(|&cost| i64::from(cost.min(0))).sum::<i64>();
        for (state, digits) in spare.digits.chunks_mut(*width).enumerate() {
            let contents = [state, state + states];
            let distances = contents.map(|content| match walks.distances[content >> 1] {
                UNREACHED => UNREACHED,
                before => before - closest + register.cost(content as u32, costs),
            });
            spare.distances[state] = distances[0].min(distances[1]);
            for (word, digits) in digits.iter_mut().enumerate() {
                let extended = |content: usize| match (walks.digits[(content >> 1) * *width + word], place) {
                    (digits, Some(place)) if place / 64 == word => {
                        digits.with(place % 64, register.message_bit(step, content as u32))
                    }
                    (digits, _) => digits,
                };
                let winners =
                    contents.into_iter().zip(distances).filter(|&(_, distance)| distance == spare.distances[state]);
                *digits = winners.map(|(content, _)| extended(content)).reduce(Digits::merge).unwrap_or_default();
            }
        }
        mem::swap(walks, spare);
    }

    /// The digit at `place` on which all the closest walks agree.
    fn digit(&self, place: usize) -> Option<bool> {
        let Walks { distances, digits } = &self.walks;
        let least = distances.iter().min()?;
        let closest = distances.iter().zip(digits.chunks(self.width)).filter(|(distance, _)| *distance == least);
        let digits = closest.map(|(_, digits)| digits[place / 64]).reduce(Digits::merge)?;
        (digits.ties >> (place % 64) & 1 == 0).then_some(digits.ones >> (place % 64) & 1 == 1)
    }
}
