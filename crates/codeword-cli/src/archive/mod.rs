//! What the commands for recovery files and shards share: progress, and work on many files.

pub mod findings;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use codeword_protect::{Error, Progress, Protector, Task, recovery_path};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::commands::Verdict;
use crate::diagnostic;
use crate::io::interrupt;
use crate::print::Printer;

const PATIENCE: Duration = Duration::from_millis(300);
/// Smaller files cannot keep the cores busy one at a time, so this many go together.
const SMALL_FILE: u64 = 1 << 20;
const TOGETHER: usize = 16;

/// The progress of one file at a time. It appears when the work has lasted a while.
#[derive(Clone)]
pub struct Bar(Arc<Mutex<Option<Started>>>);

type Started = (Instant, Option<ProgressBar>);

impl Bar {
    /// The protector shows its progress here, and stops at Ctrl-C.
    pub fn watch(protector: Protector, printer: Printer) -> (Protector, Self) {
        interrupt::watch();
        let bar = Self(Arc::default());
        let own = bar.clone();
        let observer = move |&progress: &Progress| {
            if !printer.quiet {
                own.show(progress);
            }
            if interrupt::has_come() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        (protector.observer(observer), bar)
    }

    fn show(&self, Progress { task, done, total, .. }: Progress) {
        let Ok(mut state) = self.0.try_lock() else { return };
        let (start, bar) = state.get_or_insert_with(|| (Instant::now(), None));
        if start.elapsed() < PATIENCE {
            return;
        }
        let bar = bar.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{msg} {wide_bar} {bytes} of {total_bytes}, {eta} left");
            ProgressBar::new(total)
                .with_style(style.expect("the template is valid"))
                .with_finish(ProgressFinish::AndClear)
        });
        bar.set_length(total);
        bar.set_position(done);
        let verb = match task {
            Task::Encoding => "encoding",
            Task::Searching => "searching",
            Task::Decoding => "decoding",
            _ => "checking",
        };
        if bar.message() != verb {
            bar.set_message(verb);
        }
    }

    pub fn clear(&self) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = None;
    }
}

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
            json.as_object_mut()
                .into_iter()
                .for_each(|all| all.extend(self.json.as_object().cloned().unwrap_or_default()));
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
    let (protector, bar) = Bar::watch(protector, printer);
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
        let outcomes: Vec<_> =
            group.into_par_iter().map(|path| path.map(|path| (work(&protector, &path), path))).collect();
        bar.clear();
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
