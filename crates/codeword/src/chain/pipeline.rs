//! The stages of a chain at work on one stream.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::{Lengths, Pass, Reception, Setting, Signal, Tally};
use crate::Error;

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
    /// Whether it decodes with no code, so that the stream is one word, which any erasure fails.
    is_uncoded: bool,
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

    fn any_decoder(lengths: &Lengths, arrival: Reception, is_counted: bool) -> Self {
        let (stages, sync) = (&lengths.stages, lengths.stages.sync());
        let places = sync.filter(|_| stages.has_frames()).unwrap_or(0)..sync.map_or(stages.len(), |sync| sync + 1);
        let code = stages.outermost_code().filter(|code| is_counted && places.contains(code));
        let pass = |index: usize| {
            let (inner, ending, counts) = (&stages[index + 1..], lengths.ending(index), code == Some(index));
            let keeps_marks = counts && stages.audio_channels().is_some();
            stages[index].clone().decoder(Setting { inner, arrival, ending, counts, keeps_marks })
        };
        let counted = code.or(sync).map(|index| places.end - 1 - index);
        Self { is_uncoded: is_counted && counted.is_none(), ..Self::new(places.rev().map(pass).collect(), counted) }
    }

    fn new(passes: Vec<Box<dyn Pass>>, counted: Option<usize>) -> Self {
        let stations = passes.into_iter().map(|pass| Station { pass, input: Signal::default(), taken: 0 }).collect();
        Self { stations, counted, is_uncoded: false, tally: Tally::default(), output: Signal::default(), taps: None }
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
    pub(crate) fn is_whole(&self, message_bits: u64) -> bool {
        self.tally.failed == 0 && self.output.len() as u64 >= message_bits
    }

    /// Ends a synchronised stream, whose message is what the frames that were found can hold.
    pub(crate) fn finish_frames(&mut self, lengths: &Lengths) -> Result<(), Error> {
        let (stages, framer) = (&lengths.stages, lengths.stages.framer().unwrap_or(0));
        let first = if stages.sync().is_some() { 1 } else { stages.len() - framer };
        (0..first).try_for_each(|index| self.run_station(index, true))?;
        let Some(next) = self.stations.get(first) else { return Ok(()) };
        let outer = Lengths::padded(&stages.part(..framer));
        let found = next.taken + next.input.len() as u64;
        self.finish_from(first, &outer, outer.longest_message(found, 8))?;
        // Frames too few to fill the delays give nothing, which must not pass for an empty message.
        if self.tally.failed == 0 && (1..outer.coded_bits(0)).contains(&found) {
            self.tally.fail(None, None);
        }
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
        let has_lost = || self.output.has_erasures_from(0) || self.tally.concealed.samples > 0;
        if self.is_uncoded && self.tally.failed == 0 && has_lost() {
            self.tally.fail(None, None);
        }
        Ok(())
    }
}
