//! The receiving side of a stream.

use alloc::vec::Vec;
use core::mem;

use super::{Failure, Failures, Format, Lines, Summary, check_open};
use crate::chain::{Lengths, Pipeline, Signal, Tally};
use crate::{Code, Error};

/// Decodes a stream that comes in pieces.
///
/// The message of a word that cannot be corrected goes to the output as received, and the word is
/// among the [`Failures`] of that call.
pub struct Decoder {
    code: Code,
    format: Format,
    lengths: Lengths,
    pipeline: Pipeline,
    lines: Lines,
    /// The last bits, while they could be the zeros that fill a last byte.
    held: Signal,
    coded_bytes: u64,
    finished: bool,
}

impl Decoder {
    /// A decoder whose input is in `format`.
    pub fn new(code: &Code, format: Format) -> Result<Self, Error> {
        format.check(code)?;
        let (lengths, held) = (code.lengths(), Signal::default());
        let (pipeline, lines) = (Pipeline::decoder(&lengths), Lines::new(code.field()));
        Ok(Self { code: code.clone(), format, lengths, pipeline, lines, held, coded_bytes: 0, finished: false })
    }

    /// The size of piece that runs fastest in little memory.
    pub fn batch_size(&self) -> usize {
        self.format.coded_batch(&self.code)
    }

    /// Takes the next piece of the stream, and appends to `message` all that is ready.
    pub fn push(&mut self, coded: &[u8], message: &mut Vec<u8>) -> Result<Failures, Error> {
        self.run(coded, &[], message, false)
    }

    /// As [`push`](Self::push), with a mask of the same length and format as `coded`.
    ///
    /// A symbol is erased if any of its bits is set in the mask. Text has no masks: it marks
    /// erasures by `?`.
    pub fn push_with_erasures(&mut self, coded: &[u8], mask: &[u8], message: &mut Vec<u8>) -> Result<Failures, Error> {
        if self.format == Format::Text {
            return Err(Error::parameter("format", "a text stream takes no mask; write ? for each erased symbol"));
        }
        Error::check_length("mask", coded.len(), mask.len())?;
        self.run(coded, mask, message, false)
    }

    /// Ends the stream, and appends the rest of the message.
    pub fn finish(&mut self, message: &mut Vec<u8>) -> Result<Failures, Error> {
        self.run(&[], &[], message, true)
    }

    /// The count of the words so far.
    pub fn summary(&self) -> Summary {
        let &Tally { clean, corrected, failed, symbols, .. } = &self.pipeline.tallies[0];
        Summary { clean, corrected, failed, symbols }
    }

    fn run(&mut self, coded: &[u8], mask: &[u8], message: &mut Vec<u8>, last: bool) -> Result<Failures, Error> {
        check_open(self.finished)?;
        self.finished = last;
        if self.format == Format::Text {
            return self.run_text(coded, message, last);
        }
        self.receive(coded, mask)?;
        if last {
            self.decode_the_end();
        } else {
            self.hold_back_padding();
            self.pipeline.run(false);
        }
        let output = &mut self.pipeline.output;
        output.erased.resize(0);
        Format::Bytes.write(&mut output.bits, message, last);
        let failures = mem::take(&mut self.pipeline.tallies[0].failures);
        Ok(Failures(failures.into_iter().map(|word| self.failure(word)).collect()))
    }

    fn run_text(&mut self, coded: &[u8], message: &mut Vec<u8>, last: bool) -> Result<Failures, Error> {
        let (code, tally, mut failures) = (&self.code, &mut self.pipeline.tallies[0], Vec::new());
        let decode = |word| {
            Ok(match code.decode_or_read(&word)? {
                Ok(decoded) => (decoded.message().to_text(code.message_field()), Some(decoded.errors().len() as u64)),
                Err(as_received) => (as_received.to_text(code.message_field()), None),
            })
        };
        for (line, (text, outcome)) in self.lines.push(coded, last, decode)? {
            message.extend_from_slice(text.as_bytes());
            message.push(b'\n');
            tally.record(outcome);
            let failure = |word| Failure { word, input_offset: None, output_offset: None, line: Some(line) };
            failures.extend(tally.failures.pop().map(failure));
        }
        Ok(Failures(failures))
    }

    fn receive(&mut self, coded: &[u8], mask: &[u8]) -> Result<(), Error> {
        let (input, held) = (self.pipeline.input(), mem::take(&mut self.held));
        input.append_range(&held, 0..held.len());
        let start = input.len();
        self.format.read(coded, self.coded_bytes, &mut input.bits)?;
        if mask.iter().fold(0, |any, byte| any | byte) != 0 {
            input.erased.resize(start);
            self.format.read_mask(mask, &mut input.erased);
        }
        self.coded_bytes += coded.len() as u64;
        Ok(())
    }

    /// The bits received, and the most that a stream one byte shorter holds.
    fn received_bits(&self) -> (u64, u64) {
        (self.coded_bytes * self.format.bits_a_byte(), self.coded_bytes.saturating_sub(1) * self.format.bits_a_byte())
    }

    /// Keeps back the bits that the shortest message of this size would not need. With them, a
    /// shortened last word could pass for a whole one.
    fn hold_back_padding(&mut self) {
        let (received, shorter) = self.received_bits();
        let certain = self.lengths.coded_bits(self.lengths.longest_message(shorter, 8) + 8);
        let input = self.pipeline.input();
        let kept = input.len().saturating_sub(received.saturating_sub(certain) as usize);
        self.held.append_range(input, kept..input.len());
        input.resize(kept);
    }

    fn decode_the_end(&mut self) {
        let (received, shorter) = self.received_bits();
        // Our own messages are whole bytes; another program's may be any number of bits.
        let fitting = [8, 1].into_iter().map(|step| self.lengths.longest_message(received, step));
        let Some(message_bits) = fitting.into_iter().find(|&bits| self.lengths.coded_bits(bits) > shorter) else {
            return self.pipeline.run(true);
        };
        self.pipeline.finish_decoding(&self.lengths, message_bits);
        if message_bits.is_multiple_of(8) {
            let output = &mut self.pipeline.output;
            output.resize(output.len() / 8 * 8);
        }
    }

    fn failure(&self, word: u64) -> Failure {
        let bits = |symbols: usize| word * (symbols * self.code.field().symbol_bits()) as u64;
        let input_offset = Some(bits(self.code.length()) / self.format.bits_a_byte());
        Failure { word, input_offset, output_offset: Some(bits(self.code.dimension()) / 8), line: None }
    }
}
