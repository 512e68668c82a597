//! Stages that add fixed bits: onto each frame, or around it.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::fmt;

use super::scramble::Adder;
use super::{Ending, Pass, Setting, Signal, Stage, Tally};
use crate::Error;
use crate::algebra::{Bits, Field};
use crate::notation::BitString;

/// Adds a pattern to the start of each frame.
pub(crate) struct Xor {
    field: Field,
    /// The pattern, and zeros up to the length of a frame.
    frame: Bits,
    pattern: BitString,
}

/// The field of the stage before, if these lengths are all whole symbols of it.
fn field_for(before: Field, lengths: &[usize]) -> Field {
    if lengths.iter().all(|length| length.is_multiple_of(before.symbol_bits())) { before } else { Field::prime(2) }
}

impl Xor {
    pub(crate) fn new(before: Field, pattern: BitString, length: usize) -> Self {
        let mut frame = pattern.0.clone();
        frame.resize(length);
        Self { field: field_for(before, &[length]), frame, pattern }
    }
}

impl Stage for Xor {
    fn field(&self) -> &Field {
        &self.field
    }

    fn unit(&self) -> (usize, usize) {
        (self.frame.len(), self.frame.len())
    }

    fn keeps_length(&self) -> bool {
        true
    }

    fn coded_bits(&self, message_bits: u64, _: Ending) -> u64 {
        message_bits
    }

    fn encoder(self: Arc<Self>, _: Ending) -> Box<dyn Pass> {
        Box::new(Adder::repeating(self.frame.clone()))
    }

    fn decoder(self: Arc<Self>, setting: Setting) -> Box<dyn Pass> {
        self.encoder(setting.ending)
    }
}

impl fmt::Display for Xor {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "xor({},frame={})", self.pattern, self.frame.len())
    }
}

/// Puts bits before and after each frame. The decoder drops them unread.
pub(crate) struct Pad {
    field: Field,
    ends: [BitString; 2],
    frame: usize,
}

impl Pad {
    pub(crate) fn new(before: Field, ends: [BitString; 2], frame: usize) -> Self {
        Self { field: field_for(before, &[ends[0].0.len(), frame, ends[1].0.len()]), ends, frame }
    }
}

impl Stage for Pad {
    fn field(&self) -> &Field {
        &self.field
    }

    fn unit(&self) -> (usize, usize) {
        (self.frame, self.ends[0].0.len() + self.frame + self.ends[1].0.len())
    }

    fn encoder(self: Arc<Self>, _: Ending) -> Box<dyn Pass> {
        Box::new(Padder(self))
    }

    fn decoder(self: Arc<Self>, _: Setting) -> Box<dyn Pass> {
        Box::new(Stripper(self))
    }
}

impl fmt::Display for Pad {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut ends = ["before", "after"].into_iter().zip(&self.ends).filter(|(_, bits)| !bits.0.is_empty());
        out.write_str("pad(")?;
        ends.try_for_each(|(key, bits)| write!(out, "{key}={bits},"))?;
        write!(out, "frame={})", self.frame)
    }
}

struct Padder(Arc<Pad>);

impl Pass for Padder {
    fn run(&mut self, input: &mut Signal, output: &mut Signal, last: bool, _: &mut Tally) -> Result<(), Error> {
        let Pad { ends: [before, after], frame, .. } = &*self.0;
        if last {
            input.resize(input.len().next_multiple_of(*frame));
        }
        let whole = input.len() / frame * frame;
        for start in (0..whole).step_by(*frame) {
            output.bits.append(&before.0);
            output.append_range(input, start..start + frame);
            output.bits.append(&after.0);
        }
        input.remove_front(whole);
        Ok(())
    }
}

struct Stripper(Arc<Pad>);

impl Pass for Stripper {
    fn run(&mut self, input: &mut Signal, output: &mut Signal, last: bool, _: &mut Tally) -> Result<(), Error> {
        let ((frame, padded), head) = (self.0.unit(), self.0.ends[0].0.len());
        if last {
            input.fill_up(input.len().next_multiple_of(padded));
        }
        let whole = input.len() / padded * padded;
        (head..whole).step_by(padded).for_each(|start| output.append_range(input, start..start + frame));
        input.remove_front(whole);
        Ok(())
    }
}
