//! `--explain`: a decoder's or an encoder's working, as sheets, JSON or a picture.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use codeword::Code;
use codeword::working::{Step, Value, Working};
use serde_json::json;

use crate::io::Output;
use crate::picture;
use crate::print::Printer;
use crate::sheet::{Sheet, Style, listed};

/// In characters: a table of states is cut into pieces of about this width.
const WIDTH: usize = 84;

#[derive(clap::Args)]
#[command(next_help_heading = "Working")]
pub struct Explain {
    /// With --word: show every step
    #[arg(long)]
    explain: bool,

    /// With --word: draw the trellis of a convolutional code, with the path
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,

    #[command(flatten)]
    style: Style,
}

impl Explain {
    pub fn is_asked(&self) -> bool {
        self.explain || self.svg.is_some()
    }

    pub fn style(&self) -> Style {
        if self.explain { self.style.for_working() } else { self.style }
    }

    pub fn check(&self, code: &Code, words: usize) -> Result<()> {
        ensure!(words > 0 || !self.is_asked(), "the working is shown for typed words, not for a stream; add --word W");
        ensure!(self.svg.is_none() || words == 1, "a picture shows one word; give --word once");
        ensure!(
            self.svg.is_none() || code.as_convolutional().is_some(),
            "only a convolutional code by itself has a trellis; leave --svg out"
        );
        Ok(())
    }

    /// Prints the working, and then the result that is given in both forms.
    pub fn print(
        &self,
        code: &Code,
        working: &Working,
        mut result: serde_json::Value,
        last: Sheet,
        printer: Printer,
    ) -> Result<()> {
        if let Some(path) = &self.svg {
            Output::save(
                path,
                picture::trellis(code.as_convolutional().context("this code has no trellis")?, working)?,
            )?;
        }
        let steps = if self.explain { working.steps() } else { &[] };
        if self.explain && working.is_cut_short() {
            printer.note("the working is too long to show in full, and is cut short; a shorter code shows it all");
        }
        let json = || {
            if self.explain {
                (result["steps"], result["cut_short"]) =
                    (steps.iter().map(step_json).collect(), working.is_cut_short().into());
            }
            working.reason().into_iter().for_each(|reason| result["reason"] = Style::plain(reason).into());
            result
        };
        printer.result(json, || {
            // The last failure is the reason, which the result gives.
            let steps = steps
                .split_last()
                .filter(|(last, _)| last.name() == "failure" && last.depth() == 0)
                .map_or(steps, |(_, rest)| rest);
            self.style()
                .render(&steps.iter().flat_map(|step| sheets(step, self.style())).chain([last]).collect::<Vec<_>>())
        })
    }
}

fn step_json(step: &Step) -> serde_json::Value {
    let row =
        |row: &Vec<Value>| step.columns().iter().zip(row).map(|(&(key, _), value)| (key, value_json(value))).collect();
    let rows: Vec<serde_json::Value> = step.rows().iter().map(row).collect();
    let mut json = json!({ "step": step.name(), "title": Style::plain(step.title()), "depth": step.depth() });
    match rows.first() {
        _ if step.is_table() => json["rows"] = rows.into(),
        Some(values) => json["values"] = values.clone(),
        None => {}
    }
    json
}

fn value_json(value: &Value) -> serde_json::Value {
    match value {
        Value::Number(number) => json!(number),
        Value::Text(text) => json!(Style::plain(text)),
        Value::Digits(digits) => json!(digits),
        Value::Element(_, element) => json!(element),
        Value::Word(_, word) => word.iter().collect(),
        Value::Polynomial(polynomial) => json!(polynomial.coefficients()),
        Value::Matrix(matrix) => matrix.rows().collect(),
        Value::List(items) => items.iter().map(value_json).collect(),
        Value::States(states) => states.iter().map(|(state, value)| (state.clone(), value_json(value))).collect(),
        _ => json!(null),
    }
}

fn cell(value: &Value, style: Style) -> String {
    match value {
        Value::Number(number) => format!("${number}$"),
        Value::Text(text) => text.clone(),
        Value::Digits(digits) => format!("`{digits}`"),
        Value::Element(field, element) => style.element(field, *element),
        Value::Word(field, word) => style.received(field, word),
        Value::Polynomial(polynomial) => style.polynomial(polynomial),
        Value::List(items) => listed(items.iter().map(|item| cell(item, style))),
        _ => String::new(),
    }
}

fn sheets(step: &Step, style: Style) -> Vec<Sheet> {
    let headings = step.columns().iter().map(|&(_, heading)| heading);
    let mut sheets = match step.rows() {
        [] if step.name() == "failure" => vec![Sheet::text(format!("This fails: {}.", step.title()))],
        [] => vec![Sheet::text(step.title())],
        [first, ..] if first.iter().any(|value| matches!(value, Value::States(_))) => by_state(step, style),
        rows if step.is_table() => vec![Sheet::table(
            step.title(),
            headings,
            rows.iter().map(|row| row.iter().map(|value| cell(value, style))),
        )],
        [values, ..] => facts(step, &headings.zip(values).collect::<Vec<_>>(), style),
    };
    sheets.iter_mut().for_each(|sheet| sheet.depth += step.depth());
    sheets
}

/// A matrix has a sheet of its own, under the title.
fn facts(step: &Step, values: &[(&str, &Value)], style: Style) -> Vec<Sheet> {
    let is_matrix = |(_, value): &(&str, &Value)| matches!(value, Value::Matrix(_));
    let sheet = |title: &str, run: &[(&str, &Value)]| match run {
        [(heading, Value::Matrix(matrix))] => style.matrix(*heading, matrix),
        _ => Sheet::facts(title, run.iter().map(|&(heading, value)| (heading, cell(value, style)))),
    };
    if !values.iter().any(is_matrix) {
        return vec![sheet(step.title(), values)];
    }
    let mut sheets: Vec<_> = values.chunk_by(|a, b| !is_matrix(a) && !is_matrix(b)).map(|run| sheet("", run)).collect();
    if !step.title().is_empty() {
        sheets.iter_mut().for_each(|sheet| sheet.depth = 1);
        sheets.insert(0, Sheet::text(step.title()));
    }
    sheets
}

/// A line for each state and a column for each tick, as such tables are drawn by hand.
fn by_state(step: &Step, style: Style) -> Vec<Sheet> {
    let column = |row: &Vec<Value>| -> Vec<(String, String)> {
        let lines = |(&(_, heading), value): (&(_, &str), &Value)| match value {
            Value::States(states) => {
                let cell = |value: &Value| if *value == Value::None { "$∞$".into() } else { cell(value, style) };
                states.iter().map(|(state, value)| (format!("{heading} `{state}`"), cell(value))).collect()
            }
            _ => vec![(heading.into(), cell(value, style))],
        };
        step.columns().iter().zip(row).flat_map(lines).collect()
    };
    let columns: Vec<_> = step.rows().iter().map(column).collect();
    let widest = columns.iter().flatten().map(|(_, cell)| Style::plain(cell).chars().count()).max().unwrap_or(0);
    let piece = |(index, columns): (usize, &[Vec<(String, String)>])| {
        let line = |line: usize| {
            [&columns[0][line].0].into_iter().chain(columns.iter().map(move |column| &column[line].1)).cloned()
        };
        Sheet::table(if index == 0 { step.title() } else { "and then" }, line(0), (1..columns[0].len()).map(line))
    };
    columns.chunks((WIDTH / (widest + 2)).max(1)).enumerate().map(piece).collect()
}
