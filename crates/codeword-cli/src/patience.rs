//! Long work at the terminal: its progress on standard error, its timeout, and Ctrl-C.

use std::ops::ControlFlow;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::Duration;

use anyhow::{Context, Result};
use codeword::analysis::{Progress, Watch};

use crate::io::interrupt;
use crate::print::Printer;
use crate::progress::Bar;

const TICK: Duration = Duration::from_millis(100);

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
            let mut bar = Bar::new(true);
            while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                match shown.lock().ok().and_then(|latest| *latest) {
                    Some(Progress { task, bounds: Some((lower, upper)), done, .. }) => {
                        bar.show_share(&format!("{task}: {lower} ≤ d ≤ {upper}"), "", done)
                    }
                    Some(Progress { task, done, .. }) => bar.show_share(task, "", done),
                    None => bar.show_share("", "", 0.0),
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
