//! An encoder, a channel and a decoder in a row, with the result held against what was sent.

use std::collections::VecDeque;
use std::fmt;

use codeword::Code;
use codeword::internal::Lines;
use codeword::stream::{Decoder, Encoder, Failures, Format, Summary};

use crate::{Channel, Damage, Error, Noise};

/// A receiver that finds no frames gives nothing back. Data is given up on once it is this far behind.
const MOST_AWAITED: usize = 1 << 24;

/// What became of a transmission. Sizes are in bytes, or for text in lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The size of the data that went in.
    pub sent: u64,
    /// The size of the data that came out.
    pub received: u64,
    /// How much of that differs from what went in.
    pub wrong: u64,
    /// What the channel did.
    pub damage: Damage,
    /// What the decoder made of it.
    pub summary: Summary,
}

impl Report {
    /// Whether all the data came back as it was, and the decoder vouches for all of it.
    pub fn is_whole(&self) -> bool {
        self.received == self.sent && self.wrong == 0 && self.summary.failed == 0
    }
}

/// Sends a stream that comes in pieces over a channel.
pub struct Transmission {
    code: Code,
    encoder: Encoder,
    noise: Noise,
    decoder: Decoder,
    erases: bool,
    /// For text: brings the messages to the decoder's spelling.
    lines: Option<Lines>,
    /// What was sent and has not come out yet.
    awaited: VecDeque<u8>,
    coded: Vec<u8>,
    damaged: Vec<u8>,
    mask: Vec<u8>,
    report: Report,
}

impl Transmission {
    /// A transmission whose coded side is in `format`; a [soft](Channel::is_soft) channel has its own.
    pub fn new(code: &Code, channel: &Channel, format: Format, seed: u64) -> Result<Self, Error> {
        let is_text = format == Format::Text;
        let (format, received) =
            if channel.is_soft() && !is_text { (Format::Bits, Format::F32) } else { (format, format) };
        Ok(Self {
            code: code.clone(),
            encoder: Encoder::new(code, format)?,
            noise: Noise::new(channel, code.field(), format, seed)?,
            decoder: Decoder::keep_failed(code, received)?,
            erases: channel.erases() && !is_text,
            lines: is_text.then(|| Lines::new(code.message_field())),
            awaited: VecDeque::new(),
            coded: Vec::new(),
            damaged: Vec::new(),
            mask: Vec::new(),
            report: Report::default(),
        })
    }

    /// The size of piece that runs fastest in little memory.
    pub fn batch_size(&self) -> usize {
        self.encoder.batch_size()
    }

    /// Sends the next piece, and appends to `received` all that has come back.
    pub fn push(&mut self, message: &[u8], received: &mut Vec<u8>) -> Result<Failures, Error> {
        self.run(message, received, false)
    }

    /// Ends the stream, and appends the rest to `received`, without any padding.
    pub fn finish(&mut self, received: &mut Vec<u8>) -> Result<Failures, Error> {
        self.run(&[], received, true)
    }

    /// The state so far.
    pub fn report(&self) -> Report {
        Report { damage: self.noise.damage(), summary: self.decoder.summary(), ..self.report }
    }

    fn run(&mut self, message: &[u8], received: &mut Vec<u8>, last: bool) -> Result<Failures, Error> {
        for buffer in [&mut self.coded, &mut self.damaged, &mut self.mask] {
            buffer.clear();
        }
        if last { self.encoder.finish(&mut self.coded) } else { self.encoder.push(message, &mut self.coded) }?;
        self.await_message(message, last)?;
        self.noise.push(&self.coded, &mut self.damaged, &mut self.mask)?;
        let start = received.len();
        let mut failures = match self.erases {
            true => self.decoder.push_with_erasures(&self.damaged, &self.mask, received)?,
            false => self.decoder.push(&self.damaged, received)?,
        };
        if last {
            failures.append(self.decoder.finish(received)?);
        }
        match self.lines {
            Some(_) => self.compare_lines(&received[start..]),
            None => {
                received.truncate(start + self.awaited.len());
                self.compare_bytes(&received[start..]);
            }
        }
        self.awaited.drain(..self.awaited.len().saturating_sub(MOST_AWAITED + message.len()));
        Ok(failures)
    }

    fn await_message(&mut self, message: &[u8], last: bool) -> Result<(), Error> {
        let Some(lines) = &mut self.lines else {
            self.awaited.extend(message);
            self.report.sent += message.len() as u64;
            return Ok(());
        };
        for (_, line) in lines.push(message, last, |word| Ok(word.to_text(self.code.message_field())))? {
            self.awaited.extend(line.bytes().chain([b'\n']));
            self.report.sent += 1;
        }
        Ok(())
    }

    fn compare_bytes(&mut self, received: &[u8]) {
        let (front, back) = self.awaited.as_slices();
        let (first, second) = received.split_at(front.len().min(received.len()));
        for (sent, received) in [(front, first), (back, second)] {
            if !sent.starts_with(received) {
                self.report.wrong +=
                    sent.iter().zip(received).filter(|(sent, received)| sent != received).count() as u64;
            }
        }
        self.report.received += received.len() as u64;
        self.awaited.drain(..received.len());
    }

    fn compare_lines(&mut self, received: &[u8]) {
        for line in received.split_inclusive(|&byte| byte == b'\n') {
            let length = self.awaited.iter().position(|&byte| byte == b'\n').map_or(0, |end| end + 1);
            self.report.wrong += u64::from(!self.awaited.drain(..length).eq(line.iter().copied()));
            self.report.received += 1;
        }
    }
}

impl fmt::Debug for Transmission {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Transmission")
            .field("code", &self.code)
            .field("noise", &self.noise)
            .field("report", &self.report())
            .finish_non_exhaustive()
    }
}
