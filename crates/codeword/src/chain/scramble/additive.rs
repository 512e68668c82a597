//! The scrambler that adds a fixed sequence.

use alloc::boxed::Box;
use alloc::format;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use super::register::ShiftRegister;
use crate::Error;
use crate::algebra::{Bits, Field};
use crate::chain::{Ending, Memory, Pass, Role, Setting, Signal, Stage, Tally};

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
        match self.frame.clone() {
            Some(frame) => Box::new(Adder::repeating(frame)),
            None => Box::new(Adder(Key::Endless(self.sequence()))),
        }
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

/// Turns the stream wherever its key has a one.
pub(crate) struct Adder(Key);

enum Key {
    Endless(Sequence),
    Repeating { frame: Bits, offset: usize },
}

impl Adder {
    pub(crate) fn repeating(frame: Bits) -> Self {
        Self(Key::Repeating { frame, offset: 0 })
    }
}

impl Key {
    fn next(&mut self, count: usize) -> Bits {
        match self {
            Self::Endless(sequence) => sequence.next(count),
            Self::Repeating { frame, offset } => {
                let mut key = Bits::new();
                while key.len() < count {
                    let end = frame.len().min(*offset + count - key.len());
                    key.append_range(frame.as_bytes(), *offset..end);
                    *offset = end % frame.len();
                }
                key
            }
        }
    }
}

impl Pass for Adder {
    fn run(&mut self, input: &mut Signal, output: &mut Signal, _: bool, _: &mut Tally) -> Result<(), Error> {
        let key = self.0.next(input.len());
        if input.is_soft() {
            let mut turns = Vec::<i8>::new();
            key.spread_into(&mut turns, [0, 0xff]);
            input.soft.iter_mut().zip(turns).for_each(|(value, turn)| *value = (*value ^ turn).saturating_sub(turn));
        } else {
            input.bits.xor(&key)?;
        }
        output.take_from(input);
        Ok(())
    }
}
