//! The items of `info --show` that list words.

use anyhow::Result;
use codeword::analysis::{Coset, Decision, ErrorPatterns};
use codeword_render::sheet::{Sheet, listed};
use serde_json::json;

use super::{Request, Section};
use crate::print::decimals;

/// With more codewords, the decoding table has no column for each.
const MOST_COLUMNS: usize = 8;

pub(super) fn codewords(request: &Request, words: &[Vec<u16>]) -> Result<Section> {
    let (field, dimension) = (request.code.message_field(), request.code.dimension() as u32);
    let order = u64::from(field.order());
    let row = |(number, word): (u64, &Vec<u16>)| {
        let message: Vec<_> = (0..dimension).rev().map(|place| (number / order.pow(place) % order) as u16).collect();
        [
            request.style.word(field, &message),
            request.word(word),
            word.iter().filter(|&&symbol| symbol != 0).count().to_string(),
        ]
    };
    request.section(
        || json!({ "codewords": words }),
        || vec![Sheet::table("", ["message", "codeword", "weight"], (0..).zip(words).map(row))],
    )
}

pub(super) fn standard_array(request: &Request, columns: &[Vec<Vec<u16>>]) -> Result<Section> {
    let height = columns.iter().map(Vec::len).max().unwrap_or(0);
    let rows: Vec<Vec<_>> = (0..height).map(|row| columns.iter().map(|column| column.get(row)).collect()).collect();
    request.section(
        || json!({ "standard_array": rows }),
        || {
            let mut rows =
                rows.iter().map(|row| row.iter().map(|word| word.map_or(String::new(), |word| request.word(word))));
            vec![Sheet::table(
                "standard array: each word decodes to the head of its column",
                rows.next().into_iter().flatten(),
                rows,
            )]
        },
    )
}

pub(super) fn syndromes(request: &Request, cosets: &[Coset]) -> Result<Section> {
    let keys = |coset: &Coset| json!({ "leader": coset.leader, "syndrome": coset.syndrome, "tied": coset.is_tied });
    let row = |coset: &Coset| {
        [request.word(&coset.syndrome), request.word(&coset.leader), if coset.is_tied { "tied" } else { "" }.into()]
    };
    request.section(
        || json!({ "syndrome_table": cosets.iter().map(keys).collect::<Vec<_>>() }),
        || vec![Sheet::table("syndrome table", ["syndrome", "coset leader", ""], cosets.iter().map(row))],
    )
}

pub(super) fn decisions(request: &Request, decisions: &[Decision], codewords: &[Vec<u16>]) -> Result<Section> {
    let keys = |row: &Decision| json!({ "received": row.received, "distance": row.distance, "codeword": row.codeword });
    let (field, shown) = (request.code.field(), if codewords.len() <= MOST_COLUMNS { codewords } else { &[] });
    let row = |Decision { received, distance, codeword, .. }: &Decision| {
        let errors = shown.iter().map(|sent| {
            let pattern: Vec<_> = received.iter().zip(sent).filter_map(|(&a, &b)| field.subtract(a, b).ok()).collect();
            request.word(&pattern) + if codeword.as_ref() == Some(sent) { " *" } else { "" }
        });
        let ends = [distance.to_string(), codeword.as_ref().map_or("a tie".into(), |word| request.word(word))];
        [request.word(received)].into_iter().chain(errors).chain(ends).collect::<Vec<_>>()
    };
    let sent = shown.iter().map(|word| format!("$w −$ {}", request.word(word)));
    let headings = ["received $w$".into()].into_iter().chain(sent).chain(["distance".into(), "decodes to".into()]);
    request.section(
        || json!({ "decoding_table": decisions.iter().map(keys).collect::<Vec<_>>() }),
        || vec![Sheet::table("decoding table", headings, decisions.iter().map(row))],
    )
}

pub(super) fn patterns(
    request: &Request,
    ErrorPatterns { detected, corrected, each, .. }: &ErrorPatterns,
) -> Result<Section> {
    let those = |wanted: fn(bool, bool) -> bool| {
        let kept = each.as_ref()?.iter().filter(move |pattern| wanted(pattern.is_detected, pattern.is_corrected));
        Some(kept.map(|pattern| &pattern.errors).collect::<Vec<_>>())
    };
    let [seen, unseen, mended] = [|seen, _| seen, |seen: bool, _| !seen, |_, mended| mended].map(those);
    let keys = || {
        json!({
            "detected_by_weight": decimals(detected),
            "corrected_by_weight": decimals(corrected),
            "detected_patterns": seen,
            "undetected_patterns": unseen,
            "corrected_patterns": mended,
        })
    };
    request.section(keys, || {
        let rows = detected.iter().zip(corrected).enumerate();
        let rows = rows
            .map(|(weight, (detected, corrected))| [weight.to_string(), detected.to_string(), corrected.to_string()]);
        let lists = [("corrected", &mended), ("not detected", &unseen)].into_iter();
        let lists =
            lists.filter_map(|(name, list)| Some((name, listed(list.as_ref()?.iter().map(|word| request.word(word))))));
        let counts =
            Sheet::table("error patterns, whichever codeword is sent", ["weight", "detected", "corrected"], rows);
        [counts].into_iter().chain(each.as_ref().map(|_| Sheet::facts("", lists))).collect()
    })
}
