//! Interleavers: stages that only move symbols.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;

use super::{Ending, Memory, Pass, Role, Setting, Signal, Stage, Tally};
use crate::Error;
use crate::algebra::{Bits, Field, packing};

/// The most symbols that an interleaver holds.
const LARGEST: usize = 1 << 22;

fn check_places(length: usize) -> Result<(), Error> {
    let refusal = || Error::parameter("places", format!("a word is too long to move: the limit is {LARGEST} symbols"));
    (length <= LARGEST).then_some(()).ok_or_else(refusal)
}

/// The key for the size of a symbol, if it is made of bits.
fn bits_key(field: &Field) -> String {
    if field.characteristic() == 2 { format!(",bits={}", field.degree()) } else { String::new() }
}

fn listed(numbers: &[usize]) -> String {
    format!("{numbers:?}").replace(' ', "")
}

/// Rows that are sent column by column.
pub(crate) struct Interleave {
    field: Field,
    rows: usize,
    columns: usize,
    /// Whether the rows' messages were dealt out of one frame; `None` for the stage that deals them.
    is_dealt: Option<bool>,
}

impl Interleave {
    /// For `depth` words of `length` symbols.
    pub(crate) fn new(field: Field, depth: usize, length: usize, is_dealt: bool) -> Result<Self, Error> {
        check_places(length)?;
        if !(1..=LARGEST / length).contains(&depth) {
            let message =
                format!("for words of {length} symbols, the depth must be between 1 and {}", LARGEST / length);
            return Err(Error::parameter("depth", message));
        }
        Ok(Self { field, rows: depth, columns: length, is_dealt: Some(is_dealt) })
    }

    /// The stage that gives symbol j of a frame to message j mod depth, for messages of `dimension`.
    pub(crate) fn dealer(&self, dimension: usize) -> Self {
        Self { field: self.field.clone(), rows: dimension, columns: self.rows, is_dealt: None }
    }

    fn pass(&self, rows: usize, columns: usize, decodes: bool) -> Box<dyn Pass> {
        let sources = (0..rows * columns).map(|place| (place % rows * columns + place / rows) as u32).collect();
        let sources = if rows == 1 || columns == 1 { Vec::new() } else { sources };
        Box::new(Mover { sources, width: self.field.symbol_bits(), unit: self.unit().0, span: self.unit().0, decodes })
    }
}

impl Stage for Interleave {
    fn role(&self) -> Role<'_> {
        if self.is_dealt.is_some() { Role::Plain } else { Role::Hidden }
    }

    fn field(&self) -> &Field {
        &self.field
    }

    fn unit(&self) -> (usize, usize) {
        let bits = self.rows * self.columns * self.field.symbol_bits();
        (bits, bits)
    }

    fn encoder(self: Arc<Self>, _: Ending) -> Box<dyn Pass> {
        self.pass(self.rows, self.columns, false)
    }

    fn decoder(self: Arc<Self>, _: Setting) -> Box<dyn Pass> {
        self.pass(self.columns, self.rows, true)
    }
}

impl fmt::Display for Interleave {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let message = if self.is_dealt == Some(true) { "interleaved" } else { "consecutive" };
        write!(out, "interleave({},message={message},places={}{})", self.rows, self.columns, bits_key(&self.field))
    }
}

/// Place j of each group is taken from place `sources[j]`.
pub(crate) struct Permute {
    field: Field,
    sources: Vec<usize>,
}

impl Permute {
    pub(crate) fn new(field: Field, sources: Vec<usize>) -> Result<Self, Error> {
        check_places(sources.len())?;
        let mut sorted = sources.clone();
        sorted.sort_unstable();
        match (0..sources.len()).find(|place| sorted.binary_search(place).is_err()) {
            Some(place) => {
                let message = format!("place {place} is missing: list each from 0 to {} once", sources.len() - 1);
                Err(Error::parameter("places", message))
            }
            None => Ok(Self { field, sources }),
        }
    }

    pub(crate) fn reversal(field: Field, length: usize) -> Result<Self, Error> {
        check_places(length)?;
        Self::new(field, (0..length).rev().collect())
    }

    fn mover(&self, decodes: bool) -> Box<dyn Pass> {
        let (mut sources, unit) = (vec![0; self.sources.len()], self.unit().0);
        for (place, &source) in self.sources.iter().enumerate() {
            if decodes { sources[source] = place as u32 } else { sources[place] = source as u32 }
        }
        Box::new(Mover { sources, width: self.field.symbol_bits(), unit, span: unit, decodes })
    }
}

impl Stage for Permute {
    fn field(&self) -> &Field {
        &self.field
    }

    fn unit(&self) -> (usize, usize) {
        let bits = self.sources.len() * self.field.symbol_bits();
        (bits, bits)
    }

    fn encoder(self: Arc<Self>, _: Ending) -> Box<dyn Pass> {
        self.mover(false)
    }

    fn decoder(self: Arc<Self>, _: Setting) -> Box<dyn Pass> {
        self.mover(true)
    }
}

impl fmt::Display for Permute {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.sources.is_sorted_by(|a, b| a > b) {
            true => write!(out, "reverse({}{})", self.sources.len(), bits_key(&self.field)),
            false => write!(out, "permute({}{})", listed(&self.sources), bits_key(&self.field)),
        }
    }
}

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

/// Picks each unit of the output from a span of the input, which then moves on by a unit.
struct Mover {
    /// The symbol of the span that each place takes. With none, nothing moves.
    sources: Vec<u32>,
    width: usize,
    /// In bits.
    unit: usize,
    span: usize,
    decodes: bool,
}

impl Mover {
    /// Fills `moved` with symbols of `size` values each.
    fn move_values<T: Copy>(&self, values: &[T], moved: &mut [T], size: usize) {
        for (index, moved) in moved.chunks_mut(self.sources.len() * size).enumerate() {
            let span = &values[index * moved.len()..];
            if size == 1 {
                moved.iter_mut().zip(&self.sources).for_each(|(place, &source)| *place = span[source as usize]);
            } else {
                let places = moved.chunks_mut(size).zip(&self.sources);
                places.for_each(|(place, &source)| place.copy_from_slice(&span[source as usize * size..][..size]));
            }
        }
    }

    fn move_bits(&self, bits: &Bits, moved: &mut Bits, count: usize) {
        if self.width.is_multiple_of(8) {
            return moved.append_with(count, |bytes| self.move_values(bits.as_bytes(), bytes, self.width / 8));
        }
        let mut symbols = vec![0; self.sources.len()];
        for start in (0..count).step_by(self.unit) {
            let read = |source: u32| packing::read(bits.as_bytes(), start + source as usize * self.width, self.width);
            symbols.iter_mut().zip(&self.sources).for_each(|(symbol, &source)| *symbol = read(source));
            moved.append_symbols(&symbols, self.width);
        }
    }
}

impl Pass for Mover {
    fn run(&mut self, input: &mut Signal, output: &mut Signal, last: bool, _: &mut Tally) -> Result<(), Error> {
        let whole = input.len().next_multiple_of(self.unit);
        match (last, self.decodes) {
            (true, true) => input.fill_up(whole),
            (true, false) => input.resize(whole),
            _ => {}
        }
        let (start, count) =
            (output.len(), (input.len() + self.unit).saturating_sub(self.span) / self.unit * self.unit);
        if count == 0 {
            return Ok(());
        }
        if self.sources.is_empty() {
            output.append_range(input, 0..count);
        } else if input.is_soft() {
            output.soft.resize(start + count, 0);
            self.move_values(&input.soft, &mut output.soft[start..], self.width);
        } else {
            self.move_bits(&input.bits, &mut output.bits, count);
            if !input.erased.is_empty() {
                let mut erased = input.erased.clone();
                erased.resize(input.len());
                output.erased.resize(start);
                self.move_bits(&erased, &mut output.erased, count);
            }
        }
        input.remove_front(count);
        Ok(())
    }
}
