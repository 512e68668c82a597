//! Text streams, a word a line.

use alloc::string::ToString;
use alloc::vec::Vec;

use crate::algebra::Field;
use crate::notation::Fault;
use crate::notation::text::{Splitter, Table};
use crate::{Error, Word, parallel};

const JOB_LINES: usize = 64;

/// Reads the words of a text stream that comes in pieces.
///
/// The text is UTF-8 or UTF-16, and its lines end in LF, CRLF or CR. Blank lines, comments and titles are skipped.
#[derive(Debug)]
pub struct Lines {
    field: Field,
    splitter: Splitter,
    table: Table,
}

impl Lines {
    /// A reader of words over `field`.
    pub fn new(field: &Field) -> Self {
        Self { field: field.clone(), splitter: Splitter::default(), table: Table::default() }
    }

    /// Hands each word that `input` completes to `work`, and returns the results with the numbers
    /// of their lines. The `last` piece needs no line ending. An error names its line.
    pub fn push<T: Send>(
        &mut self,
        input: &[u8],
        last: bool,
        work: impl Fn(Word) -> Result<T, Error> + Sync,
    ) -> Result<Vec<(u64, T)>, Error> {
        let (first, text) = self.splitter.push(input, last)?;
        let (field, mut rows, mut refusal) = (&self.field, Vec::new(), Ok(()));
        for (number, line) in (first..).zip(text.lines()) {
            match self.table.row_of_integers(line, |line| Word::read(line, field).is_ok()) {
                Ok(row) => rows.extend(row.map(|row| (number, row))),
                // An earlier line may have a fault of another kind.
                Err(fault) => {
                    refusal = Err(fault);
                    break;
                }
            }
        }
        let read = |&(number, row)| match Word::read(row, field) {
            Ok(word) if word.symbols().is_empty() => None,
            Ok(word) => {
                Some(work(word).map(|result| (number, result)).map_err(|error| Fault::new(row, error.to_string())))
            }
            Err(fault) => Some(Err(fault)),
        };
        let jobs = parallel::map(rows.chunks(JOB_LINES), |rows| rows.iter().filter_map(read).collect());
        let results =
            jobs.into_iter().collect::<Result<Vec<Vec<_>>, _>>().and_then(|results| refusal.map(|()| results));
        let results = results.map_err(|fault| fault.within_lines(&text, first))?;
        if last {
            self.table.finish()?;
        }
        Ok(results.into_iter().flatten().collect())
    }
}
