//! Models of a noisy channel, and their names.

mod gaussian;
mod hits;
mod models;
mod noise;

use std::fmt;
use std::hash::{BuildHasher, RandomState};
use std::str::FromStr;

pub(crate) use gaussian::deviation;
pub(crate) use hits::{Hit, Hits};
pub use models::ChannelModel;
use models::MODELS;
pub use noise::{Damage, Noise};

use crate::{Error, number};

/// A random seed that is short enough to type, and exact in any JSON reader.
pub fn new_seed() -> u64 {
    RandomState::new().hash_one(()) % 1_000_000_000
}

/// A model of damage, named by a string such as `bsc:0.01`. [`models`](Self::models) lists them.
///
/// ```
/// let channel: codeword_lab::Channel = "erasure:0.05".parse()?;
/// assert!(channel.erases() && !channel.is_soft());
/// # Ok::<(), codeword_lab::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Channel(pub(crate) Model);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Model {
    BinarySymmetric(f64),
    /// Es/N0 in dB.
    Gaussian(f64),
    Symmetric(f64),
    Erasure(f64),
    Burst {
        length: u64,
        every: u64,
    },
    /// Each array holds the good state's chance, then the bad state's.
    Gilbert {
        leave: [f64; 2],
        flip: [f64; 2],
    },
}

impl Channel {
    /// The kinds of channel that can be named.
    pub fn models() -> &'static [ChannelModel] {
        MODELS
    }

    /// Whether the channel erases, so that the receiver needs a mask.
    pub fn erases(&self) -> bool {
        matches!(self.0, Model::Erasure(_))
    }

    /// Whether the channel gives soft values, in the format [`F32`](codeword::stream::Format::F32).
    pub fn is_soft(&self) -> bool {
        matches!(self.0, Model::Gaussian(_))
    }

    /// Whether the channel strikes whole symbols, rather than bits.
    pub fn strikes_symbols(&self) -> bool {
        matches!(self.0, Model::Symmetric(_) | Model::Erasure(_))
    }

    pub(crate) fn has_memory(&self) -> bool {
        matches!(self.0, Model::Burst { .. } | Model::Gilbert { .. })
    }
}

impl FromStr for Channel {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (name, values) = text.split_once([':', '(']).unwrap_or((text, ""));
        let name = name.trim().to_ascii_lowercase();
        let Some(model) = MODELS.iter().find(|model| model.name() == name) else {
            let usages: Vec<_> = MODELS.iter().map(ChannelModel::usage).collect();
            return Err(Error::channel(format!("no channel is named `{name}`; choose from {}", usages.join(", "))));
        };
        let (usage, example) = (model.usage(), model.example());
        let values: Vec<_> = values.trim().trim_end_matches(')').split(',').map(str::trim).collect();
        let gilbert = |leave: [&str; 2], flip: [&str; 2]| {
            let both = |[good, bad]: [&str; 2]| Ok::<_, Error>([probability(good)?, probability(bad)?]);
            Ok::<_, Error>(Model::Gilbert { leave: both(leave)?, flip: both(flip)? })
        };
        Ok(Self(match (&name[..], &values[..]) {
            (_, values) if values.contains(&"") => {
                return Err(Error::channel(format!("a value is missing: write {usage}, as in {example}")));
            }
            ("bsc", [chance]) => Model::BinarySymmetric(probability(chance)?),
            ("awgn", [level]) => Model::Gaussian(decibels(level)?),
            ("qsc", [chance]) => Model::Symmetric(probability(chance)?),
            ("erasure", [chance]) => Model::Erasure(probability(chance)?),
            ("burst", [length, every]) => burst(bits(length)?, bits(every)?)?,
            ("gilbert", &[to_bad, to_good]) => gilbert([to_bad, to_good], ["0", "0.5"])?,
            ("gilbert", &[to_bad, to_good, good, bad]) => gilbert([to_bad, to_good], [good, bad])?,
            _ => return Err(Error::channel(format!("wrong number of values: write {usage}, as in {example}"))),
        }))
    }
}

fn probability(text: &str) -> Result<f64, Error> {
    let refusal = || Error::channel(format!("`{text}` is not a probability: give a number between 0 and 1, or 0.2%"));
    number::share(text).filter(|value| (0.0..=1.0).contains(value)).ok_or_else(refusal)
}

fn decibels(text: &str) -> Result<f64, Error> {
    let value = number::level(text).filter(|value| (-100.0..=100.0).contains(value));
    value.ok_or_else(|| Error::channel(format!("`{text}` is not an Es/N0: give a number of dB between -100 and 100")))
}

fn bits(text: &str) -> Result<u64, Error> {
    let whole = |value: &f64| value.fract() == 0.0 && (1.0..=1e15).contains(value);
    let value = number::plain(text).filter(whole).map(|value| value as u64);
    value.ok_or_else(|| Error::channel(format!("`{text}` is not a number of bits: give a whole number from 1 to 1e15")))
}

fn burst(length: u64, every: u64) -> Result<Model, Error> {
    if length > every {
        let message = format!("a burst of {length} bits does not fit in every {every}; LENGTH must be at most EVERY");
        return Err(Error::channel(message));
    }
    Ok(Model::Burst { length, every })
}

impl fmt::Display for Channel {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Model::BinarySymmetric(chance) => write!(out, "bsc:{chance}"),
            Model::Gaussian(level) => write!(out, "awgn:{level}"),
            Model::Symmetric(chance) => write!(out, "qsc:{chance}"),
            Model::Erasure(chance) => write!(out, "erasure:{chance}"),
            Model::Burst { length, every } => write!(out, "burst:{length},{every}"),
            Model::Gilbert { leave: [to_bad, to_good], flip: [good, bad] } => {
                write!(out, "gilbert:{to_bad},{to_good},{good},{bad}")
            }
        }
    }
}
