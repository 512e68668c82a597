//! What a circuit needs to know of a code.

use alloc::vec::Vec;

use super::{Encoding, PolynomialCode};
use crate::algebra::{Field, Polynomial};
use crate::{Crc, Order, Termination};

/// How a code's words come out of a shift register.
#[derive(Debug)]
pub enum Blueprint {
    /// They are the multiples of a polynomial.
    Multiples(Multiples),
    /// They end in a checksum.
    Checksum(Checksum),
    /// They are convolutions.
    Convolutions(Convolutions),
}

/// A cyclic code, or one shortened from it.
#[derive(Clone, Debug)]
pub struct Multiples {
    /// It is monic.
    pub generator: Polynomial,
    /// The terms of a word.
    pub length: usize,
    /// Whether a word begins with its lowest degree.
    pub is_ascending: bool,
    /// Whether the message is the highest terms, and not a factor.
    pub is_systematic: bool,
    /// The element that each symbol stands for, if they are sent in another basis.
    pub basis: Option<Vec<u16>>,
    /// For a flash sector, whose checks fill whole bytes and may be masked: whether bytes begin at their lowest bit.
    pub sector: Option<bool>,
}

/// A CRC with its parameters.
#[derive(Clone, Debug)]
pub struct Checksum {
    /// The CRC itself.
    pub crc: Crc,
    /// With its leading term.
    pub generator: Polynomial,
    /// The register before the first bit.
    pub initial: u128,
    /// Whether each byte is taken from its lowest bit.
    pub reflects_input: bool,
    /// Whether the register is read backwards.
    pub reflects_output: bool,
    /// What is added after that.
    pub final_xor: u128,
}

/// A convolutional encoder.
#[derive(Clone, Debug)]
pub struct Convolutions {
    /// One for each input.
    pub registers: Vec<Taps>,
    /// A flag for each output.
    pub inverted: Vec<bool>,
    /// For each tick of the period, whether each output is sent.
    pub kept: Vec<Vec<bool>>,
    /// The ticks after which it has forgotten its state, if it is given zeros and no feedback.
    pub memory: usize,
    /// How a word ends.
    pub termination: Termination,
}

/// The register of one input. Bit j of each mask taps what entered j ticks ago.
#[derive(Clone, Debug)]
pub struct Taps {
    /// Its place among the message bits of a tick.
    pub source: usize,
    /// One for each output.
    pub generators: Vec<u32>,
    /// What is added to the input.
    pub feedback: u32,
}

impl Multiples {
    pub(crate) fn of(code: &PolynomialCode) -> Self {
        Self {
            generator: code.generator().clone(),
            length: code.length(),
            is_ascending: code.layout().order == Order::Ascending,
            is_systematic: code.layout().is_systematic,
            basis: None,
            sector: None,
        }
    }

    /// The field of the generator.
    pub fn field(&self) -> &Field {
        self.generator.field()
    }

    /// Its degree.
    pub fn redundancy(&self) -> usize {
        self.generator.coefficients().len() - 1
    }
}
