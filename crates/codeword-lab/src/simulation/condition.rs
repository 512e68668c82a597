//! What is simulated along one axis.

use std::fmt;

use codeword::Code;

use crate::channel::Model;
use crate::{Channel, Error};

/// The noise at one point of a curve.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Condition {
    /// Antipodal signals in white Gaussian noise, at this energy for a message bit: Eb/N0 in dB.
    Ebn0(f64),
    /// Each bit flips with this probability. In a field that has no bits, each symbol changes.
    Crossover(f64),
    /// The same channel for every code.
    Channel(Channel),
}

impl Condition {
    pub(super) fn check(self) -> Result<(), Error> {
        match self {
            Self::Ebn0(level) if !(-50.0..=50.0).contains(&level) => {
                Err(Error::simulation(format!("{level} is not an Eb/N0: give a number of dB between -50 and 50")))
            }
            Self::Crossover(chance) if !(0.0..=1.0).contains(&chance) => Err(Error::simulation(format!(
                "a crossover is a probability between 0 and 1, not {chance}; write 5% as 0.05"
            ))),
            _ => Ok(()),
        }
    }

    /// What a code meets.
    pub(super) fn channel(self, code: &Code) -> Result<Channel, Error> {
        let has_bits = code.field().characteristic() == 2;
        let channel = match self {
            Self::Ebn0(level) => Channel(Model::Gaussian(level + decibels(code.rate()))),
            Self::Crossover(chance) if has_bits => Channel(Model::BinarySymmetric(chance.abs())),
            Self::Crossover(chance) => Channel(Model::Symmetric(chance.abs())),
            Self::Channel(channel) => channel,
        };
        if !has_bits && !channel.strikes_symbols() {
            let field = code.field();
            let message = format!(
                "{self} strikes bits, but the symbols of {field} have none; give a crossover alone, or the channel qsc or erasure"
            );
            return Err(Error::channel(message));
        }
        Ok(channel)
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ebn0(level) => write!(out, "Eb/N0 {level} dB"),
            Self::Crossover(chance) => write!(out, "crossover {chance}"),
            Self::Channel(channel) => channel.fmt(out),
        }
    }
}

pub(super) fn decibels(ratio: f64) -> f64 {
    10.0 * libm::log10(ratio)
}
