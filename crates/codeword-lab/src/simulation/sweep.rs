//! The conditions of a simulation, as people type them.

use super::Condition;
use crate::channel::Model;
use crate::number::{self, tidy};
use crate::{Channel, Error};

const MOST_VALUES: usize = 1000;

/// Reads numbers and ranges with commas between, as in `1,2:5:0.5`.
pub fn sweep(text: &str) -> Result<Vec<f64>, Error> {
    let mut values = Vec::new();
    for item in text.trim().trim_start_matches('[').trim_end_matches(']').split([',', ';']) {
        let numbers = item.split(':').map(value).collect::<Result<Vec<_>, _>>()?;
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

fn value(text: &str) -> Result<f64, Error> {
    let refusal = || format!("`{}` is not a number; give values as in 3,4 or a range as in 2:5:0.5", text.trim());
    number::share(text).or_else(|| number::level(text)).ok_or_else(|| Error::simulation(refusal()))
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
