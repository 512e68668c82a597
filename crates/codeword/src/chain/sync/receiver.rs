//! The walk along a stream from one frame to the next.

use super::judge::{Judge, SLIP, Verdict};
use super::tracks::{Pause, Place};
use crate::Error;
use crate::chain::{Pass, Signal, Tally};

/// Frames that are up to this many bits apart, and in step, had frames between them.
const LONGEST_FADE: u64 = 1 << 24;

pub(super) struct Receiver {
    judge: Judge,
    keeps_failed: bool,
    /// One period after the last frame.
    next: Option<Place>,
    /// The first bit at which a frame may still begin.
    cursor: u64,
    /// The bits given out.
    given: u64,
}

impl Receiver {
    pub(super) fn new(judge: Judge, keeps_failed: bool) -> Self {
        Self { judge, keeps_failed, next: None, cursor: 0, given: 0 }
    }

    /// Gives out frames until the stream has ended or must be waited for. Nothing changes before
    /// the last question that could make it wait.
    fn advance(&mut self, output: &mut Signal, tally: &mut Tally) -> Result<(), Pause> {
        let framing = self.judge.framing;
        let period = framing.period() as u64;
        // Looking no further than a frame's length never holds back one that is complete.
        let stride = framing.block.saturating_sub(framing.marker.extent()).max(1) as u64;
        loop {
            let (due, judge) = (self.judge.due, &mut self.judge);
            judge.tracks.floor = self.cursor.saturating_sub(period);
            if let Some(place) = due
                && judge.tracks.has_marker(place)?
                && let verdict @ Verdict::Good(_) = judge.weigh(place)?
            {
                self.accept(place, verdict, output, tally)?;
                continue;
            }
            let end = due.map_or(self.cursor + stride, |place| place.bit);
            let Some(places) = judge.tracks.markers(self.cursor..end)? else { return Ok(()) };
            let mut weighed = places.into_iter().chain(due).map(|place| Ok((place, judge.weigh(place)?)));
            let Some((place, verdict)) = weighed.find(|found| !matches!(found, Ok((_, Verdict::Noise)))).transpose()?
            else {
                (self.cursor, judge.due) = (end, None);
                continue;
            };
            let Some((rival, better)) =
                judge.rival(place, verdict, if verdict == Verdict::Failed { period } else { period / 2 })?
            else {
                self.look_back(place, output, tally)?;
                self.accept(place, verdict, output, tally)?;
                continue;
            };
            // A frame with a piece missing runs into the next. One that a marker follows in step is
            // rather a copy of the marker that every frame carries.
            let is_cut_short = verdict == Verdict::Failed
                && judge.tracks.has_marker(place)?
                && rival.bit > place.bit + SLIP
                && (due == Some(place) || !judge.tracks.has_marker(place.later(period as usize))?);
            if is_cut_short {
                self.accept(place, verdict, output, tally)?;
            }
            self.accept(rival, better, output, tally)?;
        }
    }

    /// The first marker of a burst is the likeliest to be missed. Its frame lies one period before the next.
    fn look_back(&mut self, place: Place, output: &mut Signal, tally: &mut Tally) -> Result<(), Pause> {
        let first_free = self.next.map_or(0, |next| next.bit);
        let bit = place.bit.checked_sub(self.judge.framing.period() as u64).filter(|&bit| bit >= first_free);
        if let Some(before) = bit.map(|bit| Place { bit, ..place })
            && let Some(symbols) = self.judge.without_marker(before)?
        {
            self.accept(before, Verdict::Good(symbols), output, tally)?;
        }
        Ok(())
    }

    /// Counts a frame, and gives out its message if it is wanted.
    fn accept(&mut self, place: Place, verdict: Verdict, output: &mut Signal, tally: &mut Tally) -> Result<(), Pause> {
        let (period, message_bits) = (self.judge.framing.period(), self.judge.frames.message_bits);
        let is_in_step = |next: &Place| {
            let gap = place.bit.wrapping_sub(next.bit);
            gap <= LONGEST_FADE && gap.is_multiple_of(period as u64) && next.later(gap as usize) == place
        };
        while let Some(lost) = self.next.filter(|next| *next != place).filter(is_in_step) {
            self.fail(lost, tally);
            if self.keeps_failed && !output.is_soft() {
                output.fill_up(output.len() + message_bits);
            }
            self.next = Some(lost.later(period));
        }
        let start = output.len();
        if verdict != Verdict::Failed || self.keeps_failed {
            self.judge.frames.append_message(&self.judge.tracks, place, output)?;
        }
        if let Verdict::Good(symbols) = verdict {
            // With no code to fill its erasures, a frame is still given out, but nothing vouches for it.
            match output.has_erasures_from(start) {
                true => tally.fail(Some(self.judge.tracks.symbol(place)), Some(self.given)),
                false => tally.pass(symbols),
            }
            (self.judge.good_end, self.given) = (self.judge.frames.end(place), self.given + message_bits as u64);
        } else {
            self.fail(place, tally);
        }
        (self.next, self.cursor) = (Some(place.later(period)), place.later(period.div_ceil(2)).bit);
        self.judge.due = self.next;
        Ok(())
    }

    fn fail(&mut self, place: Place, tally: &mut Tally) {
        tally.fail(Some(self.judge.tracks.symbol(place)), self.keeps_failed.then_some(self.given));
        self.given += if self.keeps_failed { self.judge.frames.message_bits as u64 } else { 0 };
    }
}

impl Pass for Receiver {
    fn run(&mut self, input: &mut Signal, output: &mut Signal, last: bool, tally: &mut Tally) -> Result<(), Error> {
        self.judge.tracks.receive(input, last);
        let pause = self.advance(output, tally);
        self.judge.tracks.forget(input);
        if let Err(Pause::Failed(error)) = pause { Err(error) } else { Ok(()) }
    }
}
