//! Finds the rows of a matrix in its text. Whatever could be a row, or change the matrix, is never skipped.

use alloc::vec::Vec;

use super::pieces::{MOST_ROWS, Rows, too_many_rows};
use super::surroundings::{check_after, check_before, check_field, without_prompt};
use super::table;
use crate::algebra::Field;
use crate::notation::text::{content, is_blank};
use crate::notation::{Fault, Parsed};

/// Brackets and titles may have lines of their own.
const MOST_LINES: usize = 2 * MOST_ROWS;

pub(super) fn split<'a>(text: &'a str, field: &Field) -> Parsed<'a, Rows<'a>> {
    let lines = text.split('\n').flat_map(|line| line.split('\r')).map(content).map(without_prompt);
    let lines: Vec<_> = lines.filter(|line| !is_blank(line)).take(MOST_LINES + 1).collect();
    if let Some(line) = lines.get(MOST_LINES) {
        return Err(too_many_rows(line));
    }
    lines.iter().try_for_each(|line| check_field(line, field))?;
    let count = |mark: &str| match text.contains(&mark[..1]) {
        true => lines.iter().map(|line| line.matches(mark).count()).sum(),
        false => 0,
    };
    match (count("["), count("{") - count("^{")) {
        _ if count("\\begin") + count("\\\\") > 0 => latex(&lines),
        (0, 0) => table::rows(&lines, field),
        (0, braces) => bracketed(&lines, ['{', '}'], braces),
        (brackets, _) => bracketed(&lines, ['[', ']'], brackets),
    }
}

/// Rows end at `\\`, and lie in the innermost environment.
fn latex<'a>(lines: &[&'a str]) -> Parsed<'a, Rows<'a>> {
    let (mut rows, mut is_over) = (Rows::default(), false);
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
            rows = Rows::default();
        }
        let (body, end) = line.split_once("\\end").map_or((line, None), |(body, end)| (body, Some(end)));
        if let Some(end) = end.or(is_over.then_some(line)).filter(|end| end.contains('^')) {
            return Err(Fault::new(end, "a transpose or a power is not applied; give the matrix itself"));
        }
        for (index, piece) in body.split("\\\\").enumerate().filter(|_| !is_over) {
            if index > 0 {
                rows.end_row();
            }
            let piece = piece.strip_prefix('[').and_then(|space| space.split_once(']')).map_or(piece, |(_, rest)| rest);
            let piece = piece.trim().trim_start_matches("\\hline");
            if !piece.is_empty() {
                rows.add(piece)?;
            }
        }
        is_over |= end.is_some();
    }
    for pieces in rows.iter() {
        let text = pieces.join(" ");
        if text.contains('&') && text.split('&').any(|cell| cell.trim().is_empty()) {
            let piece = pieces.iter().find(|piece| piece.contains('&')).unwrap_or(&pieces[0]);
            return Err(Fault::new(piece, "a cell is empty; give every entry"));
        }
    }
    Ok(rows)
}

/// If there are several pairs of brackets, each innermost one is a row. Else the end of a line ends one too.
fn bracketed<'a>(lines: &[&'a str], [open, close]: [char; 2], pairs: usize) -> Parsed<'a, Rows<'a>> {
    let first = lines.iter().position(|line| line.contains(open)).unwrap_or(0);
    let last = lines.iter().rposition(|line| line.contains(close)).filter(|&last| last >= first);
    let last = last.ok_or_else(|| Fault::new(lines[first], "this bracket is missing its closing one"))?;
    let mut body = lines[first..=last].to_vec();
    check_one_matrix(&body, [open, close])?;
    let (inside, after) = body[last - first].rsplit_once(close).unwrap_or_default();
    body[last - first] = inside;
    let (before, inside) = body[0].split_once(open).unwrap_or((body[0], ""));
    body[0] = inside;
    check_before(&lines[..first], before).and(check_after(after, &lines[last + 1..]))?;
    let (mut rows, is_nested) = (Rows::default(), pairs > 1);
    for &line in &body {
        let continued = line.trim_end().strip_suffix("...").filter(|_| !is_nested);
        // In a list of strings, each is a row.
        let ends_row = |c: char| c == ';' || c == close || c == '\'' || c == '"';
        for (index, piece) in continued.unwrap_or(line).split(ends_row).enumerate() {
            if index > 0 {
                rows.end_row();
            }
            // Sage rules off blocks with dashes.
            let is_rule = piece.trim_matches([open, '-', '+', ',', ' ', '\t']).is_empty();
            if !is_rule {
                rows.add(piece)?;
            }
        }
        if !is_nested && continued.is_none() {
            rows.end_row();
        }
    }
    let semicolons: usize = body.iter().map(|line| line.matches(';').count()).sum();
    if is_nested && semicolons > 0 && semicolons + 1 < rows.len() {
        return Err(Fault::new(lines[first], "this matrix is made of blocks; give it written out"));
    }
    Ok(rows)
}

/// Refuses brackets that open again after a matrix of nested ones has closed.
fn check_one_matrix<'a>(lines: &[&'a str], [open, close]: [char; 2]) -> Parsed<'a, ()> {
    let (mut depth, mut deepest) = (0, 0);
    for bracket in lines.iter().flat_map(|line| line.matches([open, close])) {
        if depth == 0 && deepest > 1 {
            return Err(Fault::new(bracket, "a second matrix begins here; give only one"));
        }
        depth += if bracket.starts_with(open) { 1 } else { -1 };
        deepest = deepest.max(depth);
    }
    Ok(())
}
