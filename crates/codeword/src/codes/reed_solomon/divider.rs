//! Division by a fixed polynomial over GF(2^m), on a shift register held in 64-bit limbs.

use alloc::vec;
use alloc::vec::Vec;

use smallvec::{SmallVec, smallvec};

use crate::algebra::Arithmetic;

/// The register holds the highest degree in the lowest cell, and a cell is 8 or 16 bits wide.
#[derive(Clone)]
pub(super) struct Divider {
    nibbles: usize,
    limbs: usize,
    /// For each nibble of the feedback and each of its values, that multiple of the divisor.
    multiples: Vec<u64>,
}

impl Divider {
    /// `divisor` is monic and given lowest degree first.
    pub(super) fn new(field: &Arithmetic, divisor: &[u16]) -> Self {
        let nibbles = if field.order() <= 256 { 2 } else { 4 };
        let (cell_bits, taps) = (4 * nibbles, &divisor[..divisor.len() - 1]);
        let limbs = (taps.len() * cell_bits).div_ceil(64);
        let mut multiples = vec![0; 16 * nibbles * limbs];
        for (row, multiple) in multiples.chunks_mut(limbs).enumerate() {
            let factor = (row % 16) << (row / 16 * 4);
            if factor < field.order() {
                for (cell, &tap) in taps.iter().rev().enumerate() {
                    let product = u64::from(field.multiply(tap, factor as u16));
                    multiple[cell * cell_bits / 64] |= product << (cell * cell_bits % 64);
                }
            }
        }
        Self { nibbles, limbs, multiples }
    }

    /// Writes x^r·dividend mod divisor, lowest degree first. The dividend comes highest first.
    pub(super) fn shifted_remainder(&self, dividend: impl Iterator<Item = u16>, remainder: &mut [u16]) {
        let mut register: SmallVec<[u64; 16]> = smallvec![0; self.limbs];
        // A register of known size stays in the processor's own.
        match (self.nibbles, self.limbs) {
            (2, 1) => self.shift_in::<2>(dividend, &mut register[..1]),
            (2, 2) => self.shift_in::<2>(dividend, &mut register[..2]),
            (2, 4) => self.shift_in::<2>(dividend, &mut register[..4]),
            (2, _) => self.shift_in::<2>(dividend, &mut register),
            _ => self.shift_in::<4>(dividend, &mut register),
        }
        let cell_bits = 4 * self.nibbles;
        for (cell, term) in remainder.iter_mut().rev().enumerate() {
            *term = (register[cell * cell_bits / 64] >> (cell * cell_bits % 64) & ((1 << cell_bits) - 1)) as u16;
        }
    }

    #[inline(always)]
    fn shift_in<const NIBBLES: usize>(&self, dividend: impl Iterator<Item = u16>, register: &mut [u64]) {
        let limbs = register.len();
        let multiples = &self.multiples[..16 * NIBBLES * limbs];
        for symbol in dividend {
            let feedback = usize::from(symbol ^ register[0] as u16);
            let rows: [&[u64]; NIBBLES] = core::array::from_fn(|nibble| {
                &multiples[(16 * nibble + (feedback >> (4 * nibble) & 15)) * limbs..][..limbs]
            });
            for limb in 0..limbs {
                let carried = register.get(limb + 1).map_or(0, |next| next << (64 - 4 * NIBBLES));
                register[limb] =
                    rows.iter().fold(register[limb] >> (4 * NIBBLES) | carried, |sum, row| sum ^ row[limb]);
            }
        }
    }
}
