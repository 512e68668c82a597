//! Finds blocks that have moved, by a checksum that rolls along the file wherever the next block is not in its place.

use super::placement::Placement;
use super::source::Source;
use crate::Result;
use crate::format::{Medium, Rolling, checksum};
use crate::progress::Meter;

/// Of more blocks, only an even spread is looked for. The others are found beside those.
const MOST_ANCHORS: usize = 1 << 20;
const WINDOW: usize = 1 << 20;
/// A checksum has many chances to fit somewhere. A block that has moved by more blocks than this needs the next one
/// as a witness.
const NEAR: u64 = 2;
/// The candidates of one stretch whose witnesses are asked.
const MOST_CANDIDATES: usize = 8;

/// The blocks that are looked for.
struct Anchors {
    /// Checksum and block, ascending.
    sorted: Vec<(u32, u64)>,
    /// A bit for each value of a checksum's low bits.
    filter: Vec<u64>,
}

impl Anchors {
    fn new(source: &Source) -> Self {
        let (first, whole) = (source.layout.first, source.layout.bytes / source.layout.block as u64);
        let blocks = || source.checksums.blocks().filter(|block| (first..first + whole).contains(block));
        let some = blocks().step_by(blocks().count() / MOST_ANCHORS + 1);
        let mut sorted: Vec<_> = some.filter_map(|block| Some((source.checksums.get(block)?, block - first))).collect();
        sorted.sort_unstable();
        let mut filter = vec![0; (sorted.len() / 2).next_power_of_two()];
        for &(checksum, _) in &sorted {
            let (word, bit) = Self::bit(&filter, checksum);
            filter[word] |= bit;
        }
        Self { sorted, filter }
    }

    fn bit(filter: &[u64], checksum: u32) -> (usize, u64) {
        ((checksum as usize / 64) & (filter.len() - 1), 1 << (checksum % 64))
    }

    /// Of the blocks that have this checksum, the first from a guess on, or else the last before it.
    #[inline]
    fn find(&self, checksum: u32, guess: u64) -> Option<u64> {
        let (word, bit) = Self::bit(&self.filter, checksum);
        if self.filter[word] & bit == 0 {
            return None;
        }
        let place = self.sorted.partition_point(|&anchor| anchor < (checksum, guess));
        let around = self.sorted[place.saturating_sub(1)..].iter().take(2).filter(|anchor| anchor.0 == checksum);
        around.map(|anchor| anchor.1).min_by_key(|block| block.wrapping_sub(guess))
    }
}

/// The part of the file that is being looked at.
struct Window<'a> {
    medium: &'a Medium,
    meter: &'a Meter<'a>,
    start: u64,
    bytes: Vec<u8>,
}

impl Window<'_> {
    /// At least so many bytes from a position, with zeros past the end.
    fn from(&mut self, position: u64, length: usize) -> Result<&[u8]> {
        if position < self.start || position + length as u64 > self.start + self.bytes.len() as u64 {
            self.meter.advance(position.saturating_sub(self.start))?;
            self.bytes.resize(WINDOW, 0);
            self.medium.read(position, &mut self.bytes);
            self.start = position;
        }
        Ok(&self.bytes[(position - self.start) as usize..])
    }
}

struct Search<'a> {
    source: &'a Source<'a>,
    window: Window<'a>,
    anchors: Anchors,
    rolling: Rolling,
}

impl Search<'_> {
    fn position(&self, block: u64, shift: i64) -> u64 {
        self.source.layout.offset(block).saturating_add_signed(shift)
    }

    fn is_at(&mut self, block: u64, shift: i64) -> Result<bool> {
        let (layout, position) = (&self.source.layout, self.position(block, shift));
        let is_whole = (block + 1) * layout.block as u64 <= layout.bytes;
        let listed = self.source.checksums.get(layout.first + block).filter(|_| is_whole);
        let is_inside = position + layout.block as u64 <= self.source.medium.length;
        Ok(is_inside && listed == Some(checksum(&self.window.from(position, layout.block)?[..layout.block])))
    }

    /// The blocks that seem to lie in the next stretch that has any, with their shifts. Moves the position past that.
    fn candidates(&mut self, position: &mut u64, expected: u64, last: &mut Option<u32>) -> Result<Vec<(u64, i64)>> {
        let (layout, size, mut found) = (self.source.layout, self.source.layout.block, Vec::new());
        let room = (self.source.medium.length + 1).saturating_sub(*position + size as u64);
        let bytes = self.window.from(*position, 4 * size)?;
        let (mut value, mut step, mut steps) =
            (checksum(&bytes[..size]), 0, room.min((bytes.len() - size) as u64) as usize);
        while step < steps {
            // In a run of one byte, every position is the same candidate.
            if let Some(block) = self.anchors.find(value, expected).filter(|_| *last != Some(value)) {
                if found.is_empty() && step + 3 * size > bytes.len() {
                    break;
                }
                found.push((block, (*position + step as u64) as i64 - layout.offset(block) as i64));
                (steps, *last) = (steps.min(step + 2 * size), Some(value));
            }
            (value, step) = (self.rolling.roll(value, bytes[step], bytes[step + size]), step + 1);
        }
        *position += step as u64;
        Ok(found)
    }

    /// The next block after one that is not in its place, with its shift.
    fn hunt(&mut self, expected: u64, old_shift: i64) -> Result<Option<(u64, i64)>> {
        let (size, mut position, mut last) =
            (self.source.layout.block as u64, self.position(expected, old_shift), None);
        while position + size <= self.source.medium.length {
            // Content that repeats fits many blocks. The one that skips the fewest is best.
            let mut found = self.candidates(&mut position, expected, &mut last)?;
            found.sort_by_key(|(block, shift)| (block.wrapping_sub(expected), shift.abs_diff(old_shift)));
            found.dedup_by_key(|(block, _)| *block);
            for (block, shift) in found.into_iter().take(MOST_CANDIDATES) {
                if shift.abs_diff(old_shift) <= NEAR * size || self.is_at(block + 1, shift)? {
                    return Ok(Some((block, shift)));
                }
            }
        }
        Ok(None)
    }
}

pub(super) fn search(source: &Source, meter: &Meter) -> Result<Placement> {
    let window = Window { medium: source.medium, meter, start: 0, bytes: Vec::new() };
    let mut search =
        Search { source, window, anchors: Anchors::new(source), rolling: Rolling::new(source.layout.block) };
    let (mut placement, mut block, mut shift) = (Placement::default(), 0, 0);
    while !search.anchors.sorted.is_empty() {
        if !search.is_at(block, shift)? {
            // One wrong block among right ones is the common case.
            let next = search.is_at(block + 1, shift)?.then_some((block + 1, shift));
            let Some(found) = next.map_or_else(|| search.hunt(block, shift), |next| Ok(Some(next)))? else { break };
            (block, shift) = found;
        }
        if !placement.add(block, shift) {
            break;
        }
        block += 1;
    }
    Ok(placement.finish(source.medium.length as i64 - source.layout.length as i64))
}
