//! Shift-register circuits. One description, a [`Netlist`], gives the trace, the picture and the Verilog.
//!
//! This crate serves the `codeword` program alone, and may change in any release.

mod convolutional;
mod design;
mod meggitt;
pub mod netlist;
mod outcome;
mod polynomial;
mod trace;
pub mod verilog;

pub use design::{Design, Purpose};
pub use netlist::Netlist;
pub use outcome::Outcome;
pub use trace::{Clock, Trace};
