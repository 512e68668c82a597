//! The count of the words that a decoder has met.

use alloc::vec::Vec;

use super::Concealment;
use crate::codes::Outcome;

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
