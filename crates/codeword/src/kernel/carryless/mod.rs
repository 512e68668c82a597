//! Remainders of binary polynomials, by carry-less multiplication.

/// A function that gives the [`Multiplier`] of a unit, if the processor has its features.
#[allow(unused_macros, reason = "some targets have no such unit")]
macro_rules! multiplier {
    ($name:ident, $unit:ident, $($feature:tt),+) => {
        pub(in crate::kernel) fn $name() -> Option<&'static Multiplier> {
            cpufeatures::new!(processor, $($feature),+);

            $(#[target_feature(enable = $feature)])+
            fn fold<const REFLECTED: bool>(keys: &crc::Keys, register: u64, bytes: &[u8]) -> u64 {
                crc::fold::<_, REFLECTED>($unit(()), keys, register, bytes)
            }

            $(#[target_feature(enable = $feature)])+
            fn divide<const REFLECTED: bool>(keys: &long::Keys, bytes: &[u8], register: &mut [u64]) {
                long::divide::<_, REFLECTED>($unit(()), keys, bytes, register);
            }

            $(#[target_feature(enable = $feature)])+
            fn shorten(lags: &sparse::Lags, first: [u8; 8], bytes: &[u8]) -> alloc::vec::Vec<u8> {
                sparse::shorten($unit(()), lags, first, bytes)
            }

            const JOBS: Multiplier = Multiplier {
                width: <$unit as Carryless>::WIDTH,
                fold: [fold::<false>, fold::<true>],
                divide: [divide::<false>, divide::<true>],
                shorten,
                sums_are_faster: <$unit as Carryless>::SUMS_ARE_FASTER,
            };
            processor::get().then_some(&JOBS)
        }
    };
}

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
pub(super) mod arm;
pub(crate) mod crc;
pub(crate) mod long;
pub(crate) mod sparse;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(super) mod x86;

use alloc::vec::Vec;

use bytemuck::Pod;

type Fold = unsafe fn(&crc::Keys, u64, &[u8]) -> u64;
type Divide = unsafe fn(&long::Keys, &[u8], &mut [u64]);
type Shorten = unsafe fn(&sparse::Lags, [u8; 8], &[u8]) -> Vec<u8>;

/// The jobs of a unit that the processor has: for bytes that begin with their highest bit, and for reflected ones.
pub(crate) struct Multiplier {
    /// The bytes in a vector, a power of two.
    pub width: usize,
    fold: [Fold; 2],
    divide: [Divide; 2],
    shorten: Shorten,
    /// Whether a long message is best [shortened](Self::shorten) first.
    pub sums_are_faster: bool,
}

impl Multiplier {
    /// Takes the register of a CRC through a whole number of vectors, at least one.
    #[inline]
    pub(crate) fn fold(&self, is_reflected: bool, keys: &crc::Keys, register: u64, bytes: &[u8]) -> u64 {
        // SAFETY: a multiplier is handed out only if the processor has the features of its functions.
        unsafe { self.fold[usize::from(is_reflected)](keys, register, bytes) }
    }

    /// A short message with the remainder that a long one has once `first` is added to its start.
    pub(crate) fn shorten(&self, lags: &sparse::Lags, first: [u8; 8], bytes: &[u8]) -> Vec<u8> {
        // SAFETY: a multiplier is handed out only if the processor has the features of its functions.
        unsafe { (self.shorten)(lags, first, bytes) }
    }

    /// Writes x^r·bytes modulo a divisor to the first limbs of a register, highest first.
    #[inline]
    pub(crate) fn divide(&self, is_reflected: bool, keys: &long::Keys, bytes: &[u8], register: &mut [u64]) {
        // SAFETY: a multiplier is handed out only if the processor has the features of its functions.
        unsafe { self.divide[usize::from(is_reflected)](keys, bytes, register) }
    }
}

/// A vector unit that multiplies polynomials over GF(2), in blocks of sixteen bytes.
trait Carryless: Copy {
    type Vector: Pod;
    const WIDTH: usize = size_of::<Self::Vector>();

    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// In each block, the product of the low halves plus that of the high halves.
    fn multiply(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Turns the bytes of each block round.
    fn reverse(self, vector: Self::Vector) -> Self::Vector;

    /// The vector that begins with these eight bytes, and goes on with zeros.
    fn begin_with(self, bytes: u64) -> Self::Vector;

    fn sum_blocks(self, vector: Self::Vector) -> [u64; 2];

    fn product(self, a: u64, b: u64) -> [u64; 2];

    /// Whether [`sparse`] beats folding on the processors for which this is the widest unit.
    const SUMS_ARE_FASTER: bool = false;

    /// Whether the processor's own CRC-32C, [`castagnoli`](Self::castagnoli), is as fast as the unit.
    const SHARES_CASTAGNOLI: bool = false;

    #[inline(always)]
    fn castagnoli(self, register: u64, _bytes: u64) -> u64 {
        register
    }
}
