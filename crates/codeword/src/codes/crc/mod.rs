//! Cyclic redundancy checks of 1 to 128 bits.

mod builder;
mod catalogue;
mod code;
mod engine;
#[cfg(test)]
mod tests;

use alloc::format;
use alloc::sync::Arc;
use core::fmt;

pub use builder::CrcBuilder;
use catalogue::CATALOGUE;
#[cfg(feature = "analysis")]
pub(crate) use code::Trailer;
pub(crate) use code::{CrcCode, Endian};
use engine::Engine;

use crate::algebra::{Bits, Field, Polynomial};
use crate::codes::blueprint::Checksum;

/// The six parameters of a CRC, as its catalogue has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Model {
    pub width: usize,
    /// Without its leading term.
    pub polynomial: u128,
    pub initial: u128,
    pub reflects_input: bool,
    pub reflects_output: bool,
    pub final_xor: u128,
}

impl Model {
    /// Each model of the catalogue under each of its names.
    pub(crate) fn named() -> impl Iterator<Item = (&'static str, Self)> {
        CATALOGUE.iter().flat_map(|(names, model)| names.split(' ').map(|name| (name, *model)))
    }
}

/// A cyclic redundancy check. It displays as its canonical spec.
///
/// It parses from a name or alias in the catalogue, or from a spec `crc(…)`.
///
/// ```
/// use codeword::Crc;
///
/// let crc: Crc = "CRC-32/ISO-HDLC".parse()?;
/// assert_eq!(crc.checksum(b"123456789"), 0xcbf4_3926);
///
/// let mut digest = crc.digest();
/// digest.update(b"1234");
/// assert_eq!(crc.combine(digest.value(), crc.checksum(b"56789"), 5), 0xcbf4_3926);
/// # Ok::<(), codeword::Error>(())
/// ```
#[derive(Clone)]
pub struct Crc(Arc<Inner>);

struct Inner {
    model: Model,
    start: u128,
    /// If 64 bits will do and nothing is turned round: the start, and the shift that gives the value.
    quick: Option<(u64, u32)>,
    engine: Engine,
}

impl Crc {
    /// Starts to choose a CRC by its width and its polynomial, without the leading term.
    pub fn builder(width: usize, polynomial: u128) -> CrcBuilder {
        CrcBuilder(Model { width, polynomial, initial: 0, reflects_input: false, reflects_output: false, final_xor: 0 })
    }

    /// The name of each model in the catalogue, with its aliases.
    pub fn catalogue() -> impl Iterator<Item = (&'static str, impl Iterator<Item = &'static str>)> {
        CATALOGUE.iter().map(|(names, _)| names.split(' ')).filter_map(|mut names| Some((names.next()?, names)))
    }

    /// Its name in the catalogue, if it is there.
    pub fn name(&self) -> Option<&'static str> {
        Model::named().find(|(_, model)| *model == self.0.model).map(|(name, _)| name)
    }

    /// The bits in a checksum.
    pub fn width(&self) -> usize {
        self.0.model.width
    }

    /// The polynomial, with its leading term.
    pub(crate) fn generator(&self) -> Polynomial {
        let terms = (0..self.width()).map(|degree| (self.0.model.polynomial >> degree & 1) as u16);
        Polynomial::trimmed(&Field::prime(2), terms.chain([1]).collect())
    }

    /// The checksum of some bytes.
    #[inline]
    pub fn checksum(&self, bytes: &[u8]) -> u128 {
        let Inner { model, start, quick, engine } = &*self.0;
        match (quick, engine.keys()) {
            (Some((start, shift)), Some(keys)) => {
                (engine.take_short(keys, *start, bytes) >> shift ^ model.final_xor as u64).into()
            }
            _ => self.value(engine.take(*start, bytes)),
        }
    }

    /// A checksum to which data is added piece by piece.
    pub fn digest(&self) -> CrcDigest<'_> {
        CrcDigest { crc: self, register: self.0.start }
    }

    /// The checksum of two pieces together, from the checksum of each and the bytes in the second.
    pub fn combine(&self, first: u128, second: u128, second_bytes: u64) -> u128 {
        let change = self.0.engine.take_zeros(self.register(first) ^ self.0.start, 8 * u128::from(second_bytes));
        self.value(change ^ self.register(second))
    }

    #[inline]
    fn value(&self, register: u128) -> u128 {
        let Model { width, reflects_input, reflects_output, final_xor, .. } = self.0.model;
        let oriented = if reflects_input == reflects_output { register } else { register.reverse_bits() };
        final_xor ^ if reflects_output { oriented } else { oriented >> (128 - width) }
    }

    /// Undoes [`value`](Self::value), and ignores bits above the width.
    fn register(&self, value: u128) -> u128 {
        let Model { width, reflects_input, reflects_output, final_xor, .. } = self.0.model;
        let at_top = (value ^ final_xor) << (128 - width);
        let oriented = if reflects_output { at_top >> (128 - width) } else { at_top };
        if reflects_input == reflects_output { oriented } else { oriented.reverse_bits() }
    }

    /// The keys of its spec.
    fn keys(&self) -> impl fmt::Display {
        let Model { width, polynomial, initial, reflects_input, reflects_output, final_xor } = self.0.model;
        format!(
            "width={width},poly={polynomial:#x},init={initial:#x},refin={reflects_input},refout={reflects_output},xorout={final_xor:#x}"
        )
    }
}

/// The checksum of the data so far, from [`Crc::digest`].
#[derive(Clone, Debug)]
pub struct CrcDigest<'a> {
    crc: &'a Crc,
    register: u128,
}

impl CrcDigest<'_> {
    /// Adds bytes.
    #[inline]
    pub fn update(&mut self, bytes: &[u8]) {
        self.register = self.crc.0.engine.take(self.register, bytes);
    }

    /// Adds any number of bits. They go in groups of eight, as bytes do, and then a shorter group;
    /// a CRC that reflects its input takes each group backwards.
    pub fn update_bits(&mut self, bits: &Bits) {
        let ((whole, last), rest) = (bits.as_bytes().split_at(bits.len() / 8), bits.len() % 8);
        self.update(whole);
        self.register = last
            .iter()
            .fold(self.register, |register, last| self.crc.0.engine.take_bits(register, last >> (8 - rest), rest));
    }

    /// The checksum of all that was added.
    #[inline]
    pub fn value(&self) -> u128 {
        self.crc.value(self.register)
    }
}

impl Checksum {
    /// With the parameters of this CRC.
    pub fn of(crc: &Crc) -> Self {
        let Model { initial, reflects_input, reflects_output, final_xor, .. } = crc.0.model;
        Self { crc: crc.clone(), generator: crc.generator(), initial, reflects_input, reflects_output, final_xor }
    }
}

impl fmt::Display for Crc {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "crc({})", self.keys())
    }
}

impl fmt::Debug for Crc {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
