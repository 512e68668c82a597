//! 128-bit vectors.

use alloc::boxed::Box;
use core::arch::x86_64::*;

use crate::algebra::Matrix;
use crate::kernel::Kernel;
use crate::kernel::carryless::{self, Multiplier};
#[cfg(feature = "analysis")]
use crate::kernel::hamming::Hamming;
use crate::kernel::reed_solomon::{self, ByteCodec, Layout};
use crate::kernel::shards::{self, Mixer, Nibbles};
use crate::kernel::vector::{Bytes, Numbers, Shuffles, Unit, Vectors};
use crate::kernel::viterbi::{self, Sweeper, Trellis};

cpufeatures::new!(processor, "ssse3");

/// Proof that the processor has SSSE3.
#[derive(Clone, Copy)]
struct Ssse3(());

pub(super) fn detect() -> Option<&'static dyn Kernel> {
    processor::get().then_some(&Ssse3(()))
}

impl Kernel for Ssse3 {
    fn name(&self) -> &'static str {
        "ssse3"
    }

    fn reed_solomon<'a>(&self, layout: &dyn Fn() -> Layout<'a>) -> Option<Box<dyn ByteCodec>> {
        Some(reed_solomon::by_shuffles(*self, &layout()))
    }

    fn own_mixer(&self, matrix: &Matrix) -> Option<Box<dyn Mixer>> {
        Some(shards::on::<_, 2>(Nibbles(*self), matrix))
    }

    fn multipliers(&self) -> [Option<&'static Multiplier>; 2] {
        [carryless::x86::narrow(), None]
    }

    #[cfg(feature = "analysis")]
    fn hamming(&self) -> &dyn Hamming {
        self
    }

    fn own_viterbi(&self, trellis: &Trellis) -> Option<Box<dyn Sweeper>> {
        Some(viterbi::on(*self, trellis))
    }
}

impl Unit for Ssse3 {
    type Vector = __m128i;

    #[inline(always)]
    fn run<R>(self, job: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "ssse3")]
        fn enabled<R>(job: impl FnOnce() -> R) -> R {
            job()
        }
        // SAFETY: `self` proves SSSE3.
        unsafe { enabled(job) }
    }
}

impl Vectors for Ssse3 {
    #[inline(always)]
    fn xor(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_xor_si128(a, b) }
    }

    #[inline(always)]
    fn shift_down(self, low: __m128i, high: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_alignr_epi8::<1>(high, low) }
    }

    #[inline(always)]
    fn interleave(self, a: __m128i, b: __m128i) -> [__m128i; 2] {
        // SAFETY: `self` proves SSSE3.
        unsafe { [_mm_unpacklo_epi8(a, b), _mm_unpackhi_epi8(a, b)] }
    }

    #[inline(always)]
    fn join(self, block: impl Fn(usize) -> [u8; 16]) -> __m128i {
        bytemuck::cast(block(0))
    }

    #[inline(always)]
    fn equal_lanes(self, a: __m128i, b: __m128i) -> u64 {
        // SAFETY: `self` proves SSSE3.
        u64::from(unsafe { _mm_movemask_epi8(_mm_cmpeq_epi8(a, b)) } as u16)
    }
}

impl Shuffles for Ssse3 {
    #[inline(always)]
    fn nibbles(self, vector: __m128i) -> [__m128i; 2] {
        // SAFETY: `self` proves SSSE3.
        unsafe {
            let mask = _mm_set1_epi8(15);
            [_mm_and_si128(vector, mask), _mm_and_si128(_mm_srli_epi16::<4>(vector), mask)]
        }
    }

    #[inline(always)]
    fn look_up(self, table: &[u8; 16], nibbles: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_shuffle_epi8(bytemuck::cast(*table), nibbles) }
    }
}

impl Bytes for Ssse3 {
    #[inline(always)]
    fn repeat_byte(self, byte: u8) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_set1_epi8(byte as i8) }
    }

    #[inline(always)]
    fn add_bytes(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_add_epi8(a, b) }
    }

    #[inline(always)]
    fn subtract_bytes(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_sub_epi8(a, b) }
    }

    #[inline(always)]
    fn add_saturating(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_adds_epu8(a, b) }
    }

    #[inline(always)]
    fn least_bytes(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_min_epu8(a, b) }
    }

    #[inline(always)]
    fn greatest_bytes(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_max_epu8(a, b) }
    }

    #[inline(always)]
    fn both(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_and_si128(a, b) }
    }

    #[inline(always)]
    fn halve(self, vector: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_avg_epu8(vector, self.zero()) }
    }

    #[inline(always)]
    fn top_bits(self, vector: __m128i) -> u64 {
        // SAFETY: `self` proves SSSE3.
        u64::from(unsafe { _mm_movemask_epi8(vector) } as u16)
    }

    #[inline(always)]
    fn look_up_or_zero(self, table: &[u8; 16], places: __m128i) -> __m128i {
        self.look_up(table, self.add_saturating(places, self.repeat_byte(0x70)))
    }
}

impl Numbers for Ssse3 {
    #[inline(always)]
    fn repeat(self, number: i16) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_set1_epi16(number) }
    }

    #[inline(always)]
    fn repeat_first(self, vector: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_shuffle_epi8(vector, _mm_set1_epi16(0x0100)) }
    }

    #[inline(always)]
    fn add(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_add_epi16(a, b) }
    }

    #[inline(always)]
    fn subtract(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_sub_epi16(a, b) }
    }

    #[inline(always)]
    fn minimum(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_min_epi16(a, b) }
    }

    #[inline(always)]
    fn and(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_and_si128(a, b) }
    }

    #[inline(always)]
    fn or(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_or_si128(a, b) }
    }

    #[inline(always)]
    fn shift_left(self, vector: __m128i, bits: u32) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_sll_epi16(vector, _mm_cvtsi32_si128(bits as i32)) }
    }

    #[inline(always)]
    fn shift_right(self, vector: __m128i, bits: u32) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_srl_epi16(vector, _mm_cvtsi32_si128(bits as i32)) }
    }

    #[inline(always)]
    fn choose(self, signs: __m128i, negative: __m128i, other: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { self.xor(other, self.and(_mm_srai_epi16::<15>(signs), self.xor(negative, other))) }
    }

    #[inline(always)]
    fn low_bytes(self, high: __m128i, low: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_or_si128(self.shift_left(high, 8), self.and(low, self.repeat(255))) }
    }

    #[inline(always)]
    fn weigh(self, weights: __m128i, values: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_maddubs_epi16(weights, values) }
    }

    #[inline(always)]
    fn zip(self, a: __m128i, b: __m128i) -> [__m128i; 2] {
        // SAFETY: `self` proves SSSE3.
        unsafe { [_mm_unpacklo_epi16(a, b), _mm_unpackhi_epi16(a, b)] }
    }
}
