//! Finite fields, and arrays of their elements.

use codeword::algebra::{self, Matrix};
use numpy::{PyArray1, PyReadonlyArray1, PyReadonlyArray2, PyReadwriteArrayDyn, PyUntypedArrayMethods};
use pyo3::prelude::*;

use crate::arrays::{Table, table};
use crate::error::{Result, bad_input};
use crate::patience::{abandonable, in_slices};
use crate::polynomial::Polynomial;

/// The elements in the smallest slice.
const UNIT: usize = 4096;

#[pyclass(frozen, module = "codeword._native")]
pub struct Field(pub algebra::Field);

#[pymethods]
impl Field {
    #[new]
    fn new(order: u32) -> Result<Self> {
        Ok(Self(algebra::Field::new(order)?))
    }

    #[staticmethod]
    fn with_polynomial(polynomial: &Polynomial) -> Result<Self> {
        Ok(Self(algebra::Field::with_polynomial(&polynomial.0)?))
    }

    fn with_primitive_element(&self, alpha: u16) -> Result<Self> {
        Ok(Self(self.0.with_primitive_element(alpha)?))
    }

    fn order(&self) -> u32 {
        self.0.order()
    }

    fn characteristic(&self) -> u32 {
        self.0.characteristic()
    }

    fn degree(&self) -> u32 {
        self.0.degree()
    }

    fn primitive_element(&self) -> u16 {
        self.0.primitive_element()
    }

    fn polynomial(&self) -> Polynomial {
        Polynomial(self.0.polynomial())
    }

    /// Replaces each of `left` by its result with the same place of `right`.
    fn apply(
        &self,
        py: Python,
        operation: &str,
        mut left: PyReadwriteArrayDyn<u16>,
        right: PyReadonlyArray1<u16>,
    ) -> Result<()> {
        let (field, left, right) = (&self.0, left.as_slice_mut()?, right.as_slice()?);
        match operation {
            "add" => pairwise(py, left, right, |a, b| field.add(a, b)),
            "subtract" => pairwise(py, left, right, |a, b| field.subtract(a, b)),
            "multiply" => pairwise(py, left, right, |a, b| field.multiply(a, b)),
            "divide" => pairwise(py, left, right, |a, b| field.divide(a, b)),
            "power" => pairwise(py, left, right, |a, b| field.power(a, b.into())),
            "log" => pairwise(py, left, right, |a, _| field.logarithm(a).map(|exponent| exponent as u16)),
            _ => Err(bad_input(format!("no operation is named {operation}"))),
        }
    }

    fn matmul<'py>(
        &self,
        py: Python<'py>,
        left: PyReadonlyArray2<u16>,
        right: PyReadonlyArray2<u16>,
    ) -> Result<Bound<'py, PyArray1<u16>>> {
        let (entries, right, mut product) = (left.as_slice()?, self.matrix(&right)?, Vec::new());
        in_slices(py, left.shape()[0], right.width(), |rows| {
            for row in rows {
                product.extend(right.combine_rows(&entries[row * right.height()..][..right.height()])?);
            }
            Ok(())
        })?;
        Ok(PyArray1::from_vec(py, product))
    }

    fn row_reduce<'py>(&self, py: Python<'py>, matrix: PyReadonlyArray2<u16>) -> Result<Table<'py>> {
        let matrix = self.matrix(&matrix)?;
        Ok(table(py, &abandonable(py, move || matrix.row_reduce().0)?)?)
    }

    fn null_space<'py>(&self, py: Python<'py>, matrix: PyReadonlyArray2<u16>) -> Result<Table<'py>> {
        let matrix = self.matrix(&matrix)?;
        Ok(table(py, &abandonable(py, move || matrix.null_space())??)?)
    }

    fn transform(&self, py: Python, mut rows: PyReadwriteArrayDyn<u16>, inverse: bool) -> Result<()> {
        let (length, values) = (rows.shape().last().copied().unwrap_or(1), rows.as_slice_mut()?);
        let transform = |row: &[u16]| if inverse { self.0.inverse_transform(row) } else { self.0.transform(row) };
        in_slices(py, values.len() / length.max(1), length, |rows| {
            for row in values[rows.start * length..rows.end * length].chunks_mut(length) {
                row.copy_from_slice(&transform(row)?);
            }
            Ok(())
        })
    }
}

impl Field {
    /// Of an array that is not empty.
    fn matrix(&self, array: &PyReadonlyArray2<u16>) -> Result<Matrix> {
        Ok(Matrix::from_rows(&self.0, &array.as_slice()?.chunks(array.shape()[1].max(1)).collect::<Vec<_>>())?)
    }
}

fn pairwise(
    py: Python,
    left: &mut [u16],
    right: &[u16],
    operation: impl Fn(u16, u16) -> std::result::Result<u16, codeword::Error> + Sync,
) -> Result<()> {
    in_slices(py, left.len().div_ceil(UNIT), UNIT, |slice| {
        let range = slice.start * UNIT..left.len().min(slice.end * UNIT);
        for (a, &b) in left[range.clone()].iter_mut().zip(&right[range]) {
            *a = operation(*a, b)?;
        }
        Ok(())
    })
}
