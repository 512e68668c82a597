//! The settings of a simulation.

use std::mem::discriminant;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use codeword::Code;

use super::checkpoint::{Checkpoint, damaged};
use super::ledger::Ledger;
use super::tally::{MOST_FRAMES, Tally};
use super::{Condition, Curve, Point, Simulation, Site};
use crate::Error;

const MOST_POINTS: usize = 10_000;
/// Without a limit of frames, a point may take so many batches for each error that it is to find.
const BATCHES_AN_ERROR: f64 = 80.0;

/// Sets up a [`Simulation`].
#[derive(Clone, Debug)]
#[must_use]
pub struct SimulationBuilder {
    codes: Vec<Code>,
    conditions: Vec<Condition>,
    errors: u64,
    max_frames: Option<u64>,
    seed: Option<u64>,
    is_hard: bool,
    frame_bits: usize,
    checkpoint: Option<PathBuf>,
}

impl SimulationBuilder {
    pub(super) fn new(codes: &[Code], conditions: &[Condition]) -> Self {
        Self {
            codes: codes.to_vec(),
            conditions: conditions.to_vec(),
            errors: 100,
            max_frames: None,
            seed: None,
            is_hard: false,
            frame_bits: 1024,
            checkpoint: None,
        }
    }

    /// The frame errors that end a point. The default is 100.
    pub fn errors(self, errors: u64) -> Self {
        Self { errors, ..self }
    }

    /// The frames that end a point which lacks its errors.
    ///
    /// By default that is about 2·10^7 bits sent for each error, and less for a slow decoder. Where a
    /// noisier point had no error at all, it is a hundredth of that.
    pub fn max_frames(self, frames: u64) -> Self {
        Self { max_frames: Some(frames), ..self }
    }

    /// The seed of the messages and the noise. The default is the checkpoint's, or else a new one.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Whether decoders get only the signs of Gaussian values.
    pub fn hard(self, is_hard: bool) -> Self {
        Self { is_hard, ..self }
    }

    /// The message bits in a frame of a code that has no frames of its own. The default is 1024.
    pub fn frame_bits(self, frame_bits: usize) -> Self {
        Self { frame_bits, ..self }
    }

    /// A file that keeps the counts. If it exists, the simulation goes on from them.
    pub fn checkpoint(self, path: impl Into<PathBuf>) -> Self {
        Self { checkpoint: Some(path.into()), ..self }
    }

    fn check(&self) -> Result<(), Error> {
        let points = self.codes.len().saturating_mul(self.conditions.len());
        Err(Error::simulation(match points {
            0 => "a simulation needs at least one code and one level of noise".into(),
            _ if points > MOST_POINTS => {
                format!("{points} points are too many: the limit is {MOST_POINTS}; run them in parts")
            }
            _ if self.errors == 0 => "a point cannot end at 0 errors; give 1 or more".into(),
            _ if self.max_frames == Some(0) => "a point cannot end at 0 frames; give 1 or more".into(),
            _ => return self.conditions.iter().try_for_each(|condition| condition.check()),
        }))
    }

    /// Checks everything, and that the checkpoint can be written.
    pub fn build(self) -> Result<Simulation, Error> {
        self.check()?;
        let stored = self.checkpoint.as_ref().map(|path| Checkpoint::read(path, self.seed)).transpose()?.flatten();
        let seed = self.seed.or(stored.as_ref().map(|stored| stored.seed)).unwrap_or_else(crate::channel::new_seed);
        let mut sites = Vec::new();
        for (index, code) in self.codes.iter().enumerate() {
            let curve = Arc::new(Curve::new(index, code, self.frame_bits, self.is_hard)?);
            let limit = self.max_frames.unwrap_or_else(|| usual_limit(&curve, self.errors)).min(MOST_FRAMES);
            let first = sites.len();
            for &condition in &self.conditions {
                let channel = condition.channel(curve.code())?;
                let setup = curve.setup(channel);
                let blank = Point { curve: curve.clone(), condition, channel, tally: Tally::default(), progress: 0.0 };
                sites.push(Site { blank, setup, ledger: Ledger::default(), limit, noisier: None });
            }
            for index in (first..sites.len()).filter(|_| self.max_frames.is_none()) {
                sites[index].noisier = next_noisier(&sites[first..], &sites[index].blank).map(|place| first + place);
            }
        }
        if let Some((stored, path)) = stored.zip(self.checkpoint.as_ref()) {
            let tallies = stored.tallies(&sites.iter().map(|site| &site.setup).collect::<Vec<_>>());
            for (site, tally) in sites.iter_mut().zip(tallies) {
                if !site.could_give(&tally) {
                    return Err(damaged(path, format!("{} has more wrong symbols than were sent", site.setup.spec)));
                }
                site.ledger = Ledger::resume(tally);
            }
        }
        let (errors, checkpoint) = (self.errors, self.checkpoint);
        let mut simulation = Simulation { sites, seed, errors, checkpoint, saved: Instant::now() };
        simulation.save().map(|()| simulation)
    }
}

/// Rounded down to 1, 2 or 5 times a power of ten.
fn usual_limit(curve: &Curve, errors: u64) -> u64 {
    let frames = (errors as f64 * (BATCHES_AN_ERROR * curve.link.usual_frames()).max(10.0)) as u64;
    let power = 10u64.pow(frames.ilog10());
    power * [5, 2].into_iter().find(|&digit| frames / power >= digit).unwrap_or(1)
}

/// Among channels of one kind without memory.
fn next_noisier(sites: &[Site], point: &Point) -> Option<usize> {
    let noise = |other: &Point| {
        let is_alike = discriminant(&other.channel.0) == discriminant(&point.channel.0) && !other.channel.has_memory();
        // Past a half, flips begin to tell the bit again.
        other.ebn0().map(|level| -level).or(other.crossover().filter(|&chance| chance <= 0.5)).filter(|_| is_alike)
    };
    let own = noise(point)?;
    let others = sites.iter().enumerate().filter_map(|(place, site)| Some((place, noise(&site.blank)?)));
    others.filter(|&(_, noise)| noise > own).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(place, _)| place)
}
