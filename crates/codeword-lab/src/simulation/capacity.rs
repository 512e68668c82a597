//! Shannon's limit.

use std::f64::consts::{LN_2, TAU};

use codeword::Code;

use super::chance::{bisect, sign_error};
use super::condition::decibels;
use crate::Channel;
use crate::channel::{Model, deviation};

/// In symbols a symbol.
fn symmetric(order: f64, chance: f64) -> f64 {
    let term = |share: f64, values: f64| if share > 0.0 { share * (share / values).ln() } else { 0.0 };
    1.0 + (term(chance, order - 1.0) + term(1.0 - chance, 1.0)) / order.ln()
}

/// In bits a signal, for antipodal signals at an Es/N0 in dB.
fn antipodal(level: f64) -> f64 {
    const STEP: f64 = 0.02;
    let deviation = deviation(level);
    let doubt = |noise: f64| {
        let ratio = -2.0 * (1.0 + deviation * noise) / (deviation * deviation);
        (-noise * noise / 2.0).exp() / TAU.sqrt() * (ratio.max(0.0) + (-ratio.abs()).exp().ln_1p()) / LN_2
    };
    1.0 - (-500..=500).map(|index| STEP * doubt(STEP * f64::from(index))).sum::<f64>()
}

/// The Eb/N0 or the crossover past which no code of this rate can be reliable.
pub(super) fn shannon_limit(channel: Channel, code: &Code, is_hard: bool) -> Option<f64> {
    let rate = Some(code.rate()).filter(|&rate| rate > 0.0 && rate < 1.0)?;
    let crossover = |order: f64| bisect(0.0, 1.0 - 1.0 / order, |chance| symmetric(order, chance) < rate);
    let capacity = |level: f64| if is_hard { symmetric(2.0, sign_error(level)) } else { antipodal(level) };
    match channel.0 {
        Model::Gaussian(_) => Some(bisect(-80.0, 20.0, |level| capacity(level) > rate) - decibels(rate)),
        Model::BinarySymmetric(_) => Some(crossover(2.0)),
        Model::Symmetric(_) => Some(crossover(code.field().order().into())),
        Model::Erasure(_) => Some(1.0 - rate),
        Model::Burst { .. } | Model::Gilbert { .. } => None,
    }
}
