//! The steps that a decoder or an encoder took for one word.
//!
//! ```
//! use codeword::working::Value;
//! use codeword::{Code, Word};
//!
//! let code: Code = "rs(7,3)".parse()?;
//! let (decoded, working) = code.explain_decoding(&Word::parse("2144707", code.field())?)?;
//! assert_eq!(decoded.unwrap().errors(), [5]);
//! let errors = working.steps().iter().find(|step| step.name() == "errors").unwrap();
//! assert_eq!(errors.rows()[0][0], Value::Number(5));
//! # Ok::<(), codeword::Error>(())
//! ```
//!
//! Titles, headings and reasons are for people, and their wording may change. In them mathematics
//! stands between dollar signs, with `^` and `_` as in LaTeX, and typed text between backticks.

mod notes;

use alloc::string::String;
use alloc::vec::Vec;

pub(crate) use notes::{Entry, Notes, Pen, Topic, record};

use crate::Word;
use crate::algebra::{Field, Matrix, Polynomial};

/// Everything that was noted, from [`Code::explain_decoding`](crate::Code::explain_decoding) or
/// [`Code::explain_encoding`](crate::Code::explain_encoding).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Working {
    steps: Vec<Step>,
    reason: Option<String>,
    is_cut_short: bool,
}

impl Working {
    /// The steps, in the order in which they were taken.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Why the word could not be corrected, if it could not.
    pub fn reason(&self) -> Option<&str> {
        self.reason.as_deref()
    }

    /// Whether steps were left out, since they would have filled thousands of pages.
    pub fn is_cut_short(&self) -> bool {
        self.is_cut_short
    }
}

/// A table, some named values, or only a title.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    name: &'static str,
    title: String,
    depth: usize,
    columns: Vec<(&'static str, &'static str)>,
    rows: Vec<Vec<Value>>,
    is_table: bool,
}

impl Step {
    /// What kind of step it is, such as `syndromes`. A `part` heads the deeper steps that follow it.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it does, or nothing if its headings say so.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The number of parts that it lies in.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// A key and a heading for each value of a row.
    pub fn columns(&self) -> &[(&'static str, &'static str)] {
        &self.columns
    }

    /// The rows of a table; else at most one.
    pub fn rows(&self) -> &[Vec<Value>] {
        &self.rows
    }

    /// Whether it is of a kind that has any number of rows.
    pub fn is_table(&self) -> bool {
        self.is_table
    }
}

/// One value of a step.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// It does not apply, or is infinite.
    None,
    /// A count, a position or a distance.
    Number(i64),
    /// Words for people.
    Text(String),
    /// A state or a walk, with `*` for a digit that is not known.
    Digits(String),
    /// An element of a field.
    Element(Field, u16),
    /// Symbols of a field, some perhaps erased.
    Word(Field, Word),
    /// A polynomial, such as a locator or a remainder.
    Polynomial(Polynomial),
    /// A matrix, such as a code's H.
    Matrix(Matrix),
    /// Several values.
    List(Vec<Value>),
    /// A value for each state of a trellis, by its digits.
    States(Vec<(String, Value)>),
}

impl Value {
    pub(crate) fn list(items: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }

    /// The lowest bits of a number, from the highest.
    pub(crate) fn bits(number: u128, count: usize) -> Self {
        Pen(Field::prime(2)).word(&(0..count).rev().map(|bit| (number >> bit & 1) as u16).collect::<Vec<_>>())
    }

    /// Roughly, in characters.
    fn size(&self) -> usize {
        match self {
            Self::Text(text) | Self::Digits(text) => text.len(),
            Self::Word(_, word) => word.symbols().len(),
            Self::Polynomial(polynomial) => 2 * polynomial.coefficients().len(),
            Self::Matrix(matrix) => matrix.height() * matrix.width(),
            Self::List(items) => items.iter().map(Self::size).sum(),
            Self::States(items) => items.iter().map(|(_, item)| item.size()).sum(),
            _ => 4,
        }
    }
}

#[doc(hidden)]
impl From<usize> for Value {
    fn from(number: usize) -> Self {
        Self::Number(number as i64)
    }
}

#[doc(hidden)]
impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::None, Into::into)
    }
}
