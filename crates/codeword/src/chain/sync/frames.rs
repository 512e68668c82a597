//! The stages outside the marker, tried on frames. Frames that follow each other go as a batch.

use alloc::vec::Vec;
use core::mem;

use super::Framing;
use super::tracks::{Pause, Place, Tracks};
use crate::algebra::{Bits, packing};
use crate::chain::{Lengths, Pipeline, Reception, Role, Signal, Stages};

#[derive(Default)]
struct Batch {
    first: Option<Place>,
    /// The symbols corrected in each frame, unless it failed.
    outcomes: Vec<Option<u64>>,
    messages: Signal,
}

pub(super) struct Frames {
    framing: Framing,
    outer: Lengths,
    decoder: Pipeline,
    pub message_bits: usize,
    /// Noise passes for a frame with a chance of at most 2 to the minus this.
    pub evidence: usize,
    /// Whether a scrambler keeps the line from ever looking idle.
    pub is_scrambled: bool,
    /// Whether a block code is decoded first, of which shifts of a codeword may be codewords too.
    pub may_be_cyclic: bool,
    /// The latest single frame, and the latest run of several.
    batches: [Batch; 2],
}

impl Frames {
    pub(super) fn new(framing: Framing, outer: &Stages, reception: Reception) -> Self {
        let (message, coded) = outer.unit();
        let message_bits = framing.block / coded * message;
        let evidence = outer.outermost_code().map_or(0, |index| match outer[index].role() {
            Role::Block(code) => message_bits / outer[index].unit().0 * code.detection_bits(),
            Role::Sectors => 32,
            _ => 0,
        });
        let mut decoder = Pipeline::decoder(&Lengths::padded(outer), reception);
        decoder.tally.outcomes = Some(Vec::new());
        Self {
            framing,
            outer: Lengths::padded(outer),
            decoder,
            message_bits,
            evidence,
            is_scrambled: outer.last().is_some_and(|stage| matches!(stage.role(), Role::Scrambler)),
            may_be_cyclic: matches!(outer.innermost_code(), Some(Role::Block(_))),
            batches: Default::default(),
        }
    }

    /// The bit after the block of a frame.
    pub(super) fn end(&self, place: Place) -> u64 {
        place.later(self.framing.head() + self.framing.block).bit
    }

    /// The symbols corrected in a frame that has been reached, unless it fails.
    pub(super) fn outcome(&mut self, tracks: &Tracks, place: Place) -> Result<Option<u64>, Pause> {
        let (batch, index) = self.decode(tracks, place)?;
        Ok(batch.outcomes[index])
    }

    pub(super) fn append_message(&mut self, tracks: &Tracks, place: Place, output: &mut Signal) -> Result<(), Pause> {
        let bits = self.message_bits;
        let (batch, index) = self.decode(tracks, place)?;
        output.append_range(&batch.messages, index * bits..(index + 1) * bits);
        Ok(())
    }

    /// The block that the message of a frame encodes to.
    fn block(&mut self, tracks: &Tracks, place: Place) -> Result<Bits, Pause> {
        let mut encoder = Pipeline::encoder(&self.outer);
        self.append_message(tracks, place, encoder.input())?;
        let soft = mem::take(&mut encoder.input().soft);
        encoder.input().bits.append_flags(&soft, |value| value > 0);
        encoder.run(true).map_err(Pause::Failed)?;
        Ok(encoder.output.bits)
    }

    /// Whether decoding changed the first bits after the marker.
    pub(super) fn is_start_corrected(&mut self, tracks: &Tracks, place: Place) -> Result<bool, Pause> {
        let covered = self.framing.marker.length - self.framing.head();
        let ((bytes, start), width) =
            (tracks.bytes(place.later(self.framing.marker.length)), (self.framing.block - covered).min(16));
        let differences = packing::read_long(self.block(tracks, place)?.as_bytes(), covered, width)
            ^ packing::read_long(bytes, start, width);
        Ok(self.may_be_cyclic && differences != if place.is_inverted { (1 << width) - 1 } else { 0 })
    }

    /// Whether a frame decodes to a block that repeats within 32 bits, as a line does between frames.
    pub(super) fn is_idle(&mut self, tracks: &Tracks, place: Place) -> Result<bool, Pause> {
        const SAMPLES: usize = 8;
        let Some(room) = self.framing.block.checked_sub(64) else { return Ok(false) };
        let repeating = |bytes: &[u8], start: usize| {
            let samples = (0..=SAMPLES).map(|sample| packing::read_long(bytes, start + sample * room / SAMPLES, 64));
            samples.filter(|&bits| has_short_period(bits)).count()
        };
        // What was received rules out nearly every frame, and spares encoding it.
        let (bytes, start) = tracks.bytes(place.later(self.framing.head()));
        Ok(repeating(bytes, start) > SAMPLES / 4
            && repeating(self.block(tracks, place)?.as_bytes(), 0) > SAMPLES - usize::from(self.evidence == 0))
    }

    fn decode(&mut self, tracks: &Tracks, place: Place) -> Result<(&Batch, usize), Pause> {
        let period = self.framing.period();
        let index_in = |batch: &Batch| {
            let index = (place.bit.checked_sub(batch.first?.bit)? / period as u64) as usize;
            (index < batch.outcomes.len() && batch.first?.later(index * period) == place).then_some(index)
        };
        if let Some((slot, index)) =
            self.batches.iter().enumerate().find_map(|(slot, batch)| Some((slot, index_in(batch)?)))
        {
            return Ok((&self.batches[slot], index));
        }
        let follows = |next: &Place| {
            tracks.has(next.track, self.end(*next)) && tracks.marker_errors(*next) <= self.framing.marker.tolerance
        };
        let count = 1 + (1..).map(|index| place.later(index * period)).take_while(follows).count();
        let blocks = self.decoder.input();
        (0..count).for_each(|index| {
            tracks.copy(place.later(index * period + self.framing.head()), self.framing.block, blocks)
        });
        if place.is_inverted {
            blocks.invert();
        }
        self.decoder.run(false).map_err(Pause::Failed)?;

        let (batch, tally) = (&mut self.batches[usize::from(count > 1)], &mut self.decoder.tally);
        let words = tally.outcomes.as_mut().map(mem::take).unwrap_or_default();
        let each = words.len() / count;
        tally.losses.clear();
        batch.first = Some(place);
        batch.outcomes = (0..count).map(|index| words[index * each..][..each].iter().copied().sum()).collect();
        batch.messages = mem::take(&mut self.decoder.output);
        if each > 0 {
            batch.messages.erased = Bits::new();
        }
        Ok((batch, 0))
    }
}

/// Whether the first 32 bits come again within 32 places.
fn has_short_period(bits: u64) -> bool {
    // A bit for each shift that puts another value on this place.
    let misfits = |place: u32| ((bits << (place + 1)) ^ ((bits << place).cast_signed() >> 63).cast_unsigned()) >> 32;
    let has_fit = |places: u32| (0..places).map(misfits).fold(0, |all, shifts| all | shifts) != u32::MAX.into();
    // In data, the first few places nearly always rule out every shift.
    has_fit(12) && has_fit(32)
}

#[cfg(test)]
mod tests {
    use rand::prelude::*;

    #[test]
    fn a_short_period_is_what_a_search_of_all_shifts_finds() {
        let random = &mut rand::rngs::Xoshiro256PlusPlus::seed_from_u64(1);
        for (period, flip) in (1..40).flat_map(|period| (0..=64).map(move |flip| (period, flip))) {
            let pattern: u64 = random.random();
            let bits =
                (0..64).fold(0, |bits, place| bits << 1 | (pattern >> (place % period) & 1) ^ u64::from(place == flip));
            assert_eq!(
                super::has_short_period(bits),
                (1..=32).any(|shift| (bits ^ bits << shift) >> 32 == 0),
                "{bits:x}"
            );
        }
    }
}
