//! The convolutional interleaver.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use super::mover::Mover;
use super::{LARGEST, bits_key, check_places, listed};
use crate::Error;
use crate::algebra::Field;
use crate::chain::{Ending, Memory, Pass, Setting, Signal, Stage, Tally};

/// Each place of a word is sent some words late.
pub(crate) struct Delay {
    field: Field,
    delays: Vec<usize>,
    longest: usize,
    /// The delays as the spec has them.
    text: String,
}

impl Delay {
    /// Place j is j·`step` words late.
    pub(crate) fn stepped(field: Field, step: usize, length: usize) -> Result<Self, Error> {
        check_places(length)?;
        let most = LARGEST / length / (length - 1).max(1);
        if step > most {
            return Err(Error::parameter("s", format!("for words of {length} symbols, the delay is at most {most}")));
        }
        let delays = (0..length).map(|place| place * step).collect();
        Ok(Self { field, delays, longest: (length - 1) * step, text: format!("{step}") })
    }

    /// The list repeats along the word.
    pub(crate) fn listed(field: Field, delays: Vec<usize>, length: usize) -> Result<Self, Error> {
        check_places(length)?;
        let (longest, refuse) =
            (delays.iter().copied().max().unwrap_or(0), |message| Err(Error::parameter("s", message)));
        if !length.is_multiple_of(delays.len()) {
            return refuse(format!(
                "a word has {length} places, so list that many delays, or a divisor of it, not {}",
                delays.len()
            ));
        }
        if longest > LARGEST / length {
            return refuse(format!("for words of {length} symbols, a delay is at most {}", LARGEST / length));
        }
        Ok(Self { field, text: listed(&delays), delays: delays.repeat(length / delays.len()), longest })
    }

    /// The bits by which the latest place is late.
    fn lag(&self) -> usize {
        self.longest * self.unit().0
    }

    fn mover(&self, decodes: bool) -> Mover {
        let source = |(place, &delay): (usize, &usize)| {
            (if decodes { delay } else { self.longest - delay } * self.delays.len() + place) as u32
        };
        Mover {
            sources: self.delays.iter().enumerate().map(source).collect(),
            width: self.field.symbol_bits(),
            unit: self.unit().0,
            span: self.unit().0 + self.lag(),
            decodes,
        }
    }
}

impl Stage for Delay {
    fn field(&self) -> &Field {
        &self.field
    }

    fn unit(&self) -> (usize, usize) {
        let bits = self.delays.len() * self.field.symbol_bits();
        (bits, bits)
    }

    fn memory(&self) -> Memory {
        if self.lag() == 0 { Memory::None } else { Memory::Lasting }
    }

    fn coded_bits(&self, message_bits: u64, _: Ending) -> u64 {
        message_bits
            .div_ceil(self.unit().0 as u64)
            .saturating_mul(self.unit().0 as u64)
            .saturating_add(self.lag() as u64)
    }

    fn encoder(self: Arc<Self>, _: Ending) -> Box<dyn Pass> {
        let mut line = Signal::default();
        line.resize(self.lag());
        Box::new(DelayLine { mover: self.mover(false), line })
    }

    fn decoder(self: Arc<Self>, _: Setting) -> Box<dyn Pass> {
        Box::new(self.mover(true))
    }
}

impl fmt::Display for Delay {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "delay({},places={}{})", self.text, self.delays.len(), bits_key(&self.field))
    }
}

/// Puts zeros before the stream and after it.
struct DelayLine {
    mover: Mover,
    line: Signal,
}

impl Pass for DelayLine {
    fn run(&mut self, input: &mut Signal, output: &mut Signal, last: bool, tally: &mut Tally) -> Result<(), Error> {
        self.line.take_from(input);
        if last {
            self.line.resize(self.line.len() + self.mover.span - self.mover.unit);
        }
        self.mover.run(&mut self.line, output, last, tally)
    }
}
