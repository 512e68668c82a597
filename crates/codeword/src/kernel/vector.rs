//! What the algorithms ask of a vector unit, so that each is written once.

use bytemuck::Pod;

/// The lanes within which every unit can move bytes cheaply.
pub(super) const BLOCK: usize = 16;

/// A set of vector instructions.
pub(super) trait Unit: Copy + Send + Sync + 'static {
    type Vector: Pod + Send + Sync;
    const WIDTH: usize = size_of::<Self::Vector>();

    /// Runs `job` with the unit's instructions enabled. Only code inlined into it gets them.
    fn run<R>(self, job: impl FnOnce() -> R) -> R;

    /// Asks for a vector ahead of its use, on a unit that is faster than the cache. Any address will do.
    #[inline(always)]
    fn prefetch(self, _: *const u8) {}
}

/// A vector unit, seen as lanes of bytes.
pub(super) trait Vectors: Unit {
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Lanes 1… of `low`, then lane 0 of `high`.
    fn shift_down(self, low: Self::Vector, high: Self::Vector) -> Self::Vector;

    /// Bit i tells whether lane i is equal in the two.
    fn equal_lanes(self, a: Self::Vector, b: Self::Vector) -> u64;

    /// Within each block: the low halves of the two in alternation, and the high halves.
    fn interleave(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];

    /// The vector whose block i is `block(i)`.
    fn join(self, block: impl Fn(usize) -> [u8; BLOCK]) -> Self::Vector;

    /// Within each block, lane j of vector i changes places with lane i of vector j.
    #[inline(always)]
    fn transpose(self, vectors: [Self::Vector; BLOCK]) -> [Self::Vector; BLOCK] {
        self.riffle(self.riffle(self.riffle(self.riffle(vectors))))
    }

    #[inline(always)]
    fn riffle(self, vectors: [Self::Vector; BLOCK]) -> [Self::Vector; BLOCK] {
        let mut riffled = vectors;
        for index in 0..BLOCK / 2 {
            [riffled[2 * index], riffled[2 * index + 1]] = self.interleave(vectors[index], vectors[index + BLOCK / 2]);
        }
        riffled
    }

    /// The first sixteen columns of a table that has a row for each lane.
    #[inline(always)]
    fn load_columns(self, table: &[u8], row_length: usize) -> [Self::Vector; BLOCK] {
        assert!(row_length.saturating_mul(Self::WIDTH - 1) <= table.len().checked_sub(BLOCK).expect("a whole block"));
        let mut rows = [self.zero(); BLOCK];
        for (index, row) in rows.iter_mut().enumerate() {
            // SAFETY: `join` asks for rows below WIDTH, and the last of those ends inside `table`.
            *row = self.join(|block| unsafe { *table.as_ptr().add((BLOCK * block + index) * row_length).cast() });
        }
        self.transpose(rows)
    }

    #[inline(always)]
    fn zero(self) -> Self::Vector {
        bytemuck::Zeroable::zeroed()
    }

    /// Vector number `index` of `bytes`.
    #[inline(always)]
    fn load(self, bytes: &[u8], index: usize) -> Self::Vector {
        bytemuck::pod_read_unaligned(&bytes[index * Self::WIDTH..][..Self::WIDTH])
    }

    #[inline(always)]
    fn store(self, bytes: &mut [u8], index: usize, vector: Self::Vector) {
        bytes[index * Self::WIDTH..][..Self::WIDTH].copy_from_slice(bytemuck::bytes_of(&vector));
    }
}

/// A vector unit that looks every lane up in a table of sixteen bytes.
pub(super) trait Shuffles: Vectors {
    /// The low and the high four bits of each lane.
    fn nibbles(self, vector: Self::Vector) -> [Self::Vector; 2];

    /// A lane from 128 up gives zero.
    fn look_up(self, table: &[u8; 16], nibbles: Self::Vector) -> Self::Vector;
}

/// A vector unit, seen as lanes of unsigned 8-bit numbers.
#[cfg_attr(not(feature = "analysis"), allow(dead_code))]
pub(super) trait Bytes: Shuffles {
    fn repeat_byte(self, byte: u8) -> Self::Vector;

    /// Sums wrap.
    fn add_bytes(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn subtract_bytes(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn add_saturating(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn least_bytes(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn greatest_bytes(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// The bits that are set in both.
    fn both(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Of even numbers.
    fn halve(self, vector: Self::Vector) -> Self::Vector;

    /// Bit i is the highest bit of lane i.
    fn top_bits(self, vector: Self::Vector) -> u64;

    /// As [`look_up`](Shuffles::look_up), with zero for any lane above 15.
    fn look_up_or_zero(self, table: &[u8; 16], places: Self::Vector) -> Self::Vector;

    /// 255 in the lanes that hold zero, and zero in the others.
    #[inline(always)]
    fn where_zero(self, vector: Self::Vector) -> Self::Vector {
        self.subtract_bytes(self.least_bytes(vector, self.repeat_byte(1)), self.repeat_byte(1))
    }

    /// `chosen` where `mask` is 255, and `other` where it is zero.
    #[inline(always)]
    fn blend(self, mask: Self::Vector, chosen: Self::Vector, other: Self::Vector) -> Self::Vector {
        self.xor(other, self.both(mask, self.xor(chosen, other)))
    }
}

/// A vector unit, seen as lanes of signed 16-bit numbers. Sums wrap.
pub(super) trait Numbers: Unit {
    const LANES: usize = Self::WIDTH / 2;
    /// Whether an operation takes a lane at a time, which makes long unrolled code too large.
    const IS_SCALAR: bool = false;

    fn repeat(self, number: i16) -> Self::Vector;

    /// Lane 0 in every lane.
    fn repeat_first(self, vector: Self::Vector) -> Self::Vector;

    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn subtract(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn minimum(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn shift_left(self, vector: Self::Vector, bits: u32) -> Self::Vector;

    /// Zeros come in at the top.
    fn shift_right(self, vector: Self::Vector, bits: u32) -> Self::Vector;

    /// `negative` in the lanes where `signs` is, and else `other`.
    fn choose(self, signs: Self::Vector, negative: Self::Vector, other: Self::Vector) -> Self::Vector;

    /// In each lane, the low byte of `high` above that of `low`.
    #[inline(always)]
    fn low_bytes(self, high: Self::Vector, low: Self::Vector) -> Self::Vector {
        self.or(self.shift_left(high, 8), self.and(low, self.repeat(0xff)))
    }

    /// In each lane, the low nibbles of the four, the first one's highest.
    #[inline(always)]
    fn low_nibbles(self, [a, b, c, d]: [Self::Vector; 4]) -> Self::Vector {
        let (even, odd, mask) = (self.low_bytes(a, c), self.low_bytes(b, d), self.repeat(0x0f0f));
        self.or(self.shift_left(self.and(even, mask), 4), self.and(odd, mask))
    }

    /// In each lane, the sum of its two signed bytes in `values`, each times its byte in `weights`.
    /// Weights run from 0 to 127.
    fn weigh(self, weights: Self::Vector, values: Self::Vector) -> Self::Vector;

    /// All the lanes of the two in alternation.
    fn zip(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];

    /// Whether [`zip_in_round`](Self::zip_in_round) is cheaper than [`zip`](Self::zip).
    const HAS_ROUNDS: bool = false;

    /// Four zips in a row, as `turn` 0 to 3, may leave the lanes in another order between them.
    #[inline(always)]
    fn zip_in_round(self, a: Self::Vector, b: Self::Vector, _turn: usize) -> [Self::Vector; 2] {
        self.zip(a, b)
    }

    /// The lane whose number is in `lane` before that turn.
    fn lane_in_round(lane: usize, _turn: usize) -> usize {
        lane
    }
}

/// The lanes of a mask, ascending.
#[inline(always)]
pub(super) fn set_bits(mut mask: u64) -> impl Iterator<Item = usize> {
    (0..mask.count_ones()).map(move |_| {
        let lane = mask.trailing_zeros() as usize;
        mask &= mask - 1;
        lane
    })
}

/// Keeps a buffer from straddling cache lines.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Aligned<T>(pub T);
