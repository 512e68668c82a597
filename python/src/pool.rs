//! The threads of this process. A forked child has none of its parent's, so it starts its own.

use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{env, mem, process, thread};

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

const MOST_THREADS: usize = 1024;

struct State {
    threads: Option<usize>,
    /// With the process that started it.
    pool: Option<(u32, Arc<ThreadPool>)>,
}

/// It is locked only under the GIL, so no fork finds it locked.
fn state(_: Python) -> MutexGuard<'static, State> {
    static STATE: Mutex<State> = Mutex::new(State { threads: None, pool: None });
    let mut state = STATE.lock().unwrap_or_else(PoisonError::into_inner);
    // Dropping a parent's pool would take locks that its threads may hold for ever.
    mem::forget(state.pool.take_if(|(owner, _)| *owner != process::id()));
    state
}

/// Outside our pool the library would start rayon's global one, which cannot survive a fork. Given a global pool
/// of one thread, it stays on the thread that calls it.
pub fn disarm_the_global_pool() {
    // It fails only if the module is imported a second time.
    _ = ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global();
}

pub fn start(threads: usize) -> PyResult<Arc<ThreadPool>> {
    let pool = ThreadPoolBuilder::new().num_threads(threads).thread_name(|index| format!("codeword-{index}")).build();
    pool.map(Arc::new).map_err(|error| PyOSError::new_err(format!("cannot start {threads} threads: {error}")))
}

/// Lends the pool to work that may fill it for hours. Calls from other threads then start another, and do not wait.
pub fn lend<T>(py: Python, work: impl FnOnce(&ThreadPool) -> T) -> PyResult<T> {
    let (pool, owner) = (shared(py)?, process::id());
    state(py).pool = None;
    let result = work(&pool);
    state(py).pool.get_or_insert((owner, pool));
    Ok(result)
}

/// The pool, which starts when it is first needed.
pub fn shared(py: Python) -> PyResult<Arc<ThreadPool>> {
    let threads = threads(py);
    let mut state = state(py);
    match state.pool.as_ref().filter(|(_, pool)| pool.current_num_threads() == threads) {
        Some((_, pool)) => Ok(pool.clone()),
        None => Ok(state.pool.insert((process::id(), start(threads)?)).1.clone()),
    }
}

#[pyfunction]
pub fn threads(py: Python) -> usize {
    let named = || env::var("RAYON_NUM_THREADS").ok()?.parse::<NonZeroUsize>().ok();
    let usual = || named().or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    *state(py).threads.get_or_insert_with(|| usual().min(MOST_THREADS))
}

#[pyfunction]
pub fn set_threads(py: Python, count: Option<NonZeroUsize>) {
    state(py).threads = count.map(|count| count.get().min(MOST_THREADS));
}
