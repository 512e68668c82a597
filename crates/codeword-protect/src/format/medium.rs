//! A file on a disk that may be failing.

use std::io;
use std::ops::Range;

use positioned_io::ReadAt;

/// What one read error can cost: a page of the system's cache.
const SECTOR: u64 = 4096;

pub(crate) struct Medium {
    reader: Box<dyn ReadAt + Send + Sync>,
    pub length: u64,
}

impl Medium {
    pub(crate) fn new(reader: impl ReadAt + Send + Sync + 'static, length: u64) -> Self {
        Self { reader: Box::new(reader), length }
    }

    pub(crate) fn read_exact(&self, offset: u64, bytes: &mut [u8]) -> io::Result<()> {
        self.reader.read_exact_at(offset, bytes)
    }

    /// Returns the parts of `bytes` that lie past the end or cannot be read. Those hold zeros.
    pub(crate) fn read(&self, offset: u64, bytes: &mut [u8]) -> Vec<Range<usize>> {
        let (present, mut holes) = (self.length.saturating_sub(offset).min(bytes.len() as u64) as usize, Vec::new());
        if self.read_exact(offset, &mut bytes[..present]).is_err() {
            let mut start = 0;
            while start < present {
                let end = present.min(start + (SECTOR - (offset + start as u64) % SECTOR) as usize);
                holes.extend(self.read_exact(offset + start as u64, &mut bytes[start..end]).err().map(|_| start..end));
                start = end;
            }
        }
        holes.extend((present < bytes.len()).then_some(present..bytes.len()));
        holes.iter().for_each(|hole| bytes[hole.clone()].fill(0));
        holes
    }
}
