//! Erasure codes on shards in memory.

use alloc::format;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use super::distinct_positions;
use super::linear::other_positions;
use crate::algebra::{Field, Matrix};
use crate::kernel::shards::Mixer;
use crate::{Error, kernel};

const MOST_SHARDS: usize = 256;

/// Data shards and parity shards of one length, of which any few can be lost.
///
/// Byte j of each shard belongs to codeword j over GF(256). The code cannot tell that a shard is wrong, so keep a
/// checksum of each.
///
/// ```
/// let code = codeword::ShardCode::new(3, 2)?;
/// let mut shards = [*b"any ", *b"thre", *b"e do", [0; 4], [0; 4]];
/// let (data, parity) = shards.split_at_mut(3);
/// code.encode(data, parity)?;
///
/// (shards[0], shards[2]) = ([0; 4], [0; 4]);
/// code.rebuild(&mut shards, &[0, 2])?;
/// assert_eq!(shards[..3].concat(), b"any three do");
/// # Ok::<(), codeword::Error>(())
/// ```
#[derive(Clone)]
pub struct ShardCode {
    matrix: Arc<Matrix>,
    mixer: Arc<dyn Mixer>,
}

fn check_counts(data: usize, parity: usize) -> Result<(), Error> {
    if data == 0 || parity == 0 || data.saturating_add(parity) > MOST_SHARDS {
        let message = format!(
            "there must be at least 1 shard of each kind and at most {MOST_SHARDS} in all, not {data} and {parity}"
        );
        return Err(Error::parameter(if data == 0 { "data" } else { "parity" }, message));
    }
    Ok(())
}

fn mix(mixer: &dyn Mixer, inputs: &[&[u8]], outputs: &mut [&mut [u8]]) -> Result<(), Error> {
    let mut lengths = inputs.iter().map(|shard| shard.len()).chain(outputs.iter().map(|shard| shard.len()));
    lengths.try_for_each(|length| Error::check_length("shard", inputs[0].len(), length))?;
    mixer.mix(inputs, outputs);
    Ok(())
}

impl ShardCode {
    /// The code in which any `data` shards give the rest, for up to 256 shards in all.
    ///
    /// It has the Cauchy matrix of ISA-L's `gf_gen_cauchy1_matrix`, so the shards of the two are interchangeable.
    pub fn new(data: usize, parity: usize) -> Result<Self, Error> {
        check_counts(data, parity)?;
        let field = Field::binary(0x11d)?;
        let entry = |row: usize, column: usize| field.arithmetic().divide(1, ((data + row) ^ column) as u16);
        Self::from_matrix(&Matrix::from_fn(&field, parity, data, entry))
    }

    /// The code whose parity shard i is the sum of the data shards, each times its entry in row i.
    pub fn from_matrix(matrix: &Matrix) -> Result<Self, Error> {
        check_counts(matrix.width(), matrix.height())?;
        if matrix.field().order() != 256 {
            return Err(Error::parameter("q", format!("shards need a matrix over GF(256), not {}", matrix.field())));
        }
        Ok(Self { mixer: kernel::selected()?.mixer(matrix).into(), matrix: Arc::new(matrix.clone()) })
    }

    /// The number of data shards.
    pub fn dimension(&self) -> usize {
        self.matrix.width()
    }

    /// The number of parity shards.
    pub fn redundancy(&self) -> usize {
        self.matrix.height()
    }

    /// Writes the parity shards. Every shard must have the same length.
    pub fn encode(&self, data: &[impl AsRef<[u8]>], parity: &mut [impl AsMut<[u8]>]) -> Result<(), Error> {
        Error::check_length("list of data shards", self.dimension(), data.len())?;
        Error::check_length("list of parity shards", self.redundancy(), parity.len())?;
        let data: Vec<_> = data.iter().map(AsRef::as_ref).collect();
        mix(&*self.mixer, &data, &mut parity.iter_mut().map(AsMut::as_mut).collect::<Vec<_>>())
    }

    /// Writes the `lost` ones among all the shards, of which the data shards come first.
    ///
    /// If too many are lost, the error is [`Error::Uncorrectable`] and nothing is changed.
    pub fn rebuild(&self, shards: &mut [impl AsMut<[u8]>], lost: &[usize]) -> Result<(), Error> {
        self.rebuilder(lost)?.rebuild(shards)
    }

    /// Solves for the `lost` shards once, to rebuild many sets that lack the same ones.
    pub fn rebuilder(&self, lost: &[usize]) -> Result<ShardRebuilder, Error> {
        let (data, count) = (self.dimension(), self.dimension() + self.redundancy());
        let lost = distinct_positions(lost, count)?.into_vec();
        // In this order, elimination solves for the lost shards, and then for the parity shards that are not needed.
        let order: Vec<_> = lost.iter().copied().chain(other_positions(&lost, count).into_iter().rev()).collect();
        let check = |row: usize, column: usize| match order[column].checked_sub(data) {
            None => self.matrix.row(row)[order[column]],
            Some(parity) => u16::from(parity == row),
        };
        let (reduced, pivots) = Matrix::from_fn(self.matrix.field(), self.redundancy(), count, check).row_reduce();
        if !pivots.iter().copied().take(lost.len()).eq(0..lost.len()) {
            return Err(Error::Uncorrectable);
        }
        let mut free = other_positions(&pivots, count);
        free.sort_unstable_by_key(|&column| order[column]);
        let matrix = Matrix::from_fn(reduced.field(), lost.len(), data, |row, column| reduced.row(row)[free[column]]);
        let (sources, mixer) = (free.iter().map(|&column| order[column]).collect(), kernel::selected()?.mixer(&matrix));
        Ok(ShardRebuilder { count, lost, sources, mixer: mixer.into() })
    }
}

/// Rebuilds the same shards of many sets; see [`ShardCode::rebuilder`].
#[derive(Clone)]
pub struct ShardRebuilder {
    count: usize,
    /// Ascending, as are the sources.
    lost: Vec<usize>,
    sources: Vec<usize>,
    mixer: Arc<dyn Mixer>,
}

impl ShardRebuilder {
    /// The shards that it reads, as many as there are data shards. The others that are not lost may be empty.
    pub fn sources(&self) -> &[usize] {
        &self.sources
    }

    /// Writes the lost ones among all the shards.
    pub fn rebuild(&self, shards: &mut [impl AsMut<[u8]>]) -> Result<(), Error> {
        Error::check_length("list of shards", self.count, shards.len())?;
        let (mut inputs, mut outputs) = (Vec::with_capacity(self.sources.len()), Vec::with_capacity(self.lost.len()));
        for (index, shard) in shards.iter_mut().enumerate() {
            if self.lost.get(outputs.len()) == Some(&index) {
                outputs.push(shard.as_mut());
            } else if self.sources.get(inputs.len()) == Some(&index) {
                inputs.push(&*shard.as_mut());
            }
        }
        mix(&*self.mixer, &inputs, &mut outputs)
    }
}

impl fmt::Debug for ShardCode {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "ShardCode({} + {})", self.dimension(), self.redundancy())
    }
}

impl fmt::Debug for ShardRebuilder {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "ShardRebuilder({:?} from {:?})", self.lost, self.sources)
    }
}
