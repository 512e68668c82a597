//! Recovery files and shards.

use std::path::PathBuf;

use codeword_protect::{Condition, Error, Protection, Protector, ShardState};
use pyo3::prelude::*;

use crate::error::{Exception, Result};
use crate::patience::watched;

fn run<T: Send>(py: Python, work: impl FnOnce(Protector) -> std::result::Result<T, Error> + Send) -> Result<T> {
    watched(py, |stop| Ok(work(Protector::new().observer(move |_| stop.flow()))?))
}

/// The files, and an exception for each directory that cannot be read.
#[pyfunction]
pub fn walk(py: Python, directory: PathBuf) -> Result<(Vec<PathBuf>, Vec<PyErr>)> {
    watched(py, |stop| {
        let (mut files, mut errors) = (Vec::new(), Vec::new());
        for found in codeword_protect::files([directory]).take_while(|_| stop.flow().is_continue()) {
            match found {
                Ok(file) => files.push(file),
                Err(error) => errors.push(Exception::from(error).into()),
            }
        }
        Ok((files, errors))
    })
}

#[pyfunction]
pub fn protect(py: Python, path: PathBuf, redundancy: Option<f64>, force: bool) -> Result<&'static str> {
    let protection = run(py, |protector| match redundancy {
        Some(percent) => protector.force(force).redundancy(percent)?.protect(path),
        None => protector.force(force).protect(path),
    })?;
    Ok(match protection {
        Protection::Created => "created",
        Protection::Kept => "kept",
        Protection::Updated => "updated",
        Protection::Rotten => "rotten",
        _ => "obstructed",
    })
}

#[derive(IntoPyObject)]
pub struct Report {
    status: &'static str,
    recovery: &'static str,
    edited: bool,
    foreign: bool,
    damaged_bytes: u64,
    margin_used: f64,
    lost: Vec<(u64, u64)>,
    kept: Option<PathBuf>,
}

impl From<codeword_protect::Report> for Report {
    fn from(report: codeword_protect::Report) -> Self {
        let name = |condition| match condition {
            Condition::Intact => "intact",
            Condition::Repairable => "repairable",
            Condition::Lost => "lost",
            _ => "unknown",
        };
        Self {
            status: name(report.file),
            recovery: name(report.recovery),
            edited: report.was_edited,
            foreign: report.is_foreign,
            damaged_bytes: report.damaged_bytes,
            margin_used: report.margin_used,
            lost: report.lost.iter().map(|range| (range.start, range.end)).collect(),
            kept: report.kept,
        }
    }
}

#[pyfunction]
pub fn verify(py: Python, path: PathBuf) -> Result<Report> {
    run(py, |protector| protector.verify(path).map(Report::from))
}

#[pyfunction]
pub fn repair(py: Python, path: PathBuf, output: Option<PathBuf>) -> Result<Report> {
    run(py, |protector| match output {
        Some(output) => protector.repair_to(path, output),
        None => protector.repair(path),
    })
    .map(Report::from)
}

#[pyfunction]
pub fn split(
    py: Python,
    path: PathBuf,
    data: usize,
    parity: usize,
    directory: PathBuf,
    force: bool,
) -> Result<Vec<PathBuf>> {
    run(py, |protector| protector.force(force).split(path, data, parity, directory))
}

/// The state of each shard, the shards that were found and that are needed, and the bytes that are lost.
#[pyfunction]
pub fn join(
    py: Python,
    shards: Vec<PathBuf>,
    output: PathBuf,
    keep_failed: bool,
) -> Result<(Vec<&'static str>, usize, usize, u64)> {
    let joined = run(py, |protector| match keep_failed {
        true => protector.join_what_is_left(&shards, output),
        false => protector.join(&shards, output),
    })?;
    let name = |state: &ShardState| match state {
        ShardState::Intact => "intact",
        ShardState::Damaged => "damaged",
        ShardState::Foreign => "foreign",
        _ => "unreadable",
    };
    let lost = joined.lost.iter().map(|range| range.end - range.start).sum();
    Ok((joined.shards.iter().map(name).collect(), joined.found, joined.needed, lost))
}
