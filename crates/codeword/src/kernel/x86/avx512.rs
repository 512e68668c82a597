//! 512-bit vectors, with the Galois field instructions.

use alloc::boxed::Box;
use core::arch::x86_64::*;

use super::{avx2, gfni};
use crate::algebra::Matrix;
use crate::kernel::carryless::{self, Multiplier};
#[cfg(feature = "analysis")]
use crate::kernel::hamming::Hamming;
use crate::kernel::reed_solomon::{ByteCodec, Layout};
use crate::kernel::shards::{self, Mixer};
use crate::kernel::vector::{Bytes, Numbers, Shuffles, Unit, Vectors};
use crate::kernel::viterbi::{self, Sweeper, Trellis};
use crate::kernel::{Kernel, sieve};

cpufeatures::new!(processor, "avx512f", "avx512bw", "avx512vl", "avx512vbmi", "avx512vbmi2", "gfni", "bmi2", "popcnt");

/// Proof that the processor has AVX-512 (F, BW, VL, VBMI and VBMI2), GFNI, BMI2 and POPCNT.
#[derive(Clone, Copy)]
pub(super) struct Avx512(());

pub(super) fn detect() -> Option<&'static dyn Kernel> {
    processor::get().then_some(&Avx512(()))
}

impl Kernel for Avx512 {
    fn name(&self) -> &'static str {
        "avx512"
    }

    fn reed_solomon<'a>(&self, layout: &dyn Fn() -> Layout<'a>) -> Option<Box<dyn ByteCodec>> {
        match layout() {
            layout if layout.field.order() == 256 => Some(gfni::codec(*self, &layout)),
            _ => avx2::detect()?.reed_solomon(layout),
        }
    }

    fn own_mixer(&self, matrix: &Matrix) -> Option<Box<dyn Mixer>> {
        Some(shards::on::<_, 4>(*self, matrix))
    }

    fn multipliers(&self) -> [Option<&'static Multiplier>; 2] {
        [carryless::x86::wide(), carryless::x86::narrow()]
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

impl Unit for Avx512 {
    type Vector = __m512i;

    #[inline(always)]
    fn run<R>(self, job: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2,gfni,bmi2,popcnt")]
        fn enabled<R>(job: impl FnOnce() -> R) -> R {
            job()
        }
        // SAFETY: `self` proves these features.
        unsafe { enabled(job) }
    }

    #[inline(always)]
    fn prefetch(self, address: *const u8) {
        // SAFETY: a prefetch reads nothing, and faults at no address.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
    }
}

impl Vectors for Avx512 {
    #[inline(always)]
    fn xor(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_xor_si512(a, b) }
    }

    #[inline(always)]
    fn shift_down(self, low: __m512i, high: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_alignr_epi8::<1>(_mm512_alignr_epi32::<4>(high, low), low) }
    }

    #[inline(always)]
    fn interleave(self, a: __m512i, b: __m512i) -> [__m512i; 2] {
        // SAFETY: `self` proves AVX-512.
        unsafe { [_mm512_unpacklo_epi8(a, b), _mm512_unpackhi_epi8(a, b)] }
    }

    #[inline(always)]
    fn join(self, block: impl Fn(usize) -> [u8; 16]) -> __m512i {
        let [a, b, c, d]: [__m128i; 4] = bytemuck::cast([block(0), block(1), block(2), block(3)]);
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_inserti64x4::<1>(_mm512_castsi256_si512(_mm256_set_m128i(b, a)), _mm256_set_m128i(d, c)) }
    }

    #[inline(always)]
    fn equal_lanes(self, a: __m512i, b: __m512i) -> u64 {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_cmpeq_epi8_mask(a, b) }
    }
}

impl Shuffles for Avx512 {
    #[inline(always)]
    fn nibbles(self, vector: __m512i) -> [__m512i; 2] {
        // SAFETY: `self` proves AVX-512.
        let high = unsafe { _mm512_srli_epi16::<4>(vector) };
        [self.both(vector, self.repeat_byte(15)), self.both(high, self.repeat_byte(15))]
    }

    #[inline(always)]
    fn look_up(self, table: &[u8; 16], nibbles: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_shuffle_epi8(_mm512_broadcast_i32x4(bytemuck::cast(*table)), nibbles) }
    }
}

impl Bytes for Avx512 {
    #[inline(always)]
    fn repeat_byte(self, byte: u8) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_set1_epi8(byte as i8) }
    }

    #[inline(always)]
    fn add_bytes(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_add_epi8(a, b) }
    }

    #[inline(always)]
    fn subtract_bytes(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_sub_epi8(a, b) }
    }

    #[inline(always)]
    fn add_saturating(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_adds_epu8(a, b) }
    }

    #[inline(always)]
    fn least_bytes(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_min_epu8(a, b) }
    }

    #[inline(always)]
    fn greatest_bytes(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_max_epu8(a, b) }
    }

    #[inline(always)]
    fn both(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_and_si512(a, b) }
    }

    #[inline(always)]
    fn halve(self, vector: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_avg_epu8(vector, self.zero()) }
    }

    #[inline(always)]
    fn top_bits(self, vector: __m512i) -> u64 {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_movepi8_mask(vector) }
    }

    #[inline(always)]
    fn look_up_or_zero(self, table: &[u8; 16], places: __m512i) -> __m512i {
        self.look_up(table, self.add_saturating(places, self.repeat_byte(0x70)))
    }
}

/// Lanes 0, 32, 1, 33, … of two vectors side by side.
const ALTERNATION: [u16; 64] = {
    let (mut sources, mut lane) = ([0; 64], 0);
    while lane < 64 {
        sources[lane as usize] = lane / 2 + 32 * (lane % 2);
        lane += 1;
    }
    sources
};

impl Numbers for Avx512 {
    #[inline(always)]
    fn repeat(self, number: i16) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_set1_epi16(number) }
    }

    #[inline(always)]
    fn repeat_first(self, vector: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_broadcastw_epi16(_mm512_castsi512_si128(vector)) }
    }

    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_add_epi16(a, b) }
    }

    #[inline(always)]
    fn subtract(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_sub_epi16(a, b) }
    }

    #[inline(always)]
    fn minimum(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_min_epi16(a, b) }
    }

    #[inline(always)]
    fn and(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_and_si512(a, b) }
    }

    #[inline(always)]
    fn or(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_or_si512(a, b) }
    }

    #[inline(always)]
    fn shift_left(self, vector: __m512i, bits: u32) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_sll_epi16(vector, _mm_cvtsi32_si128(bits as i32)) }
    }

    #[inline(always)]
    fn shift_right(self, vector: __m512i, bits: u32) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_srl_epi16(vector, _mm_cvtsi32_si128(bits as i32)) }
    }

    #[inline(always)]
    fn choose(self, signs: __m512i, negative: __m512i, other: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_mask_mov_epi16(other, _mm512_movepi16_mask(signs), negative) }
    }

    #[inline(always)]
    fn low_nibbles(self, [a, b, c, d]: [__m512i; 4]) -> __m512i {
        // SAFETY: `self` proves AVX-512 with VBMI2.
        unsafe {
            let two = _mm512_shrdi_epi16::<4>(_mm512_slli_epi16::<12>(d), c);
            _mm512_shrdi_epi16::<4>(_mm512_shrdi_epi16::<4>(two, b), a)
        }
    }

    #[inline(always)]
    fn weigh(self, weights: __m512i, values: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_maddubs_epi16(weights, values) }
    }

    #[inline(always)]
    fn zip(self, a: __m512i, b: __m512i) -> [__m512i; 2] {
        let [first, second]: [__m512i; 2] = bytemuck::cast(ALTERNATION);
        // SAFETY: `self` proves AVX-512.
        unsafe { [_mm512_permutex2var_epi16(a, first, b), _mm512_permutex2var_epi16(a, second, b)] }
    }
}

/// The bit matrix that [`Avx512::map_bits`] leaves bytes unchanged by.
pub(super) const IDENTITY: u64 = 0x0102_0408_1020_4080;

/// Bit i is set for each of the first `count` lanes.
#[inline(always)]
pub(super) fn first_lanes(count: usize) -> u64 {
    if count >= 64 { u64::MAX } else { (1 << count) - 1 }
}

impl Avx512 {
    #[inline(always)]
    pub(super) fn splat(self, byte: u8) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_set1_epi8(byte as i8) }
    }

    /// Four bytes, repeated sixteen times.
    #[inline(always)]
    pub(super) fn splat_four(self, bytes: [u8; 4]) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_set1_epi32(i32::from_le_bytes(bytes)) }
    }

    /// The XOR of each four neighbouring lanes.
    #[inline(always)]
    pub(super) fn fold_fours(self, vector: __m512i) -> [u8; 16] {
        // SAFETY: `self` proves AVX-512.
        bytemuck::cast(unsafe {
            let pairs = _mm512_xor_si512(vector, _mm512_srli_epi32::<16>(vector));
            _mm512_cvtepi32_epi8(_mm512_xor_si512(pairs, _mm512_srli_epi32::<8>(pairs)))
        })
    }

    /// Up to 64 bytes, then zeros.
    #[inline(always)]
    pub(super) fn load_partial(self, bytes: &[u8]) -> __m512i {
        // SAFETY: `self` proves AVX-512, and the mask keeps the read inside `bytes`.
        unsafe { _mm512_maskz_loadu_epi8(first_lanes(bytes.len()), bytes.as_ptr().cast()) }
    }

    /// Writes as many lanes as `bytes` has room for.
    #[inline(always)]
    pub(super) fn store_partial(self, bytes: &mut [u8], vector: __m512i) {
        // SAFETY: `self` proves AVX-512, and the mask keeps the write inside `bytes`.
        unsafe { _mm512_mask_storeu_epi8(bytes.as_mut_ptr().cast(), first_lanes(bytes.len()), vector) }
    }

    /// `chosen` in the lanes of `mask`, else `other`.
    #[inline(always)]
    pub(super) fn select(self, mask: u64, chosen: __m512i, other: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_mask_mov_epi8(other, mask, chosen) }
    }

    /// Lane i takes the lane of `vector` that lane i of `sources` names.
    #[inline(always)]
    pub(super) fn permute(self, vector: __m512i, sources: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 with VBMI.
        unsafe { _mm512_permutexvar_epi8(sources, vector) }
    }

    #[inline(always)]
    pub(super) fn subtract_bytes(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_sub_epi8(a, b) }
    }

    /// Bit i tells whether lane i of `a` is at most that of `b`.
    #[inline(always)]
    pub(super) fn lanes_at_most(self, a: __m512i, b: __m512i) -> u64 {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_cmple_epu8_mask(a, b) }
    }

    /// The products in the AES field, modulo 0x11b.
    #[inline(always)]
    pub(super) fn multiply(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 and GFNI.
        unsafe { _mm512_gf2p8mul_epi8(a, b) }
    }

    /// The inverses in the AES field; zero stays zero.
    #[inline(always)]
    pub(super) fn invert(self, vector: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 and GFNI.
        unsafe { _mm512_gf2p8affineinv_epi64_epi8::<0>(vector, _mm512_set1_epi64(IDENTITY as i64)) }
    }

    /// Bit i of each result is the parity of the lane under byte 7 − i of `matrix`.
    #[inline(always)]
    pub(super) fn map_bits(self, vector: __m512i, matrix: u64) -> __m512i {
        // SAFETY: `self` proves AVX-512 and GFNI.
        unsafe { _mm512_gf2p8affine_epi64_epi8::<0>(vector, _mm512_set1_epi64(matrix as i64)) }
    }
}
