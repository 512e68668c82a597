//! Where the blocks of a file lie after bytes were inserted or deleted.

use std::ops::Range;

/// Past this many, the search ends, so that its memory is bounded.
const MOST_RUNS: usize = 1 << 18;
/// A run may take in so many damaged blocks in a row. More might be found elsewhere.
const LONGEST_GAP: u64 = 16;

/// Runs of blocks, each with the bytes by which it has moved.
#[derive(Default)]
pub(super) struct Placement {
    runs: Vec<(Range<u64>, i64)>,
    /// That of the end of the file.
    pub last_shift: i64,
}

impl Placement {
    /// Notes a block, in the order of the file. Tells whether there is room for more.
    pub(super) fn add(&mut self, block: u64, shift: i64) -> bool {
        match self.runs.last_mut() {
            Some((blocks, same)) if *same == shift && block - blocks.end <= LONGEST_GAP => blocks.end = block + 1,
            _ => self.runs.push((block..block + 1, shift)),
        }
        self.runs.len() < MOST_RUNS
    }

    /// Sorts the runs, and takes the blocks that were found twice from the first.
    pub(super) fn finish(mut self, last_shift: i64) -> Self {
        let mut covered = 0;
        self.runs.sort_by_key(|(blocks, _)| blocks.start);
        self.runs.retain_mut(|(blocks, _)| {
            (blocks.start, covered) = (blocks.start.max(covered), covered.max(blocks.end));
            !blocks.is_empty()
        });
        Self { last_shift, ..self }
    }

    pub(super) fn is_plain(&self) -> bool {
        self.last_shift == 0 && self.runs.iter().all(|(_, shift)| *shift == 0)
    }

    /// The shifts of the runs before and after a block, and the number of blocks from it on that share them.
    pub(super) fn shifts(&self, block: u64) -> ([i64; 2], u64) {
        let (before, after) = self.runs.split_at(self.runs.partition_point(|(blocks, _)| blocks.start <= block));
        match (before.last(), after.first()) {
            (Some((blocks, shift)), _) if block < blocks.end => ([*shift; 2], blocks.end - block),
            (last, next) => (
                [last.map_or(0, |run| run.1), next.map_or(self.last_shift, |run| run.1)],
                next.map_or(u64::MAX, |run| run.0.start - block),
            ),
        }
    }
}
