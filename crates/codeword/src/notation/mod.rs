//! Numbers, symbols, words and polynomials as people type them, and the files that hold them.

mod bits;
mod fault;
mod file;
mod list;
mod matrix;
mod number;
mod polynomial;
pub(crate) mod text;
mod word;

pub(crate) use bits::BitString;
pub(crate) use fault::{Fault, Parsed, quoted};
pub use list::ranges;
pub(crate) use list::{list, list_here_or_in_file, table};
pub(crate) use matrix::matrix;
pub(crate) use number::{MINUS, element, integer, order, real, signed_integer};
pub(crate) use polynomial::polynomial;
pub use word::Word;

/// What follows `prefix`, in either letter case.
pub(crate) fn strip_prefix_ignoring_case<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(prefix.len())?;
    head.eq_ignore_ascii_case(prefix).then_some(rest)
}
