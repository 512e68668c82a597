//! Classical error-correcting codes, bit-exact with their standards and fast.
//!
//! A program that knows its code builds it by type, and hands it its own buffers:
//!
//! ```
//! use codeword::ReedSolomon;
//!
//! let rs = ReedSolomon::builder(255, 223).field(0x187).first_root(112).root_step(11).build()?;
//! let mut word = [0u8; 255];
//! rs.encode_into(&[42; 223], &mut word)?;
//! word[100..116].fill(0);
//! assert_eq!(rs.decode(&mut word)?, 16);
//! # Ok::<(), codeword::Error>(())
//! ```
//!
//! A program that is told its code parses a spec into a [`Code`]:
//!
//! ```
//! use std::io::Read;
//! use codeword::{Code, stream::Format};
//!
//! let code: Code = "rs(255,223)".parse()?;
//! let (mut coded, mut decoded) = (Vec::new(), String::new());
//! code.encoder(&b"any length will do"[..], Format::Bytes)?.read_to_end(&mut coded)?;
//! coded[4..10].fill(b'#');
//! code.decoder(&coded[..], Format::Bytes)?.read_to_string(&mut decoded)?;
//! assert_eq!(decoded, "any length will do");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | code | by type |
//! | --- | --- |
//! | Reed–Solomon | [`ReedSolomon`] |
//! | binary BCH, as in flash memory | [`Bch`] |
//! | convolutional | [`Convolutional`] |
//! | CRC | [`Crc`] |
//! | erasure codes on shards | [`ShardCode`] |
//! | Hamming, SECDED, Golay and first-order Reed–Muller, on integers | [`packed`] |
//!
//! Every other code, and every chain, goes by its name; [`spec`] has an example of each family.
//!
//! # Features
//!
//! | feature | adds |
//! | --- | --- |
//! | `std` (default) | `std::io` adapters, the `CODEWORD_KERNEL` variable, `@path` in specs, and near misses in errors. Without it the crate needs only `alloc` |
//! | `parallel` | streams spread their words over the current rayon pool |
//! | `analysis` | the modules `analysis` and `identify`, the distances of a CRC, and the order of a polynomial. It needs both of the above |

#![no_std]
#![warn(missing_debug_implementations)]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod algebra;
#[cfg(feature = "analysis")]
pub mod analysis;
mod chain;
mod codes;
mod error;
#[cfg(feature = "analysis")]
pub mod identify;
mod kernel;
mod notation;
mod parallel;
pub mod spec;
pub mod stream;
pub mod working;

pub use chain::{Batch, Code, Decoded};
pub use codes::{
    Basis, Bch, BchBuilder, Convolutional, ConvolutionalBuilder, Crc, CrcBuilder, CrcDigest, Order, Outcomes,
    ReedSolomon, ReedSolomonBuilder, ShardCode, ShardRebuilder, SpectrumTerm, Symbol, Termination, packed,
};
pub use error::{Error, SyntaxError};
pub use kernel::kernel;
pub use notation::Word;

/// What the project's other crates need. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::algebra::packing::{pack, read};
    pub use crate::chain::{Delivery, Link};
    pub use crate::codes::blueprint::{Blueprint, Checksum, Convolutions, Multiples, Taps};
    pub use crate::notation::ranges;
    pub use crate::notation::text::{declared_separator, decode as decode_text, is_title};
    pub use crate::stream::hint::format_hint;
    pub use crate::stream::lines::Lines;
}
