//! `codeword field`.

use anyhow::Result;
use codeword::algebra::{Field, Polynomial};
use codeword_render::sheet::{Sheet, Style};
use serde_json::json;

use super::Verdict;
use super::info::describe;
use crate::options::{FieldDefinition, parse_order};
use crate::print::Printer;

/// Print the table of a finite field
#[derive(clap::Args)]
pub struct Arguments {
    /// The number of elements, such as 16 or 3^2
    #[arg(value_name = "Q", value_parser = parse_order)]
    order: u32,

    #[command(flatten)]
    definition: FieldDefinition,

    #[command(flatten)]
    style: Style,
}

pub fn run(Arguments { order, definition, style }: Arguments, printer: Printer) -> Result<Verdict> {
    let field = definition.with_order(Some(order))?;
    let powers: Vec<_> = (0..order - 1).map(|exponent| field.alpha_power(exponent.into())).collect();
    let (polynomial, minimal) = (field.polynomial(), field.minimal_polynomials());
    if field.degree() > 1 && u32::from(field.primitive_element()) != field.characteristic() {
        printer.note(format!("α is not x, but the element {}", field.primitive_element()));
    }
    let json = || {
        json!({
            "q": order,
            "polynomial": polynomial.coefficients(),
            "alpha": field.primitive_element(),
            "powers": powers,
            "minimal_polynomials": minimal.iter().map(Polynomial::coefficients).collect::<Vec<_>>(),
        })
    };
    printer.result(json, || {
        let row = |(exponent, (&power, minimal)): (usize, (&u16, &Polynomial))| {
            let (vector, order) =
                (style.word(polynomial.field(), &vector(&field, power)), field.element_order(power).unwrap_or(1));
            [format!("$α^{{{exponent}}}$"), power.to_string(), vector, order.to_string(), style.polynomial(minimal)]
        };
        let zero = ["$0$", "0", &style.word(polynomial.field(), &vector(&field, 0)), "", "$x$"].map(String::from);
        let name = if order == 2 { field.to_string() } else { describe(&field) };
        let rows = [zero].into_iter().chain(powers.iter().zip(&minimal).enumerate().map(row));
        let headings = ["power", "integer", "vector", "order", "minimal polynomial"];
        style.render(&[Sheet::table(format!("{name}; a vector begins with the constant term"), headings, rows)])
    })?;
    Ok(Verdict::Whole)
}

fn vector(field: &Field, element: u16) -> Vec<u16> {
    let prime = field.characteristic();
    (0..field.degree()).map(|place| (u32::from(element) / prime.pow(place) % prime) as u16).collect()
}
