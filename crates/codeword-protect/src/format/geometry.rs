//! How a file is cut up. It is `data` stripes end to end, filled with zeros, and each stripe is a number of blocks.
//! The blocks at one place in every stripe are a row, and each column of bytes in a row is a Reed–Solomon word.

use std::ops::Range;

const MOST_STRIPES: usize = 255;
const SMALLEST_BLOCK: usize = 256;
/// A disk's sector.
const USUAL_BLOCK: usize = 4096;
const LARGEST_BLOCK: usize = 1 << 16;
/// The checksums are held in memory. Past this many, blocks grow until they take under 0.1% of the file.
const MANY_BLOCKS: u64 = 1 << 22;
/// Offsets then stay far within 63 bits.
const LONGEST: u64 = 1 << 50;
/// In a shorter file, a burst that straddles two blocks costs a good share of the parity.
const SMALL_FILE: u64 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Geometry {
    pub length: u64,
    pub data: usize,
    pub parity: usize,
    pub block: usize,
}

impl Geometry {
    /// With at least so many hundredths of a percent of parity.
    pub(crate) fn for_redundancy(length: u64, hundredths: u32) -> Self {
        let parity = |data: usize| (data * hundredths as usize).div_ceil(10_000) + usize::from(length < SMALL_FILE);
        let most = (1..MOST_STRIPES).rfind(|&data| data + parity(data) <= MOST_STRIPES).unwrap_or(1);
        let widest = Self::for_shards(length, most, parity(most));
        let data = widest.blocks().div_ceil(widest.rows().max(1)).max(1) as usize;
        Self { data, parity: parity(data), ..widest }
    }

    pub(crate) fn for_shards(length: u64, data: usize, parity: usize) -> Self {
        let in_two_rows = (length / 2 / data.max(1) as u64).clamp(SMALLEST_BLOCK as u64, USUAL_BLOCK as u64);
        let mut geometry = Self { length, data, parity, block: 1 << in_two_rows.ilog2() };
        let is_crowded = |geometry: &Self| geometry.rows() * geometry.stripes() as u64 > MANY_BLOCKS.max(length / 6000);
        while geometry.is_valid() && geometry.block < LARGEST_BLOCK && is_crowded(&geometry) {
            geometry.block *= 2;
        }
        geometry
    }

    pub(crate) fn is_valid(&self) -> bool {
        self.data.min(self.parity) >= 1
            && self.data.saturating_add(self.parity) <= MOST_STRIPES
            && self.block.is_power_of_two()
            && (SMALLEST_BLOCK..=LARGEST_BLOCK).contains(&self.block)
            && self.length <= LONGEST
    }

    pub(crate) fn stripes(&self) -> usize {
        self.data + self.parity
    }

    fn blocks(&self) -> u64 {
        self.length.div_ceil(self.block as u64)
    }

    pub(crate) fn rows(&self) -> u64 {
        self.blocks().div_ceil(self.data as u64)
    }

    /// The bytes of the file in some rows of a stripe. Parity and filling have none.
    pub(crate) fn extent(&self, stripe: usize, rows: Range<u64>) -> Range<u64> {
        let offset = |row: u64| ((stripe as u64 * self.rows() + row) * self.block as u64).min(self.length);
        offset(rows.start)..offset(rows.end)
    }

    /// The part of some blocks of a stripe that belongs to the file, and where it begins there.
    pub(crate) fn content<'a>(&self, stripe: usize, row: u64, blocks: &'a [u8]) -> (u64, &'a [u8]) {
        let extent = self.extent(stripe, row..row + (blocks.len() / self.block) as u64);
        (extent.start, &blocks[..(extent.end - extent.start) as usize])
    }
}
