//! A CRC for messages of any length.

use anyhow::Result;
use codeword::Crc;
use codeword::analysis::CrcDistance;
use codeword_render::sheet::{Sheet, Style};
use serde_json::json;

use crate::commands::Verdict;
use crate::patience::Patience;
use crate::print::Printer;

pub fn run(crc: &Crc, shows_distances: bool, style: Style, patience: &Patience, printer: Printer) -> Result<Verdict> {
    let rows = shows_distances.then(|| patience.with(printer, |watch| crc.distances(&watch))).transpose()?;
    if rows.iter().flatten().any(|row| !row.is_exact) {
        printer.note("some lengths are only as far as the search went; a longer --timeout may raise them");
    }
    let json = || {
        let keys = |row: &CrcDistance| json!({ "d": row.distance, "message_bits": row.message_bits.to_string(), "exact": row.is_exact });
        let mut json = json!({ "spec": crc.to_string(), "q": 2, "width": crc.width() });
        ["n", "k", "d", "d_lower", "designed_distance", "rate", "corrects"]
            .iter()
            .for_each(|key| json[key] = json!(null));
        rows.iter().for_each(|rows| json["distance_by_length"] = rows.iter().map(keys).collect());
        json
    };
    let text = || {
        let row = |row: &CrcDistance| {
            [row.distance.to_string(), format!("{}{}", row.message_bits, if row.is_exact { "" } else { " or more" })]
        };
        let facts =
            crc.name().map(|name| ("model", name.into())).into_iter().chain([("width", crc.width().to_string())]);
        let last = match rows.as_deref() {
            None => Sheet::text("--show distance gives its distance by the length of the message; k= makes it a code"),
            Some([]) => Sheet::text("its distance is below 3 for every message"),
            Some(rows) => Sheet::table("", ["distance", "longest message, in bits"], rows.iter().map(row)),
        };
        style.render(&[Sheet::text(format!("`{crc}`")), Sheet::facts("", facts), last])
    };
    printer.result(json, text).map(|()| Verdict::Whole)
}
