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
use crate::kernel::viterbi::{Bundle, History, Plan, Run, SLACK, Sweeper, Trellis};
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
        let least = if self.mask == 0 {
            metrics.iter().copied().min()
        } else {
            states.clone().map(|state| metrics[state]).min()
        };
        let best = states.filter(|&state| Some(metrics[state]) == least).min_by_key(|state| state.reverse_bits());
        best.expect("the value is a state")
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

/// What a thread works in. A stream keeps it, since fresh memory is slow.
#[derive(Default)]
pub(super) struct Scratch {
    runs: Vec<Run>,
    /// For each run, the history of the stretch before.
    earlier: Vec<History>,
    bundle: Bundle,
    earlier_bundle: Bundle,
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
        let mut traced = self.trace_all(&pieces, &mut Vec::new());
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
        let steps = whole.body.end;
        let length = steps.div_ceil(self.parts(steps, count)).max(1).next_multiple_of(self.grain);
        let piece = |start: usize| Piece { body: start..steps.min(start + length), ..whole.clone() };
        (0..steps.max(1)).step_by(length).map(piece).collect()
    }

    fn parts(&self, steps: usize, count: usize) -> usize {
        let (fewest, most) = (steps.div_ceil(self.piece_steps).max(1), steps.div_ceil(2 * self.depth).max(1));
        // Pieces that are little longer than their margins gain nothing from a bundle.
        let Some(lanes) = self.sweeper.lanes().filter(|&lanes| count * most.div_ceil(4) > lanes / 2) else {
            return fewest.next_multiple_of((self.sweeper.together() / count).max(1)).min(most);
        };
        // A bundle takes as long when some lanes are empty, and each cut adds steps on both sides.
        let time = |&parts: &usize| {
            (count * parts).div_ceil(lanes) * (steps / parts + if parts > 1 { 2 * self.depth } else { 0 })
        };
        (fewest..fewest + lanes).map(|parts| parts.min(most)).min_by_key(time).unwrap_or(1)
    }

    pub(super) fn trace_all(&self, pieces: &[Piece], scratches: &mut Vec<Scratch>) -> Vec<Traced> {
        let longest = pieces.first().map_or(0, |piece| piece.body.len()) + self.window.unwrap_or(self.depth);
        let (together, bytes) = match self.sweeper.lanes().filter(|&lanes| pieces.len() > lanes / 2) {
            Some(lanes) => (lanes, Bundle::bytes(self.plan(), longest)),
            None => (self.sweeper.together(), self.plan().history_bytes(longest)),
        };
        let jobs = pieces.len().div_ceil(together);
        // Each job works through its share with one scratch space, and only so many have one at a time.
        let affordable = (HISTORY_BYTES / (together * bytes).max(1)).max(2);
        let threads = if jobs > 1 { affordable.min(jobs).min(parallel::threads()) } else { 1 };
        scratches.resize_with(scratches.len().max(threads), Scratch::default);
        let shares = pieces.chunks(jobs.div_ceil(threads).max(1) * together).zip(scratches);
        let traced = parallel::map(shares, |(pieces, scratch)| {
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
        self.sweeper.sweep(core::slice::from_mut(&mut run), &mut Bundle::default());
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
    fn trace(&self, pieces: &[Piece], scratch: &mut Scratch) -> Vec<Traced> {
        let Scratch { runs, earlier, bundle, earlier_bundle } = scratch;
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
        self.sweeper.sweep(runs, bundle);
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
            mem::swap(bundle, earlier_bundle);
            self.sweeper.sweep(runs, bundle);
            if round == 0 {
                continue;
            }
            let goal = |piece: &Piece| {
                if stretch(piece, round).end == piece.received.steps { piece.goal } else { Goal::default() }
            };
            let mut ends: Vec<_> =
                pieces.iter().zip(&*runs).map(|(piece, run)| goal(piece).best(&run.metrics)).collect();
            self.trace_back(runs.iter_mut().map(|run| &mut run.history), bundle, &mut ends);
            let mut starts = ends.clone();
            self.trace_back(earlier.iter_mut(), earlier_bundle, &mut starts);
            for (index, (piece, traced)) in pieces.iter().zip(&mut traced).enumerate() {
                if round <= blocks(piece) {
                    earlier_bundle.append_path(index, &mut traced.path);
                    earlier[index].append_path(self.plan(), &mut traced.path);
                    traced.first_state = if round == 1 { starts[index] } else { traced.first_state };
                    traced.last_state = ends[index];
                }
            }
        }
        traced
    }

    /// From the state at the end of each run's stretch to that at its start.
    fn trace_back<'a>(
        &self,
        histories: impl Iterator<Item = &'a mut History>,
        bundle: &mut Bundle,
        states: &mut [usize],
    ) {
        let mut paths: Vec<_> = histories.zip(states.iter().copied()).collect();
        History::trace(self.plan(), &mut paths);
        states.iter_mut().zip(paths).for_each(|(state, (_, start))| *state = start);
        self.sweeper.trace(bundle, states);
    }
}
