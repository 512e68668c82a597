//! Long work: its limits, its progress, and how it is stopped. Work is estimated in nanoseconds of one core.

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use core::fmt;
use core::ops::ControlFlow;
use core::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use crate::Error;

/// Longer work is refused, unless a timeout allows it.
const LONGEST_WAIT: Duration = Duration::from_secs(3600);

type Observer = dyn Fn(&Progress) -> ControlFlow<()> + Send + Sync;

/// What oversees long work. By default nothing does, and work of more than an hour is refused.
#[derive(Clone, Default)]
pub struct Watch {
    deadline: Option<Instant>,
    observer: Option<Arc<Observer>>,
}

/// How far some work has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being worked out, for people.
    pub task: &'static str,
    /// The share that is done, from 0 to 1, as far as it can be told.
    pub done: f64,
    /// In a search for the minimum distance, its lower and upper bounds so far.
    pub bounds: Option<(usize, usize)>,
}

impl Watch {
    /// Stops work this long from now, and allows work that takes so long.
    pub fn timeout(self, timeout: Duration) -> Self {
        const CENTURY: Duration = Duration::from_secs(100 * 365 * 86_400);
        Self { deadline: Some(Instant::now() + timeout.min(CENTURY)), ..self }
    }

    /// Calls `observer` from any thread, many times a second. It stops the work by returning `Break`.
    pub fn observer(self, observer: impl Fn(&Progress) -> ControlFlow<()> + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    /// The work that all cores can do before the timeout, if there is one.
    pub(super) fn work_left(&self) -> Option<f64> {
        self.deadline.map(|deadline| capacity(deadline.saturating_duration_since(Instant::now())))
    }

    pub(super) fn allows(&self, work: f64) -> bool {
        work <= capacity(LONGEST_WAIT).max(self.work_left().unwrap_or(0.0))
    }

    /// Starts work that is allowed, or refuses it. `size` says what is too much of, and `advice` what would do.
    pub(super) fn admit(
        &self,
        task: &'static str,
        work: f64,
        size: impl FnOnce() -> String,
        advice: &str,
    ) -> Result<Meter<'_>, Error> {
        if !self.allows(work) {
            return Err(Error::too_large(format!("{} are too many: they would take {}; {advice}", size(), time(work))));
        }
        Ok(self.begin(task, work))
    }

    pub(super) fn begin(&self, task: &'static str, work: f64) -> Meter<'_> {
        Meter { watch: self, task, total: work, done: AtomicU64::new(0), bounds: None }
    }
}

fn capacity(time: Duration) -> f64 {
    time.as_secs_f64() * 1e9 * rayon::current_num_threads() as f64
}

/// How long some work takes on this machine's cores, in words.
pub(super) fn time(work: f64) -> String {
    let seconds = work / capacity(Duration::from_secs(1));
    let units = [(3.156e7, "years"), (86_400.0, "days"), (3600.0, "hours"), (60.0, "minutes")];
    let (length, unit) = units.into_iter().find(|(length, _)| seconds >= 2.0 * length).unwrap_or((1.0, "seconds"));
    match seconds / length {
        count if count < 1e4 => format!("about {count:.0} {unit}"),
        count if count < 1e20 => format!("about 10^{:.0} {unit}", count.log10()),
        _ => format!("over 10^20 {unit}"),
    }
}

/// One piece of work under way.
pub(super) struct Meter<'a> {
    watch: &'a Watch,
    task: &'static str,
    total: f64,
    done: AtomicU64,
    pub bounds: Option<(usize, usize)>,
}

impl Meter<'_> {
    /// Counts work as done, and fails if the rest is not wanted.
    pub(super) fn advance(&self, work: f64) -> Result<(), Error> {
        let done = self.done.fetch_add(work as u64, Ordering::Relaxed) as f64 + work;
        let progress = Progress { task: self.task, done: (done / self.total.max(1.0)).min(1.0), bounds: self.bounds };
        let is_late = self.watch.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        match self.watch.observer.as_ref().is_some_and(|observer| observer(&progress).is_break()) || is_late {
            true => Err(Error::Stopped),
            false => Ok(()),
        }
    }
}

impl fmt::Debug for Watch {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Watch").field("deadline", &self.deadline).finish_non_exhaustive()
    }
}
