//! A simulation on the threads of this process.

use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use rayon::Scope;

use super::{Findings, Simulation};
use crate::Error;

/// Short enough for Ctrl-C to seem immediate.
const JOB_TIME: Duration = Duration::from_millis(40);

struct State<'a, Observer> {
    simulation: &'a mut Simulation,
    observer: Observer,
    running: usize,
    /// Set once no more jobs are to start.
    outcome: Option<Result<(), Error>>,
}

impl Simulation {
    /// Runs on the current rayon pool until every point is complete, and saves the checkpoint.
    ///
    /// `observer` is called from any thread, many times a second. It stops the run early by returning
    /// `Break`, and another call goes on from there.
    pub fn run(&mut self, observer: impl FnMut(&Self) -> ControlFlow<()> + Send) -> Result<(), Error> {
        self.recall_jobs();
        let state = Mutex::new(State { simulation: self, observer, running: 0, outcome: None });
        rayon::scope(|scope| advance(scope, &state, None));
        let outcome = state.into_inner().unwrap_or_else(PoisonError::into_inner).outcome;
        outcome.unwrap_or(Ok(())).and(self.save())
    }
}

/// Each job that ends starts the next ones, so no thread of the pool ever waits.
fn advance<'a, Observer: FnMut(&Simulation) -> ControlFlow<()> + Send>(
    scope: &Scope<'a>,
    shared: &'a Mutex<State<'_, Observer>>,
    ended: Option<Result<Findings, Error>>,
) {
    let state = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(findings) = ended {
        state.running -= 1;
        match findings.and_then(|findings| state.simulation.accept(findings)) {
            Err(error) => state.outcome = Some(Err(error)),
            Ok(()) if state.outcome.is_none() => {
                state.outcome = (state.observer)(state.simulation).break_value().map(Ok)
            }
            Ok(()) => {}
        }
    }
    while state.outcome.is_none()
        && state.running < rayon::current_num_threads()
        && let Some(job) = state.simulation.next_job(JOB_TIME)
    {
        state.running += 1;
        scope.spawn(move |scope| advance(scope, shared, Some(job.run())));
    }
}
