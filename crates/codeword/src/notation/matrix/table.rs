//! A matrix without brackets: a row a line, perhaps with titles and an index column.

use alloc::vec::Vec;

use super::Rows;
use super::entries::Reader;
use crate::algebra::Field;
use crate::notation::{Fault, Parsed, integer};

const SEPARATORS: [char; 3] = [',', ';', '\t'];

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split([',', ';', '\t', ' ', '"']).filter(|word| !word.is_empty())
}

fn counts_from<'a>(first: u64, words: impl Iterator<Item = &'a str>) -> bool {
    words.zip(first..).all(|(word, number)| integer(word).is_ok_and(|value| value == number))
}

fn is_title(line: &str, field: &Field) -> bool {
    let words: Vec<_> = words(line).collect();
    let is_numbered = counts_from(0, words.iter().copied());
    let has_letters = line.as_bytes().windows(2).any(|pair| pair.iter().all(u8::is_ascii_alphabetic));
    // A row in a notation that is not known must not pass for a title.
    let could_be_row = words.iter().any(|word| integer(word).is_ok() || ["True", "False"].contains(word))
        || line.contains(['#', '^'])
        || line.contains("Z(")
        || line.chars().all(|c| c.is_ascii_hexdigit() || !c.is_alphanumeric())
            && words.iter().any(|word| word.len() > 1)
            && !has_numbered_names(&words)
        || !has_letters && words.iter().take(64).enumerate().any(|(index, word)| words[..index].contains(word));
    ["Column", "sep=", "z = Z("].iter().any(|start| line.starts_with(start))
        || line.ends_with('=')
        || line.contains("array")
        || is_numbered && (line.starts_with([',', ';']) || words.len() > field.order() as usize)
        || !could_be_row && (has_letters || words.len() > 1) && Reader::new(field).read(line).is_err()
}

/// Such as `c1 c2 c3`.
fn has_numbered_names(words: &[&str]) -> bool {
    (0..2).any(|first| counts_from(first, words.iter().map(|word| word.trim_start_matches(char::is_alphabetic))))
}

/// MATLAB prints a wide matrix in blocks of columns.
pub(super) fn rows<'a>(lines: &[&'a str], field: &Field) -> Parsed<'a, Rows<'a>> {
    let mut lines: Vec<_> = lines.iter().map(|line| line.trim_matches([' ', '\u{a0}'])).collect();
    lines.retain(|line| words(line).next().is_some());
    let count = lines.iter().take_while(|line| is_title(line, field)).count();
    let (titles, lines) = lines.split_at_mut(count);
    let Some(first) = lines.first_mut() else { return Ok(Vec::new()) };
    *first = first.split_once('=').map_or(*first, |(_, rest)| rest);
    // An index column has an empty heading, or none beside those of the numbered or tabbed columns.
    let has_index = titles.last().is_some_and(|title| {
        let is_heading = title.starts_with('\t') || counts_from(0, words(title));
        title.trim_start_matches('"').starts_with([',', ';'])
            || is_heading && words(title).count() + 1 == words(lines[0]).count()
    });
    let indent = |line: &str| line.len() - line.trim_start_matches('\t').len();
    let (mut rows, mut next): (Rows, _) = (Vec::new(), 0);
    for &whole in &*lines {
        if whole.starts_with("Column") {
            next = 0;
            continue;
        }
        if whole.starts_with('(') && whole.split_once(')').is_some_and(|(_, rest)| words(rest).next().is_some()) {
            return Err(Fault::new(whole, "this lists the entries of a sparse matrix; print it in full"));
        }
        let line = whole.trim_start_matches('\t').trim_end_matches([',', ';', '\t', ' ']);
        let line = if has_index { line.split_once([',', ';', '\t', ' ']).map_or(line, |(_, rest)| rest) } else { line };
        let separator = SEPARATORS.into_iter().find(|&separator| line.contains(separator)).unwrap_or(',');
        if line.split(separator).any(|cell| cell.trim().is_empty()) || indent(whole) != indent(lines[0]) {
            return Err(Fault::new(whole, "a cell is empty; give every entry"));
        }
        // Among several lines, `;` between single entries is that of European CSV. Else it ends a row.
        let is_run =
            |cell: &str| field.order() <= 10 && cell.len() > 1 && cell.bytes().all(|digit| digit.is_ascii_digit());
        let is_table = lines.len() > 1 && line.split(';').all(|cell| words(cell).count() == 1 && !is_run(cell.trim()));
        for piece in line.split(|c| c == ';' && !is_table) {
            rows.extend((next == rows.len()).then(Vec::new));
            rows[next].push(piece);
            next += 1;
        }
    }
    Ok(rows)
}
