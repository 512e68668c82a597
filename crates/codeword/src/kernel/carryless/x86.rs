//! Carry-less products of x86-64. Each wider unit proves the narrower ones too.

use core::arch::x86_64::*;

use bytemuck::cast;

use super::{Carryless, Multiplier, crc, long, sparse};

const BACKWARDS: [u8; 16] = [15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0];

/// Proof that the processor has PCLMULQDQ and SSE4.2.
#[derive(Clone, Copy)]
struct Narrow(());

multiplier!(narrow, Narrow, "ssse3", "sse4.2", "pclmulqdq");

impl Carryless for Narrow {
    type Vector = __m128i;
    const SHARES_CASTAGNOLI: bool = true;

    #[inline(always)]
    fn castagnoli(self, register: u64, bytes: u64) -> u64 {
        // SAFETY: `self` proves these instructions.
        unsafe { _mm_crc32_u64(register, bytes) }
    }

    #[inline(always)]
    fn xor(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves these instructions.
        unsafe { _mm_xor_si128(a, b) }
    }

    #[inline(always)]
    fn multiply(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves these instructions.
        unsafe { self.xor(_mm_clmulepi64_si128::<0x00>(a, b), _mm_clmulepi64_si128::<0x11>(a, b)) }
    }

    #[inline(always)]
    fn reverse(self, vector: __m128i) -> __m128i {
        // SAFETY: `self` proves these instructions.
        unsafe { _mm_shuffle_epi8(vector, cast([BACKWARDS; 1])) }
    }

    #[inline(always)]
    fn begin_with(self, bytes: u64) -> __m128i {
        cast([bytes, 0])
    }

    #[inline(always)]
    fn sum_blocks(self, vector: __m128i) -> [u64; 2] {
        cast(vector)
    }

    #[inline(always)]
    fn product(self, a: u64, b: u64) -> [u64; 2] {
        // SAFETY: `self` proves these instructions.
        unsafe { cast(_mm_clmulepi64_si128::<0>(self.begin_with(a), self.begin_with(b))) }
    }
}

/// Proof that the processor has VPCLMULQDQ with AVX2.
#[derive(Clone, Copy)]
struct Middle(());

multiplier!(middle, Middle, "sse4.2", "avx2", "pclmulqdq", "vpclmulqdq");

impl Carryless for Middle {
    type Vector = __m256i;
    const SUMS_ARE_FASTER: bool = true;
    const SHARES_CASTAGNOLI: bool = true;

    #[inline(always)]
    fn castagnoli(self, register: u64, bytes: u64) -> u64 {
        Narrow(()).castagnoli(register, bytes)
    }

    #[inline(always)]
    fn xor(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves these instructions.
        unsafe { _mm256_xor_si256(a, b) }
    }

    #[inline(always)]
    fn multiply(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves these instructions.
        unsafe { self.xor(_mm256_clmulepi64_epi128::<0x00>(a, b), _mm256_clmulepi64_epi128::<0x11>(a, b)) }
    }

    #[inline(always)]
    fn reverse(self, vector: __m256i) -> __m256i {
        // SAFETY: `self` proves these instructions.
        unsafe { _mm256_shuffle_epi8(vector, cast([BACKWARDS; 2])) }
    }

    #[inline(always)]
    fn begin_with(self, bytes: u64) -> __m256i {
        cast([bytes, 0, 0, 0])
    }

    #[inline(always)]
    fn sum_blocks(self, vector: __m256i) -> [u64; 2] {
        // SAFETY: `self` proves these instructions.
        unsafe { cast(_mm_xor_si128(_mm256_castsi256_si128(vector), _mm256_extracti128_si256::<1>(vector))) }
    }

    #[inline(always)]
    fn product(self, a: u64, b: u64) -> [u64; 2] {
        Narrow(()).product(a, b)
    }
}

/// Proof that the processor has VPCLMULQDQ with AVX-512.
#[derive(Clone, Copy)]
struct Wide(());

multiplier!(wide, Wide, "sse4.2", "avx2", "avx512f", "avx512bw", "avx512vl", "pclmulqdq", "vpclmulqdq");

impl Carryless for Wide {
    type Vector = __m512i;
    const SUMS_ARE_FASTER: bool = true;

    #[inline(always)]
    fn xor(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves these instructions.
        unsafe { _mm512_xor_si512(a, b) }
    }

    #[inline(always)]
    fn multiply(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves these instructions.
        unsafe { self.xor(_mm512_clmulepi64_epi128::<0x00>(a, b), _mm512_clmulepi64_epi128::<0x11>(a, b)) }
    }

    #[inline(always)]
    fn reverse(self, vector: __m512i) -> __m512i {
        // SAFETY: `self` proves these instructions.
        unsafe { _mm512_shuffle_epi8(vector, cast([BACKWARDS; 4])) }
    }

    #[inline(always)]
    fn begin_with(self, bytes: u64) -> __m512i {
        cast([bytes, 0, 0, 0, 0, 0, 0, 0])
    }

    #[inline(always)]
    fn sum_blocks(self, vector: __m512i) -> [u64; 2] {
        let [low, high] = cast(vector);
        Middle(()).sum_blocks(Middle(()).xor(low, high))
    }

    #[inline(always)]
    fn product(self, a: u64, b: u64) -> [u64; 2] {
        Narrow(()).product(a, b)
    }
}
