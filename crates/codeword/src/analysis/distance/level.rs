//! One level of the search: the words that have w nonzero symbols in an information set.

use alloc::vec::Vec;

use rayon::prelude::*;

use super::selections::Job;
use super::table::{Shape, Table};
use super::zeros::Zeros;
use crate::Error;
use crate::analysis::chunks::Chunking;
use crate::analysis::systematic::{Systematic, weight};
use crate::analysis::watch::Meter;

/// The most jobs between two looks at the results.
const LARGEST_WAVE: usize = 1024;

/// The first of the lightest words that were offered, if any was within the limit.
#[derive(Clone)]
pub(super) struct Lightest {
    /// The greatest weight that is still of interest.
    pub limit: usize,
    pub word: Option<Vec<u16>>,
}

impl Lightest {
    pub(super) fn within(limit: usize) -> Self {
        Self { limit, word: None }
    }

    pub(super) fn offer(&mut self, word: Vec<u16>) {
        if let found @ 1.. = weight(&word)
            && found <= self.limit
        {
            *self = Self { limit: found - 1, word: Some(word) };
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Level {
    pub number: usize,
    /// If the table is the quicker way.
    pub shape: Option<Shape>,
    pub cost: f64,
}

impl Level {
    /// For words that weigh at most `limit`.
    pub(super) fn new(form: &Systematic, number: usize, limit: usize) -> Self {
        if number == 1 {
            return Self {
                number,
                shape: None,
                cost: form.dimension() as f64 * (5.0 + form.redundancy() as f64 / 4.0),
            };
        }
        let by_zeros = Zeros { form, level: number }.cost();
        let shape = Shape::new(form, number, limit.saturating_sub(number)).filter(|shape| shape.cost < by_zeros);
        Self { number, shape, cost: shape.map_or(by_zeros, |shape| shape.cost) }
    }

    /// Goes through the level, or until it finds a word of at most the weight `enough`.
    pub(super) fn search(
        self,
        form: &Systematic,
        chunking: Option<&Chunking>,
        lightest: &mut Lightest,
        enough: usize,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        if self.number == 1 {
            let row = (0..form.dimension()).min_by_key(|&row| weight(form.row(row))).unwrap_or(0);
            lightest.offer(form.codeword([(row, 1)]));
            return meter.advance(self.cost);
        }
        if let Some((shape, chunking)) = self.shape.zip(chunking) {
            let table = Table::new(form, chunking, shape);
            return in_waves(table.jobs(), lightest, enough, meter, |job, own, _| table.search(job, own));
        }
        let zeros = Zeros { form, level: self.number };
        in_waves(zeros.jobs(), lightest, enough, meter, |job, own, meter| zeros.search(job, own, meter))
    }
}

/// The jobs of a wave share nothing, so that the word that is found does not depend on the threads.
fn in_waves(
    mut jobs: impl Iterator<Item = (Job, f64)>,
    lightest: &mut Lightest,
    enough: usize,
    meter: &mut Meter,
    search: impl Fn(&Job, &mut Lightest, &Meter) -> Result<(), Error> + Sync,
) -> Result<(), Error> {
    let mut size = 4;
    while lightest.limit >= enough {
        let wave: Vec<_> = jobs.by_ref().take(size).collect();
        if wave.is_empty() {
            break;
        }
        let run = |(job, work): &(Job, f64)| {
            let mut own = Lightest::within(lightest.limit);
            let outcome = meter.advance(*work).and_then(|()| search(job, &mut own, meter));
            (own.word, outcome)
        };
        let is_small = wave.iter().map(|(_, work)| work).sum::<f64>() < 2e5;
        let results: Vec<_> =
            if is_small { wave.iter().map(run).collect() } else { wave.par_iter().map(run).collect() };
        let (words, outcomes): (Vec<_>, Vec<_>) = results.into_iter().unzip();
        words.into_iter().flatten().for_each(|word| lightest.offer(word));
        outcomes.into_iter().collect::<Result<(), _>>()?;
        if let Some(((_, upper), word)) = meter.bounds.as_mut().zip(lightest.word.as_ref()) {
            *upper = weight(word).min(*upper);
        }
        size = LARGEST_WAVE.min(2 * size);
    }
    Ok(())
}
