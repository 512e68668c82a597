//! Carry-less products of AArch64.

use core::arch::aarch64::*;

use bytemuck::cast;

use super::{Carryless, Multiplier, crc, long, sparse};

/// Proof that the processor has PMULL.
#[derive(Clone, Copy)]
struct Polynomial(());

multiplier!(polynomial, Polynomial, "aes");

impl Carryless for Polynomial {
    type Vector = uint8x16_t;

    #[inline(always)]
    fn xor(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: `self` proves these instructions.
        unsafe { veorq_u8(a, b) }
    }

    #[inline(always)]
    fn multiply(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        let ([a_low, a_high], [b_low, b_high]) = (cast(a), cast(b));
        self.xor(cast(self.product(a_low, b_low)), cast(self.product(a_high, b_high)))
    }

    #[inline(always)]
    fn reverse(self, vector: uint8x16_t) -> uint8x16_t {
        // SAFETY: `self` proves these instructions.
        unsafe { vrev64q_u8(vextq_u8::<8>(vector, vector)) }
    }

    #[inline(always)]
    fn begin_with(self, bytes: u64) -> uint8x16_t {
        cast([bytes, 0])
    }

    #[inline(always)]
    fn sum_blocks(self, vector: uint8x16_t) -> [u64; 2] {
        cast(vector)
    }

    #[inline(always)]
    fn product(self, a: u64, b: u64) -> [u64; 2] {
        // The intrinsic is inlined only into a function that names its feature.
        #[inline]
        #[target_feature(enable = "aes")]
        fn product(a: u64, b: u64) -> u128 {
            vmull_p64(a, b)
        }
        // SAFETY: `self` proves these instructions.
        cast(unsafe { product(a, b) })
    }
}
