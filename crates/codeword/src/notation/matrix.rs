//! Matrices, a word for each row.

use alloc::format;
use alloc::vec::Vec;

use super::{Fault, Parsed, Word};
use crate::algebra::{Field, Matrix};

/// Reads `[1000111;0100110]`, `[1 0 1; 0 1 2]` or `[[1,0,1],[0,1,2]]`.
pub(crate) fn matrix<'a>(text: &'a str, field: &Field) -> Parsed<'a, Matrix> {
    let mut rows: Vec<Vec<u16>> = Vec::new();
    for row in text.split([';', ']', '\n', '\r']).map(|row| row.trim_start_matches(['[', ',', ' '])) {
        let word = Word::read(row, field)?;
        match (word.symbols().len(), rows.first().map(Vec::len)) {
            (0, _) => {}
            _ if !word.erasures().is_empty() => {
                return Err(Fault::new(row, "a matrix has no erasures; give every entry"));
            }
            (length, Some(first)) if length != first => {
                return Err(Fault::new(
                    row,
                    format!("row {} has length {length}, but the first has length {first}", rows.len() + 1),
                ));
            }
            _ => rows.push(word.symbols().into()),
        }
    }
    Matrix::from_rows(field, &rows)
        .ok()
        .filter(|_| !rows.is_empty())
        .ok_or_else(|| Fault::new(text, "the matrix is empty"))
}

/// The rows of `[1,2;3,4]`, or the one of `[1 2]` or of a bare `1`. Digits never run together.
pub(crate) fn table<'a, T>(text: &'a str, read: impl Fn(&'a str) -> Parsed<'a, T>) -> Parsed<'a, Vec<Vec<T>>> {
    let row = |row: &'a str| {
        // Spaces separate numbers, but not the terms of a polynomial.
        let items = row.split(|c: char| c == ',' || c.is_whitespace() && !row.contains(['+', '^']));
        items
            .map(|item| item.trim().trim_start_matches('[').trim())
            .filter(|item| !item.is_empty())
            .map(&read)
            .collect::<Parsed<Vec<_>>>()
    };
    let mut rows = text.split([';', ']']).map(row).collect::<Parsed<Vec<_>>>()?;
    rows.retain(|row| !row.is_empty());
    if rows.is_empty() { Err(Fault::new(text, "the list is empty")) } else { Ok(rows) }
}

/// A table in which rows do not matter.
pub(crate) fn list<'a, T>(text: &'a str, read: impl Fn(&'a str) -> Parsed<'a, T>) -> Parsed<'a, Vec<T>> {
    Ok(table(text, read)?.into_iter().flatten().collect())
}
