//! The stages inside the marker, decoded for each guess at the signal's polarity and at where its
//! symbols begin.
//!
//! A track is decoded only as far as someone asks, and one that has fallen behind starts afresh. While
//! frames follow each other on one track, the others thus cost nothing.

use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use super::Marker;
use crate::Error;
use crate::algebra::Bits;
use crate::chain::{Lengths, Memory, Pipeline, Reception, Signal, Stages};

/// Longer words of an inner code must be lined up with the start of the stream.
const MOST_PHASES: usize = 64;
/// The bits that a decoder needs to settle.
const WARM_UP: u64 = 512;
/// A track takes at least this many symbols at a time, and four times as many each time.
const FIRST_HELPING: usize = 8192;

/// Why a question has no answer.
pub(super) enum Pause {
    /// More of the stream must come first.
    Starved,
    Failed(Error),
}

/// Where a frame may begin. The tracks count their bits alike, to within a unit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Place {
    pub bit: u64,
    pub track: usize,
    pub is_inverted: bool,
}

impl Place {
    pub(super) fn later(self, bits: usize) -> Self {
        Self { bit: self.bit + bits as u64, ..self }
    }
}

struct Track {
    phase: u64,
    is_negated: bool,
    /// Its output holds the bits from `start` on.
    decoder: Pipeline,
    start: u64,
    /// The signs of that output, if it is soft.
    signs: Bits,
    /// The symbols of the stream before the next that it takes.
    fed: u64,
    helping: usize,
    is_finished: bool,
}

impl Track {
    fn end(&self) -> u64 {
        self.start + self.decoder.output.len() as u64
    }

    fn bytes(&self) -> &[u8] {
        if self.decoder.output.is_soft() { self.signs.as_bytes() } else { self.decoder.output.bits.as_bytes() }
    }
}

pub(crate) struct Tracks {
    inner: Lengths,
    reception: Reception,
    marker: Marker,
    /// The bits of a unit of the inner stages, and its symbols.
    unit: (u64, u64),
    can_restart: bool,
    settles: bool,
    tracks: Vec<Track>,
    /// The stream from symbol `raw_start` on.
    raw: Signal,
    raw_start: u64,
    is_complete: bool,
    /// Nobody will ask about bits before this.
    pub(super) floor: u64,
}

impl Tracks {
    pub(super) fn new(stages: Stages, reception: Reception, marker: Marker) -> Self {
        let ((bits, symbols), can_restart) = (stages.unit(), stages.memory() != Memory::Lasting);
        let (inner, reception) = (Lengths::padded(&stages), Reception { is_adrift: true, ..reception });
        let phases = if Self::can_realign(&stages) { symbols } else { 1 };
        let polarities = if can_restart && !stages.iter().all(|stage| stage.is_transparent()) { 2 } else { 1 };
        let (unit, raw) = ((bits as u64, symbols as u64), Signal::default());
        let mut all = Self {
            inner,
            reception,
            marker,
            unit,
            can_restart,
            settles: stages.memory() == Memory::Fading,
            tracks: Vec::new(),
            raw,
            raw_start: 0,
            is_complete: false,
            floor: 0,
        };
        all.tracks =
            (0..phases * polarities).map(|index| all.fresh((index % phases) as u64, index >= phases)).collect();
        all
    }

    /// Whether the words of these inner stages are found again after a slip.
    pub(crate) fn can_realign(stages: &Stages) -> bool {
        stages.unit().1 <= MOST_PHASES && stages.memory() != Memory::Lasting
    }

    /// The units before the first that can still matter.
    fn spent_units(&self) -> u64 {
        self.floor.saturating_sub(WARM_UP) / self.unit.0
    }

    fn fresh(&self, phase: u64, is_negated: bool) -> Track {
        let (start, fed) = (self.spent_units() * self.unit.0, self.spent_units() * self.unit.1 + phase);
        let decoder = Pipeline::decoder(&self.inner, self.reception);
        Track { phase, is_negated, decoder, start, signs: Bits::new(), fed, helping: FIRST_HELPING, is_finished: false }
    }

    /// Borrows the input, which begins with what [`forget`](Self::forget) gave back. That saves a copy of it all.
    pub(super) fn receive(&mut self, input: &mut Signal, last: bool) {
        mem::swap(&mut self.raw, input);
        self.is_complete = last;
    }

    /// Frees what lies before the floor, and gives the rest of the input back.
    pub(super) fn forget(&mut self, input: &mut Signal) {
        let needed = if self.can_restart { self.spent_units() * self.unit.1 } else { self.tracks[0].fed };
        let count = (needed.saturating_sub(self.raw_start) as usize).min(self.raw.len()) / 8 * 8;
        self.raw.remove_front(count);
        self.raw_start += count as u64;
        mem::swap(&mut self.raw, input);
        for track in &mut self.tracks {
            let count = self.floor.min(track.end()).saturating_sub(track.start) as usize / 8 * 8;
            track.decoder.output.remove_front(count);
            track.signs.remove_front(count);
            track.start += count as u64;
        }
    }

    /// Decodes a track up to bit `end`. It is false if the stream ends sooner.
    pub(super) fn reach(&mut self, index: usize, end: u64) -> Result<bool, Pause> {
        while self.tracks[index].end() < end {
            let Track { fed, phase, is_negated, .. } = self.tracks[index];
            if self.can_restart && fed < self.spent_units() * self.unit.1 {
                self.tracks[index] = self.fresh(phase, is_negated);
            }
            let track = &mut self.tracks[index];
            let from = ((track.fed - self.raw_start) as usize).min(self.raw.len());
            let to = self.raw.len().min(from + track.helping);
            match (track.is_finished, from == to && !self.is_complete) {
                (true, _) => return Ok(false),
                (_, true) => return Err(Pause::Starved),
                _ => track.is_finished = self.is_complete && to == self.raw.len(),
            }
            if is_negated {
                let mut negated = Signal::default();
                negated.append_range(&self.raw, from..to);
                negated.invert();
                track.decoder.input().take_from(&mut negated);
            } else {
                track.decoder.input().append_range(&self.raw, from..to);
            }
            track.decoder.run(track.is_finished).map_err(Pause::Failed)?;
            track.signs.append_flags(&track.decoder.output.soft[track.signs.len()..], |value| value > 0);
            (track.fed, track.helping) = (track.fed + (to - from) as u64, track.helping.max(4 * (to - from)));
        }
        Ok(true)
    }

    /// Whether a track has got to bit `end` already.
    pub(super) fn has(&self, index: usize, end: u64) -> bool {
        self.tracks[index].end() >= end
    }

    /// The wrong bits in a marker that has been reached.
    pub(super) fn marker_errors(&self, place: Place) -> usize {
        let (bytes, start) = self.bytes(place);
        self.marker.errors(bytes, start, place.is_inverted)
    }

    pub(super) fn has_marker(&mut self, place: Place) -> Result<bool, Pause> {
        Ok(self.reach(place.track, place.later(self.marker.extent()).bit)?
            && self.marker_errors(place) <= self.marker.tolerance)
    }

    /// The markers on every track that start within `bits`, the earliest first; or `None` if the
    /// stream ends before there could be one.
    pub(super) fn markers(&mut self, bits: Range<u64>) -> Result<Option<Vec<Place>>, Pause> {
        let (length, mut places) = (self.marker.extent() as u64, Vec::new());
        for index in 0..self.tracks.len() {
            self.reach(index, bits.end + length - 1)?;
        }
        for (index, track) in self.tracks.iter().enumerate() {
            let [mut from, to] = [bits.start, bits.end.min((track.end() + 1).saturating_sub(length))]
                .map(|bit| bit.saturating_sub(track.start) as usize);
            while let Some((found, is_inverted)) = self.marker.find(track.bytes(), from..to, self.settles) {
                places.push(Place { bit: track.start + found as u64, track: index, is_inverted });
                from = found + 1;
            }
        }
        places.sort_by_key(|place| place.bit);
        Ok(self.tracks.iter().any(|track| track.end() >= bits.start + length).then_some(places))
    }

    /// The hard bits of a place's track, and the place within them.
    pub(super) fn bytes(&self, place: Place) -> (&[u8], usize) {
        let track = &self.tracks[place.track];
        (track.bytes(), (place.bit - track.start) as usize)
    }

    /// Appends bits that have been reached, as they are on the track.
    pub(super) fn copy(&self, place: Place, count: usize, target: &mut Signal) {
        let start = self.bytes(place).1;
        target.append_range(&self.tracks[place.track].decoder.output, start..start + count);
    }

    /// The symbols of the stream before a place.
    pub(super) fn symbol(&self, place: Place) -> u64 {
        self.tracks[place.track].phase + place.bit / self.unit.0 * self.unit.1
    }
}
