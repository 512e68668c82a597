//! Sums of shifted bit sequences, with which a BCH decoder tests all positions at once.
//!
//! The loops are written for the compiler to vectorise, and each kernel compiles them for its own width.

use core::array::from_fn;

/// The limbs that are summed at a time, in registers.
pub(crate) const BLOCK: usize = 16;
/// A sequence is read up to this many bytes past the last block.
pub(crate) const SLACK: usize = 1;

/// Each plane is a constant plus some sequences, which are cut from one table of bits.
#[derive(Clone, Copy)]
pub(crate) struct Planes<'a> {
    /// The lowest bit of each byte comes first.
    pub table: &'a [u8],
    /// The bit at which each sequence starts: equally many for each plane.
    pub starts: &'a [u32],
    /// All ones or all zeros, for each plane.
    pub constants: &'a [u64],
}

impl Planes<'_> {
    /// Sets the bits that are set in any plane. `any` holds whole blocks.
    #[inline(always)]
    pub(super) fn sift(self, any: &mut [u64]) {
        let planes = self.starts.chunks_exact(self.starts.len() / self.constants.len()).zip(self.constants);
        for (index, block) in any.as_chunks_mut::<BLOCK>().0.iter_mut().enumerate() {
            let (table, mut union) = (&self.table[index * 8 * BLOCK..], [0; BLOCK]);
            for (starts, &constant) in planes.clone() {
                let mut sum = [constant; BLOCK];
                for &start in starts {
                    let (bytes, shift) = (&table[start as usize / 8..][..8 * BLOCK + SLACK], start % 8);
                    let limb = |at: usize| u64::from_le_bytes(bytemuck::pod_read_unaligned(&bytes[at..at + 8]));
                    // Where the two overlap, they agree.
                    sum = from_fn(|lane| sum[lane] ^ (limb(8 * lane) >> shift | limb(8 * lane + 1) << (8 - shift)));
                }
                union = from_fn(|lane| union[lane] | sum[lane]);
            }
            *block = union;
        }
    }
}
