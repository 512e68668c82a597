//! Samples as people write them down. The notation is that of the whole text, since a line alone may fit several.

use alloc::boxed::Box;
use alloc::format;
use alloc::vec::Vec;

use super::Samples;
use crate::algebra::Bits;
use crate::notation::{self, Fault, Parsed, quoted, strip_prefix_ignoring_case};
use crate::{Error, SyntaxError};

struct Line<'a> {
    number: u64,
    text: &'a str,
    tokens: Vec<&'a str>,
    is_hex: bool,
}

impl<'a> Line<'a> {
    fn new(number: u64, text: &'a str) -> Self {
        let text = text[..notation::without_comment(text.as_bytes()).len()].trim();
        let start = text.trim_start_matches(is_separator);
        let hex = strip_prefix_ignoring_case(start, "hex:");
        let tokens = hex.unwrap_or(start).split(is_separator).map(plain_bit);
        Self { number, text, tokens: tokens.filter(|token| !token.is_empty()).collect(), is_hex: hex.is_some() }
    }

    fn is_title(&self) -> bool {
        let is_name = |token: &&str| {
            token.starts_with(char::is_alphabetic) && !token.chars().all(|digit| digit.is_ascii_hexdigit())
        };
        !self.is_hex
            && self.tokens.iter().all(|token| token.starts_with(char::is_alphabetic))
            && self.tokens.iter().any(is_name)
    }

    fn read<T>(&self, read: impl Fn(&Self) -> Parsed<'a, T>) -> Result<T, Error> {
        read(self).map_err(|fault| match fault.within(self.text) {
            Error::Syntax(error) => Error::Syntax(Box::new(SyntaxError { line: Some(self.number), ..*error })),
            other => other,
        })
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
    /// Blank lines, anything from `#` on, and a first line of titles are skipped.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let text = text.replace("\r\n", "\n");
        let lines = (1..).zip(text.split(['\n', '\r'])).map(|(number, text)| Line::new(number, text));
        let mut lines: Vec<_> = lines.filter(|line| !line.tokens.is_empty()).collect();
        if lines.len() > 1 && lines[0].is_title() {
            lines.remove(0);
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
                return Self::from_symbols(
                    lines.iter().map(|line| line.read(Line::symbols)).collect::<Result<_, _>>()?,
                );
            }
            _ => 4,
        };
        let words: Vec<_> = lines.iter().map(|line| line.read(|line| line.bits(width))).collect::<Result<_, _>>()?;
        Self::from_words(words)
    }
}
