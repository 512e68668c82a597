//! Short binary codes on plain integers, for firmware: nothing is allocated, and tables are made at compile time.
//!
//! The first bit of a message or a word is its highest. Bits above it are ignored. Each code is
//! bit for bit that of the spec which its documentation names.

mod golay;
mod hamming;
mod reed_muller;

pub(crate) use golay::Halves;
pub use golay::{Golay23, Golay24};
pub use hamming::{Hamming, Secded};
pub use reed_muller::FirstOrderReedMuller;
pub(crate) use reed_muller::{LOWER, nearest_affine};

/// What a decoder made of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Corrected<T> {
    /// The message.
    pub message: T,
    /// The number of bits that were wrong, check bits included.
    pub errors: u32,
}
