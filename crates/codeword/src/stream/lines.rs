//! Text streams, a word a line.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::ToString;
use alloc::vec::Vec;

use crate::algebra::Field;
use crate::{Error, SyntaxError, Word, notation, parallel};

/// Above the text of the longest word of any block code, with room for generous spacing.
const LONGEST_LINE: usize = 1 << 23;
const JOB_LINES: usize = 64;

/// Reads the words of a text stream that comes in pieces.
///
/// Lines end in LF, CRLF or CR. Blank lines and anything from `#` on are skipped.
#[derive(Debug)]
pub struct Lines {
    field: Field,
    /// The start of a line whose end has not come yet.
    pending: Vec<u8>,
    /// The lines before `pending`.
    count: u64,
    after_carriage_return: bool,
}

impl Lines {
    /// A reader of words over `field`.
    pub fn new(field: &Field) -> Self {
        Self { field: field.clone(), pending: Vec::new(), count: 0, after_carriage_return: false }
    }

    /// Hands each word that `input` completes to `work`, and returns the results with the numbers
    /// of their lines. The `last` piece needs no line ending. An error names its line.
    pub fn push<T: Send>(
        &mut self,
        input: &[u8],
        last: bool,
        work: impl Fn(Word) -> Result<T, Error> + Sync,
    ) -> Result<Vec<(u64, T)>, Error> {
        for &byte in input {
            let is_second_half = byte == b'\n' && self.after_carriage_return;
            self.after_carriage_return = byte == b'\r';
            if !is_second_half {
                self.pending.push(if byte == b'\r' { b'\n' } else { byte });
            }
        }
        if last {
            self.pending.push(b'\n');
        }
        let fresh = self.pending.len().saturating_sub(input.len() + 1);
        let end = self.pending[fresh..].iter().rposition(|&byte| byte == b'\n').map_or(0, |index| fresh + index + 1);
        let lines: Vec<_> =
            (self.count + 1..).zip(self.pending[..end].split_inclusive(|&byte| byte == b'\n')).collect();
        let jobs = parallel::map(lines.chunks(JOB_LINES), |lines| {
            lines.iter().filter_map(|&(number, line)| self.read(number, line, &work).transpose()).collect()
        });
        let results: Vec<Vec<_>> = jobs.into_iter().collect::<Result<_, _>>()?;
        self.count += lines.len() as u64;
        self.pending.drain(..end);
        if self.pending.len() > LONGEST_LINE {
            let message = format!("line {} is too long: the limit is {LONGEST_LINE} bytes", self.count + 1);
            return Err(Error::Stream { message });
        }
        Ok(results.into_iter().flatten().collect())
    }

    fn read<T>(
        &self,
        number: u64,
        line: &[u8],
        work: impl Fn(Word) -> Result<T, Error>,
    ) -> Result<Option<(u64, T)>, Error> {
        let text = str::from_utf8(notation::without_comment(line)).map_err(|_| Error::Stream {
            message: format!("line {number} is not UTF-8 text; for binary data use the bytes format"),
        })?;
        let text = text.trim_start_matches('\u{feff}').trim_end();
        let result = Word::parse(text, &self.field)
            .and_then(|word| if word.symbols().is_empty() { Ok(None) } else { work(word).map(Some) });
        result.map(|result| Some((number, result?))).map_err(|error| {
            let error = match error {
                Error::Syntax(error) => *error,
                other => SyntaxError { text: text.into(), span: 0..text.len(), line: None, message: other.to_string() },
            };
            Error::Syntax(Box::new(SyntaxError { line: Some(number), ..error }))
        })
    }
}
