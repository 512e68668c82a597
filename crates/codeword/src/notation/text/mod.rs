//! Text files as editors and spreadsheets save them. Every reader of a user's file gets its lines from here.

mod encoding;
mod splitter;
mod table;
mod title;

use alloc::string::String;

pub(crate) use splitter::Splitter;
pub use table::declared_separator;
pub(crate) use table::{Table, content, has_decimal_comma, is_blank};
pub use title::is_title;
pub(super) use title::{is_name, words};

use crate::Error;

/// A whole file in UTF-8 or UTF-16, with every line ended by LF.
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    Ok(Splitter::default().push(bytes, true)?.1)
}
