//! Hamming and SECDED codes, with their check bits apart from the message as memories keep them.

use super::Corrected;
use crate::Error;
use crate::algebra::BINARY_POLYNOMIALS;

const NOWHERE: u8 = u8::MAX;

/// `hamming(n,K)` for K from 1 to 64: the word is the message, then the check bits. It corrects one error.
///
/// ```
/// use codeword::packed::Hamming;
///
/// assert_eq!(Hamming::<4>::checks(0b1000), 0b101);
/// assert_eq!(Hamming::<4>::decode(0b1010, 0b101)?.message, 0b1000);
/// # Ok::<(), codeword::Error>(())
/// ```
#[derive(Debug)]
pub enum Hamming<const K: u32> {}

impl<const K: u32> Hamming<K> {
    /// The number of check bits, n − K.
    pub const CHECK_BITS: u32 = {
        assert!(K >= 1 && K <= 64, "K must be between 1 and 64");
        let mut checks = 2;
        while (1 << checks) - 1 - checks < K {
            checks += 1;
        }
        checks
    };

    /// The message bits in each check bit, and the degree of the error that gives each syndrome.
    const TABLES: &'static ([u64; 7], [u8; 128]) = &{
        let (mut masks, mut degrees, mut power, mut degree) = ([0; 7], [NOWHERE; 128], 1, 0);
        while degree < K + Self::CHECK_BITS {
            degrees[power as usize] = degree as u8;
            let mut check = 0;
            while check < 7 && degree >= Self::CHECK_BITS {
                masks[check] |= ((power >> check & 1) as u64) << (degree - Self::CHECK_BITS);
                check += 1;
            }
            let carry = power >> (Self::CHECK_BITS - 1);
            (power, degree) = ((power << 1) ^ (carry * BINARY_POLYNOMIALS[Self::CHECK_BITS as usize - 2]), degree + 1);
        }
        (masks, degrees)
    };

    /// The check bits of a message.
    #[inline]
    pub const fn checks(message: u64) -> u8 {
        let (mut checks, mut check) = (0, 0);
        while check < Self::CHECK_BITS as usize {
            checks |= ((message & Self::TABLES.0[check]).count_ones() as u8 & 1) << check;
            check += 1;
        }
        checks
    }

    /// The message, or [`Error::Uncorrectable`] if the error would lie in a place that shortening left out.
    #[inline]
    pub fn decode(message: u64, checks: u8) -> Result<Corrected<u64>, Error> {
        let (message, syndrome) =
            (message & u64::MAX >> (64 - K), (Self::checks(message) ^ checks) % (1 << Self::CHECK_BITS));
        match Self::TABLES.1[usize::from(syndrome)] {
            _ if syndrome == 0 => Ok(Corrected { message, errors: 0 }),
            NOWHERE => Err(Error::Uncorrectable),
            degree => {
                let error = u32::from(degree).checked_sub(Self::CHECK_BITS).map_or(0, |bit| 1 << bit);
                Ok(Corrected { message: message ^ error, errors: 1 })
            }
        }
    }
}

/// `secded(n,K)` for K from 1 to 64: [`Hamming`] with a parity bit at the end. It corrects one error and detects two.
///
/// ```
/// use codeword::packed::Secded;
///
/// let checks = Secded::<64>::checks(42);
/// assert_eq!(Secded::<64>::CHECK_BITS, 8);
/// assert_eq!(Secded::<64>::decode(42 ^ 1 << 60, checks)?.message, 42);
/// assert!(Secded::<64>::decode(42 ^ 0b11, checks).is_err());
/// # Ok::<(), codeword::Error>(())
/// ```
#[derive(Debug)]
pub enum Secded<const K: u32> {}

impl<const K: u32> Secded<K> {
    /// The number of check bits, n − K.
    pub const CHECK_BITS: u32 = Hamming::<K>::CHECK_BITS + 1;

    /// The check bits of a message.
    #[inline]
    pub const fn checks(message: u64) -> u8 {
        let checks = Hamming::<K>::checks(message);
        checks << 1 | ((message << (64 - K)).count_ones() ^ checks.count_ones()) as u8 & 1
    }

    /// The message, or [`Error::Uncorrectable`].
    #[inline]
    pub fn decode(message: u64, checks: u8) -> Result<Corrected<u64>, Error> {
        let errors = ((message << (64 - K)).count_ones() ^ (checks << (8 - Self::CHECK_BITS)).count_ones()) & 1;
        let corrected = Hamming::<K>::decode(message, checks >> 1)?;
        if corrected.errors > errors { Err(Error::Uncorrectable) } else { Ok(Corrected { errors, ..corrected }) }
    }
}
