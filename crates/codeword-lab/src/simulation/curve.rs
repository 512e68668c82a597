//! One code in a simulation.

use std::fmt;
use std::sync::{Arc, OnceLock};

use codeword::Code;
use codeword::internal::Link;

use super::capacity::shannon_limit;
use super::chance::{any, sign_error};
use super::condition::{Condition, decibels};
use super::setup::Setup;
use super::theory::{Prediction, Theory};
use super::{check_frame, counted_width, wrong_by_guess};
use crate::channel::Model;
use crate::{Channel, Error};

/// A code as it is simulated, and what theory says of it.
pub struct Curve {
    index: usize,
    /// As it was given.
    code: Code,
    pub(super) link: Arc<Link>,
    is_hard: bool,
    theory: OnceLock<Theory>,
}

impl Curve {
    pub(super) fn new(index: usize, code: &Code, frame_bits: usize, is_hard: bool) -> Result<Self, Error> {
        check_frame(frame_bits)?;
        let link = Arc::new(Link::new(code, frame_bits)?);
        check_frame(link.frame_bits())?;
        Ok(Self { index, code: code.clone(), link, is_hard, theory: OnceLock::new() })
    }

    /// Its place among the codes of the simulation.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The canonical spec of the code.
    pub fn spec(&self) -> String {
        self.code.to_string()
    }

    /// The code, with the frames that it was given if it had none. Its rate is the true one.
    pub fn code(&self) -> &Code {
        self.link.code()
    }

    /// The message bits in a frame, or its symbols if they have no bits.
    pub fn frame_bits(&self) -> usize {
        self.link.frame_bits() / counted_width(self.code())
    }

    /// What a formula gives under a condition, if there is one.
    pub fn theory(&self, condition: Condition) -> Option<Prediction> {
        let channel = condition.check().and_then(|()| condition.channel(self.code())).ok()?;
        self.theory.get_or_init(|| Theory::new(&self.link)).predict(&self.link, channel, self.is_soft(channel))
    }

    /// The frame and bit error rates of its messages without a code, on a channel without memory.
    pub fn uncoded(&self, condition: Condition) -> Option<(f64, f64)> {
        let (field, bits) = (self.code().field(), self.frame_bits());
        let channel = condition.check().and_then(|()| condition.channel(self.code())).ok()?;
        let (symbol, order) = (if field.characteristic() == 2 { field.degree() } else { 1 }, f64::from(field.order()));
        let guess = wrong_by_guess(field);
        let independent = |chance: f64| Some((any(bits, chance), chance));
        let symbols = bits.div_ceil(symbol as usize);
        match channel.0 {
            Model::Gaussian(level) => independent(sign_error(level - decibels(self.code().rate()))),
            Model::BinarySymmetric(chance) => independent(chance),
            Model::Symmetric(chance) => Some((any(symbols, chance), chance * guess * order / (order - 1.0))),
            Model::Erasure(chance) => Some((any(symbols, chance), chance * guess)),
            Model::Burst { .. } | Model::Gilbert { .. } => None,
        }
    }

    /// The Eb/N0 or the crossover at which a channel of this kind has the capacity of the code's rate.
    pub fn shannon_limit(&self, condition: Condition) -> Option<f64> {
        shannon_limit(condition.channel(self.code()).ok()?, self.code(), self.is_hard)
    }

    pub(super) fn is_soft(&self, channel: Channel) -> bool {
        channel.is_soft() && !self.is_hard && self.link.takes_soft()
    }

    pub(super) fn setup(&self, channel: Channel) -> Setup {
        let (spec, frame_bits) = (self.code().to_string(), self.link.frame_bits());
        Setup { spec, frame_bits, channel: channel.to_string(), soft: self.is_soft(channel) }
    }
}

impl fmt::Debug for Curve {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Curve({})", self.code)
    }
}
