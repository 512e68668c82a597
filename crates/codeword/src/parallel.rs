//! Independent jobs, on all cores where the `parallel` feature is on.

use alloc::vec::Vec;

/// The results of `work` on each job, in the order of the jobs.
pub(crate) fn map<Job: Send, Output: Send>(
    jobs: impl IntoIterator<Item = Job>,
    work: impl Fn(Job) -> Output + Sync,
) -> Vec<Output> {
    map_with_scratch(jobs, |(), job| work(job))
}

/// As [`map`], with scratch space that jobs on one thread may share.
pub(crate) fn map_with_scratch<Scratch: Default, Job: Send, Output: Send>(
    jobs: impl IntoIterator<Item = Job>,
    work: impl Fn(&mut Scratch, Job) -> Output + Sync,
) -> Vec<Output> {
    let jobs: Vec<_> = jobs.into_iter().collect();
    #[cfg(feature = "parallel")]
    if jobs.len() > 1 && rayon::current_num_threads() > 1 {
        use rayon::prelude::*;
        return jobs.into_par_iter().map_init(Scratch::default, &work).collect();
    }
    let mut scratch = Scratch::default();
    jobs.into_iter().map(|job| work(&mut scratch, job)).collect()
}
