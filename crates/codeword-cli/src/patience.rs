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
            let goes_on = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            let (mut screen, mut wait) = (None, QUIET);
            while goes_on(std::mem::replace(&mut wait, TICK)) {
                screen.get_or_insert_with(Screen::new).show(shown.lock().ok().and_then(|latest| *latest));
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

enum Screen {
    Bar(ProgressBar),
    /// With the last line's message and time.
    Log(String, Instant),
}

impl Screen {
    fn new() -> Self {
        if !std::io::stderr().is_terminal() {
            return Self::Log(String::new(), Instant::now());
        }
        let style =
            ProgressStyle::with_template("{spinner} {msg} {wide_bar} {elapsed}").expect("the template is valid");
        Self::Bar(ProgressBar::new(1000).with_style(style).with_finish(ProgressFinish::AndClear))
    }

    fn show(&mut self, progress: Option<Progress>) {
        let message = match progress {
            Some(Progress { task, bounds: Some((lower, upper)), .. }) => format!("{task}: {lower} ≤ d ≤ {upper}"),
            Some(progress) => progress.task.into(),
            None => "working".into(),
        };
        let done = progress.map_or(0.0, |progress| progress.done);
        match self {
            Self::Bar(bar) => {
                bar.set_message(message);
                bar.set_position((done * 1000.0) as u64);
            }
            Self::Log(last, time) if progress.is_some() && (*last != message || time.elapsed() >= LOGGED) => {
                print::alert([format!("{message} ({:.0}%)", 100.0 * done)]);
                (*last, *time) = (message, Instant::now());
            }
            Self::Log(..) => {}
        }
    }
}
