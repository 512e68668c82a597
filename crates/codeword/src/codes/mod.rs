//! The families of codes, a module for each.

pub(crate) mod algebraic;
pub(crate) mod bch;
mod block;
pub(crate) mod blueprint;
pub(crate) mod convolutional;
pub(crate) mod crc;
pub(crate) mod derived;
pub(crate) mod evaluation;
pub(crate) mod golay;
pub(crate) mod hamming;
pub(crate) mod linear;
pub(crate) mod list;
mod outcomes;
pub mod packed;
pub(crate) mod polynomial;
pub(crate) mod preparata;
pub(crate) mod reed_muller;
mod reed_solomon;
pub(crate) mod repetition;
mod shards;
pub(crate) mod soft;
mod symbol;

pub use bch::{Bch, BchBuilder};
pub(crate) use block::*;
pub use convolutional::{Convolutional, ConvolutionalBuilder, SpectrumTerm, Termination};
pub use crc::{Crc, CrcBuilder, CrcDigest};
pub(crate) use linear::{Linear, Nearest};
pub use outcomes::Outcomes;
pub(crate) use polynomial::{Layout, PolynomialCode};
#[cfg(feature = "analysis")]
pub(crate) use reed_solomon::dual_basis;
pub use reed_solomon::{Basis, ReedSolomon, ReedSolomonBuilder};
pub use shards::{ShardCode, ShardRebuilder};
pub use symbol::Symbol;
pub(crate) use symbol::count_whole;

/// The order in which a polynomial code sends its coefficients.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    /// Highest degree first, as on the wire: the message comes before the check symbols.
    #[default]
    Descending,
    /// Position i is the coefficient of x^i, as in textbooks: the check symbols come first.
    Ascending,
}

impl Order {
    /// The degree of a position among `length`, and equally the position of a degree.
    #[inline]
    pub(crate) fn degree(self, position: usize, length: usize) -> usize {
        match self {
            Self::Descending => length - 1 - position,
            Self::Ascending => position,
        }
    }

    /// The positions of the `count` highest degrees among `length`.
    pub(crate) fn highest(self, count: usize, length: usize) -> core::ops::Range<usize> {
        if self == Self::Descending { 0..count } else { length - count..length }
    }
}
