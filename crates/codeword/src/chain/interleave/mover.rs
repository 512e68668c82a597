//! The pass that every interleaver runs.

use alloc::vec;
use alloc::vec::Vec;

use crate::Error;
use crate::algebra::{Bits, packing};
use crate::chain::{Pass, Signal, Tally};

/// Picks each unit of the output from a span of the input, which then moves on by a unit.
pub(super) struct Mover {
    /// The symbol of the span that each place takes. With none, nothing moves.
    pub sources: Vec<u32>,
    pub width: usize,
    /// In bits.
    pub unit: usize,
    pub span: usize,
    pub decodes: bool,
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
