//! Distances, weights and the other facts of a block code.

use std::time::Duration;

use codeword::Error;
use codeword::algebra::Matrix;
use codeword::analysis::{self, BigUint, Bounds, Watch};
use pyo3::prelude::*;

use crate::arrays::{Table, table};
use crate::code::Code;
use crate::error::Result;
use crate::field::Field;
use crate::patience::{Stop, abandonable, watched, watched_on};
use crate::polynomial::Polynomial;
use crate::pool;

/// The timeout is in seconds.
pub fn watch(stop: Stop, timeout: Option<f64>) -> Watch {
    let watch = Watch::default().observer(move |_| stop.flow());
    match timeout {
        Some(seconds) => watch.timeout(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
        None => watch,
    }
}

/// Each call starts afresh, and has the whole timeout.
#[pyclass(frozen, module = "codeword._native")]
pub struct Analysis {
    code: codeword::Code,
    timeout: Option<f64>,
}

#[derive(IntoPyObject)]
struct Properties {
    linear: bool,
    cyclic: bool,
    perfect: bool,
    mds: bool,
    self_dual: bool,
    self_orthogonal: bool,
}

#[derive(IntoPyObject)]
struct Reliability {
    correct: Option<f64>,
    incorrect: Option<f64>,
    beyond_radius: f64,
    undetected: Option<f64>,
}

#[pymethods]
impl Analysis {
    #[new]
    fn new(code: &Code, timeout: Option<f64>) -> Self {
        Self { code: code.0.clone(), timeout }
    }

    /// The lower and the upper bound.
    fn minimum_distance(&self, py: Python) -> Result<(usize, usize)> {
        self.run(py, |code| code.minimum_distance().map(|found| (found.lower, found.upper)))
    }

    fn weights(&self, py: Python) -> Result<Vec<BigUint>> {
        self.run(py, analysis::Analysis::weights)
    }

    fn seconds_in_parts(&self, py: Python) -> Result<Option<f64>> {
        self.run(py, |code| Ok(code.seconds_in_parts()))
    }

    /// On one thread, since an executor runs a part on each of its own.
    fn weights_part(&self, py: Python, part: u64, parts: u64) -> Result<Vec<BigUint>> {
        watched_on(py, &*pool::start(1)?, |stop| Ok(self.begin(stop)?.weights_part(part, parts)?))
    }

    /// From the sum of all parts.
    fn combine_weights(&self, py: Python, counts: Vec<BigUint>) -> Result<Vec<BigUint>> {
        self.run(py, |code| code.combine_weights([counts]))
    }

    /// The radius, and the cosets by their least weight.
    fn covering(&self, py: Python) -> Result<(usize, Option<Vec<BigUint>>)> {
        self.run(py, |code| code.covering().map(|found| (found.radius(), found.cosets())))
    }

    fn generator<'py>(&self, py: Python<'py>) -> Result<Table<'py>> {
        Ok(table(py, &self.run(py, analysis::Analysis::generator)?)?)
    }

    fn parity_check<'py>(&self, py: Python<'py>) -> Result<Table<'py>> {
        Ok(table(py, &self.run(py, analysis::Analysis::parity_check)?)?)
    }

    fn codewords<'py>(&self, py: Python<'py>) -> Result<Table<'py>> {
        Ok(table(py, &self.run(py, |code| Matrix::from_rows(self.code.field(), &code.codewords()?))?)?)
    }

    fn properties(&self, py: Python) -> Result<Properties> {
        let found = self.run(py, analysis::Analysis::properties)?;
        Ok(Properties {
            linear: found.is_linear,
            cyclic: found.is_cyclic,
            perfect: found.is_perfect,
            mds: found.is_mds,
            self_dual: found.is_self_dual,
            self_orthogonal: found.is_self_orthogonal,
        })
    }

    /// g, h and the idempotent.
    fn polynomials(&self, py: Python) -> Result<(Polynomial, Option<Polynomial>, Option<Polynomial>)> {
        let found = self.run(py, analysis::Analysis::polynomials)?;
        Ok((Polynomial(found.generator), found.check.map(Polynomial), found.idempotent.map(Polynomial)))
    }

    fn longest_burst(&self, py: Python) -> Result<usize> {
        self.run(py, |code| code.bursts().map(|found| found.corrected))
    }

    fn reliability(&self, py: Python, crossover: f64) -> Result<Reliability> {
        let analysis::Reliability { correct, incorrect, beyond_radius, undetected, .. } =
            self.run(py, |code| code.reliability(crossover))?;
        Ok(Reliability { correct, incorrect, beyond_radius, undetected })
    }

    /// The permutation and the scales.
    fn equivalence(&self, py: Python, other: &Code) -> Result<Option<(Vec<usize>, Vec<u16>)>> {
        let found = self.run(py, |code| code.equivalence(&analysis::Analysis::new(&other.0)?))?;
        Ok(found.map(|found| (found.permutation, found.scales)))
    }
}

impl Analysis {
    fn run<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce(&analysis::Analysis) -> std::result::Result<T, Error> + Send,
    ) -> Result<T> {
        watched(py, |stop| Ok(work(&self.begin(stop)?)?))
    }

    fn begin(&self, stop: Stop) -> Result<analysis::Analysis> {
        Ok(analysis::Analysis::new(&self.code)?.watched(watch(stop, self.timeout)))
    }
}

#[derive(IntoPyObject)]
pub struct Dimensions {
    lower: usize,
    upper: usize,
    hamming: usize,
    singleton: usize,
    plotkin: Option<usize>,
    griesmer: usize,
    gilbert_varshamov: usize,
}

#[pyfunction]
pub fn bounds(py: Python, field: &Field, length: usize, distance: usize) -> Result<Dimensions> {
    let field = field.0.clone();
    let Bounds { lower, upper, hamming, singleton, plotkin, griesmer, gilbert_varshamov, .. } =
        abandonable(py, move || Bounds::new(&field, length, distance))??;
    Ok(Dimensions { lower, upper, hamming, singleton, plotkin, griesmer, gilbert_varshamov })
}
