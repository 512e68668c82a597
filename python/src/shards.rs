//! Shards in memory.

use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::arrays::Bytes;
use crate::error::Result;

#[pyclass(frozen, module = "codeword._native")]
pub struct ShardCode(codeword::ShardCode);

#[pymethods]
impl ShardCode {
    #[new]
    fn new(data: usize, parity: usize) -> Result<Self> {
        Ok(Self(codeword::ShardCode::new(data, parity)?))
    }

    /// The parity shards, of `length` bytes each.
    fn encode<'py>(&self, py: Python<'py>, data: Vec<Bytes>, length: usize) -> Result<Vec<Bound<'py, PyBytes>>> {
        let data = data.iter().map(Bytes::as_slice).collect::<std::result::Result<Vec<_>, _>>()?;
        let mut parity = vec![vec![0; length]; self.0.redundancy()];
        py.detach(|| self.0.encode(&data, &mut parity))?;
        Ok(parity.iter().map(|shard| PyBytes::new(py, shard)).collect())
    }

    /// Those that are `None`, in their order.
    fn rebuild<'py>(
        &self,
        py: Python<'py>,
        given: Vec<Option<Bytes>>,
        length: usize,
    ) -> Result<Vec<Bound<'py, PyBytes>>> {
        let lost: Vec<_> = (0..given.len()).filter(|&index| given[index].is_none()).collect();
        let (rebuilder, mut shards) = (self.0.rebuilder(&lost)?, Vec::new());
        for (index, shard) in given.iter().enumerate() {
            shards.push(match shard {
                None => vec![0; length],
                Some(shard) if rebuilder.sources().contains(&index) => shard.as_slice()?.to_vec(),
                Some(_) => Vec::new(),
            });
        }
        py.detach(|| rebuilder.rebuild(&mut shards))?;
        Ok(lost.iter().map(|&index| PyBytes::new(py, &shards[index])).collect())
    }
}
