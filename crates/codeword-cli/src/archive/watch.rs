//! A protector that shows its progress, and stops at Ctrl-C.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, PoisonError};

use codeword_protect::{Progress, Protector, Task};

use crate::io::interrupt;
use crate::print::Printer;
use crate::progress::Bar;

pub struct Watched {
    protector: Protector,
    bar: Arc<Mutex<Bar>>,
}

impl Watched {
    pub fn new(protector: Protector, printer: Printer) -> Self {
        interrupt::watch();
        let bar = Arc::new(Mutex::new(Bar::new(!printer.quiet)));
        let shared = bar.clone();
        let observer = move |&Progress { task, done, total, .. }: &Progress| {
            if let Ok(mut bar) = shared.try_lock() {
                bar.show_bytes(verb(task), done, Some(total));
            }
            if interrupt::has_come() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        Self { protector: protector.observer(observer), bar }
    }

    /// Does some work, and wipes its bar.
    pub fn run<T>(&self, work: impl FnOnce(&Protector) -> T) -> T {
        let outcome = work(&self.protector);
        self.bar.lock().unwrap_or_else(PoisonError::into_inner).restart();
        outcome
    }
}

fn verb(task: Task) -> &'static str {
    match task {
        Task::Encoding => "encoding",
        Task::Searching => "searching",
        Task::Decoding => "decoding",
        _ => "checking",
    }
}
