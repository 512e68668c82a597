//! Whole lines from text that comes in pieces.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use super::encoding::Transcoder;
use crate::Error;

/// Above the longest word of any block code, even with 25 characters for each symbol as NumPy saves them.
const LONGEST_LINE: usize = 1 << 25;

#[derive(Debug, Default)]
pub(crate) struct Splitter {
    transcoder: Transcoder,
    /// The start of a line whose end has not come yet.
    pending: Vec<u8>,
    /// The lines before `pending`.
    count: u64,
    after_carriage_return: bool,
}

impl Splitter {
    /// The number of the next line, and all the lines that `input` completes, with LF for CRLF and CR.
    ///
    /// What is not UTF-8 becomes U+FFFD, so a title or a comment may be in any code page.
    pub(crate) fn push(&mut self, input: &[u8], last: bool) -> Result<(u64, String), Error> {
        let start = self.pending.len();
        self.transcoder.push(input, last, &mut self.pending);
        self.unify_line_ends(start);
        if self.pending[start..].contains(&0) {
            self.check(|line| line.contains(&0), "is not text; save it as plain text or CSV, or name its format")?;
        }
        if self.pending.len() > LONGEST_LINE {
            let cause = format!("is too long: the limit is {LONGEST_LINE} bytes");
            self.check(|line| line.len() > LONGEST_LINE, &cause)?;
        }
        let number = self.count + 1;
        let rest = match self.pending[start..].iter().rposition(|&byte| byte == b'\n') {
            _ if last => Vec::new(),
            Some(index) => self.pending.split_off(start + index + 1),
            None => return Ok((number, String::new())),
        };
        let lines = mem::replace(&mut self.pending, rest);
        self.count += lines.iter().filter(|&&byte| byte == b'\n').count() as u64;
        let mut text =
            String::from_utf8(lines).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into());
        if number == 1 && text.starts_with('\u{feff}') {
            text.remove(0);
        }
        Ok((number, text))
    }

    fn unify_line_ends(&mut self, start: usize) {
        if !self.after_carriage_return && !self.pending[start..].contains(&b'\r') {
            return;
        }
        let mut end = start;
        for index in start..self.pending.len() {
            let byte = self.pending[index];
            self.pending[end] = if byte == b'\r' { b'\n' } else { byte };
            end += usize::from(byte != b'\n' || !self.after_carriage_return);
            self.after_carriage_return = byte == b'\r';
        }
        self.pending.truncate(end);
    }

    fn check(&self, is_wrong: impl Fn(&[u8]) -> bool, cause: &str) -> Result<(), Error> {
        let Some(index) = self.pending.split(|&byte| byte == b'\n').position(is_wrong) else { return Ok(()) };
        Err(Error::Stream { message: format!("line {} {cause}", self.count + 1 + index as u64) })
    }
}
