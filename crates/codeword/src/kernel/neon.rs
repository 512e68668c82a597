//! The 128-bit vectors of AArch64.

use alloc::boxed::Box;
use core::arch::aarch64::*;

use super::Kernel;
use super::reed_solomon::{self, ByteCodec, Layout};
use super::vector::{Shuffles, Vectors};

/// This module is compiled only for targets that always have NEON.
#[derive(Clone, Copy)]
pub(super) struct Neon;

impl Kernel for Neon {
    fn name(&self) -> &'static str {
        "neon"
    }

    fn reed_solomon<'a>(&self, layout: &dyn Fn() -> Layout<'a>) -> Option<Box<dyn ByteCodec>> {
        Some(reed_solomon::by_shuffles(*self, &layout()))
    }
}

impl Vectors for Neon {
    type Vector = uint8x16_t;

    #[inline(always)]
    fn run<R>(self, job: impl FnOnce() -> R) -> R {
        job()
    }

    #[inline(always)]
    fn xor(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { veorq_u8(a, b) }
    }

    #[inline(always)]
    fn shift_down(self, low: uint8x16_t, high: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vextq_u8::<1>(low, high) }
    }

    #[inline(always)]
    fn interleave(self, a: uint8x16_t, b: uint8x16_t) -> [uint8x16_t; 2] {
        // SAFETY: the target has NEON.
        unsafe { [vzip1q_u8(a, b), vzip2q_u8(a, b)] }
    }

    #[inline(always)]
    fn join(self, block: impl Fn(usize) -> [u8; 16]) -> uint8x16_t {
        bytemuck::cast(block(0))
    }

    #[inline(always)]
    fn equal_lanes(self, a: uint8x16_t, b: uint8x16_t) -> u64 {
        let weights = bytemuck::cast([0x8040_2010_0804_0201_u64; 2]);
        // SAFETY: the target has NEON.
        unsafe {
            let bits = vandq_u8(vceqq_u8(a, b), weights);
            u64::from(vaddv_u8(vget_low_u8(bits))) | u64::from(vaddv_u8(vget_high_u8(bits))) << 8
        }
    }
}

impl Shuffles for Neon {
    #[inline(always)]
    fn nibbles(self, vector: uint8x16_t) -> [uint8x16_t; 2] {
        // SAFETY: the target has NEON.
        unsafe { [vandq_u8(vector, vdupq_n_u8(15)), vshrq_n_u8::<4>(vector)] }
    }

    #[inline(always)]
    fn look_up(self, table: &[u8; 16], nibbles: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vqtbl1q_u8(bytemuck::cast(*table), nibbles) }
    }
}
