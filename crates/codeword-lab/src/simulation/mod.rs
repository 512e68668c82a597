//! Error rates, by sending random messages through the real encoders and decoders.
//!
//! ```
//! use std::ops::ControlFlow;
//! use codeword_lab::simulation::{Condition, Simulation};
//!
//! let conditions = [Condition::Ebn0(4.0), Condition::Ebn0(5.0)];
//! let mut simulation = Simulation::builder(&["bch(63,45)".parse()?], &conditions).errors(400).seed(1).build()?;
//! simulation.run(|_| ControlFlow::Continue(()))?;
//! for point in simulation.points() {
//!     assert!((point.fer() / point.theory().unwrap().fer - 1.0).abs() < 0.2);
//! }
//! # Ok::<(), codeword_lab::Error>(())
//! ```
//!
//! Each batch of frames has a seed of its own, which comes from its number. So the counts are the
//! same for any number of threads or machines, and with or without a pause.

mod builder;
mod capacity;
mod chance;
mod checkpoint;
mod comparison;
mod condition;
mod curve;
mod job;
mod ledger;
mod local;
mod medium;
mod point;
mod sampler;
mod setup;
pub(crate) mod sweep;
mod tally;
mod theory;

use std::fmt;
use std::path::PathBuf;
use std::time::{Duration, Instant};

pub use builder::SimulationBuilder;
use checkpoint::Checkpoint;
use codeword::Code;
use codeword::algebra::Field;
pub use condition::Condition;
pub use curve::Curve;
pub use job::{Findings, Job};
use ledger::Ledger;
pub use point::Point;
use setup::Setup;
use tally::Tally;
pub use theory::Prediction;

use crate::Error;

const LONGEST_FRAME: usize = 1 << 24;
const BETWEEN_SAVES: Duration = Duration::from_secs(2);

/// Each of some codes under each of some conditions.
///
/// [`run`](Self::run) does the work here. To do it elsewhere, take jobs from [`next_job`](Self::next_job)
/// and bring their findings to [`accept`](Self::accept) until it [is complete](Self::is_complete), and
/// then [`save`](Self::save).
///
/// ```
/// use std::time::Duration;
/// use codeword_lab::simulation::{Condition, Job, Simulation};
///
/// let mut simulation = Simulation::builder(&["hamming(3)".parse()?], &[Condition::Crossover(0.05)]).build()?;
/// while let Some(job) = simulation.next_job(Duration::from_secs(1)) {
///     // Both go as lines of text, to another machine and back.
///     let findings = job.to_string().parse::<Job>()?.run()?.to_string();
///     simulation.accept(findings.parse()?)?;
/// }
/// assert_eq!(simulation.points()[0].frame_errors(), 100);
/// # Ok::<(), codeword_lab::Error>(())
/// ```
pub struct Simulation {
    sites: Vec<Site>,
    seed: u64,
    errors: u64,
    checkpoint: Option<PathBuf>,
    saved: Instant,
}

/// A point at work.
struct Site {
    /// The point without its counts.
    blank: Point,
    setup: Setup,
    ledger: Ledger,
    limit: u64,
    /// The site that cuts this one's limit if it finds no error.
    noisier: Option<usize>,
}

impl Site {
    fn could_give(&self, tally: &Tally) -> bool {
        tally.is_possible(self.blank.curve.frame_bits())
    }
}

impl Simulation {
    /// For a point for each code and each condition.
    pub fn builder(codes: &[Code], conditions: &[Condition]) -> SimulationBuilder {
        SimulationBuilder::new(codes, conditions)
    }

    /// The seed that repeats it.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The points as far as they have come: those of the first code, then those of the next.
    pub fn points(&self) -> Vec<Point> {
        let point = |site: &Site| {
            let tally = site.ledger.tally;
            let share = (tally.errors() as f64 / self.errors as f64).max(tally.frames as f64 / self.limit(site) as f64);
            Point { tally, progress: if self.has_ended(site) { 1.0 } else { share.min(0.999) }, ..site.blank.clone() }
        };
        self.sites.iter().map(point).collect()
    }

    /// Whether every point is.
    pub fn is_complete(&self) -> bool {
        self.sites.iter().all(|site| self.has_ended(site))
    }

    /// Work for about so long. There is none if the jobs that are out should do, so ask again after each findings.
    ///
    /// A job that is lost must be run again.
    pub fn next_job(&mut self, time: Duration) -> Option<Job> {
        (0..self.sites.len()).find_map(|index| {
            let limit = self.limit(&self.sites[index]);
            let Site { blank, setup, ledger, .. } = &mut self.sites[index];
            let share = ledger.issue(self.errors, limit, blank.curve.link.counted().len() as u64, time)?;
            Some(Job::new(index, setup.clone(), blank.curve.link.clone(), self.seed, share))
        })
    }

    /// Counts what a job found, and saves the checkpoint now and then. Findings may come in any order, or twice.
    pub fn accept(&mut self, findings: Findings) -> Result<(), Error> {
        let Findings(findings) = findings;
        let is_own = |site: &&mut Site| {
            let tally = &findings.tally;
            site.setup.fingerprint(self.seed) == findings.fingerprint
                && site.could_give(tally)
                && findings.clean <= tally.frames - tally.errors()
        };
        let site = self.sites.get_mut(findings.point).filter(is_own);
        let site = site.ok_or_else(|| Error::simulation("these findings are not those of a job of this simulation"))?;
        site.ledger.accept(findings, self.errors);
        if self.saved.elapsed() < BETWEEN_SAVES { Ok(()) } else { self.save() }
    }

    /// Writes the checkpoint, if there is one.
    pub fn save(&mut self) -> Result<(), Error> {
        let points = self.sites.iter().map(|site| (&site.setup, site.ledger.tally));
        let outcome = self.checkpoint.as_ref().map_or(Ok(()), |path| Checkpoint::write(path, self.seed, points));
        self.saved = Instant::now();
        outcome
    }

    fn recall_jobs(&mut self) {
        self.sites.iter_mut().for_each(|site| site.ledger = Ledger::resume(site.ledger.tally));
    }

    /// As far as it is known to go. That grows when a noisier point finds its first error.
    fn limit(&self, site: &Site) -> u64 {
        let is_cut = site.noisier.is_some_and(|noisier| self.sites[noisier].ledger.tally.errors() == 0);
        if is_cut { site.limit.div_ceil(100) } else { site.limit }
    }

    fn has_ended(&self, site: &Site) -> bool {
        let has_counted =
            |site: &Site| site.ledger.tally.errors() >= self.errors || site.ledger.tally.frames >= self.limit(site);
        let may_grow = |site: &&Site| site.ledger.tally.errors() < self.errors && self.limit(site) < site.limit;
        let noisier = |site: &&Site| Some(&self.sites[Some(*site).filter(may_grow)?.noisier?]);
        std::iter::successors(Some(site), noisier).all(has_counted)
    }
}

fn check_frame(bits: usize) -> Result<(), Error> {
    if (1..=LONGEST_FRAME).contains(&bits) {
        return Ok(());
    }
    Err(Error::simulation(format!("a frame has from 1 to {LONGEST_FRAME} message bits, not {bits}")))
}

/// The bits that a symbol is packed into.
fn symbol_bits(field: &Field) -> usize {
    field.order().next_power_of_two().ilog2() as usize
}

/// The share of the counted errors that a symbol makes if it is drawn anew.
fn wrong_by_guess(field: &Field) -> f64 {
    if field.characteristic() == 2 { 0.5 } else { 1.0 - 1.0 / f64::from(field.order()) }
}

/// The packed bits of a message that count as one error.
fn counted_width(code: &Code) -> usize {
    if code.message_field().characteristic() == 2 { 1 } else { symbol_bits(code.message_field()) }
}

impl fmt::Debug for Simulation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Simulation")
            .field("seed", &self.seed)
            .field("errors", &self.errors)
            .field("checkpoint", &self.checkpoint)
            .finish_non_exhaustive()
    }
}
