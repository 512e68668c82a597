//! Remainders of binary polynomials, by carry-less multiplication.

/// The [`Multiplier`] of a unit. The caller has just found that the processor has its instructions.
#[allow(unused_macros, reason = "some targets have no such unit")]
macro_rules! multiplier {
    ($unit:ident) => {
        &Multiplier {
            width: <$unit as Unit>::WIDTH,
            fold: [
                |keys, register, bytes| crc::fold::<_, false>($unit(()), keys, register, bytes),
                |keys, register, bytes| crc::fold::<_, true>($unit(()), keys, register, bytes),
            ],
            divide: [
                |keys, bytes, register| long::divide::<_, false>($unit(()), keys, bytes, register),
                |keys, bytes, register| long::divide::<_, true>($unit(()), keys, bytes, register),
            ],
        }
    };
}

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
pub(super) mod arm;
pub(crate) mod crc;
pub(crate) mod long;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(super) mod x86;

use super::vector::Unit;

/// The jobs of one unit, for bytes that begin with their highest bit and for those that are reflected.
pub(crate) struct Multiplier {
    /// The bytes in a vector, a power of two.
    pub width: usize,
    pub fold: [crc::Fold; 2],
    pub divide: [long::Divide; 2],
}

/// A vector unit that multiplies polynomials over GF(2), in blocks of sixteen bytes.
trait Carryless: Unit {
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// In each block, the product of the low halves plus that of the high halves.
    fn multiply(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Turns the bytes of each block round.
    fn reverse(self, vector: Self::Vector) -> Self::Vector;

    /// The vector that begins with these eight bytes, and goes on with zeros.
    fn begin_with(self, bytes: u64) -> Self::Vector;

    fn sum_blocks(self, vector: Self::Vector) -> [u64; 2];

    fn product(self, a: u64, b: u64) -> [u64; 2];
}
