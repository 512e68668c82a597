//! The counts and rates at one point of a curve.

use std::sync::Arc;

use super::chance::interval;
use super::condition::{Condition, decibels};
use super::curve::Curve;
use super::tally::Tally;
use super::theory::Prediction;
use crate::Channel;
use crate::channel::Model;
use crate::number::tidy;

/// What one code did under one condition.
///
/// A frame is wrong if the decoder failed or its message differs. Where the field of the message has
/// no bits, symbols are counted in their place.
#[derive(Clone, Debug)]
pub struct Point {
    pub(super) curve: Arc<Curve>,
    pub(super) condition: Condition,
    pub(super) channel: Channel,
    pub(super) tally: Tally,
    pub(super) progress: f64,
}

impl Point {
    /// The code, and what theory says of it.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The condition, as it was given.
    pub fn condition(&self) -> Condition {
        self.condition
    }

    /// The channel that this code met.
    pub fn channel(&self) -> Channel {
        self.channel
    }

    /// In dB, if the noise is Gaussian.
    pub fn ebn0(&self) -> Option<f64> {
        match (self.condition, self.channel.0) {
            (Condition::Ebn0(level), _) => Some(level),
            (_, Model::Gaussian(level)) => Some(tidy(level - decibels(self.curve.code().rate()))),
            _ => None,
        }
    }

    /// For any other channel: the share of bits or symbols that it strikes in the long run.
    pub fn crossover(&self) -> Option<f64> {
        match self.channel.0 {
            Model::Gaussian(_) => None,
            Model::BinarySymmetric(chance) | Model::Symmetric(chance) | Model::Erasure(chance) => Some(chance),
            Model::Burst { length, every } => Some((length as f64 / 2.0 + 1.0).min(length as f64) / every as f64),
            Model::Gilbert { leave: [to_bad, to_good], flip: [good, bad] } => {
                Some(if to_bad == 0.0 { good } else { tidy((to_good * good + to_bad * bad) / (to_bad + to_good)) })
            }
        }
    }

    /// Whether the decoder had soft values.
    pub fn is_soft(&self) -> bool {
        self.curve.is_soft(self.channel)
    }

    /// Whether it has its errors or its frames.
    pub fn is_complete(&self) -> bool {
        self.progress == 1.0
    }

    /// The share of those that it has, from 0 to 1.
    pub fn progress(&self) -> f64 {
        self.progress
    }

    /// The frames that were sent.
    pub fn frames(&self) -> u64 {
        self.tally.frames
    }

    /// The failures and the miscorrections together.
    pub fn frame_errors(&self) -> u64 {
        self.tally.errors()
    }

    /// The frames on which the decoder said that it had failed.
    pub fn failures(&self) -> u64 {
        self.tally.failures
    }

    /// The wrong frames that it passed as right.
    pub fn miscorrections(&self) -> u64 {
        self.tally.miscorrections
    }

    /// The wrong bits in the messages. The message of a failed word is taken as it was received.
    pub fn bit_errors(&self) -> u64 {
        self.tally.bit_errors
    }

    /// The frame error rate.
    pub fn fer(&self) -> f64 {
        self.frame_errors() as f64 / self.frames().max(1) as f64
    }

    /// The bit error rate.
    pub fn ber(&self) -> f64 {
        // Past 2^53 the counts are rounded.
        (self.bit_errors() as f64 / self.frames().max(1) as f64 / self.curve.frame_bits() as f64).min(1.0)
    }

    /// Wilson's interval for 95% confidence. It takes frames as independent.
    pub fn fer_interval(&self) -> (f64, f64) {
        interval(self.fer(), self.frames() as f64)
    }

    /// The same for bits. Their errors come in clumps, so it rests on the variance between frames.
    pub fn ber_interval(&self) -> (f64, f64) {
        let (frames, bits, rate) = (self.frames() as f64, self.curve.frame_bits() as f64, self.ber());
        let variance = (self.tally.squares as f64 / frames / (bits * bits) - rate * rate) / (frames - 1.0);
        let independent = rate * (1.0 - rate) / variance;
        interval(rate, if variance > 0.0 && frames > 1.0 { independent.clamp(frames, frames * bits) } else { frames })
    }

    /// What a formula gives here, if there is one.
    pub fn theory(&self) -> Option<Prediction> {
        self.curve.theory(self.condition)
    }
}
