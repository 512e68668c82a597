//! CRCs by carry-less multiplication.
//!
//! Every width is worked as 64, with the polynomial shifted up. Sixteen bytes that lie d bits before
//! the end count as their product with x^d, which two multiplications bring back to sixteen bytes.
//! Barrett's reduction takes the sum of those to the remainder.

use bytemuck::{bytes_of, cast_slice, pod_read_unaligned};

use super::Carryless;

/// The vectors that are folded side by side, to hide the latency of a product.
const SUMS: usize = 4;
/// The blocks of sixteen bytes in twice so many of the widest vectors.
const BLOCKS: usize = 2 * SUMS * 4;

/// The powers of x that a polynomial needs, for the low and the high half of a block.
pub(crate) struct Keys {
    /// For each of the last blocks, to the end of the message and 64 bits further.
    ends: [[u64; 2]; BLOCKS],
    /// Over all the sums, if a vector has 1, 2 or 4 blocks.
    strides: [[[u64; 2]; 4]; 3],
    /// The polynomial without its leading term, and the quotient that Barrett's reduction needs.
    polynomial: u64,
    reciprocal: u64,
    is_castagnoli: bool,
}

impl Keys {
    /// `polynomial` has its highest term below the leading one in bit 63.
    pub(crate) fn new(polynomial: u64, is_reflected: bool) -> Self {
        let times_x = |value: u64| (value << 1) ^ (polynomial * (value >> 63));
        // A reflected product comes out one place too high.
        let (mut power, mut powers) = (if is_reflected { 1 << 63 } else { polynomial }, [0; 2 * BLOCKS + 1]);
        for entry in &mut powers[1..] {
            (*entry, power) = (power, (0..64).fold(power, |power, _| times_x(power)));
        }
        let key = |halves: usize| match is_reflected {
            true => [powers[halves + 1].reverse_bits(), powers[halves].reverse_bits()],
            false => [powers[halves], powers[halves + 1]],
        };
        let divide = |(quotient, remainder): (u64, u64), _| (quotient << 1 | remainder >> 63, times_x(remainder));
        let (reciprocal, _) = (0..64).fold((0, if is_reflected { 1 << 63 } else { polynomial }), divide);
        let oriented = |value: u64| if is_reflected { value.reverse_bits() } else { value };
        Self {
            ends: core::array::from_fn(|block| key(2 * (BLOCKS - 1 - block) + 1)),
            strides: [1, 2, 4].map(|blocks| [key(2 * SUMS * blocks); 4]),
            polynomial: oriented(polynomial),
            reciprocal: oriented(reciprocal),
            is_castagnoli: is_reflected && polynomial == 0x1edc_6f41 << 32,
        }
    }
}

#[inline(always)]
pub(super) fn fold<U: Carryless, const REFLECTED: bool>(unit: U, keys: &Keys, register: u64, bytes: &[u8]) -> u64 {
    let read = |bytes: &[u8], index: usize| pod_read_unaligned(&bytes[index * U::WIDTH..][..U::WIDTH]);
    let orient = |vector| if REFLECTED { vector } else { unit.reverse(vector) };
    let first = unit.begin_with(if REFLECTED { register } else { register.swap_bytes() });
    let (mut sums, mut taken, mut rest) = ([orient(unit.xor(read(bytes, 0), first)); SUMS], 1, &bytes[U::WIDTH..]);
    if bytes.len() >= 2 * SUMS * U::WIDTH {
        for (index, sum) in sums.iter_mut().enumerate().skip(1) {
            *sum = orient(read(bytes, index));
        }
        let stride = read(bytes_of(&keys.strides[U::WIDTH / 32]), 0);
        let mut rounds = bytes[SUMS * U::WIDTH..].chunks_exact(SUMS * U::WIDTH);
        (taken, rest) = (SUMS, rounds.remainder());
        if REFLECTED && U::SHARES_CASTAGNOLI && keys.is_castagnoli {
            // Every second round goes to the instruction, which runs beside the products. Its result joins the next.
            let stride = read(bytes_of(&keys.strides[U::WIDTH / 16]), 0);
            while rounds.len() >= 2
                && let (Some(scalar), Some(round)) = (rounds.next(), rounds.next())
            {
                let limbs = scalar.as_chunks().0.iter();
                let carried = limbs.fold(0, |register, &limb| unit.castagnoli(register, u64::from_le_bytes(limb)));
                for (index, sum) in sums.iter_mut().enumerate() {
                    let vector = if index == 0 {
                        unit.xor(read(round, 0), unit.begin_with(carried))
                    } else {
                        read(round, index)
                    };
                    *sum = unit.xor(unit.multiply(*sum, stride), vector);
                }
            }
        }
        for round in rounds {
            for (index, sum) in sums.iter_mut().enumerate() {
                *sum = unit.xor(unit.multiply(*sum, stride), orient(read(round, index)));
            }
        }
    }
    let ends: &[u8] = cast_slice(&keys.ends);
    let (early, late) = ends[ends.len() - rest.len() - taken * U::WIDTH..].split_at(taken * U::WIDTH);
    let mut total = unit.multiply(sums[0], read(early, 0));
    if taken == SUMS {
        for (index, &sum) in sums.iter().enumerate().skip(1) {
            total = unit.xor(total, unit.multiply(sum, read(early, index)));
        }
    }
    for (vector, key) in rest.chunks_exact(U::WIDTH).zip(late.chunks_exact(U::WIDTH)) {
        total = unit.xor(total, unit.multiply(orient(read(vector, 0)), read(key, 0)));
    }
    let [low, high] = unit.sum_blocks(total);
    if REFLECTED {
        let [carry, product] = unit.product(unit.product(low, keys.reciprocal)[0], keys.polynomial);
        high ^ (product << 1 | carry >> 63)
    } else {
        low ^ unit.product(high ^ unit.product(high, keys.reciprocal)[1], keys.polynomial)[0]
    }
}
