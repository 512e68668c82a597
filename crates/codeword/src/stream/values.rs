//! Soft values that are written as numbers, any number of them on a line.

use alloc::format;
use alloc::vec::Vec;

use crate::Error;
use crate::notation::text::{Splitter, Table, has_decimal_comma};
use crate::notation::{Fault, Parsed, quoted, real};

/// Of so many rows, the first values all rise by chance once in millions of streams.
const RISING_ROWS: u64 = 10;

#[derive(Default)]
pub(super) struct Values {
    splitter: Splitter,
    table: Table,
    rows: u64,
    /// Whether some row has shown that commas lie between values.
    commas_separate: bool,
    /// The first value of the last row, while each has been above the one before.
    rising: Option<f32>,
    /// Whether the first row could be the numbers of the columns.
    begins_with_count: bool,
    /// Whether the first row ends in a separator, and whether the last one did so unlike it.
    first_is_open: bool,
    has_gap: bool,
}

impl Values {
    /// The values that `input` completes, as little-endian floats.
    pub(super) fn push(&mut self, input: &[u8], last: bool) -> Result<Vec<u8>, Error> {
        let ((first, text), mut values) = (self.splitter.push(input, last)?, Vec::new());
        for line in text.lines() {
            self.read_line(line, &mut values).map_err(|fault| fault.within_lines(&text, first))?;
        }
        if last {
            self.table.finish()?;
        }
        Ok(values.into_iter().flat_map(f32::to_le_bytes).collect())
    }

    fn read_line<'a>(&mut self, line: &'a str, values: &mut Vec<f32>) -> Parsed<'a, ()> {
        // A title has no number, and three or more that count from 0 head the columns.
        let is_valid =
            |line: &str| line.contains('1') && !line.contains('2') && cells(line, true).all(|cell| value(cell).is_ok());
        let Some(row) = self.table.row(without_assignment(line), is_valid)? else { return Ok(()) };
        let (start, commas_separate) = (values.len(), self.commas_separate_in(row)?);
        for cell in cells(row, commas_separate) {
            values.push(value(cell)?);
        }
        if values.len() == start { Ok(()) } else { self.check_shape(row, &values[start..]) }
    }

    fn commas_separate_in<'a>(&mut self, row: &'a str) -> Parsed<'a, bool> {
        if let Some(separator) = self.table.separator() {
            return Ok(separator == ',');
        }
        if !self.commas_separate && row.contains(',') {
            let mut cells = cells(row, false).map(|cell| cell.trim_matches(',')).filter(|cell| cell.contains(','));
            let is_headed = self.table.columns() == 2 && !row.contains([';', '\t', '"']);
            match cells.find(|cell| has_decimal_comma(cell)).filter(|_| !row.contains('.') && !is_headed) {
                Some(cell) => {
                    return Err(Fault::decimal_comma(
                        cell,
                        "add a first line sep=, for the former, or sep=; for the latter",
                    ));
                }
                None => self.commas_separate = row.trim_end_matches(',').contains(',') && !row.contains(['"', ';']),
            }
        }
        Ok(true)
    }

    /// Refuses what would slip the stream by a value: a column or a row that is no data, or a missing cell.
    fn check_shape<'a>(&mut self, row: &'a str, values: &[f32]) -> Parsed<'a, ()> {
        let is_open = row.ends_with([',', ';']);
        if self.rows == 0 {
            self.begins_with_count =
                !row.contains('.') && values.iter().zip(0u16..3).all(|(&value, count)| value == count.into());
            (self.first_is_open, self.rising) = (is_open, Some(f32::NEG_INFINITY));
        }
        self.rows += 1;
        self.rising = self.rising.filter(|&before| before < values[0] && values.len() > 1).map(|_| values[0]);
        let cause = match self.rows {
            2 if self.begins_with_count && row.contains('.') => {
                "the line before could be values, or the numbers of the columns; write its 0 as 0.0, or begin it with #"
            }
            RISING_ROWS if self.rising.is_some() => "the first column rises as an index or a time does; leave it out",
            _ if self.has_gap => "the last cell of the row before is empty; give every value, with 0 for an erasure",
            _ => {
                self.has_gap = is_open && !self.first_is_open && !row.contains(']');
                return Ok(());
            }
        };
        Err(Fault::new(row, cause))
    }
}

/// What follows `x = ` or `array(`, if that opens a list.
fn without_assignment(line: &str) -> &str {
    let Some((head, _)) = line.split_once('[') else { return line };
    let is_name = !head.contains(['#', '%', '/']) && head.trim_start().starts_with(char::is_alphabetic);
    if is_name && (head.trim_end().ends_with('=') || head.ends_with("array(")) { &line[head.len()..] } else { line }
}

/// Round brackets are no separators, since accountants write a negative number in them.
fn cells(row: &str, commas_separate: bool) -> impl Iterator<Item = &str> {
    let is_separator = move |c: char| {
        c.is_whitespace() || matches!(c, ';' | '|' | '"' | '[' | ']' | '{' | '}') || c == ',' && commas_separate
    };
    row.strip_suffix("])").unwrap_or(row).split(is_separator).filter(|cell| !cell.is_empty())
}

fn value(cell: &str) -> Parsed<'_, f32> {
    let number = match cell {
        "?" | "*" => Some(0.0),
        _ => real(cell).or_else(|| has_decimal_comma(cell).then(|| real(&cell.replace(',', ".")))?),
    };
    let refusal = || Fault::new(cell, format!("expected a number such as -0.5, not {}", quoted(cell)));
    // However small a value is, its sign is worth having.
    let narrow = |number: f64| {
        if number != 0.0 && number as f32 == 0.0 { f32::MIN_POSITIVE.copysign(number as f32) } else { number as f32 }
    };
    number.map(narrow).ok_or_else(refusal)
}
