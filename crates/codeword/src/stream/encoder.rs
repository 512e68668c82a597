//! The sending side of a stream.

use alloc::vec::Vec;
use core::fmt;

use super::{Format, Lines, check_open};
use crate::chain::{Lengths, Pipeline};
use crate::{Code, Error, Word};

/// Encodes a stream that comes in pieces.
///
/// A systematic block code sends a last partial message as a shortened word, so that decoding
/// gives back exactly the bytes that were encoded. Other codes fill it with zeros.
pub struct Encoder {
    code: Code,
    format: Format,
    lengths: Lengths,
    pipeline: Pipeline,
    lines: Lines,
    message_bytes: u64,
    finished: bool,
}

impl Encoder {
    /// An encoder whose output is in `format`.
    pub fn new(code: &Code, format: Format) -> Result<Self, Error> {
        format.check(code)?;
        let lengths = Lengths::new(code.stages());
        let (pipeline, lines) = (Pipeline::encoder(&lengths), Lines::new(code.message_field()));
        Ok(Self { code: code.clone(), format, lengths, pipeline, lines, message_bytes: 0, finished: false })
    }

    /// The size of piece that runs fastest in little memory.
    pub fn batch_size(&self) -> usize {
        self.format.message_batch(&self.code)
    }

    /// Takes the next piece of the message, and appends to `coded` all that is ready.
    pub fn push(&mut self, message: &[u8], coded: &mut Vec<u8>) -> Result<(), Error> {
        self.run(message, coded, false)
    }

    /// Ends the stream, and appends the rest of it to `coded`.
    pub fn finish(&mut self, coded: &mut Vec<u8>) -> Result<(), Error> {
        self.run(&[], coded, true)
    }

    /// The zero bytes that a decoder will find after the message so far.
    pub fn padding(&self) -> u64 {
        match self.format {
            Format::Text => 0,
            _ => self.padding_bits().div_ceil(8),
        }
    }

    /// The zeros that bring the message to the longest that gives a stream of the same size.
    fn padding_bits(&self) -> u64 {
        let size = self.coded_bits().next_multiple_of(if self.format == Format::Bytes { 8 } else { 1 });
        // Frames come out whole, even if they end inside a byte.
        let step = if self.code.stages().has_frames() { 1 } else { 8 };
        self.lengths.longest_message(size, step) - 8 * self.message_bytes
    }

    /// The padding, and any zeros short of a byte that fit in as well. A later stage would fill their
    /// place with zeros that need not be a codeword. They would move a convolutional code's tail.
    fn filling_bits(&self) -> u64 {
        if self.code.stages().has_trellis() {
            return self.padding_bits();
        }
        let size = self.lengths.coded_bits(8 * self.message_bytes + self.padding_bits());
        self.lengths.longest_message(size, 1) - 8 * self.message_bytes
    }

    /// The bits that the message so far will take, without the zeros that fill a last byte. It is
    /// 0 for text.
    fn coded_bits(&self) -> u64 {
        if self.format == Format::Text { 0 } else { self.lengths.coded_bits(8 * self.message_bytes) }
    }

    fn run(&mut self, message: &[u8], coded: &mut Vec<u8>, last: bool) -> Result<(), Error> {
        check_open(self.finished)?;
        self.finished = last;
        if self.format == Format::Text {
            let code = &self.code;
            let encode = |message: Word| Ok(Word::from(code.encode(message.unerased()?)?).to_text(code.field()));
            for (_, line) in self.lines.push(message, last, encode)? {
                coded.extend_from_slice(line.as_bytes());
                coded.push(b'\n');
            }
            return Ok(());
        }
        self.message_bytes += message.len() as u64;
        // The zeros that the decoder will find go through every stage, as any message does.
        let (padding, input) = (if last { self.filling_bits() } else { 0 }, self.pipeline.input());
        input.bits.append_range(message, 0..8 * message.len());
        input.resize(input.len() + padding as usize);
        self.pipeline.run(last)?;
        self.format.write(&mut self.pipeline.output.bits, coded, last);
        Ok(())
    }
}

impl fmt::Debug for Encoder {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Encoder").field("code", &self.code).field("format", &self.format).finish_non_exhaustive()
    }
}
