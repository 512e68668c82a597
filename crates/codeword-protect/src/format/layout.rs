//! Where the blocks lie in an undamaged file.
//!
//! A recovery file or a shard is: header, checksums, half of the blocks, header, the other half, checksums, header.

use super::checksums::PER_PAGE;
use super::{Geometry, Role, record};

const RECORD: u64 = record::SIZE as u64;

#[derive(Clone, Copy)]
pub(crate) struct Layout {
    pub block: usize,
    /// The number of its first block, counted through all the stripes. Others here count from that one.
    pub first: u64,
    /// The blocks that it stands for, and the bytes of them that it holds. The rest are zeros.
    pub blocks: u64,
    pub bytes: u64,
    /// The block that has a header before it.
    pub middle: u64,
    pub(super) pages: u64,
    /// The bytes before the first block, and the whole length.
    pub start: u64,
    pub length: u64,
}

impl Layout {
    /// Of the protected file itself.
    pub(crate) fn plain(geometry: &Geometry) -> Self {
        let (&Geometry { block, length, .. }, blocks) = (geometry, geometry.data as u64 * geometry.rows());
        Self { block, first: 0, blocks, bytes: length, middle: u64::MAX, pages: 0, start: 0, length }
    }

    pub(crate) fn new(geometry: &Geometry, role: Role) -> Self {
        let (held, rows, block) = (role.held(geometry), geometry.rows(), geometry.block);
        let (blocks, pages) =
            (held.len() as u64 * rows, (role.listed(geometry).len() as u64 * rows).div_ceil(PER_PAGE));
        let (bytes, start) = (blocks * block as u64, (1 + pages) * RECORD);
        let (first, length) = (held.start as u64 * rows, 2 * start + RECORD + bytes);
        Self { block, first, blocks, bytes, middle: blocks / 2, pages, start, length }
    }

    pub(crate) fn offset(&self, block: u64) -> u64 {
        self.start + block * self.block as u64 + if block >= self.middle { RECORD } else { 0 }
    }

    /// The blocks from this one on that lie end to end.
    pub(crate) fn unbroken(&self, block: u64) -> u64 {
        if block < self.middle { self.middle - block } else { u64::MAX }
    }

    pub(super) fn headers(&self) -> [u64; 3] {
        [0, self.offset(self.middle) - RECORD, self.length - RECORD]
    }

    /// The two places of a page of checksums.
    pub(super) fn page(&self, page: u64) -> [u64; 2] {
        [RECORD, self.length - self.start].map(|start| start + page * RECORD)
    }
}
