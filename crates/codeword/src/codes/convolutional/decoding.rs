//! Frames and endless streams through the chosen decoder.

use alloc::vec::Vec;
use core::ops::Range;

use super::received::Received;
use super::textbook::Textbook;
use super::viterbi::{Goal, Piece, Scratch, Traced, Viterbi};
use super::{Algorithm, Convolutional, Termination, tail_biting};
use crate::algebra::Bits;
use crate::parallel;
use crate::working::Notes;

/// A frame or a part of a stream, decoded.
#[derive(Default)]
pub(crate) struct Stretch {
    pub message: Bits,
    /// The bits of the message that are mere guesses: dropouts, and a textbook decoder's ties.
    pub unknown: Vec<Range<usize>>,
    /// The symbols that it came from, and how many of them were wrong or erased, if they were counted.
    pub symbols: usize,
    pub corrections: u64,
    /// Whether more of a stream is ready than one call takes on.
    pub has_more: bool,
}

impl Convolutional {
    fn start_metrics(&self, viterbi: &Viterbi) -> Vec<i16> {
        let mut metrics = Vec::new();
        let starts_at_zero = matches!(self.termination(), Termination::Tail | Termination::Truncate);
        viterbi.plan().start(starts_at_zero.then_some(0), &mut metrics);
        metrics
    }

    fn goal(&self) -> Goal {
        Goal { mask: (1 << self.tail()) - 1, value: 0 }
    }

    fn textbook(&self) -> Option<Textbook> {
        let (register, algorithm) = (&self.0.register, self.0.parameters.algorithm);
        let window = self.window_steps().filter(|_| algorithm != Algorithm::Viterbi)?;
        Some(Textbook::new(register, window, algorithm == Algorithm::Exhaustive))
    }

    /// What a textbook decoder makes of a word: a tick of digits for each full window, `None` for a tie.
    pub(crate) fn decide_by_hand(&self, soft: &[i8], notes: Notes) -> Option<Vec<Option<bool>>> {
        let (mut textbook, received) = (self.textbook()?, Received::new(&self.0.register, soft, 0));
        let steps = (received.steps + self.inputs()).saturating_sub(self.window_steps()?);
        Some(textbook.decide(received, steps.min(received.steps - self.tail()), notes))
    }

    /// Decodes frames of `symbols` each, which are whole ticks and hold the tail.
    pub(crate) fn decode_frames(&self, soft: &[i8], symbols: usize, counts: bool) -> Vec<Stretch> {
        if self.0.parameters.algorithm != Algorithm::Viterbi {
            return parallel::map(soft.chunks(symbols), |frame| Decoding::new(self).whole(frame, counts));
        }
        let (viterbi, register) = (self.viterbi(), &self.0.register);
        let (start, steps) = (self.start_metrics(viterbi), register.whole_ticks(0, symbols));
        if steps > viterbi.most_pieces() * viterbi.piece_steps && self.termination() != Termination::TailBite {
            return soft.chunks(symbols).map(|frame| Decoding::new(self).whole(frame, counts)).collect();
        }
        let frames_a_round = (viterbi.most_pieces() / steps.div_ceil(viterbi.piece_steps)).max(1);
        let round = |soft: &[i8]| {
            let piece = |soft| Piece {
                received: Received { register, soft, phase: 0, steps },
                body: 0..steps,
                known: (0, &start),
                goal: self.goal(),
            };
            let frames: Vec<_> = soft.chunks(symbols).map(piece).collect();
            parallel::map(frames.iter().zip(viterbi.solve(&frames)), |(&Piece { received, .. }, traced)| {
                let traced = match self.termination() {
                    Termination::TailBite => tail_biting::close(viterbi, received, traced),
                    _ => self.prefer_state_zero(received, traced),
                };
                let mut path = register.path_from(traced.first_state as u32);
                path.append(&traced.path);
                self.stretch(received, &path, steps - self.tail(), counts)
            })
        };
        soft.chunks(frames_a_round.saturating_mul(symbols)).flat_map(round).collect()
    }

    /// A very short stream can fit several messages equally well. Ours start in state 0.
    fn prefer_state_zero(&self, received: Received, free: Traced) -> Traced {
        let (viterbi, mut start) = (self.viterbi(), Vec::new());
        if self.termination() != Termination::Stream || received.steps > viterbi.depth || viterbi.window.is_some() {
            return free;
        }
        viterbi.plan().start(Some(0), &mut start);
        let piece = Piece { received, body: 0..received.steps, known: (0, &start), goal: Goal::default() };
        let from_zero = Traced { first_state: 0, ..viterbi.solve(&[piece]).swap_remove(0) };
        let cost = |traced: &Traced| received.cost(traced.first_state, &traced.path, viterbi.plan().largest);
        if cost(&from_zero) <= cost(&free) { from_zero } else { free }
    }

    fn stretch(&self, received: Received, path: &Bits, message_steps: usize, counts: bool) -> Stretch {
        Stretch {
            message: received.register.message(path, message_steps),
            unknown: received.dropouts(message_steps),
            symbols: received.offset(path.len() - received.register.memory),
            corrections: if counts { received.corrections(self.encoder(), path) } else { 0 },
            has_more: false,
        }
    }
}

/// A decoder on its way through a stream that is not tail-biting.
pub(crate) struct Decoding {
    code: Convolutional,
    phase: usize,
    /// The state after the path so far, once there is one.
    state: Option<u32>,
    engine: Engine,
}

enum Engine {
    /// With the metrics at the end of the path so far.
    Viterbi(Vec<i16>, Vec<Scratch>),
    Textbook(Textbook),
}

impl Decoding {
    pub(crate) fn new(code: &Convolutional) -> Self {
        let engine = code
            .textbook()
            .map_or_else(|| Engine::Viterbi(code.start_metrics(code.viterbi()), Vec::new()), Engine::Textbook);
        Self { code: code.clone(), phase: 0, state: None, engine }
    }

    /// A word too long to take on at once.
    fn whole(mut self, soft: &[i8], counts: bool) -> Stretch {
        let mut whole = Stretch { has_more: true, ..Stretch::default() };
        while whole.has_more {
            let (part, start) = (self.advance(&soft[whole.symbols..], true, counts), whole.message.len());
            whole.message.append(&part.message);
            whole.unknown.extend(part.unknown.into_iter().map(|bits| start + bits.start..start + bits.end));
            (whole.symbols, whole.corrections) = (whole.symbols + part.symbols, whole.corrections + part.corrections);
            whole.has_more = part.has_more;
        }
        whole
    }

    /// Decodes what is sure of the front of `soft`, which may be nothing. If the stream is `complete`,
    /// calls go on to its last whole tick.
    pub(crate) fn advance(&mut self, soft: &[i8], complete: bool, counts: bool) -> Stretch {
        let code = &self.code;
        let (register, inputs) = (&code.0.register, code.inputs());
        let mut received = Received::new(register, soft, self.phase);
        // The tail and the padding of a last byte are not known for what they are until the end.
        let window = if let Engine::Viterbi(..) = self.engine { code.viterbi().window } else { code.window_steps() };
        let held = register.tail() + 16 * inputs + window.unwrap_or(0);
        let (mut is_end, mut ties) = (complete, Vec::new());
        let path = match &mut self.engine {
            Engine::Textbook(textbook) => {
                let digits = textbook.decide(
                    received,
                    if is_end { received.steps } else { received.steps.saturating_sub(held) },
                    Notes::NONE,
                );
                ties.extend(
                    digits.iter().enumerate().filter(|(_, digit)| digit.is_none()).map(|(place, _)| place..place + 1),
                );
                let message: Bits = digits.into_iter().map(|digit| digit == Some(true)).collect();
                register.path(self.state.unwrap_or(0), message.as_bytes(), 0..message.len())
            }
            Engine::Viterbi(metrics, scratches) => {
                let viterbi = code.viterbi();
                let most = (viterbi.most_pieces().min(256) * viterbi.piece_steps + held).next_multiple_of(inputs);
                (is_end, received.steps) = (complete && received.steps <= most, received.steps.min(most));
                let whole = Piece { received, body: 0..received.steps, known: (0, metrics), goal: code.goal() };
                let traced = if is_end {
                    viterbi.solve(&[whole]).pop().map(|traced| match self.state {
                        None => code.prefer_state_zero(received, traced),
                        Some(_) => traced,
                    })
                } else {
                    decide_front(viterbi, whole, held, scratches)
                };
                let Some(traced) = traced else { return Stretch::default() };
                *metrics = traced.last_metrics;
                let mut path = register.path_from(self.state.unwrap_or(traced.first_state as u32));
                path.append(&traced.path);
                path
            }
        };
        let steps = path.len() - register.memory;
        let message_steps = if is_end { steps.saturating_sub(code.tail()) } else { steps };
        let mut stretch = code.stretch(received, &path, message_steps, counts);
        stretch.has_more = received.steps < register.whole_ticks(self.phase, soft.len());
        stretch.unknown.extend(ties.into_iter().filter(|tie| tie.end <= message_steps));
        (self.phase, self.state) =
            ((self.phase + steps) % register.schedule.period(), Some(register.state_after(&path)));
        stretch
    }
}

/// The path as far as all survivors agree on it, which later symbols cannot change. If they stay
/// apart for a whole piece, as in a catastrophic code, the best one decides.
fn decide_front(viterbi: &Viterbi, whole: Piece, held: usize, scratches: &mut Vec<Scratch>) -> Option<Traced> {
    let received = whole.received;
    let steps = received.steps.checked_sub(held.max(viterbi.depth))? / viterbi.grain * viterbi.grain;
    if steps == 0 {
        return None;
    }
    let pieces = viterbi.cut(&Piece { body: 0..steps, goal: Goal::default(), ..whole }, 1);
    let mut traced = viterbi.trace_all(&pieces, scratches);
    viterbi.mend_metrics(&pieces, &mut traced);
    if viterbi.window.is_some() {
        return Some(viterbi.join(&pieces, &mut traced, None));
    }
    (0..pieces.len()).rev().find_map(|last| {
        let end = pieces[last].body.end;
        let (state, is_agreed) = viterbi.probe(received, end, &traced[last].last_metrics);
        let is_decided = is_agreed || received.steps - end >= viterbi.piece_steps;
        is_decided.then(|| viterbi.join(&pieces[..=last], &mut traced[..=last], Some(state)))
    })
}
