//! What is simulated along one axis.

use std::fmt;

use codeword::Code;

use crate::channel::Model;
use crate::{Channel, Error};

const MOST_VALUES: usize = 1000;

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
            Self::Crossover(chance) if !(0.0..=1.0).contains(&chance) => Err(not_a_crossover(chance)),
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

fn not_a_crossover(chance: f64) -> Error {
    Error::simulation(format!("a crossover is a probability between 0 and 1, not {chance}; write 5% as 0.05"))
}

pub(super) fn decibels(ratio: f64) -> f64 {
    10.0 * libm::log10(ratio)
}

/// Reads numbers and ranges with commas between, as in `1,2:5:0.5`.
pub fn sweep(text: &str) -> Result<Vec<f64>, Error> {
    let mut values = Vec::new();
    for item in text.trim().trim_start_matches('[').trim_end_matches(']').split([',', ';']) {
        let numbers = item.split(':').map(number).collect::<Result<Vec<_>, _>>()?;
        let (first, last, step) = match numbers[..] {
            [value] => (value, value, 1.0),
            [first, last] if (last - first).abs() >= 1.0 => (first, last, 1.0),
            [first, last, step] if step != 0.0 && (first == last || tidy((last - first) / step).abs() >= 1.0) => {
                (first, last, step)
            }
            _ => {
                let advice = "write FIRST:LAST:STEP, with a step that fits between them, as in 2:5:0.5";
                return Err(Error::simulation(format!("`{}` is not a range: {advice}", item.trim())));
            }
        };
        let step = step.copysign(last - first);
        let steps = tidy((last - first) / step).floor();
        if steps + values.len() as f64 >= MOST_VALUES as f64 {
            return Err(Error::simulation(format!("`{text}` has over {MOST_VALUES} values; take a longer step")));
        }
        // The sum is rounded beside the step, so that -0.3 + 3 × 0.1 is zero.
        let value = |index: usize| tidy(first + index as f64 * step);
        let later =
            (1..=steps as usize).map(value).map(|value| if value.abs() < 1e-9 * step.abs() { 0.0 } else { value });
        values.extend([first].into_iter().chain(later));
    }
    Ok(values)
}

/// To twelve digits, so that a value in a range is the one that would be typed.
pub(super) fn tidy(value: f64) -> f64 {
    format!("{value:.11e}").parse().unwrap_or(value) + 0.0
}

fn number(text: &str) -> Result<f64, Error> {
    let plain = text.trim().to_ascii_lowercase().replace('−', "-");
    let (digits, scale) = plain.strip_suffix('%').map_or((plain.trim_end_matches("db"), 1.0), |digits| (digits, 100.0));
    let value = digits.trim_end().parse::<f64>().ok().filter(|value| value.is_finite());
    let refusal = || format!("`{}` is not a number; give values as in 3,4 or a range as in 2:5:0.5", text.trim());
    let value = value.ok_or_else(|| Error::simulation(refusal()))?;
    Ok(if scale == 1.0 { value + 0.0 } else { tidy(value / scale) })
}

/// The conditions that a user names. A channel's bare name says which model the levels are for.
///
/// The flag is set if that model makes hard decisions.
pub fn conditions(ebn0: &[f64], crossover: &[f64], channels: &[&str]) -> Result<(Vec<Condition>, bool), Error> {
    let name = match channels {
        [name] => name.trim().to_ascii_lowercase(),
        _ => String::new(),
    };
    let each = |model: fn(f64) -> Model| {
        let condition = |&chance: &f64| {
            Condition::Crossover(chance).check().map(|()| Condition::Channel(Channel(model(chance.abs()))))
        };
        crossover.iter().map(condition).collect::<Result<_, _>>()
    };
    let conditions = match (ebn0, crossover, channels, &name[..]) {
        ([], [], [], _) => {
            return Err(Error::simulation("say what noise there is: an Eb/N0, a crossover or a channel"));
        }
        ([], [], ..) => channels.iter().map(|text| text.parse().map(Condition::Channel)).collect::<Result<_, _>>()?,
        (_, [], [], _) | (_, [], _, "awgn" | "bsc") => ebn0.iter().copied().map(Condition::Ebn0).collect(),
        ([], _, [], _) => crossover.iter().copied().map(Condition::Crossover).collect(),
        ([], _, _, "bsc") => each(Model::BinarySymmetric)?,
        ([], _, _, "qsc") => each(Model::Symmetric)?,
        ([], _, _, "erasure") => each(Model::Erasure)?,
        (.., [], _) => return Err(Error::simulation("an Eb/N0 and a crossover are different channels; give one")),
        _ => {
            let message =
                "beside an Eb/N0, the channel is the bare name awgn or bsc; beside a crossover, bsc, qsc or erasure";
            return Err(Error::simulation(message));
        }
    };
    Ok((conditions, name == "bsc"))
}
