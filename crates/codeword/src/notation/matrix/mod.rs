//! Matrices: typed into a spec, saved as text or CSV, or pasted from MATLAB, NumPy, Sage, GAP or LaTeX.

mod entries;
mod pieces;
mod rows;
mod surroundings;
mod table;

use alloc::format;
use alloc::vec::Vec;

use super::file::in_file;
use super::{Fault, Parsed};
use crate::algebra::{Field, Matrix};
use crate::codes::linear::MOST_ENTRIES;

/// Reads `[1000111;0100110]`, `[1 0 1; 0 1 2]`, `[[1,0,1],[0,1,2]]`, `@path` and more.
pub(crate) fn matrix<'a>(text: &'a str, field: &Field) -> Parsed<'a, Matrix> {
    in_file(text, |text| read(text, field)).unwrap_or_else(|| read(text, field))
}

fn read<'a>(text: &'a str, field: &Field) -> Parsed<'a, Matrix> {
    let too_large = |place| Fault::new(place, format!("the matrix is too large: the limit is {MOST_ENTRIES} entries"));
    // Titles and an index column have cells too.
    if count_cells(text) > MOST_ENTRIES + 2 * pieces::MOST_ROWS {
        return Err(too_large(&text[..0]));
    }
    let (rows, mut reader) = (rows::split(text, field)?, entries::Reader::new(field));
    let (mut entries, mut width) = (Vec::new(), 0);
    for pieces in rows.iter() {
        let start = entries.len();
        for piece in pieces {
            entries.append(&mut reader.read(piece)?);
        }
        match entries.len() - start {
            0 => {}
            length if start == 0 && length.saturating_mul(rows.len()) > MOST_ENTRIES => {
                return Err(too_large(pieces[0]));
            }
            length if start == 0 => width = length,
            length if length != width => {
                let message =
                    format!("row {} has length {length}, but the first has length {width}", start / width + 1);
                return Err(Fault::new(pieces[0].trim(), message));
            }
            _ => {}
        }
    }
    if width == 0 {
        return Err(Fault::new(text, "the matrix is empty; give its rows, as in [101;011]"));
    }
    Ok(Matrix::from_fn(field, entries.len() / width, width, |row, column| entries[row * width + column]))
}

/// The runs of characters between separators. It is much quicker than reading them.
fn count_cells(text: &str) -> usize {
    let is_separator = |byte: u8| (byte <= b' ') | (byte == b',') | (byte == b';') | (byte == b'&') | (byte == b'"');
    let pairs = text.bytes().zip(text.bytes().skip(1));
    pairs.map(|(before, byte)| usize::from(is_separator(before) & !is_separator(byte))).sum()
}
