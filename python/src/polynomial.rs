//! Polynomials over a finite field.

use std::sync::{Arc, Mutex, PoisonError};

use codeword::algebra;
use codeword::analysis::BigUint;
use numpy::PyReadwriteArrayDyn;
use pyo3::prelude::*;

use crate::error::Result;
use crate::field::Field;
use crate::patience::{abandonable, in_slices};

/// Fewer products of coefficients take about a millisecond at most.
const QUICK: usize = 1 << 18;

#[pyclass(frozen, module = "codeword._native")]
pub struct Polynomial(pub algebra::Polynomial);

#[pymethods]
impl Polynomial {
    #[new]
    fn new(field: &Field, coefficients: Vec<u16>) -> Result<Self> {
        Ok(Self(algebra::Polynomial::new(&field.0, coefficients)?))
    }

    #[staticmethod]
    fn parse(field: &Field, text: &str) -> Result<Self> {
        Ok(Self(algebra::Polynomial::parse(text, &field.0)?))
    }

    #[staticmethod]
    fn interpolate(py: Python, field: &Field, points: Vec<u16>, values: Vec<u16>) -> Result<Self> {
        let field = field.0.clone();
        Ok(Self(abandonable(py, move || algebra::Polynomial::interpolate(&field, &points, &values))??))
    }

    fn text(&self) -> String {
        self.0.to_string()
    }

    fn field(&self) -> Field {
        Field(self.0.field().clone())
    }

    fn coefficients(&self) -> Vec<u16> {
        self.0.coefficients().to_vec()
    }

    fn size(&self) -> usize {
        self.0.coefficients().len()
    }

    /// Replaces each point by the value there.
    fn evaluate(&self, py: Python, mut points: PyReadwriteArrayDyn<u16>) -> Result<()> {
        let points = points.as_slice_mut()?;
        in_slices(py, points.len(), 1, |slice| {
            for point in &mut points[slice] {
                *point = self.0.evaluate(*point)?;
            }
            Ok(())
        })
    }

    fn add(&self, other: &Self) -> Result<Self> {
        Ok(Self(self.0.add(&other.0)?))
    }

    fn subtract(&self, other: &Self) -> Result<Self> {
        Ok(Self(self.0.subtract(&other.0)?))
    }

    fn multiply(&self, py: Python, other: &Self) -> Result<Self> {
        Ok(Self(self.with_other(py, other, algebra::Polynomial::multiply)??))
    }

    fn divide(&self, py: Python, other: &Self) -> Result<(Self, Self)> {
        let (quotient, remainder) = self.with_other(py, other, algebra::Polynomial::divide)??;
        Ok((Self(quotient), Self(remainder)))
    }

    fn extended_gcd(&self, py: Python, other: &Self) -> Result<(Self, Self, Self)> {
        let (gcd, s, t) = self.with_other(py, other, algebra::Polynomial::extended_gcd)??;
        Ok((Self(gcd), Self(s), Self(t)))
    }

    fn derivative(&self) -> Self {
        Self(self.0.derivative())
    }

    fn factor(&self, py: Python) -> Result<Vec<(Self, usize)>> {
        let factors = self.alone(py, algebra::Polynomial::factor)??;
        Ok(factors.into_iter().map(|(factor, power)| (Self(factor), power)).collect())
    }

    fn roots(&self, py: Python) -> PyResult<Vec<u16>> {
        self.alone(py, algebra::Polynomial::roots)
    }

    fn is_irreducible(&self, py: Python) -> PyResult<bool> {
        self.alone(py, algebra::Polynomial::is_irreducible)
    }

    fn is_primitive(&self, py: Python) -> Result<bool> {
        Ok(self.alone(py, algebra::Polynomial::is_primitive)??)
    }

    fn order(&self, py: Python) -> Result<Option<BigUint>> {
        Ok(self.alone(py, algebra::Polynomial::order)??)
    }
}

impl Polynomial {
    fn alone<T: Send + 'static>(&self, py: Python, work: fn(&algebra::Polynomial) -> T) -> PyResult<T> {
        let own = self.0.clone();
        abandonable(py, move || work(&own))
    }

    fn with_other<T: Send + 'static>(
        &self,
        py: Python,
        other: &Self,
        work: fn(&algebra::Polynomial, &algebra::Polynomial) -> T,
    ) -> PyResult<T> {
        if self.size().saturating_mul(other.size()) < QUICK {
            return Ok(work(&self.0, &other.0));
        }
        let (own, other) = (self.0.clone(), other.0.clone());
        abandonable(py, move || work(&own, &other))
    }
}

type Candidates = Box<dyn Iterator<Item = algebra::Polynomial> + Send>;

/// The irreducible or the primitive polynomials of a degree.
#[pyclass(frozen, module = "codeword._native")]
pub struct Search(Arc<Mutex<Candidates>>);

#[pymethods]
impl Search {
    #[new]
    fn new(py: Python, field: &Field, degree: usize, primitive: bool) -> Result<Self> {
        let field = field.0.clone();
        let found = abandonable(py, move || match primitive {
            true => algebra::Polynomial::primitives(&field, degree).map(|found| Box::new(found) as Candidates),
            false => algebra::Polynomial::irreducibles(&field, degree).map(|found| Box::new(found) as Candidates),
        })??;
        Ok(Self(Arc::new(Mutex::new(found))))
    }

    fn next(&self, py: Python) -> PyResult<Option<Polynomial>> {
        let found = self.0.clone();
        abandonable(py, move || found.lock().unwrap_or_else(PoisonError::into_inner).next().map(Polynomial))
    }
}
