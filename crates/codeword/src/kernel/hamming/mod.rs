//! Hamming distances from a few words, the probes, to a table of many.
//!
//! A word is cut into chunks of as many symbols as four bits can name. The table has a word in each
//! lane, so one shuffle gives the distances in one chunk to a vector of words, over any field.

mod scalar;
#[cfg(test)]
mod tests;
mod vector;

pub(super) use scalar::Scalar;

/// The words of a table that lie side by side.
pub(crate) const GROUP: usize = 256;

/// A byte for each word of a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Lanes(pub [u8; GROUP]);

/// Every probe against every word of a table.
#[derive(Clone, Copy)]
pub(crate) struct Comparison<'a> {
    /// The distance between two chunks; at most 4.
    pub distances: &'a [[u8; 16]; 16],
    /// The chunks of a word; at least one.
    pub chunks: usize,
    /// Group by group, then chunk by chunk. Every byte is below 16.
    pub table: &'a [Lanes],
    /// Word by word. Only the low four bits of a byte count.
    pub probes: &'a [u8],
}

impl<'a> Comparison<'a> {
    fn groups(self) -> core::slice::ChunksExact<'a, Lanes> {
        self.table.chunks_exact(self.chunks)
    }

    fn probes(self) -> core::slice::ChunksExact<'a, u8> {
        self.probes.chunks_exact(self.chunks)
    }
}

/// Where most values lie: `step` apart, from `low` on, in so many runs of sixteen.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    pub low: u8,
    /// 1, or 2 if every value has the parity of `low`.
    pub step: u8,
    /// The last run ends below 256.
    pub runs: u8,
}

/// Results are laid out probe by probe, then group by group.
pub(crate) trait Hamming: Sync {
    /// Calls `found` with each probe and word that are at most `limit` apart, which is below 255.
    /// It looks for a chance to give a group up after `sure` chunks.
    fn near(&self, job: Comparison, sure: usize, limit: u8, found: &mut dyn FnMut(usize, usize));

    /// The distances, each plus a byte for its word and one for its probe, modulo 256.
    fn sums(&self, job: Comparison, for_words: &[Lanes], for_probes: &[u8], sums: &mut [Lanes]);

    /// The distances between words of any length.
    fn totals(&self, job: Comparison, totals: &mut [[u32; GROUP]]);

    /// Adds to the count of each value. The window only makes it quicker.
    fn tally(&self, values: &[Lanes], window: Window, counts: &mut [u64; 256]);
}
