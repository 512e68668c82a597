//! The parameters of a binary BCH code by type, and their checks.

use alloc::format;
use alloc::sync::Arc;

use super::{Bch, Codec, Flash, Request};
use crate::Error;
use crate::algebra::Field;
use crate::codes::{Decoding, Layout};

/// Chooses a [`Bch`] code.
///
/// ```
/// let bch = codeword::Bch::builder(8 * 1024, 24).field(0x402b).mask_erased(true).build()?;
/// assert_eq!(bch.encode(&[0xff; 1024])?, [0xff; 42]);
/// # Ok::<(), codeword::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct BchBuilder {
    dimension: usize,
    errors: usize,
    degree: Option<u32>,
    polynomial: Option<u32>,
    flash: Flash,
    radius: Option<usize>,
}

impl BchBuilder {
    pub(super) fn new(dimension: usize, errors: usize) -> Self {
        Self { dimension, errors, degree: None, polynomial: None, flash: Flash::default(), radius: None }
    }

    /// The roots lie in GF(2^m); by default the least that is large enough.
    pub fn degree(self, m: u32) -> Self {
        Self { degree: Some(m), ..self }
    }

    /// The primitive polynomial of that field, leading term included. Linux's default differs from
    /// ours for m = 7 and 14, where it is `0x83` and `0x402b`.
    pub fn field(self, polynomial: u32) -> Self {
        Self { polynomial: Some(polynomial), ..self }
    }

    /// Takes each byte from its lowest bit, as `swap_bits` does in Linux.
    pub fn swap_bits(self, is_swapped: bool) -> Self {
        Self { flash: Flash { is_swapped, ..self.flash }, ..self }
    }

    /// Adds a mask to the check bytes so that an erased page, all ones, is a codeword.
    pub fn mask_erased(self, is_masked: bool) -> Self {
        Self { flash: Flash { is_masked, ..self.flash }, ..self }
    }

    /// Corrects at most this many errors, so that more are detected.
    pub fn correct(self, errors: usize) -> Self {
        Self { radius: Some(errors), ..self }
    }

    /// Checks the parameters. Tables are built when they are first needed.
    pub fn build(&self) -> Result<Bch, Error> {
        let roots = self.polynomial.map(|polynomial| Field::binary(polynomial)?.require_primitive_x()).transpose()?;
        let request = Request {
            length: None,
            dimension: Some(self.dimension),
            errors: Some(self.errors),
            degree: self.degree,
            first_root: 1,
            symbols: Field::prime(2),
            roots,
            layout: Layout::WIRE,
        };
        let design = request.design()?;
        if let Some(radius) = self.radius.filter(|&radius| radius > self.errors) {
            return Err(Error::parameter(
                "correct",
                format!("this code corrects at most {} errors, not {radius}", self.errors),
            ));
        }
        let flash = (self.dimension.is_multiple_of(8) || self.flash != Flash::default()).then_some(self.flash);
        let codec = design.codec()?.with_radius(self.radius);
        let codec = flash.into_iter().try_fold(codec, Codec::with_flash)?;
        let spec =
            format!("bch({},{},correct={},decoder=auto)", design.keys(), Flash::keys(flash), codec.guarantee().errors);
        Ok(Bch(Arc::new((codec, spec))))
    }
}
