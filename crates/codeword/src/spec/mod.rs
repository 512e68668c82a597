//! The spec language: one string names a code.
//!
//! A spec is a family's name with its arguments, such as `rs(255,223,fcr=0)`, or a chain of them in
//! the order of sending: `rs(255,223) | interleave(4) | conv(7,[171,133])`. Names and keys ignore
//! letter case and spaces. [`str::parse`] turns a spec into a [`Code`], and a code displays as its
//! canonical spec, which spells out every default. [`families`] lists what can be named.
//!
#![doc = include_str!("examples.md")]

mod arguments;
mod bch;
mod block;
mod convolutional;
mod crc;
mod cyclic;
mod derived;
mod disc;
mod fields;
mod golay;
mod hamming;
mod linear;
mod moving;
mod presets;
mod reed_solomon;
mod simple;
mod stages;
mod suggest;
mod syntax;
mod table;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::str::FromStr;

use arguments::Arguments;
pub use table::{Family, Kind, families};

use crate::chain::{Stage, Stages, Tracks};
use crate::notation::{Fault, Parsed, quoted};
use crate::{Code, Error};

impl FromStr for Code {
    type Err = Error;

    fn from_str(spec: &str) -> Result<Self, Error> {
        crate::kernel()?;
        let mut chain = Chain::default();
        chain.read(spec).map_err(|fault| fault.within(spec))?;
        if chain.stages.sync().is_some_and(|index| !Tracks::can_realign(&chain.stages.part(index + 1..))) {
            chain.warnings.push(
                "the stages after sync must be lined up with the start of the stream: a slip loses every later frame"
                    .into(),
            );
        }
        Ok(Self::new(chain.stages, chain.warnings))
    }
}

/// A code as far as it has been read.
#[derive(Default)]
struct Chain {
    stages: Stages,
    warnings: Vec<String>,
}

impl Chain {
    fn read<'a>(&mut self, spec: &'a str) -> Parsed<'a, ()> {
        syntax::chain(spec)?.iter().try_for_each(|call| {
            let Some(family) = families().iter().find(|family| syntax::is_named(call.name, family.name())) else {
                let advice = suggest::advice(call.name, families().iter().map(Family::name));
                return Err(Fault::new(call.name, format!("no code is named {}; {advice}", quoted(call.name))));
            };
            (family.build)(&Arguments::bind(call, family)?, self)
        })
    }

    fn push<'a>(&mut self, arguments: &Arguments<'a>, stage: Result<impl Stage + 'static, Error>) -> Parsed<'a, ()> {
        stage.and_then(|stage| self.stages.push(stage)).map_err(|error| arguments.blame(error))
    }
}
