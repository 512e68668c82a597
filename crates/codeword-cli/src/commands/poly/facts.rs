//! `poly factor` and `poly info`.

use anyhow::Result;
use codeword::Error;
use codeword::algebra::Polynomial;
use codeword::analysis::BigUint;
use codeword_render::sheet::{Style, yes_or_no};
use serde_json::Value;

use super::Results;

/// The greatest number that every reader of JSON holds exactly.
const LARGEST_EXACT: u64 = 1 << 53;

pub(super) fn factors(polynomial: &Polynomial, style: Style) -> Result<Results> {
    let (factors, leading) = (polynomial.factor()?, polynomial.coefficients().last().copied().unwrap_or(0));
    let repeated = factors.iter().flat_map(|(factor, count)| std::iter::repeat_n(factor.coefficients(), *count));
    let power = |(factor, count): &(Polynomial, usize)| {
        let exponent = if *count > 1 { format!("^{{{count}}}") } else { String::new() };
        format!("$({}){exponent}$", style.polynomial(factor).trim_matches('$'))
    };
    let unit = (leading != 1 || factors.is_empty()).then(|| style.element(polynomial.field(), leading));
    let text = unit.into_iter().chain(factors.iter().map(power)).collect::<Vec<_>>().join(" ");
    Ok(vec![("factors", repeated.collect(), text), ("leading", leading.into(), String::new())])
}

pub(super) fn info(polynomial: &Polynomial, style: Style) -> Result<Results> {
    let degree = polynomial.degree();
    let is_irreducible = degree.is_some() && matches!(polynomial.factor()?[..], [(_, 1)]);
    let (order, lack) = match polynomial.order() {
        Err(Error::TooLarge { message, .. }) => (None, Some(format!("unknown: {message}"))),
        order => (order?, None),
    };
    let period = degree.map(|degree| BigUint::from(polynomial.field().order()).pow(degree as u32) - 1u8);
    let is_primitive = (!is_irreducible || lack.is_none()).then(|| is_irreducible && order == period);
    let number = |order: &BigUint| {
        u64::try_from(order).ok().filter(|&order| order <= LARGEST_EXACT).map_or(order.to_string().into(), Value::from)
    };
    let order_text = order.as_ref().map(BigUint::to_string).or(lack).unwrap_or("none, since $x$ divides it".into());
    Ok(vec![
        ("polynomial", polynomial.coefficients().into(), style.polynomial(polynomial)),
        ("degree", degree.into(), degree.map_or("none".into(), |degree| degree.to_string())),
        ("irreducible", is_irreducible.into(), yes_or_no(is_irreducible)),
        ("primitive", is_primitive.into(), is_primitive.map_or("unknown".into(), yes_or_no)),
        ("order", order.as_ref().map(number).into(), order_text),
    ])
}
