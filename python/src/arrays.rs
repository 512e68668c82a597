//! NumPy's arrays, borrowed where they lie. All are in C order.

use codeword::algebra::Matrix;
use numpy::{
    AsSliceError, PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1, PyReadonlyArrayDyn, PyReadwriteArrayDyn,
};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

#[derive(FromPyObject)]
pub enum Symbols<'py> {
    Narrow(PyReadonlyArrayDyn<'py, u8>),
    Wide(PyReadonlyArrayDyn<'py, u16>),
}

/// Python's own come first, so that they need no NumPy.
#[derive(FromPyObject)]
pub enum Bytes<'py> {
    Plain(Bound<'py, PyBytes>),
    Array(PyReadonlyArray1<'py, u8>),
}

impl Bytes<'_> {
    pub fn as_slice(&self) -> Result<&[u8], AsSliceError> {
        match self {
            Self::Plain(bytes) => Ok(bytes.as_bytes()),
            Self::Array(array) => array.as_slice(),
        }
    }
}

/// An array for the results.
#[derive(FromPyObject)]
pub enum Room<'py> {
    Narrow(PyReadwriteArrayDyn<'py, u8>),
    Wide(PyReadwriteArrayDyn<'py, u16>),
}

/// Evaluates `$body` with `$name` as a slice of whichever type the array has.
macro_rules! with_slice {
    (mut $name:ident, $body:expr) => {
        with_slice!(Room, as_slice_mut, &mut $name, $name, $body)
    };
    ($name:ident, $body:expr) => {
        with_slice!(Symbols, as_slice, &$name, $name, $body)
    };
    ($kind:ident, $borrow:ident, $array:expr, $name:ident, $body:expr) => {
        match $array {
            $crate::arrays::$kind::Narrow(array) => {
                let $name = array.$borrow()?;
                $body
            }
            $crate::arrays::$kind::Wide(array) => {
                let $name = array.$borrow()?;
                $body
            }
        }
    };
}
pub(crate) use with_slice;

pub type Table<'py> = Bound<'py, PyArray2<u16>>;

pub fn table<'py>(py: Python<'py>, matrix: &Matrix) -> PyResult<Table<'py>> {
    PyArray1::from_iter(py, matrix.rows().flatten().copied()).reshape([matrix.height(), matrix.width()])
}
