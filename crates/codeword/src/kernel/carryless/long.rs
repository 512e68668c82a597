//! The remainder modulo a polynomial of any degree, as BCH codes need it.
//!
//! The divisor is shifted up to fill whole limbs. Each limb of the dividend is multiplied by the
//! remainder of its own power of x, so no product waits for another. Their sum is one limb too
//! long, and Barrett's reduction takes that off.

use alloc::vec;
use alloc::vec::Vec;

use bytemuck::{Zeroable, bytes_of_mut, cast_slice, pod_read_unaligned};

use super::Carryless;

/// The limbs in the widest vector.
const VECTOR_LIMBS: usize = 8;

pub(crate) struct Keys {
    /// The divisor without its leading term, highest limb first.
    taps: Vec<u64>,
    reciprocal: u64,
    /// For each limb of the remainder, a row that ends with the factor of the dividend's last limb.
    factors: Vec<u64>,
}

/// Multiplies a register by x, and returns the term that left it.
#[inline]
pub(crate) fn clock(register: &mut [u64], taps: &[u64], input: u64) -> u64 {
    let (feedback, mut carry) = ((register[0] >> 63 ^ input).wrapping_neg(), 0);
    for (limb, taps) in register.iter_mut().zip(taps).rev() {
        (*limb, carry) = ((*limb << 1 | carry) ^ taps & feedback, *limb >> 63);
    }
    feedback & 1
}

impl Keys {
    /// For dividends of up to `bytes`.
    pub(crate) fn new(taps: &[u64], bytes: usize, is_reflected: bool) -> Self {
        let row = (bytes / 8 + 1).next_multiple_of(VECTOR_LIMBS);
        let (mut power, mut factors, mut reciprocal) = (taps.to_vec(), vec![0; row * taps.len()], None);
        for place in (0..row).rev() {
            for (row, &limb) in factors.chunks_mut(row).zip(&power) {
                // Bytes that are not reflected are turned round in blocks of two limbs.
                if is_reflected { row[place] = limb.reverse_bits() } else { row[place ^ 1] = limb }
            }
            reciprocal.get_or_insert((0..64).fold(0, |quotient, _| quotient << 1 | clock(&mut power, taps, 0)));
        }
        Self { taps: taps.into(), reciprocal: reciprocal.unwrap_or(0), factors }
    }
}

#[inline(always)]
pub(super) fn divide<U: Carryless, const REFLECTED: bool>(unit: U, keys: &Keys, bytes: &[u8], register: &mut [u64]) {
    let orient = |vector| if REFLECTED { vector } else { unit.reverse(vector) };
    let ((head, body), mut first) = (bytes.split_at(bytes.len() % U::WIDTH), U::Vector::zeroed());
    if !head.is_empty() {
        bytes_of_mut(&mut first)[U::WIDTH - head.len()..].copy_from_slice(head);
    }
    let (register, mut carry) = (&mut register[..keys.taps.len()], 0);
    let rows = keys.factors.chunks_exact(keys.factors.len() / register.len());
    for (limb, row) in register.iter_mut().zip(rows).rev() {
        let row: &[u8] = cast_slice(row);
        let (early, late) = row[row.len() - body.len() - U::WIDTH..].split_at(U::WIDTH);
        let mut sum = unit.multiply(orient(first), pod_read_unaligned(early));
        for (vector, factor) in body.chunks_exact(U::WIDTH).zip(late.chunks_exact(U::WIDTH)) {
            sum = unit.xor(sum, unit.multiply(orient(pod_read_unaligned(vector)), pod_read_unaligned(factor)));
        }
        let [mut low, mut high] = unit.sum_blocks(sum);
        if REFLECTED {
            [low, high] = [(high << 1 | low >> 63).reverse_bits(), (low << 1).reverse_bits()];
        }
        (*limb, carry) = (low ^ carry, high);
    }
    let (quotient, mut carry) = (carry ^ unit.product(carry, keys.reciprocal)[1], 0);
    for (limb, &taps) in register.iter_mut().zip(&keys.taps).rev() {
        let [low, high] = unit.product(quotient, taps);
        (*limb, carry) = (*limb ^ low ^ carry, high);
    }
}
