//! Lists and tables of numbers.

use alloc::format;
use alloc::string::ToString;
use alloc::vec::Vec;
use core::ops::Range;

use super::file::in_file;
use super::text::{Table, has_decimal_comma};
use super::word::tokens;
use super::{Fault, MINUS, Parsed, element, integer, quoted};
use crate::Error;
use crate::algebra::Field;

/// As many as the largest permutation has.
const MOST_ITEMS: usize = 1 << 22;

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
        let has_terms = row.contains(['+', '^']);
        let items = row.split(|c: char| c == ',' || c.is_whitespace() && !has_terms);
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

/// A list, or `@path` for a file that holds one.
pub(crate) fn list_here_or_in_file<'a, T>(text: &'a str, read: impl Fn(&str) -> Parsed<'_, T>) -> Parsed<'a, Vec<T>> {
    let value = in_file(text, |lines| match list_in_lines(lines, &read)? {
        items if items.is_empty() => Err(Fault::new(lines, "the list is empty")),
        items => Ok(items),
    });
    value.unwrap_or_else(|| list(text, &read))
}

/// Reads positions and ranges that include both ends, such as `3,10-19`, from any number of lines.
pub fn ranges(lines: &str) -> Result<Vec<Range<u64>>, Error> {
    list_in_lines(lines, range).map_err(|fault| fault.within_lines(lines, 1))
}

fn range(item: &str) -> Parsed<'_, Range<u64>> {
    let (first, last) = item.split_once(MINUS).unwrap_or((item, item));
    let ends = integer(first).ok().zip(integer(last).ok().and_then(|last| last.checked_add(1)));
    let refusal = || Fault::new(item, format!("{} is neither a position nor a range such as 10-19", quoted(item)));
    ends.map(|(start, end)| start..end).filter(|range| !range.is_empty()).ok_or_else(refusal)
}

fn list_in_lines<'a, T>(lines: &'a str, read: impl Fn(&str) -> Parsed<'_, T>) -> Parsed<'a, Vec<T>> {
    let (mut table, mut items, mut rows, mut pairs) = (Table::default(), Vec::new(), 0, 0);
    let mut last = lines;
    for line in lines.lines() {
        // A name may be given to the list, as in `p = [2 0 1];`.
        let named = line
            .split_once('=')
            .filter(|(name, rest)| name.trim().chars().all(char::is_alphanumeric) && rest.contains('['));
        let is_valid = |line: &str| tokens(line).all(|item| read(item).is_ok());
        let Some(row) = table.row_of_integers(named.map_or(line, |(_, rest)| rest), is_valid)? else { continue };
        if rows == 1 && table.columns() > 1 && tokens(row).count() == table.columns() {
            return Err(Fault::new(row, "this table has several columns with titles; give only the one of the list"));
        }
        for item in tokens(row) {
            if items.len() == MOST_ITEMS {
                return Err(Fault::new(item, format!("the list is too long: the limit is {MOST_ITEMS} numbers")));
            }
            items.push(read(item)?);
        }
        (rows, last) = (rows + 1, row);
        pairs += usize::from(row.trim_end_matches('0').ends_with(',') && has_decimal_comma(row));
    }
    if rows > 1 && pairs == rows {
        return Err(Fault::decimal_comma(last, "write whole numbers"));
    }
    table.finish().map(|()| items).map_err(|error| Fault::new(lines, error.to_string()))
}
