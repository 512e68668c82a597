//! The stages of a chain at work on one stream, and the lengths that they give it.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use super::{Ending, Pass, Signal, Stage, Tally};

/// The stages in the order of sending, each with the ending that the later ones allow it.
#[derive(Clone)]
pub(crate) struct Lengths(Vec<(Arc<dyn Stage>, Ending)>);

impl Lengths {
    pub(crate) fn new(stages: &[Arc<dyn Stage>]) -> Self {
        let exact_from = stages.iter().rposition(|stage| !stage.keeps_length()).unwrap_or(0);
        let ending = |index| if index >= exact_from { Ending::Exact } else { Ending::Padded };
        Self(stages.iter().enumerate().map(|(index, stage)| (stage.clone(), ending(index))).collect())
    }

    /// The bits that leave each stage for a message of this size.
    fn after_each(&self, message_bits: u64) -> impl Iterator<Item = u64> {
        self.0.iter().scan(message_bits, |bits, (stage, ending)| {
            *bits = stage.coded_bits(*bits, *ending);
            Some(*bits)
        })
    }

    pub(crate) fn coded_bits(&self, message_bits: u64) -> u64 {
        self.after_each(message_bits).last().unwrap_or(message_bits)
    }

    /// The longest message, in bits and a multiple of `step`, that takes at most `coded_bits`.
    pub(crate) fn longest_message(&self, coded_bits: u64, step: u64) -> u64 {
        let fits = |steps: u64| self.coded_bits(steps * step) <= coded_bits;
        let (mut low, mut high) = (0, 1);
        while high < 1 << 56 && fits(high) {
            (low, high) = (high, 2 * high);
        }
        while high - low > 1 {
            let middle = low.midpoint(high);
            if fits(middle) { low = middle } else { high = middle }
        }
        low * step
    }
}

struct Station {
    pass: Box<dyn Pass>,
    input: Signal,
    /// The bits that the pass has taken from `input`.
    taken: u64,
}

/// Passes in a row, each with the input that it has yet to take.
pub(crate) struct Pipeline {
    stations: Vec<Station>,
    /// In the order of passing.
    pub tallies: Vec<Tally>,
    pub output: Signal,
}

impl Pipeline {
    pub(crate) fn encoder(lengths: &Lengths) -> Self {
        Self::new(lengths.0.iter().map(|(stage, ending)| stage.clone().encoder(*ending)))
    }

    pub(crate) fn decoder(lengths: &Lengths) -> Self {
        Self::new(lengths.0.iter().rev().map(|(stage, ending)| stage.clone().decoder(*ending)))
    }

    fn new(passes: impl Iterator<Item = Box<dyn Pass>>) -> Self {
        let stations: Vec<_> = passes.map(|pass| Station { pass, input: Signal::default(), taken: 0 }).collect();
        Self { tallies: vec![Tally::default(); stations.len()], stations, output: Signal::default() }
    }

    pub(crate) fn input(&mut self) -> &mut Signal {
        &mut self.stations[0].input
    }

    /// Moves on whatever is ready, or everything if this call is the `last`.
    pub(crate) fn run(&mut self, last: bool) {
        (0..self.stations.len()).for_each(|index| self.run_station(index, last));
    }

    /// Ends the decoding of a message of known size, dropping the zeros that each stage added to it.
    pub(crate) fn finish_decoding(&mut self, lengths: &Lengths, message_bits: u64) {
        let totals: Vec<_> = lengths.after_each(message_bits).collect();
        for (index, total) in totals.into_iter().rev().enumerate() {
            let Station { input, taken, .. } = &mut self.stations[index];
            input.resize(total.saturating_sub(*taken).min(input.len() as u64) as usize);
            self.run_station(index, true);
        }
    }

    fn run_station(&mut self, index: usize, last: bool) {
        let (station, later) = self.stations[index..].split_first_mut().expect("the index is a station's");
        let output = later.first_mut().map_or(&mut self.output, |next| &mut next.input);
        let before = station.input.len();
        station.pass.run(&mut station.input, output, last, &mut self.tallies[index]);
        station.taken += before.saturating_sub(station.input.len()) as u64;
    }
}
