//! Bytes, as the command line's streams have them.

use codeword::stream::{Decoder, Encoder, Failures, Format};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::arrays::Bytes;
use crate::code::Code;
use crate::error::{Result, bad_input};
use crate::patience::in_slices;

/// The bytes in the smallest slice.
const UNIT: usize = 256;

const FORMATS: [(&str, Format); 9] = [
    ("bytes", Format::Bytes),
    ("bits", Format::Bits),
    ("text", Format::Text),
    ("i8", Format::I8),
    ("u8", Format::U8),
    ("f32", Format::F32),
    ("llr", Format::Llr),
    ("soft-text", Format::SoftText),
    ("llr-text", Format::LlrText),
];

pub fn format(name: &str) -> Result<Format> {
    let names = || FORMATS.map(|(name, _)| name).join(", ");
    let format = FORMATS.into_iter().find_map(|(known, format)| (known == name).then_some(format));
    format.ok_or_else(|| bad_input(format!("no format is named {name:?}; choose from {}", names())))
}

/// Gives `push` the input in pieces of at most `largest`, each with its offset, and at last an empty piece.
pub fn pump(
    py: Python,
    input: &[u8],
    largest: usize,
    mut push: impl FnMut(usize, &[u8]) -> Result<()> + Send,
) -> Result<()> {
    let units = input.len().div_ceil(UNIT);
    in_slices(py, units + 1, UNIT, |slice| {
        let [start, end] = [slice.start, slice.end].map(|unit| input.len().min(unit * UNIT));
        let mut pieces = (start..).step_by(largest).zip(input[start..end].chunks(largest));
        pieces.try_for_each(|(offset, piece)| push(offset, piece))?;
        if slice.end > units { push(input.len(), &[]) } else { Ok(()) }
    })
}

/// The stream, and the zero bytes that a decoder will find after the message.
#[pyfunction]
pub fn encode_stream<'py>(
    py: Python<'py>,
    code: &Code,
    message: Bytes,
    format: &str,
) -> Result<(Bound<'py, PyBytes>, u64)> {
    let (mut encoder, mut coded) = (Encoder::new(&code.0, self::format(format)?)?, Vec::new());
    pump(py, message.as_slice()?, encoder.batch_size(), |_, piece| {
        Ok(if piece.is_empty() { encoder.finish(&mut coded) } else { encoder.push(piece, &mut coded) }?)
    })?;
    Ok((PyBytes::new(py, &coded), encoder.padding()))
}

/// The number of a word, and its offsets in the input and the output.
pub type Failure = (u64, Option<u64>, Option<u64>);

pub fn listed(failures: &Failures) -> Vec<Failure> {
    failures.iter().map(|failure| (failure.word, failure.input_offset, failure.output_offset)).collect()
}

/// The message, the number of words, the symbols that were corrected, the words that failed, and any sign of a wrong
/// format.
type Decoded<'py> = (Bound<'py, PyBytes>, u64, u64, Vec<Failure>, Option<&'static str>);

#[pyfunction]
pub fn decode_stream<'py>(
    py: Python<'py>,
    code: &Code,
    coded: Bytes,
    mask: Option<PyReadonlyArray1<u8>>,
    format: &str,
    keep_failed: bool,
) -> Result<Decoded<'py>> {
    let (format, mask) = (self::format(format)?, mask.as_ref().map(|mask| mask.as_slice()).transpose()?);
    let mut decoder = if keep_failed { Decoder::keep_failed(&code.0, format) } else { Decoder::new(&code.0, format) }?;
    let (mut message, mut failures) = (Vec::new(), Failures::default());
    let outcome = pump(py, coded.as_slice()?, decoder.batch_size(), |offset, piece| {
        failures.append(match mask {
            _ if piece.is_empty() => decoder.finish(&mut message),
            Some(mask) => decoder.push_with_erasures(piece, &mask[offset..][..piece.len()], &mut message),
            None => decoder.push(piece, &mut message),
        }?);
        Ok(())
    });
    let (summary, hint) = (decoder.summary(), decoder.format_hint());
    outcome.map_err(|error| error.with_hint(py, hint))?;
    Ok((PyBytes::new(py, &message), summary.words(), summary.symbols, listed(&failures), hint))
}
