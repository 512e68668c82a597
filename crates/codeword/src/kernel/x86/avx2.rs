//! 256-bit vectors.

use alloc::boxed::Box;
use core::arch::x86_64::*;

use crate::algebra::Matrix;
use crate::kernel::carryless::{self, Multiplier};
#[cfg(feature = "analysis")]
use crate::kernel::hamming::Hamming;
use crate::kernel::reed_solomon::{self, ByteCodec, Layout};
use crate::kernel::shards::{self, Mixer, Nibbles};
use crate::kernel::vector::{Bytes, Numbers, Shuffles, Unit, Vectors};
use crate::kernel::viterbi::{self, Sweeper, Trellis};
use crate::kernel::{Kernel, sieve};

cpufeatures::new!(processor, "avx2", "popcnt");

/// Proof that the processor has AVX2 and POPCNT.
#[derive(Clone, Copy)]
struct Avx2(());

pub(super) fn detect() -> Option<&'static dyn Kernel> {
    processor::get().then_some(&Avx2(()))
}

impl Kernel for Avx2 {
    fn name(&self) -> &'static str {
        "avx2"
    }

    fn reed_solomon<'a>(&self, layout: &dyn Fn() -> Layout<'a>) -> Option<Box<dyn ByteCodec>> {
        Some(reed_solomon::by_shuffles(*self, &layout()))
    }

    fn own_mixer(&self, matrix: &Matrix) -> Option<Box<dyn Mixer>> {
        Some(shards::on::<_, 2>(Nibbles(*self), matrix))
    }

    fn multipliers(&self) -> [Option<&'static Multiplier>; 2] {
        [carryless::x86::middle(), carryless::x86::narrow()]
    }

    fn sieve(&self, planes: sieve::Planes, blocks: usize, found: &mut dyn FnMut(usize)) {
        self.run(
            #[inline(always)]
            || planes.sift(blocks, found),
        );
    }

    #[cfg(feature = "analysis")]
    fn hamming(&self) -> &dyn Hamming {
        self
    }

    fn own_viterbi(&self, trellis: &Trellis) -> Option<Box<dyn Sweeper>> {
        Some(viterbi::on(*self, trellis))
    }
}

impl Unit for Avx2 {
    type Vector = __m256i;

    #[inline(always)]
    fn run<R>(self, job: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,popcnt")]
        fn enabled<R>(job: impl FnOnce() -> R) -> R {
            job()
        }
        // SAFETY: `self` proves these features.
        unsafe { enabled(job) }
    }
}

impl Vectors for Avx2 {
    #[inline(always)]
    fn xor(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_xor_si256(a, b) }
    }

    #[inline(always)]
    fn shift_down(self, low: __m256i, high: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_alignr_epi8::<1>(_mm256_permute2x128_si256::<0x21>(low, high), low) }
    }

    #[inline(always)]
    fn interleave(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
        // SAFETY: `self` proves AVX2.
        unsafe { [_mm256_unpacklo_epi8(a, b), _mm256_unpackhi_epi8(a, b)] }
    }

    #[inline(always)]
    fn join(self, block: impl Fn(usize) -> [u8; 16]) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_set_m128i(bytemuck::cast(block(1)), bytemuck::cast(block(0))) }
    }

    #[inline(always)]
    fn equal_lanes(self, a: __m256i, b: __m256i) -> u64 {
        // SAFETY: `self` proves AVX2.
        u64::from(unsafe { _mm256_movemask_epi8(_mm256_cmpeq_epi8(a, b)) } as u32)
    }
}

impl Shuffles for Avx2 {
    #[inline(always)]
    fn nibbles(self, vector: __m256i) -> [__m256i; 2] {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let mask = _mm256_set1_epi8(15);
            [_mm256_and_si256(vector, mask), _mm256_and_si256(_mm256_srli_epi16::<4>(vector), mask)]
        }
    }

    #[inline(always)]
    fn look_up(self, table: &[u8; 16], nibbles: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(bytemuck::cast(*table)), nibbles) }
    }
}

impl Bytes for Avx2 {
    #[inline(always)]
    fn repeat_byte(self, byte: u8) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_set1_epi8(byte as i8) }
    }

    #[inline(always)]
    fn add_bytes(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_add_epi8(a, b) }
    }

    #[inline(always)]
    fn subtract_bytes(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_sub_epi8(a, b) }
    }

    #[inline(always)]
    fn add_saturating(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_adds_epu8(a, b) }
    }

    #[inline(always)]
    fn least_bytes(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_min_epu8(a, b) }
    }

    #[inline(always)]
    fn greatest_bytes(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_max_epu8(a, b) }
    }

    #[inline(always)]
    fn both(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_and_si256(a, b) }
    }

    #[inline(always)]
    fn halve(self, vector: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_avg_epu8(vector, self.zero()) }
    }

    #[inline(always)]
    fn top_bits(self, vector: __m256i) -> u64 {
        // SAFETY: `self` proves AVX2.
        u64::from(unsafe { _mm256_movemask_epi8(vector) } as u32)
    }

    #[inline(always)]
    fn look_up_or_zero(self, table: &[u8; 16], places: __m256i) -> __m256i {
        self.look_up(table, self.add_saturating(places, self.repeat_byte(0x70)))
    }
}

impl Numbers for Avx2 {
    #[inline(always)]
    fn repeat(self, number: i16) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_set1_epi16(number) }
    }

    #[inline(always)]
    fn repeat_first(self, vector: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_broadcastw_epi16(_mm256_castsi256_si128(vector)) }
    }

    #[inline(always)]
    fn add(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_add_epi16(a, b) }
    }

    #[inline(always)]
    fn subtract(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_sub_epi16(a, b) }
    }

    #[inline(always)]
    fn minimum(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_min_epi16(a, b) }
    }

    #[inline(always)]
    fn and(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_and_si256(a, b) }
    }

    #[inline(always)]
    fn or(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_or_si256(a, b) }
    }

    #[inline(always)]
    fn shift_left(self, vector: __m256i, bits: u32) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_sll_epi16(vector, _mm_cvtsi32_si128(bits as i32)) }
    }

    #[inline(always)]
    fn shift_right(self, vector: __m256i, bits: u32) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_srl_epi16(vector, _mm_cvtsi32_si128(bits as i32)) }
    }

    #[inline(always)]
    fn choose(self, signs: __m256i, negative: __m256i, other: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_blendv_epi8(other, negative, _mm256_srai_epi16::<15>(signs)) }
    }

    #[inline(always)]
    fn low_bytes(self, high: __m256i, low: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_blendv_epi8(low, self.shift_left(high, 8), self.repeat(-256)) }
    }

    #[inline(always)]
    fn weigh(self, weights: __m256i, values: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_maddubs_epi16(weights, values) }
    }

    #[inline(always)]
    fn zip(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let (low, high) = (_mm256_unpacklo_epi16(a, b), _mm256_unpackhi_epi16(a, b));
            [_mm256_permute2x128_si256::<0x20>(low, high), _mm256_permute2x128_si256::<0x31>(low, high)]
        }
    }

    /// Moves between the halves are slow. In a round, the half stands for one bit of the lane's
    /// number as that bit ages, so only the first turn crosses.
    const HAS_ROUNDS: bool = true;

    #[inline(always)]
    fn zip_in_round(self, a: __m256i, b: __m256i, turn: usize) -> [__m256i; 2] {
        // SAFETY: `self` proves AVX2.
        unsafe {
            match turn {
                0 => [_mm256_permute2x128_si256::<0x20>(a, b), _mm256_permute2x128_si256::<0x31>(a, b)],
                _ => [_mm256_unpacklo_epi16(a, b), _mm256_unpackhi_epi16(a, b)],
            }
        }
    }

    fn lane_in_round(lane: usize, turn: usize) -> usize {
        let (half, rest, age) = (lane / 8, lane % 8, (turn + 3) % 4);
        rest >> age << (age + 1) | half << age | rest & ((1 << age) - 1)
    }
}
