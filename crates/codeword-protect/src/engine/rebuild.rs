//! The pass that puts a file together from all that is left, and checks it against its digest.

use std::ops::Range;

use rayon::prelude::*;

use super::batch::Batch;
use super::row::Mender;
use super::search::search;
use super::source::{Source, State};
use crate::draft::Draft;
use crate::format::{Checksums, Digest, Geometry, Header, checksum};
use crate::{Protector, Result, Task};

/// For each stripe. Further lost ranges are merged with the last.
const MOST_RANGES: usize = 1024;
/// With less than this part of all the stripes left, nothing is tried, so that a header cannot ask for endless work.
const LEAST_PART: u64 = 300;
const PAGE: usize = 4096;

#[derive(Clone, Copy)]
pub(crate) struct Output<'a> {
    pub draft: &'a Draft,
    /// Whether zeros are left as holes.
    pub is_sparse: bool,
    /// Whether it is wanted even if some of it is lost.
    pub is_salvage: bool,
}

#[derive(Default)]
pub(crate) struct Rebuilt {
    /// Empty only if the result has the digest.
    pub lost: Vec<Range<u64>>,
    pub damaged_bytes: u64,
    pub margin_used: f64,
    /// A block of the result does not have the checksum that is listed for it.
    pub belies_checksums: bool,
    /// Every row seemed right, and yet the digest is wrong.
    is_deceptive: bool,
}

impl Rebuilt {
    fn nothing(geometry: &Geometry, is_deceptive: bool) -> Self {
        Self { lost: std::iter::once(0..geometry.length).collect(), is_deceptive, ..Self::default() }
    }

    fn lost_bytes(&self) -> u64 {
        self.lost.iter().map(|range| range.end - range.start).sum()
    }
}

/// Tries the blocks where they should be and where they are found, the likelier first.
pub(crate) fn rebuild(
    header: &Header,
    sources: &[Source],
    output: Option<Output>,
    protector: &Protector,
) -> Result<Rebuilt> {
    let left = sources.iter().map(|source| source.medium.length).fold(0, u64::saturating_add);
    let whole = header.geometry.rows() * (header.geometry.stripes() * header.geometry.block) as u64;
    if whole / LEAST_PART > left {
        return Ok(Rebuilt::nothing(&header.geometry, false));
    }
    let attempt = |tried: &[Source]| pass(header, tried, &|block| listed(sources, block), output, protector);
    let in_place = sources.iter().all(Source::has_its_length).then(|| attempt(sources)).transpose()?;
    let in_place = match in_place {
        Some(whole) if whole.lost.is_empty() => return Ok(whole),
        other => other,
    };
    let mut moved = Vec::new();
    for source in sources {
        let placement = search(source, &protector.meter(Task::Searching, source.medium.length))?;
        moved.push(Source { placement, ..Source::new(source.medium, source.layout, source.checksums) });
    }
    let mut best = match in_place {
        Some(partial) if moved.iter().all(|source| source.placement.is_plain()) => partial,
        earlier => {
            let found = attempt(&moved)?;
            sources
                .iter()
                .zip(&moved)
                .filter(|(_, moved)| moved.has_shown_damage())
                .for_each(|(source, _)| source.show_damage());
            if found.lost.is_empty() {
                return Ok(found);
            }
            // The search may have been misled. A salvage is to hold the better of the two, and holds the last.
            let (is_salvage, was_first) = (output.is_some_and(|output| output.is_salvage), earlier.is_some());
            let in_place = earlier.map_or_else(|| attempt(sources), Ok)?;
            match in_place.lost_bytes() <= found.lost_bytes() {
                true if is_salvage && was_first => attempt(sources)?,
                true => in_place,
                false if is_salvage && !was_first => attempt(&moved)?,
                false => found,
            }
        }
    };
    if best.is_deceptive {
        // A wrong block has its checksum. Decoding for errors needs none.
        let none = Checksums::default();
        let blind: Vec<_> = moved.into_iter().map(|source| Source { checksums: &none, ..source }).collect();
        best = Some(attempt(&blind)?).filter(|blind| blind.lost.is_empty()).unwrap_or(best);
    }
    Ok(best)
}

fn listed(sources: &[Source], block: u64) -> Option<u32> {
    sources.iter().find_map(|source| source.checksums.get(block))
}

/// The best of each block that any source has.
fn read_piece(sources: &[Source], block: u64, piece: &mut [u8], states: &mut [State]) {
    let (mut holders, size) = (sources.iter().filter(|source| source.holds(block)), piece.len() / states.len());
    match holders.next() {
        Some(first) => first.read(block, piece, states),
        None => {
            piece.fill(0);
            states.fill(State::Missing);
        }
    }
    for source in holders {
        let (mut other, mut theirs) = (piece.to_vec(), states.to_vec());
        source.read(block, &mut other, &mut theirs);
        for ((block, state), (other, theirs)) in
            piece.chunks_mut(size).zip(&mut *states).zip(other.chunks(size).zip(theirs))
        {
            if theirs < *state {
                block.copy_from_slice(other);
                *state = theirs;
            }
        }
    }
}

fn write(output: Output, offset: u64, bytes: &[u8]) -> Result<()> {
    if !output.is_sparse {
        return output.draft.write(offset, bytes);
    }
    let pages: Vec<_> = bytes.chunks(PAGE).map(|page| (page != &[0; PAGE][..page.len()], page.len())).collect();
    let mut start = 0;
    for run in pages.chunk_by(|a, b| a.0 == b.0) {
        let end = start + run.iter().map(|page| page.1).sum::<usize>();
        if run[0].0 {
            output.draft.write(offset + start as u64, &bytes[start..end])?;
        }
        start = end;
    }
    Ok(())
}

fn add_range(ranges: &mut Vec<Range<u64>>, range: Range<u64>, most: usize) {
    let is_full = ranges.len() >= most;
    match ranges.last_mut() {
        _ if range.is_empty() => {}
        Some(last) if last.end == range.start || is_full => last.end = range.end,
        _ => ranges.push(range),
    }
}

/// The result is held against the `stored` checksums, even if the sources go without.
fn pass(
    header: &Header,
    sources: &[Source],
    stored: &(dyn Fn(u64) -> Option<u32> + Sync),
    output: Option<Output>,
    protector: &Protector,
) -> Result<Rebuilt> {
    let (geometry, meter) = (&header.geometry, protector.meter(Task::Decoding, header.geometry.length));
    let (mender, mut batch, mut rebuilt) = (Mender::new(geometry)?, Batch::new(geometry), Rebuilt::default());
    let (mut hashers, mut lost) = (vec![blake3::Hasher::new(); geometry.data], vec![Vec::new(); geometry.stripes()]);
    let number = |stripe: usize, row: u64| stripe as u64 * geometry.rows() + row;
    output.map(|output| output.draft.reset(geometry.length)).transpose()?;
    for rows in batch.turns() {
        let read = |(stripe, piece): (usize, &mut [u8])| {
            let mut states = vec![State::Good; piece.len() / geometry.block];
            read_piece(sources, number(stripe, rows.start), piece, &mut states);
            for ((state, block), row) in states.iter_mut().zip(piece.chunks_mut(geometry.block)).zip(rows.clone()) {
                if *state != State::Good && stripe < geometry.data && geometry.extent(stripe, row..row + 1).is_empty() {
                    block.fill(0);
                    *state = State::Good;
                }
            }
            states
        };
        let states: Vec<_> = batch.pieces(&rows).map(read).collect();
        let mend = |(index, mut blocks): (usize, Vec<&mut [u8]>)| {
            let (row, states): (_, Vec<_>) =
                (rows.start + index as u64, states.iter().map(|piece| piece[index]).collect());
            meter.advance((geometry.data * geometry.block) as u64)?;
            let wear = mender.mend(row, &mut blocks, &states, |stripe| listed(sources, number(stripe, row)))?;
            let mut mended = (0..geometry.data).filter(|&stripe| states[stripe] != State::Good);
            let belies = |stripe| stored(number(stripe, row)).is_some_and(|sum| sum != checksum(blocks[stripe]));
            Ok((wear, mended.any(belies)))
        };
        let wears = batch.rows(&rows).enumerate().map(mend).collect::<Result<Vec<_>>>()?;
        for ((wear, belies_checksums), row) in wears.into_iter().zip(rows.clone()) {
            rebuilt.belies_checksums |= belies_checksums;
            rebuilt.damaged_bytes += wear.damaged_bytes;
            rebuilt.margin_used = rebuilt.margin_used.max(wear.checks as f64 / geometry.parity as f64);
            for stripe in wear.lost {
                add_range(&mut lost[stripe], geometry.extent(stripe, row..row + 1), MOST_RANGES);
            }
        }
        batch.pieces(&rows).zip(&mut hashers).try_for_each(|((stripe, piece), hasher)| {
            let (offset, content) = geometry.content(stripe, rows.start, piece);
            hasher.update(content);
            output.map_or(Ok(()), |output| write(output, offset, content))
        })?;
    }
    lost.into_iter().flatten().for_each(|range| add_range(&mut rebuilt.lost, range, usize::MAX));
    match Digest::of(&hashers) == header.digest {
        true => Ok(Rebuilt { lost: Vec::new(), ..rebuilt }),
        false if rebuilt.lost.is_empty() => Ok(Rebuilt::nothing(geometry, true)),
        false => Ok(rebuilt),
    }
}
