//! `codeword info`.

use anyhow::Result;
use codeword::Code;
use codeword::algebra::Field;
use serde_json::json;

use super::Verdict;
use crate::print::{Printer, columns};

/// Describe a code
#[derive(clap::Args)]
pub struct Arguments {
    /// The code, such as 'rs(255,223)'; `codeword list` shows them all
    code: String,
}

pub fn run(arguments: Arguments, printer: Printer) -> Result<Verdict> {
    let code: Code = arguments.code.parse()?;
    let json = || {
        json!({
            "spec": code.to_string(),
            "n": code.length(),
            "k": code.dimension(),
            "q": code.field().order(),
            "d": code.distance(),
            "rate": code.rate(),
        })
    };
    printer.result(json, || text(&code))?;
    Ok(Verdict::Whole)
}

fn text(code: &Code) -> String {
    let facts = [
        ("length n", code.length().to_string()),
        ("dimension k", code.dimension().to_string()),
        ("distance d", code.distance().map_or("unknown without a search".into(), |distance| distance.to_string())),
        ("rate", format!("{:.4}", code.rate())),
        ("symbols", describe(code.field())),
    ];
    let rows = facts.into_iter().chain(code.describe()).map(|(heading, fact)| [heading.into(), fact]);
    // The spec stands apart, so that no wrapping breaks it for copying.
    format!("{code}\n\n{}", columns(rows))
}

fn describe(field: &Field) -> String {
    match (field.order(), field.degree(), field.primitive_element()) {
        (2, ..) => "bits".into(),
        (_, 1, alpha) => format!("{field}, α = {alpha}"),
        (.., alpha) => format!("{field} modulo {}, α = {alpha}", field.polynomial()),
    }
}
