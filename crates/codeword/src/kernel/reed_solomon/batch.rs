//! Corrects a batch without GFNI. Damaged words wait in a queue until they fill the lanes, so
//! that a batch that is mostly clean fills them too.

use alloc::vec;
use alloc::vec::Vec;

use super::Layout;
use super::codec::{Buffer, Codec, EMPTY, Multiplier, VectorOf, row_of};
use super::lane_key_equation::{KeyEquation, Solution};
use super::lane_search::{Room, Search};
use super::lanes::Scratch;
use super::tower::Tower;
use crate::kernel::vector::{BLOCK, Bytes, Unit, Vectors, set_bits};

/// The tables that solve words in lanes.
pub(super) struct Solver {
    tower: Tower,
    search: Search,
}

impl Solver {
    /// Only for GF(256).
    pub(super) fn new(layout: &Layout) -> Option<Self> {
        (layout.field.order() == 256).then(|| Self { tower: Tower::new(layout.field), search: Search::new(layout) })
    }
}

/// The multiplier's working field must be that of the symbols.
#[inline(always)]
pub(super) fn decode<M: Multiplier<Unit: Bytes>>(
    codec: &Codec<M>,
    solver: Option<&Solver>,
    words: &mut [u8],
    outcomes: &mut [Option<u16>],
) {
    let unit = codec.multiplier.unit();
    let mut queue = Queue { codec, solver, indices: Vec::new(), rows: Vec::new(), workspace: None };
    let mut scratch = Scratch::new(&codec.multiplier, codec.redundancy);
    for first in (0..outcomes.len()).step_by(M::Unit::WIDTH) {
        let damaged = codec.find_damaged(words, first, &mut scratch);
        if damaged == 0 {
            continue;
        }
        let blocks = scratch.outputs.as_chunks_mut().0;
        for block in &mut *blocks {
            *block = unit.transpose(*block);
        }
        for lane in set_bits(damaged) {
            queue.push(first + lane, blocks.iter().map(|block| row_of(block, lane)));
            if queue.indices.len() == M::Unit::WIDTH {
                queue.flush(words, outcomes);
            }
        }
    }
    queue.flush(words, outcomes);
}

struct Queue<'a, M: Multiplier<Unit: Bytes>> {
    codec: &'a Codec<M>,
    solver: Option<&'a Solver>,
    /// The words that wait.
    indices: Vec<usize>,
    /// The syndromes of each, in whole blocks.
    rows: Vec<[u8; BLOCK]>,
    /// Made at first need, which clean batches never have.
    workspace: Option<Workspace<M>>,
}

struct Workspace<M: Multiplier<Unit: Bytes>> {
    syndromes: Vec<[VectorOf<M>; BLOCK]>,
    key_equation: KeyEquation<M::Unit>,
    room: Room<M>,
}

impl<M: Multiplier<Unit: Bytes>> Queue<'_, M> {
    /// Whether the words that wait are solved sooner in lanes. It takes more of them if each has few steps.
    fn is_worthwhile(&self) -> bool {
        self.indices.len() >= M::Unit::WIDTH / 2 + M::Unit::WIDTH / self.codec.redundancy.max(2)
    }

    #[inline(always)]
    fn push(&mut self, index: usize, row: impl ExactSizeIterator<Item = [u8; BLOCK]>) {
        if self.indices.is_empty() {
            self.indices.reserve(M::Unit::WIDTH);
            self.rows.reserve(M::Unit::WIDTH * row.len());
        }
        self.indices.push(index);
        self.rows.extend(row);
    }

    /// Out of line, to leave the registers to the loop over clean words.
    #[inline(never)]
    fn flush(&mut self, words: &mut [u8], outcomes: &mut [Option<u16>]) {
        self.codec.multiplier.unit().run(
            #[inline(always)]
            || match self.solver {
                Some(solver) if self.is_worthwhile() => self.correct_together(solver, words, outcomes),
                _ => self.correct_singly(words, outcomes),
            },
        );
        self.indices.clear();
        self.rows.clear();
    }

    #[inline(always)]
    fn correct_singly(&self, words: &mut [u8], outcomes: &mut [Option<u16>]) {
        let codec = self.codec;
        for (&index, row) in self.indices.iter().zip(self.rows.chunks_exact(codec.redundancy.div_ceil(BLOCK))) {
            outcomes[index] = codec.solve(codec.word(words, index), &row.as_flattened()[..codec.redundancy], &[]);
        }
    }

    #[inline(always)]
    fn correct_together(&mut self, solver: &Solver, words: &mut [u8], outcomes: &mut [Option<u16>]) {
        let (codec, multiplier) = (self.codec, &self.codec.multiplier);
        let (unit, blocks) = (multiplier.unit(), codec.redundancy.div_ceil(BLOCK));
        let Workspace { syndromes, key_equation, room } = self.workspace.get_or_insert_with(|| Workspace {
            syndromes: vec![[unit.zero(); BLOCK]; blocks],
            key_equation: KeyEquation::new(unit, codec.redundancy, codec.radius),
            room: Room::new(),
        });
        // Idle lanes get the syndromes of a clean word.
        self.rows.resize(M::Unit::WIDTH * blocks, [0; BLOCK]);
        for (block, columns) in syndromes.iter_mut().enumerate() {
            *columns = unit.load_columns(self.rows[block..].as_flattened(), BLOCK * blocks);
        }
        let solution = key_equation.solve(unit, solver.tower, syndromes.as_flattened());
        let degrees = &bytemuck::bytes_of(&solution.degrees)[..self.indices.len()];
        let corrected = if solver.search.is_worthwhile(degrees, solution.evaluator.len(), M::Unit::WIDTH) {
            let findings = solver.search.find(multiplier, &solution, room);
            // A degree beyond the radius fails here too: the terms that were kept have fewer roots.
            let lanes = unit.equal_lanes(findings.root_counts, solution.degrees);
            solver.search.correct(unit, findings, lanes, &self.indices, words);
            lanes
        } else {
            search_singly(codec, &solution, &self.indices, words)
        };
        for (lane, (&index, &degree)) in self.indices.iter().zip(degrees).enumerate() {
            outcomes[index] = (corrected >> lane & 1 == 1).then_some(degree.into());
        }
    }
}

/// Takes each word's polynomials out of their lane, and returns the lanes that it corrected.
#[inline(always)]
fn search_singly<M: Multiplier>(
    codec: &Codec<M>,
    solution: &Solution<VectorOf<M>>,
    indices: &[usize],
    words: &mut [u8],
) -> u64 {
    let (mut locator, mut evaluator, mut corrected) = (EMPTY, EMPTY, 0);
    for (lane, (&index, &degree)) in indices.iter().zip(bytemuck::bytes_of(&solution.degrees)).enumerate() {
        let degree = usize::from(degree);
        if degree <= codec.radius {
            let locator = read_lane(&solution.locator[..=degree], lane, &mut locator);
            let evaluator = read_lane(&solution.evaluator[..degree], lane, &mut evaluator);
            corrected |= u64::from(codec.multiplier.correct(codec.word(words, index), locator, evaluator)) << lane;
        }
    }
    corrected
}

#[inline(always)]
fn read_lane<'a, Vector: bytemuck::Pod>(terms: &[Vector], lane: usize, buffer: &'a mut Buffer) -> &'a [u8] {
    buffer.0.iter_mut().zip(terms).for_each(|(byte, term)| *byte = bytemuck::bytes_of(term)[lane]);
    &buffer.0[..terms.len()]
}
