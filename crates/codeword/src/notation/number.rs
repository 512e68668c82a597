//! Integers, exponents and field elements.

use alloc::format;

use super::{Fault, Parsed, quoted, strip_prefix_ignoring_case};
use crate::algebra::Field;

pub(crate) const MINUS: [char; 3] = ['-', '−', '–'];
pub(super) const ALPHA: [char; 6] = ['a', 'A', 'α', 'b', 'B', 'β'];
const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// A whole number: decimal (`12`, or `12.0` and `1.2e+01` as other programs write it), `0x`, `0o` or `0b`.
pub(crate) fn integer(text: &str) -> Parsed<'_, u64> {
    if (1..20).contains(&text.len()) && text.bytes().all(|digit| digit.is_ascii_digit()) {
        return Ok(text.bytes().fold(0, |value, digit| 10 * value + u64::from(digit - b'0')));
    }
    let scientific = text.contains(['e', 'E']) && (text.contains('.') || text.contains("+0"));
    if let Some(value) = scientific.then(|| text.parse::<f64>().ok()).flatten()
        && f64::from(value as u32) == value
    {
        return Ok(value as u64);
    }
    let unsigned = text.strip_prefix('+').unwrap_or(text);
    let prefixed = |(prefix, radix)| Some((strip_prefix_ignoring_case(unsigned, prefix)?, radix));
    let (digits, radix) = [("0x", 16), ("0o", 8), ("0b", 2)].into_iter().find_map(prefixed).unwrap_or_else(|| {
        let whole = unsigned.split_once('.').filter(|(_, fraction)| fraction.bytes().all(|digit| digit == b'0'));
        (whole.map_or(unsigned, |(whole, _)| whole), 10)
    });
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        let message = match text {
            "" => "a number is missing here".into(),
            _ if text.starts_with(MINUS) => format!("expected a number that is not negative, not {}", quoted(text)),
            _ => format!("expected a whole number, not {}", quoted(text)),
        };
        return Err(Fault::new(text, message));
    }
    u64::from_str_radix(digits, radix).map_err(|_| too_large(text))
}

pub(crate) fn signed_integer(text: &str) -> Parsed<'_, i64> {
    let magnitude = text.strip_prefix(MINUS);
    let value = i64::try_from(integer(magnitude.map_or(text, str::trim_start))?).map_err(|_| too_large(text))?;
    Ok(if magnitude.is_some() { -value } else { value })
}

/// The order of a field, such as `81` or `3^4`. One beyond 64 bits comes out as the largest.
pub(crate) fn order(text: &str) -> Parsed<'_, u64> {
    let (base, exponent) = text.split_once('^').unwrap_or((text, "1"));
    Ok(integer(base.trim())?.saturating_pow(integer(exponent.trim())?.min(64) as u32))
}

/// A number with any sign, fraction and exponent, or `NaN` or `inf`.
pub(crate) fn real(text: &str) -> Option<f64> {
    text.parse().ok().or_else(|| text.replace(MINUS, "-").parse().ok())
}

fn too_large(text: &str) -> Fault<'_> {
    Fault::new(text, format!("the number {} is too large", quoted(text)))
}

/// Reads `^5`, `**5`, `^{5}` or `⁵` from the front, and returns the rest. No exponent is 1.
pub(super) fn exponent(text: &str) -> Parsed<'_, (i64, &str)> {
    let trimmed = text.trim_start();
    if let Some(raised) = trimmed.strip_prefix('^').or_else(|| trimmed.strip_prefix("**")).map(str::trim_start) {
        if let Some((inside, rest)) = raised.strip_prefix(['{', '(']).and_then(|open| open.split_once(['}', ')'])) {
            return Ok((signed_integer(inside.trim())?, rest));
        }
        let rest = raised.strip_prefix(MINUS).unwrap_or(raised).trim_start_matches(|c: char| c.is_ascii_digit());
        return Ok((signed_integer(&raised[..raised.len() - rest.len()])?, rest));
    }
    let rest = text.trim_start_matches(SUPERSCRIPTS);
    let raised = &text[..text.len() - rest.len()];
    let mut digits = raised.chars().filter_map(|c| SUPERSCRIPTS.iter().position(|&digit| digit == c));
    let value = digits.try_fold(0i64, |value, digit| value.checked_mul(10)?.checked_add(digit as i64));
    Ok((if raised.is_empty() { 1 } else { value.ok_or_else(|| too_large(raised))? }, rest))
}

/// Reads a power of α from the front, if one is there, and returns the rest.
pub(super) fn alpha_power<'a>(text: &'a str, field: &Field) -> Parsed<'a, Option<(u16, &'a str)>> {
    let Some(rest) = text.strip_prefix(ALPHA) else { return Ok(None) };
    let (exponent, rest) = exponent(rest)?;
    Ok(Some((field.alpha_power(exponent.rem_euclid(i64::from(field.order() - 1)) as u64), rest)))
}

/// An element: an integer below q, a power of α, or in odd characteristic the negative of one.
pub(crate) fn element<'a>(text: &'a str, field: &Field) -> Parsed<'a, u16> {
    let negated = text.strip_prefix(MINUS).filter(|rest| field.characteristic() != 2 || real(rest) == Some(0.0));
    let magnitude = negated.unwrap_or(text);
    let value = match alpha_power(magnitude, field)? {
        Some((power, "")) => power,
        _ => in_field(magnitude, integer(magnitude).map_err(|fault| with_hint(fault, magnitude))?, field)?,
    };
    Ok(if negated.is_some() { field.arithmetic().negate(value) } else { value })
}

fn with_hint<'a>(mut fault: Fault<'a>, text: &str) -> Fault<'a> {
    if text.chars().all(|c| c.is_ascii_hexdigit()) && text.chars().any(|c| c.is_ascii_alphabetic()) {
        fault.message += "; write 0x before a hex symbol, or hex: before a run of bytes";
    }
    fault
}

pub(super) fn in_field<'a>(text: &'a str, value: u64, field: &Field) -> Parsed<'a, u16> {
    if value < u64::from(field.order()) {
        return Ok(value as u16);
    }
    let largest = field.order() - 1;
    Err(Fault::new(text, format!("{value} is not in {field}, whose symbols run from 0 to {largest}")))
}
