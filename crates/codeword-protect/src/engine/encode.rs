//! One pass that gives a file's parity, checksums and digest.

use rayon::prelude::*;

use super::batch::Batch;
use crate::format::{Digest, Geometry, Writer, checksum};
use crate::original::Original;
use crate::{Error, Protector, Result, Task};

/// Hands every block to the writers, and returns the checksums of each stripe.
pub(crate) fn encode(
    file: &Original,
    geometry: &Geometry,
    writers: &[Writer],
    protector: &Protector,
) -> Result<(Vec<Vec<u32>>, Digest)> {
    let (code, mut batch) = (super::codes(geometry)?.1, Batch::new(geometry));
    let meter = protector.meter(Task::Encoding, geometry.length);
    let mut checksums: Vec<_> = (0..geometry.stripes()).map(|_| Vec::with_capacity(geometry.rows() as usize)).collect();
    let mut hashers = vec![blake3::Hasher::new(); geometry.data];
    for rows in batch.turns() {
        let store = |stripe: usize, piece: &[u8], checksums: &mut Vec<u32>| {
            checksums.extend(piece.chunks(geometry.block).map(checksum));
            writers.iter().try_for_each(|writer| writer.write(stripe as u64 * geometry.rows() + rows.start, piece))
        };
        batch.pieces(&rows).zip(&mut checksums).zip(&mut hashers).try_for_each(
            |(((stripe, piece), checksums), hasher)| {
                let extent = geometry.extent(stripe, rows.clone());
                let (content, filling) = piece.split_at_mut((extent.end - extent.start) as usize);
                if let Err(error) = file.medium.read_exact(extent.start, content) {
                    return file.check_unchanged().and(Err(Error::reading(&file.path)(error)));
                }
                filling.fill(0);
                hasher.update(content);
                store(stripe, piece, checksums)?;
                meter.advance(extent.end - extent.start)
            },
        )?;
        batch.rows(&rows).try_for_each(|mut blocks| {
            let (data, parity) = blocks.split_at_mut(geometry.data);
            code.encode(data, parity)
        })?;
        let parity = batch.pieces(&rows).zip(&mut checksums).skip(geometry.data);
        parity.try_for_each(|((stripe, piece), checksums)| store(stripe, piece, checksums))?;
    }
    file.check_unchanged()?;
    Ok((checksums, Digest::of(&hashers)))
}
