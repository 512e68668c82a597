//! Some rows in memory, as a piece of every stripe.

use std::ops::Range;

use rayon::prelude::*;

use crate::format::Geometry;

/// A small batch stays in the processor's cache. A file that is too large for the system's cache gains more from
/// the longer reads of a large one.
const SMALL: usize = 16 << 20;
const LARGE: usize = 48 << 20;
const LARGE_FILE: u64 = 1 << 30;
/// Keeps the pieces out of each other's cache sets.
const STAGGER: usize = 2048 + 64;

pub(super) struct Batch {
    bytes: Vec<u8>,
    geometry: Geometry,
    pub most_rows: usize,
}

impl Batch {
    pub(super) fn new(geometry: &Geometry) -> Self {
        let rows =
            (if geometry.length > LARGE_FILE { LARGE } else { SMALL } / geometry.stripes() / geometry.block).max(1);
        // The hash is fastest on whole powers of two.
        let rows = if rows > 16 { rows / 16 * 16 } else { rows };
        let most_rows = (rows as u64).min(geometry.rows()).max(1) as usize;
        let bytes = vec![0; geometry.stripes() * (most_rows * geometry.block + STAGGER) + 64];
        Self { bytes, geometry: *geometry, most_rows }
    }

    /// The rows of each batch in turn.
    pub(super) fn turns(&self) -> impl Iterator<Item = Range<u64>> + use<> {
        let (rows, step) = (self.geometry.rows(), self.most_rows);
        (0..rows).step_by(step).map(move |first| first..rows.min(first + step as u64))
    }

    fn slices(&mut self, rows: &Range<u64>) -> impl Iterator<Item = &mut [u8]> {
        let (block, start) = (self.geometry.block, self.bytes.as_ptr().align_offset(64).min(64));
        let length = (rows.end - rows.start) as usize * block;
        self.bytes[start..].chunks_exact_mut(self.most_rows * block + STAGGER).map(move |piece| &mut piece[..length])
    }

    /// With the number of each stripe.
    pub(super) fn pieces(&mut self, rows: &Range<u64>) -> impl IndexedParallelIterator<Item = (usize, &mut [u8])> {
        self.slices(rows).collect::<Vec<_>>().into_par_iter().enumerate()
    }

    /// Each row, as a block of every stripe.
    pub(super) fn rows(&mut self, rows: &Range<u64>) -> impl IndexedParallelIterator<Item = Vec<&mut [u8]>> {
        let Geometry { block, data, parity, .. } = self.geometry;
        let mut all: Vec<_> = rows.clone().map(|_| Vec::with_capacity(data + parity)).collect();
        for piece in self.slices(rows) {
            all.iter_mut().zip(piece.chunks_mut(block)).for_each(|(row, block)| row.push(block));
        }
        all.into_par_iter()
    }
}
