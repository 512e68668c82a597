//! The checksum of each block, which turns damage into erasures.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use codeword::Crc;

use super::record::Payload;

pub(super) const PER_PAGE: u64 = size_of::<Payload>() as u64 / 4;

/// A rare one: pages that end in their own CRC-32 or CRC-32C would all have the same checksum under it.
static CRC: LazyLock<Crc> =
    LazyLock::new(|| "CRC-32/MEF".parse().expect("the kernel was chosen when a file was opened"));

pub(crate) fn checksum(block: &[u8]) -> u32 {
    CRC.checksum(block) as u32
}

/// Only the pages that were found take memory, whatever the header claims.
#[derive(Default)]
pub(crate) struct Checksums {
    /// The number of the first block that is listed, counted through all the stripes.
    pub(super) first: u64,
    pub(super) count: u64,
    pub(super) pages: BTreeMap<u64, Box<Payload>>,
}

impl Checksums {
    pub(crate) fn get(&self, block: u64) -> Option<u32> {
        let index = block.checked_sub(self.first).filter(|&index| index < self.count)?;
        let page = self.pages.get(&(index / PER_PAGE))?;
        Some(u32::from_le_bytes(page.as_chunks().0[(index % PER_PAGE) as usize]))
    }

    /// The blocks that have one, ascending. Those that fill the last page are among them.
    pub(crate) fn blocks(&self) -> impl Iterator<Item = u64> {
        self.pages.keys().flat_map(move |page| (0..PER_PAGE).map(move |index| self.first + page * PER_PAGE + index))
    }
}

/// Moves the checksum of a block's length of bytes on by one byte.
pub(crate) struct Rolling {
    entering: [u32; 256],
    leaving: [u32; 256],
}

impl Rolling {
    pub(crate) fn new(block: usize) -> Self {
        let mut bytes = vec![0; block + 1];
        let leaving = std::array::from_fn(|byte| {
            bytes[0] = byte as u8;
            checksum(&bytes) ^ checksum(&bytes[1..])
        });
        Self { entering: std::array::from_fn(|byte| checksum(&[byte as u8]) ^ checksum(&[0])), leaving }
    }

    #[inline]
    pub(crate) fn roll(&self, checksum: u32, leaving: u8, entering: u8) -> u32 {
        checksum >> 8 ^ self.leaving[usize::from(leaving)] ^ self.entering[usize::from(checksum as u8 ^ entering)]
    }
}
