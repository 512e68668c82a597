//! The weights of the paths that leave state 0.

use alloc::vec::Vec;
use alloc::{format, vec};

use super::{Convolutional, catastrophe};
use crate::Error;

/// Limits on the states times the steps of a period.
const LARGEST_SEARCH: u64 = 1 << 26;
const LARGEST_SWEEP: u64 = 1 << 21;
const QUICK_SEARCH: u64 = 1 << 17;
const MOST_TERMS: usize = 64;
const MOST_OPEN_PATHS: usize = 1 << 22;

const FAR: u16 = u16::MAX / 2;

/// The paths of one weight that leave state 0 and return to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SpectrumTerm {
    /// The ones that each sends.
    pub weight: usize,
    /// How many there are.
    pub paths: u128,
    /// The ones in all their messages.
    pub bit_errors: u128,
}

fn too_large(what: &str) -> Error {
    Error::too_large(format!("this code has too many states for {what}; shorten its constraint length or its period"))
}

impl Convolutional {
    fn nodes(&self) -> u64 {
        (self.0.register.schedule.period() as u64) << self.0.register.memory
    }

    fn weight(&self, step: usize, content: usize) -> u16 {
        let register = &self.0.register;
        (register.outputs(content as u32) & register.schedule.kept(step)).count_ones() as u16
    }

    /// The free distance, and for each step of the period and each state the least weight of a way
    /// to state 0. It is Dijkstra's search backwards, with a bucket for each weight.
    fn ways_home(&self) -> Result<(usize, Vec<u16>), Error> {
        if self.nodes() > LARGEST_SEARCH {
            return Err(too_large("a search"));
        }
        let (memory, period) = (self.0.register.memory, self.0.register.schedule.period());
        let mut weights = vec![FAR; period << memory];
        let mut buckets = vec![(0..period).map(|step| (step << memory) as u32).collect::<Vec<_>>()];
        buckets[0].iter().for_each(|&node| weights[node as usize] = 0);
        let mut weight = 0;
        while weight < buckets.len() {
            while let Some(node) = buckets[weight].pop().map(|node| node as usize) {
                let (step, state) = (((node >> memory) + period - 1) % period, node % (1 << memory));
                for content in [state, state | 1 << memory] {
                    let (before, total) =
                        (step << memory | content >> 1, weight + usize::from(self.weight(step, content)));
                    if total < weights[before].into() {
                        weights[before] = total as u16;
                        buckets.resize_with(buckets.len().max(total + 1), Vec::new);
                        buckets[total].push(before as u32);
                    }
                }
            }
            buckets[weight] = Vec::new();
            weight += 1;
        }
        let detour = |step: usize| self.weight(step, 1) + weights[((step + 1) % period) << memory | 1];
        Ok(((0..period).map(detour).min().unwrap_or(0).into(), weights))
    }

    /// The least weight of a path that leaves state 0 and returns to it.
    pub fn free_distance(&self) -> Result<usize, Error> {
        Ok(self.ways_home()?.0)
    }

    pub(crate) fn quick_free_distance(&self) -> Option<usize> {
        (self.nodes() <= QUICK_SEARCH).then(|| self.free_distance().ok())?
    }

    fn check_weights_grow(&self, what: &str) -> Result<(), Error> {
        if catastrophe::has_silent_path(&self.0.register, |_, content| content & 1) {
            let cause = if self.is_catastrophic() { "it is catastrophic" } else { "its generators share a factor" };
            return Err(Error::parameter(
                "generators",
                format!("this code has no {what}: {cause}, so a loop of weight 0 has no end"),
            ));
        }
        Ok(())
    }

    /// The distance spectrum: up to 64 terms, from the free distance upward.
    ///
    /// With puncturing, it sums the paths that leave state 0 within one period, and a path ends only
    /// when it is in state 0 at the end of a period.
    pub fn spectrum(&self, terms: usize) -> Result<Vec<SpectrumTerm>, Error> {
        if terms > MOST_TERMS {
            return Err(Error::parameter("terms", format!("a spectrum has at most {MOST_TERMS} terms")));
        }
        self.check_weights_grow("spectrum")?;
        let (register, (distance, ways_home)) = (&self.0.register, self.ways_home()?);
        let (period, cells) =
            (register.schedule.period(), register.cells.iter().fold(0, |mask, cell| mask | 1 << cell));
        let mut spectrum: Vec<_> =
            (distance..distance + terms).map(|weight| SpectrumTerm { weight, paths: 0, bit_errors: 0 }).collect();
        // Open paths are counted together by their state and weight.
        let mut open = vec![(0, SpectrumTerm { weight: 0, paths: 1, bit_errors: 0 })];
        for step in (0..period).cycle() {
            let mask = if (step + 1) % self.inputs() == 0 { cells } else { register.state_mask() as usize };
            let extend = |&(state, term): &(usize, SpectrumTerm)| {
                [2 * state, 2 * state + 1].map(|content| {
                    let ones = term.paths * u128::from(register.message_bit(step, content as u32));
                    let weight = term.weight + usize::from(self.weight(step, content));
                    (content & mask, SpectrumTerm { weight, bit_errors: term.bit_errors.saturating_add(ones), ..term })
                })
            };
            let way_home = |state: usize| usize::from(ways_home[((step + 1) % period) << register.memory | state]);
            open = open
                .iter()
                .flat_map(extend)
                .filter(|(state, term)| term.weight + way_home(*state) < distance + terms)
                .collect();
            open.sort_unstable_by_key(|(state, term)| (*state, term.weight));
            open.dedup_by(|(state, term), (other, sum)| {
                let is_alike = (*state, term.weight) == (*other, sum.weight);
                is_alike.then(|| sum.add(term)).is_some()
            });
            if step + 1 == period {
                let closed = open.drain(..open.partition_point(|(state, _)| *state == 0));
                closed
                    .filter(|(_, term)| term.weight > 0)
                    .for_each(|(_, term)| spectrum[term.weight - distance].add(&term));
            }
            if open.is_empty() || open.len() > MOST_OPEN_PATHS {
                break;
            }
        }
        let is_exact = open.is_empty() && spectrum.iter().all(|term| term.paths.max(term.bit_errors) < u128::MAX);
        if is_exact { Ok(spectrum) } else { Err(too_large("so many terms")) }
    }

    /// τ(1), τ(2), … up to half the free distance: every walk of τ(e) ticks that leaves state 0 at
    /// once has weight above 2e. A decoder with that window corrects any e errors within it.
    pub fn windows(&self) -> Result<Vec<usize>, Error> {
        if self.nodes() > LARGEST_SWEEP {
            return Err(too_large("its windows"));
        }
        self.check_weights_grow("windows")?;
        let (register, inputs) = (&self.0.register, self.inputs());
        let (states, mut windows) = (1 << register.memory, vec![0; (self.free_distance()? - 1) / 2]);
        let outputs: Vec<_> = (0..2 * states).map(|content| register.outputs(content as u32)).collect();
        for start in (0..register.schedule.period()).step_by(inputs) {
            let mut weights = vec![FAR; states];
            for step in start.. {
                let kept = register.schedule.kept(step);
                let arrival = |content: usize| {
                    weights[content >> 1].saturating_add((outputs[content] & kept).count_ones() as u16)
                };
                weights = (0..states).map(|state| arrival(state).min(arrival(state + states))).collect();
                if step < start + inputs {
                    weights[1] = weights[1].min(self.weight(step, 1));
                }
                if (step + 1) % inputs == 0 {
                    let (lightest, ticks) =
                        (usize::from(weights.iter().copied().fold(FAR, u16::min)), (step + 1 - start) / inputs);
                    let unmet = windows.iter_mut().skip(lightest.saturating_sub(1) / 2);
                    if unmet.map(|window| *window = (ticks + 1).max(*window)).count() == 0 {
                        break;
                    }
                }
            }
        }
        Ok(windows.into_iter().map(|window| window.max(1)).collect())
    }
}

impl SpectrumTerm {
    fn add(&mut self, other: &Self) {
        self.paths = self.paths.saturating_add(other.paths);
        self.bit_errors = self.bit_errors.saturating_add(other.bit_errors);
    }
}
