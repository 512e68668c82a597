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
}

impl Error {
    pub(crate) fn channel(message: impl Into<String>) -> Self {
        Self::Channel { message: message.into() }
    }
}
