//! A module for each command.

pub mod bounds;
pub mod channel;
pub mod circuit;
pub mod completions;
pub mod crc;
pub mod cyclic;
pub mod decode;
pub mod encode;
pub mod equivalent;
pub mod field;
pub mod identify;
pub mod info;
pub mod join;
pub mod list;
pub mod man;
pub mod poly;
pub mod protect;
pub mod repair;
pub mod simulate;
pub mod split;
pub mod transmit;
pub mod verify;

/// Whether a command that ran to its end has all the data.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Whole,
    Damaged,
    /// Some of several files met an error, which has been shown.
    Incomplete,
}

impl Verdict {
    pub fn whole_if(condition: bool) -> Self {
        if condition { Self::Whole } else { Self::Damaged }
    }
}
