//! The crate's error type.

/// Why a call failed. Each message names the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A code or a stream is at fault.
    #[error(transparent)]
    Code(#[from] codeword::Error),

    /// No such channel exists, or it cannot carry the stream.
    #[error("{message}")]
    #[non_exhaustive]
    Channel {
        /// What is wrong, and what would do.
        message: String,
    },

    /// A simulation cannot run as it was set up.
    #[error("{message}")]
    #[non_exhaustive]
    Simulation {
        /// What is wrong, and what would do.
        message: String,
    },

    /// A checkpoint cannot be read or written, or is another simulation's.
    #[error("{message}")]
    #[non_exhaustive]
    Checkpoint {
        /// The file, what is wrong, and what would do.
        message: String,
    },
}

impl Error {
    pub(crate) fn simulation(message: impl Into<String>) -> Self {
        Self::Simulation { message: message.into() }
    }

    pub(crate) fn channel(message: impl Into<String>) -> Self {
        Self::Channel { message: message.into() }
    }
}
