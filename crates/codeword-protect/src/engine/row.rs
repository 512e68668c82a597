//! Mending one row: by erasures where its checksums allow, and else by errors first.

use std::sync::{Mutex, PoisonError};

use codeword::{ReedSolomon, ShardCode, ShardRebuilder};

use super::columns;
use super::source::State;
use crate::Result;
use crate::format::{Geometry, checksum};

/// A block with more than one wrong byte in so many is worth an erasure.
const RUINED: usize = 16;

pub(super) struct Mender {
    geometry: Geometry,
    code: ReedSolomon,
    shards: ShardCode,
    /// A burst takes the same stripes from row after row.
    last: Mutex<Option<(Vec<usize>, ShardRebuilder)>>,
}

/// What the damage in a row came to.
#[derive(Default)]
pub(super) struct Wear {
    /// The check symbols that its worst column needs.
    pub checks: usize,
    /// Of the file.
    pub damaged_bytes: u64,
    /// The stripes whose blocks stay in doubt. They are as they were read, or a guess that only the digest can prove.
    pub lost: Vec<usize>,
}

fn doubted(states: &[State]) -> Vec<usize> {
    (0..states.len()).filter(|&stripe| states[stripe] != State::Good).collect()
}

impl Mender {
    pub(super) fn new(geometry: &Geometry) -> Result<Self> {
        let (code, shards) = super::codes(geometry)?;
        Ok(Self { geometry: *geometry, code, shards, last: Mutex::new(None) })
    }

    fn rebuilder(&self, lost: &[usize]) -> Result<ShardRebuilder> {
        let last = || self.last.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, rebuilder)) = last().as_ref().filter(|(same, _)| same == lost) {
            return Ok(rebuilder.clone());
        }
        let rebuilder = self.shards.rebuilder(lost)?;
        *last() = Some((lost.into(), rebuilder.clone()));
        Ok(rebuilder)
    }

    /// `listed` gives the checksum that a stripe's block should have.
    pub(super) fn mend(
        &self,
        row: u64,
        blocks: &mut [&mut [u8]],
        states: &[State],
        listed: impl Fn(usize) -> Option<u32>,
    ) -> Result<Wear> {
        let (parity, mut lost) = (self.geometry.parity, doubted(states));
        if lost.is_empty() || states.iter().filter(|&&state| state == State::Missing).count() > parity {
            return Ok(Wear { lost, ..Wear::default() });
        }
        let received: Vec<_> = lost.iter().map(|&stripe| (stripe, blocks[stripe].to_vec())).collect();
        if lost.len() > parity {
            let are_codewords = columns::correct(&self.code, &self.shards, blocks, states)?;
            lost.retain(|&stripe| listed(stripe) != Some(checksum(blocks[stripe])));
            // A block without a checksum is right if its columns are, unless it came from them.
            let is_erased =
                |stripe: &usize| !are_codewords || listed(*stripe).is_some() || states[*stripe] == State::Missing;
            if lost.iter().copied().filter(is_erased).count() > parity {
                let untouched = received.iter().filter(|(stripe, _)| lost.contains(stripe));
                untouched.for_each(|(stripe, bytes)| blocks[*stripe].copy_from_slice(bytes));
                return Ok(Wear { lost, ..Wear::default() });
            }
            lost.retain(is_erased);
        }
        if !lost.is_empty() {
            self.rebuilder(&lost)?.rebuild(blocks)?;
        }
        // With no check symbol to spare, any bytes would have passed for a block without a checksum.
        let is_trusted = |(stripe, _): &(usize, _)| states[*stripe] == State::Unchecked && !lost.contains(stripe);
        let is_guess = lost.len() == parity && received.iter().any(is_trusted);
        let is_unproven = |&stripe: &usize| is_guess && listed(stripe) != Some(checksum(blocks[stripe]));
        let lost = doubted(states).into_iter().filter(is_unproven).collect();
        Ok(Wear { lost, ..self.wear(row, blocks, states, &received) })
    }

    /// An erasure takes one check symbol and an error two. The cheaper way to see the damage counts.
    fn wear(&self, row: u64, blocks: &[&mut [u8]], states: &[State], received: &[(usize, Vec<u8>)]) -> Wear {
        let (mut errors, mut ruined, mut touched, mut damaged_bytes) = (vec![0u8; self.geometry.block], 0, 0, 0);
        for (stripe, received) in received {
            let differences = || received.iter().zip(blocks[*stripe].iter()).map(|(a, b)| u8::from(a != b));
            let count = match states[*stripe] {
                State::Missing => received.len(),
                _ => differences().map(u32::from).sum::<u32>() as usize,
            };
            if count * RUINED > received.len() {
                ruined += 1;
            } else {
                errors.iter_mut().zip(differences()).for_each(|(errors, more)| *errors += more);
            }
            touched += usize::from(count > 0);
            damaged_bytes += count.min(self.geometry.content(*stripe, row, received).1.len()) as u64;
        }
        let checks = touched.min(ruined + 2 * usize::from(errors.into_iter().max().unwrap_or(0)));
        Wear { checks: checks.min(self.geometry.parity), damaged_bytes, lost: Vec::new() }
    }
}
