//! Scramblers, and the differential line code that is the simplest of them.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;

use super::{Ending, Memory, Pass, Role, Setting, Signal, Stage, Tally};
use crate::Error;
use crate::algebra::{Bits, Field, packing};

/// A polynomial of degree below 64 with constant term 1, at work on a stream 64 bits at a time.
#[derive(Clone, Copy)]
struct ShiftRegister {
    /// Bit j taps the stream j bits back.
    taps: u64,
    /// The last bits, the newest lowest.
    history: u64,
}

impl ShiftRegister {
    fn delays(self) -> impl Iterator<Item = u32> {
        let remaining =
            core::iter::successors(Some(self.taps), |taps| Some(taps & (taps - 1)).filter(|&rest| rest != 0));
        remaining.map(u64::trailing_zeros)
    }

    /// What the taps see of the history and the next 64 bits, combined.
    fn tap(self, next: u64, combine: impl Fn(u64, u64) -> u64) -> u64 {
        self.delays()
            .map(|delay| ((u128::from(self.history) << 64 | u128::from(next)) >> delay) as u64)
            .fold(0, combine)
    }

    /// `step` maps 64 bits to the output and to those that enter the register.
    fn run(&mut self, input: &[u8], count: usize, output: &mut Bits, step: impl Fn(Self, u64) -> (u64, u64)) {
        let end = output.len() + count;
        output.append_with(count.next_multiple_of(64), |bytes| {
            for (start, bytes) in (0..count).step_by(64).zip(bytes.as_chunks_mut::<8>().0) {
                let ((sent, entering), used) =
                    (step(*self, packing::read_long(input, start, 64)), (count - start).min(64));
                *bytes = sent.to_be_bytes();
                self.history = self.history.unbounded_shl(used as u32) | entering >> (64 - used);
            }
        });
        output.resize(end);
    }

    /// As f^64 = 1 modulo x^64, dividing by f is multiplying by f(x)·f(x²)·f(x⁴)···f(x³²).
    fn divide(&mut self, input: &[u8], count: usize, output: &mut Bits) {
        self.run(input, count, output, |register, next| {
            let times = |bits: u64, doublings| {
                register.delays().fold(0, |sum, delay| sum ^ bits.unbounded_shr(delay << doublings))
            };
            let quotient = (0..6).fold(next ^ register.tap(0, |a, b| a ^ b), times);
            (quotient, quotient)
        });
    }

    fn text(self) -> String {
        let term = |delay| match delay {
            0 => "1".into(),
            1 => "x".into(),
            _ => format!("x^{delay}"),
        };
        self.delays().map(term).collect::<Vec<String>>().join("+")
    }
}

/// Adds the sequence of a linear feedback shift register.
pub(crate) struct Additive {
    field: Field,
    /// Its history is the start of the sequence.
    register: ShiftRegister,
    skip: usize,
    /// The sequence of a frame, if it starts anew in each.
    frame: Option<Bits>,
    /// The bits that are left alone, and their period.
    spare: Option<(usize, usize)>,
}

impl Additive {
    pub(crate) fn new(field: Field, taps: u64, start: u64, skip: usize, frame: Option<usize>) -> Self {
        let free = Self { field, register: ShiftRegister { taps, history: start }, skip, frame: None, spare: None };
        Self { frame: frame.map(|bits| free.sequence().next(bits)), ..free }
    }

    pub(crate) fn sparing(self, count: usize, period: usize) -> Self {
        let spared =
            |frame: &Bits| frame.iter().enumerate().map(|(place, bit)| bit && place % period >= count).collect();
        Self { frame: self.frame.as_ref().map(spared), spare: Some((count, period)), ..self }
    }

    fn sequence(&self) -> Sequence {
        let mut sequence = Sequence { register: self.register, ready: Bits::new() };
        sequence.ready.append_long(self.register.history, self.register.taps.ilog2() as usize);
        sequence.next(self.skip);
        sequence
    }
}

struct Sequence {
    register: ShiftRegister,
    ready: Bits,
}

impl Sequence {
    fn next(&mut self, count: usize) -> Bits {
        let mut bits = Bits::new();
        self.register.divide(&[], count.saturating_sub(self.ready.len()), &mut self.ready);
        bits.append_range(self.ready.as_bytes(), 0..count);
        self.ready.remove_front(count);
        bits
    }
}

impl Stage for Additive {
    fn role(&self) -> Role<'_> {
        Role::Scrambler
    }

    fn field(&self) -> &Field {
        &self.field
    }

    fn unit(&self) -> (usize, usize) {
        let bits = self.frame.as_ref().map_or(1, Bits::len);
        (bits, bits)
    }

    fn memory(&self) -> Memory {
        if self.frame.is_some() { Memory::None } else { Memory::Lasting }
    }

    fn keeps_length(&self) -> bool {
        true
    }

    fn coded_bits(&self, message_bits: u64, _: Ending) -> u64 {
        message_bits
    }

    fn encoder(self: Arc<Self>, _: Ending) -> Box<dyn Pass> {
        Box::new(Adder { sequence: self.sequence(), stage: self, offset: 0 })
    }

    fn decoder(self: Arc<Self>, setting: Setting) -> Box<dyn Pass> {
        self.encoder(setting.ending)
    }
}

impl fmt::Display for Additive {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (register, frame) = (self.register, self.frame.as_ref().map_or(0, Bits::len));
        let spare = self.spare.map(|(count, period)| format!(",spare=[{count},{period}]")).unwrap_or_default();
        write!(
            out,
            "scramble({},init={:#x},skip={},frame={frame}{spare})",
            register.text(),
            register.history,
            self.skip
        )
    }
}

struct Adder {
    stage: Arc<Additive>,
    sequence: Sequence,
    /// Within the frame.
    offset: usize,
}

impl Pass for Adder {
    fn run(&mut self, input: &mut Signal, output: &mut Signal, _: bool, _: &mut Tally) -> Result<(), Error> {
        let key = match &self.stage.frame {
            Some(frame) => repeated(frame, &mut self.offset, input.len()),
            None => self.sequence.next(input.len()),
        };
        add(&key, input, output)
    }
}

/// The next bits of a frame that comes again and again, from an `offset` that moves on.
pub(super) fn repeated(frame: &Bits, offset: &mut usize, count: usize) -> Bits {
    let mut key = Bits::new();
    while key.len() < count {
        let end = frame.len().min(*offset + count - key.len());
        key.append_range(frame.as_bytes(), *offset..end);
        *offset = end % frame.len();
    }
    key
}

/// Moves the whole input on, turned where the key has a one.
pub(super) fn add(key: &Bits, input: &mut Signal, output: &mut Signal) -> Result<(), Error> {
    if input.is_soft() {
        let mut turns = Vec::<i8>::new();
        key.spread_into(&mut turns, [0, 0xff]);
        input.soft.iter_mut().zip(turns).for_each(|(value, turn)| *value = (*value ^ turn).saturating_sub(turn));
    } else {
        input.bits.xor(key)?;
    }
    output.take_from(input);
    Ok(())
}

/// Divides the stream by a polynomial, so that the decoder needs no place to start from.
pub(crate) struct Multiplicative {
    field: Field,
    register: ShiftRegister,
}

impl Multiplicative {
    /// NRZ-M: a one is a change of level.
    pub(crate) const DIFFERENTIAL: u64 = 0b11;

    pub(crate) fn new(taps: u64) -> Self {
        Self { field: Field::prime(2), register: ShiftRegister { taps, history: 0 } }
    }
}

impl Stage for Multiplicative {
    fn field(&self) -> &Field {
        &self.field
    }

    fn unit(&self) -> (usize, usize) {
        (1, 1)
    }

    fn memory(&self) -> Memory {
        Memory::Fading
    }

    fn keeps_length(&self) -> bool {
        true
    }

    fn encoder(self: Arc<Self>, _: Ending) -> Box<dyn Pass> {
        Box::new(Divider(self.register))
    }

    fn decoder(self: Arc<Self>, _: Setting) -> Box<dyn Pass> {
        let soft = vec![-i8::MAX; self.register.taps.ilog2() as usize];
        Box::new(Multiplier { bits: self.register, erased: self.register, soft })
    }
}

impl fmt::Display for Multiplicative {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.register.taps {
            Self::DIFFERENTIAL => write!(out, "nrzm"),
            _ => write!(out, "scramble({},additive=false)", self.register.text()),
        }
    }
}

struct Divider(ShiftRegister);

impl Pass for Divider {
    fn run(&mut self, input: &mut Signal, output: &mut Signal, _: bool, _: &mut Tally) -> Result<(), Error> {
        self.0.divide(input.bits.as_bytes(), input.len(), &mut output.bits);
        input.resize(0);
        Ok(())
    }
}

/// With the history of each form of the signal.
struct Multiplier {
    bits: ShiftRegister,
    erased: ShiftRegister,
    soft: Vec<i8>,
}

impl Pass for Multiplier {
    fn run(&mut self, input: &mut Signal, output: &mut Signal, _: bool, _: &mut Tally) -> Result<(), Error> {
        let (count, start) = (input.len(), output.len());
        if input.is_soft() {
            // A sum of bits is as sure as the least sure of them.
            let degree = self.soft.len();
            self.soft.extend_from_slice(&input.soft);
            output.soft.resize(start + count, -i8::MAX);
            for delay in self.bits.delays() {
                for (sum, value) in output.soft[start..].iter_mut().zip(&self.soft[degree - delay as usize..]) {
                    *sum = sum.abs().min(value.saturating_abs()) * -sum.signum() * value.signum();
                }
            }
            self.soft.drain(..count);
        } else {
            if !input.erased.is_empty() || self.erased.history != 0 {
                output.erased.resize(start);
                self.erased.run(input.erased.as_bytes(), count, &mut output.erased, |register, next| {
                    (register.tap(next, |a, b| a | b), next)
                });
            }
            self.bits.run(input.bits.as_bytes(), count, &mut output.bits, |register, next| {
                (register.tap(next, |a, b| a ^ b), next)
            });
        }
        input.resize(0);
        Ok(())
    }
}
