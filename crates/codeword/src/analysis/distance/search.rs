//! Brouwer and Zimmermann's search.
//!
//! Once the words of weight up to w in an information set have been seen, every other word has more
//! than w there. Disjoint sets add these bounds up; a set that shares s positions with earlier ones adds
//! s less. In a cyclic code every shift of the set counts, which gives (w + 1)·n/k from one of them.
//! The lightest word seen is the upper bound, and random information sets bring that down early.

use alloc::vec;
use alloc::vec::Vec;

use rayon::prelude::*;

use super::level::{Level, Lightest};
use super::symmetry::{self, Residues};
use crate::Error;
use crate::analysis::chunks::{Chunking, LARGEST_CHUNKED};
use crate::analysis::systematic::{Systematic, weight};
use crate::analysis::watch::Watch;

pub(super) const TASK: &str = "minimum distance";
const MOST_SETS: usize = 32;
/// No search reaches the level at which a set with more shared positions begins to count.
const MOST_SHARED: usize = 16;
/// In nanoseconds: for finding information sets, and for finding better ones.
const MOST_SETUP: f64 = 1e9;
const MOST_RETRIES: f64 = 3e6;
/// The walks among information sets. Their number is fixed, so that results are.
const WALKS: u64 = 16;
/// The part of the work that is spent on them.
const SAMPLED: f64 = 1.0 / 16.0;

struct InformationSet {
    form: Systematic,
    /// Its positions that earlier sets have.
    shared: usize,
}

pub(in crate::analysis) struct Search {
    sets: Vec<InformationSet>,
    /// The last that was done in each set.
    levels: Vec<usize>,
    orbit: Option<usize>,
    residues: Residues,
    chunking: Option<Chunking>,
    walks: Vec<(Systematic, fastrand::Rng)>,
    /// A lower bound from elsewhere.
    known: usize,
    /// The search ends once it can tell whether the distance reaches this.
    goal: Option<usize>,
    pub lightest: Vec<u16>,
    searched: f64,
    sampled: f64,
}

/// The quickest way to the end, if no lighter word turns up.
struct Plan {
    work: f64,
    set: usize,
    level: Level,
}

impl Search {
    pub(in crate::analysis) fn new(mut form: Systematic, known: usize, goal: Option<usize>) -> Self {
        let (residues, orbit, lightest) = (Residues::of(&form), symmetry::orbit(&mut form), form.codeword([(0, 1)]));
        let chunking = (form.field.order() <= LARGEST_CHUNKED).then(|| Chunking::new(&form.field));
        let sets = if orbit.is_some() { vec![InformationSet { form, shared: 0 }] } else { best_sets(form) };
        let levels = vec![0; sets.len()];
        Self {
            sets,
            levels,
            orbit,
            residues,
            chunking,
            walks: Vec::new(),
            known,
            goal,
            lightest,
            searched: 0.0,
            sampled: 0.0,
        }
    }

    pub(in crate::analysis) fn offer(&mut self, word: Vec<u16>) {
        if (1..self.upper()).contains(&weight(&word)) {
            self.lightest = word;
        }
    }

    pub(super) fn learn(&mut self, lower: usize) {
        self.known = self.known.max(lower);
    }

    pub(in crate::analysis) fn upper(&self) -> usize {
        weight(&self.lightest)
    }

    /// The greatest weight that would change the result.
    fn limit(&self) -> usize {
        self.residues.below(self.upper().min(self.goal.unwrap_or(usize::MAX)))
    }

    pub(super) fn lower(&self) -> usize {
        self.residues.up(self.known.max(self.bound(&self.levels)).min(self.limit() + 1)).min(self.upper())
    }

    pub(in crate::analysis) fn is_done(&self) -> bool {
        self.lower() > self.limit() || self.goal.is_some_and(|goal| self.upper() < goal)
    }

    /// The least weight of a word that these levels have not shown.
    fn bound(&self, levels: &[usize]) -> usize {
        let dimension = self.sets[0].form.dimension();
        match self.orbit {
            _ if levels.contains(&dimension) => usize::MAX,
            Some(moved) => ((levels[0] as u64 + 1) * moved as u64).div_ceil(dimension as u64) as usize,
            None => self.sets.iter().zip(levels).map(|(set, level)| (level + 1).saturating_sub(set.shared)).sum(),
        }
    }

    /// More sets reach the bound at a lower level, but each has to go through the levels below it.
    fn plan(&self) -> Plan {
        let (form, limit, mut costs) = (&self.sets[0].form, self.limit(), vec![0.0]);
        while costs.len() <= form.dimension().min(limit.max(1)) && costs[costs.len() - 1] < 1e40 {
            costs.push(Level::new(form, costs.len(), limit).cost);
        }
        let with_sets = |count: usize| {
            let (mut levels, mut work, mut first) = (self.levels.clone(), 0.0, None);
            while self.bound(&levels) <= limit && work < 1e40 {
                let target = |set: usize| (levels[set] + 1).max(self.sets[set].shared);
                let cost =
                    |set: usize| costs.get(levels[set] + 1..=target(set)).map_or(1e40, |costs| costs.iter().sum());
                let set = (0..count).min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or(0);
                (work, first, levels[set]) = (work + cost(set), first.or(Some(set)), target(set));
            }
            (work, first.unwrap_or(0))
        };
        let (work, set) = (1..=self.sets.len()).map(with_sets).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
        Plan { work, set, level: Level::new(form, self.levels[set] + 1, limit) }
    }

    pub(in crate::analysis) fn work_left(&self) -> f64 {
        if self.is_done() { 0.0 } else { self.plan().work }
    }

    /// The work for a code of this shape that reaches the goal.
    pub(in crate::analysis) fn work_to_goal(mut self) -> f64 {
        self.lightest.fill(1);
        self.work_left()
    }

    pub(in crate::analysis) fn spent(&self) -> f64 {
        self.searched + self.sampled
    }

    /// Goes on until it is done, or until the next step would take it past so much work in all.
    pub(in crate::analysis) fn run(&mut self, budget: f64, watch: &Watch) -> Result<(), Error> {
        while !self.is_done() {
            let (Plan { work, set, level }, spent) = (self.plan(), self.spent());
            let mut meter = watch.begin(TASK, spent + work);
            meter.bounds = Some((self.lower(), self.upper()));
            meter.advance(spent)?;
            let (fits, mut lightest) = (spent + level.cost <= budget, Lightest::within(self.limit()));
            let is_timely = watch.work_left().is_none_or(|left| level.cost <= 2.0 * left);
            let share = (work * SAMPLED).min(if fits && is_timely { self.searched + level.cost } else { f64::MAX });
            let outcome = if share > self.sampled + 1e6 && spent < budget {
                self.sample(&mut lightest, watch, spent + work)
            } else if fits {
                let enough = if self.goal.is_some() { self.limit() } else { self.lower() };
                let outcome =
                    level.search(&self.sets[set].form, self.chunking.as_ref(), &mut lightest, enough, &mut meter);
                self.searched += level.cost;
                self.levels[set] += usize::from(outcome.is_ok() && lightest.limit >= enough);
                outcome
            } else {
                break;
            };
            lightest.word.into_iter().for_each(|word| self.offer(word));
            outcome?;
        }
        Ok(())
    }

    /// Takes each walk some steps further, and looks at the lowest levels of the sets that it meets.
    fn sample(&mut self, lightest: &mut Lightest, watch: &Watch, total: f64) -> Result<(), Error> {
        let (form, limit, bounds) = (&self.sets[0].form, lightest.limit, (self.lower(), self.upper()));
        let exchanges = (form.dimension().min(form.redundancy()) / 4).clamp(1, 16);
        let mut cost = exchanges as f64 * form.exchange_cost();
        let levels = (1..=form.dimension().min(4)).map(|number| Level::new(form, number, limit));
        let levels: Vec<_> = levels.take_while(|level| level.cost <= 16.0 * cost.max(2e4)).collect();
        cost += levels.iter().map(|level| level.cost).sum::<f64>();
        if self.walks.is_empty() {
            let count = WALKS.min(1 + (1 << 26) / (form.dimension() * form.length()) as u64);
            self.walks = (0..count).map(|seed| (form.clone(), fastrand::Rng::with_seed(seed))).collect();
        }
        let (spent, chunking) = (self.spent(), self.chunking.as_ref());
        let steps = (self.sampled.min(1e8) / 4.0 / cost / self.walks.len() as f64) as usize + 1;
        let walk = |(form, random): &mut (Systematic, fastrand::Rng)| {
            let (mut own, mut meter) = (Lightest::within(limit), watch.begin(TASK, total));
            meter.bounds = Some(bounds);
            let outcome = meter.advance(spent).and_then(|()| {
                (0..steps).try_for_each(|_| {
                    form.shuffle(exchanges, random);
                    levels.iter().try_for_each(|level| level.search(form, chunking, &mut own, bounds.0, &mut meter))
                })
            });
            (own.word, outcome)
        };
        let (words, outcomes): (Vec<_>, Vec<_>) = self.walks.par_iter_mut().map(walk).unzip();
        self.sampled += cost * (steps * self.walks.len()) as f64;
        words.into_iter().flatten().for_each(|word| lightest.offer(word));
        outcomes.into_iter().collect()
    }
}

/// Which positions the first set takes decides how many the others can have to themselves.
fn best_sets(mut form: Systematic) -> Vec<InformationSet> {
    let (dimension, length) = (form.dimension(), form.length());
    let cost = dimension as f64 * form.exchange_cost();
    let room = (MOST_SETUP / cost).min(1e8 / (dimension as f64 * length as f64)) as usize;
    let count = ((length + MOST_SHARED.min(dimension - 1)) / dimension).min(room).clamp(1, MOST_SETS);
    let fresh = |sets: &[InformationSet]| sets.iter().map(|set| dimension - set.shared).collect::<Vec<_>>();
    let (mut best, mut random) = (disjoint_sets(form.clone(), count), fastrand::Rng::with_seed(0));
    for _ in 0..((MOST_RETRIES / cost) as usize / count).min(32) {
        if fresh(&best) == (0..count).map(|set| dimension.min(length - set * dimension)).collect::<Vec<_>>() {
            break;
        }
        form.shuffle(4, &mut random);
        best = core::cmp::max_by_key(disjoint_sets(form.clone(), count), best, |sets| fresh(sets));
    }
    best
}

fn disjoint_sets(form: Systematic, count: usize) -> Vec<InformationSet> {
    let (mut is_taken, mut sets) = (vec![false; form.length()], vec![InformationSet { form, shared: 0 }]);
    while sets.len() < count {
        let mut form = sets[sets.len() - 1].form.clone();
        form.information.iter().for_each(|&position| is_taken[position] = true);
        let mut shared = 0;
        for row in 0..form.dimension() {
            match form
                .checks
                .iter()
                .zip(form.row(row))
                .position(|(&position, &entry)| entry != 0 && !is_taken[position])
            {
                Some(check) => form.exchange(row, check),
                None => shared += 1,
            }
        }
        if shared == form.dimension() {
            break;
        }
        sets.push(InformationSet { form, shared });
    }
    sets
}
