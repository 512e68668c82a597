//! Antipodal signals in white Gaussian noise.

use codeword::stream::Format;
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand_distr::StandardNormal;

use super::Damage;

/// The standard deviation of the noise on a signal of ±1, at an Es/N0 in dB.
pub(crate) fn deviation(level: f64) -> f64 {
    libm::sqrt(0.5 / libm::pow(10.0, level / 10.0))
}

pub(super) struct Gaussian {
    deviation: f32,
    random: Xoshiro256PlusPlus,
    /// The start of a float that the last piece ended in.
    pub pending: Vec<u8>,
}

impl Gaussian {
    /// For Es/N0 in dB, where a symbol has the energy 1.
    pub(super) fn new(decibels: f64, seed: u64) -> Self {
        let deviation = deviation(decibels) as f32;
        Self { deviation, random: Xoshiro256PlusPlus::seed_from_u64(seed), pending: Vec::new() }
    }

    /// Appends a float for each bit. A changed bit is one whose sign has turned.
    pub(super) fn push(&mut self, format: Format, sent: &[u8], received: &mut Vec<u8>, damage: &mut Damage) {
        let level = |bit: u8| f32::from(bit) * 2.0 - 1.0;
        let mut send = |level: f32| {
            let value = level + self.deviation * self.random.sample::<f32, _>(StandardNormal);
            (damage.sent, damage.changed) = (damage.sent + 1, damage.changed + u64::from(value * level < 0.0));
            received.extend(value.to_le_bytes());
        };
        match format {
            Format::Bytes => sent.iter().for_each(|byte| (0..8).rev().for_each(|bit| send(level(byte >> bit & 1)))),
            Format::Bits => sent.iter().for_each(|&bit| send(level(bit))),
            _ => {
                self.pending.extend_from_slice(sent);
                self.pending.as_chunks().0.iter().for_each(|&float| send(f32::from_le_bytes(float)));
                self.pending.drain(..self.pending.len() / 4 * 4);
            }
        }
    }
}
