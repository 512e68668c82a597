//! The points of a simulation, as JSON and CSV.

use anyhow::Result;
use codeword_lab::simulation::Point;
use csv::QuoteStyle;
use serde_json::{Value, json};

use crate::label::printable;

/// A point, under the name that its code was given.
pub fn json(point: &Point, name: &str, seed: u64) -> Value {
    let (curve, (fer_low, fer_high), (ber_low, ber_high)) = (point.curve(), point.fer_interval(), point.ber_interval());
    let (axis, level) = point.ebn0().map_or(("crossover", point.crossover()), |level| ("ebn0", Some(level)));
    let theory = point.theory();
    json!({
        "code": name,
        "spec": curve.spec(),
        axis: level,
        "frames": point.frames(),
        "frame_errors": point.frame_errors(),
        "failures": point.failures(),
        "miscorrections": point.miscorrections(),
        "bit_errors": point.bit_errors(),
        "fer": point.fer(),
        "fer_low": fer_low,
        "fer_high": fer_high,
        "ber": point.ber(),
        "ber_low": ber_low,
        "ber_high": ber_high,
        "fer_theory": theory.map(|theory| theory.fer),
        "theory": theory.map(|theory| if theory.is_exact { "exact" } else { theory.formula }),
        "channel": point.channel().to_string(),
        "soft": point.is_soft(),
        "rate": curve.code().rate(),
        "frame_bits": curve.frame_bits(),
        "seed": seed,
        "complete": point.is_complete(),
    })
}

/// A line for each point that has frames, under a line of their keys. `names` has one for each code.
pub fn csv(points: &[Point], names: &[String], seed: u64) -> Result<Vec<u8>> {
    let row = |point: &Point| json(point, names.get(point.curve().index()).map_or("", String::as_str), seed);
    let (rows, mut keys): (Vec<_>, Vec<&String>) = (points.iter().map(row).collect(), Vec::new());
    for key in rows.iter().filter_map(Value::as_object).flat_map(|row| row.keys()) {
        if !keys.contains(&key) {
            keys.push(key);
        }
    }
    let mut headings = csv::Writer::from_writer(Vec::new());
    headings.write_record(&keys)?;
    // Without quotes, a spreadsheet that splits at semicolons would begin a cell inside a spec.
    let mut writer = csv::WriterBuilder::new().quote_style(QuoteStyle::NonNumeric).from_writer(headings.into_inner()?);
    for row in rows.iter().filter(|row| row["frames"] != 0) {
        writer.write_record(keys.iter().map(|key| cell(&row[key])))?;
    }
    Ok(writer.into_inner()?)
}

fn cell(value: &Value) -> String {
    match value.as_str().map(printable) {
        // A spreadsheet would take this for a formula.
        Some(text) if text.starts_with(['=', '+', '-', '@']) => format!("'{text}"),
        Some(text) => text,
        None if value.is_null() => String::new(),
        None => value.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_never_a_formula_and_a_number_stays_one() {
        let cells = [json!("=1+1"), json!("\t\r+1"), json!(" -1"), json!("@a"), json!("a=b"), json!(-1.5)];
        assert_eq!(cells.each_ref().map(cell), ["'=1+1", "'+1", "'-1", "'@a", "a=b", "-1.5"]);
    }
}
