//! Recovery files and shards, which bring a file back from bit rot, bursts, lost sectors and lost disks.
//!
//! ```
//! use codeword_protect::{Condition, Protector};
//!
//! # let directory = tempfile::tempdir()?;
//! let (path, mut content) = (directory.path().join("thesis.txt"), b"years of work ".repeat(1000));
//! std::fs::write(&path, &content)?;
//! let protector = Protector::new();
//! assert!(protector.protect(&path)?.is_protected());
//!
//! content[5000..6000].fill(0);
//! std::fs::write(&path, &content)?;
//! assert_eq!(protector.verify(&path)?.file, Condition::Repairable);
//! assert!(protector.repair(&path)?.is_recovered());
//! assert_eq!(std::fs::read(&path)?, b"years of work ".repeat(1000));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The work spreads over the current rayon pool. For shards in memory, see [`codeword::ShardCode`].

#![warn(missing_debug_implementations)]

mod draft;
mod engine;
mod error;
mod format;
mod original;
mod progress;
mod protect;
mod repair;
mod report;
mod shards;
mod walk;

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

pub use error::Error;
pub use progress::{Progress, Task};
pub use report::{Condition, Joined, Protection, Report, ShardState};
pub use walk::{files, recovery_path};

/// What the project's other crates need. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::draft::resolve;
}

type Result<T> = std::result::Result<T, Error>;

/// The settings for protecting, verifying, repairing, splitting and joining files.
#[derive(Clone, Default)]
pub struct Protector {
    /// In hundredths of a percent.
    redundancy: Option<u32>,
    is_forced: bool,
    observer: Option<Arc<progress::Observer>>,
}

impl Protector {
    /// With every default.
    pub fn new() -> Self {
        Self::default()
    }

    /// The parity in a recovery file, from 1 to 100 percent of the file. Without this, a recovery file keeps the
    /// redundancy that it has, and a new one gets 10.
    pub fn redundancy(self, percent: f64) -> Result<Self> {
        if !(1.0..=100.0).contains(&percent) {
            return Err(Error::refused(format!("the redundancy must be between 1% and 100%, not {percent}%")));
        }
        Ok(Self { redundancy: Some((100.0 * percent).round() as u32), ..self })
    }

    /// Lets [`protect`](Self::protect) take the content as right, whatever the recovery file says, and
    /// [`split`](Self::split) replace the shards of other content.
    pub fn force(self, is_forced: bool) -> Self {
        Self { is_forced, ..self }
    }

    /// Any thread may call the observer. If it breaks, the work ends with [`Error::Stopped`].
    pub fn observer(self, observer: impl Fn(&Progress) -> ControlFlow<()> + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }
}

impl fmt::Debug for Protector {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let percent = self.redundancy.map(|hundredths| f64::from(hundredths) / 100.0);
        out.debug_struct("Protector")
            .field("redundancy", &percent)
            .field("force", &self.is_forced)
            .finish_non_exhaustive()
    }
}

/// Runs the manual's examples as tests.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/shards.md")]
struct Manual;
