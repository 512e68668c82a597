//! The minimum distance, with two codewords that prove it.

mod level;
mod search;
mod selections;
mod symmetry;
mod table;
#[cfg(test)]
mod tests;
mod zeros;

use alloc::vec::Vec;
use alloc::{format, vec};

pub(super) use search::Search;

use super::multiples::{Multiples, Sought};
use super::systematic::weight;
use super::{Analysis, watch};
use crate::Error;
use crate::codes::{Distance, Reach, differences};

/// In nanoseconds: a search that is too short for other ways to matter, and one that is too short to refuse.
const MOMENT: f64 = 3e7;
const PATIENCE: f64 = 1.5e9;

/// What a search has shown of a minimum distance.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MinimumDistance {
    /// No two codewords are nearer.
    pub lower: usize,
    /// Some two codewords are so near. It exceeds `lower` only if the search was stopped.
    pub upper: usize,
    /// Two that are `upper` apart; in a linear code the first is zero. There are none if the
    /// distance follows from theory, and a few seconds did not find them.
    pub witnesses: Option<[Vec<u16>; 2]>,
}

impl MinimumDistance {
    /// The distance, if the bounds have met.
    pub fn exact(&self) -> Option<usize> {
        (self.lower == self.upper).then_some(self.lower)
    }
}

/// The bounds so far, with the nearest codeword to the base one as the difference between them.
struct Known {
    distance: Distance,
    lightest: Vec<u16>,
    goal: Option<usize>,
}

impl Known {
    fn offer(&mut self, word: Vec<u16>) {
        if (1..weight(&self.lightest)).contains(&weight(&word)) {
            self.lightest = word;
        }
    }

    fn is_done(&self) -> bool {
        let (lower, upper) = (self.distance.least, weight(&self.lightest));
        lower >= upper || self.goal.is_some_and(|goal| lower >= goal || upper < goal || self.distance.is_exact)
    }

    /// Shares what either knows, and lets the search go on up to so much work.
    fn search(&mut self, search: &mut Search, budget: f64, analysis: &Analysis) -> Result<(), Error> {
        search.offer(self.lightest.clone());
        search.learn(self.distance.least);
        let outcome = search.run(if self.is_done() { 0.0 } else { budget }, &analysis.watch);
        self.offer(search.lightest.clone());
        self.distance.least = self.distance.least.max(search.lower());
        outcome
    }
}

impl Analysis {
    /// The minimum distance. If the [`Watch`](super::Watch) stops the search, the result has the bounds reached.
    ///
    /// A search that cannot end is refused, unless there is a timeout to end it.
    pub fn minimum_distance(&self) -> Result<MinimumDistance, Error> {
        if let Some(found) = self.distance.get() {
            return Ok(found.clone());
        }
        let found = self.bound_distance(None)?;
        if found.exact().is_some() {
            _ = self.distance.set(found.clone());
        }
        Ok(found)
    }

    /// Whether the minimum distance is at least `goal`, which is often far easier to tell than the distance.
    pub(super) fn has_distance(&self, goal: usize) -> Result<bool, Error> {
        let found = self.distance.get().cloned().map_or_else(|| self.bound_distance(Some(goal)), Ok)?;
        (found.lower >= goal || found.upper < goal).then_some(found.lower >= goal).ok_or(Error::Stopped)
    }

    fn bound_distance(&self, goal: Option<usize>) -> Result<MinimumDistance, Error> {
        if self.twin.is_none() && self.words().is_ok() && self.preparata_order().is_none() {
            let pairs = self.pairs()?;
            let distance = differences(&pairs.nearest[0], &pairs.nearest[1], &[]);
            return Ok(MinimumDistance { lower: distance, upper: distance, witnesses: Some(pairs.nearest.clone()) });
        }
        let (code, field) = (self.code(), self.code().field().arithmetic());
        let base = code.codeword(&code.message(0));
        let unit = |place: usize| {
            let mut message = vec![0; code.dimension()];
            message[place] = 1;
            let mut word = code.codeword(&message);
            field.add_multiple(&mut word, field.negate(1), &base);
            word
        };
        let mut known = Known { distance: self.block.distance(), lightest: unit(0), goal };
        known.offer(unit(code.dimension() - 1));
        match self.narrow(&mut known) {
            Ok(()) | Err(Error::Stopped) => {}
            Err(Error::TooLarge { .. }) if known.distance.is_exact || self.watch.work_left().is_some() => {}
            Err(Error::TooLarge { message }) => {
                let (lower, upper) = (known.distance.least, weight(&known.lightest));
                return Err(Error::too_large(format!("d is between {lower} and {upper}, but {message}")));
            }
            Err(error) => return Err(error),
        }
        let Known { distance: Distance { least, is_exact }, lightest: mut other, .. } = known;
        let (found, lower) = (weight(&other), least.min(weight(&other)));
        let upper = if is_exact { lower } else { found };
        field.add_multiple(&mut other, 1, &base);
        Ok(MinimumDistance { lower, upper, witnesses: (found == upper).then_some([base, other]) })
    }

    /// Tries the ways from the quickest on.
    fn narrow(&self, known: &mut Known) -> Result<(), Error> {
        if known.is_done() {
            return Ok(());
        }
        let mut search = self.form().map(|form| Search::new(form.clone(), known.distance.least, known.goal));
        search.iter_mut().try_for_each(|search| known.search(search, MOMENT, self))?;
        if !known.is_done() && !known.distance.is_exact {
            let quick = self.block.quick_distance();
            known.distance = Distance { least: quick.least.max(known.distance.least), ..quick };
        }
        self.by_decoding(known)?;
        self.by_multiples(known)?;
        if known.is_done() {
            return Ok(());
        }
        let mut search = search?;
        let counting = if known.distance.is_exact { f64::INFINITY } else { self.counting_work() };
        known.search(&mut search, (PATIENCE / 4.0).min(counting), self)?;
        // Bounds that are still so far apart will not come within reach by luck, so the refusal need not wait.
        if 2 * weight(&known.lightest) <= 3 * known.distance.least || self.watch.allows(search.work_left() / 1e3) {
            known.search(&mut search, PATIENCE.min(counting), self)?;
        }
        if !known.is_done() && counting < search.work_left() && self.watch.allows(counting) && self.is_in_time(counting)
        {
            known.distance = Distance::exact(self.least_counted_weight()?);
        }
        if known.distance.is_exact {
            return known.search(&mut search, 4.0 * PATIENCE, self);
        }
        if !known.is_done() && self.watch.work_left().is_none() && !self.watch.allows(search.work_left()) {
            return Err(Error::too_large(format!(
                "the search to close the gap is too large: it could take {}; with a timeout, it narrows the bounds for that long",
                watch::time(search.work_left().min(counting))
            )));
        }
        known.search(&mut search, f64::INFINITY, self)
    }

    fn is_in_time(&self, work: f64) -> bool {
        self.watch.work_left().is_none_or(|left| work <= left)
    }

    /// A binary word that lacks t of the ones of a lightest codeword decodes to it, and one in t! is such a word.
    fn by_decoding(&self, known: &mut Known) -> Result<(), Error> {
        let (block, mut random) = (&self.block, fastrand::Rng::with_seed(0));
        if known.is_done() || block.field().order() != 2 || block.decoding().reach() != Reach::Bounded {
            return Ok(());
        }
        let (errors, length) = (block.guarantee().errors, block.length());
        let (odds, most) = ((1..=errors.min(20)).product::<usize>() as f64, (1 << 29) as f64 / (length + 2000) as f64);
        let trials = if odds <= most && block.decoding().check().is_ok() { most.min(64.0 * odds) } else { 0.0 };
        let (base, meter) = (block.codeword(&block.message(0)), self.watch.begin(search::TASK, trials));
        for _ in 0..trials as usize {
            let mut word = base.clone();
            (errors..known.distance.least).for_each(|_| word[random.usize(..length)] ^= 1);
            if block.decode_word(&mut word, &[]).is_some() {
                known.offer(word.iter().zip(&base).map(|(a, b)| a ^ b).collect());
            }
            meter.advance(1.0)?;
            if known.is_done() {
                break;
            }
        }
        Ok(())
    }

    /// Long codes of few check bits, such as CRCs, are searched from the side of those.
    fn by_multiples(&self, known: &mut Known) -> Result<(), Error> {
        let Some((generator, positions)) = self.code().multiples().filter(|_| !known.is_done()) else { return Ok(()) };
        let Some(mut multiples) = Multiples::new(&generator) else { return Ok(()) };
        let (meter, zeros) = (self.watch.begin(search::TASK, f64::INFINITY), multiples.zeros);
        while !known.is_done() {
            match multiples.seek(known.distance.least, 0..positions.len() - zeros, PATIENCE, &meter)? {
                Sought::Found(degrees) => {
                    let mut word = vec![0; self.code().length()];
                    degrees.into_iter().for_each(|degree| word[positions[zeros + degree]] ^= 1);
                    known.offer(word);
                    break;
                }
                Sought::Absent => known.distance.least += 1,
                Sought::Open(_) => break,
            }
        }
        Ok(())
    }
}
