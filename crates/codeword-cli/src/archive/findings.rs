//! A report on a file and its recovery file, in words and as JSON.

use std::ops::Range;

use codeword_protect::{Condition, Report};
use serde_json::{Value, json};

use crate::print::count;

const RANGES_SHOWN: usize = 20;

fn name(condition: Condition) -> &'static str {
    match condition {
        Condition::Intact => "intact",
        Condition::Repairable => "repairable",
        Condition::Lost => "lost",
        _ => "unknown",
    }
}

pub fn ranges_json(ranges: &[Range<u64>]) -> Value {
    ranges.iter().map(|range| json!([range.start, range.end - 1])).collect()
}

/// Both ends are included, as in `--erasures`.
pub fn lost_text(ranges: &[Range<u64>]) -> String {
    let shown: Vec<_> =
        ranges.iter().take(RANGES_SHOWN).map(|range| format!("{}-{}", range.start, range.end - 1)).collect();
    let rest = match ranges.len() - shown.len() {
        0 => String::new(),
        more => format!(", and {more} more that --json lists"),
    };
    let bytes = count(ranges.iter().map(|range| range.end - range.start).sum(), "byte");
    format!("{bytes} cannot be restored: {}{rest}", shown.join(", "))
}

pub fn json(report: &Report) -> Value {
    json!({
        "status": name(report.file),
        "recovery": name(report.recovery),
        "length": report.length,
        "protected_length": report.protected_length,
        "edited": report.was_edited,
        "foreign": report.is_foreign,
        "damaged_bytes": report.damaged_bytes,
        "margin_used": report.is_recovered().then_some(report.margin_used),
        "lost": ranges_json(&report.lost),
    })
}

/// `repairable` is the word for what could be repaired, and `advice` are further lines.
pub fn text(report: &Report, repairable: &str, advice: Option<String>) -> String {
    let word = |condition| if condition == Condition::Repairable { repairable } else { name(condition) };
    let mut first = word(report.file).to_string();
    if report.is_recovered() && report.margin_used > 0.0 {
        first += &format!(", with {:.0}% of the margin used", (100.0 * report.margin_used).ceil());
    }
    first += &format!("; recovery file {}", word(report.recovery));
    let length = match (report.length, report.protected_length) {
        (None, _) => Some("the file was missing".into()),
        (Some(now), Some(then)) if now != then => {
            Some(format!("it had {}, and was protected with {then}", count(now, "byte")))
        }
        _ => None,
    };
    let cause = match report.file {
        _ if report.is_foreign => {
            Some("the recovery file seems to be that of another file; repair -o OUT writes what it holds".into())
        }
        Condition::Unknown => Some("nothing can be checked; if the file is right, run protect --force".into()),
        Condition::Lost => Some(lost_text(&report.lost)),
        _ => (report.damaged_bytes > 0).then(|| format!("{} damaged", count(report.damaged_bytes, "byte"))),
    };
    let edited = "its modification time has changed too, so it may have been edited on purpose";
    let edited = (report.was_edited && !report.is_foreign).then(|| edited.to_string());
    [Some(first), length, cause, edited, advice].into_iter().flatten().collect::<Vec<_>>().join("\n  ")
}
