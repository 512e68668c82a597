//! Which places in a stream are frames.
//!
//! Noise holds near-markers, and a cyclic code decodes an idle line or a frame that is some symbols
//! off. So neither sign is enough alone: a place is weighed by its marker, by whether it decodes, and
//! by whether it lies one period from other frames.

use super::Framing;
use super::frames::Frames;
use super::tracks::{Pause, Place, Tracks};
use crate::Error;
use crate::algebra::packing;
use crate::chain::{Pass, Signal, Tally};

/// The evidence, in bits, that makes a frame of a place anywhere, and of the place that is due.
const CONVINCING: usize = 30;
const CONVINCING_WHEN_DUE: usize = 16;
/// The bits that a frame may come early without lying inside the one before.
const SLIP: u64 = 64;
/// Frames that are this many bits apart, and in step, had frames between them.
const LONGEST_FADE: u64 = 1 << 24;

pub(super) struct Receiver {
    framing: Framing,
    tracks: Tracks,
    frames: Frames,
    keeps_failed: bool,
    /// One period after the last frame.
    next: Option<Place>,
    /// Whether that place is yet to be weighed.
    is_due: bool,
    /// The first bit at which a frame may still begin.
    cursor: u64,
    /// The end of the last frame that decoded.
    good_end: u64,
    /// The bits given out.
    given: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    /// With its wrong marker bits and corrected symbols together.
    Good(u64),
    Failed,
    Noise,
}

impl Receiver {
    pub(super) fn new(framing: Framing, tracks: Tracks, frames: Frames, keeps_failed: bool) -> Self {
        Self { framing, tracks, frames, keeps_failed, next: None, is_due: false, cursor: 0, good_end: 0, given: 0 }
    }

    /// Gives out frames until the stream has ended or must be waited for. Nothing changes before
    /// the last question that could make it wait.
    fn advance(&mut self, output: &mut Signal, tally: &mut Tally) -> Result<(), Pause> {
        let (period, marker) = (self.framing.period() as u64, self.framing.marker);
        loop {
            self.tracks.floor = self.cursor.saturating_sub(period);
            let due = self.next.filter(|_| self.is_due);
            if let Some(place) = due
                && self.tracks.has_marker(place)?
                && let Verdict::Good(_) = self.weigh(place)?
            {
                self.accept(place, output, tally)?;
                continue;
            }
            // Looking no further than a frame's length never holds back one that is complete.
            let end = due.map_or(
                self.cursor + (self.framing.block as u64).saturating_sub(marker.length as u64).max(1),
                |place| place.bit,
            );
            let Some(mut places) = self.tracks.markers(self.cursor..end)? else { return Ok(()) };
            places.extend(due);
            let mut found = None;
            for place in places {
                let verdict = self.weigh(place)?;
                if verdict != Verdict::Noise {
                    found = Some((place, verdict));
                    break;
                }
            }
            let Some((place, verdict)) = found else {
                (self.cursor, self.is_due) = (end, false);
                continue;
            };
            let Some(rival) =
                self.rival(place, verdict, if verdict == Verdict::Failed { period } else { period / 2 })?
            else {
                self.look_back(place, output, tally)?;
                self.accept(place, output, tally)?;
                continue;
            };
            // A frame with a piece missing runs into the next. One that a marker follows in step is
            // rather a copy of the marker that every frame carries.
            let is_cut_short = verdict == Verdict::Failed
                && self.tracks.has_marker(place)?
                && rival.bit > place.bit + SLIP
                && (due == Some(place) || !self.tracks.has_marker(place.later(period as usize))?);
            if is_cut_short {
                self.accept(place, output, tally)?;
            }
            self.accept(rival, output, tally)?;
        }
    }

    fn weigh(&mut self, place: Place) -> Result<Verdict, Pause> {
        if !self.tracks.reach(place.track, self.frames.end(place))? {
            return Ok(Verdict::Noise);
        }
        let (marker, is_due) = (self.framing.marker, self.is_due && self.next == Some(place));
        let (errors, outcome) = (self.tracks.marker_errors(place), self.frames.outcome(&self.tracks, place)?);
        let is_marked = errors <= marker.tolerance;
        let verdict = outcome.map_or(Verdict::Failed, |symbols| Verdict::Good(symbols + errors as u64));
        if is_due && is_marked {
            return Ok(verdict);
        }
        let is_vouched_for = outcome.is_some() && self.frames.evidence >= CONVINCING_WHEN_DUE;
        if !is_marked && self.is_idle(place) || !is_vouched_for && place.bit + SLIP < self.good_end {
            return Ok(Verdict::Noise);
        }
        // A short marker with a weak code can do no better than to be exact.
        let evidence =
            if is_marked { marker.evidence(errors) } else { 0 } + outcome.map_or(0, |_| self.frames.evidence);
        let is_convincing =
            is_due && is_vouched_for || evidence >= CONVINCING.min(marker.length + self.frames.evidence);
        let next = place.later(self.framing.period());
        let is_frame = is_convincing
            || self.tracks.has_marker(next)?
            || is_due && self.tracks.has_marker(next.later(self.framing.period()))?;
        Ok(if is_frame { verdict } else { Verdict::Noise })
    }

    /// The best frame that decodes and begins within `bits` of a place, if it is better than that place.
    fn rival(&mut self, place: Place, verdict: Verdict, bits: u64) -> Result<Option<Place>, Pause> {
        let (mut least, mut best) = (if let Verdict::Good(flaws) = verdict { flaws } else { u64::MAX }, None);
        let end = place.bit + if least == 0 { 0 } else { bits };
        for other in self.tracks.markers(place.bit..end)?.into_iter().flatten().filter(|other| *other != place) {
            // A failed frame's rival is the first that decodes, or one that beats that in turn.
            let is_near = best.is_none_or(|best: Place| other.bit < best.bit + self.framing.period() as u64 / 2);
            if is_near
                && let Verdict::Good(flaws) = self.weigh(other)?
                && flaws < least
            {
                (least, best) = (flaws, Some(other));
            }
        }
        Ok(best)
    }

    /// The first marker of a burst is the likeliest to be missed. Its frame lies one period before the next.
    fn look_back(&mut self, place: Place, output: &mut Signal, tally: &mut Tally) -> Result<(), Pause> {
        let first_free = self.next.map_or(0, |next| next.bit);
        let Some(bit) = place.bit.checked_sub(self.framing.period() as u64).filter(|&bit| bit >= first_free) else {
            return Ok(());
        };
        let before = Place { bit, ..place };
        if self.frames.evidence >= CONVINCING
            && !self.is_idle(before)
            && self.frames.outcome(&self.tracks, before)?.is_some()
        {
            self.accept(before, output, tally)?;
        }
        Ok(())
    }

    /// Whether most of a block repeats within 32 bits, as a line does between frames.
    fn is_idle(&self, place: Place) -> bool {
        const SAMPLES: usize = 16;
        let (bytes, start) = self.tracks.bytes(place.later(self.framing.head()));
        let Some(room) = self.framing.block.checked_sub(64) else { return false };
        let repeats = |sample: &usize| {
            let bits = packing::read_long(bytes, start + sample * room / SAMPLES, 64);
            (1..=32).any(|shift| (bits ^ bits << shift) >> 32 == 0)
        };
        (0..SAMPLES).filter(repeats).count() > SAMPLES / 2
    }

    /// Counts a frame that has been weighed, and gives out its message if it is wanted.
    fn accept(&mut self, place: Place, output: &mut Signal, tally: &mut Tally) -> Result<(), Pause> {
        let (period, message_bits) = (self.framing.period(), self.frames.message_bits);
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
        let outcome = self.frames.outcome(&self.tracks, place)?;
        if outcome.is_some() || self.keeps_failed {
            self.frames.append_message(&self.tracks, place, output)?;
        }
        match outcome {
            Some(symbols) => {
                tally.pass(symbols);
                (self.good_end, self.given) = (self.frames.end(place), self.given + message_bits as u64);
            }
            None => self.fail(place, tally),
        }
        (self.next, self.is_due, self.cursor) = (Some(place.later(period)), true, place.later(period.div_ceil(2)).bit);
        Ok(())
    }

    fn fail(&mut self, place: Place, tally: &mut Tally) {
        tally.fail(Some(self.tracks.symbol(place)), self.keeps_failed.then_some(self.given));
        self.given += if self.keeps_failed { self.frames.message_bits as u64 } else { 0 };
    }
}

impl Pass for Receiver {
    fn run(&mut self, input: &mut Signal, output: &mut Signal, last: bool, tally: &mut Tally) -> Result<(), Error> {
        self.tracks.receive(input, last);
        if let Err(Pause::Failed(error)) = self.advance(output, tally) {
            return Err(error);
        }
        self.tracks.forget();
        Ok(())
    }
}
