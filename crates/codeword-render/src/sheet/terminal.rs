//! Sheets as plain text.

use comfy_table::{ContentArrangement, Row, Table, presets};

use super::{Body, Sheet};

/// Rows in columns without rules, wrapped to the terminal if there is one.
pub fn columns(rows: impl IntoIterator<Item = impl Into<Row>>) -> String {
    let mut table = Table::new();
    table.load_style(presets::NOTHING).set_content_arrangement(ContentArrangement::Dynamic).add_rows(rows);
    table.column_iter_mut().for_each(|column| _ = column.set_padding((0, 2)));
    table.trim_fmt()
}

/// Marks go, and braces become brackets where more than a number stands in them.
pub(super) fn text(marked: &str) -> String {
    let (mut plain, mut rest) = (String::new(), marked);
    while let Some(start) = rest.find(['$', '`', '{']) {
        plain += &rest[..start];
        let (mark, after) = rest[start..].split_at(1);
        let is_script = mark == "{" && plain.ends_with(['^', '_']);
        let script = is_script.then(|| after.split_once('}')).flatten();
        match script {
            Some((script, _)) if script.chars().all(char::is_alphanumeric) => plain += script,
            Some((script, _)) => plain += &format!("({script})"),
            None => plain += mark.trim_matches(['$', '`']),
        }
        rest = script.map_or(after, |(_, after)| after);
    }
    plain + rest
}

pub(super) fn render(Sheet { title, depth, body }: &Sheet) -> String {
    let body = match body {
        Body::Table(_, rows) if rows.is_empty() => String::new(),
        Body::Table(headings, rows) => {
            let rows = [headings].into_iter().filter(|headings| !headings.is_empty()).chain(rows);
            columns(rows.map(|row| row.iter().map(|cell| text(cell)).collect::<Vec<_>>()))
        }
        Body::Lines(rows) => {
            let width = rows.iter().map(|row| text(&row[0]).chars().count()).max().unwrap_or(0).max(8);
            rows.iter().map(|row| format!("{:width$}  {}", text(&row[0]), text(&row[1]))).collect::<Vec<_>>().join("\n")
        }
        Body::Matrix(rows, true) => rows.iter().map(|row| row.concat()).collect::<Vec<_>>().join("\n"),
        // A row must not be wrapped, so that the matrix can be read back.
        Body::Matrix(rows, false) => {
            let width = rows.iter().flatten().map(|entry| text(entry).chars().count()).max().unwrap_or(0);
            let row = |row: &Vec<String>| {
                row.iter().map(|entry| format!("{:>width$}", text(entry))).collect::<Vec<_>>().join(" ")
            };
            rows.iter().map(row).collect::<Vec<_>>().join("\n")
        }
    };
    let (title, margin) = (text(title), "    ".repeat(*depth));
    let inset = if title.is_empty() { "" } else { "  " };
    let lines = title
        .lines()
        .map(|line| format!("{margin}{line}"))
        .chain(body.lines().map(|line| format!("{margin}{inset}{line}")));
    lines.collect::<Vec<_>>().join("\n")
}
