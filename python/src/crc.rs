//! Cyclic redundancy checks.

use numpy::{PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;

use crate::analysis::watch;
use crate::arrays::Bytes;
use crate::error::Result;
use crate::patience::{in_slices, watched};

/// Fewer bytes take less time than releasing the GIL.
const SHORT: usize = 1 << 14;

#[pyclass(frozen, module = "codeword._native")]
pub struct Crc(codeword::Crc);

#[pymethods]
impl Crc {
    #[new]
    fn new(name: &str) -> Result<Self> {
        Ok(Self(name.parse()?))
    }

    #[staticmethod]
    fn names() -> Vec<&'static str> {
        codeword::Crc::catalogue().map(|(name, _)| name).collect()
    }

    fn spec(&self) -> String {
        self.0.to_string()
    }

    fn name(&self) -> Option<&'static str> {
        self.0.name()
    }

    fn width(&self) -> usize {
        self.0.width()
    }

    fn checksum(&self, py: Python, data: Bytes, previous: Option<u128>) -> Result<u128> {
        let (data, mut digest) = (data.as_slice()?, self.0.digest());
        let (pieces, rest) = data.as_chunks::<SHORT>();
        in_slices(py, pieces.len(), SHORT, |slice| {
            digest.update(pieces[slice].as_flattened());
            Ok(())
        })?;
        digest.update(rest);
        Ok(previous.map_or(digest.value(), |previous| self.0.combine(previous, digest.value(), data.len() as u64)))
    }

    fn checksum_rows(&self, py: Python, rows: PyReadonlyArray2<u8>) -> Result<Vec<u128>> {
        let (data, count, width, mut sums) = (rows.as_slice()?, rows.shape()[0], rows.shape()[1], Vec::new());
        in_slices(py, count, width, |slice| {
            sums.extend(slice.map(|row| self.0.checksum(&data[row * width..][..width])));
            Ok(())
        })?;
        Ok(sums)
    }

    fn distances(&self, py: Python, timeout: Option<f64>) -> Result<Vec<(usize, u128, bool)>> {
        let rows = watched(py, |stop| Ok(self.0.distances(&watch(stop, timeout))?))?;
        Ok(rows.iter().map(|row| (row.distance, row.message_bits, row.is_exact)).collect())
    }
}
