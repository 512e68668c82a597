//! The libraries' errors as Python's exceptions.

use codeword::SyntaxError;
use pyo3::exceptions::{PyFileNotFoundError, PyOSError, PyZeroDivisionError};
use pyo3::{PyErr, Python, import_exception};

import_exception!(codeword._errors, CodewordError);
import_exception!(codeword._errors, InputError);
import_exception!(codeword._errors, TimeLimitError);
import_exception!(codeword._errors, TooLargeError);

/// The characters that are quoted on each side of a fault.
const MARGIN: usize = 40;

/// What lets `?` turn the errors of other crates into exceptions.
pub struct Exception(PyErr);

pub type Result<T> = std::result::Result<T, Exception>;

pub fn bad_input(message: impl Into<String>) -> Exception {
    Exception(InputError::new_err(message.into()))
}

impl Exception {
    /// Only bad input gains it: an interrupt stays what it is.
    pub fn with_hint(self, py: Python, hint: Option<&str>) -> Self {
        match hint.filter(|_| self.0.is_instance_of::<InputError>(py)) {
            Some(hint) => bad_input(format!("{}\n{hint}", self.0.value(py))),
            None => self,
        }
    }
}

impl From<Exception> for PyErr {
    fn from(exception: Exception) -> Self {
        exception.0
    }
}

impl From<PyErr> for Exception {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<numpy::AsSliceError> for Exception {
    fn from(error: numpy::AsSliceError) -> Self {
        Self(error.into())
    }
}

impl From<codeword::Error> for Exception {
    fn from(error: codeword::Error) -> Self {
        use codeword::Error::*;
        Self(match error {
            Syntax(fault) => InputError::new_err(pointing_at(&fault).replace("`list crc`", "Crc.names()")),
            DivisionByZero => PyZeroDivisionError::new_err("division by zero"),
            TooLarge { message, .. } => TooLargeError::new_err(message),
            Stopped => TimeLimitError::new_err(error.to_string()),
            _ => InputError::new_err(error.to_string()),
        })
    }
}

impl From<codeword_lab::Error> for Exception {
    fn from(error: codeword_lab::Error) -> Self {
        match error {
            codeword_lab::Error::Code(error) => error.into(),
            _ => bad_input(error.to_string()),
        }
    }
}

impl From<codeword_protect::Error> for Exception {
    fn from(error: codeword_protect::Error) -> Self {
        use codeword_protect::Error::*;
        Self(match &error {
            // With its number, the exception becomes a `FileNotFoundError` or the like. Windows has numbers of its own,
            // which Python takes in the last place, and ignores elsewhere.
            Io { action, path, source, .. } => match source.raw_os_error() {
                Some(number) => PyOSError::new_err((
                    number,
                    format!("cannot {action}: {source}"),
                    path.as_os_str().to_owned(),
                    number,
                )),
                None => PyOSError::new_err(format!("{error}: {source}")),
            },
            Unprotected { .. } => PyFileNotFoundError::new_err(error.to_string()),
            Unfinished { source, .. } => PyOSError::new_err(format!("{error}: {source}")),
            Refused { message, .. } => InputError::new_err(message.replace("--force", "force=True")),
            Code(error) => return error.clone().into(),
            _ => CodewordError::new_err(error.to_string()),
        })
    }
}

fn pointing_at(fault: &SyntaxError) -> String {
    let (text, span) = (fault.text(), fault.span());
    if text.is_empty() {
        return fault.message().into();
    }
    let (start, width) = (text[..span.start].chars().count(), text[span].chars().count().clamp(1, MARGIN));
    let before = start.min(MARGIN);
    let quoted = text.chars().skip(start - before).take(before + width + MARGIN);
    let quoted: String = quoted.map(|letter| if letter.is_control() { ' ' } else { letter }).collect();
    let line = fault.line().map(|line| format!("line {line}: ")).unwrap_or_default();
    format!("{line}{}\n    {quoted}\n    {}{}", fault.message(), " ".repeat(before), "^".repeat(width))
}
