//! The compact disc.

use super::presets::{expand, preset};
use super::{Family, Kind};
use crate::chain::{Conceal, Efm, Sectors};

pub(super) const CONCEAL: Family = Family {
    kind: Kind::Stage,
    usage: "conceal(channels)",
    summary: "the message is 16-bit audio: samples that stay lost are interpolated and counted",
    example: "conceal(2) | rs(28,24) | delay(4) | rs(32,28,correct=1)",
    positional: &["channels"],
    keys: &[],
    decoders: &[],
    build: |arguments, chain| {
        if !chain.stages.is_empty() {
            return Err(
                arguments.fault("stage", "a stage for audio takes the samples themselves, so it must be the first; run the stages before it as a command of their own")
            );
        }
        chain.push(arguments, Conceal::new(arguments.number("channels")?.unwrap_or(2)))
    },
};

pub(super) const EFM: Family = Family {
    kind: Kind::Stage,
    usage: "efm",
    summary: "the compact disc's line code: 32 bytes to 588 channel bits (ECMA-130)",
    example: "cd-audio | efm",
    positional: &[],
    keys: &[],
    decoders: &[],
    build: |arguments, chain| {
        chain.binary_field(arguments)?;
        chain.push(arguments, Ok(Efm::new()))
    },
};

pub(super) const ROM: Family = Family {
    kind: Kind::Preset,
    usage: "cd-rom",
    summary: "2048 bytes to a Mode 1 sector of 2352, with its CRC and its P and Q checks (ECMA-130)",
    example: "cd-rom(start=16)",
    positional: &["start"],
    keys: &[("start", "the number of the first sector, which gives the addresses; default 0, at 00:02:00")],
    decoders: &[],
    build: |arguments, chain| chain.push(arguments, Sectors::new(arguments.number("start")?.unwrap_or(0))),
};

pub(super) const AUDIO: Family = Family {
    keys: &[(
        "correct",
        "the errors that a C1 or C2 word corrects: 1 (default), or 2, with which more bursts pass unnoticed",
    )],
    ..preset(
        "cd-audio",
        "the compact disc's CIRC: six stereo samples to a frame of 32 bytes (ECMA-130)",
        |arguments, chain| {
            let errors = arguments.name_among("correct", &["1", "2"])?;
            let spec = alloc::format!(
                "conceal(2) | permute([1,0,9,8,17,16,3,2,11,10,19,18,5,4,13,12,21,20,7,6,15,14,23,22]) \
             | delay([2,2,2,2,2,2,2,2,2,2,2,2,0,0,0,0,0,0,0,0,0,0,0,0]) \
             | checks(rs(28,24,fcr=0,correct={errors}),[12,13,14,15]) | delay(4) | rs(32,28,fcr=0,correct={errors}) \
             | delay([1,0]) | xor(0x000000000000000000000000ffffffff)"
            );
            expand(&spec, arguments, chain)
        },
    )
};
