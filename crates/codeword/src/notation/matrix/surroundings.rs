//! The text around a matrix. It may name the matrix or its type, but nothing that would change it.

use alloc::format;

use crate::algebra::Field;
use crate::notation::{self, Fault, Parsed, polynomial, quoted};

/// The calls that leave a matrix as it is. So does any whose name begins with `gf`.
const CONSTRUCTORS: [&str; 10] =
    ["array", "asarray", "matrix", "mat", "tensor", "logical", "double", "uint8", "int8", "sparse"];

/// A line without the prompt of an interpreter.
pub(super) fn without_prompt(line: &str) -> &str {
    let trimmed = line.trim_start();
    let numbered = trimmed.strip_prefix("Out[").and_then(|rest| rest.split_once("]:")).map(|(_, rest)| rest);
    numbered.or([">>>", ">>", "gap>", "sage:"].iter().find_map(|prompt| trimmed.strip_prefix(prompt))).unwrap_or(line)
}

fn refuse<'a>(text: Option<&'a str>) -> Parsed<'a, ()> {
    let outside = |text| Fault::new(text, format!("{} lies outside the brackets; give the matrix alone", quoted(text)));
    text.map_or(Ok(()), |text| Err(outside(text.trim())))
}

/// The lines above the first bracket, and what precedes it on its own.
pub(super) fn check_before<'a>(above: &[&'a str], start: &'a str) -> Parsed<'a, ()> {
    let is_row = |line: &&str| line.contains(|c: char| c.is_ascii_digit()) && !line.contains(char::is_alphabetic);
    refuse(above.iter().copied().find(is_row))?;
    let is_plain_call = |call: &str| {
        let name = call.trim().rsplit('.').next().unwrap_or(call).to_ascii_lowercase();
        let is_word = call.trim().chars().all(|c| c.is_alphanumeric() || matches!(c, '.' | '_'));
        is_word && (name.starts_with("gf") || CONSTRUCTORS.contains(&&name[..]))
    };
    // After the last call opens, only Sage's field may come before the matrix.
    let mut calls = start.rsplit('=').next().unwrap_or(start).split('(');
    let last = calls.next_back().unwrap_or_default().trim();
    let is_field = last.split_once(')').is_some_and(|(_, rest)| rest.trim() == ",");
    refuse((!(last.is_empty() || is_field) || !calls.all(is_plain_call)).then_some(start))
}

/// What follows the last bracket on its line, and the lines below.
pub(super) fn check_after<'a>(end: &'a str, below: &[&'a str]) -> Parsed<'a, ()> {
    let is_harmless = |line: &&str| {
        let text = line.trim_matches(|c: char| c.is_whitespace() || matches!(c, ';' | ')'));
        let is_one = |factor: &str| factor == "Z(2" || factor.ends_with(")^0") || factor.starts_with("One(");
        let is_arguments = [",", "dtype=", "order="].iter().any(|start| text.starts_with(start)) && !text.contains(')');
        text.is_empty() || is_arguments || text.strip_prefix('*').is_some_and(|factor| is_one(factor.trim_start()))
    };
    refuse([end].iter().chain(below).copied().find(|line| !is_harmless(line)))
}

/// Refuses a matrix that names a field other than the one it is read in, as MATLAB, GAP and galois print them.
pub(super) fn check_field<'a>(line: &'a str, field: &Field) -> Parsed<'a, ()> {
    if !line.contains('=') {
        return Ok(());
    }
    if let Some((_, rest)) = line.split_once("order=").or(line.split_once("z = Z(")) {
        let order = rest.split([',', ')']).next().unwrap_or(rest).trim();
        if notation::order(order).is_ok_and(|order| order != field.order().into()) {
            return Err(Fault::new(order, format!("this matrix is over GF({order}), not {field}; add q={order}")));
        }
    }
    if let Some((_, rest)) = line.split_once("Primitive polynomial =") {
        let text = rest.split('(').next().unwrap_or(rest).trim();
        if polynomial(text, &Field::prime(2))? != field.polynomial() {
            return Err(Fault::new(text, format!("this matrix is over the field of {text}; add field={text}")));
        }
    }
    Ok(())
}
