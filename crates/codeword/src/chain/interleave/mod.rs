//! Interleavers: stages that only move symbols.

mod delay;
mod mover;
mod permute;
mod rows;

use alloc::format;
use alloc::string::String;

pub(crate) use delay::Delay;
pub(crate) use permute::Permute;
pub(crate) use rows::Interleave;

use crate::Error;
use crate::algebra::Field;

/// The most symbols that an interleaver holds.
const LARGEST: usize = 1 << 22;

fn check_places(length: usize) -> Result<(), Error> {
    let refusal = || Error::parameter("places", format!("a word is too long to move: the limit is {LARGEST} symbols"));
    (length <= LARGEST).then_some(()).ok_or_else(refusal)
}

/// The key for the size of a symbol, if it is made of bits.
fn bits_key(field: &Field) -> String {
    if field.characteristic() == 2 { format!(",bits={}", field.degree()) } else { String::new() }
}

fn listed(numbers: &[usize]) -> String {
    format!("{numbers:?}").replace(' ', "")
}
