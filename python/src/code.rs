//! A code by its spec.

use codeword::{Convolutional, Termination, Word};
use pyo3::prelude::*;

use crate::batch::Batch;
use crate::error::{Result, bad_input};
use crate::field::Field;
use crate::patience::abandonable;

#[pyclass(frozen, module = "codeword._native")]
pub struct Code(pub codeword::Code);

#[pymethods]
impl Code {
    #[new]
    fn new(py: Python, spec: String) -> Result<Self> {
        Ok(Self(abandonable(py, move || spec.parse())??))
    }

    fn spec(&self) -> String {
        self.0.to_string()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings().to_vec()
    }

    fn length(&self) -> usize {
        self.0.length()
    }

    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    fn rate(&self) -> f64 {
        self.0.rate()
    }

    fn distance(&self, py: Python) -> Option<usize> {
        py.detach(|| self.0.distance())
    }

    fn radius(&self, py: Python) -> Option<usize> {
        py.detach(|| self.0.radius())
    }

    fn field(&self) -> Field {
        Field(self.0.field().clone())
    }

    fn message_field(&self) -> Field {
        Field(self.0.message_field().clone())
    }

    fn batch(&self, message_length: usize) -> Result<Batch> {
        Ok(Batch(self.0.batch(message_length)?))
    }

    fn message_length(&self, word_length: usize) -> Result<usize> {
        Ok(self.0.message_length(word_length)?)
    }

    /// The symbols, and the erased positions.
    fn parse_word(&self, text: &str, is_message: bool) -> Result<(Vec<u16>, Vec<usize>)> {
        let word = Word::parse(text, if is_message { self.0.message_field() } else { self.0.field() })?;
        Ok((if is_message { word.unerased()? } else { word.symbols() }.to_vec(), word.erasures().to_vec()))
    }

    fn is_convolutional(&self) -> bool {
        self.0.as_convolutional().is_some()
    }

    /// Frames without a tail may lie nearer than the free distance.
    fn keeps_free_distance(&self) -> bool {
        self.0.as_convolutional().is_some_and(|code| code.frame().is_none() || code.termination() == Termination::Tail)
    }

    fn is_catastrophic(&self) -> Result<bool> {
        Ok(self.trellis()?.is_catastrophic())
    }

    fn free_distance(&self, py: Python) -> Result<usize> {
        let code = self.trellis()?;
        Ok(abandonable(py, move || code.free_distance())??)
    }

    fn spectrum(&self, py: Python, terms: usize) -> Result<Vec<(usize, u128, u128)>> {
        let code = self.trellis()?;
        let terms = abandonable(py, move || code.spectrum(terms))??;
        Ok(terms.iter().map(|term| (term.weight, term.paths, term.bit_errors)).collect())
    }
}

impl Code {
    fn trellis(&self) -> Result<Convolutional> {
        let refusal = || bad_input("this needs a convolutional code by itself; a block code has weights()");
        self.0.as_convolutional().cloned().ok_or_else(refusal)
    }
}
