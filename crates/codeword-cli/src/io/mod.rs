//! Files and pipes: reading, coding and writing overlap, in constant memory.

mod draft;
mod input;
pub mod interrupt;
mod output;
mod paths;
mod pieces;
mod wav;

use std::io;

use anyhow::{Result, bail};
pub use input::Input;
pub use output::{Output, picture_bytes};
pub use paths::{check_apart, is_standard, refuse_pipe};

use crate::print::Printer;
use crate::progress::Bar;

/// The sizes of what a stream read and wrote.
pub struct Totals {
    pub read: u64,
    pub written: u64,
    /// Whether the reader of the output left before the end.
    pub is_cut_short: bool,
}

/// Feeds `input` to `code` in pieces of at most `batch` bytes, and then an empty one for the end.
/// What `code` appends to its buffer goes to `output`, which is complete on success.
pub fn pump(
    input: Input,
    mut output: Output,
    batch: usize,
    printer: Printer,
    mut code: impl FnMut(&[u8], &mut Vec<u8>, &Bar) -> Result<()>,
) -> Result<Totals> {
    if printer.json && output.is_standard() {
        bail!("on a stream, --json prints the summary, so the data needs a file of its own: add -o OUT");
    }
    input.announce(printer);
    let (size, mut bar) = (input.size(), Bar::new(!printer.quiet && !input.is_terminal() && !output.is_terminal()));
    let (mut pieces, mut read, mut written) = (input.read_ahead(batch), 0, 0);
    let mut copy = || loop {
        let (piece, mut buffer) = (pieces.next()?, output.buffer());
        code(piece, &mut buffer, &bar)?;
        (read, written) = (read + piece.len() as u64, written + buffer.len() as u64);
        bar.show_bytes("", read, size);
        output.write(buffer)?;
        if piece.is_empty() {
            return Ok(());
        }
    };
    let outcome = match copy() {
        Ok(()) => output.complete(),
        Err(error) => {
            output.abandon();
            Err(error)
        }
    };
    match outcome {
        Err(error) if !is_closed_pipe(&error) => Err(error),
        _ => Ok(Totals { read, written, is_cut_short: outcome.is_err() }),
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
