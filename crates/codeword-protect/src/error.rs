//! Why some work could not be done. Damage is no error, but a finding.

use std::io;
use std::path::{Path, PathBuf};

use crate::Report;

/// Why a call failed. No file is then worse than it was.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or directory could not be read or written.
    #[error("cannot {action} {}", path.display())]
    #[non_exhaustive]
    Io {
        /// `read` or `write`.
        action: &'static str,
        /// The file.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },

    /// The file has no recovery file.
    #[error("{} has no recovery file; protect it first", path.display())]
    #[non_exhaustive]
    Unprotected {
        /// The file.
        path: PathBuf,
    },

    /// The request cannot be met.
    #[error("{message}")]
    #[non_exhaustive]
    Refused {
        /// The cause, and the way out.
        message: String,
    },

    /// A repair restored the file, and then could not write its recovery file.
    #[error("{} is restored{}, but its recovery file is not", path.display(), kept_as(report))]
    #[non_exhaustive]
    Unfinished {
        /// The file.
        path: PathBuf,
        /// What was found and done.
        report: Box<Report>,
        /// Why the rest was not.
        source: Box<Error>,
    },

    /// The observer stopped the work.
    #[error("the work was stopped before its end")]
    Stopped,

    /// A code could not be built.
    #[error(transparent)]
    Code(#[from] codeword::Error),
}

fn kept_as(report: &Report) -> String {
    report.kept.iter().map(|kept| format!(" and the version that it had is kept as {}", kept.display())).collect()
}

impl Error {
    pub(crate) fn refused(message: String) -> Self {
        Self::Refused { message }
    }

    pub(crate) fn reading(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::Io { action: "read", path: path.into(), source }
    }

    pub(crate) fn writing(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::Io { action: "write", path: path.into(), source }
    }
}
