//! Independent jobs, on all cores where the `parallel` feature is on.

use alloc::vec::Vec;

/// How many jobs run at once.
pub(crate) fn threads() -> usize {
    #[cfg(feature = "parallel")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "parallel"))]
    1
}

/// The results of `work` on each job, in the order of the jobs.
pub(crate) fn map<Job: Send, Output: Send>(
    jobs: impl IntoIterator<Item = Job>,
    work: impl Fn(Job) -> Output + Sync,
) -> Vec<Output> {
    let jobs: Vec<_> = jobs.into_iter().collect();
    #[cfg(feature = "parallel")]
    if jobs.len() > 1 && threads() > 1 {
        use rayon::prelude::*;
        return jobs.into_par_iter().map(&work).collect();
    }
    jobs.into_iter().map(work).collect()
}
