//! The passes over a file's stripes, which are the same for recovery files and for shards.

mod batch;
mod columns;
mod encode;
mod locate;
mod placement;
mod rebuild;
mod row;
mod search;
mod source;
mod survey;
#[cfg(test)]
mod tests;

use codeword::algebra::Matrix;
use codeword::{ReedSolomon, ShardCode};
pub(crate) use encode::encode;
pub(crate) use rebuild::{Output, rebuild};
pub(crate) use source::Source;
pub(crate) use survey::{has_digest, is_sound};

use crate::Result;
use crate::format::Geometry;

/// The code of each column, and the same code for whole blocks.
fn codes(geometry: &Geometry) -> Result<(ReedSolomon, ShardCode)> {
    let (data, stripes) = (geometry.data, geometry.stripes());
    let code = ReedSolomon::builder(stripes, data).field(0x11d).first_root(0).build()?;
    let (mut units, mut words) = (vec![0u8; data * data], vec![0; data * stripes]);
    units.iter_mut().step_by(data + 1).for_each(|one| *one = 1);
    code.encode_many(&units, &mut words)?;
    let row = |stripe| words[stripe..].iter().step_by(stripes).map(|&entry| u16::from(entry)).collect();
    let rows: Vec<Vec<_>> = (data..stripes).map(row).collect();
    let shards = ShardCode::from_matrix(&Matrix::from_rows(code.field(), &rows)?)?;
    Ok((code, shards))
}
