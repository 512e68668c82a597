//! The families of codes, a module for each.

mod algebraic;
mod block;
pub(crate) mod convolutional;
pub(crate) mod crc;
pub(crate) mod linear;
mod outcomes;
mod reed_solomon;
mod symbol;

pub(crate) use block::*;
pub use convolutional::{Convolutional, ConvolutionalBuilder, SpectrumTerm, Termination};
pub use crc::{Crc, CrcBuilder, CrcDigest};
pub(crate) use linear::{Linear, Nearest};
pub use outcomes::Outcomes;
pub use reed_solomon::{Basis, ReedSolomon, ReedSolomonBuilder};
pub use symbol::Symbol;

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
}
