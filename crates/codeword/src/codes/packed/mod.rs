//! Short binary codes on plain integers, for firmware: nothing is allocated, and tables are made at compile time.
//!
//! The first bit of a message or a word is its highest. Bits above it are ignored. Each code is
//! bit for bit that of the spec which its documentation names.
//!
//! ```
//! use codeword::packed::{Golay24, Secded};
//!
//! let word = Golay24::encode(0xabc);
//! assert_eq!(Golay24::decode(word ^ 0b1011)?.message, 0xabc);
//!
//! let checks = Secded::<64>::checks(42);
//! assert_eq!(Secded::<64>::decode(42 ^ 1 << 60, checks)?.message, 42);
//! assert!(Secded::<64>::decode(42 ^ 3, checks).is_err());
//! # Ok::<(), codeword::Error>(())
//! ```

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
