//! The working of a convolutional code, tick by tick.
//!
//! The vector kernels keep no table, so the one that is shown is swept again, a state at a time. The
//! path is always that of the message which the real decoder gave.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::{Algorithm, Convolutional, Termination};
use crate::algebra::Field;
use crate::working::{Notes, Pen, Value};

/// The most states in a table, and the most edges that are followed to find where a path starts.
pub(super) const MOST_STATES: usize = 256;
const MOST_EDGES: usize = 1 << 26;

/// The first ticks of a stream, by which the state that it began in is chosen.
const TELLING_TICKS: usize = 256;

/// One word, cut into ticks.
struct Ticks<'a> {
    code: &'a Convolutional,
    /// What was received for each output, positive for a one; nothing where it is punctured.
    received: Vec<Vec<Option<i8>>>,
    /// The inputs of each tick before the tail.
    inputs: Vec<u32>,
}

struct Edge {
    state: u32,
    input: u32,
    next: u32,
    outputs: u32,
    distance: usize,
}

impl Edge {
    /// The outputs that are not punctured.
    fn sent(&self, received: &[Option<i8>]) -> impl Iterator<Item = u16> {
        let kept = received.iter().zip((0..received.len()).rev()).filter(|(value, _)| value.is_some());
        kept.map(|(_, bit)| (self.outputs >> bit & 1) as u16)
    }
}

pub(super) fn digits(value: u32, count: usize) -> String {
    (0..count).rev().map(|bit| if value >> bit & 1 == 1 { '1' } else { '0' }).collect()
}

pub(super) fn symbols(soft: impl Iterator<Item = i8>) -> Value {
    Value::Word(Field::prime(2), soft.map(|value| (value != 0).then_some(u16::from(value > 0))).collect())
}

impl Convolutional {
    /// Notes how words, as ±1 or 0, go with their messages. If they were `received`, that includes the table.
    pub(crate) fn explain(&self, soft: &[i8], message: &[u16], was_received: bool, notes: Notes) {
        let Some(frame) = self.frame().filter(|&frame| message.len() > frame) else {
            return self.explain_word(soft, message, was_received, notes);
        };
        for (index, (soft, message)) in
            soft.chunks(self.word_bits(frame as u64) as usize).zip(message.chunks(frame)).enumerate()
        {
            notes.part(
                || format!("Frame {index}"),
                || {
                    if was_received && notes.is_on() {
                        self.decide_by_hand(soft, notes);
                    }
                    self.explain_word(soft, message, was_received, notes);
                },
            );
        }
    }

    /// What was sent for the message of a stream, from the state that suits what was received best.
    pub(crate) fn joined_codeword(&self, soft: &[i8], message: &[u16]) -> Option<Vec<u16>> {
        let is_joined = self.termination() == Termination::Stream && self.frame().is_none();
        let ticks = is_joined.then(|| self.ticks(soft, message, true))?;
        Some(ticks.path(true)?.iter().zip(&ticks.received).flat_map(|(edge, received)| edge.sent(received)).collect())
    }

    fn ticks(&self, soft: &[i8], message: &[u16], has_tail: bool) -> Ticks<'_> {
        let (register, inputs, mut values) = (&self.0.register, self.inputs(), soft.iter().copied());
        let steps = register.whole_ticks(0, soft.len()).min(message.len() + if has_tail { self.tail() } else { 0 });
        let tick = |last: usize| {
            (0..self.outputs())
                .map(|output| (register.schedule.kept(last) >> output & 1 == 1).then(|| values.next())?)
                .collect()
        };
        let number = |bits: &[u16]| bits.iter().fold(0, |number, &bit| number << 1 | u32::from(bit));
        let received = (inputs - 1..steps).step_by(inputs).map(tick).collect();
        Ticks { code: self, received, inputs: message.chunks_exact(inputs).map(number).collect() }
    }

    /// What a reader of Viterbi's table must know to match it with the path.
    fn caveat(&self) -> Option<String> {
        match (self.0.parameters.window, self.termination()) {
            (Some(window), _) => Some(format!(
                "Each digit is decided after {window} ticks, so the path may leave the survivors of this table."
            )),
            (_, Termination::TailBite) => Some("Every start state was tried. This is the table of the best.".into()),
            (_, Termination::Stream) => Some(
                "Any state may be the start. Where paths tie, the table and the path may keep different ones.".into(),
            ),
            _ => None,
        }
    }

    fn explain_word(&self, soft: &[i8], message: &[u16], was_received: bool, notes: Notes) {
        if !notes.is_on() {
            return;
        }
        // A decoder that is worked by hand stops a window before the end.
        let is_whole = self.0.parameters.algorithm == Algorithm::Viterbi || !was_received;
        let (ticks, inputs) = (self.ticks(soft, message, is_whole), self.inputs());
        let Some(path) = ticks.path(was_received) else { return notes.cut_short() };
        if was_received && is_whole {
            self.caveat().into_iter().for_each(|caveat| notes.say(|| caveat));
            ticks.note_table(path.first().map_or(0, |edge| edge.state), notes);
        }
        let title = if was_received { "The path that was chosen" } else { "The encoder, tick by tick" };
        notes.rows(("path", title), path.iter().zip(&ticks.received).enumerate(), |_, (tick, (edge, received))| {
            let columns = [
                ("tick", "$t$", (tick + 1).into()),
                ("state", "state", Value::Digits(digits(edge.state, self.memory()))),
                ("input", "input", Value::bits(edge.input.into(), inputs)),
                ("next", "next state", Value::Digits(digits(edge.next, self.memory()))),
                ("sent", "sent", Pen(Field::prime(2)).word(&edge.sent(received).collect::<Vec<_>>())),
                ("received", "received", symbols(received.iter().flatten().copied())),
                ("errors", "errors", edge.distance.into()),
            ];
            columns.into_iter().take(if was_received { 7 } else { 5 })
        });
    }
}

impl Ticks<'_> {
    fn edge(&self, tick: usize, state: u32, input: u32) -> Edge {
        let (next, outputs) = self.code.transition(state, input).expect("both are in range");
        let values =
            self.received[tick].iter().rev().zip(0..).filter_map(|(value, bit)| Some(((*value)?, outputs >> bit & 1)));
        Edge {
            state,
            input,
            next,
            outputs,
            distance: values.filter(|&(value, bit)| value == 1 - 2 * bit as i8).count(),
        }
    }

    /// Every edge from a state, or in the tail the one that empties the registers.
    fn edges(&self, tick: usize, state: u32) -> Vec<Edge> {
        let edges = (0..1 << self.code.inputs()).map(|input| self.edge(tick, state, input));
        if tick < self.inputs.len() {
            edges.collect()
        } else {
            edges.min_by_key(|edge| edge.next).into_iter().collect()
        }
    }

    /// The path of the message, from the state that suits what was received best.
    fn path(&self, was_received: bool) -> Option<Vec<Edge>> {
        let termination = self.code.termination();
        let is_free = termination == Termination::TailBite || termination == Termination::Stream && was_received;
        let starts = if is_free { 1 << self.code.memory() } else { 1 };
        let follow = |mut state: u32, ticks: usize| {
            let edge = |tick: usize| {
                let edge = self
                    .inputs
                    .get(tick)
                    .map_or_else(|| self.edges(tick, state).remove(0), |&input| self.edge(tick, state, input));
                state = edge.next;
                edge
            };
            (0..ticks).map(edge).collect::<Vec<_>>()
        };
        let is_closed = |path: &Vec<Edge>| path.first().map(|edge| edge.state) == path.last().map(|edge| edge.next);
        let ticks =
            self.received.len().min(if termination == Termination::Stream { TELLING_TICKS } else { usize::MAX });
        let starts = (0..starts).take_while(|_| (starts as usize).saturating_mul(ticks) <= MOST_EDGES);
        let paths = starts.map(|state| (state, follow(state, ticks)));
        let (start, _) = paths
            .filter(|(_, path)| termination != Termination::TailBite || is_closed(path))
            .min_by_key(|(_, path)| path.iter().map(|edge| edge.distance).sum::<usize>())?;
        Some(follow(start, self.received.len()))
    }

    fn note_table(&self, start: u32, notes: Notes) {
        let (memory, states) = (self.code.memory(), 1 << self.code.memory());
        if states > MOST_STATES {
            return notes.say(|| format!("The table of {states} states is too large to show."));
        }
        let is_start = |state| state == start as usize || self.code.termination() == Termination::Stream;
        let mut best: Vec<_> = (0..states).map(|state| is_start(state).then_some((0, 0))).collect();
        for (tick, received) in self.received.iter().enumerate().take_while(|_| notes.is_on()) {
            for (state, (distance, _)) in (0..)
                .zip(core::mem::replace(&mut best, vec![None; states]))
                .filter_map(|(state, best)| Some((state, best?)))
            {
                for edge in self.edges(tick, state) {
                    let (slot, rival) = (&mut best[edge.next as usize], (distance + edge.distance, state));
                    *slot = Some(slot.map_or(rival, |known| known.min(rival)));
                }
            }
            notes.row(
                (
                    "viterbi",
                    "Viterbi's table: for each state, the distance of the nearest path to it, and the state before",
                ),
                |_| {
                    let cell = |(distance, before): (usize, u32)| {
                        Value::List(vec![distance.into(), Value::Digits(digits(before, memory))])
                    };
                    let cells = (0..).zip(&best).map(|(state, best)| (digits(state, memory), best.map(cell).into()));
                    [
                        ("tick", "$t$", (tick + 1).into()),
                        ("received", "received", symbols(received.iter().flatten().copied())),
                        ("states", "state", Value::States(cells.collect())),
                    ]
                },
            );
        }
    }
}
