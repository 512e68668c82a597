//! Finds the rows of a matrix in its text. Whatever could be a row, or change the matrix, is never skipped.

use alloc::format;
use alloc::vec;
use alloc::vec::Vec;

use super::entries::Reader;
use crate::algebra::Field;
use crate::notation::{Fault, Parsed, integer, quoted, without_comment};

/// Each row as the pieces of text that it is made of.
type Rows<'a> = Vec<Vec<&'a str>>;

pub(super) fn split<'a>(text: &'a str, field: &Field) -> Parsed<'a, Rows<'a>> {
    let without_remark =
        |line: &'a str| line[..without_comment(line.as_bytes()).len()].split('%').next().unwrap_or(line);
    let without_prompt = |line: &'a str| {
        let prompt = line.trim_start().strip_prefix("Out[").and_then(|rest| rest.split_once("]:"));
        prompt.map_or(line, |(_, rest)| rest)
    };
    let lines: Vec<_> = text.split(['\n', '\r']).map(without_remark).map(without_prompt).collect();
    let count = |mark| lines.iter().map(|line| line.matches(mark).count()).sum::<usize>();
    match count("[") {
        _ if count("\\begin") + count("\\\\") > 0 => latex(&lines),
        0 => plain(&lines, field),
        brackets => bracketed(&lines, brackets > 1),
    }
}

/// Rows end at `\\`, and lie in the innermost environment.
fn latex<'a>(lines: &[&'a str]) -> Parsed<'a, Rows<'a>> {
    let (mut rows, mut is_over) = (vec![vec![]], false);
    for &(mut line) in lines {
        while let Some((_, rest)) = line.split_once("\\begin") {
            if is_over {
                return Err(Fault::new(line, "a second matrix begins here; give only one"));
            }
            // The name, and an array's column formats.
            line = rest;
            while let Some((_, rest)) = line.strip_prefix(['{', '[']).and_then(|open| open.split_once(['}', ']'])) {
                line = rest;
            }
            rows = vec![vec![]];
        }
        let (body, end) = line.split_once("\\end").map_or((line, None), |(body, end)| (body, Some(end)));
        if let Some(end) = end.filter(|end| end.contains('^')) {
            return Err(Fault::new(end, "a transpose or a power is not applied; give the matrix itself"));
        }
        for (index, piece) in body.split("\\\\").enumerate().filter(|_| !is_over) {
            rows.extend((index > 0).then(Vec::new));
            let piece = piece.strip_prefix('[').and_then(|space| space.split_once(']')).map_or(piece, |(_, rest)| rest);
            rows.last_mut().into_iter().for_each(|row| row.push(piece.trim().trim_start_matches("\\hline")));
        }
        is_over |= end.is_some();
    }
    Ok(rows)
}

/// With `is_nested`, each innermost pair of brackets is a row. Else the end of a line ends one too.
fn bracketed<'a>(lines: &[&'a str], is_nested: bool) -> Parsed<'a, Rows<'a>> {
    let first = lines.iter().position(|line| line.contains('[')).unwrap_or(0);
    let last = lines.iter().rposition(|line| line.contains(']')).filter(|&last| last >= first);
    let last = last.ok_or_else(|| Fault::new(lines[first], "this `[` is missing its closing `]`"))?;
    let mut body = lines[first..=last].to_vec();
    let (inside, after) = body[last - first].rsplit_once(']').unwrap_or_default();
    body[last - first] = inside;
    let (before, inside) = body[0].split_once('[').unwrap_or((body[0], ""));
    body[0] = inside;
    check_surroundings(lines[..first].iter().chain([&before]), [&after].into_iter().chain(&lines[last + 1..]))?;
    let mut rows = vec![vec![]];
    for line in body {
        let continued = line.trim_end().strip_suffix("...").filter(|_| !is_nested);
        for (index, piece) in continued.unwrap_or(line).split([';', ']']).enumerate() {
            rows.extend((index > 0).then(Vec::new));
            // Sage rules off blocks with dashes.
            let is_rule = piece.trim_matches(['[', '-', '+', ' ']).is_empty();
            rows.last_mut().into_iter().for_each(|row| row.extend((!is_rule).then_some(piece)));
        }
        rows.extend((!is_nested && continued.is_none()).then(Vec::new));
    }
    Ok(rows)
}

/// Around the brackets there may be a name or a call, as in `G = array(…, dtype=int)`.
fn check_surroundings<'a, 'b>(
    mut before: impl Iterator<Item = &'b &'a str>,
    mut after: impl Iterator<Item = &'b &'a str>,
) -> Parsed<'a, ()>
where
    'a: 'b,
{
    let is_data = |text: &str| {
        let text = text.trim_end_matches([',', ';', ' ', '\t']);
        text.ends_with(|c: char| c.is_ascii_digit()) && (text.contains('(') || !text.contains(char::is_alphabetic))
    };
    let is_harmless = |text: &str| {
        let text = text.trim_matches(|c: char| c.is_whitespace() || matches!(c, ';' | ')' | '"'));
        let factor = text.strip_prefix('*').map(str::trim_start);
        let is_one =
            factor.is_some_and(|factor| factor == "Z(2" || factor.ends_with(")^0") || factor.starts_with("One("));
        let is_keywords = (text.starts_with(',') || text.contains('=')) && !text.contains(").");
        text.is_empty() || is_one || is_keywords
    };
    match before.find(|text| is_data(text)).or_else(|| after.find(|text| !is_harmless(text))) {
        Some(text) => Err(Fault::new(
            text.trim(),
            format!("{} lies outside the brackets; give the matrix alone", quoted(text.trim())),
        )),
        None => Ok(()),
    }
}

/// A row a line, after any titles. MATLAB prints a wide matrix in blocks of columns.
fn plain<'a>(lines: &[&'a str], field: &Field) -> Parsed<'a, Rows<'a>> {
    let is_blank =
        |line: &str| line.trim_matches(|c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"')).is_empty();
    let mut lines: Vec<_> = lines.iter().map(|line| line.trim_matches([' ', '\u{a0}'])).collect();
    lines.retain(|line| !is_blank(line));
    // The first row may follow a name on its line.
    let titles = lines.iter().take_while(|line| is_title(line, field)).count();
    if let Some(line) = lines.get_mut(titles) {
        *line = line.split_once('=').map_or(*line, |(_, rest)| rest);
    }
    // A table with an index column has an empty first heading.
    let has_index =
        lines[..titles].last().is_some_and(|title| title.trim_start_matches('"').starts_with([',', ';', '\t']));
    let (mut rows, mut next): (Rows, _) = (Vec::new(), 0);
    for &line in &lines[titles..] {
        let line = if has_index { line.split_once([',', ';', '\t']).map_or(line, |(_, rest)| rest) } else { line };
        if line.starts_with("Column") {
            next = 0;
            continue;
        }
        let separator = [',', ';', '\t'].into_iter().find(|&separator| line.contains(separator)).unwrap_or(',');
        let mut cells = line.trim_start_matches('\t').trim_end_matches([',', ';', '\t', ' ']).split(separator);
        if let Some(cell) = cells.find(|cell| cell.trim().is_empty()) {
            return Err(Fault::new(cell, "a cell is empty; give every entry"));
        }
        // In a table of several lines, `;` lies between cells as in European CSV.
        let is_table = lines.len() > 1 && !line.split(';').any(|cell| cell.trim().contains([' ', ',', '\t']));
        for piece in line.split(|c| c == ';' && !is_table).filter(|piece| !piece.trim().is_empty()) {
            rows.extend((next == rows.len()).then(Vec::new));
            rows[next].push(piece);
            next += 1;
        }
    }
    Ok(rows)
}

fn is_title(line: &str, field: &Field) -> bool {
    let words: Vec<_> = line.split([',', ';', '\t', ' ', '"']).filter(|word| !word.is_empty()).collect();
    let is_numbered = words.iter().zip(0..).all(|(word, number)| integer(word).is_ok_and(|value| value == number));
    let has_letters = line.as_bytes().windows(2).any(|pair| pair.iter().all(u8::is_ascii_alphabetic));
    let is_prose =
        !words.iter().any(|word| integer(word).is_ok()) && !line.contains(['#', '^']) && !line.contains("Z(");
    ["Column", "sep="].iter().any(|start| line.starts_with(start))
        || line.ends_with('=')
        || line.contains("array")
        || is_numbered && (line.starts_with([',', ';']) || words.len() > field.order() as usize)
        || is_prose && (has_letters || words.len() > 1) && Reader::new(field).read(line).is_err()
}
