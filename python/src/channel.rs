//! Channels, and transmissions over them.

use codeword_lab::{Channel, Noise, Transmission};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::arrays::Bytes;
use crate::code::Code;
use crate::error::Result;
use crate::field::Field;
use crate::stream::{self, Failure, pump};

/// Gaussian noise makes a piece 32 times as long.
const PIECE: usize = 1 << 15;

/// What was received, the mask of its erasures if the channel makes any, and whether it is floats.
type Received<'py> = (Bound<'py, PyBytes>, Option<Bound<'py, PyBytes>>, bool);

#[pyfunction]
pub fn damage<'py>(
    py: Python<'py>,
    model: &str,
    sent: Bytes,
    field: &Field,
    format: &str,
    seed: u64,
) -> Result<Received<'py>> {
    let channel: Channel = model.parse()?;
    let mut noise = Noise::new(&channel, &field.0, stream::format(format)?, seed)?;
    let (mut received, mut mask) = (Vec::new(), Vec::new());
    pump(py, sent.as_slice()?, PIECE, |_, piece| {
        Ok(if piece.is_empty() { noise.finish(&mut received) } else { noise.push(piece, &mut received, &mut mask) }?)
    })?;
    Ok((PyBytes::new(py, &received), channel.erases().then(|| PyBytes::new(py, &mask)), channel.is_soft()))
}

#[derive(IntoPyObject)]
pub struct Report<'py> {
    received: Bound<'py, PyBytes>,
    ok: bool,
    wrong: u64,
    missing: u64,
    changed: u64,
    erased: u64,
    words: u64,
    corrected: u64,
    failures: Vec<Failure>,
}

#[pyfunction]
pub fn transmit<'py>(py: Python<'py>, code: &Code, model: &str, message: Bytes, seed: u64) -> Result<Report<'py>> {
    let mut link = Transmission::new(&code.0, &model.parse()?, codeword::stream::Format::Bytes, seed)?;
    let (mut received, mut failures) = (Vec::new(), Vec::new());
    pump(py, message.as_slice()?, link.batch_size(), |_, piece| {
        let failed = if piece.is_empty() { link.finish(&mut received) } else { link.push(piece, &mut received) }?;
        failures.extend(stream::listed(&failed));
        Ok(())
    })?;
    let report = link.report();
    Ok(Report {
        received: PyBytes::new(py, &received),
        ok: report.is_whole(),
        wrong: report.wrong,
        missing: report.sent - report.received,
        changed: report.damage.changed,
        erased: report.damage.erased,
        words: report.summary.words(),
        corrected: report.summary.symbols,
        failures,
    })
}
