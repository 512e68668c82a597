//! Three ways to run long work with the GIL released, and still answer Ctrl-C.

use std::ops::{ControlFlow, Range};
use std::panic::resume_unwind;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::thread;
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use rayon::ThreadPool;

use crate::error::Result;
use crate::pool;

/// How often signals are checked.
const TICK: Duration = Duration::from_millis(50);
/// Shorter work stays on the caller's thread, since waking others would take as long.
const WORTH_SPREADING: Duration = Duration::from_micros(300);
/// From one slice to the next. Early items may be quicker than later ones.
const FASTEST_GROWTH: usize = 64;
const LONGEST_SLICE: usize = 1 << 26;
/// A first slice of so many symbols is worth spreading, even if it is one word.
const LONG_START: usize = 1 << 18;
/// The kernels take up to so many words side by side.
pub const LANES: usize = 64;

/// Tells work that its caller was interrupted.
#[derive(Clone, Default)]
pub struct Stop(Arc<AtomicBool>);

impl Stop {
    pub fn flow(&self) -> ControlFlow<()> {
        if self.0.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// Nothing comes if the work panicked.
fn wait<T: Send>(py: Python, result: &mut Receiver<T>) -> PyResult<Option<T>> {
    loop {
        let result = &mut *result;
        match py.detach(move || result.recv_timeout(TICK)) {
            Err(RecvTimeoutError::Timeout) => py.check_signals()?,
            outcome => return Ok(outcome.ok()),
        }
    }
}

/// For work that heeds a [`Stop`]. It runs on the pool, and has ended when this returns.
pub fn watched<T: Send>(py: Python, work: impl FnOnce(Stop) -> Result<T> + Send) -> Result<T> {
    pool::lend(py, |pool| watched_on(py, pool, work))?
}

pub fn watched_on<T: Send>(py: Python, pool: &ThreadPool, work: impl FnOnce(Stop) -> Result<T> + Send) -> Result<T> {
    let (stop, (sender, mut result)) = (Stop::default(), channel());
    let outcome = pool.in_place_scope(|scope| {
        let heeded = stop.clone();
        scope.spawn(move |_| _ = sender.send(work(heeded)));
        wait(py, &mut result).inspect_err(|_| {
            stop.0.store(true, Ordering::Relaxed);
            py.detach(move || drop(result.recv()));
        })
    });
    outcome?.expect("the scope passes on a panic")
}

/// For work that cannot be stopped, and changes nothing. After an interrupt it ends unseen, on a thread of its own.
pub fn abandonable<T: Send + 'static>(py: Python, work: impl FnOnce() -> T + Send + 'static) -> PyResult<T> {
    let (sender, mut result) = channel();
    let thread = thread::Builder::new().stack_size(8 << 20).spawn(move || _ = sender.send(work()))?;
    let outcome = wait(py, &mut result)?;
    py.detach(|| thread.join()).unwrap_or_else(|panic| resume_unwind(panic));
    Ok(outcome.expect("the thread has sent it"))
}

/// For work on `count` items of `symbols` each, whose result does not depend on how they are cut. The slices grow
/// until one takes a tick, and those that are worth it run on the pool.
pub fn in_slices(
    py: Python,
    count: usize,
    symbols: usize,
    work: impl FnMut(Range<usize>) -> Result<()> + Send,
) -> Result<()> {
    in_slices_from(py, 1, count, symbols, work)
}

/// The same, where the `first` so many items are known to be quick.
pub fn in_slices_from(
    py: Python,
    first: usize,
    count: usize,
    symbols: usize,
    mut work: impl FnMut(Range<usize>) -> Result<()> + Send,
) -> Result<()> {
    let (mut done, mut size) = (0, first.min(count));
    let mut is_long = size * symbols >= LONG_START;
    while done < count {
        let pool = (is_long && pool::threads(py) > 1).then(|| pool::shared(py)).transpose()?;
        let slice = done..done + size;
        let time = py.detach(|| {
            let start = Instant::now();
            match pool {
                Some(pool) => pool.install(|| work(slice)),
                None => work(slice),
            }
            .map(|()| start.elapsed())
        })?;
        py.check_signals()?;
        done += size;
        let each = time.as_secs_f64() / size as f64;
        let most = (size * FASTEST_GROWTH).min(LONGEST_SLICE / symbols.max(1));
        size = ((TICK.as_secs_f64() / each) as usize).min(most).max(1);
        size = (if size > LANES { size / LANES * LANES } else { size }).min(count - done);
        is_long = each * size as f64 > WORTH_SPREADING.as_secs_f64();
    }
    Ok(())
}
