//! A fault in typed text, and the error that points at it.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;

use super::text::is_name;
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
        Error::Syntax(Box::new(self.located(text)))
    }

    /// The same in the lines of a file, of which the first has this number.
    pub(crate) fn within_lines(self, lines: &str, first: u64) -> Error {
        Error::Syntax(Box::new(self.in_lines(lines, first)))
    }

    pub(super) fn in_lines(mut self, lines: &str, first: u64) -> SyntaxError {
        let before = &lines[..self.offset(lines).unwrap_or(0)];
        let start = before.rfind('\n').map_or(0, |end| end + 1);
        let line = lines[start..].lines().next().unwrap_or_default();
        if self.part.len() > 2
            && self.part.chars().all(char::is_alphabetic)
            && is_name(self.part)
            && !self.message.contains("hex")
        {
            self.message += "; begin a title or a remark with #";
        }
        let number = first + before.bytes().filter(|&byte| byte == b'\n').count() as u64;
        SyntaxError { line: Some(number), ..self.located(line) }
    }

    fn located(self, text: &str) -> SyntaxError {
        let span = self.offset(text).map_or(0..text.len(), |start| start..(start + self.part.len()).min(text.len()));
        SyntaxError { text: text.into(), span, line: None, message: self.message }
    }

    fn offset(&self, text: &str) -> Option<usize> {
        Some(self.part.as_ptr().addr().wrapping_sub(text.as_ptr().addr())).filter(|&start| start <= text.len())
    }
}

/// A user's text in backticks, cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 32;
    let shown: String = text.chars().take(LONGEST).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    format!("`{shown}{}`", if text.chars().nth(LONGEST).is_some() { "…" } else { "" })
}
