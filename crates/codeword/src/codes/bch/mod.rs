//! BCH codes, and the binary ones of flash memory by type.

mod builder;
mod codec;
mod design;
mod locator;
mod sieve;
#[cfg(test)]
mod tests;

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

pub use builder::BchBuilder;
pub(crate) use codec::{Codec, Flash};
pub(crate) use design::{Design, Request};
use locator::MOST_ERRORS;

use super::{Block, Decoding, Encoding, distinct_positions};
use crate::Error;
use crate::algebra::packing;
use crate::working::Notes;

impl Design {
    /// The fast codec, for a binary code in the usual layout.
    pub(crate) fn codec(&self) -> Result<Codec, Error> {
        Codec::for_roots(&self.code, &self.extension, self.roots).ok_or_else(|| {
            let message = format!(
                "sectors need a binary code with fcr=1, order=desc, systematic=true and t at most {MOST_ERRORS}"
            );
            Error::parameter("flash", message)
        })
    }
}

impl Flash {
    pub(crate) fn keys(flash: Option<Self>) -> String {
        let Self { is_swapped, is_masked } = flash.unwrap_or_default();
        format!("flash={},swap={is_swapped},mask={is_masked}", flash.is_some())
    }
}

/// A binary BCH code whose check bytes are kept apart from the message, as in flash memory.
///
/// Its check bytes are those of Linux's `bch.c`. Bits are packed from the most significant, and
/// those that only fill a last byte are ignored. It displays as its canonical spec.
///
/// ```
/// let bch = codeword::Bch::builder(8 * 512, 8).build()?;
/// let mut sector = [0x5a; 512];
/// let mut checks = bch.encode(&sector)?;
/// sector[100] ^= 0x1f;
/// checks[0] ^= 0x07;
/// assert_eq!(bch.decode(&mut sector, &mut checks)?, 8);
/// assert_eq!(sector, [0x5a; 512]);
/// # Ok::<(), codeword::Error>(())
/// ```
#[derive(Clone)]
pub struct Bch(Arc<(Codec, String)>);

impl Bch {
    /// Starts to choose a code for messages of `dimension` bits that corrects `errors`, at most 128.
    ///
    /// These are k and t, not the n and k of the spec `bch(n,k)`: the length follows from them.
    pub fn builder(dimension: usize, errors: usize) -> BchBuilder {
        BchBuilder::new(dimension, errors)
    }

    fn codec(&self) -> &Codec {
        &self.0.0
    }

    pub(crate) fn block(&self) -> Block {
        self.codec().clone().into_block()
    }

    /// The number of bits in a message, k.
    pub fn dimension(&self) -> usize {
        self.codec().dimension()
    }

    /// The number of check bits, n − k.
    pub fn redundancy(&self) -> usize {
        self.codec().redundancy()
    }

    /// The bytes that hold the check bits: room for m·t of them.
    pub fn check_bytes(&self) -> usize {
        self.codec().check_bytes()
    }

    /// The most errors that the decoder corrects.
    pub fn radius(&self) -> usize {
        self.codec().guarantee().errors
    }

    #[inline]
    fn check_lengths(&self, message: &[u8], checks: &[u8]) -> Result<(), Error> {
        Error::check_length("message", self.dimension().div_ceil(8), message.len())?;
        Error::check_length("buffer of check bytes", self.check_bytes(), checks.len())
    }

    /// The check bytes of a message.
    pub fn encode(&self, message: &[u8]) -> Result<Vec<u8>, Error> {
        let mut checks = vec![0; self.check_bytes()];
        self.encode_into(message, &mut checks)?;
        Ok(checks)
    }

    /// As [`encode`](Self::encode), into a buffer of [`check_bytes`](Self::check_bytes).
    pub fn encode_into(&self, message: &[u8], checks: &mut [u8]) -> Result<(), Error> {
        self.check_lengths(message, checks)?;
        self.codec().write_checks(message, checks);
        Ok(())
    }

    /// Corrects both in place, and returns the number of bits changed. Too much damage gives
    /// [`Error::Uncorrectable`], and any error leaves them untouched.
    pub fn decode(&self, message: &mut [u8], checks: &mut [u8]) -> Result<usize, Error> {
        self.check_lengths(message, checks)?;
        self.codec().correct_bits(message, checks, self.radius(), Notes::NONE).ok_or(Error::Uncorrectable)
    }

    /// As [`decode`](Self::decode), with the bits that are not to be trusted. It succeeds if
    /// 2·errors + erasures ≤ 2t.
    ///
    /// Positions count from the most significant bit of the message, and position k is that of the
    /// first check byte. They may come in any order and repeat. Each counts in the result.
    pub fn decode_with_erasures(
        &self,
        message: &mut [u8],
        checks: &mut [u8],
        erasures: &[usize],
    ) -> Result<usize, Error> {
        self.check_lengths(message, checks)?;
        let (block, dimension) = (self.block(), self.dimension());
        let distinct = distinct_positions(erasures, block.length())?;
        let (mut word, mut own_checks) = (vec![0; block.length()], checks.to_vec());
        self.codec().clear_filling(&mut own_checks);
        let filling: Vec<_> = checks.iter().zip(&own_checks).map(|(sent, own)| sent ^ own).collect();
        packing::unpack(message, 0, 1, &mut word[..dimension]);
        packing::unpack(&own_checks, 0, 1, &mut word[dimension..]);
        let changed = block.decode_word(&mut word, &distinct).ok_or(Error::Uncorrectable)?;
        packing::pack(&word[..dimension], 1, message, 0);
        packing::pack(&word[dimension..], 1, &mut own_checks, 0);
        checks.iter_mut().zip(own_checks).zip(filling).for_each(|((sent, own), filling)| *sent = own ^ filling);
        Ok(changed as usize)
    }
}

impl fmt::Display for Bch {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0.1)
    }
}

impl fmt::Debug for Bch {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
