//! Scramblers, and the differential line code that is the simplest of them.

mod additive;
mod multiplicative;
mod register;

pub(super) use additive::Adder;
pub(crate) use additive::Additive;
pub(crate) use multiplicative::Multiplicative;
