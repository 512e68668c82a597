//! Error rates: here on the pool, or as jobs for an executor.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use codeword_lab::internal::conditions;
use codeword_lab::simulation::{self, Job, Point};
use codeword_render::picture::{Rate, error_rates};
use codeword_render::points;
use pyo3::prelude::*;

use crate::code::Code;
use crate::error::{Result, bad_input};
use crate::patience::watched;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Settings {
    ebn0: Vec<f64>,
    crossover: Vec<f64>,
    channels: Vec<String>,
    hard: bool,
    errors: u64,
    max_frames: Option<u64>,
    frame_bits: usize,
    seed: Option<u64>,
    checkpoint: Option<PathBuf>,
}

impl Settings {
    fn build(self, codes: &[codeword::Code]) -> Result<simulation::Simulation> {
        let channels: Vec<_> = self.channels.iter().map(String::as_str).collect();
        let (conditions, is_hard) = conditions(&self.ebn0, &self.crossover, &channels)?;
        let mut builder = simulation::Simulation::builder(codes, &conditions)
            .errors(self.errors)
            .hard(self.hard || is_hard)
            .frame_bits(self.frame_bits);
        builder = self.max_frames.into_iter().fold(builder, |builder, frames| builder.max_frames(frames));
        builder = self.seed.into_iter().fold(builder, |builder, seed| builder.seed(seed));
        Ok(self.checkpoint.into_iter().fold(builder, |builder, path| builder.checkpoint(path)).build()?)
    }
}

#[pyclass(module = "codeword._native")]
pub struct Simulation(simulation::Simulation);

#[pymethods]
impl Simulation {
    #[new]
    fn new(py: Python, codes: Vec<PyRef<Code>>, settings: Settings) -> Result<Self> {
        let codes: Vec<_> = codes.iter().map(|code| code.0.clone()).collect();
        watched(py, |_| settings.build(&codes)).map(Self)
    }

    fn is_complete(&self) -> bool {
        self.0.is_complete()
    }

    /// To the end, or for about so long.
    fn run(&mut self, py: Python, seconds: Option<f64>) -> Result<()> {
        let start = Instant::now();
        let is_late = move || seconds.is_some_and(|seconds| start.elapsed().as_secs_f64() >= seconds);
        watched(py, |stop| Ok(self.0.run(|_| if is_late() { ControlFlow::Break(()) } else { stop.flow() })?))
    }

    fn next_job(&mut self, seconds: f64) -> Option<String> {
        self.0.next_job(Duration::from_secs_f64(seconds)).map(|job| job.to_string())
    }

    fn accept(&mut self, findings: &str) -> Result<()> {
        Ok(self.0.accept(findings.parse()?)?)
    }

    fn save(&mut self) -> Result<()> {
        Ok(self.0.save()?)
    }

    /// With a name for each code.
    fn points(&self, names: Vec<String>) -> Points {
        Points { points: self.0.points(), names, seed: self.0.seed() }
    }
}

/// On the caller's thread, which keeps the code's tables for its next job.
#[pyfunction]
pub fn run_job(py: Python, job: &str) -> Result<String> {
    py.detach(|| Ok(job.parse::<Job>()?.run()?.to_string()))
}

#[pyfunction]
pub fn sweep(text: &str) -> Result<Vec<f64>> {
    Ok(codeword_lab::internal::sweep(text)?)
}

#[pyfunction]
pub fn rate_named_in(path: PathBuf) -> &'static str {
    if Rate::named_in(&path) == Rate::Fer { "fer" } else { "ber" }
}

/// Their theory may count weights, which needs the pool.
#[pyclass(frozen, module = "codeword._native")]
pub struct Points {
    points: Vec<Point>,
    names: Vec<String>,
    seed: u64,
}

#[pymethods]
impl Points {
    fn json(&self, py: Python) -> Result<Vec<String>> {
        let line = |point: &Point| points::json(point, &self.names[point.curve().index()], self.seed).to_string();
        watched(py, |_| Ok(self.points.iter().map(line).collect()))
    }

    fn csv(&self, py: Python) -> Result<Vec<u8>> {
        watched(py, |_| points::csv(&self.points, &self.names, self.seed).map_err(|error| bad_input(error.to_string())))
    }

    fn plot(&self, py: Python, rate: &str, ending: &str) -> Result<Vec<u8>> {
        watched(py, |_| {
            let picture = error_rates(&self.points, &self.names, if rate == "fer" { Rate::Fer } else { Rate::Ber });
            let bytes =
                picture.and_then(|picture| if ending == "png" { picture.png() } else { Ok(picture.svg().into()) });
            bytes.map_err(|error| bad_input(error.to_string()))
        })
    }
}
