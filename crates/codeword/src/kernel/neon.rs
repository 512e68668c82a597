//! The 128-bit vectors of AArch64.

use alloc::boxed::Box;
use core::arch::aarch64::*;

use bytemuck::cast;

use super::Kernel;
use super::carryless::{self, Multiplier};
#[cfg(feature = "analysis")]
use super::hamming::Hamming;
use super::reed_solomon::{self, ByteCodec, Layout};
use super::shards::{self, Mixer, Nibbles};
use super::vector::{Bytes, Numbers, Shuffles, Unit, Vectors};
use super::viterbi::{self, Sweeper, Trellis};
use crate::algebra::Matrix;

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

    fn own_mixer(&self, matrix: &Matrix) -> Option<Box<dyn Mixer>> {
        Some(shards::on::<_, 2>(Nibbles(*self), matrix))
    }

    fn multipliers(&self) -> [Option<&'static Multiplier>; 2] {
        [carryless::arm::polynomial(), None]
    }

    #[cfg(feature = "analysis")]
    fn hamming(&self) -> &dyn Hamming {
        self
    }

    fn own_viterbi(&self, trellis: &Trellis) -> Option<Box<dyn Sweeper>> {
        Some(viterbi::on(*self, trellis))
    }
}

impl Unit for Neon {
    type Vector = uint8x16_t;

    #[inline(always)]
    fn run<R>(self, job: impl FnOnce() -> R) -> R {
        job()
    }
}

impl Vectors for Neon {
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
        cast(block(0))
    }

    #[inline(always)]
    fn equal_lanes(self, a: uint8x16_t, b: uint8x16_t) -> u64 {
        let weights = cast([0x8040_2010_0804_0201_u64; 2]);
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
        unsafe { vqtbl1q_u8(cast(*table), nibbles) }
    }
}

impl Bytes for Neon {
    #[inline(always)]
    fn repeat_byte(self, byte: u8) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vdupq_n_u8(byte) }
    }

    #[inline(always)]
    fn add_bytes(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vaddq_u8(a, b) }
    }

    #[inline(always)]
    fn subtract_bytes(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vsubq_u8(a, b) }
    }

    #[inline(always)]
    fn add_saturating(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vqaddq_u8(a, b) }
    }

    #[inline(always)]
    fn least_bytes(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vminq_u8(a, b) }
    }

    #[inline(always)]
    fn greatest_bytes(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vmaxq_u8(a, b) }
    }

    #[inline(always)]
    fn both(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vandq_u8(a, b) }
    }

    #[inline(always)]
    fn halve(self, vector: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vshrq_n_u8::<1>(vector) }
    }

    #[inline(always)]
    fn top_bits(self, vector: uint8x16_t) -> u64 {
        self.equal_lanes(self.greatest_bytes(vector, self.repeat_byte(128)), vector)
    }

    #[inline(always)]
    fn look_up_or_zero(self, table: &[u8; 16], places: uint8x16_t) -> uint8x16_t {
        self.look_up(table, places)
    }
}

impl Numbers for Neon {
    #[inline(always)]
    fn repeat(self, number: i16) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { cast(vdupq_n_s16(number)) }
    }

    #[inline(always)]
    fn repeat_first(self, vector: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { cast(vdupq_laneq_s16::<0>(cast(vector))) }
    }

    #[inline(always)]
    fn add(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { cast(vaddq_s16(cast(a), cast(b))) }
    }

    #[inline(always)]
    fn subtract(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { cast(vsubq_s16(cast(a), cast(b))) }
    }

    #[inline(always)]
    fn minimum(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { cast(vminq_s16(cast(a), cast(b))) }
    }

    #[inline(always)]
    fn and(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vandq_u8(a, b) }
    }

    #[inline(always)]
    fn or(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vorrq_u8(a, b) }
    }

    #[inline(always)]
    fn shift_left(self, vector: uint8x16_t, bits: u32) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { cast(vshlq_u16(cast(vector), vdupq_n_s16(bits as i16))) }
    }

    #[inline(always)]
    fn shift_right(self, vector: uint8x16_t, bits: u32) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { cast(vshlq_u16(cast(vector), vdupq_n_s16(-(bits as i16)))) }
    }

    #[inline(always)]
    fn choose(self, signs: uint8x16_t, negative: uint8x16_t, other: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vbslq_u8(cast(vcltzq_s16(cast(signs))), negative, other) }
    }

    #[inline(always)]
    fn low_bytes(self, high: uint8x16_t, low: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vtrn1q_u8(low, high) }
    }

    #[inline(always)]
    fn weigh(self, weights: uint8x16_t, values: uint8x16_t) -> uint8x16_t {
        let (weights, values) = (cast(weights), cast(values));
        // SAFETY: the target has NEON.
        unsafe { cast(vpaddq_s16(vmull_s8(vget_low_s8(weights), vget_low_s8(values)), vmull_high_s8(weights, values))) }
    }

    #[inline(always)]
    fn zip(self, a: uint8x16_t, b: uint8x16_t) -> [uint8x16_t; 2] {
        // SAFETY: the target has NEON.
        unsafe { [cast(vzip1q_s16(cast(a), cast(b))), cast(vzip2q_s16(cast(a), cast(b)))] }
    }
}
