//! What a chain asks of each of its stages.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use super::Signal;
use crate::algebra::Field;
use crate::codes::BlockCode;

/// How a stage treats a message that ends inside a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// The later stages keep the exact length, so the last word may be shorter.
    Exact,
    /// Zeros fill the last word.
    Padded,
}

/// One step of a chain. It displays as its canonical spec.
pub(crate) trait Stage: fmt::Display + Send + Sync {
    /// The field of the symbols.
    fn field(&self) -> &Field;

    /// The symbols that go in, and the symbols that come out for them.
    fn shape(&self) -> (usize, usize);

    /// Facts for people, each with its heading.
    fn describe(&self) -> Vec<(&'static str, String)>;

    fn as_block(&self) -> Option<&dyn BlockCode> {
        None
    }

    /// Whether decoding can give back an input of any length, with nothing added.
    fn keeps_length(&self) -> bool;

    /// The size of the output for an input of this size. It never falls as the input grows.
    fn coded_bits(&self, message_bits: u64, ending: Ending) -> u64;

    fn encoder(self: Arc<Self>, ending: Ending) -> Box<dyn Pass>;

    fn decoder(self: Arc<Self>, ending: Ending) -> Box<dyn Pass>;
}

/// A stage at work on one stream, in one direction.
pub(crate) trait Pass: Send {
    /// Takes what it can from the front of `input`, and all of it if this call is the `last`.
    fn run(&mut self, input: &mut Signal, output: &mut Signal, last: bool, tally: &mut Tally);
}

/// What a decoder has met so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tally {
    pub clean: u64,
    pub corrected: u64,
    pub failed: u64,
    /// Symbols changed or filled in.
    pub symbols: u64,
    /// The indices of the failed words that nobody has been told of yet.
    pub failures: Vec<u64>,
}

impl Tally {
    pub(crate) fn words(&self) -> u64 {
        self.clean + self.corrected + self.failed
    }

    pub(crate) fn record(&mut self, outcome: Option<u64>) {
        match outcome {
            Some(0) => self.clean += 1,
            Some(symbols) => {
                self.corrected += 1;
                self.symbols += symbols;
            }
            None => {
                self.failures.push(self.words());
                self.failed += 1;
            }
        }
    }
}
