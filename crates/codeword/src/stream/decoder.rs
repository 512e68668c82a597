//! The receiving side of a stream.

use alloc::format;
use alloc::vec::Vec;
use core::fmt;
use core::mem;

use super::hint::{self, SAMPLE_BYTES};
use super::soft::Quantiser;
use super::values::Values;
use super::{Failure, Failures, Format, Lines, Summary, check_open};
use crate::chain::{Lengths, Loss, Marks, Pipeline, Reception, Role, Signal, Tally};
use crate::notation::real;
use crate::working::Notes;
use crate::{Code, Error, Termination};

/// Decodes a stream that comes in pieces.
///
/// The message of a word that cannot be corrected goes to the output as received, and the word is
/// among the [`Failures`] of that call. Behind `sync`, such a frame is left out unless
/// [`keep_failed`](Self::keep_failed) is chosen.
pub struct Decoder {
    code: Code,
    format: Format,
    lengths: Lengths,
    pipeline: Pipeline,
    lines: Lines,
    values: Values,
    quantiser: Quantiser,
    /// The start of the stream; of soft values in text, their floats.
    sample: Vec<u8>,
    /// The last bits, while they could be the zeros that fill a last byte.
    held: Signal,
    coded_bytes: u64,
    coded_bits: u64,
    finished: bool,
}

impl Decoder {
    /// A decoder whose input is in `format`.
    pub fn new(code: &Code, format: Format) -> Result<Self, Error> {
        Self::with_failed(code, format, false)
    }

    /// As [`new`](Self::new), but frames that fail go to the output as received, and any that are
    /// missing between two frames in step as zeros.
    pub fn keep_failed(code: &Code, format: Format) -> Result<Self, Error> {
        Self::with_failed(code, format, true)
    }

    fn with_failed(code: &Code, format: Format, keeps_failed: bool) -> Result<Self, Error> {
        format.check(code)?;
        code.check_decodable()?;
        let (lengths, marks) =
            (Lengths::new(code.stages()), Marks { are_zeros: format.is_soft(), are_doubtful: false });
        let is_block = matches!(code.stages().innermost_code(), Some(Role::Block(code)) if code.takes_soft());
        Ok(Self {
            code: code.clone(),
            format,
            pipeline: Pipeline::decoder(&lengths, Reception { marks, keeps_failed, is_adrift: false }),
            lengths,
            lines: Lines::new(code.field()),
            values: Values::default(),
            sample: Vec::new(),
            quantiser: Quantiser::new(if is_block { code.stages().unit().1 } else { 1 }),
            held: Signal::default(),
            coded_bytes: 0,
            coded_bits: 0,
            finished: false,
        })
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
    /// A symbol is erased if any of its bits is set in the mask. In a soft format, the mask sets
    /// values to zero. Text has no masks: it marks erasures by `?`.
    pub fn push_with_erasures(&mut self, coded: &[u8], mask: &[u8], message: &mut Vec<u8>) -> Result<Failures, Error> {
        if self.format == Format::Text || self.format.as_floats().is_some() {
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
        let Tally { clean, corrected, failed, symbols, concealed, .. } = self.pipeline.tally;
        let (concealed, longest_gap) = (concealed.samples, concealed.longest_gap);
        Summary { clean, corrected, failed, symbols, concealed, longest_gap, are_frames: self.counts_frames() }
    }

    /// Advice for people, if the start of the stream does not look like its format. Its wording may change.
    ///
    /// Ask for it at the end or after an error: a stream in the wrong format can decode, to the wrong data.
    pub fn format_hint(&self) -> Option<&'static str> {
        if self.format.as_floats().is_some() {
            return hint::one_sided(&self.sample);
        }
        let (summary, symbols) = (self.summary(), self.coded_bits / self.code.field().symbol_bits() as u64);
        let decodes_well = match self.format {
            Format::Text => true,
            Format::Bytes | Format::Bits => {
                summary.failed < summary.words().div_ceil(4) && summary.symbols <= symbols / 50
            }
            _ => summary.clean == summary.words(),
        };
        hint::format_hint(self.format, &self.sample, decodes_well && summary.words() > 0)
    }

    fn counts_frames(&self) -> bool {
        self.format != Format::Text && self.code.stages().has_frames()
    }

    fn run(&mut self, coded: &[u8], mask: &[u8], message: &mut Vec<u8>, last: bool) -> Result<Failures, Error> {
        check_open(self.finished)?;
        self.finished = last;
        let floats = self.format.as_floats().map(|_| self.values.push(coded, last)).transpose()?;
        let coded = floats.as_deref().unwrap_or(coded);
        self.sample.extend_from_slice(&coded[..coded.len().min(SAMPLE_BYTES - self.sample.len())]);
        if self.format == Format::Text {
            return self.run_text(coded, message, last).map_err(with_soft_hint);
        }
        self.receive(coded, mask, last)?;
        match (self.code.stages().framer(), last) {
            (Some(_), true) => self.pipeline.finish_frames(&self.lengths)?,
            (Some(_), false) => self.pipeline.run(false)?,
            (None, true) => self.decode_the_end()?,
            (None, false) => {
                self.hold_back_padding();
                self.pipeline.run(false)?;
            }
        }
        let output = &mut self.pipeline.output;
        output.erased.resize(0);
        Format::Bytes.write(&mut output.bits, message, last);
        let losses = mem::take(&mut self.pipeline.tally.losses);
        Ok(Failures(losses.into_iter().map(|loss| self.failure(loss)).collect()))
    }

    fn run_text(&mut self, coded: &[u8], message: &mut Vec<u8>, last: bool) -> Result<Failures, Error> {
        let (code, tally, mut failures) = (&self.code, &mut self.pipeline.tally, Vec::new());
        let decode = |word| {
            Ok(match code.decode_or_read(&word, Notes::NONE)? {
                Ok(decoded) => (
                    decoded.message().to_text(code.message_field()).replace('?', "*"),
                    Some(decoded.errors().len() as u64),
                ),
                Err(as_received) => (as_received.to_text(code.message_field()), None),
            })
        };
        for (line, (text, outcome)) in self.lines.push(coded, last, decode)? {
            message.extend_from_slice(text.as_bytes());
            message.push(b'\n');
            tally.record(outcome, (0, 0));
            let failure = |Loss { word, .. }| Failure {
                word,
                input_offset: None,
                output_offset: None,
                line: Some(line),
                is_frame: false,
            };
            failures.extend(tally.losses.pop().map(failure));
        }
        Ok(Failures(failures))
    }

    fn receive(&mut self, coded: &[u8], mask: &[u8], last: bool) -> Result<(), Error> {
        let (input, format) = (self.pipeline.input(), self.format.as_floats().unwrap_or(self.format));
        input.take_from(&mut self.held);
        let (start, mask) = (input.len(), if mask.iter().fold(0, |any, byte| any | byte) != 0 { mask } else { &[] });
        if !format.is_soft() {
            format.read(coded, self.coded_bytes, &mut input.bits)?;
            if !mask.is_empty() {
                input.erased.resize(start);
                format.read_mask(mask, &mut input.erased);
            }
        } else if self.code.stages().takes_soft() {
            self.quantiser.read(format, coded, mask, last, &mut input.soft);
        } else {
            let mut soft = Vec::new();
            self.quantiser.read(format, coded, mask, true, &mut soft);
            input.append_signs(&soft);
        }
        self.coded_bytes += coded.len() as u64;
        self.coded_bits += (input.len() - start) as u64;
        if last && self.quantiser.leftover() > 0 {
            let message =
                format!("the stream has {} bytes, which are not whole floats of 4; check its format", self.coded_bytes);
            return Err(Error::Stream { message });
        }
        Ok(())
    }

    /// The most bits in a stream that would have ended sooner. A soft stream may have been whole
    /// bytes before it went through a channel.
    fn shorter(&self) -> u64 {
        let step = if self.format == Format::Bits { 1 } else { 8 };
        self.coded_bits.saturating_sub(1) / step * step
    }

    /// Keeps back the bits that the shortest message of this size would not need. With them, a
    /// shortened last word could pass for a whole one.
    fn hold_back_padding(&mut self) {
        let certain = self.lengths.coded_bits(self.lengths.longest_message(self.shorter(), 8) + 8);
        let input = self.pipeline.input();
        let kept = input.len().saturating_sub(self.coded_bits.saturating_sub(certain) as usize);
        self.held.append_range(input, kept..input.len());
        input.resize(kept);
    }

    fn decode_the_end(&mut self) -> Result<(), Error> {
        let received = self.coded_bits;
        let shortest = if received.is_multiple_of(8) { (self.shorter() + 1).min(received) } else { received };
        // Our own messages are whole bytes; another program's may be any number of bits.
        let fitting = [8, 1].into_iter().map(|step| self.lengths.longest_message(received, step));
        let Some(message_bits) =
            fitting.into_iter().find(|&bits| (shortest..=received).contains(&self.lengths.coded_bits(bits)))
        else {
            return self.decode_a_cut_end();
        };
        self.pipeline.finish_decoding(&self.lengths, message_bits)?;
        if message_bits.is_multiple_of(8) {
            let output = &mut self.pipeline.output;
            output.resize(output.len() / 8 * 8);
        }
        Ok(())
    }

    /// No message gives a stream of this length, so something is lost even if every word decodes.
    fn decode_a_cut_end(&mut self) -> Result<(), Error> {
        let failed = self.pipeline.tally.failed;
        self.pipeline.run(true)?;
        let is_endless = self.code.as_convolutional().is_some_and(|code| code.termination() == Termination::Stream);
        if self.coded_bits > 0 && !is_endless && self.pipeline.tally.failed == failed {
            self.pipeline.tally.fail(Some(self.coded_bits), None);
        }
        Ok(())
    }

    fn failure(&self, Loss { word, input, output }: Loss) -> Failure {
        let (stages, is_frame) = (self.code.stages(), self.counts_frames());
        // A word that was dealt out of a frame is spread over all of it.
        let spread = if matches!(stages[0].role(), Role::Hidden) { stages[0].unit().0 as u64 } else { 1 };
        let has_offset = (is_frame || stages.len() == 1) && self.format.as_floats().is_none();
        let input_offset = input.filter(|_| has_offset).map(|bit| self.format.bytes_before(bit));
        Failure { word, input_offset, output_offset: output.map(|bit| bit / spread * spread / 8), line: None, is_frame }
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Decoder")
            .field("code", &self.code)
            .field("format", &self.format)
            .field("summary", &self.summary())
            .finish_non_exhaustive()
    }
}

/// A sign or a fraction in a word of text is as a rule a soft value.
fn with_soft_hint(mut error: Error) -> Error {
    if let Error::Syntax(fault) = &mut error
        && real(&fault.text[fault.span()]).is_some_and(|value| value < 0.0 || value != libm::trunc(value))
    {
        fault.message += "; soft values take the format soft-text or llr-text";
    }
    error
}
