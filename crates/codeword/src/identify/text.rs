//! Samples as people write them down. The notation is that of the whole text, since a line alone may fit several.

use alloc::format;
use alloc::vec::Vec;

use super::Samples;
use crate::Error;
use crate::algebra::Bits;
use crate::notation::text::{self, Table};
use crate::notation::{self, Fault, Parsed, quoted, strip_prefix_ignoring_case};

/// Each has a bit or more, so these hold all that is kept of the samples.
const MOST_TOKENS: usize = 1 << 21;

struct Line<'a> {
    tokens: Vec<&'a str>,
    is_hex: bool,
}

impl<'a> Line<'a> {
    fn new(row: &'a str) -> Self {
        let start = row.trim_start_matches(is_separator);
        let hex = strip_prefix_ignoring_case(start, "hex:");
        let tokens = hex.unwrap_or(start).split(is_separator).map(plain_bit).filter(|token| !token.is_empty());
        Self { tokens: tokens.collect(), is_hex: hex.is_some() }
    }

    /// Digits of so many bits each, run together.
    fn bits(&self, width: usize) -> Parsed<'a, Bits> {
        let (mut bits, prefix) = (Bits::new(), if width == 1 { "0b" } else { "0x" });
        for token in &self.tokens {
            for digit in strip_prefix_ignoring_case(token, prefix).unwrap_or(token).chars() {
                let refusal = || {
                    Fault::new(token, format!("expected bits, hex or numbers, with none erased, not {}", quoted(token)))
                };
                bits.append_long(digit.to_digit(1 << width).ok_or_else(refusal)?.into(), width);
            }
        }
        Ok(bits)
    }

    fn symbols(&self) -> Parsed<'a, Vec<u16>> {
        let symbol = |&token: &&'a str| {
            let refusal =
                |_| Fault::new(token, "a symbol is at most 65535; for a run of hex digits, put hex: before the word");
            notation::integer(token)?.try_into().map_err(refusal)
        };
        self.tokens.iter().map(symbol).collect()
    }
}

/// Other programs write a bit as `1.0` or `1.0e+00`.
fn plain_bit(token: &str) -> &str {
    match token.contains('.').then(|| notation::integer(token)) {
        Some(Ok(bit @ 0..=1)) => ["0", "1"][bit as usize],
        _ => token,
    }
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || ",;:_|[](){}\"'\u{feff}".contains(c)
}

impl Samples {
    /// Reads a word a line: bits, hex digits with or without `hex:`, or numbers that are its symbols. Digits without
    /// a letter among them are hex only if each line is one run.
    ///
    /// Blank lines, comments and titles are skipped.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let text = text::decode(text.as_bytes())?;
        let locate = |fault: Fault| fault.within_lines(&text, 1);
        let (mut table, mut lines, mut count) = (Table::default(), Vec::new(), 0);
        for line in text.lines() {
            // To lose a first sample that looks like the numbers of the columns does no harm.
            let row = table.row_of_integers(line, |line| Line::new(line).is_hex).map_err(locate)?;
            let Some(line) = row.map(Line::new).filter(|line| !line.tokens.is_empty()) else { continue };
            count += line.tokens.len();
            lines.push(line);
            if count > MOST_TOKENS {
                break;
            }
        }
        if lines.is_empty() {
            return Err(Error::Stream { message: "there are no samples; write a word on each line".into() });
        }
        let tokens = || lines.iter().flat_map(|line| &line.tokens);
        let is_binary = |token: &&str| {
            token
                .strip_prefix("0b")
                .filter(|digits| digits.len() > 2)
                .unwrap_or(token)
                .bytes()
                .all(|digit| b"01".contains(&digit))
        };
        let is_number = |token: &&str| {
            strip_prefix_ignoring_case(token, "0x").is_some()
                || token.contains('.')
                || !token.contains(|c: char| c.is_ascii_alphabetic())
        };
        let is_list = lines.iter().any(|line| line.tokens.len() > 2) && tokens().all(is_number);
        let width = match lines.iter().any(|line| line.is_hex) {
            false if tokens().all(is_binary) => 1,
            false if is_list => {
                return Self::from_symbols(lines.iter().map(Line::symbols).collect::<Parsed<_>>().map_err(locate)?);
            }
            _ => 4,
        };
        let words: Vec<_> = lines.iter().map(|line| line.bits(width)).collect::<Parsed<_>>().map_err(locate)?;
        Self::from_words(words)
    }
}
