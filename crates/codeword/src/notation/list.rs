//! Lists and tables of numbers.

use alloc::vec::Vec;

use super::{Fault, Parsed, element};
use crate::Error;
use crate::algebra::Field;

impl Field {
    /// Reads a list of elements, such as `0, 1, 10` or `[a^3 0x1f]`. Digits never run together.
    pub fn parse_elements(&self, text: &str) -> Result<Vec<u16>, Error> {
        let items = text.split(|c: char| ",;[]".contains(c) || c.is_whitespace()).filter(|item| !item.is_empty());
        items.map(|item| element(item, self)).collect::<Parsed<_>>().map_err(|fault| fault.within(text))
    }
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
