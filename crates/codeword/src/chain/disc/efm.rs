//! The disc's line code as a stage. Its decoder keeps the count of frames through any damage, since the
//! delays outside it would else mix words of different times.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::fmt;
use core::ops::Range;

use super::modulation::{FRAME_BITS, FRAME_BYTES, MERGING_BITS, Modulator, SYNC, SYNC_BITS, WORD_BITS, demodulate};
use crate::Error;
use crate::algebra::{Field, packing};
use crate::chain::{Ending, Memory, Pass, Role, Setting, Signal, Stage, Tally};

/// The sync patterns in step for which the decoder leaves its own step. Noise with legal runs has
/// about one in every frame.
const WITNESSES: usize = 3;
/// From the start of a frame: how far the search for the next may look.
const HORIZON: usize = FRAME_BITS + FRAME_BITS / 2 + WITNESSES * FRAME_BITS;
const UNIT: (usize, usize) = (8 * FRAME_BYTES, FRAME_BITS);

pub(crate) struct Efm(Field);

impl Efm {
    pub(crate) fn new() -> Self {
        Self(Field::prime(2))
    }
}

impl Stage for Efm {
    fn role(&self) -> Role<'_> {
        Role::Line
    }

    fn field(&self) -> &Field {
        &self.0
    }

    fn unit(&self) -> (usize, usize) {
        UNIT
    }

    fn memory(&self) -> Memory {
        Memory::Lasting
    }

    fn encoder(self: Arc<Self>, _: Ending) -> Box<dyn Pass> {
        Box::new(Encoder(Modulator::new()))
    }

    fn decoder(self: Arc<Self>, _: Setting) -> Box<dyn Pass> {
        Box::new(Decoder { is_in_step: false, taken: 0 })
    }
}

impl fmt::Display for Efm {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("efm")
    }
}

struct Encoder(Modulator);

impl Pass for Encoder {
    fn run(&mut self, input: &mut Signal, output: &mut Signal, last: bool, _: &mut Tally) -> Result<(), Error> {
        if last {
            input.resize(input.len().next_multiple_of(UNIT.0));
        }
        let count = input.len() / UNIT.0;
        input.bits.as_bytes().as_chunks().0[..count].iter().for_each(|frame| self.0.modulate(frame, &mut output.bits));
        input.remove_front(count * UNIT.0);
        Ok(())
    }
}

struct Decoder {
    /// Whether the input begins with a frame.
    is_in_step: bool,
    taken: u64,
}

fn has_sync(input: &Signal, start: usize) -> bool {
    start + SYNC_BITS <= input.len() && packing::read_long(input.bits.as_bytes(), start, SYNC_BITS) == SYNC
}

/// The first of these places from which sync patterns follow in step: all that the stream has room for,
/// and at least `fewest`.
fn find_step(input: &Signal, mut places: Range<usize>, fewest: usize) -> Option<usize> {
    places.find(|&place| {
        let starts = (0..WITNESSES).map(|index| (index, place + index * FRAME_BITS));
        starts
            .take_while(|&(index, start)| index < fewest || start + SYNC_BITS <= input.len())
            .all(|(_, start)| has_sync(input, start))
    })
}

/// Appends the bytes of a frame, and tells whether none is erased.
fn read_frame(input: &Signal, start: usize, has_slipped: bool, output: &mut Signal) -> bool {
    let (mut bytes, mut lost, first) = ([0; FRAME_BYTES], 0u32, output.len());
    for (index, byte) in bytes.iter_mut().enumerate() {
        let place = start + SYNC_BITS + MERGING_BITS + (index + 1) * (MERGING_BITS + WORD_BITS);
        let found = demodulate(packing::read_long(input.bits.as_bytes(), place, WORD_BITS));
        let is_erased =
            place < input.erased.len() && packing::read_long(input.erased.as_bytes(), place, WORD_BITS) != 0;
        (*byte, lost) = (found.unwrap_or(0), lost | u32::from(found.is_none() | is_erased | has_slipped) << index);
    }
    output.bits.append_range(&bytes, 0..UNIT.0);
    for index in (0..FRAME_BYTES).take_while(|&index| lost >> index != 0).filter(|&index| lost >> index & 1 == 1) {
        output.erase(first + 8 * index..first + 8 * index + 8);
    }
    lost == 0
}

impl Pass for Decoder {
    fn run(&mut self, input: &mut Signal, output: &mut Signal, last: bool, tally: &mut Tally) -> Result<(), Error> {
        let (mut start, can_search) = (0, |start: usize| last || start + HORIZON <= input.len());
        if !self.is_in_step && can_search(0) {
            (start, self.is_in_step) = (find_step(input, 0..FRAME_BITS, 1).unwrap_or(0), true);
        }
        while self.is_in_step && start + FRAME_BITS <= input.len() {
            let due = start + FRAME_BITS;
            let next = match has_sync(input, due) {
                true => due,
                false if can_search(start) => {
                    find_step(input, due - FRAME_BITS / 2..due + FRAME_BITS / 2, 2).unwrap_or(due)
                }
                false => break,
            };
            match read_frame(input, start, next != due, output) {
                true => tally.pass(0),
                false => tally.fail(Some(self.taken + start as u64), Some(tally.words() * UNIT.0 as u64)),
            }
            start = next;
        }
        input.remove_front(start);
        self.taken += start as u64;
        Ok(())
    }
}
