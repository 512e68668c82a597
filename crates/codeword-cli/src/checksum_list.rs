//! Lists of checksums: as `crc` and `sha256sum` print them, as SFV or BSD has them, or as two columns of CSV.

use anyhow::{Context, Result, ensure};
use codeword::internal::{declared_separator, is_title};

use crate::io::Input;

const LONGEST: usize = 1 << 27;
const SEPARATORS: [char; 4] = [' ', '\t', ',', ';'];

/// Each checksum of so many hex digits, with the name of its file.
pub fn read(mut input: Input, digits: usize) -> Result<Vec<(u128, String)>> {
    let (text, mut entries) = (input.read_text(LONGEST, "a list of checksums")?, Vec::new());
    for (number, line) in (1u64..).zip(text.lines()) {
        let line = line.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        if is_aside(line) {
            continue;
        }
        match entry(line, digits) {
            None if entries.is_empty() && is_heading(line) => {}
            entry => entries.push(entry.with_context(|| {
                format!("{}, line {number}: expected {digits} hex digits, two spaces and a file's name", input.name())
            })?),
        }
    }
    ensure!(!entries.is_empty(), "{} lists no checksums", input.name());
    Ok(entries)
}

/// A name may hold any character, so a comment has a line of its own.
fn is_aside(line: &str) -> bool {
    let text = line.trim_start_matches('"');
    line.chars().all(|c| c.is_whitespace() || matches!(c, ',' | ';' | '"'))
        || ["# ", "; ", "% ", "// ", "```"].iter().any(|mark| text.starts_with(mark))
        || text.starts_with('#') && !text.starts_with("#N/A") && !text.contains("!,") && !text.contains("!;")
        || declared_separator(line).is_some()
}

/// An entry that has lost its checksum, or a part of it, is no title.
fn is_heading(line: &str) -> bool {
    is_title(line) && !line.contains(['.', '/', '\\']) && !line.starts_with([',', ';'])
}

fn entry(line: &str, digits: usize) -> Option<(u128, String)> {
    let checksum = |text: &str| {
        let text = text.trim().trim_matches('"');
        let hex = text.strip_prefix("0x").or(text.strip_prefix("0X")).unwrap_or(text);
        let is_checksum = hex.len() == digits && hex.bytes().all(|digit| digit.is_ascii_hexdigit());
        u128::from_str_radix(hex, 16).ok().filter(|_| is_checksum)
    };
    let printed = || {
        // A line that starts with a backslash has its file's name escaped.
        let (sum, name) = line
            .strip_prefix('\\')
            .unwrap_or(line)
            .split_once(' ')
            .filter(|(_, name)| !name.starts_with([',', ';']))?;
        let name = name.strip_prefix([' ', '*']).unwrap_or(name);
        Some((checksum(sum)?, if line.starts_with('\\') { unescaped(name) } else { name.into() }))
    };
    let tagged = || {
        let (name, sum) = line.split_once(" (")?.1.rsplit_once(") = ")?;
        Some((checksum(sum)?, name.into()))
    };
    let row = line.trim_end_matches(SEPARATORS);
    let first = || row.split_once(SEPARATORS).and_then(|(sum, name)| Some((checksum(sum)?, cell(name))));
    let last = || row.rsplit_once(SEPARATORS).and_then(|(name, sum)| Some((checksum(sum)?, cell(name))));
    printed().or_else(first).or_else(tagged).or_else(last).filter(|(_, name)| !name.is_empty())
}

fn unescaped(name: &str) -> String {
    name.split("\\\\").map(|part| part.replace("\\n", "\n").replace("\\r", "\r")).collect::<Vec<_>>().join("\\")
}

fn cell(text: &str) -> String {
    let text = text.trim_matches(SEPARATORS);
    let quoted = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    quoted.map_or(text.into(), |inside| inside.replace("\"\"", "\""))
}
