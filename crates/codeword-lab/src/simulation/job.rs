//! A run of frames that any process can simulate.

use std::cell::RefCell;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;
use std::time::Instant;

use codeword::internal::{Link, pack};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};

use super::comparison::Comparison;
use super::medium::Medium;
use super::setup::{Setup, hash, mix};
use super::tally::{MOST_FRAMES, Tally};
use super::{check_frame, counted_width, symbol_bits};
use crate::{Channel, Error};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Some frames of one point, from [`Simulation::next_job`](super::Simulation::next_job).
///
/// It displays as a line of text that parses back to it, in the same version of this crate.
#[derive(Clone)]
pub struct Job(Work);

/// Private, so that a job comes in only through the checks of `FromStr`.
#[derive(Clone, Serialize, Deserialize)]
struct Work {
    version: String,
    point: usize,
    setup: Setup,
    seed: u64,
    first: u64,
    frames: u64,
    /// It ends early at this many frame errors.
    errors: u64,
    #[serde(skip)]
    link: Option<Arc<Link>>,
}

/// What a [`Job`] found. It displays as a line of text that parses back to it.
#[derive(Clone, Debug)]
pub struct Findings(pub(super) Counts);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Counts {
    pub(super) point: usize,
    pub(super) fingerprint: u64,
    pub(super) first: u64,
    pub(super) tally: Tally,
    /// The frames after the last error.
    pub(super) clean: u64,
    pub(super) seconds: f64,
}

impl Job {
    pub(super) fn new(
        point: usize,
        setup: Setup,
        link: Arc<Link>,
        seed: u64,
        [first, frames, errors]: [u64; 3],
    ) -> Self {
        Self(Work { version: VERSION.into(), point, setup, seed, first, frames, errors, link: Some(link) })
    }

    /// Sends the frames through the real encoder and decoder. The counts are the same anywhere.
    pub fn run(&self) -> Result<Findings, Error> {
        self.0.run().map(Findings)
    }
}

impl Work {
    fn run(&self) -> Result<Counts, Error> {
        let link = self.link.clone().map_or_else(|| self.remote_link(), Ok)?;
        let (start, code, counted) = (Instant::now(), link.code(), link.counted());
        let channel: Channel = self.setup.channel.parse()?;
        let medium = Medium::new(&link, channel, self.setup.soft);
        // The code has no part in the seed, so two decoders are compared on the same noise.
        let (key, size) = (hash(self.seed, &self.setup.channel), counted.len() as u64);
        let (mut tally, mut through_last_error) = (Tally::default(), 0);
        while tally.frames < self.frames && tally.errors() < self.errors {
            let (batch, skipped) = ((self.first + tally.frames) / size, (self.first + tally.frames) % size);
            let (before, count) = (tally.frames, (size - skipped).min(self.frames - tally.frames));
            let messages = messages(&link, mix(key ^ mix(2 * batch)));
            let delivery = medium.carry(&link, link.send(&messages)?, mix(key ^ mix(2 * batch + 1)))?;
            let comparison = Comparison::new(&messages, delivery, link.frame_bits(), counted_width(code));
            let first = counted.start + skipped as usize;
            let wanted = usize::try_from(self.errors - tally.errors()).unwrap_or(usize::MAX);
            for (frame, counts) in comparison.errors(first..first + count as usize).take(wanted) {
                tally.add(&counts);
                through_last_error = before + (frame - first) as u64 + 1;
            }
            tally.frames = before + count;
        }
        Ok(Counts {
            point: self.point,
            fingerprint: self.setup.fingerprint(self.seed),
            first: self.first,
            tally,
            clean: tally.frames - through_last_error,
            seconds: start.elapsed().as_secs_f64(),
        })
    }

    /// A worker keeps its last code, whose tables may have taken long to fill.
    fn remote_link(&self) -> Result<Arc<Link>, Error> {
        thread_local!(static LAST: RefCell<Option<(String, usize, Arc<Link>)>> = const { RefCell::new(None) });
        let Setup { spec, frame_bits, .. } = &self.setup;
        let link = match LAST.take() {
            Some((last, bits, link)) if last == *spec && bits == *frame_bits => link,
            _ => Arc::new(Link::new(&spec.parse()?, *frame_bits)?),
        };
        LAST.set(Some((spec.clone(), *frame_bits, link.clone())));
        Ok(link)
    }
}

/// Random messages for a batch, packed.
fn messages(link: &Link, seed: u64) -> Vec<u8> {
    let (field, bits) = (link.code().message_field(), link.frames() * link.frame_bits());
    let (mut random, mut bytes) = (Xoshiro256PlusPlus::seed_from_u64(seed), vec![0; bits.div_ceil(8)]);
    let (order, width) = (field.order(), symbol_bits(field));
    match link.listed_messages() {
        Some(count) => {
            let mut symbols = vec![0; bits / width];
            for message in symbols.chunks_mut(link.frame_bits() / width) {
                let mut rest = random.random_range(0..count as u32);
                for symbol in message.iter_mut().rev() {
                    (*symbol, rest) = ((rest % order) as u16, rest / order);
                }
            }
            pack(&symbols, width, &mut bytes, 0);
        }
        None if field.characteristic() == 2 => random.fill_bytes(&mut bytes),
        None => {
            let symbols: Vec<_> = (0..bits / width).map(|_| random.random_range(0..order) as u16).collect();
            pack(&symbols, width, &mut bytes, 0);
        }
    }
    bytes
}

impl fmt::Display for Job {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&serde_json::to_string(&self.0).map_err(|_| fmt::Error)?)
    }
}

impl fmt::Debug for Job {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Job({self})")
    }
}

impl FromStr for Job {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let advice = "install the same version of Codeword on every worker";
        let job: Work = serde_json::from_str(text)
            .map_err(|error| Error::simulation(format!("this is no job ({error}); {advice}")))?;
        if job.version != VERSION {
            return Err(Error::simulation(format!("a job of version {} came to {VERSION}; {advice}", job.version)));
        }
        if job.first.saturating_add(job.frames) > MOST_FRAMES {
            return Err(Error::simulation("a job lies past the last frame; pass it on unchanged"));
        }
        check_frame(job.setup.frame_bits).map(|()| Self(job))
    }
}

impl fmt::Display for Findings {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&serde_json::to_string(&self.0).map_err(|_| fmt::Error)?)
    }
}

impl FromStr for Findings {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        serde_json::from_str(text)
            .map(Self)
            .map_err(|error| Error::simulation(format!("these are no findings ({error}); pass them on unchanged")))
    }
}
