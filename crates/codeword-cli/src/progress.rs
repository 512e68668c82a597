//! How far some work is: a bar where standard error is a terminal.

use std::fmt::Display;
use std::io::IsTerminal;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::print;

/// Work that ends sooner shows nothing.
const QUIET: Duration = Duration::from_millis(500);
/// In a log, a line comes when the task changes, and otherwise this often.
const LOGGED: Duration = Duration::from_secs(20);

/// It is wiped when it is dropped.
pub struct Bar {
    /// `None` if it is to stay quiet.
    start: Option<Instant>,
    drawn: Option<ProgressBar>,
    /// The task of the last line in a log, and its time.
    logged: (String, Instant),
}

impl Bar {
    pub fn new(is_wanted: bool) -> Self {
        Self { start: is_wanted.then(Instant::now), drawn: None, logged: (String::new(), Instant::now()) }
    }

    /// Wipes it, for the next piece of work.
    pub fn restart(&mut self) {
        *self = Self::new(self.start.is_some());
    }

    fn is_due(&self) -> bool {
        self.start.is_some_and(|start| start.elapsed() >= QUIET)
    }

    fn draw(&mut self, template: &str, message: &str, done: u64, total: Option<u64>) {
        let bar = self.drawn.get_or_insert_with(|| {
            let style = ProgressStyle::with_template(template).expect("the templates are valid");
            let bar = ProgressBar::no_length().with_style(style).with_finish(ProgressFinish::AndClear);
            // The rate is of all the work, not only of what the bar has seen.
            bar.with_elapsed(self.start.map_or(Duration::ZERO, |start| start.elapsed()))
        });
        if bar.message() != message {
            bar.set_message(message.to_owned());
        }
        total.filter(|_| bar.length() != total).into_iter().for_each(|total| bar.set_length(total));
        bar.set_position(done);
    }

    /// For work on a file or a pipe, of which a log gets nothing.
    pub fn show_bytes(&mut self, task: &str, done: u64, total: Option<u64>) {
        let template = match total {
            Some(_) => "{msg} {wide_bar} {bytes} of {total_bytes}, {bytes_per_sec}, {eta} left",
            None => "{spinner} {bytes}, {bytes_per_sec}",
        };
        if self.is_due() {
            self.draw(template, task, done, total);
        }
    }

    /// For a calculation. A task that is not known is empty. A log gets a line when a task without `detail` changes.
    pub fn show_share(&mut self, task: &str, detail: &str, done: f64) {
        if !self.is_due() {
            return;
        }
        let message = if detail.is_empty() { task.into() } else { format!("{task}: {detail}") };
        let is_news = self.logged.0 != task && detail.is_empty() || self.logged.1.elapsed() >= LOGGED;
        if std::io::stderr().is_terminal() {
            let message = if task.is_empty() { "working" } else { &message };
            self.draw("{spinner} {msg} {wide_bar} {elapsed}", message, (done * 1000.0) as u64, Some(1000));
        } else if !task.is_empty() && is_news {
            print::alert([format!("{message} ({:.0}%)", 100.0 * done)]);
            self.logged = (task.into(), Instant::now());
        }
    }

    /// Prints above the bar.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        match &self.drawn {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }

    /// Prints lines on standard error, above the bar.
    pub fn alert(&self, lines: &[impl Display]) {
        if !lines.is_empty() {
            self.suspend(|| print::alert(lines));
        }
    }
}
