//! A progress bar, where standard error is a terminal.

use std::fmt::Display;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::print;

/// A job that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(300);

pub struct Progress(ProgressBar);

impl Progress {
    pub fn new(size: Option<u64>, is_wanted: bool) -> Self {
        let (bar, template) = match size {
            _ if !is_wanted => return Self(ProgressBar::hidden()),
            Some(size) => (ProgressBar::new(size), "{wide_bar} {bytes} of {total_bytes}, {bytes_per_sec}, {eta} left"),
            None => (ProgressBar::no_length(), "{spinner} {bytes}, {bytes_per_sec}"),
        };
        let style = ProgressStyle::with_template(template).expect("the templates are valid");
        Self(bar.with_style(style).with_finish(ProgressFinish::AndClear))
    }

    pub fn reach(&self, bytes: u64) {
        if self.0.elapsed() >= PATIENCE {
            self.0.set_position(bytes);
        }
    }

    /// Prints lines above the bar.
    pub fn alert(&self, lines: &[impl Display]) {
        if !lines.is_empty() {
            self.0.suspend(|| print::alert(lines));
        }
    }
}
