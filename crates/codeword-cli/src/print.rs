//! Results on standard output, and remarks on standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result};
pub use codeword_render::sheet::columns;
use serde_json::Value;

static HAS_LEFT: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy, clap::Args)]
#[command(next_help_heading = "Every command")]
pub struct Printer {
    /// Print one JSON object a line; for a stream, its summary, which needs -o
    #[arg(long, global = true)]
    pub json: bool,

    /// Leave out summaries, notes and progress; errors and failed words still show
    #[arg(long, global = true)]
    pub quiet: bool,
}

impl Printer {
    /// Prints a result in the form that was asked for.
    pub fn result(self, json: impl FnOnce() -> Value, text: impl FnOnce() -> String) -> Result<()> {
        line(if self.json { json().to_string() } else { text() })
    }

    /// Ends a stream, whose data may have standard output to itself.
    pub fn summary(self, json: Value, text: Option<String>) -> Result<()> {
        text.into_iter().for_each(|text| self.note(text));
        if self.json { line(json) } else { Ok(()) }
    }

    pub fn note(self, note: impl Display) {
        if !self.quiet {
            alert([note]);
        }
    }
}

fn line(text: impl Display) -> Result<()> {
    stream(|output| writeln!(output, "{text}"))
}

/// Writes to standard output. A reader that has left is no error, and must not change the exit status.
pub fn stream(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    match write(&mut io::stdout().lock()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
            HAS_LEFT.store(true, Ordering::Relaxed);
            Ok(())
        }
        outcome => outcome.context("cannot write to standard output"),
    }
}

/// Whether something was printed that nobody would read.
pub fn reader_has_left() -> bool {
    HAS_LEFT.load(Ordering::Relaxed)
}

/// Lines on standard error that even `--quiet` keeps.
pub fn alert(lines: impl IntoIterator<Item = impl Display>) {
    let mut stderr = io::BufWriter::new(io::stderr().lock());
    // The exit status still tells of the trouble if standard error is closed.
    _ = lines.into_iter().try_for_each(|line| writeln!(stderr, "{line}"));
}

/// Adds the keys of one JSON object to another.
pub fn merge(json: &mut Value, more: Value) {
    if let Value::Object(more) = more {
        more.into_iter().for_each(|(key, value)| json[key] = value);
    }
}

/// `1 word`, `2 words`.
pub fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Counts that may be too large for a reader of JSON, as decimal strings.
pub fn decimals(counts: &[impl Display]) -> Value {
    counts.iter().map(ToString::to_string).collect()
}
