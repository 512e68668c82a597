//! Arrays in place of vectors: the portable twin of [`Numbers`].

use core::array::from_fn;

use bytemuck::Pod;

use super::vector::{Numbers, Unit};

#[derive(Clone, Copy)]
pub(super) struct Array<const LANES: usize>;

impl<const LANES: usize> Unit for Array<LANES>
where
    [i16; LANES]: Pod,
{
    type Vector = [i16; LANES];

    #[inline(always)]
    fn run<R>(self, job: impl FnOnce() -> R) -> R {
        job()
    }
}

impl<const LANES: usize> Numbers for Array<LANES>
where
    [i16; LANES]: Pod,
{
    const IS_SCALAR: bool = true;

    #[inline]
    fn repeat(self, number: i16) -> [i16; LANES] {
        [number; LANES]
    }

    #[inline]
    fn repeat_first(self, vector: [i16; LANES]) -> [i16; LANES] {
        [vector[0]; LANES]
    }

    #[inline]
    fn add(self, a: [i16; LANES], b: [i16; LANES]) -> [i16; LANES] {
        from_fn(|lane| a[lane].wrapping_add(b[lane]))
    }

    #[inline]
    fn subtract(self, a: [i16; LANES], b: [i16; LANES]) -> [i16; LANES] {
        from_fn(|lane| a[lane].wrapping_sub(b[lane]))
    }

    #[inline]
    fn minimum(self, a: [i16; LANES], b: [i16; LANES]) -> [i16; LANES] {
        from_fn(|lane| a[lane].min(b[lane]))
    }

    #[inline]
    fn and(self, a: [i16; LANES], b: [i16; LANES]) -> [i16; LANES] {
        from_fn(|lane| a[lane] & b[lane])
    }

    #[inline]
    fn or(self, a: [i16; LANES], b: [i16; LANES]) -> [i16; LANES] {
        from_fn(|lane| a[lane] | b[lane])
    }

    #[inline]
    fn shift_left(self, vector: [i16; LANES], bits: u32) -> [i16; LANES] {
        from_fn(|lane| vector[lane] << bits)
    }

    #[inline]
    fn shift_right(self, vector: [i16; LANES], bits: u32) -> [i16; LANES] {
        from_fn(|lane| (vector[lane] as u16 >> bits) as i16)
    }

    #[inline]
    fn choose(self, signs: [i16; LANES], negative: [i16; LANES], other: [i16; LANES]) -> [i16; LANES] {
        from_fn(|lane| other[lane] ^ (signs[lane] >> 15 & (negative[lane] ^ other[lane])))
    }

    #[inline]
    fn low_bytes(self, high: [i16; LANES], low: [i16; LANES]) -> [i16; LANES] {
        from_fn(|lane| high[lane] << 8 | low[lane] & 255)
    }

    #[inline]
    fn weigh(self, weights: [i16; LANES], values: [i16; LANES]) -> [i16; LANES] {
        let low = |lane: usize| (weights[lane] & 0xff).wrapping_mul(values[lane] << 8 >> 8);
        from_fn(|lane| low(lane).wrapping_add((weights[lane] >> 8).wrapping_mul(values[lane] >> 8)))
    }

    #[inline]
    fn zip(self, a: [i16; LANES], b: [i16; LANES]) -> [[i16; LANES]; 2] {
        let half = |start: usize| from_fn(|lane| if lane % 2 == 0 { a[start + lane / 2] } else { b[start + lane / 2] });
        [half(0), half(LANES / 2)]
    }
}
