//! Matrices: typed into a spec, saved as text or CSV, or pasted from MATLAB, NumPy, Sage, GAP or LaTeX.

mod entries;
mod rows;
mod surroundings;
mod table;

use alloc::format;
use alloc::vec::Vec;

use super::{Fault, Parsed, here_or_in_file};
use crate::algebra::{Field, Matrix};

/// Each row as the pieces of text that it is made of.
type Rows<'a> = Vec<Vec<&'a str>>;

/// Reads `[1000111;0100110]`, `[1 0 1; 0 1 2]`, `[[1,0,1],[0,1,2]]`, `@path` and more.
pub(crate) fn matrix<'a>(text: &'a str, field: &Field) -> Parsed<'a, Matrix> {
    here_or_in_file(text, |text| read(text, field))
}

fn read<'a>(text: &'a str, field: &Field) -> Parsed<'a, Matrix> {
    let (mut matrix, mut reader): (Vec<Vec<u16>>, _) = (Vec::new(), entries::Reader::new(field));
    for pieces in rows::split(text, field)? {
        let row = pieces.iter().map(|piece| reader.read(piece)).collect::<Parsed<Vec<_>>>()?.concat();
        match (row.len(), matrix.first().map(Vec::len)) {
            (0, _) => {}
            (length, Some(first)) if length != first => {
                let message = format!("row {} has length {length}, but the first has length {first}", matrix.len() + 1);
                return Err(Fault::new(pieces[0].trim(), message));
            }
            _ => matrix.push(row),
        }
    }
    let matrix = Matrix::from_rows(field, &matrix).ok().filter(|matrix| matrix.height() > 0);
    matrix.ok_or_else(|| Fault::new(text, "the matrix is empty; give its rows, as in [101;011]"))
}
