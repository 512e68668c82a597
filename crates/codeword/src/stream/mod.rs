//! Streams of any length, in constant memory.
//!
//! A stream is raw: it has no header, so other programs can read and write it. An [`Encoder`] or a
//! [`Decoder`] takes it in pieces of any size, and gives back at once whatever is ready.
//!
//! ```
//! use codeword::stream::{Decoder, Encoder, Format};
//!
//! let code = "rs(15,11)".parse()?;
//! let (mut coded, mut decoded) = (Vec::new(), Vec::new());
//! let mut encoder = Encoder::new(&code, Format::Bytes)?;
//! encoder.push(b"four bits a symbol", &mut coded)?;
//! encoder.finish(&mut coded)?;
//!
//! coded[3] = !coded[3];
//! let mut decoder = Decoder::new(&code, Format::Bytes)?;
//! assert!(decoder.push(&coded, &mut decoded)?.is_empty());
//! assert!(decoder.finish(&mut decoded)?.is_empty());
//! assert_eq!((&decoded[..], decoder.summary().symbols), (&b"four bits a symbol"[..], 2));
//! # Ok::<(), codeword::Error>(())
//! ```

mod decoder;
mod encoder;
mod format;
pub(crate) mod hint;
pub(crate) mod lines;
#[cfg(feature = "std")]
mod reader;
mod report;
mod soft;
mod values;

pub use decoder::Decoder;
pub use encoder::Encoder;
pub use format::Format;
use lines::Lines;
#[cfg(feature = "std")]
pub use reader::{DecodingReader, EncodingReader};
pub use report::{Failure, Failures, Summary};
pub(crate) use soft::quantised;

use crate::Error;

fn check_open(finished: bool) -> Result<(), Error> {
    if finished { Err(Error::Stream { message: "the stream is already finished".into() }) } else { Ok(()) }
}
