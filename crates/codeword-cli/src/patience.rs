//! Long work at the terminal: its progress on standard error, its timeout, and Ctrl-C.

use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use codeword::analysis::{Progress, Watch};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::io::interrupt;
use crate::print::{self, Printer};

/// Work that ends sooner shows nothing.
const QUIET: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);
/// In a log, a line comes when the bounds move, and otherwise this often.
const LOGGED: Duration = Duration::from_secs(20);

#[derive(clap::Args)]
pub struct Patience {
    /// Stop after so long, such as 30 (seconds), 5m or 2h; work of over an hour needs it
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    timeout: Option<Duration>,
}

fn parse_time(text: &str) -> Result<Duration> {
    let seconds = text.trim_end_matches('s').parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.or_else(|| humantime::parse_duration(text).ok()).context("expected a time such as 30, 0.5, 5m or 2h")
}

impl Patience {
    /// Runs some work under a watch.
    pub fn with<T>(&self, printer: Printer, work: impl FnOnce(Watch) -> T) -> T {
        let display = Display::new(printer);
        let (latest, watch) = (display.latest.clone(), Watch::default());
        interrupt::watch();
        work(self.timeout.map_or(watch.clone(), |timeout| watch.timeout(timeout)).observer(move |progress| {
            if let Ok(mut latest) = latest.try_lock() {
                *latest = Some(*progress);
            }
            if interrupt::has_come() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        }))
    }
}

/// Runs work that cannot tell how far it is, and shows that it is going on.
pub fn waiting<T>(printer: Printer, work: impl FnOnce() -> T) -> T {
    let _display = Display::new(printer);
    work()
}

/// A thread that shows the latest progress until this is dropped.
struct Display {
    latest: Arc<Mutex<Option<Progress>>>,
    thread: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Display {
    fn new(printer: Printer) -> Self {
        let (latest, (alive, ended)) = (Arc::new(Mutex::new(None)), channel());
        let shown = latest.clone();
        let show = move || {
            let mut status = Status::new(printer);
            while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                match shown.lock().ok().and_then(|latest| *latest) {
                    Some(Progress { task, bounds: Some((lower, upper)), done, .. }) => {
                        status.show(&format!("{task}: {lower} ≤ d ≤ {upper}"), "", done)
                    }
                    Some(Progress { task, done, .. }) => status.show(task, "", done),
                    None => status.show("", "", 0.0),
                }
            }
        };
        Self { latest, thread: (!printer.quiet).then(|| (alive, std::thread::spawn(show))) }
    }
}

impl Drop for Display {
    fn drop(&mut self) {
        if let Some((alive, thread)) = self.thread.take() {
            drop(alive);
            _ = thread.join();
        }
    }
}

/// What is going on: a bar on a terminal, and otherwise a line now and then.
pub struct Status {
    /// `None` if it is to stay quiet.
    start: Option<Instant>,
    bar: Option<ProgressBar>,
    /// The task of the last line in a log, and its time.
    logged: (String, Instant),
}

impl Status {
    pub fn new(printer: Printer) -> Self {
        Self { start: (!printer.quiet).then(Instant::now), bar: None, logged: (String::new(), Instant::now()) }
    }

    /// A task that is not known is empty. A log gets a line when a task without `detail` changes.
    pub fn show(&mut self, task: &str, detail: &str, done: f64) {
        if self.start.is_none_or(|start| start.elapsed() < QUIET) {
            return;
        }
        let message = if detail.is_empty() { task.into() } else { format!("{task}: {detail}") };
        if std::io::stderr().is_terminal() {
            let bar = self.bar.get_or_insert_with(|| {
                let style = ProgressStyle::with_template("{spinner} {msg} {wide_bar} {elapsed}");
                ProgressBar::new(1000)
                    .with_style(style.expect("the template is valid"))
                    .with_finish(ProgressFinish::AndClear)
            });
            bar.set_message(if task.is_empty() { "working".into() } else { message });
            bar.set_position((done * 1000.0) as u64);
        } else if !task.is_empty() && (self.logged.0 != task && detail.is_empty() || self.logged.1.elapsed() >= LOGGED)
        {
            print::alert([format!("{message} ({:.0}%)", 100.0 * done)]);
            self.logged = (task.into(), Instant::now());
        }
    }

    /// Prints above the bar.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}
