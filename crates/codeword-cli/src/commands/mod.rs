//! A module for each command.

pub mod bounds;
pub mod channel;
pub mod crc;
pub mod cyclic;
pub mod decode;
pub mod encode;
pub mod equivalent;
pub mod field;
pub mod identify;
pub mod info;
pub mod list;
pub mod poly;
pub mod transmit;

/// Whether a command that ran to its end has all the data.
#[derive(Clone, Copy)]
pub enum Verdict {
    Whole,
    Damaged,
}

impl Verdict {
    fn whole_if(condition: bool) -> Self {
        if condition { Self::Whole } else { Self::Damaged }
    }
}
