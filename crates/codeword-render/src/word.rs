//! What became of one word.

use codeword::{Code, Decoded, Error};
use serde_json::{Value, json};

use crate::sheet::{Sheet, Style, listed};

/// A result in both its forms.
pub struct Outcome {
    /// For programs.
    pub json: Value,
    /// For people.
    pub sheet: Sheet,
}

/// The status of a word or a stream.
pub fn status(has_failed: bool, is_clean: bool) -> &'static str {
    match (has_failed, is_clean) {
        (true, _) => "failed",
        (_, true) => "clean",
        _ => "corrected",
    }
}

/// A codeword.
pub fn encoded(code: &Code, codeword: &[u16], style: Style) -> Outcome {
    let sheet = Sheet::lines([("codeword", style.word(code.field(), codeword))]);
    Outcome { json: json!({ "codeword": codeword }), sheet }
}

/// A decoded word, or a failure with its reason if that is known.
pub fn decoded(code: &Code, result: Option<&Decoded>, reason: Option<&str>, style: Style) -> Outcome {
    let Some(decoded) = result else {
        let failure = format!("failed: {}", reason.unwrap_or(&Error::Uncorrectable.to_string()));
        return Outcome { json: json!({ "status": status(true, false) }), sheet: Sheet::lines([("status", failure)]) };
    };
    let is_clean = decoded.errors().is_empty();
    let json = json!({
        "status": status(false, is_clean),
        "message": decoded.message().iter().collect::<Vec<_>>(),
        "codeword": decoded.codeword(),
        "errors": decoded.errors(),
    });
    let facts = [
        ("status", status(false, is_clean).into()),
        ("message", style.received(code.message_field(), decoded.message()).replace('?', "*")),
        ("codeword", style.word(code.field(), decoded.codeword())),
        ("errors", format!("at {}", listed(decoded.errors()))),
    ];
    Outcome { json, sheet: Sheet::lines(facts.into_iter().take(if is_clean { 3 } else { 4 })) }
}
