//! The stages of a chain at work on one stream, and the lengths that they give it.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::{Ending, Marks, Pass, Role, Setting, Signal, Stages, Tally};
use crate::Error;

/// The stages in the order of sending, with the ending that the later ones allow each.
#[derive(Clone)]
pub(crate) struct Lengths {
    stages: Stages,
    exact_from: usize,
}

impl Lengths {
    /// For a stream, which ends as exactly as it can. A synchronised one ends with a whole frame.
    pub(crate) fn new(stages: &Stages) -> Self {
        let exact_from = stages.iter().rposition(|stage| !stage.keeps_length()).unwrap_or(0);
        if stages.framer().is_some() { Self::padded(stages) } else { Self { stages: stages.clone(), exact_from } }
    }

    /// For whole words only.
    pub(crate) fn padded(stages: &Stages) -> Self {
        Self { stages: stages.clone(), exact_from: stages.len() }
    }

    fn ending(&self, index: usize) -> Ending {
        if index >= self.exact_from { Ending::Exact } else { Ending::Padded }
    }

    /// The bits that leave each stage for a message of this size.
    fn after_each(&self, message_bits: u64) -> impl Iterator<Item = u64> {
        self.stages.iter().enumerate().scan(message_bits, |bits, (index, stage)| {
            *bits = stage.coded_bits(*bits, self.ending(index));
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

/// How a stream reaches a chain's decoder, and what is wanted of it.
#[derive(Clone, Copy)]
pub(crate) struct Reception {
    pub marks: Marks,
    pub keeps_failed: bool,
    /// Whether these are the stages inside a marker, whose counts nobody reads.
    pub is_adrift: bool,
}

impl Reception {
    pub(crate) const HARD: Self =
        Self { marks: Marks { are_zeros: false, are_doubtful: false }, keeps_failed: false, is_adrift: false };

    /// What is left of it after a stage has decoded.
    fn after(self, role: Role) -> Self {
        let marks = match role {
            Role::Block(_) | Role::Sectors => Marks::default(),
            Role::Convolutional(_) | Role::Line => Marks { are_zeros: false, are_doubtful: true },
            Role::Sync(_) => Marks { are_doubtful: true, ..self.marks },
            _ => self.marks,
        };
        Self { marks, ..self }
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
    /// The station whose words count for the whole.
    counted: Option<usize>,
    pub tally: Tally,
    pub output: Signal,
    /// What each station was last given, if that is wanted.
    pub taps: Option<Vec<Signal>>,
}

impl Pipeline {
    pub(crate) fn encoder(lengths: &Lengths) -> Self {
        let stages = lengths.stages.iter().enumerate();
        Self::new(stages.map(|(index, stage)| stage.clone().encoder(lengths.ending(index))).collect(), None)
    }

    /// A synchroniser takes over the stages inside it, and those outside if each frame decodes alone.
    pub(crate) fn decoder(lengths: &Lengths, reception: Reception) -> Self {
        Self::any_decoder(lengths, reception, !reception.is_adrift)
    }

    /// The same for a reader who has no use for the tally.
    pub(crate) fn uncounted_decoder(lengths: &Lengths, reception: Reception) -> Self {
        Self::any_decoder(lengths, reception, false)
    }

    fn any_decoder(lengths: &Lengths, mut reception: Reception, is_counted: bool) -> Self {
        let (stages, mut passes, mut counted) = (&lengths.stages, vec![], None);
        let mut remaining = stages.len();
        if let Some((index, Role::Sync(sync))) = stages.sync().map(|index| (index, stages[index].role())) {
            let outside = stages[index..].iter().rfold(reception, |reception, stage| reception.after(stage.role()));
            passes.push(sync.receiver(stages.part(index + 1..), reception, outside));
            reception = outside;
            (remaining, counted) = (if sync.decodes_frames() { 0 } else { index }, Some(0));
        }
        for (index, stage) in stages[..remaining].iter().enumerate().rev() {
            let Reception { marks, is_adrift, .. } = reception;
            let counts = is_counted && stages.outermost_code() == Some(index);
            counted = counts.then_some(passes.len()).or(counted);
            let (ending, keeps_marks) = (lengths.ending(index), counts && stages.audio_channels().is_some());
            passes.push(stage.clone().decoder(Setting { ending, marks, counts, is_adrift, keeps_marks }));
            reception = reception.after(stage.role());
        }
        Self::new(passes, counted)
    }

    fn new(passes: Vec<Box<dyn Pass>>, counted: Option<usize>) -> Self {
        let stations = passes.into_iter().map(|pass| Station { pass, input: Signal::default(), taken: 0 }).collect();
        Self { stations, counted, tally: Tally::default(), output: Signal::default(), taps: None }
    }

    pub(crate) fn input(&mut self) -> &mut Signal {
        self.stations.first_mut().map_or(&mut self.output, |station| &mut station.input)
    }

    /// Moves on whatever is ready, or everything if this call is the `last`.
    pub(crate) fn run(&mut self, last: bool) -> Result<(), Error> {
        (0..self.stations.len()).try_for_each(|index| self.run_station(index, last))
    }

    /// Ends the decoding of a message of known size, dropping the zeros that each stage added to it.
    pub(crate) fn finish_decoding(&mut self, lengths: &Lengths, message_bits: u64) -> Result<(), Error> {
        let Some(sync) = lengths.stages.sync() else { return self.finish_from(0, lengths, message_bits) };
        self.run_station(0, true)?;
        self.finish_from(1, &Lengths::padded(&lengths.stages.part(..sync)), message_bits)
    }

    /// Whether a decoder that has ended has all of a message.
    pub(crate) fn is_whole(&self, stages: &Stages, message_bits: u64) -> bool {
        // Without a code, nothing fills an erasure.
        let is_known = stages.outermost_code().is_some() || self.output.erased.weight() == 0;
        self.tally.failed == 0 && self.output.len() as u64 >= message_bits && is_known
    }

    /// Ends a synchronised stream, whose message is what the frames that were found can hold.
    pub(crate) fn finish_frames(&mut self, lengths: &Lengths) -> Result<(), Error> {
        let (stages, framer) = (&lengths.stages, lengths.stages.framer().unwrap_or(0));
        let first = if stages.sync().is_some() { 1 } else { stages.len() - framer };
        (0..first).try_for_each(|index| self.run_station(index, true))?;
        let Some(next) = self.stations.get(first) else { return Ok(()) };
        let outer = Lengths::padded(&stages.part(..framer));
        self.finish_from(first, &outer, outer.longest_message(next.taken + next.input.len() as u64, 8))?;
        self.output.resize(self.output.len() / 8 * 8);
        Ok(())
    }

    /// `lengths` are those of the stations from `first` on.
    fn finish_from(&mut self, first: usize, lengths: &Lengths, message_bits: u64) -> Result<(), Error> {
        let totals: Vec<_> = lengths.after_each(message_bits).collect();
        (first..self.stations.len()).zip(totals.into_iter().rev()).try_for_each(|(index, total)| {
            let Station { input, taken, .. } = &mut self.stations[index];
            input.resize(total.saturating_sub(*taken).min(input.len() as u64) as usize);
            self.run_station(index, true)
        })
    }

    fn run_station(&mut self, index: usize, last: bool) -> Result<(), Error> {
        let (station, later) = self.stations[index..].split_first_mut().expect("the index is a station's");
        let output = later.first_mut().map_or(&mut self.output, |next| &mut next.input);
        self.taps.iter_mut().for_each(|taps| taps.push(station.input.clone()));
        let (before, unread) = (station.input.len(), &mut Tally::default());
        station.pass.run(
            &mut station.input,
            output,
            last,
            if self.counted == Some(index) { &mut self.tally } else { unread },
        )?;
        self.tally.concealed.add(unread.concealed);
        station.taken += before.saturating_sub(station.input.len()) as u64;
        Ok(())
    }
}
