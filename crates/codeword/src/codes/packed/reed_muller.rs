//! First-order Reed–Muller codes of up to 64 bits.

use super::Corrected;
use crate::Error;

/// For each of the six lowest variables, the positions where it is 0. Position 0 is the highest bit.
pub(crate) const LOWER: [u64; 6] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

/// By majority logic, the coefficients of the constant and of each variable, and the errors, if
/// these are under a quarter of the word. The word is the highest 2^`variables` bits, and the rest are zeros.
#[inline]
pub(crate) fn nearest_affine(word: u64, variables: u32) -> Option<(u8, u32)> {
    let (length, mut rest, mut coefficients) = (1u32 << variables, word, 0);
    for (variable, lower) in LOWER.iter().enumerate().take(variables as usize) {
        let is_one = 4 * ((word ^ word << (1 << variable)) & lower).count_ones() > length;
        (rest, coefficients) = (rest ^ (!lower * u64::from(is_one)), coefficients << 1 | u8::from(is_one));
    }
    let ones = (rest >> (64 - length)).count_ones();
    let errors = ones.min(length - ones);
    (4 * errors < length).then_some((u8::from(ones > errors) << variables | coefficients, errors))
}

/// `rm(1,M)` for M from 1 to 6: M + 1 message bits in a word of 2^M. It corrects errors in under a quarter of them.
///
/// ```
/// use codeword::packed::FirstOrderReedMuller;
///
/// let word = FirstOrderReedMuller::<5>::encode(42);
/// assert_eq!(FirstOrderReedMuller::<5>::decode(word ^ 0x7f)?.message, 42);
/// # Ok::<(), codeword::Error>(())
/// ```
#[derive(Debug)]
pub enum FirstOrderReedMuller<const M: u32> {}

impl<const M: u32> FirstOrderReedMuller<M> {
    /// The number of bits in a word.
    pub const LENGTH: u32 = {
        assert!(M >= 1 && M <= 6, "M must be between 1 and 6");
        1 << M
    };

    /// The codeword of a message.
    #[inline]
    pub const fn encode(message: u8) -> u64 {
        let (mut word, mut variable) = (u64::MAX * (message >> M & 1) as u64, 0);
        while variable < M {
            word ^= !LOWER[variable as usize] * (message >> (M - 1 - variable) & 1) as u64;
            variable += 1;
        }
        word >> (64 - Self::LENGTH)
    }

    /// The message of a word, or [`Error::Uncorrectable`].
    #[inline]
    pub fn decode(word: u64) -> Result<Corrected<u8>, Error> {
        let (message, errors) = nearest_affine(word << (64 - Self::LENGTH), M).ok_or(Error::Uncorrectable)?;
        Ok(Corrected { message, errors })
    }
}
