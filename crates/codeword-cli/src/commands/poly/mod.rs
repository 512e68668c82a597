//! `codeword poly`.

mod facts;
mod search;

use anyhow::{Context, Result, bail, ensure};
use codeword::Word;
use codeword::algebra::{Field, Polynomial};
use codeword_render::sheet::{Sheet, Style};
use serde_json::Value;

use super::Verdict;
use crate::options::Symbols;
use crate::patience::waiting;
use crate::print::Printer;

/// The product of two degrees, in a division or a greatest common divisor.
const MOST_WORK: f64 = 2e10;

const EXAMPLES: &str = "\
Examples:
  codeword poly factor x^15-1
  codeword poly divide x^4+a x+a^3 --q 16";

/// Calculate with polynomials over a finite field
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    operation: Operation,

    #[command(flatten)]
    symbols: Symbols,

    #[command(flatten)]
    style: Style,
}

#[derive(clap::Args)]
struct One {
    /// A polynomial, such as 1+x+x^3, x^7-1 or 0x11d
    #[arg(value_name = "A", allow_hyphen_values = true)]
    first: String,
}

#[derive(clap::Args)]
struct Two {
    #[command(flatten)]
    one: One,

    /// Another
    #[arg(value_name = "B", allow_hyphen_values = true)]
    second: String,
}

#[derive(clap::Subcommand)]
enum Operation {
    /// The sum
    Add(Two),
    /// The product
    Multiply(Two),
    /// The quotient and the remainder of A by B
    Divide(Two),
    /// The greatest common divisor, and s and t with gcd = sA + tB
    Gcd(Two),
    /// The irreducible factors
    Factor(One),
    /// The distinct roots in the field
    Roots(One),
    /// Whether it is irreducible or primitive, and its order
    Info(One),
    /// The values at some points
    Evaluate {
        #[command(flatten)]
        one: One,
        /// Such as 0,1,a^3 [default: every element]
        #[arg(allow_negative_numbers = true)]
        points: Vec<String>,
    },
    /// The polynomial of least degree with these values at these points
    Interpolate {
        /// Such as 0,1,a^3
        points: String,
        /// One for each point
        values: String,
    },
    /// The finite Fourier transform of a word, whose length must divide q − 1
    Transform {
        /// The symbols, which are a polynomial's coefficients from the lowest
        word: String,
        /// Undo it
        #[arg(long)]
        inverse: bool,
    },
    /// Find irreducible polynomials of a degree
    Irreducible(search::Arguments),
    /// Find primitive polynomials of a degree
    Primitive(search::Arguments),
}

/// Each result by its key, for JSON and for people.
type Results = Vec<(&'static str, Value, String)>;

pub fn run(Arguments { operation, symbols, style }: Arguments, printer: Printer) -> Result<Verdict> {
    let field = symbols.field()?;
    match &operation {
        Operation::Irreducible(search) => {
            search::run(search, waiting(printer, || Polynomial::irreducibles(&field, search.degree))?, style, printer)
        }
        Operation::Primitive(search) => {
            search::run(search, waiting(printer, || Polynomial::primitives(&field, search.degree))?, style, printer)
        }
        _ => {
            let results = waiting(printer, || calculate(&operation, &field, style))?;
            let sheet = Sheet::facts(
                "",
                results.iter().filter(|(.., text)| !text.is_empty()).map(|(key, _, text)| (*key, text.clone())),
            );
            printer.result(
                || results.iter().map(|(key, value, _)| (*key, value.clone())).collect(),
                || style.render(&[sheet]),
            )
        }
    }?;
    Ok(Verdict::Whole)
}

fn calculate(operation: &Operation, field: &Field, style: Style) -> Result<Results> {
    let one = |one: &One| Polynomial::parse(&one.first, field);
    let two = |two: &Two| Ok::<_, anyhow::Error>((one(&two.one)?, Polynomial::parse(&two.second, field)?));
    let named = |key, polynomial: Polynomial| (key, polynomial.coefficients().into(), style.polynomial(&polynomial));
    let elements = |key, elements: Vec<u16>| (key, elements.clone().into(), style.list(field, &elements));
    Ok(match operation {
        Operation::Add(operands) => two(operands).and_then(|(a, b)| Ok(vec![named("sum", a.add(&b)?)]))?,
        Operation::Multiply(operands) => {
            two(operands).and_then(|(a, b)| Ok(vec![named("product", a.multiply(&b)?)]))?
        }
        Operation::Divide(operands) => {
            let (a, b) = two(operands)?;
            let degree = b.degree().context("division by zero; give another divisor")?;
            check_work(field, a.coefficients().len().saturating_sub(degree), degree)?;
            let (quotient, remainder) = a.divide(&b)?;
            vec![named("quotient", quotient), named("remainder", remainder)]
        }
        Operation::Gcd(operands) => {
            let (a, b) = two(operands)?;
            check_work(field, 4 * a.coefficients().len(), b.coefficients().len())?;
            let (gcd, s, t) = a.extended_gcd(&b)?;
            vec![named("gcd", gcd), named("s", s), named("t", t)]
        }
        Operation::Factor(operand) => facts::factors(&one(operand)?, style)?,
        Operation::Roots(operand) => vec![elements("roots", one(operand)?.roots())],
        Operation::Info(operand) => facts::info(&one(operand)?, style)?,
        Operation::Evaluate { one: operand, points } => {
            let every = || (0..field.order()).map(|point| point as u16).collect();
            let points = if points.is_empty() { every() } else { field.parse_elements(&points.join(" "))? };
            let polynomial = one(operand)?;
            check_work(field, 4 * points.len(), polynomial.coefficients().len())?;
            let values = points.iter().map(|&point| polynomial.evaluate(point)).collect::<Result<_, _>>()?;
            vec![elements("points", points), elements("values", values)]
        }
        Operation::Interpolate { points, values } => {
            vec![named(
                "polynomial",
                Polynomial::interpolate(field, &field.parse_elements(points)?, &field.parse_elements(values)?)?,
            )]
        }
        Operation::Transform { word, inverse } => {
            let word = Word::parse(word, field)?;
            ensure!(word.erasures().is_empty(), "a transform needs every symbol; none may be erased");
            let transform = if *inverse { Field::inverse_transform } else { Field::transform };
            vec![elements("transform", transform(field, word.symbols())?)]
        }
        Operation::Irreducible(_) | Operation::Primitive(_) => bail!("a search is no calculation"),
    })
}

fn check_work(field: &Field, rows: usize, terms: usize) -> Result<()> {
    let (work, most) = (rows as f64 * terms as f64, MOST_WORK * if field.order() == 2 { 16.0 } else { 1.0 });
    ensure!(
        work <= most,
        "these are too large: it would take {work:.0e} products, and the limit is {most:.0e}; lower the degrees"
    );
    Ok(())
}
