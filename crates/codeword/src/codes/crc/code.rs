//! A CRC as a block code: a message of bits, then its checksum.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use once_cell::race::OnceBox;

use super::Crc;
use crate::Error;
use crate::algebra::{Bits, Field, Matrix, Polynomial, Span, packing};
use crate::codes::blueprint::{Blueprint, Checksum};
use crate::codes::{Batch, Block, Decoding, Encoding, Guarantee, Reach, Structure};
use crate::working::{Notes, Value};

const LONGEST: usize = 1 << 20;

/// The order of the bytes of a checksum that is sent as a number in whole bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Endian {
    Big,
    Little,
}

/// How a checksum follows its message.
#[derive(Clone, Copy)]
pub(crate) struct Trailer {
    pub bits: usize,
    is_low_first: bool,
}

impl Trailer {
    pub(crate) fn new(width: usize, reflects_output: bool, endian: Option<Endian>) -> Self {
        Self {
            bits: width.next_multiple_of(if endian.is_some() { 8 } else { 1 }),
            is_low_first: endian.map_or(reflects_output, |endian| endian == Endian::Little),
        }
    }

    /// The place in the checksum of each bit that is sent for it.
    pub(crate) fn places(self) -> impl Iterator<Item = usize> {
        let Self { bits, is_low_first } = self;
        (0..bits).map(move |index| if is_low_first { backwards_in_byte(index, bits) } else { bits - 1 - index })
    }
}

pub(crate) struct CrcCode {
    crc: Crc,
    field: Field,
    dimension: usize,
    has_any_length: bool,
    /// Without one, the checksum has only its own bits, in the order of the register.
    endian: Option<Endian>,
    corrects: bool,
    /// What an error at each position changes between the checksum that is sent and the right one.
    columns: OnceBox<Vec<u128>>,
}

impl CrcCode {
    /// Without a dimension, each word has its own.
    pub(crate) fn new(
        crc: Crc,
        dimension: Option<usize>,
        endian: Option<Endian>,
        radius: usize,
    ) -> Result<Self, Error> {
        let (has_any_length, dimension) = (dimension.is_none(), dimension.unwrap_or(1));
        let endian = endian.filter(|&endian| !Self::is_usual(&crc, endian));
        if !(1..=LONGEST).contains(&dimension) {
            return Err(Error::parameter("k", format!("k must be between 1 and {LONGEST} bits")));
        }
        let (field, columns) = (Field::prime(2), OnceBox::new());
        let code = Self { crc, field, dimension, has_any_length, endian, corrects: radius == 1, columns };
        let tells_apart = || {
            let mut columns = [code.columns(), &[0]].concat();
            columns.sort_unstable();
            columns.windows(2).all(|pair| pair[0] != pair[1])
        };
        match radius {
            2.. => Err(Error::parameter("correct", "a CRC corrects at most 1 error")),
            1 if !tells_apart() => Err(Error::parameter(
                "correct",
                format!("in {dimension} bits this CRC cannot tell all single errors apart; lower k"),
            )),
            _ => Ok(code),
        }
    }

    /// Whether a checksum is sent in this order anyway.
    pub(crate) fn is_usual(crc: &Crc, endian: Endian) -> bool {
        crc.width() == 8 || crc.width().is_multiple_of(8) && crc.0.model.reflects_output == (endian == Endian::Little)
    }

    /// The arguments of its canonical spec, without those of the decoder.
    pub(crate) fn keys(&self) -> String {
        let endian =
            self.endian.map_or("", |endian| if endian == Endian::Big { ",endian=big" } else { ",endian=little" });
        let dimension = if self.has_any_length { "any".into() } else { format!("{}", self.dimension) };
        format!("{}{endian},k={dimension}", self.crc.keys())
    }

    fn trailer(&self) -> Trailer {
        Trailer::new(self.crc.width(), self.crc.0.model.reflects_output, self.endian)
    }

    /// The position of the message bit that enters the register after so many others.
    fn position(&self, index: usize) -> usize {
        if self.crc.0.model.reflects_input { backwards_in_byte(index, self.dimension) } else { index }
    }

    fn columns(&self) -> &[u128] {
        self.columns.get_or_init(|| {
            let (crc, mut columns) = (&self.crc, vec![0; self.dimension]);
            let mut register = crc.0.engine.take_bits(0, 1, 1);
            for index in (0..self.dimension).rev() {
                (columns[self.position(index)], register) =
                    (crc.value(register) ^ crc.value(0), crc.0.engine.take_bits(register, 0, 1));
            }
            columns.extend(self.trailer().places().map(|place| 1 << place));
            Box::new(columns)
        })
    }

    fn checksum(&self, message: &[u16]) -> u128 {
        let (mut bits, mut digest) = (Bits::new(), self.crc.digest());
        bits.append_flags(message, |bit| bit != 0);
        digest.update_bits(&bits);
        digest.value()
    }

    fn noted(&self, checksum: u128) -> Value {
        Value::Digits(format!("0x{checksum:0digits$x}", digits = self.crc.width().div_ceil(4)))
    }

    /// Which of the erased bits must flip to explain a syndrome, if exactly one choice does.
    fn fill(&self, syndrome: u128, erasures: &[usize]) -> Option<u128> {
        let mut span = Span::default();
        let is_new = |(&position, index)| span.insert(self.columns()[position], 1u128.unbounded_shl(index));
        erasures.iter().zip(0..).all(is_new).then(|| span.label(syndrome))?
    }

    /// The bytes of a message and of a word, if both are whole.
    fn in_bytes(&self) -> Option<(usize, usize)> {
        (self.dimension | self.trailer().bits).is_multiple_of(8).then(|| (self.dimension / 8, self.length() / 8))
    }

    /// The checksum as it is sent, at the front.
    fn check_bytes(&self, message: &[u8]) -> [u8; 16] {
        let value = self.crc.checksum(message);
        if self.trailer().is_low_first {
            value.to_le_bytes()
        } else {
            (value << (128 - self.trailer().bits)).to_be_bytes()
        }
    }
}

/// The place that mirrors `index` within its group of eight, or within a shorter last group.
fn backwards_in_byte(index: usize, length: usize) -> usize {
    (index / 8 * 8 + 8).min(length) - 1 - index % 8
}

impl Encoding for CrcCode {
    fn field(&self) -> &Field {
        &self.field
    }

    fn length(&self) -> usize {
        self.dimension + self.trailer().bits
    }

    fn dimension(&self) -> usize {
        self.dimension
    }

    fn structure(&self) -> Structure {
        if self.checksum(&vec![0; self.dimension]) == 0 { Structure::Linear } else { Structure::Affine }
    }

    fn describe(&self) -> Vec<(&'static str, String)> {
        self.crc.name().map(|name| ("model", name.into())).into_iter().collect()
    }

    fn message_positions(&self) -> Option<Vec<usize>> {
        Some((0..self.dimension).collect())
    }

    fn parity_check(&self) -> Option<Matrix> {
        let (columns, places): (_, Vec<_>) = (self.columns(), self.trailer().places().collect());
        let entry = |row: usize, position: usize| (columns[position] >> places[row] & 1) as u16;
        Some(Matrix::from_fn(&self.field, places.len(), columns.len(), entry))
    }

    fn blueprint(&self) -> Option<Blueprint> {
        Some(Blueprint::Checksum(Checksum::of(&self.crc)))
    }

    fn multiples(&self) -> Option<(Polynomial, Vec<usize>)> {
        let (width, mut positions) = (self.crc.width(), vec![0; self.crc.width()]);
        if self.trailer().bits > width {
            return None;
        }
        for (place, position) in self.trailer().places().zip(self.dimension..) {
            positions[if self.crc.0.model.reflects_output { width - 1 - place } else { place }] = position;
        }
        positions.extend((0..self.dimension).rev().map(|index| self.position(index)));
        Some((self.crc.generator(), positions))
    }

    fn resized(&self, dimension: usize) -> Option<Block> {
        Some(Block::whole(Self::new(self.crc.clone(), Some(dimension), self.endian, self.corrects.into()).ok()?))
    }

    fn has_any_length(&self) -> bool {
        self.has_any_length
    }

    fn encode(&self, message: &[u16], word: &mut [u16]) {
        let ((start, checks), value) = (word.split_at_mut(self.dimension), self.checksum(message));
        start.copy_from_slice(message);
        checks.iter_mut().zip(self.trailer().places()).for_each(|(bit, place)| *bit = (value >> place & 1) as u16);
    }

    fn explain(&self, message: &[u16], notes: Notes) {
        let model = &self.crc.0.model;
        let (mask, mut register) = (u128::MAX >> (128 - model.width), model.initial);
        notes.facts(("model", ""), |_| {
            [
                ("polynomial", "polynomial", self.noted(model.polynomial)),
                ("initial", "the register at first", self.noted(register)),
            ]
        });
        for position in (0..self.dimension).map(|index| self.position(index)).take_while(|_| notes.is_on()) {
            let feedback = register >> (model.width - 1) ^ u128::from(message[position]);
            register = register << 1 & mask ^ (model.polynomial * feedback);
            notes.row(
                ("register", "The register shifts, and takes the polynomial if its top bit and the input differ"),
                |_| {
                    let [bit, feedback] = [message[position].into(), feedback as usize].map(Value::from);
                    [
                        ("position", "position", position.into()),
                        ("bit", "bit", bit),
                        ("feedback", "feedback", feedback),
                        ("register", "register", self.noted(register)),
                    ]
                },
            );
        }
        notes.facts(("checksum", ""), |_| {
            [("computed", "after `refout` and `xorout`", self.noted(self.checksum(message)))]
        });
    }

    fn read_message(&self, word: &[u16], message: &mut [u16]) {
        message.copy_from_slice(&word[..self.dimension]);
    }

    fn encode_packed(&self, _count: usize, messages: &[u8], words: &mut [u8]) -> bool {
        let Some((dimension, length)) = self.in_bytes() else { return false };
        for (message, word) in messages.chunks(dimension).zip(words.chunks_mut(length)) {
            word[..dimension].copy_from_slice(message);
            word[dimension..].copy_from_slice(&self.check_bytes(message)[..length - dimension]);
        }
        true
    }
}

impl Decoding for CrcCode {
    fn guarantee(&self) -> Guarantee {
        let errors = self.corrects.into();
        Guarantee { errors, span: (2 * errors).max((self.crc.0.model.polynomial != 0).into()) }
    }

    fn reach(&self) -> Reach {
        Reach::Open
    }

    fn radius(&self) -> Option<usize> {
        Some(self.corrects.into())
    }

    fn describe(&self) -> String {
        let errors = if self.corrects { "corrects one error" } else { "detects errors" };
        format!("{errors}, and fills any erasures that the checksum decides")
    }

    fn correct(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> bool {
        let (message, checks) = word.split_at(self.dimension);
        let sent =
            checks.iter().zip(self.trailer().places()).fold(0, |sum, (&bit, place)| sum ^ u128::from(bit) << place);
        let syndrome = self.checksum(message) ^ sent;
        notes.facts(("checksum", ""), |_| {
            let [own, sent, syndrome] = [syndrome ^ sent, sent, syndrome].map(|value| self.noted(value));
            [
                ("computed", "the message's checksum", own),
                ("sent", "the checksum in the word", sent),
                ("syndrome", "their sum", syndrome),
            ]
        });
        if syndrome != 0 && erasures.is_empty() {
            let position = || {
                notes.need(
                    self.columns().iter().position(|&column| column == syndrome),
                    "no single error gives that sum",
                )
            };
            let Some(position) = notes.check(self.corrects, "the checksums differ").then(position).flatten() else {
                return false;
            };
            notes.facts(("error", ""), |_| [("position", "one error gives that sum, at", position.into())]);
            word[position] ^= 1;
            return true;
        }
        let flips =
            notes.need(self.fill(syndrome, erasures), "no one choice of the erased bits makes the checksums agree");
        let Some(flips) = flips else { return false };
        erasures.iter().enumerate().for_each(|(index, &position)| word[position] ^= (flips >> index & 1) as u16);
        true
    }

    fn decode_packed(&self, batch: &mut Batch) -> bool {
        let Some((dimension, length)) = self.in_bytes().filter(|_| batch.erased.is_none()) else { return false };
        let words = batch.words.chunks(length).zip(batch.messages.chunks_mut(dimension));
        for ((word, message), outcome) in words.zip(&mut *batch.outcomes) {
            message.copy_from_slice(&word[..dimension]);
            *outcome = self.check_bytes(message).starts_with(&word[dimension..]).then_some(0);
            if outcome.is_none() && self.corrects {
                let mut bits = vec![0; self.length()];
                packing::unpack(word, 0, 1, &mut bits);
                *outcome = self.correct(&mut bits, &[], Notes::NONE).then_some(1);
                packing::pack(&bits[..self.dimension], 1, message, 0);
            }
        }
        true
    }
}
