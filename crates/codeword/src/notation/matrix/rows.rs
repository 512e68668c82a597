//! Finds the rows of a matrix in its text. Whatever could be a row, or change the matrix, is never skipped.

use alloc::vec;
use alloc::vec::Vec;

use super::surroundings::{check_after, check_before, check_field, without_prompt};
use super::{Rows, table};
use crate::algebra::Field;
use crate::notation::{Fault, Parsed, without_comment};

pub(super) fn split<'a>(text: &'a str, field: &Field) -> Parsed<'a, Rows<'a>> {
    let without_remark =
        |line: &'a str| line[..without_comment(line.as_bytes()).len()].split('%').next().unwrap_or(line);
    let lines: Vec<_> = text.split(['\n', '\r']).map(without_remark).map(without_prompt).collect();
    lines.iter().try_for_each(|line| check_field(line, field))?;
    let count = |mark| lines.iter().map(|line| line.matches(mark).count()).sum::<usize>();
    match (count("["), count("{") - count("^{")) {
        _ if count("\\begin") + count("\\\\") > 0 => latex(&lines),
        (0, 0) => table::rows(&lines, field),
        (0, braces) => bracketed(&lines, ['{', '}'], braces),
        (brackets, _) => bracketed(&lines, ['[', ']'], brackets),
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
        if let Some(end) = end.or(is_over.then_some(line)).filter(|end| end.contains('^')) {
            return Err(Fault::new(end, "a transpose or a power is not applied; give the matrix itself"));
        }
        for (index, piece) in body.split("\\\\").enumerate().filter(|_| !is_over) {
            rows.extend((index > 0).then(Vec::new));
            let piece = piece.strip_prefix('[').and_then(|space| space.split_once(']')).map_or(piece, |(_, rest)| rest);
            rows.last_mut().into_iter().for_each(|row| row.push(piece.trim().trim_start_matches("\\hline")));
        }
        is_over |= end.is_some();
    }
    for pieces in &rows {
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
    let (mut rows, is_nested) = (vec![vec![]], pairs > 1);
    for &line in &body {
        let continued = line.trim_end().strip_suffix("...").filter(|_| !is_nested);
        // In a list of strings, each is a row.
        let ends_row = |c: char| c == ';' || c == close || c == '\'' || c == '"';
        for (index, piece) in continued.unwrap_or(line).split(ends_row).enumerate() {
            rows.extend((index > 0).then(Vec::new));
            // Sage rules off blocks with dashes.
            let is_rule = piece.trim_matches([open, '-', '+', ',', ' ', '\t']).is_empty();
            rows.last_mut().into_iter().for_each(|row| row.extend((!is_rule).then_some(piece)));
        }
        rows.extend((!is_nested && continued.is_none()).then(Vec::new));
    }
    rows.retain(|row| !row.is_empty());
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
