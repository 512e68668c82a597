//! `codeword equivalent`.

use anyhow::Result;
use codeword::analysis::Analysis;
use codeword_render::sheet::{Sheet, Style};
use serde_json::json;

use super::Verdict;
use crate::options::parse_code;
use crate::patience::Patience;
use crate::print::Printer;

/// Tell whether two block codes differ only in the order of their positions
#[derive(clap::Args)]
pub struct Arguments {
    /// A code, such as 'hamming(3)'
    #[arg(value_name = "A")]
    first: String,

    /// The code to map it onto
    #[arg(value_name = "B")]
    second: String,

    #[command(flatten)]
    patience: Patience,

    #[command(flatten)]
    style: Style,
}

pub fn run(Arguments { first, second, patience, style }: Arguments, printer: Printer) -> Result<Verdict> {
    let (first, second) = (parse_code(&first)?, parse_code(&second)?);
    let found =
        patience.with(printer, |watch| Analysis::new(&first)?.watched(watch).equivalence(&Analysis::new(&second)?))?;
    let scales = found.as_ref().map(|found| &found.scales).filter(|scales| scales.iter().any(|&scale| scale != 1));
    let permutation = found.as_ref().map(|found| &found.permutation);
    let text = || {
        let Some(permutation) = permutation else { return style.line("not equivalent") };
        let numbers = |name: &str, numbers: Vec<usize>| {
            [name.into()].into_iter().chain(numbers.iter().map(usize::to_string)).collect()
        };
        let mut rows: Vec<Vec<_>> = vec![
            numbers("position in B", (0..permutation.len()).collect()),
            numbers("position in A", permutation.clone()),
        ];
        let factors =
            |scales: &Vec<u16>| scales.iter().map(|&scale| style.element(first.field(), scale)).collect::<Vec<_>>();
        rows.extend(scales.map(|scales| [vec!["times".into()], factors(scales)].concat()));
        let title = if scales.is_some() { "equivalent, if positions may also be scaled" } else { "equivalent" };
        style.render(&[Sheet::table(title, [""; 0], rows)])
    };
    printer.result(|| json!({ "equivalent": found.is_some(), "permutation": permutation, "scales": scales }), text)?;
    Ok(Verdict::Whole)
}
