//! `codeword bounds`.

use anyhow::Result;
use codeword::Word;
use codeword::algebra::{Field, Matrix};
use codeword::analysis::Bounds;
use codeword_render::sheet::{Sheet, Style};
use serde_json::json;

use super::Verdict;
use crate::options::parse_order;
use crate::patience::Patience;
use crate::print::Printer;

/// Bound the dimension of a linear code of some length and distance
#[derive(clap::Args)]
pub struct Arguments {
    /// The length
    #[arg(value_name = "N")]
    length: usize,

    /// The minimum distance
    #[arg(value_name = "D")]
    distance: usize,

    /// The order of the field
    #[arg(long, value_name = "Q", value_parser = parse_order, default_value = "2")]
    q: u32,

    /// Build a code that meets the Gilbert–Varshamov bound, and print its spec
    #[arg(long)]
    construct: bool,

    #[command(flatten)]
    patience: Patience,

    #[command(flatten)]
    style: Style,
}

pub fn run(
    Arguments { length, distance, q, construct, patience, style }: Arguments,
    printer: Printer,
) -> Result<Verdict> {
    let bounds = Bounds::new(&Field::new(q)?, length, distance)?;
    let checks = construct.then(|| patience.with(printer, |watch| bounds.construct(&watch))).transpose()?;
    let json = || {
        let mut json = json!({
            "n": length,
            "d": distance,
            "q": q,
            "hamming": bounds.hamming,
            "singleton": bounds.singleton,
            "plotkin": bounds.plotkin,
            "griesmer": bounds.griesmer,
            "gilbert_varshamov": bounds.gilbert_varshamov,
            "best_lower": bounds.lower,
            "best_upper": bounds.upper,
            "perfect": bounds.is_perfect,
            "mds": bounds.is_mds,
        });
        if let Some(checks) = &checks {
            (json["spec"], json["parity_check"]) = (spec(checks).into(), checks.rows().collect());
        }
        json
    };
    printer.result(json, || {
        let built = checks.iter().flat_map(|checks| {
            let title = format!(
                "a code of dimension {} and a distance of at least {distance} has $H =$",
                bounds.gilbert_varshamov
            );
            [style.matrix(title, checks), Sheet::text(format!("`{}`", spec(checks)))]
        });
        style.render(
            &sheets(&bounds, format!("linear codes over GF({q}) with $n = {length}$ and $d = {distance}$"))
                .into_iter()
                .chain(built)
                .collect::<Vec<_>>(),
        )
    })?;
    Ok(Verdict::Whole)
}

fn spec(checks: &Matrix) -> String {
    let rows: Vec<_> = checks.rows().map(|row| Word::from(row.to_vec()).to_text(checks.field())).collect();
    format!("linear(H=[{}],q={})", rows.join(";"), checks.field().order())
}

fn sheets(bounds: &Bounds, title: String) -> [Sheet; 2] {
    let at_most = |dimension: usize| format!("$k ≤ {dimension}$");
    let facts = [
        ("Hamming", at_most(bounds.hamming)),
        ("Singleton", at_most(bounds.singleton)),
        ("Plotkin", bounds.plotkin.map_or("says nothing at so low a distance".into(), at_most)),
        ("Griesmer", at_most(bounds.griesmer)),
        ("Gilbert–Varshamov", format!("$k = {}$ exists", bounds.gilbert_varshamov)),
    ];
    let best = match (bounds.lower, bounds.upper) {
        (lower, upper) if lower == upper => format!("$k = {lower}$"),
        (lower, upper) => format!("${lower} ≤ k ≤ {upper}$"),
    };
    let perfect = match (bounds.is_perfect, bounds.fills_space) {
        (true, _) => format!("yes, with $k = {}$", bounds.hamming),
        (_, true) => "no: the spheres would fill the space, but no such code exists".into(),
        _ => "no: the spheres cannot fill the space".into(),
    };
    let mds = match bounds.is_mds {
        Some(true) => format!("yes, with $k = {}$", bounds.singleton),
        Some(false) => "no: the field is too small".into(),
        None => "none is known, and the MDS conjecture says that there is none".into(),
    };
    [
        Sheet::facts(title, facts),
        Sheet::facts("", [("the best code", best), ("could be perfect", perfect), ("could be MDS", mds)]),
    ]
}
