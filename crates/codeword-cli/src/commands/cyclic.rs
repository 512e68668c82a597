//! `codeword cyclic`.

use std::io::{self, Write};

use anyhow::{Result, ensure};
use codeword::algebra::{Field, Polynomial};
use codeword::analysis::{BigUint, CyclicCodes, Polynomials};
use codeword_render::sheet::{Sheet, Style, listed};
use serde_json::{Value, json};

use super::Verdict;
use crate::options::{Limit, Symbols};
use crate::patience::waiting;
use crate::print::{self, Printer};

/// Without --limit: the most codes, and the most of their symbols squared.
const USUAL_CODES: usize = 1024;
const USUAL_WORK: usize = 1 << 27;

/// List the cyclic codes of a length, with the cyclotomic cosets and the idempotents
#[derive(clap::Args)]
pub struct Arguments {
    /// The length
    #[arg(value_name = "N")]
    length: usize,

    /// Only the codes of this dimension
    #[arg(long, value_name = "K")]
    dimension: Option<usize>,

    #[command(flatten)]
    limit: Limit,

    #[command(flatten)]
    symbols: Symbols,

    #[command(flatten)]
    style: Style,
}

struct Listing {
    field: Field,
    length: usize,
    codes: CyclicCodes,
    /// Of those that are wanted, unless they are too many to count.
    count: Option<BigUint>,
    /// One for each coset, unless they would be too long to print.
    idempotents: Option<Vec<Option<Polynomial>>>,
}

pub fn run(Arguments { length, dimension, limit, symbols, style }: Arguments, printer: Printer) -> Result<Verdict> {
    let field = symbols.field()?;
    let codes = waiting(printer, || CyclicCodes::new(&field, length))?;
    ensure!(dimension <= Some(length), "the dimension must be at most the length, {length}");
    let is_short = length * codes.cosets().len() <= 1 << 22 && length <= 1 << 13;
    let idempotents = is_short.then(|| codes.components().map(|code| code.idempotent).collect());
    let listing =
        Listing { count: waiting(printer, || codes.count(dimension).ok()), field, length, codes, idempotents };
    let limit = limit.or((USUAL_WORK / length / length).clamp(4, USUAL_CODES));
    let codes = listing.codes.codes(dimension).take(limit);
    print::stream(|output| {
        if printer.json { listing.write_json(codes, output) } else { listing.write_text(codes, style, output) }
    })?;
    if listing.count.is_none_or(|count| count > limit.into()) {
        printer.note(format!(
            "only the first {limit} are listed; --dimension narrows the list, and --limit or --all lengthens it"
        ));
    }
    Ok(Verdict::Whole)
}

impl Listing {
    fn dimension(&self, code: &Polynomials) -> usize {
        self.length + 1 - code.generator.coefficients().len()
    }

    /// The zero code has none.
    fn spec(&self, code: &Polynomials) -> Option<String> {
        let (order, alpha) = (self.field.order(), self.field.primitive_element());
        let field = match self.field.degree() {
            _ if order == 2 => String::new(),
            2.. if Field::new(order).as_ref() != Ok(&self.field) => {
                format!(",q={order},field={},alpha={alpha}", self.field.polynomial())
            }
            _ => format!(",q={order}"),
        };
        (self.dimension(code) > 0).then(|| format!("cyclic({},g={}{field})", self.length, code.generator))
    }

    /// One object, whose codes are written as they are found.
    fn write_json(&self, codes: impl Iterator<Item = Polynomials>, output: &mut dyn Write) -> io::Result<()> {
        let terms = |polynomial: Option<&Polynomial>| Value::from(polynomial.map(Polynomial::coefficients));
        let head = json!({
            "n": self.length,
            "q": self.field.order(),
            "count": self.count.as_ref().map(BigUint::to_string),
            "cosets": self.codes.cosets(),
            "factors": self.codes.factors().iter().map(Polynomial::coefficients).collect::<Vec<_>>(),
            "multiplicity": self.codes.multiplicity(),
            "idempotents": self.idempotents.as_ref().map(|found| found.iter().map(|one| terms(one.as_ref())).collect::<Vec<_>>()),
            "codes": [],
        });
        write!(output, "{}", head.to_string().trim_end_matches("]}"))?;
        for (index, code) in codes.enumerate() {
            let [g, h, idempotent] = [Some(&code.generator), code.check.as_ref(), code.idempotent.as_ref()].map(terms);
            let keys = json!({ "k": self.dimension(&code), "g": g, "h": h, "idempotent": idempotent, "spec": self.spec(&code) });
            write!(output, "{}{keys}", if index > 0 { "," } else { "" })?;
        }
        writeln!(output, "]}}")
    }

    fn write_text(
        &self,
        mut codes: impl Iterator<Item = Polynomials>,
        style: Style,
        output: &mut dyn Write,
    ) -> io::Result<()> {
        let shown = |polynomial: &Option<Polynomial>| {
            polynomial.as_ref().map_or("none".into(), |found| style.polynomial(found))
        };
        let (length, times) = (self.length, Some(self.codes.multiplicity()).filter(|&count| count > 1));
        let title = format!(
            "the factors of $x^{{{length}}} − 1$ over {}{}",
            self.field,
            times.map_or(String::new(), |count| format!(", each {count} times"))
        );
        let rows = self.codes.cosets().iter().zip(self.codes.factors()).enumerate().map(|(index, (coset, factor))| {
            [listed(coset), style.polynomial(factor)]
                .into_iter()
                .chain(self.idempotents.as_ref().map(|found| shown(&found[index])))
        });
        let headings = ["coset", "factor"].into_iter().chain(self.idempotents.as_ref().map(|_| "primitive idempotent"));
        let count = self.count.as_ref().map_or("the".into(), BigUint::to_string);
        let count = Sheet::text(format!("{count} cyclic code{}", if count == "1" { "" } else { "s" }));
        writeln!(output, "{}", style.render(&[Sheet::table(title, headings, rows), count]))?;
        // A table at a time, so that the first appear at once.
        loop {
            let page = codes.by_ref().take((USUAL_WORK / 8 / length / length).clamp(1, USUAL_CODES));
            let rows: Vec<_> = page
                .map(|code| {
                    [self.dimension(&code).to_string(), style.polynomial(&code.generator), shown(&code.idempotent)]
                })
                .collect();
            if rows.is_empty() {
                return Ok(());
            }
            writeln!(output, "\n{}", style.render(&[Sheet::table("", ["$k$", "generator", "idempotent"], rows)]))?;
        }
    }
}
