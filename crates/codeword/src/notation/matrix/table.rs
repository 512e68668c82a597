//! A matrix without brackets: a row a line, perhaps with titles and an index column.

use super::entries::Reader;
use super::pieces::Rows;
use crate::algebra::Field;
use crate::notation::text::{Table, words};
use crate::notation::{Fault, Parsed};

/// What MATLAB and GAP print above the entries.
fn is_preamble(line: &str) -> bool {
    line.starts_with("z = Z(") || line.ends_with('=') || line.contains("array")
}

/// MATLAB prints a wide matrix in blocks of columns.
pub(super) fn rows<'a>(lines: &[&'a str], field: &Field) -> Parsed<'a, Rows<'a>> {
    let (mut table, mut rows, mut next) = (Table::default(), Rows::default(), 0);
    for (index, &(mut line)) in lines.iter().enumerate() {
        let trimmed = line.trim();
        if trimmed.starts_with("Column") && (rows.len() == 0 || !trimmed.contains([',', ';', '\t'])) {
            next = 0;
            continue;
        }
        if rows.len() == 0 && is_preamble(trimmed) {
            continue;
        }
        if trimmed.starts_with('(') && trimmed.split_once(')').is_some_and(|(_, rest)| words(rest).next().is_some()) {
            return Err(Fault::new(trimmed, "this lists the entries of a sparse matrix; print it in full"));
        }
        let is_valid = |line: &str| Reader::new(field).read(line).is_ok();
        if let Some((_, rest)) = line.split_once('=').filter(|(_, rest)| rows.len() == 0 && is_valid(rest)) {
            line = if words(rest).next().is_some() { rest } else { line };
        }
        let Some(line) = table.row_of_integers(line, is_valid)? else { continue };
        let line = line.trim_end_matches([',', ';', '\t', ' ']);
        // Among several lines, `;` between single entries is that of European CSV. Else it ends a row.
        let is_run =
            |cell: &str| field.order() <= 10 && cell.len() > 1 && cell.bytes().all(|digit| digit.is_ascii_digit());
        let is_single = |cell: &str| words(cell).nth(1).is_none() && !is_run(cell.trim());
        let is_among_several = table.separator().is_some() || rows.len() > 0 || index + 1 < lines.len();
        if !line.contains(';') || is_among_several && line.split(';').all(is_single) {
            rows.add_to(next, line)?;
            next += 1;
            continue;
        }
        for piece in line.split(';') {
            rows.add_to(next, piece)?;
            next += 1;
        }
    }
    Ok(rows)
}
