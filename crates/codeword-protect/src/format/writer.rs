//! Writing a recovery file or a shard, its blocks in any order.

use std::fs::Metadata;
use std::path::Path;

use super::checksums::PER_PAGE;
use super::record::{Payload, Record};
use super::{Geometry, Header, Layout, Role};
use crate::Result;
use crate::draft::Draft;

const WRITTEN_AT_ONCE: usize = 1 << 18;

pub(crate) struct Writer {
    draft: Draft,
    role: Role,
    layout: Layout,
}

impl Writer {
    pub(crate) fn new(path: &Path, geometry: &Geometry, role: Role) -> Result<Self> {
        Ok(Self { draft: Draft::new(path)?, role, layout: Layout::new(geometry, role) })
    }

    /// Writes blocks from this one on, counted through all the stripes, if they are among those that it holds.
    pub(crate) fn write(&self, block: u64, bytes: &[u8]) -> Result<()> {
        let layout = &self.layout;
        let Some(block) = block.checked_sub(layout.first).filter(|&block| block < layout.blocks) else { return Ok(()) };
        let before = layout.unbroken(block).min((bytes.len() / layout.block) as u64);
        let (first, second) = bytes.split_at(before as usize * layout.block);
        let mut parts = [(block, first), (block + before, second)].into_iter().filter(|(_, bytes)| !bytes.is_empty());
        parts.try_for_each(|(block, bytes)| self.draft.write(layout.offset(block), bytes))
    }

    /// Adds the metadata, from the checksums of every stripe. Parity gives the file away, so it gets the file's permissions.
    pub(crate) fn finish(self, header: &Header, checksums: &[Vec<u32>], file: &Metadata) -> Result<Draft> {
        let record = Header { role: self.role, ..*header }.record();
        self.layout.headers().into_iter().try_for_each(|offset| self.draft.write(offset, &record.encode()))?;
        let mut listed = checksums[self.role.listed(&header.geometry)].iter().flatten();
        let (mut bytes, mut first) = (Vec::new(), 0);
        for page in 0..self.layout.pages {
            let mut payload: Payload = [0; _];
            let places = payload.as_chunks_mut().0.iter_mut().zip(listed.by_ref().take(PER_PAGE as usize));
            places.for_each(|(place, checksum)| *place = checksum.to_le_bytes());
            bytes.extend(Record { number: page as u32 + 1, payload, ..record }.encode());
            if bytes.len() >= WRITTEN_AT_ONCE || page + 1 == self.layout.pages {
                self.layout.page(first).into_iter().try_for_each(|offset| self.draft.write(offset, &bytes))?;
                (bytes, first) = (Vec::new(), page + 1);
            }
        }
        self.draft.guard_like(file);
        Ok(self.draft)
    }
}
