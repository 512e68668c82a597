//! All the ways to choose some rows and a nonzero factor for each, cut into jobs of about one size.
//!
//! A term is a row and its factor as one number: row·values + factor − 1.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::analysis::numbers::choices;

/// In nanoseconds.
const JOB: f64 = 5e5;

/// The selections that begin with `chosen`, go on with a term of `next`, and have `more` terms after `chosen`.
#[derive(Clone)]
pub(super) struct Job {
    pub chosen: Vec<usize>,
    pub next: Range<usize>,
    pub more: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Terms {
    pub rows: usize,
    pub values: usize,
}

impl Terms {
    pub(super) fn split(self, term: usize) -> (usize, u16) {
        (term / self.values, (term % self.values + 1) as u16)
    }

    /// The terms that can follow one, if `more` are to.
    pub(super) fn after(self, term: usize, more: usize) -> Range<usize> {
        let start = (term / self.values + 1) * self.values;
        start..((self.rows + 1).saturating_sub(more) * self.values).max(start)
    }

    /// The selections of so many terms whose first is at least this one.
    fn from(self, term: usize, more: usize) -> f64 {
        let Some(later) = self.rows.checked_sub(term / self.values + 1) else { return 0.0 };
        choices(later, more, self.values)
            + (self.values - term % self.values) as f64 * choices(later, more - 1, self.values)
    }

    /// The parts of a job with the work of each, if one selection takes `cost`.
    pub(super) fn jobs(self, whole: Job, cost: f64) -> impl Iterator<Item = (Job, f64)> {
        let mut pending = vec![whole];
        core::iter::from_fn(move || {
            loop {
                let Job { mut chosen, next, more } = pending.pop()?;
                let work = (self.from(next.start, more) - self.from(next.end, more)) * cost;
                match next.len() {
                    0 => {}
                    count if work <= JOB || (count, more) == (1, 1) => return Some((Job { chosen, next, more }, work)),
                    1 => {
                        chosen.push(next.start);
                        pending.push(Job { chosen, next: self.after(next.start, more - 1), more: more - 1 });
                    }
                    count => {
                        let halves = [next.start + count / 2..next.end, next.start..next.start + count / 2];
                        pending.extend(halves.map(|next| Job { chosen: chosen.clone(), next, more }));
                    }
                }
            }
        })
    }
}

impl Job {
    /// Calls `visit` with all but the last term of the selections, and the choices for that.
    pub(super) fn walk<E>(
        &self,
        terms: Terms,
        visit: &mut impl FnMut(&[usize], Range<usize>) -> Result<(), E>,
    ) -> Result<(), E> {
        fn descend<E>(
            terms: Terms,
            chosen: &mut Vec<usize>,
            mut next: Range<usize>,
            more: usize,
            visit: &mut impl FnMut(&[usize], Range<usize>) -> Result<(), E>,
        ) -> Result<(), E> {
            if more == 1 {
                return visit(chosen, next);
            }
            next.try_for_each(|term| {
                chosen.push(term);
                descend(terms, chosen, terms.after(term, more - 1), more - 1, visit)?;
                chosen.pop();
                Ok(())
            })
        }
        descend(terms, &mut self.chosen.clone(), self.next.clone(), self.more, visit)
    }
}
