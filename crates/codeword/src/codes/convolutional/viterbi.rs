//! Viterbi's algorithm on pieces that run side by side, with the result of one long run.
//!
//! A piece guesses its first metrics by starting early, and its last state by looking ahead. Both
//! guesses are then held against its neighbours, and a piece that guessed wrong is run again. So the
//! path is the best one, whatever the cuts, the lanes and the threads.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use super::received::Received;
use super::register::Register;
use crate::algebra::Bits;
use crate::kernel::Kernel;
use crate::kernel::viterbi::{History, Plan, Run, SLACK, Sweeper, Trellis};
use crate::parallel;

/// The steps in a piece, where the history then stays within [`PIECE_BYTES`].
const PIECE_STEPS: usize = 10_240;
const PIECE_BYTES: usize = 4 << 20;
/// For the histories of all threads, and for the metrics that pieces keep.
const HISTORY_BYTES: usize = 24 << 20;
const METRIC_BYTES: usize = 4 << 20;

pub(super) struct Viterbi {
    sweeper: Box<dyn Sweeper>,
    /// The steps within which survivors nearly always merge.
    pub depth: usize,
    /// With a window, paths are decided in blocks of this many steps, each from the end of the next.
    pub window: Option<usize>,
    /// Pieces are cut at multiples of this.
    pub grain: usize,
    pub piece_steps: usize,
}

/// A path must end in a state that has `value` in the bits of `mask`.
#[derive(Clone, Copy, Default)]
pub(super) struct Goal {
    pub mask: usize,
    pub value: usize,
}

impl Goal {
    pub(super) fn state(value: usize) -> Self {
        Self { mask: usize::MAX, value }
    }

    /// Ties go as the kernel's do: to a zero in the newest bit that differs.
    fn best(self, metrics: &[i16]) -> usize {
        let states = (self.value..metrics.len()).step_by(self.mask.saturating_add(1));
        states.min_by_key(|&state| (metrics[state], state.reverse_bits())).expect("the value is a state")
    }
}

/// Steps whose path is wanted.
#[derive(Clone)]
pub(super) struct Piece<'a> {
    pub received: Received<'a>,
    pub body: Range<usize>,
    /// The true metrics at a step no later than the body.
    pub known: (usize, &'a [i16]),
    /// Where the received steps must end.
    pub goal: Goal,
}

#[derive(Default)]
pub(super) struct Traced {
    pub path: Bits,
    pub first_state: usize,
    pub last_state: usize,
    pub first_metrics: Vec<i16>,
    pub last_metrics: Vec<i16>,
}

#[derive(Default)]
struct Scratch {
    runs: Vec<Run>,
    /// For each run, the history of the stretch before.
    earlier: Vec<History>,
}

impl Viterbi {
    pub(super) fn new(kernel: &dyn Kernel, register: &Register, window: Option<usize>) -> Self {
        let sweeper = kernel.viterbi(&Trellis { memory: register.memory, generators: &register.generators });
        let (period, inputs) = (register.schedule.period(), register.inputs.len());
        let symbols = register.schedule.symbols(0..period);
        // Survivors merge more slowly as the rate nears 1.
        let depth = 10 * (register.memory + 1) * symbols / (symbols - period).max(symbols.div_ceil(8));
        let longest = PIECE_STEPS.min(PIECE_BYTES / sweeper.plan().history_bytes(12) * 12).max(2 * depth);
        // No traceback goes much beyond a piece in any case.
        let window = window.filter(|&window| window <= longest);
        let grain = window.unwrap_or(8 * inputs);
        let piece_steps = (longest / grain).max(1) * grain;
        Self { sweeper, depth, window, grain, piece_steps }
    }

    pub(super) fn plan(&self) -> &Plan {
        self.sweeper.plan()
    }

    /// How many pieces to have in hand at once.
    pub(super) fn most_pieces(&self) -> usize {
        (METRIC_BYTES / (4 * self.plan().states())).min(4096)
    }

    /// The best path through each of several sequences of one length.
    pub(super) fn solve(&self, wholes: &[Piece]) -> Vec<Traced> {
        let pieces: Vec<_> = wholes.iter().flat_map(|whole| self.cut(whole, wholes.len())).collect();
        let mut traced = self.trace_all(&pieces);
        if pieces.len() == wholes.len() {
            return traced;
        }
        let share = pieces.len() / wholes.len();
        parallel::map(pieces.chunks(share).zip(traced.chunks_mut(share)), |(pieces, traced)| {
            self.mend_metrics(pieces, traced);
            self.join(pieces, traced, None)
        })
    }

    /// Cuts one of `count` sequences, so that all of them together fill the runs.
    pub(super) fn cut<'a>(&self, whole: &Piece<'a>, count: usize) -> Vec<Piece<'a>> {
        let (steps, runs) = (whole.body.end, (self.sweeper.together() / count).max(1));
        let parts = steps.div_ceil(self.piece_steps).next_multiple_of(runs).min(steps.div_ceil(2 * self.depth));
        let length = steps.div_ceil(parts.max(1)).max(1).next_multiple_of(self.grain);
        let piece = |start: usize| Piece { body: start..steps.min(start + length), ..whole.clone() };
        (0..steps.max(1)).step_by(length).map(piece).collect()
    }

    pub(super) fn trace_all(&self, pieces: &[Piece]) -> Vec<Traced> {
        let together = self.sweeper.together();
        let longest = pieces.first().map_or(0, |piece| piece.body.len()) + self.window.unwrap_or(self.depth);
        let jobs = pieces.len().div_ceil(together);
        // Each job works through its share with one scratch space, and only so many have one at a time.
        let affordable = (HISTORY_BYTES / (together * self.plan().history_bytes(longest))).max(2);
        let share = jobs.div_ceil(affordable).max(1) * together;
        let traced = parallel::map_with_scratch(pieces.chunks(share), |scratch, pieces| {
            pieces.chunks(together).flat_map(|pieces| self.trace(pieces, scratch)).collect::<Vec<_>>()
        });
        traced.into_iter().flatten().collect()
    }

    /// Runs again each piece that did not start with the metrics that the one before ended with.
    pub(super) fn mend_metrics(&self, pieces: &[Piece], traced: &mut [Traced]) {
        let mut scratch = Scratch::default();
        for (index, piece) in pieces.iter().enumerate().skip(1) {
            if traced[index].first_metrics != traced[index - 1].last_metrics {
                let piece = Piece { known: (piece.body.start, &traced[index - 1].last_metrics), ..piece.clone() };
                traced[index] = self.trace(&[piece], &mut scratch).swap_remove(0);
            }
        }
    }

    /// Puts the pieces together, and runs again each that did not end where the next one starts.
    pub(super) fn join(&self, pieces: &[Piece], traced: &mut [Traced], mut end: Option<usize>) -> Traced {
        let mut scratch = Scratch::default();
        for (piece, traced) in pieces.iter().zip(&mut *traced).rev().filter(|_| self.window.is_none()) {
            if let Some(end) = end.filter(|&end| end != traced.last_state) {
                let received = Received { steps: piece.body.end, ..piece.received };
                let known = (piece.body.start, &traced.first_metrics[..]);
                *traced = self
                    .trace(&[Piece { received, known, goal: Goal::state(end), ..piece.clone() }], &mut scratch)
                    .swap_remove(0);
            }
            end = Some(traced.first_state);
        }
        let mut whole = mem::take(&mut traced[0]);
        for later in &mut traced[1..] {
            whole.path.append(&later.path);
            (whole.last_state, whole.last_metrics) = (later.last_state, mem::take(&mut later.last_metrics));
        }
        whole
    }

    /// The state at step `start` of the survivors of all that is received, and whether they agree on it.
    pub(super) fn probe(&self, received: Received, start: usize, metrics: &[i16]) -> (usize, bool) {
        let mut run = Run { metrics: metrics.to_vec(), ..Run::default() };
        self.load(&mut run, received, start..received.steps);
        self.sweeper.sweep(core::slice::from_mut(&mut run));
        if let Some(state) = run.history.common_start(self.plan()) {
            return (state, true);
        }
        let mut path = [(&mut run.history, Goal::default().best(&run.metrics))];
        History::trace(self.plan(), &mut path);
        (path[0].1, false)
    }

    fn load(&self, run: &mut Run, received: Received, steps: Range<usize>) {
        run.history.steps = steps.len();
        received.costs(steps, self.plan().largest, &mut run.symbols);
        run.symbols.extend([0; SLACK]);
    }

    /// Runs pieces side by side: a stretch to warm up, the blocks of the body, and one to look ahead.
    fn trace(&self, pieces: &[Piece], Scratch { runs, earlier }: &mut Scratch) -> Vec<Traced> {
        runs.resize_with(pieces.len(), Run::default);
        earlier.resize_with(pieces.len(), History::default);
        for (piece, run) in pieces.iter().zip(&mut *runs) {
            let (step, metrics) = piece.known;
            let start = piece.body.start.saturating_sub(self.depth).max(step);
            self.plan().start(None, &mut run.metrics);
            if start == step {
                run.metrics.copy_from_slice(metrics);
            }
            self.load(run, piece.received, start..piece.body.start);
        }
        self.sweeper.sweep(runs);
        let mut traced: Vec<_> =
            runs.iter().map(|run| Traced { first_metrics: run.metrics.clone(), ..Traced::default() }).collect();

        let block = |piece: &Piece| self.window.unwrap_or(piece.body.len().max(1));
        let blocks = |piece: &Piece| piece.body.len().div_ceil(block(piece)).max(1);
        let stretch = |piece: &Piece, round: usize| {
            let Range { start, end } = piece.body;
            match round.cmp(&blocks(piece)) {
                core::cmp::Ordering::Less => start + round * block(piece)..end.min(start + (round + 1) * block(piece)),
                core::cmp::Ordering::Equal => end..piece.received.steps.min(end + self.window.unwrap_or(self.depth)),
                core::cmp::Ordering::Greater => end..end,
            }
        };
        for round in 0..=pieces.iter().map(blocks).max().unwrap_or(0) {
            for (((piece, run), earlier), traced) in pieces.iter().zip(&mut *runs).zip(&mut *earlier).zip(&mut traced) {
                mem::swap(&mut run.history, earlier);
                self.load(run, piece.received, stretch(piece, round));
                if round == blocks(piece) {
                    traced.last_metrics.clone_from(&run.metrics);
                }
            }
            self.sweeper.sweep(runs);
            if round == 0 {
                continue;
            }
            let goal = |piece: &Piece| {
                if stretch(piece, round).end == piece.received.steps { piece.goal } else { Goal::default() }
            };
            let mut paths: Vec<_> = pieces
                .iter()
                .zip(&mut *runs)
                .map(|(piece, run)| (&mut run.history, goal(piece).best(&run.metrics)))
                .collect();
            History::trace(self.plan(), &mut paths);
            let ends: Vec<_> = paths.iter().map(|&(_, state)| state).collect();
            let mut paths: Vec<_> = earlier.iter_mut().zip(ends.iter().copied()).collect();
            History::trace(self.plan(), &mut paths);
            for (((piece, traced), (history, start)), end) in pieces.iter().zip(&mut traced).zip(paths).zip(ends) {
                if round <= blocks(piece) {
                    history.append_path(self.plan(), &mut traced.path);
                    traced.first_state = if round == 1 { start } else { traced.first_state };
                    traced.last_state = end;
                }
            }
        }
        traced
    }
}
