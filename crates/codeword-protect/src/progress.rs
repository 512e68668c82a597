//! How far a pass over a file has come.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::{Error, Protector, Result};

pub(crate) type Observer = dyn Fn(&Progress) -> ControlFlow<()> + Send + Sync;

/// A kind of pass. One call may make several.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Task {
    /// Computing parity.
    Encoding,
    /// Comparing checksums.
    Checking,
    /// Looking for blocks that have moved.
    Searching,
    /// Correcting damage.
    Decoding,
}

/// What an observer is told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The pass.
    pub task: Task,
    /// The bytes that it has done.
    pub done: u64,
    /// The bytes that it has to do.
    pub total: u64,
}

pub(crate) struct Meter<'a> {
    observer: Option<&'a Observer>,
    task: Task,
    done: AtomicU64,
    total: u64,
}

impl Protector {
    pub(crate) fn meter(&self, task: Task, total: u64) -> Meter<'_> {
        Meter { observer: self.observer.as_deref(), task, done: AtomicU64::new(0), total }
    }
}

impl Meter<'_> {
    pub(crate) fn advance(&self, bytes: u64) -> Result<()> {
        let done = (self.done.fetch_add(bytes, Ordering::Relaxed) + bytes).min(self.total);
        let progress = Progress { task: self.task, done, total: self.total };
        if self.observer.is_some_and(|observer| observer(&progress).is_break()) { Err(Error::Stopped) } else { Ok(()) }
    }
}
