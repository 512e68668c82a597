//! Sums of bit sequences, with which a BCH decoder tests all positions at once.
//!
//! The loops are written for the compiler to vectorise, and each kernel compiles them for its own width.

use super::vector::set_bits;

/// The bytes that are summed at a time, in registers.
pub(crate) const BLOCK: usize = 192;

/// Each plane is a constant plus some sequences, which are cut from one table.
#[derive(Clone, Copy)]
pub(crate) struct Planes<'a> {
    pub table: &'a [u8],
    /// The byte at which each sequence starts: equally many for each plane.
    pub starts: &'a [u32],
    /// All ones or all zeros, for each plane.
    pub constants: &'a [u64],
}

impl Planes<'_> {
    /// Calls `found` with each bit of so many blocks that is zero in every plane. A byte begins with its lowest bit.
    #[inline(always)]
    pub(super) fn sift(self, blocks: usize, found: &mut dyn FnMut(usize)) {
        let planes = self.starts.chunks_exact(self.starts.len() / self.constants.len()).zip(self.constants);
        for block in 0..blocks {
            let (table, mut union) = (&self.table[block * BLOCK..], [0; BLOCK / 8]);
            for (starts, &constant) in planes.clone() {
                let mut sum = [constant; BLOCK / 8];
                for &start in starts {
                    let limbs = table[start as usize..][..BLOCK].as_chunks().0;
                    for lane in 0..BLOCK / 8 {
                        sum[lane] ^= u64::from_le_bytes(limbs[lane]);
                    }
                }
                for lane in 0..BLOCK / 8 {
                    union[lane] |= sum[lane];
                }
            }
            let lanes = union.iter().rfold(0, |lanes, &limb| lanes << 1 | u64::from(limb != u64::MAX));
            for lane in set_bits(lanes) {
                set_bits(!union[lane]).for_each(|bit| found(8 * BLOCK * block + 64 * lane + bit));
            }
        }
    }
}
