//! The code of some captured words.

use codeword::identify::{self, Samples};
use pyo3::prelude::*;

use crate::arrays::Bytes;
use crate::error::Result;
use crate::patience::abandonable;
use crate::stream;

#[derive(IntoPyObject)]
pub struct Candidate {
    spec: String,
    matched: usize,
    total: usize,
    unit: &'static str,
    preset: Option<String>,
    part_of_preset: bool,
    doubts: Vec<String>,
}

fn candidates(py: Python, samples: Samples) -> Result<Vec<Candidate>> {
    let candidate = |found: identify::Candidate| Candidate {
        spec: found.spec,
        matched: found.matched,
        total: found.total,
        unit: if found.is_stream { "tick" } else { "word" },
        preset: found.preset,
        part_of_preset: found.is_part_of_preset,
        doubts: found.doubts,
    };
    Ok(abandonable(py, move || samples.identify())?.candidates.into_iter().map(candidate).collect())
}

#[pyfunction]
pub fn identify_text(py: Python, text: &str) -> Result<Vec<Candidate>> {
    candidates(py, Samples::parse(text)?)
}

#[pyfunction]
pub fn identify_stream(py: Python, data: Bytes, format: &str, word_bits: Option<usize>) -> Result<Vec<Candidate>> {
    candidates(py, Samples::from_stream(data.as_slice()?, stream::format(format)?, word_bits)?)
}

/// Words that hold only 0 and 1 are bits.
#[pyfunction]
pub fn identify_words(py: Python, words: Vec<Vec<u16>>) -> Result<Vec<Candidate>> {
    let samples = match words.iter().flatten().all(|&symbol| symbol < 2) {
        true => Samples::from_words(words.iter().map(|word| word.iter().map(|&bit| bit == 1).collect())),
        false => Samples::from_symbols(words),
    };
    candidates(py, samples?)
}
