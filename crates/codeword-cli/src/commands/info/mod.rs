//! `codeword info`.

mod convolutional;

use anyhow::{Result, bail};
use clap::ValueEnum;
use codeword::Code;
use codeword::algebra::Field;
use serde_json::{Value, json};

use super::Verdict;
use crate::options::parse_code;
use crate::print::{Printer, columns};

/// Describe a code
#[derive(clap::Args)]
pub struct Arguments {
    /// The code, such as 'rs(255,223)'; `codeword list` shows them all
    code: String,

    /// Work out more about the code
    #[arg(long, value_name = "ITEM,…", value_enum, value_delimiter = ',', ignore_case = true)]
    show: Vec<Item>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Item {
    /// The minimum distance, or the free distance of a convolutional code
    Distance,
    /// Convolutional: whether it is catastrophic
    Properties,
    /// Convolutional: the window τ(e) that corrects e errors
    Windows,
    /// Convolutional: the paths and bit errors of the ten lowest weights
    Spectrum,
    /// Convolutional: the next state and the output for each state and input
    States,
}

/// An item, as keys for JSON and as a paragraph.
struct Section(Value, String);

pub fn run(arguments: Arguments, printer: Printer) -> Result<Verdict> {
    let code = parse_code(&arguments.code)?;
    let sections = arguments.show.iter().map(|&item| section(&code, item)).collect::<Result<Vec<_>>>()?;
    let json = || {
        let mut json = json!({
            "spec": code.to_string(),
            "n": code.length(),
            "k": code.dimension(),
            "q": code.field().order(),
            "d": code.distance(),
            "rate": code.rate(),
            "corrects": code.radius(),
        });
        let keys = sections.iter().filter_map(|Section(keys, _)| keys.as_object()).flatten();
        keys.for_each(|(key, value)| json[key] = value.clone());
        json
    };
    printer.result(json, || sections.iter().fold(text(&code), |text, Section(_, more)| format!("{text}\n\n{more}")))?;
    Ok(Verdict::Whole)
}

fn section(code: &Code, item: Item) -> Result<Section> {
    if let Some(code) = code.as_convolutional() {
        return convolutional::section(code, item);
    }
    match (item, code.distance()) {
        (Item::Distance, Some(distance)) => {
            Ok(Section(json!({ "d": distance }), format!("minimum distance  {distance}")))
        }
        (Item::Distance, None) => {
            bail!("the distance of this code is not known; for a chain, ask about each code in it")
        }
        _ => bail!("this item of --show is only for a convolutional code by itself"),
    }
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
