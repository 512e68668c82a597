//! Experiments on the codes of the [`codeword`] crate.
//!
//! A [`Channel`] is a model of damage, [`Noise`] does that damage to a stream, and a
//! [`Transmission`] sends data through an encoder, a channel and a decoder. A [`simulation`] measures
//! error rates.
//!
//! ```
//! use codeword::stream::Format;
//! use codeword_lab::Transmission;
//!
//! let (code, channel) = ("rs(255,223)".parse()?, "bsc:0.002".parse()?);
//! let mut transmission = Transmission::new(&code, &channel, Format::Bytes, 1)?;
//! let mut received = Vec::new();
//! assert!(transmission.push(&[42; 10_000], &mut received)?.is_empty());
//! assert!(transmission.finish(&mut received)?.is_empty());
//! assert!(transmission.report().damage.changed > 100 && transmission.report().is_whole());
//! # Ok::<(), codeword_lab::Error>(())
//! ```

#![warn(missing_debug_implementations)]

mod channel;
mod error;
mod number;
pub mod simulation;
mod transmission;

pub use channel::{Channel, ChannelModel, Damage, Noise};
pub use error::Error;
pub use transmission::{Report, Transmission};

/// What the project's other crates need. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::channel::new_seed;
    pub use crate::simulation::sweep::{conditions, sweep};
}

/// Runs the manual's examples as tests.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/library.md")]
struct Manual;
