//! The parameters of a convolutional code, and their checks.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::register::{Input, Register, Schedule};
use super::{Algorithm, Convolutional, Termination, encoder};
use crate::Error;
use crate::kernel::{self, Kernel};

const LONGEST_CONSTRAINT: usize = 24;
/// For several registers, interleaved.
const LONGEST_REGISTER: usize = 32;
const MOST_OUTPUTS: usize = 16;
const LONGEST_PERIOD: usize = 256;
pub(crate) const LONGEST_FRAME: usize = 1 << 22;
const LONGEST_WINDOW: usize = 1 << 16;
const LONGEST_TEXTBOOK_WINDOW: usize = 1024;

/// Chooses a [`Convolutional`] code. The defaults are those of the spec `conv(K,[…])`.
///
/// ```
/// let three_quarters = codeword::Convolutional::builder(7, &[0o133, 0o171]).puncture(&[[1, 1, 0], [1, 0, 1]]).build()?;
/// assert_eq!(three_quarters.free_distance()?, 5);
/// # Ok::<(), codeword::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct ConvolutionalBuilder {
    /// For each register.
    pub(super) lengths: Vec<usize>,
    pub(super) generators: Vec<Vec<u32>>,
    pub(super) feedback: Option<Vec<u32>>,
    inputs: Option<usize>,
    inverted: Option<Vec<bool>>,
    puncturing: Option<Vec<Vec<u8>>>,
    pub(super) termination: Termination,
    pub(super) frame: Option<usize>,
    pub(super) window: Option<usize>,
    pub(super) algorithm: Algorithm,
}

fn refuse<T>(name: &'static str, message: impl Into<String>) -> Result<T, Error> {
    Err(Error::parameter(name, message))
}

impl ConvolutionalBuilder {
    pub(crate) fn new(lengths: Vec<usize>, generators: Vec<Vec<u32>>) -> Self {
        Self {
            lengths,
            generators,
            feedback: None,
            inputs: None,
            inverted: None,
            puncturing: None,
            termination: Termination::Tail,
            frame: None,
            window: None,
            algorithm: Algorithm::Viterbi,
        }
    }

    /// Adds an input with a register of its own, and a generator for each output.
    pub fn register(mut self, constraint_length: usize, generators: &[u32]) -> Self {
        self.lengths.push(constraint_length);
        self.generators.push(generators.into());
        self
    }

    /// Shifts this many message bits a tick into the one register.
    pub fn inputs(self, inputs: usize) -> Self {
        Self { inputs: Some(inputs), ..self }
    }

    /// The feedback taps of each register. A generator that equals them sends the input itself.
    pub fn feedback(self, taps: &[u32]) -> Self {
        Self { feedback: Some(taps.into()), ..self }
    }

    /// A flag for each output, set if it is inverted.
    pub fn invert(self, outputs: &[bool]) -> Self {
        Self { inverted: Some(outputs.into()), ..self }
    }

    /// A row for each output and a column for each tick: 1 sends the bit, and 0 drops it.
    pub fn puncture<Row: AsRef<[u8]>>(self, rows: &[Row]) -> Self {
        Self { puncturing: Some(rows.iter().map(|row| row.as_ref().into()).collect()), ..self }
    }

    /// How a word begins and ends; with a tail by default.
    pub fn termination(self, termination: Termination) -> Self {
        Self { termination, ..self }
    }

    /// Cuts messages into frames of this many bits, each a word of its own.
    pub fn frame(self, message_bits: usize) -> Self {
        Self { frame: Some(message_bits), ..self }
    }

    /// Bounds the traceback: each bit is decided between this many ticks later and twice as many.
    pub fn window(self, ticks: usize) -> Self {
        Self { window: Some(ticks), ..self }
    }

    pub(crate) fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Checks the parameters. Tables are built when they are first needed.
    pub fn build(&self) -> Result<Convolutional, Error> {
        self.build_for(kernel::selected()?)
    }

    pub(crate) fn build_for(&self, kernel: &'static dyn Kernel) -> Result<Convolutional, Error> {
        self.check_generators()?;
        let mut register = self.layout()?;
        if let Some(flags) = &self.inverted {
            if flags.len() != self.outputs() {
                return refuse("invert", format!("invert needs a flag for each of the {} generators", self.outputs()));
            }
            register.inverted = flags.iter().rfold(0, |mask, &flag| mask << 1 | u16::from(flag));
        }
        self.check_frame(&register)?;
        self.check_decoder(register.inputs.len())?;
        Ok(Convolutional::assemble(self.clone(), register, kernel))
    }

    fn outputs(&self) -> usize {
        self.generators[0].len()
    }

    fn check_generators(&self) -> Result<(), Error> {
        let (registers, rows) = (self.lengths.len(), self.generators.len());
        if registers != rows || rows == 0 {
            return refuse(
                "generators",
                format!("each of the {registers} constraint lengths needs one row of generators"),
            );
        }
        if !(1..=MOST_OUTPUTS).contains(&self.outputs()) {
            return refuse("generators", format!("the number of generators must be between 1 and {MOST_OUTPUTS}"));
        }
        if self.feedback.as_ref().is_some_and(|taps| taps.len() != registers) {
            return refuse("feedback", format!("feedback needs one value for each register, so {registers}"));
        }
        for (index, (&length, row)) in self.lengths.iter().zip(&self.generators).enumerate() {
            let shortest = if registers == 1 { 2 } else { 1 };
            if !(shortest..=LONGEST_CONSTRAINT).contains(&length) {
                return refuse(
                    "K",
                    format!("the constraint length must be between {shortest} and {LONGEST_CONSTRAINT}, not {length}"),
                );
            }
            if row.len() != self.outputs() {
                return refuse("generators", "each row needs a generator for every output; write 0 for none");
            }
            if let Some(wide) = row.iter().find(|&&taps| taps >> length != 0) {
                let bits = wide.ilog2() + 1;
                return refuse(
                    "generators",
                    format!(
                        "{wide:o} has {bits} bits, too wide for the constraint length {length}, which is the memory plus 1"
                    ),
                );
            }
            if row.iter().all(|&taps| taps == 0) {
                return refuse("generators", "an input reaches no output: all its generators are 0");
            }
            if let Some(taps) = self.feedback.as_ref().map(|taps| taps[index]).filter(|taps| taps >> (length - 1) != 1)
            {
                return refuse(
                    "feedback",
                    format!(
                        "feedback {taps:o} must have {length} bits, as the constraint length does, with the top one set"
                    ),
                );
            }
        }
        Ok(())
    }

    /// Lays the registers into one, the longest nearest to its entrance.
    fn layout(&self) -> Result<Register, Error> {
        let (registers, length) = (self.lengths.len(), self.lengths[0]);
        let inputs = self.inputs.unwrap_or(registers);
        match inputs {
            _ if registers > 1 && inputs != registers => {
                return refuse("inputs", format!("{registers} registers take {registers} inputs"));
            }
            0 => return refuse("inputs", "inputs must be at least 1"),
            _ if inputs > self.outputs() => {
                return refuse("inputs", format!("{inputs} inputs need at least as many outputs"));
            }
            _ if registers == 1 && inputs > length => {
                return refuse("inputs", format!("{inputs} inputs do not fit in {length} places"));
            }
            2.. if registers == 1 && self.feedback.is_some() => {
                return refuse("feedback", "with feedback, give each input a register of its own");
            }
            _ => {}
        }
        let mut order: Vec<_> = (0..registers).rev().collect();
        order.sort_by_key(|&index| usize::MAX - self.lengths[index]);
        let offset = |index: usize| order.iter().position(|&other| other == index).unwrap_or(0);
        let memory =
            (0..registers).map(|index| offset(index) + registers * (self.lengths[index] - 1)).max().unwrap_or(0);
        if memory >= LONGEST_REGISTER {
            return refuse(
                "K",
                format!("interleaved, these registers take {} places; the limit is {LONGEST_REGISTER}", memory + 1),
            );
        }
        let spread = |index: usize, taps: u32| {
            let length = self.lengths[index];
            (0..length).fold(0, |spread, delay| spread | (taps >> (length - 1 - delay) & 1) << (registers * delay))
        };
        let generator = |output| {
            (0..registers).fold(0, |taps, index| taps | spread(index, self.generators[index][output]) << offset(index))
        };
        let input = |step: usize| {
            let source = if registers == 1 { step } else { order[registers - 1 - step] };
            Input { source, feedback: self.feedback.as_ref().map_or(0, |taps| spread(source, taps[source]) >> 1) }
        };
        let cells_of = |index: usize| (0..self.lengths[index] - 1).map(move |delay| offset(index) + registers * delay);
        Ok(Register {
            memory,
            generators: (0..self.outputs()).map(generator).collect(),
            inverted: 0,
            inputs: (0..inputs).map(input).collect(),
            cells: if registers == 1 {
                (0..length - inputs).collect()
            } else {
                (0..registers).rev().flat_map(cells_of).collect()
            },
            schedule: self.schedule(inputs)?,
        })
    }

    pub(super) fn pattern(&self) -> Vec<Vec<u8>> {
        self.puncturing.clone().unwrap_or_else(|| vec![vec![1]; self.outputs()])
    }

    fn schedule(&self, inputs: usize) -> Result<Schedule, Error> {
        let rows = self.pattern();
        if rows.len() != self.outputs() {
            return refuse(
                "puncture",
                format!("puncture needs a row for each of the {} generators, not {} rows", self.outputs(), rows.len()),
            );
        }
        let ticks = rows[0].len();
        if ticks == 0 || rows.iter().any(|row| row.len() != ticks || row.iter().any(|&flag| flag > 1)) {
            return refuse("puncture", "the rows of puncture must be equally long, and hold only 0 and 1");
        }
        if ticks * inputs > LONGEST_PERIOD {
            return refuse(
                "puncture",
                format!("the pattern is too long: its period is at most {LONGEST_PERIOD} message bits"),
            );
        }
        let columns: Vec<_> =
            (0..ticks).map(|tick| rows.iter().rfold(0, |mask, row| mask << 1 | u16::from(row[tick]))).collect();
        if columns.contains(&0) || columns.iter().map(|mask| mask.count_ones() as usize).sum::<usize>() < ticks * inputs
        {
            return refuse("puncture", "too much is dropped: each column needs a 1, and the rate must be at most 1");
        }
        let kept = |step: usize| if step % inputs == inputs - 1 { columns[step / inputs] } else { 0 };
        Ok(Schedule::new((0..ticks * inputs).map(kept).collect()))
    }

    fn check_frame(&self, register: &Register) -> Result<(), Error> {
        let (Some(frame), inputs) = (self.frame, register.inputs.len()) else { return Ok(()) };
        match self.termination {
            _ if !(1..=LONGEST_FRAME).contains(&frame) => {
                refuse("frame", format!("a frame must be between 1 and {LONGEST_FRAME} bits"))
            }
            _ if !frame.is_multiple_of(inputs) => {
                refuse("frame", format!("a frame must be a multiple of the {inputs} inputs"))
            }
            Termination::Stream => {
                refuse("frame", "termination=stream has no frames; choose tail, truncate or tailbite")
            }
            Termination::TailBite if encoder::circular_state(register, frame / inputs, 0).is_none() => {
                Err(no_loop(frame))
            }
            _ => Ok(()),
        }
    }

    fn check_decoder(&self, inputs: usize) -> Result<(), Error> {
        let is_textbook = self.algorithm != Algorithm::Viterbi;
        let longest = if is_textbook { LONGEST_TEXTBOOK_WINDOW } else { LONGEST_WINDOW } / inputs;
        match (self.window, self.termination) {
            (Some(window), _) if !(1..=longest).contains(&window) => {
                refuse("window", format!("the window must be between 1 and {longest} ticks"))
            }
            (None, _) if is_textbook => {
                refuse("decoder", "this decoder needs window=; `info --show windows` gives good ones")
            }
            (_, Termination::Stream | Termination::TailBite) if is_textbook => {
                refuse("decoder", "this decoder starts in state 0, so it needs termination=tail or truncate")
            }
            (Some(_), Termination::TailBite) => {
                refuse("window", "a tail-biting word is decoded whole, so it takes no window")
            }
            _ => Ok(()),
        }
    }
}

pub(super) fn no_loop(bits: usize) -> Error {
    let message = format!(
        "with this feedback, a tail-biting message of {bits} bits has no unique start state; change its length"
    );
    Error::parameter("frame", message)
}
