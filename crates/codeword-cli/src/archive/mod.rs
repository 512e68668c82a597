//! What the commands for recovery files and shards share: work on many files, and what is said of each.

pub mod findings;
mod watch;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use codeword_protect::{Error, Protector, recovery_path};
use rayon::prelude::*;
use serde_json::{Value, json};
pub use watch::Watched;

use crate::commands::Verdict;
use crate::diagnostic;
use crate::io::interrupt;
use crate::print::{Printer, merge};

/// Smaller files cannot keep the cores busy one at a time, so this many go together.
const SMALL_FILE: u64 = 1 << 20;
const TOGETHER: usize = 16;

/// What there is to say of one file.
pub struct Finding {
    pub verdict: Verdict,
    /// Whether `--quiet` leaves it out.
    pub is_routine: bool,
    pub text: String,
    pub json: Value,
}

impl Finding {
    fn routine(status: &str, text: &str) -> Self {
        Self { verdict: Verdict::Whole, is_routine: true, text: text.into(), json: json!({ "status": status }) }
    }

    pub fn print(self, path: &Path, printer: Printer) -> Result<Verdict> {
        if printer.json || !(self.is_routine && printer.quiet) {
            let mut json = json!({ "file": path.to_string_lossy() });
            merge(&mut json, self.json);
            printer.result(|| json, || format!("{}: {}", shown(path), self.text))?;
        }
        Ok(self.verdict)
    }
}

/// A name on one line, whatever it holds.
pub fn shown(path: &Path) -> String {
    let escaped = |c: char| if c.is_control() { c.escape_default().collect() } else { String::from(c) };
    path.to_string_lossy().chars().map(escaped).collect()
}

/// Works on every file that the paths stand for. An error with one does not stop the others.
pub fn each_file(
    paths: &[PathBuf],
    protector: Protector,
    printer: Printer,
    work: impl Fn(&Protector, &Path) -> Result<Finding, Error> + Sync,
) -> Result<Verdict> {
    let watched = Watched::new(protector, printer);
    let is_small = |path: &Result<PathBuf, Error>| {
        let is_small = |path: &Path| path.metadata().is_ok_and(|metadata| metadata.len() < SMALL_FILE);
        path.as_ref()
            .is_ok_and(|path| is_small(path) && (is_small(&recovery_path(path)) || !recovery_path(path).exists()))
    };
    let (mut files, mut verdict, mut has_worked) = (codeword_protect::files(paths).peekable(), Verdict::Whole, false);
    while let Some(first) = files.next().filter(|_| !interrupt::has_come()) {
        let more = if is_small(&first) { TOGETHER - 1 } else { 0 };
        let group: Vec<_> =
            [first].into_iter().chain(std::iter::from_fn(|| files.next_if(is_small)).take(more)).collect();
        let outcomes: Vec<_> = watched.run(|protector| {
            group.into_par_iter().map(|path| path.map(|path| (work(protector, &path), path))).collect()
        });
        for outcome in outcomes {
            let found = match outcome {
                Ok((Ok(finding), path)) => {
                    has_worked = true;
                    finding.print(&path, printer)?
                }
                // Within a directory, files come and go.
                Ok((Err(Error::Unprotected { .. }), path)) if !paths.contains(&path) => {
                    Finding { is_routine: false, ..Finding::routine("unprotected", "not protected") }
                        .print(&path, printer)?
                }
                Ok((Err(Error::Io { action: "read", .. }), path))
                    if !paths.contains(&path) && path.try_exists().is_ok_and(|is| !is) =>
                {
                    Finding::routine("missing", "missing; its recovery file stays").print(&path, printer)?
                }
                Ok((Err(Error::Stopped), _)) => Verdict::Incomplete,
                Ok((Err(error), _)) | Err(error) => {
                    diagnostic::show(&error.into());
                    Verdict::Incomplete
                }
            };
            verdict = verdict.max(found);
        }
    }
    ensure!(
        has_worked || verdict != Verdict::Whole || interrupt::has_come(),
        "there is no file to work on; for verify and repair, protect the files first"
    );
    Ok(verdict)
}
