//! Polynomials, as sums of terms or as the bits of an integer.

use alloc::format;
use alloc::vec::Vec;

use super::number::{MINUS, alpha_power, exponent, in_field};
use super::{Fault, Parsed, element, integer, quoted, strip_prefix_ignoring_case};
use crate::Error;
use crate::algebra::{Field, Polynomial};

const HIGHEST_DEGREE: i64 = 1 << 20;
const HIGHEST_PRODUCT: i64 = 1 << 14;

impl Polynomial {
    /// Reads `1+x+x^3`, `x³ + x + 1`, `1+D+D^3`, `x^7-1`, `2x^2+a^3x+1`, or a product such as `(x+1)^2(x^2+x+1)`.
    ///
    /// Over GF(2) an integer also gives the coefficients, the leading one included: `0xb`,
    /// `0b1011`, `0o13` or `285`. A number such as `1011` could be binary or decimal, and is refused.
    pub fn parse(text: &str, field: &Field) -> Result<Self, Error> {
        polynomial(text, field).map_err(|fault| fault.within(text))
    }
}

pub(crate) fn polynomial<'a>(text: &'a str, field: &Field) -> Parsed<'a, Polynomial> {
    let text = text.trim();
    if let Some(product) = product(text, field)? {
        return Ok(product);
    }
    let bits = if field.order() == 2 { binary_integer(text)? } else { None };
    let coefficients = bits.map_or_else(|| sum_of_terms(text, field), Ok)?;
    Ok(Polynomial::trimmed(field, coefficients))
}

/// Factors in brackets, each perhaps to a power, after at most one term: `2x(x+1)^2(x^2+1)`.
fn product<'a>(text: &'a str, field: &Field) -> Parsed<'a, Option<Polynomial>> {
    let is_sum = |inside: &str| {
        inside
            .split(')')
            .next()
            .is_some_and(|inside| sum_of_terms(inside.trim(), field).is_ok_and(|terms| terms.len() > 1))
    };
    let Some((start, _)) = text.match_indices('(').find(|(start, _)| is_sum(&text[start + 1..])) else {
        return Ok(None);
    };
    let (head, mut rest) = (text[..start].trim_end_matches([' ', '*', '·']), &text[start..]);
    let mut product = if head.is_empty() { Vec::from([1]) } else { sum_of_terms(head, field)? };
    if head.get(1..).is_some_and(|after| after.contains('+') || after.contains(MINUS)) {
        return Err(Fault::new(text, "a product cannot be a term of a sum; multiply it out"));
    }
    while !rest.is_empty() {
        let (inside, after) = rest
            .strip_prefix('(')
            .and_then(|open| open.split_once(')'))
            .ok_or_else(|| Fault::new(rest, format!("expected another factor in brackets, not {}", quoted(rest))))?;
        let (factor, (power, after)) =
            (Polynomial::trimmed(field, sum_of_terms(inside.trim(), field)?), exponent(after)?);
        let degree =
            power.saturating_mul(factor.degree().unwrap_or(0).max(1) as i64).saturating_add(product.len() as i64);
        if power < 0 || degree > HIGHEST_PRODUCT {
            return Err(Fault::new(
                rest,
                format!("the degree of a product is out of range: the limit is 0 to {HIGHEST_PRODUCT}"),
            ));
        }
        let times = |product: Polynomial, _| product.times(&factor);
        product = (0..power).fold(Polynomial::trimmed(field, product), times).coefficients().into();
        rest = after.trim_start_matches([' ', '*', '·']);
    }
    Ok(Some(Polynomial::trimmed(field, product)))
}

/// The bits of `text`, lowest first, if it is an integer.
fn binary_integer(text: &str) -> Parsed<'_, Option<Vec<u16>>> {
    for (prefix, width) in [("0x", 4), ("0o", 3), ("0b", 1)] {
        let Some(digits) = strip_prefix_ignoring_case(text, prefix) else { continue };
        let digits: Option<Vec<_>> = digits.chars().rev().map(|digit| digit.to_digit(1 << width)).collect();
        let digits = digits.filter(|digits| !digits.is_empty());
        let digits =
            digits.ok_or_else(|| Fault::new(text, format!("expected digits of base {} after {prefix}", 1 << width)))?;
        return Ok(Some(
            digits.iter().flat_map(|digit| (0..width).map(move |bit| (digit >> bit & 1) as u16)).collect(),
        ));
    }
    if text.is_empty() || !text.bytes().all(|digit| digit.is_ascii_digit()) {
        return Ok(None);
    }
    if text.len() > 1 && text.bytes().all(|digit| digit <= b'1') {
        let message = format!("{} could be binary or decimal; write 0b before it, or use hex with 0x", quoted(text));
        return Err(Fault::new(text, message));
    }
    let value = integer(text)?;
    Ok(Some((0..64).map(|bit| (value >> bit & 1) as u16).collect()))
}

fn sum_of_terms<'a>(text: &'a str, field: &Field) -> Parsed<'a, Vec<u16>> {
    let (mut coefficients, mut rest, tables) = (Vec::new(), text, field.arithmetic());
    loop {
        let negated = rest.strip_prefix(MINUS);
        let (coefficient, degree, after) =
            term(negated.or(rest.strip_prefix('+')).unwrap_or(rest).trim_start(), field)?;
        coefficients.resize(coefficients.len().max(degree + 1), 0);
        let signed = if negated.is_some() { tables.negate(coefficient) } else { coefficient };
        coefficients[degree] = tables.add(coefficients[degree], signed);
        rest = after.trim_start();
        if rest.is_empty() {
            return Ok(coefficients);
        }
        if !rest.starts_with('+') && !rest.starts_with(MINUS) {
            return Err(Fault::new(rest, format!("expected + or - before {}", quoted(rest))));
        }
    }
}

/// Reads a term from the front: its coefficient, its degree, and the rest.
fn term<'a>(text: &'a str, field: &Field) -> Parsed<'a, (u16, usize, &'a str)> {
    let coefficient = coefficient(text, field)?;
    let rest = coefficient.map_or(text, |(_, rest)| rest);
    let variable = rest.trim_start().trim_start_matches(['*', '·']).trim_start().strip_prefix(['x', 'X', 'D', 'd']);
    let (degree, rest) = match (variable, coefficient) {
        (Some(variable), _) => exponent(variable)?,
        (None, Some(_)) => (0, rest),
        (None, None) => return Err(Fault::new(text, "expected a term of a polynomial, such as 1, x or x^3")),
    };
    if !(0..=HIGHEST_DEGREE).contains(&degree) {
        let message = format!("the degree {degree} is out of range: the limit is 0 to {HIGHEST_DEGREE}");
        return Err(Fault::new(&text[..text.len() - rest.len()], message));
    }
    Ok((coefficient.map_or(1, |(value, _)| value), degree as usize, rest))
}

fn coefficient<'a>(text: &'a str, field: &Field) -> Parsed<'a, Option<(u16, &'a str)>> {
    if let Some((inside, rest)) = text.strip_prefix('(').and_then(|open| open.split_once(')')) {
        return Ok(Some((element(inside.trim(), field)?, rest)));
    }
    let hex =
        strip_prefix_ignoring_case(text, "0x").filter(|digits| digits.starts_with(|c: char| c.is_ascii_hexdigit()));
    let rest = match hex {
        Some(digits) => digits.trim_start_matches(|c: char| c.is_ascii_hexdigit()),
        None => text.trim_start_matches(|c: char| c.is_ascii_digit()),
    };
    match &text[..text.len() - rest.len()] {
        "" => alpha_power(text, field),
        number => Ok(Some((in_field(number, integer(number)?, field)?, rest))),
    }
}
