//! The rows of data among the lines of a file: without comments, titles or an index column.

use alloc::format;
use alloc::string::String;

use super::title::{counts_from_zero, is_title, words};
use crate::Error;
use crate::notation::{Fault, MINUS, Parsed, quoted, strip_prefix_ignoring_case};

/// After so many, the file is taken for prose.
const MOST_TITLES: usize = 100;
const INDEX: [&str; 4] = ["index", "idx", "id", "row"];
const SEPARATORS: [char; 3] = [',', ';', '\t'];

/// Takes the lines of a file in their order.
#[derive(Debug, Default)]
pub(crate) struct Table {
    titles: usize,
    /// The last of them.
    title: String,
    separator: Option<char>,
    /// Known from the first row on.
    layout: Option<Layout>,
}

#[derive(Clone, Copy, Debug)]
struct Layout {
    has_index: bool,
    /// The tabs in front of the first row, and whether it has any between its cells.
    indent: usize,
    is_tabbed: bool,
}

impl Table {
    /// The data on a line, if it has any. Above the first row, a line that `is_valid` refuses may be a title.
    pub(crate) fn row<'a>(
        &mut self,
        line: &'a str,
        is_valid: impl FnOnce(&str) -> bool,
    ) -> Parsed<'a, Option<&'a str>> {
        let is_plain = line.bytes().fold(true, |all, byte| all & matches!(byte, b'0'..=b'9' | b' ' | b'-' | b'.'));
        if is_plain && self.layout.is_some_and(|layout| !layout.has_index && layout.indent == 0) {
            return Ok(Some(line.trim_ascii()).filter(|row| !row.is_empty()));
        }
        let line = content(line).trim_matches([' ', '\u{a0}', '\u{feff}']);
        if is_blank(line) || self.layout.is_none() && self.takes_as_heading(line, is_valid) {
            return Ok(None);
        }
        let row = line.trim_start_matches('\t');
        let (indent, is_tabbed) = (line.len() - row.len(), row.trim_end().contains('\t'));
        // Empty cells at the end of the first row count if they have headings.
        let is_short = self.layout.is_none()
            && (1..self.columns()).contains(&filled_cells(row))
            && self.columns() == row.split(SEPARATORS).count();
        let layout = self.layout.unwrap_or_else(|| Layout { has_index: self.has_index(row), indent, is_tabbed });
        self.layout = Some(layout);
        let row = match layout.has_index {
            true => row.split_once([',', ';', '\t', ' ']).map_or("", |(_, rest)| rest),
            false => row,
        };
        if is_short || has_empty_cell(row) || indent != layout.indent && (is_tabbed || layout.is_tabbed) {
            return Err(Fault::new(line, "a cell is empty; give every entry"));
        }
        Ok(Some(row.trim()))
    }

    /// The same for whole numbers, among which a decimal comma would pass for a separator.
    pub(crate) fn row_of_integers<'a>(
        &mut self,
        line: &'a str,
        is_valid: impl FnOnce(&str) -> bool,
    ) -> Parsed<'a, Option<&'a str>> {
        let row = self.row(line, is_valid)?;
        let Some(row) = row.filter(|row| row.contains(',')) else { return Ok(row) };
        let (is_ruled, cells) = (row.trim_end_matches(SEPARATORS).contains([';', '\t']), row.split([';', '\t', ' ']));
        let mut cells = cells.map(|cell| cell.trim_matches('"')).filter(|cell| !cell.is_empty());
        let is_whole = |cell: &str| has_decimal_comma(cell) && cell.trim_end_matches('0').ends_with(',');
        let is_quoted = |cell: &&str| has_decimal_comma(cell);
        let doubtful = match is_ruled {
            true => cells.find(|cell| has_decimal_comma(cell)),
            false if row.contains('"') => row.split('"').skip(1).step_by(2).find(is_quoted),
            false => cells.clone().all(is_whole).then(|| cells.nth(1)).flatten(),
        };
        doubtful
            .map_or(Ok(Some(row)), |cell| Err(Fault::decimal_comma(cell, "write whole numbers, with one separator")))
    }

    fn takes_as_heading(&mut self, line: &str, is_valid: impl FnOnce(&str) -> bool) -> bool {
        if let Some(separator) = declared_separator(line) {
            self.separator = Some(separator);
            return true;
        }
        let is_heading = match counts_from_zero(line) {
            true => has_empty_corner(line) || words(line).nth(1).is_some() && !is_valid(line),
            false => is_title(line) && !is_valid(line),
        };
        let is_taken = is_heading && self.titles < MOST_TITLES;
        if is_taken {
            (self.titles, self.title) = (self.titles + 1, line.into());
        }
        is_taken
    }

    /// An index column has a heading that is empty or says so, or none beside those of the numbered or tabbed columns.
    fn has_index(&self, first_row: &str) -> bool {
        let is_named =
            words(&self.title).next().is_some_and(|word| INDEX.iter().any(|name| word.eq_ignore_ascii_case(name)));
        if is_named && self.columns() > 1 {
            return self.columns() == filled_cells(first_row);
        }
        let is_aligned = self.titles > 0 && (self.title.starts_with('\t') || counts_from_zero(&self.title));
        (is_aligned || has_empty_corner(&self.title)) && words(&self.title).count() + 1 == words(first_row).count()
            || has_empty_corner(&self.title) && self.columns() + 1 == first_row.split(SEPARATORS).count()
    }

    /// The columns that the last title names.
    pub(crate) fn columns(&self) -> usize {
        filled_cells(&self.title)
    }

    /// The separator that a `sep=` line has declared.
    pub(crate) fn separator(&self) -> Option<char> {
        self.separator
    }

    /// Refuses a file that has ended with nothing but titles.
    pub(crate) fn finish(&self) -> Result<(), Error> {
        if self.layout.is_some() || self.titles == 0 {
            return Ok(());
        }
        Err(Error::Stream { message: format!("there are no numbers, only titles such as {}", quoted(&self.title)) })
    }
}

impl<'a> Fault<'a> {
    pub(crate) fn decimal_comma(cell: &'a str, advice: &str) -> Self {
        Self::new(cell, format!("{} could be two numbers, or one with a decimal comma; {advice}", quoted(cell)))
    }
}

/// A line up to its comment, which begins with `#`, `%` or `//`. A fence of Markdown has none.
pub(crate) fn content(line: &str) -> &str {
    let bytes = line.as_bytes();
    let has_marks = bytes.iter().fold(false, |any, byte| any | matches!(byte, b'#' | b'%' | b'/' | b'`'));
    let is_comment = |&index: &usize| match bytes[index] {
        b'#' => !is_error_value(&bytes[index + 1..]),
        b'%' => index == 0 || !bytes[index - 1].is_ascii_digit(),
        b'/' => bytes[index..].starts_with(b"//"),
        b'`' => bytes[index..].starts_with(b"```"),
        _ => false,
    };
    has_marks.then(|| (0..bytes.len()).find(is_comment)).flatten().map_or(line, |end| &line[..end])
}

/// What follows the `#` of `#REF!`, `#DIV/0!` or `#N/A` in any language. That is no comment, but data that was lost.
fn is_error_value(rest: &[u8]) -> bool {
    let length = rest.iter().take_while(|byte| matches!(byte, b'A'..=b'Z' | b'/' | b'0')).count();
    length > 2 && matches!(rest.get(length), Some(b'!' | b'?')) || matches!(&rest[..length], b"N/A" | b"N/D" | b"NV")
}

/// Whether a line holds nothing but spaces and empty cells.
pub(crate) fn is_blank(line: &str) -> bool {
    line.chars().all(|c| c.is_whitespace() || matches!(c, ',' | ';' | '"' | '\u{feff}'))
}

/// The separator of a line such as `sep=;`, which is meant for Excel.
pub fn declared_separator(line: &str) -> Option<char> {
    let rest = strip_prefix_ignoring_case(line.trim_start_matches('"'), "sep=")?;
    rest.chars().next().or(Some(' ')).filter(|separator| !separator.is_alphanumeric())
}

/// Whether a cell is such as `-1,5` or `1,5E+03`.
pub(crate) fn has_decimal_comma(cell: &str) -> bool {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|digit| digit.is_ascii_digit());
    let unsigned = cell.trim_start_matches(MINUS).trim_start_matches('+');
    unsigned.split_once(',').is_some_and(|(whole, fraction)| {
        let (fraction, exponent) = fraction.split_once(['e', 'E']).unwrap_or((fraction, "0"));
        is_digits(whole) && is_digits(fraction) && is_digits(exponent.trim_start_matches(MINUS).trim_start_matches('+'))
    })
}

fn filled_cells(line: &str) -> usize {
    line.split(SEPARATORS).filter(|cell| !is_blank(cell)).count()
}

fn has_empty_corner(title: &str) -> bool {
    title.trim_start_matches('"').starts_with([',', ';']) || title.starts_with("\"\"\t")
}

/// Empty cells at the end of a row do not count.
fn has_empty_cell(row: &str) -> bool {
    let row = row.trim_end_matches([',', ';', '\t', ' ', '"']).as_bytes();
    let tab = if row.contains(&b',') || row.contains(&b';') { b',' } else { b'\t' };
    let mut is_empty = true;
    for &byte in row {
        let ends_cell = matches!(byte, b',' | b';') || byte == tab;
        if ends_cell && is_empty {
            return true;
        }
        is_empty = ends_cell || is_empty && matches!(byte, b' ' | b'\t' | b'"');
    }
    is_empty
}
