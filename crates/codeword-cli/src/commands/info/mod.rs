//! `codeword info`.

mod block;
mod convolutional;
pub mod crc;
mod tables;
mod weights;

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::ValueEnum;
use codeword::algebra::Field;
use codeword::analysis::{Analysis, Watch};
use codeword::{Code, Crc};
use codeword_render::sheet::{Sheet, Style};
use serde_json::{Value, json};

use super::Verdict;
use crate::io::Output;
use crate::options::parse_code;
use crate::patience::Patience;
use crate::print::{Printer, merge};

const EXAMPLES: &str = "\
Examples:
  codeword info 'golay(23)' --show weights,properties
  codeword info 'conv(7,[171,133])' --show spectrum";

/// Describe a code, and analyse it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The code, such as 'rs(255,223)'; `codeword list` shows them all
    code: String,

    /// Work out more about the code
    #[arg(long, value_name = "ITEM,…", value_enum, value_delimiter = ',', ignore_case = true)]
    show: Vec<Item>,

    /// For reliability: the chance that a symbol is wrong
    #[arg(long, value_name = "P", allow_negative_numbers = true)]
    crossover: Option<f64>,

    /// Draw the weights of a block code, or the states of a convolutional one; a name that ends in .png gives a PNG
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,

    #[command(flatten)]
    parts: weights::Parts,

    #[command(flatten)]
    patience: Patience,

    #[command(flatten)]
    style: Style,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Item {
    /// The minimum distance, with a word that proves it; the free distance; for a CRC without k, by length
    Distance,
    /// The number of codewords of each weight
    Weights,
    /// The generator matrix
    Generator,
    /// A parity-check matrix
    ParityCheck,
    /// The generator [I, X] of an equivalent code
    StandardForm,
    /// Every codeword
    Codewords,
    /// The cosets by their least weight, and the covering radius
    #[value(alias = "covering-radius")]
    Cosets,
    /// Every word, by its coset and its codeword
    StandardArray,
    /// A leader for each syndrome
    SyndromeTable,
    /// The nearest codeword to every word
    DecodingTable,
    /// The errors that are detected, and those that are corrected
    Patterns,
    /// Linear, cyclic, perfect, MDS, self-dual; for a convolutional code, catastrophic
    Properties,
    /// g, h and the idempotent of a cyclic code
    Polynomials,
    /// The longest burst that is corrected, and Reiger's bound
    Burst,
    /// With --crossover: the chances of a right and of an undetected wrong word
    Reliability,
    /// Convolutional: the window τ(e) that corrects e errors
    Windows,
    /// Convolutional: the paths and bit errors of the ten lowest weights
    Spectrum,
    /// Convolutional: the next state and the output for each state and input
    States,
}

const CONVOLUTIONAL: [Item; 3] = [Item::Windows, Item::Spectrum, Item::States];

/// An item, in the one form that is printed.
enum Section {
    Keys(Value),
    Sheets(Vec<Sheet>),
}

/// What an item needs to know.
struct Request<'a> {
    code: &'a Code,
    arguments: &'a Arguments,
    style: Style,
    printer: Printer,
}

impl Request<'_> {
    fn section(&self, keys: impl FnOnce() -> Value, sheets: impl FnOnce() -> Vec<Sheet>) -> Result<Section> {
        Ok(if self.printer.json { Section::Keys(keys()) } else { Section::Sheets(sheets()) })
    }

    fn word(&self, symbols: &[u16]) -> String {
        self.style.word(self.code.field(), symbols)
    }

    /// Those that were named, and those that other options imply.
    fn items(&self) -> Result<Vec<Item>> {
        let (Arguments { show, crossover, svg, parts, .. }, mut items) = (self.arguments, Vec::new());
        let is_trellis = self.code.as_convolutional().is_some() && !show.contains(&Item::Weights);
        let drawn = svg.as_ref().map(|_| if is_trellis { Item::States } else { Item::Weights });
        let implied = [crossover.map(|_| Item::Reliability), parts.are_asked().then_some(Item::Weights), drawn];
        for item in show.iter().copied().chain(implied.into_iter().flatten()) {
            items.extend((!items.contains(&item)).then_some(item));
        }
        if self.code.as_convolutional().is_none() && items.iter().any(|item| CONVOLUTIONAL.contains(item)) {
            bail!("this item of --show is only for a convolutional code by itself");
        }
        if items.contains(&Item::Reliability) && crossover.is_none() {
            bail!("reliability needs the chance that a symbol is wrong: add --crossover 0.01, say");
        }
        Ok(items)
    }

    /// The sections that were finished, and why the next was not.
    fn work_out(&self, items: &[Item], watch: Watch) -> (Vec<Section>, Result<()>) {
        let (mut sections, analysis) =
            (Vec::new(), std::cell::LazyCell::new(|| Analysis::new(self.code).map(|code| code.watched(watch))));
        let outcome = items.iter().try_for_each(|&item| {
            let own = self.code.as_convolutional().and_then(|code| convolutional::section(self, code, item));
            let section =
                own.unwrap_or_else(|| block::section(self, analysis.as_ref().map_err(Clone::clone)?, item))?;
            sections.push(section);
            Ok(())
        });
        (sections, outcome)
    }
}

pub fn run(arguments: Arguments, printer: Printer) -> Result<Verdict> {
    if let Some(crc) = crc_of_any_length(&arguments.code) {
        if arguments.show.iter().any(|&item| item != Item::Distance)
            || arguments.crossover.is_some()
            || arguments.svg.is_some()
            || arguments.parts.are_asked()
        {
            bail!("this needs the bits of a message: add k= to the CRC");
        }
        return crc::run(&crc, !arguments.show.is_empty(), arguments.style, &arguments.patience, printer);
    }
    let code = parse_code(&arguments.code)?;
    let request = Request { code: &code, arguments: &arguments, style: arguments.style, printer };
    let items = request.items()?;
    arguments.svg.as_deref().map(Output::probe).transpose()?;
    let (sections, outcome) = match &items[..] {
        [] => (Vec::new(), Ok(())),
        items => arguments.patience.with(printer, |watch| request.work_out(items, watch)),
    };
    // What took long to find is printed even if a later item fails.
    if outcome.is_ok() || !sections.is_empty() {
        let (mut json, mut sheets) = (keys(&code), summary(&code, items.contains(&Item::Distance)));
        for section in sections {
            match section {
                Section::Keys(more) => merge(&mut json, more),
                Section::Sheets(more) => sheets.extend(more),
            }
        }
        printer.result(|| json, || arguments.style.render(&sheets))?;
    }
    outcome.map(|()| Verdict::Whole)
}

fn crc_of_any_length(spec: &str) -> Option<Crc> {
    let mut keys = spec.split([',', '(', ')']).filter_map(|key| key.split_once('='));
    let is = |text: &str, name| text.trim().eq_ignore_ascii_case(name);
    match keys.find(|(key, _)| is(key, "k")) {
        Some((_, length)) => spec.parse().ok().filter(|_| is(length, "any")),
        None => spec.parse().ok().filter(|_| spec.parse::<Code>().is_err()),
    }
}

fn keys(code: &Code) -> Value {
    json!({
        "spec": code.to_string(),
        "n": code.length(),
        "k": code.dimension(),
        "q": code.field().order(),
        "d": code.distance(),
        "d_lower": code.least_distance(),
        "designed_distance": code.designed_distance(),
        "rate": code.rate(),
        "corrects": code.radius(),
    })
}

fn summary(code: &Code, is_searched: bool) -> Vec<Sheet> {
    let distance = match (code.distance(), code.least_distance()) {
        (Some(distance), _) => Some(format!("{distance}, proven")),
        _ if is_searched => None,
        (None, Some(least @ 2..)) => {
            let source =
                if code.designed_distance() == Some(least) { "the designed distance" } else { "by a quick search" };
            Some(format!("at least {least}, {source}; --show distance finds the true one"))
        }
        _ => Some("unknown without a search".into()),
    };
    let facts = [
        ("length $n$", Some(code.length().to_string())),
        ("dimension $k$", Some(code.dimension().to_string())),
        (if code.as_convolutional().is_some() { "free distance $d$" } else { "distance $d$" }, distance),
        ("rate", Some(format!("{:.4}", code.rate()))),
        ("symbols", Some(describe(code.field()))),
    ];
    let typed = |(name, fact)| (name, if name == "stage" { format!("`{fact}`") } else { fact });
    let facts =
        facts.into_iter().filter_map(|(name, fact)| Some((name, fact?))).chain(code.describe().into_iter().map(typed));
    // The spec stands apart, so that no wrapping breaks it for copying.
    vec![Sheet::text(format!("`{code}`")), Sheet::facts("", facts)]
}

pub fn describe(field: &Field) -> String {
    match (field.order(), field.degree(), field.primitive_element()) {
        (2, ..) => "bits".into(),
        (_, 1, alpha) => format!("{field}, $α = {alpha}$"),
        (.., alpha) => format!("{field} modulo {}, $α = {alpha}$", Style::default().polynomial(&field.polynomial())),
    }
}
