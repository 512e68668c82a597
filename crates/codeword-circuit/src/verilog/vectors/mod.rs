//! What a bench sends, and what the library's own codecs and arithmetic say must come out. No netlist has a part in it.

mod combinational;
mod serial;
mod wide;

use anyhow::Result;
use codeword::algebra::Field;
use codeword::internal::Link;
use codeword::{Code, Decoded};
pub(super) use combinational::{decoder, encoder};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::index;
pub(super) use serial::serial;
pub(super) use wide::{checksum, wide};

use super::text::Bits;
use crate::Design;

/// Words are added until a bench has about so many beats.
const BEATS: usize = 1500;
const FEWEST_WORDS: usize = 3;

/// Each beat has the bits of all its ports, in their order. A bit that may be anything is `None`.
#[derive(Default)]
pub(super) struct Vectors {
    pub inputs: Vec<Bits>,
    pub outputs: Vec<Vec<Option<bool>>>,
}

impl Vectors {
    fn wants_more(&self, words: usize) -> bool {
        words < FEWEST_WORDS || self.inputs.len() < BEATS
    }
}

/// With a fixed seed, so that a bench is the same each time.
struct Source(Xoshiro256PlusPlus);

impl Source {
    fn new() -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(0))
    }

    fn symbols(&mut self, field: &Field, count: usize) -> Vec<u16> {
        (0..count).map(|_| self.0.random_range(0..field.order()) as u16).collect()
    }

    /// The first word has the whole length, and each second one after it is shorter by some steps.
    fn length(&mut self, word: usize, whole: usize, step: usize) -> usize {
        whole - word % 2 * step * self.0.random_range(0..whole.div_ceil(step))
    }

    fn damaged(&mut self, code: &Code, errors: usize) -> Result<(Vec<u16>, Vec<u16>)> {
        let codeword = code.encode(&self.symbols(code.field(), code.dimension()))?;
        let mut word = codeword.clone();
        for position in index::sample(&mut self.0, word.len(), errors.min(word.len())) {
            word[position] ^= self.0.random_range(1..code.field().order()) as u16;
        }
        Ok((codeword, word))
    }
}

fn known(bits: Bits) -> Vec<Option<bool>> {
    bits.into_iter().map(Some).collect()
}

/// `corrected` and `uncorrectable`.
fn flags(decoded: Option<&Decoded>) -> Bits {
    vec![decoded.is_some_and(|decoded| !decoded.errors().is_empty()), decoded.is_none()]
}

/// A message that may be short, and its codeword, both in the order of the clocks.
fn shortened(design: &Design, code: &Code, source: &mut Source, length: usize) -> Result<(Vec<u16>, Vec<u16>)> {
    let (message, missing) = (source.symbols(code.field(), length), code.dimension() - length);
    let codeword = code.encode(&design.in_time(&[vec![0; missing], message.clone()].concat()))?;
    Ok((message, design.in_time(&codeword).split_off(missing)))
}

/// The errors with which a decoder is tried. Past its radius, only a bounded one has a result to agree on.
fn most_errors(code: &Code) -> Result<usize> {
    let is_bounded = Link::new(code, 1)?.guarantee().is_some_and(|(.., is_bounded)| is_bounded);
    Ok(code.radius().unwrap_or(0) + if is_bounded { 2 } else { 0 })
}
