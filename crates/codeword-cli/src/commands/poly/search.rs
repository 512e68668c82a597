//! `poly irreducible` and `poly primitive`.

use anyhow::Result;
use codeword::algebra::Polynomial;
use codeword_render::sheet::Style;
use serde_json::json;

use crate::options::Limit;
use crate::patience::waiting;
use crate::print::{self, Printer};

#[derive(clap::Args)]
pub struct Arguments {
    /// The degree
    pub degree: usize,

    #[command(flatten)]
    limit: Limit,
}

pub(super) fn run(
    arguments: &Arguments,
    mut found: impl Iterator<Item = Polynomial>,
    style: Style,
    printer: Printer,
) -> Result<()> {
    // Enough for all the binary ones up to degree 10, and few where each takes long.
    let (limit, mut count) = (arguments.limit.or(if arguments.degree <= 32 { 100 } else { 1 }), 0);
    let mut next = || if arguments.degree <= 32 { found.next() } else { waiting(printer, || found.next()) };
    print::stream(|output| {
        write!(output, "{}", if printer.json { "{\"polynomials\":[" } else { "" })?;
        for polynomial in std::iter::from_fn(&mut next).take(limit) {
            match printer.json {
                true => write!(output, "{}{}", if count > 0 { "," } else { "" }, json!(polynomial.coefficients())),
                false => writeln!(output, "{}", style.line(&style.polynomial(&polynomial))),
            }?;
            count += 1;
        }
        write!(output, "{}", if printer.json { "]}\n" } else { "" })
    })?;
    if count == limit && arguments.limit.or(0) != limit && (arguments.degree > 32 || next().is_some()) {
        printer.note("there are more; --limit or --all lengthens the list");
    }
    Ok(())
}
