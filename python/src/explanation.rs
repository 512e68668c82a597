//! The working for one word, as the command line shows it.

use codeword::Word;
use codeword::working::Working;
use codeword_render::sheet::Style;
use codeword_render::word::{self, Outcome};
use codeword_render::{picture, working};
use pyo3::prelude::*;

use crate::code::Code;
use crate::error::Result;
use crate::patience::abandonable;

/// Text, LaTeX, JSON, and the SVG of a trellis if one can be drawn.
type Forms = (String, String, String, Option<String>);

fn forms(code: &codeword::Code, steps: &Working, outcome: impl Fn(Style) -> Outcome) -> Forms {
    let styles = [false, true].map(|is_latex| Style::new(is_latex, None).for_working());
    let [text, latex] = styles.map(|style| working::text(steps, outcome(style).sheet, style));
    let trellis =
        code.as_convolutional().and_then(|code| picture::trellis(code, steps).ok()).map(|picture| picture.svg());
    (text, latex, working::json(steps, outcome(styles[0]).json).to_string(), trellis)
}

#[pyfunction]
pub fn explain_encoding(py: Python, code: &Code, message: Vec<u16>) -> Result<Forms> {
    let code = code.0.clone();
    abandonable(py, move || {
        let (codeword, steps) = code.explain_encoding(&message)?;
        Ok(forms(&code, &steps, |style| word::encoded(&code, &codeword, style)))
    })?
}

/// An erased symbol is `None`.
#[pyfunction]
pub fn explain_decoding(py: Python, code: &Code, word: Vec<Option<u16>>) -> Result<Forms> {
    let (code, received) = (code.0.clone(), Word::from_iter(word));
    abandonable(py, move || {
        let (decoded, steps) = code.explain_decoding(&received)?;
        Ok(forms(&code, &steps, |style| word::decoded(&code, decoded.as_ref(), steps.reason(), style)))
    })?
}
