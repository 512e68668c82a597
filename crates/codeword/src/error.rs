//! The library's error types.

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;
use core::ops::Range;

/// Why a call failed. Each message names the cause, in words that may change.
///
/// ```
/// use codeword::{Code, Error, ReedSolomon};
///
/// let rs = ReedSolomon::new(15, 11)?;
/// assert!(matches!(rs.decode(&mut [0u8; 14]), Err(Error::Length { expected: 15, found: 14, .. })));
///
/// let Err(Error::Syntax(error)) = "rs(255,223,fcrr=0)".parse::<Code>() else { panic!() };
/// assert_eq!(&error.text()[error.span()], "fcrr");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No codeword lies within the decoder's radius. The word is left as received.
    #[error("the word has more errors than the code can correct")]
    Uncorrectable,

    /// No such code, field or stream exists.
    #[error("{message}")]
    #[non_exhaustive]
    Parameter {
        /// The parameter at fault, as a spec names it.
        name: &'static str,
        /// What is wrong with it, and what would do.
        message: String,
    },

    /// A buffer has the wrong number of symbols.
    #[error("the {what} has length {found}, but length {expected} is needed")]
    #[non_exhaustive]
    Length {
        /// The buffer at fault.
        what: &'static str,
        /// The length that it must have.
        expected: usize,
        /// The length that it has.
        found: usize,
    },

    /// A batch does not hold a whole number of words.
    #[error("a batch of {found} symbols is not a whole number of {what}s of length {unit}")]
    #[non_exhaustive]
    Batch {
        /// What the batch is made of.
        what: &'static str,
        /// The length of one of them.
        unit: usize,
        /// The length of the batch.
        found: usize,
    },

    /// A value is not an element of the field.
    #[error("{value} is not in GF({order}), whose symbols run from 0 to {}", order - 1)]
    #[non_exhaustive]
    Symbol {
        /// The value.
        value: u16,
        /// The number of elements in the field.
        order: u32,
    },

    /// A position lies past the end.
    #[error("position {position} is past the end: the length is {length}, counted from 0")]
    #[non_exhaustive]
    Position {
        /// The position.
        position: u64,
        /// The length of the word or stream.
        length: u64,
    },

    /// A division by zero, or the inverse of a singular matrix.
    #[error("division by zero, or by a singular matrix")]
    DivisionByZero,

    /// Two operands belong to different fields.
    #[error("the operands belong to different fields")]
    FieldMismatch,

    /// A spec, word or polynomial could not be read.
    #[error(transparent)]
    Syntax(Box<SyntaxError>),

    /// A stream does not follow its format.
    #[error("{message}")]
    #[non_exhaustive]
    Stream {
        /// Where and how it departs from the format.
        message: String,
    },

    /// Some work is refused, since it could not end or would not fit in memory.
    #[error("{message}")]
    #[non_exhaustive]
    TooLarge {
        /// Its size, and what would be feasible.
        message: String,
    },

    /// Some work was stopped by its timeout or its observer.
    #[error("the work was stopped before its end; allow a longer timeout")]
    Stopped,
}

impl Error {
    pub(crate) fn parameter(name: &'static str, message: impl Into<String>) -> Self {
        Self::Parameter { name, message: message.into() }
    }

    pub(crate) fn too_large(message: impl Into<String>) -> Self {
        Self::TooLarge { message: message.into() }
    }

    pub(crate) fn check_length(what: &'static str, expected: usize, found: usize) -> Result<(), Self> {
        if expected == found { Ok(()) } else { Err(Self::Length { what, expected, found }) }
    }

    pub(crate) fn check_position(position: usize, length: usize) -> Result<(), Self> {
        if position < length {
            Ok(())
        } else {
            Err(Self::Position { position: position as u64, length: length as u64 })
        }
    }
}

/// A fault in typed text, with the part of the text that it concerns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub(crate) text: String,
    pub(crate) span: Range<usize>,
    pub(crate) line: Option<u64>,
    pub(crate) message: String,
}

impl SyntaxError {
    /// The spec, word or line that was being read.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes of [`text`](Self::text) that are at fault; empty where something is missing.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The number of the line, counted from 1, if the text came from a stream.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// The cause and the way out, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(out, "line {line}, ")?;
        }
        let column = self.text[..self.span.start].chars().count() + 1;
        write!(out, "column {column}: {}", self.message)
    }
}

impl core::error::Error for SyntaxError {}
