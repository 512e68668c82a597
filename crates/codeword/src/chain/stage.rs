//! What a chain asks of each of its stages.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use super::{Setting, Signal, Synchroniser, Tally};
use crate::algebra::Field;
use crate::codes::Block;
use crate::{Convolutional, Error};

/// How a stage treats a message that ends inside a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// The later stages keep the exact length, so the last word may be shorter.
    Exact,
    /// Zeros fill the last word.
    Padded,
}

/// How long a stage's decoder is affected by what came before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Memory {
    /// Each unit stands alone.
    None,
    /// It can start at any unit, and soon recovers.
    Fading,
    Lasting,
}

pub(crate) enum Role<'a> {
    Block(&'a Block),
    Convolutional(&'a Convolutional),
    Sync(&'a Synchroniser),
    /// A code whose words carry their address.
    Sectors,
    /// A line code that finds its own frames, and erases what it could not have sent.
    Line,
    /// It keeps the line from ever looking idle.
    Scrambler,
    /// The message is audio in so many channels.
    Audio(usize),
    /// It moves or changes bits, and adds no checks.
    Plain,
    /// It is part of what a later stage does, and has no name in the spec.
    Hidden,
}

impl Role<'_> {
    pub(crate) fn is_code(&self) -> bool {
        matches!(self, Self::Block(_) | Self::Convolutional(_) | Self::Sectors | Self::Line)
    }
}

/// One step of a chain. It displays as its canonical spec.
pub(crate) trait Stage: fmt::Display + Send + Sync {
    fn role(&self) -> Role<'_> {
        Role::Plain
    }

    /// The field of the symbols.
    fn field(&self) -> &Field;

    /// The fewest bits that go in, and the bits that come out for them, after which it repeats.
    fn unit(&self) -> (usize, usize);

    fn memory(&self) -> Memory {
        Memory::None
    }

    /// Whether the decoder makes of an inverted signal the message or its inverse.
    fn is_transparent(&self) -> bool {
        !self.role().is_code()
    }

    /// Facts for people, each with its heading.
    fn describe(&self) -> Vec<(&'static str, String)> {
        Vec::new()
    }

    fn check_decodable(&self) -> Result<(), Error> {
        Ok(())
    }

    /// Whether decoding can give back an input of any length, with nothing added.
    fn keeps_length(&self) -> bool {
        false
    }

    /// The size of the output for an input of this size. It never falls as the input grows.
    fn coded_bits(&self, message_bits: u64, _ending: Ending) -> u64 {
        let (message, coded) = self.unit();
        message_bits.div_ceil(message as u64).saturating_mul(coded as u64)
    }

    fn encoder(self: Arc<Self>, ending: Ending) -> Box<dyn Pass>;

    fn decoder(self: Arc<Self>, setting: Setting) -> Box<dyn Pass>;
}

/// A stage at work on one stream, in one direction.
pub(crate) trait Pass: Send + Sync {
    /// Takes what it can from the front of `input`, and all of it if this call is the `last`.
    fn run(&mut self, input: &mut Signal, output: &mut Signal, last: bool, tally: &mut Tally) -> Result<(), Error>;
}
