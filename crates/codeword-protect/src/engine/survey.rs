//! The quick pass over files that are most likely intact. It ends at the first damage.

use std::ops::Range;

use rayon::prelude::*;

use super::source::{Source, State};
use crate::format::{Checksums, Container, Digest, Geometry, Header, Medium};
use crate::{Protector, Result, Task};

const PIECE: usize = 1 << 18;

/// The hash of the file's bytes in each stripe, unless there is damage.
fn survey(
    source: &Source,
    geometry: &Geometry,
    stripes: Range<usize>,
    protector: &Protector,
) -> Result<Option<Vec<blake3::Hasher>>> {
    if !source.has_its_length() {
        return Ok(None);
    }
    let (meter, rows, step) =
        (protector.meter(Task::Checking, source.layout.bytes), geometry.rows(), PIECE / geometry.block);
    let buffers = || (vec![0; (step as u64).min(rows) as usize * geometry.block], vec![State::Good; step]);
    let hashers = stripes.into_par_iter().map_init(buffers, |(bytes, states), stripe| {
        let mut hasher = blake3::Hasher::new();
        for row in (0..rows).step_by(step).take_while(|_| !source.has_shown_damage()) {
            let count = (rows - row).min(step as u64) as usize;
            let bytes = &mut bytes[..count * geometry.block];
            source.read(stripe as u64 * rows + row, bytes, &mut states[..count]);
            hasher.update(geometry.content(stripe, row, bytes).1);
            meter.advance(bytes.len() as u64)?;
        }
        Ok(hasher)
    });
    Ok(Some(hashers.collect::<Result<_>>()?).filter(|_| !source.has_shown_damage()))
}

/// Whether a file is the one that a header describes. Checksums only end the pass early.
pub(crate) fn has_digest(file: &Medium, header: &Header, checksums: &Checksums, protector: &Protector) -> Result<bool> {
    let geometry = &header.geometry;
    let hashers = survey(&Source::plain(file, geometry, checksums), geometry, 0..geometry.data, protector)?;
    Ok(hashers.is_some_and(|hashers| Digest::of(&hashers) == header.digest))
}

/// Whether a recovery file or a shard is free of damage.
pub(crate) fn is_sound(container: &Container, protector: &Protector) -> Result<bool> {
    let Header { geometry, role, .. } = &container.header;
    Ok(container.is_in_order && survey(&Source::within(container), geometry, role.held(geometry), protector)?.is_some())
}
