//! The books of one point: which frames are handed out, and which are counted.
//!
//! Findings are counted in the order of their frames, and a point ends at the very frame that fills
//! its errors. So its counts do not depend on how the frames were cut into jobs.

use std::collections::BTreeMap;
use std::time::Duration;

use super::job::Counts;
use super::tally::Tally;

#[derive(Default)]
pub(super) struct Ledger {
    /// The frames from the first on that are counted.
    pub tally: Tally,
    /// The end of those that are handed out.
    issued: u64,
    /// Findings that wait for earlier ones, by their first frame.
    waiting: BTreeMap<u64, Counts>,
    /// The frames of a job that ran past the last error, and is to be run again up to it.
    overshoot: Option<u64>,
    /// In frames a second, as the latest job found it.
    speed: f64,
}

impl Ledger {
    pub(super) fn resume(tally: Tally) -> Self {
        Self { tally, issued: tally.frames, ..Self::default() }
    }

    /// The first frame, the frames and the errors of a job, unless those that are out should do.
    pub(super) fn issue(&mut self, errors: u64, limit: u64, batch: u64, time: Duration) -> Option<[u64; 3]> {
        let (first, is_idle) = (self.issued, self.issued == self.tally.frames);
        let mut seen = self.tally;
        self.waiting.values().for_each(|findings| seen.add(&findings.tally));
        let missing = errors.saturating_sub(seen.errors()) as f64;
        let expected = seen.frames as f64 + missing * (seen.frames as f64 + 1.0) / (seen.errors() as f64 + 1.0);
        let is_covered = missing == 0.0 || first as f64 >= expected || self.overshoot.is_some();
        if self.tally.errors() >= errors || first >= limit || is_covered && !is_idle {
            return None;
        }
        let frames = (expected - first as f64).min(self.speed * time.as_secs_f64()).clamp(1.0, limit as f64) as u64;
        self.issued = (first + self.overshoot.unwrap_or(frames)).next_multiple_of(batch).min(limit);
        Some([first, self.issued - first, errors - self.tally.errors()])
    }

    pub(super) fn accept(&mut self, findings: Counts, errors: u64) {
        if findings.first < self.tally.frames || findings.first >= self.issued || self.tally.errors() >= errors {
            return;
        }
        self.speed = findings.tally.frames as f64 / findings.seconds.max(1e-6);
        self.waiting.insert(findings.first, findings);
        while let Some(Counts { mut tally, clean, .. }) = self.waiting.remove(&self.tally.frames) {
            let missing = errors - self.tally.errors();
            if tally.errors() > missing {
                *self = Self { overshoot: Some(tally.frames), ..Self::resume(self.tally) };
            } else if tally.errors() == missing {
                tally.frames -= clean;
                self.tally.add(&tally);
                *self = Self::resume(self.tally);
            } else {
                self.tally.add(&tally);
                self.issued = self.issued.max(self.tally.frames);
            }
        }
    }
}
