//! Whether a place in a stream is a frame.
//!
//! Noise holds near-markers. A cyclic code decodes an idle line, and a frame that is inverted or some
//! symbols off, and the scrambler of CCSDS does not prevent that. So no sign is enough alone: a place
//! is weighed by its marker, by whether it decodes, and by the markers that follow it.

use super::Framing;
use super::frames::Frames;
use super::tracks::{Pause, Place, Tracks};

/// The evidence, in bits, that makes a frame of a place anywhere, and of the place that is due.
const CONVINCING: usize = 30;
const CONVINCING_WHEN_DUE: usize = 16;
/// The most later markers that are called as witnesses.
const FOLLOWERS: usize = 4;
/// The bits that a frame may come early without lying inside the one before.
pub(super) const SLIP: u64 = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    /// With its corrected symbols.
    Good(u64),
    Failed,
    Noise,
}

pub(super) struct Judge {
    pub framing: Framing,
    pub tracks: Tracks,
    pub frames: Frames,
    /// One period after the last frame, until that place has been passed.
    pub due: Option<Place>,
    /// The end of the last frame that decoded.
    pub good_end: u64,
}

impl Judge {
    pub(super) fn weigh(&mut self, place: Place) -> Result<Verdict, Pause> {
        if !self.tracks.reach(place.track, self.frames.end(place))? {
            return Ok(Verdict::Noise);
        }
        let (marker, is_due) = (self.framing.marker, self.due == Some(place));
        let (errors, mut outcome) = (self.tracks.marker_errors(place), self.frames.outcome(&self.tracks, place)?);
        let (is_marked, is_inside) = (errors <= marker.tolerance, place.bit + SLIP < self.good_end);
        if let Some(symbols) = outcome {
            let is_expected = is_marked && (is_due || marker.evidence(errors) >= CONVINCING);
            if (!is_marked || is_inside) && self.frames.is_idle(&self.tracks, place)? {
                return Ok(Verdict::Noise);
            }
            if (symbols > 0 || errors > 0 || !is_expected || self.frames.is_scrambled)
                && self.is_illusion(place, symbols)?
            {
                outcome = None;
            }
        }
        let verdict = outcome.map_or(Verdict::Failed, Verdict::Good);
        let is_vouched_for = outcome.is_some() && self.frames.evidence >= CONVINCING_WHEN_DUE;
        if is_due && (is_marked || is_vouched_for) {
            return Ok(verdict);
        }
        if is_inside && !is_vouched_for {
            return Ok(Verdict::Noise);
        }
        let mut evidence =
            if is_marked { marker.evidence(errors) } else { 0 } + outcome.map_or(0, |_| self.frames.evidence);
        // A short marker with a weak code can do no better than to be exact.
        let needed = match outcome {
            _ if is_due => CONVINCING_WHEN_DUE.min(marker.evidence(marker.tolerance)),
            Some(_) => CONVINCING.min(marker.length + self.frames.evidence),
            None => CONVINCING,
        };
        for (count, follower) in (1..=FOLLOWERS).map(|count| (count, place.later(count * self.framing.period()))) {
            if evidence >= needed {
                break;
            }
            match self.tracks.has_marker(follower)? {
                true => evidence += marker.evidence(self.tracks.marker_errors(follower)),
                false if is_due && count == 1 => {}
                false => break,
            }
        }
        Ok(if evidence >= needed { verdict } else { Verdict::Noise })
    }

    /// Whether a block that decodes is not the frame that was sent. One that the next marker follows
    /// in step is, and so for all we know is one at the end of the stream.
    fn is_illusion(&mut self, place: Place, symbols: u64) -> Result<bool, Pause> {
        let (is_idle, next) = (self.frames.is_idle(&self.tracks, place)?, place.later(self.framing.period()));
        // A frame that goes idle soon after its marker has its first data taken for errors.
        if is_idle
            && (self.frames.is_scrambled || symbols > 0 && self.frames.is_start_corrected(&self.tracks, place)?)
        {
            return Ok(true);
        }
        let (marker, (bytes, start)) = (self.framing.marker, self.tracks.bytes(place));
        let ends_badly =
            marker.ending().errors(bytes, start + marker.extent() - marker.ending().extent(), place.is_inverted) > 0;
        if !is_idle && (symbols == 0 && !ends_badly || !self.frames.may_be_cyclic) || self.tracks.has_marker(next)? {
            return Ok(false);
        }
        if is_idle {
            return Ok(self.tracks.has(next.track, next.later(marker.extent()).bit));
        }
        // After a slip or a turn near its start, a block is nearer to the shifted or inverted codeword.
        let reach = ((self.framing.block - self.frames.message_bits) / 2).min(self.framing.period() / 2) as u64;
        for marker in self.tracks.markers(next.bit - reach..next.bit + reach + 1)?.into_iter().flatten() {
            let Some(bit) = marker.bit.checked_sub(self.framing.period() as u64).filter(|_| marker != next) else {
                continue;
            };
            let Some(others) = self.frames.outcome(&self.tracks, Place { bit, ..marker })? else { continue };
            if bit < place.bit && others <= symbols
                || ends_badly
                || self.frames.is_start_corrected(&self.tracks, place)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The best frame that decodes and begins within `bits` of a place, if it is better than that place.
    pub(super) fn rival(
        &mut self,
        place: Place,
        verdict: Verdict,
        bits: u64,
    ) -> Result<Option<(Place, Verdict)>, Pause> {
        let flaws = |tracks: &Tracks, place, verdict| match verdict {
            Verdict::Good(symbols) => symbols + tracks.marker_errors(place) as u64,
            _ => u64::MAX,
        };
        let (mut least, mut best) = (flaws(&self.tracks, place, verdict), None);
        let end = place.bit + if least == 0 { 0 } else { bits };
        for other in self.tracks.markers(place.bit..end)?.into_iter().flatten().filter(|other| *other != place) {
            // A failed frame's rival is the first that decodes, or one that beats that in turn.
            if best.is_none_or(|(best, _): (Place, _)| other.bit < best.bit + self.framing.period() as u64 / 2) {
                let verdict = self.weigh(other)?;
                if flaws(&self.tracks, other, verdict) < least {
                    (least, best) = (flaws(&self.tracks, other, verdict), Some((other, verdict)));
                }
            }
        }
        Ok(best)
    }

    /// The corrected symbols of a frame that has been reached, if its code alone vouches for it.
    pub(super) fn without_marker(&mut self, place: Place) -> Result<Option<u64>, Pause> {
        if self.frames.evidence < CONVINCING || self.frames.is_idle(&self.tracks, place)? {
            return Ok(None);
        }
        let outcome = self.frames.outcome(&self.tracks, place)?;
        let is_sound =
            outcome.is_none_or(|symbols| symbols == 0) || !self.frames.is_start_corrected(&self.tracks, place)?;
        Ok(outcome.filter(|_| is_sound))
    }
}
