//! Binary convolutional codes.

mod builder;
mod catastrophe;
mod decoding;
mod display;
mod distance;
mod encoder;
mod received;
mod register;
mod tail_biting;
#[cfg(test)]
mod tests;
mod textbook;
mod viterbi;
mod working;

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::ops::Range;

pub use builder::ConvolutionalBuilder;
pub(crate) use builder::LONGEST_FRAME;
pub(crate) use decoding::{Decoding, Stretch};
pub use distance::SpectrumTerm;
use encoder::Encoder;
use once_cell::race::OnceBox;
use register::Register;
use viterbi::Viterbi;

use crate::Error;
use crate::algebra::Bits;
use crate::codes::blueprint::{Convolutions, Taps};
use crate::codes::count_whole;
use crate::kernel::Kernel;

/// The longest constraint length that is decoded, and the same for several registers interleaved.
const LONGEST_DECODED: [usize; 2] = [16, 18];

/// How a word begins and ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Termination {
    /// From state 0, and back to it by inputs that follow the message.
    #[default]
    Tail,
    /// From state 0 to wherever the message leads.
    Truncate,
    /// From the state in which the message ends.
    TailBite,
    /// Sent as with [`Truncate`](Self::Truncate), but the decoder knows neither end.
    Stream,
}

impl Termination {
    pub(crate) const ALL: [Self; 4] = [Self::Tail, Self::Truncate, Self::TailBite, Self::Stream];

    pub(crate) fn name(self) -> &'static str {
        ["tail", "truncate", "tailbite", "stream"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Algorithm {
    Viterbi,
    Truncated,
    Exhaustive,
}

impl Algorithm {
    pub(crate) const ALL: [Self; 3] = [Self::Viterbi, Self::Truncated, Self::Exhaustive];

    pub(crate) fn name(self) -> &'static str {
        ["viterbi", "truncated", "exhaustive"][self as usize]
    }
}

/// A binary convolutional code, with its Viterbi decoder. It displays as its canonical spec.
///
/// Generators are as in MATLAB's `poly2trellis`: the top bit taps the newest input.
///
/// ```
/// use codeword::{Convolutional, algebra::Bits};
///
/// let code = Convolutional::new(7, &[0o171, 0o133])?;
/// let message = Bits::from(b"telemetry");
/// let mut soft: Vec<i8> = code.encode(&message)?.iter().map(|bit| if bit { 50 } else { -50 }).collect();
/// soft[20..26].iter_mut().for_each(|value| *value /= -5);
/// assert_eq!(code.decode_soft(&soft)?, message);
/// assert_eq!(code.free_distance()?, 10);
/// # Ok::<(), codeword::Error>(())
/// ```
#[derive(Clone)]
pub struct Convolutional(Arc<Inner>);

struct Inner {
    parameters: ConvolutionalBuilder,
    register: Register,
    kernel: &'static dyn Kernel,
    encoder: OnceBox<Encoder>,
    viterbi: OnceBox<Viterbi>,
}

/// Where an encoder stands in a stream.
#[derive(Clone, Copy, Default)]
pub(crate) struct Encoding {
    state: u32,
    phase: usize,
}

impl Convolutional {
    /// The code of rate 1/n with these n generators, terminated by a tail.
    pub fn new(constraint_length: usize, generators: &[u32]) -> Result<Self, Error> {
        Self::builder(constraint_length, generators).build()
    }

    /// Starts to choose a code with other conventions.
    pub fn builder(constraint_length: usize, generators: &[u32]) -> ConvolutionalBuilder {
        ConvolutionalBuilder::new(vec![constraint_length], vec![generators.into()])
    }

    fn assemble(parameters: ConvolutionalBuilder, register: Register, kernel: &'static dyn Kernel) -> Self {
        Self(Arc::new(Inner { parameters, register, kernel, encoder: OnceBox::new(), viterbi: OnceBox::new() }))
    }

    /// The message bits of a tick.
    pub fn inputs(&self) -> usize {
        self.0.register.inputs.len()
    }

    /// The bits that a tick sends, before puncturing.
    pub fn outputs(&self) -> usize {
        self.0.register.generators.len()
    }

    /// The bits in the encoder's state.
    pub fn memory(&self) -> usize {
        self.0.register.cells.len()
    }

    /// How a word begins and ends.
    pub fn termination(&self) -> Termination {
        self.0.parameters.termination
    }

    /// The message bits in a frame, if messages are cut into frames.
    pub fn frame(&self) -> Option<usize> {
        self.0.parameters.frame
    }

    /// Whether finitely many errors can make a decoder go wrong without end.
    pub fn is_catastrophic(&self) -> bool {
        let register = &self.0.register;
        catastrophe::has_silent_path(register, |step, content| register.message_bit(step, content))
    }

    /// The next state and the outputs, before puncturing, of a tick.
    ///
    /// The first input and the first output are the most significant bits. So is the newest bit of
    /// a state; of several registers the last comes first, as in MATLAB.
    pub fn transition(&self, state: u32, inputs: u32) -> Result<(u32, u32), Error> {
        let (register, memory, count) = (&self.0.register, self.memory(), self.inputs());
        if state >> memory != 0 || inputs >> count != 0 {
            return Err(Error::parameter(
                "state",
                format!("a state has {memory} bits, and the input of a tick has {count}"),
            ));
        }
        let state =
            register.cells.iter().rev().zip(0..).fold(0, |content, (cell, bit)| content | (state >> bit & 1) << cell);
        let content = register.inputs.iter().enumerate().fold(state, |state, (step, input)| {
            state << 1 | register.message_bit(step, state << 1 | inputs >> (count - 1 - input.source) & 1)
        });
        let outputs = (register.outputs(content) ^ register.inverted).reverse_bits() >> (16 - self.outputs());
        Ok((register.cells.iter().fold(0, |next, cell| next << 1 | content >> cell & 1), outputs.into()))
    }

    /// The bits that [`encode`](Self::encode) gives for a message of this many, filled up to whole ticks or frames.
    pub fn word_length(&self, message_bits: usize) -> usize {
        let (count, each) = self.frame().map_or((1, message_bits), |frame| (message_bits.div_ceil(frame), frame));
        usize::try_from(self.word_bits(each as u64)).unwrap_or(usize::MAX).saturating_mul(count)
    }

    /// The codeword of a message of whole ticks, or the codewords of whole frames one after another.
    pub fn encode(&self, message: &Bits) -> Result<Bits, Error> {
        count_whole(if self.frame().is_some() { "frame" } else { "tick" }, self.message_unit(), message.len())?;
        let mut sent = Bits::new();
        match self.frame() {
            None => self.encode_word(message.as_bytes(), 0..message.len(), &mut sent)?,
            Some(frame) => (0..message.len())
                .step_by(frame)
                .try_for_each(|start| self.encode_word(message.as_bytes(), start..start + frame, &mut sent))?,
        }
        Ok(sent)
    }

    /// The message of the codeword that is nearest to `received`, or those of several frames.
    ///
    /// ```
    /// use codeword::{Convolutional, algebra::Bits};
    ///
    /// let code = Convolutional::new(7, &[0o171, 0o133])?;
    /// let mut bytes = Vec::from(code.encode(&b"ping".into())?);
    /// bytes[4] ^= 0x1c;
    ///
    /// // The zeros that fill the last byte are no part of the word.
    /// let mut received = Bits::from(bytes);
    /// received.resize(code.word_length(32));
    /// assert_eq!(code.decode(&received)?.as_bytes(), b"ping");
    /// # Ok::<(), codeword::Error>(())
    /// ```
    pub fn decode(&self, received: &Bits) -> Result<Bits, Error> {
        let mut soft = Vec::new();
        received.spread_into(&mut soft, [-1i8 as u8, 1]);
        self.decode_soft(&soft)
    }

    /// The most likely message, or those of several frames.
    ///
    /// A positive value stands for a one, its size is the confidence, and 0 is an erasure. The result
    /// is [`Error::Uncorrectable`] only if everything that some bit affects is erased.
    pub fn decode_soft(&self, received: &[i8]) -> Result<Bits, Error> {
        let symbols = self.word_symbols(received.len())?;
        let mut message = Bits::new();
        for frame in if symbols > 0 { self.decode_frames(received, symbols, false) } else { Vec::new() } {
            if !frame.unknown.is_empty() {
                return Err(Error::Uncorrectable);
            }
            message.append(&frame.message);
        }
        Ok(message)
    }

    /// The symbols of each word in a sequence of this many, which must be decodable.
    pub(crate) fn word_symbols(&self, found: usize) -> Result<usize, Error> {
        self.check_decodable()?;
        if let Some(unit) = self.frame().map(|frame| self.word_bits(frame as u64) as usize) {
            return count_whole("frame", unit, found).map(|_| unit);
        }
        let message_bits = self.0.register.whole_ticks(0, found).saturating_sub(self.tail());
        let [below, above] = [message_bits, message_bits + self.inputs()].map(|bits| self.word_bits(bits as u64));
        if below != found as u64 {
            let message = format!("no word has length {found}: the nearest whole ticks give {below} or {above} bits");
            return Err(Error::parameter("word", message));
        }
        self.check_loop(message_bits).map(|()| found)
    }

    pub(crate) fn check_decodable(&self) -> Result<(), Error> {
        let (length, is_single) = (self.0.register.memory + 1, self.0.parameters.lengths.len() == 1);
        let (what, limit) = if is_single {
            ("a constraint length of", LONGEST_DECODED[0])
        } else {
            ("registers that interleave to", LONGEST_DECODED[1])
        };
        if length > limit {
            return Err(Error::parameter("K", format!("{what} {length} is too long to decode: the limit is {limit}")));
        }
        Ok(())
    }

    /// Checks that a message of this size can bite its tail, if it must.
    pub(crate) fn check_loop(&self, bits: usize) -> Result<(), Error> {
        let is_needed = bits > 0 && self.termination() == Termination::TailBite;
        if is_needed && encoder::circular_state(&self.0.register, bits / self.inputs(), 0).is_none() {
            return Err(builder::no_loop(bits));
        }
        Ok(())
    }

    /// Its one register, taken apart into one for each input.
    pub(crate) fn convolutions(&self) -> Convolutions {
        let (register, count) = (&self.0.register, self.inputs());
        let taps = |offset: usize| {
            let input = register.inputs[count - 1 - offset];
            let own = |mask: u32| {
                (0..32).step_by(count).zip(0..).fold(0, |own, (place, delay)| own | (mask >> place & 1) << delay)
            };
            let generators = register.generators.iter().map(|taps| own(taps >> offset)).collect();
            Taps { source: input.source, generators, feedback: own(input.feedback << 1) }
        };
        let flags = |mask: u16| (0..self.outputs()).map(|output| mask >> output & 1 == 1).collect();
        let ticks = (count - 1..register.schedule.period()).step_by(count);
        Convolutions {
            registers: (0..count).map(taps).collect(),
            inverted: flags(register.inverted),
            kept: ticks.map(|step| flags(register.schedule.kept(step))).collect(),
            memory: register.tail() / count,
            termination: self.termination(),
        }
    }

    /// Whether its decoder finds the likeliest path, and decides no bit early.
    pub(crate) fn finds_likeliest(&self) -> bool {
        self.0.parameters.algorithm == Algorithm::Viterbi && self.0.parameters.window.is_none()
    }

    /// The bits of which a message is a multiple: a frame, or else a tick.
    pub(crate) fn message_unit(&self) -> usize {
        self.frame().unwrap_or(self.inputs())
    }

    /// The message bits and the bits sent in a period of the puncturing.
    pub(crate) fn period(&self) -> (usize, usize) {
        let schedule = &self.0.register.schedule;
        (schedule.period(), schedule.symbols(0..schedule.period()))
    }

    /// The bits that a word sends for a message of this size, filled up to whole ticks.
    pub(crate) fn word_bits(&self, message_bits: u64) -> u64 {
        let steps = message_bits.div_ceil(self.inputs() as u64).saturating_mul(self.inputs() as u64);
        self.0.register.schedule.total(steps.saturating_add(self.tail() as u64))
    }

    /// The symbols of the whole ticks among this many.
    pub(crate) fn whole_ticks(&self, symbols: usize) -> usize {
        self.0.register.schedule.symbols(0..self.0.register.whole_ticks(0, symbols))
    }

    /// Whether inverting all that is sent gives the codeword of the inverted message.
    pub(crate) fn is_transparent(&self) -> bool {
        let register = &self.0.register;
        let is_odd = |taps: &u32| register::parity(*taps) == 1;
        register.generators.iter().all(is_odd) && register.inputs.iter().all(|input| !is_odd(&input.feedback))
    }

    /// The same code for a receiver that joins a stream anywhere. One with frames has no need of it.
    pub(crate) fn adrift(&self) -> Self {
        let parameters = self.0.parameters.clone().termination(Termination::Stream).algorithm(Algorithm::Viterbi);
        parameters.build_for(self.0.kernel).unwrap_or_else(|_| self.clone())
    }

    pub(crate) fn with_frame(&self, message_bits: usize) -> Result<Self, Error> {
        self.0.parameters.clone().frame(message_bits).build_for(self.0.kernel)
    }

    /// Appends a whole word.
    pub(crate) fn encode_word(&self, message: &[u8], bits: Range<usize>, sent: &mut Bits) -> Result<(), Error> {
        let (register, mut encoding) = (&self.0.register, Encoding::default());
        if self.termination() == Termination::TailBite && !bits.is_empty() {
            let end = register.state_after(&register.path(0, message, bits.clone()));
            let start = encoder::circular_state(register, bits.len() / self.inputs(), end);
            encoding.state = start.ok_or_else(|| builder::no_loop(bits.len()))?;
        }
        self.encode_on(&mut encoding, message, bits, true, sent);
        Ok(())
    }

    /// Appends what more whole ticks send, and any tail if they are the `last`.
    pub(crate) fn encode_on(
        &self,
        encoding: &mut Encoding,
        message: &[u8],
        bits: Range<usize>,
        last: bool,
        sent: &mut Bits,
    ) {
        let register = &self.0.register;
        let mut path = register.path(encoding.state, message, bits);
        path.resize(path.len() + if last { self.tail() } else { 0 });
        let steps = path.len() - register.memory;
        self.encoder().send(register, &path, encoding.phase, 0..steps, sent);
        *encoding = Encoding {
            state: register.state_after(&path),
            phase: (encoding.phase + steps) % register.schedule.period(),
        };
    }

    /// The steps after the message.
    fn tail(&self) -> usize {
        if self.termination() == Termination::Tail { self.0.register.tail() } else { 0 }
    }

    fn window_steps(&self) -> Option<usize> {
        self.0.parameters.window.map(|ticks| ticks * self.inputs())
    }

    fn encoder(&self) -> &Encoder {
        self.0.encoder.get_or_init(|| Box::new(Encoder::new(&self.0.register)))
    }

    fn viterbi(&self) -> &Viterbi {
        self.0.viterbi.get_or_init(|| Box::new(Viterbi::new(self.0.kernel, &self.0.register, self.window_steps())))
    }
}
