//! Every name that a spec can use.

use super::presets::{self, labels, radio, space};
use super::{
    Arguments, Chain, bch, convolutional, crc, cyclic, derived, disc, golay, hamming, linear, moving, reed_solomon,
    simple, stages,
};
use crate::notation::Parsed;

/// The families that a spec can name.
pub fn families() -> &'static [Family] {
    &[
        reed_solomon::FAMILY,
        reed_solomon::EVALUATION,
        bch::FAMILY,
        convolutional::FAMILY,
        crc::FAMILY,
        hamming::HAMMING,
        hamming::SECDED,
        hamming::SIMPLEX,
        golay::FAMILY,
        cyclic::CYCLIC,
        cyclic::QUADRATIC_RESIDUE,
        simple::REED_MULLER,
        simple::PREPARATA,
        simple::REPETITION,
        simple::PARITY,
        linear::FAMILY,
        linear::WORDS,
        derived::DUAL,
        derived::EXTEND,
        derived::EXPURGATE,
        derived::AUGMENT,
        derived::PUNCTURE,
        derived::SHORTEN,
        derived::CHECKS,
        derived::SUBFIELD,
        derived::BINARY,
        derived::PRODUCT,
        derived::PLOTKIN,
        moving::INTERLEAVE,
        moving::DELAY,
        moving::PERMUTE,
        moving::REVERSE,
        stages::SCRAMBLE,
        stages::XOR,
        stages::PAD,
        stages::NRZM,
        disc::EFM,
        stages::SYNC,
        disc::CONCEAL,
        space::CCSDS,
        space::HEADER,
        space::VOYAGER,
        space::METEOR,
        space::AO40,
        disc::AUDIO,
        disc::ROM,
        radio::DVB,
        radio::DVB_S,
        radio::WIFI,
        radio::LTE,
        radio::POCSAG,
        radio::ADSB,
        radio::RDS,
        radio::DMR_GOLAY,
        labels::QR_CODE,
        labels::QR_FORMAT,
        labels::QR_VERSION,
        labels::DATA_MATRIX,
        labels::AZTEC,
        labels::PDF417,
        labels::ISBN,
        presets::NAND,
    ]
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A family of codes.
    Code,
    /// A code that is made from others.
    Construction,
    /// A stage of a chain that is no code.
    Stage,
    /// The spec of a deployed system.
    Preset,
}

/// A name in the spec language, with its manual.
#[derive(Debug)]
pub struct Family {
    pub(super) kind: Kind,
    pub(super) usage: &'static str,
    pub(super) summary: &'static str,
    pub(super) example: &'static str,
    /// The arguments that may go without their keys, in order.
    pub(super) positional: &'static [&'static str],
    pub(super) keys: &'static [(&'static str, &'static str)],
    pub(super) decoders: &'static [(&'static str, &'static str)],
    pub(super) build: for<'a> fn(&Arguments<'a>, &mut Chain) -> Parsed<'a, ()>,
}

impl Family {
    /// The name, such as `rs`.
    pub fn name(&self) -> &'static str {
        self.usage.split('(').next().unwrap_or(self.usage)
    }

    /// What the name stands for.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The name with the arguments that it needs, such as `rs(n,k)`.
    pub fn usage(&self) -> &'static str {
        self.usage
    }

    /// What it is, in a line.
    pub fn summary(&self) -> &'static str {
        self.summary
    }

    /// A spec that uses it.
    pub fn example(&self) -> &'static str {
        self.example
    }

    /// Each optional key, with its meaning.
    pub fn keys(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.keys.iter().copied()
    }

    /// Each value of `decoder=`, with its meaning.
    pub fn decoders(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.decoders.iter().copied()
    }
}
