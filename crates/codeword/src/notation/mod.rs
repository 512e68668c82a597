//! Numbers, symbols, words and polynomials as people type them.

mod bits;
mod file;
mod list;
mod matrix;
mod number;
mod polynomial;
mod word;

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;

pub(crate) use bits::BitString;
pub(crate) use file::here_or_in_file;
pub(crate) use list::{list, table};
pub(crate) use matrix::matrix;
pub(crate) use number::{element, integer, signed_integer};
pub(crate) use polynomial::polynomial;
pub use word::Word;

use crate::{Error, SyntaxError};

/// A fault in `part`, a slice of the text being read.
#[derive(Debug)]
pub(crate) struct Fault<'a> {
    pub part: &'a str,
    pub message: String,
}

pub(crate) type Parsed<'a, T> = Result<T, Fault<'a>>;

impl<'a> Fault<'a> {
    pub(crate) fn new(part: &'a str, message: impl Into<String>) -> Self {
        Self { part, message: message.into() }
    }

    /// The error that points at this fault in `text`, or at all of it if the part lies elsewhere.
    pub(crate) fn within(self, text: &str) -> Error {
        let start = self.part.as_ptr().addr().wrapping_sub(text.as_ptr().addr());
        let span = if start <= text.len() { start..(start + self.part.len()).min(text.len()) } else { 0..text.len() };
        Error::Syntax(Box::new(SyntaxError { text: text.into(), span, line: None, message: self.message }))
    }
}

/// A user's text in backticks, cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 32;
    let shown: String = text.chars().take(LONGEST).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    format!("`{shown}{}`", if text.chars().nth(LONGEST).is_some() { "…" } else { "" })
}

/// A line up to its comment. A spreadsheet's error value is no comment, but data that was lost.
pub(crate) fn without_comment(line: &[u8]) -> &[u8] {
    let errors = ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    let is_comment = |rest: &[u8]| rest[0] == b'#' && !errors.iter().any(|error| rest.starts_with(error.as_bytes()));
    &line[..(0..line.len()).find(|&index| is_comment(&line[index..])).unwrap_or(line.len())]
}

/// What follows `prefix`, in either letter case.
pub(crate) fn strip_prefix_ignoring_case<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(prefix.len())?;
    head.eq_ignore_ascii_case(prefix).then_some(rest)
}
