//! A decoder's or an encoder's working, as sheets or JSON.

use codeword::working::{Step, Value, Working};
use serde_json::json;

use crate::sheet::{Sheet, Style, listed};

/// In characters: a table of states is cut into pieces of about this width.
const WIDTH: usize = 84;

/// A result with the steps that led to it.
pub fn json(working: &Working, mut result: serde_json::Value) -> serde_json::Value {
    result["steps"] = working.steps().iter().map(step_json).collect();
    result["cut_short"] = working.is_cut_short().into();
    working.reason().into_iter().for_each(|reason| result["reason"] = Style::plain(reason).into());
    result
}

/// The steps, and then the result.
pub fn text(working: &Working, result: Sheet, style: Style) -> String {
    // The last failure is the reason, which the result gives.
    let steps = match working.steps() {
        [rest @ .., last] if last.name() == "failure" && last.depth() == 0 => rest,
        steps => steps,
    };
    style.render(&steps.iter().flat_map(|step| sheets(step, style)).chain([result]).collect::<Vec<_>>())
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
