//! A convolutional code as a stage: frame by frame, or the whole stream as one word.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::sync::Arc;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;

use super::{Ending, Loss, Memory, Pass, Role, Setting, Signal, Stage, Tally};
use crate::algebra::Field;
use crate::codes::convolutional::{Decoding, Encoding, LONGEST_FRAME, Stretch};
use crate::{Convolutional, Error, Termination};

pub(crate) struct ConvolutionalStage {
    code: Convolutional,
    /// The same for a receiver that knows neither end.
    adrift: Convolutional,
    field: Field,
}

impl ConvolutionalStage {
    pub(crate) fn new(code: Convolutional) -> Self {
        Self { adrift: code.adrift(), code, field: Field::prime(2) }
    }

    /// A tail-biting stream without frames can be neither started nor decoded before its end.
    fn is_held_whole(&self) -> bool {
        self.code.termination() == Termination::TailBite && self.code.frame().is_none()
    }

    fn check_held(bits: usize, most: u64) -> Result<(), Error> {
        if bits as u64 > most {
            let message = format!("a tail-biting word is too long above {LONGEST_FRAME} message bits; add frame=");
            return Err(Error::parameter("frame", message));
        }
        Ok(())
    }
}

impl Stage for ConvolutionalStage {
    fn role(&self) -> Role<'_> {
        Role::Convolutional(&self.code)
    }

    fn field(&self) -> &Field {
        &self.field
    }

    fn unit(&self) -> (usize, usize) {
        self.code.frame().map_or(self.code.period(), |frame| (frame, self.code.word_bits(frame as u64) as usize))
    }

    fn memory(&self) -> Memory {
        match self.code.frame() {
            Some(_) => Memory::None,
            None if self.is_held_whole() => Memory::Lasting,
            None => Memory::Fading,
        }
    }

    fn is_transparent(&self) -> bool {
        self.memory() == Memory::Fading && self.code.is_transparent()
    }

    fn describe(&self) -> Vec<(&'static str, String)> {
        let (message, coded) = self.code.period();
        vec![
            (
                "ticks",
                format!(
                    "{} in and {} out; {message} in and {coded} sent in a period",
                    self.code.inputs(),
                    self.code.outputs()
                ),
            ),
            ("states", (1u64 << self.code.memory()).to_string()),
        ]
    }

    fn check_decodable(&self) -> Result<(), Error> {
        self.code.check_decodable()
    }

    fn keeps_length(&self) -> bool {
        self.code.frame().is_none()
    }

    fn coded_bits(&self, message_bits: u64, _: Ending) -> u64 {
        match self.code.frame() {
            Some(frame) => message_bits.div_ceil(frame as u64).saturating_mul(self.unit().1 as u64),
            None => self.code.word_bits(message_bits),
        }
    }

    fn encoder(self: Arc<Self>, _: Ending) -> Box<dyn Pass> {
        Box::new(Encoder(self, Encoding::default()))
    }

    fn decoder(self: Arc<Self>, setting: Setting) -> Box<dyn Pass> {
        if self.memory() != Memory::Fading {
            return Box::new(FrameDecoder(self, setting.counts));
        }
        let decoding = Decoding::new(if setting.arrival.is_adrift { &self.adrift } else { &self.code });
        Box::new(StreamDecoder { decoding, counts: setting.counts, taken: 0, given: 0, corrections: 0, loss_end: None })
    }
}

impl fmt::Display for ConvolutionalStage {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.code.fmt(out)
    }
}

struct Encoder(Arc<ConvolutionalStage>, Encoding);

impl Pass for Encoder {
    fn run(&mut self, input: &mut Signal, output: &mut Signal, last: bool, _: &mut Tally) -> Result<(), Error> {
        let Self(stage, encoding) = self;
        let unit = stage.code.message_unit();
        if last {
            input.resize(input.len().next_multiple_of(unit));
        }
        let (message, whole) = (input.bits.as_bytes(), input.len() / unit * unit);
        match stage.memory() {
            Memory::None => {
                let mut frames = (0..whole).step_by(unit).map(|start| start..start + unit);
                frames.try_for_each(|frame| stage.code.encode_word(message, frame, &mut output.bits))?;
            }
            Memory::Fading => stage.code.encode_on(encoding, message, 0..whole, last, &mut output.bits),
            Memory::Lasting => {
                ConvolutionalStage::check_held(whole, LONGEST_FRAME as u64)?;
                return if last { stage.code.encode_word(message, 0..whole, &mut output.bits) } else { Ok(()) };
            }
        }
        input.remove_front(whole);
        Ok(())
    }
}

fn pass_on(stretch: &Stretch, output: &mut Signal) {
    let start = output.len();
    output.bits.append(&stretch.message);
    stretch.unknown.iter().for_each(|bits| output.erase(start + bits.start..start + bits.end));
}

/// With whether corrections are counted.
struct FrameDecoder(Arc<ConvolutionalStage>, bool);

impl Pass for FrameDecoder {
    fn run(&mut self, input: &mut Signal, output: &mut Signal, last: bool, tally: &mut Tally) -> Result<(), Error> {
        let Self(stage, counts) = self;
        let mut symbols = stage.unit().1;
        if stage.is_held_whole() {
            ConvolutionalStage::check_held(input.len(), stage.code.word_bits(LONGEST_FRAME as u64) + 8)?;
            symbols = stage.code.whole_ticks(input.len());
            if !last || symbols == 0 {
                return Ok(());
            }
            input.resize(stage.code.word_symbols(symbols)?);
        }
        // A frame that was cut off keeps what it can, and fails.
        let whole = input.len() / symbols;
        if last {
            input.fill_up(input.len().next_multiple_of(symbols));
        }
        let taken = input.len() / symbols * symbols;
        if taken > 0 {
            for (index, frame) in
                stage.code.decode_frames(&input.to_soft()[..taken], symbols, *counts).iter().enumerate()
            {
                pass_on(frame, output);
                tally.record((index < whole && frame.unknown.is_empty()).then_some(frame.corrections), stage.unit());
            }
        }
        input.remove_front(taken);
        Ok(())
    }
}

/// The stream is one word, which fails at each dropout.
struct StreamDecoder {
    decoding: Decoding,
    counts: bool,
    /// The symbols taken, and the bits given.
    taken: u64,
    given: u64,
    corrections: u64,
    /// Where the last bits that were lost end.
    loss_end: Option<u64>,
}

impl Pass for StreamDecoder {
    fn run(&mut self, input: &mut Signal, output: &mut Signal, last: bool, tally: &mut Tally) -> Result<(), Error> {
        let (soft, mut taken) = (input.to_soft(), 0);
        loop {
            let stretch = self.decoding.advance(&soft[taken..], last, self.counts);
            pass_on(&stretch, output);
            for bits in stretch.unknown.iter().map(|bits| self.given + bits.start as u64..self.given + bits.end as u64)
            {
                if self.loss_end.replace(bits.end) != Some(bits.start) {
                    tally.losses.push(Loss { word: 0, input: None, output: Some(bits.start) });
                    tally.failed = 1;
                }
            }
            self.given += stretch.message.len() as u64;
            (taken, self.corrections) = (taken + stretch.symbols, self.corrections + stretch.corrections);
            if stretch.symbols == 0 || !stretch.has_more {
                break;
            }
        }
        self.taken += taken as u64;
        input.remove_front(taken);
        if last && self.taken > 0 && self.loss_end.is_none() {
            tally.pass(self.corrections);
        }
        Ok(())
    }
}
