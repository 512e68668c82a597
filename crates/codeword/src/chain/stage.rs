//! What a chain asks of each of its stages.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use super::{Concealment, Signal, Synchroniser};
use crate::algebra::Field;
use crate::codes::{Block, Outcome};
use crate::{Convolutional, Error};

/// How a stage treats a message that ends inside a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// The later stages keep the exact length, so the last word may be shorter.
    Exact,
    /// Zeros fill the last word.
    Padded,
}

/// What the erased bits that reach a block code mean.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Marks {
    /// They are soft values of zero, which noise gives too, so only all of them erase a symbol.
    pub are_zeros: bool,
    /// They may lie amid noise. Filling them in could then use up every check and pass garbage, so a
    /// word must keep some checks in hand.
    pub are_doubtful: bool,
}

/// The circumstances of a stage's decoder.
#[derive(Clone, Copy)]
pub(crate) struct Setting {
    pub ending: Ending,
    pub marks: Marks,
    /// Whether anyone will read its count of corrections.
    pub counts: bool,
    /// Whether it may join and leave the stream anywhere.
    pub is_adrift: bool,
    /// Whether a word with more erasures than it can fill passes on only those, for its other symbols to be used.
    pub keeps_marks: bool,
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
pub(crate) trait Pass: Send {
    /// Takes what it can from the front of `input`, and all of it if this call is the `last`.
    fn run(&mut self, input: &mut Signal, output: &mut Signal, last: bool, tally: &mut Tally) -> Result<(), Error>;
}

/// A word that failed, with the bits before it in the decoder's input and output.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Loss {
    pub word: u64,
    pub input: Option<u64>,
    pub output: Option<u64>,
}

/// What a decoder has met so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tally {
    pub clean: u64,
    pub corrected: u64,
    pub failed: u64,
    /// Symbols changed or filled in.
    pub symbols: u64,
    pub concealed: Concealment,
    /// Those that nobody has been told of yet.
    pub losses: Vec<Loss>,
    /// The same for the outcome of each word, where they are wanted.
    pub outcomes: Option<Vec<Option<u64>>>,
}

impl Tally {
    pub(crate) fn words(&self) -> u64 {
        self.clean + self.corrected + self.failed
    }

    /// Counts a word of a stage with this [unit](Stage::unit).
    pub(crate) fn record(&mut self, outcome: Option<u64>, (message, coded): (usize, usize)) {
        self.outcomes.iter_mut().for_each(|outcomes| outcomes.push(outcome));
        match outcome {
            Some(symbols) => self.pass(symbols),
            None => self.fail(Some(self.words() * coded as u64), Some(self.words() * message as u64)),
        }
    }

    /// Counts many words, quickly where none failed.
    pub(crate) fn record_all(&mut self, outcomes: &[Outcome], unit: (usize, usize)) {
        for outcomes in outcomes.chunks(256) {
            let add = |(failed, corrected, symbols): (u32, u32, u32), outcome: &Outcome| {
                let changed = outcome.unwrap_or(0);
                (failed | u32::from(outcome.is_none()), corrected + u32::from(changed > 0), symbols + changed)
            };
            match outcomes.iter().fold((0, 0, 0), add) {
                (0, corrected, symbols) if self.outcomes.is_none() => {
                    self.clean += outcomes.len() as u64 - u64::from(corrected);
                    self.corrected += u64::from(corrected);
                    self.symbols += u64::from(symbols);
                }
                _ => outcomes.iter().for_each(|outcome| self.record(outcome.map(u64::from), unit)),
            }
        }
    }

    pub(crate) fn pass(&mut self, symbols: u64) {
        *if symbols == 0 { &mut self.clean } else { &mut self.corrected } += 1;
        self.symbols += symbols;
    }

    pub(crate) fn fail(&mut self, input: Option<u64>, output: Option<u64>) {
        self.losses.push(Loss { word: self.words(), input, output });
        self.failed += 1;
    }
}
