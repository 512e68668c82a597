//! `info --show weights`, whole or in parts.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use codeword::analysis::{Analysis, BigUint};
use codeword_render::picture;
use codeword_render::sheet::{Sheet, listed};
use serde_json::{Value, json};

use super::{Request, Section};
use crate::io::{Input, Output};
use crate::print::decimals;

/// How the words are shared among the parts. Parts with different numbers here do not add up.
const CUT: u64 = 1;
const LONGEST_FILE: usize = 1 << 28;

#[derive(clap::Args)]
pub struct Parts {
    /// Count only part I of N of the weights; with --json, --combine reads what this prints
    #[arg(long, value_name = "I/N", value_parser = parse_part, conflicts_with_all = ["combine", "svg"])]
    part: Option<(u64, u64)>,

    /// Add the parts in these files up to the weights
    #[arg(long, value_name = "FILE", num_args = 1..)]
    combine: Vec<PathBuf>,
}

impl Parts {
    pub fn are_asked(&self) -> bool {
        self.part.is_some() || !self.combine.is_empty()
    }
}

fn parse_part(text: &str) -> Result<(u64, u64)> {
    let numbers =
        text.split_once('/').and_then(|(part, parts)| Some((part.trim().parse().ok()?, parts.trim().parse().ok()?)));
    numbers.context("expected the part and the number of parts, such as 3/16")
}

fn table(title: impl Into<String>, headings: [&str; 2], counts: &[BigUint]) -> Sheet {
    let rows = counts.iter().enumerate().filter(|(_, count)| **count != BigUint::ZERO);
    Sheet::table(title, headings, rows.map(|(weight, count)| [weight.to_string(), count.to_string()]))
}

pub(super) fn section(request: &Request, analysis: &Analysis) -> Result<Section> {
    let Parts { part, combine } = &request.arguments.parts;
    if let &Some((part, parts)) = part {
        let (counts, whose) =
            (analysis.weights_part(part, parts)?, if analysis.counts_dual() { "dual" } else { "code" });
        return request.section(
            || json!({ "part": part, "parts": parts, "cut": CUT, "counted": whose, "counts": decimals(&counts) }),
            || {
                vec![table(
                    format!("part {part} of {parts} of the weights of the {whose}"),
                    ["weight", "words"],
                    &counts,
                )]
            },
        );
    }
    let weights = if combine.is_empty() {
        analysis.weights()?
    } else {
        analysis.combine_weights(read_parts(request, combine)?)?
    };
    let distances = if weights[0] == BigUint::ZERO { analysis.distance_distribution()? } else { None };
    if let Some(path) = &request.arguments.svg {
        Output::save_picture(path, &picture::weights(&request.arguments.code, &weights))?;
    }
    request.section(
        || json!({ "weights": decimals(&weights), "distances": distances.as_deref().map(decimals) }),
        || {
            let title = "zero is no codeword; the distances from any codeword, and so the undetected errors, are";
            let distances = distances.as_ref().map(|counts| table(title, ["distance", "codewords"], counts));
            [table("", ["weight", "codewords"], &weights)].into_iter().chain(distances).collect()
        },
    )
}

/// The counts of every part, each once.
fn read_parts(request: &Request, paths: &[PathBuf]) -> Result<Vec<Vec<BigUint>>> {
    let (spec, mut found, mut whole) = (request.code.to_string(), BTreeMap::new(), None);
    for path in paths {
        let mut input = Input::named(path)?;
        let text = input.read_text(LONGEST_FILE, "the parts of a count")?;
        let advice = || format!("{} is not what `info CODE --part I/N --json` prints", input.name());
        let objects: Vec<Value> =
            serde_json::Deserializer::from_str(&text).into_iter().collect::<Result<_, _>>().with_context(advice)?;
        let listed = |value| if let Value::Array(values) = value { values } else { vec![value] };
        let objects: Vec<_> = objects.into_iter().flat_map(listed).collect();
        ensure!(!objects.is_empty(), "{} is empty; work its part out again", input.name());
        for object in objects {
            let (part, parts, counts) = read_part(&object).with_context(advice)?;
            ensure!(object["spec"] == spec, "{} has a part of another code; use the same spec for all", input.name());
            ensure!(object["cut"] == CUT, "{} was cut in another way; use the same release for all", input.name());
            let whole = *whole.get_or_insert(parts);
            ensure!(parts == whole, "{} has one of {parts} parts, but an earlier file one of {whole}", input.name());
            if found.insert(part, counts.clone()).is_some_and(|earlier| earlier != counts) {
                bail!("part {part} is given twice, with different counts; work it out again");
            }
        }
    }
    let missing: Vec<_> = (1..=whole.unwrap_or(0)).filter(|part| !found.contains_key(part)).take(21).collect();
    ensure!(
        missing.is_empty(),
        "these parts are missing: {}{}",
        listed(&missing),
        if missing.len() > 20 { ", …" } else { "" }
    );
    Ok(found.into_values().collect())
}

fn read_part(object: &Value) -> Result<(u64, u64, Vec<BigUint>)> {
    let counts = || object["counts"].as_array()?.iter().map(|count| count.as_str()?.parse().ok()).collect();
    let counts: Option<_> = counts();
    let parts = object["parts"].as_u64().context("`parts` must be a whole number")?;
    let part = object["part"].as_u64().filter(|part| (1..=parts).contains(part));
    let part = part.with_context(|| format!("`part` must be a whole number from 1 to {parts}"))?;
    Ok((part, parts, counts.context("`counts` must be a list of decimal strings")?))
}
