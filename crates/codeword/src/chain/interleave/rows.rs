//! The block interleaver.

use alloc::boxed::Box;
use alloc::format;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use super::mover::Mover;
use super::{LARGEST, bits_key, check_places};
use crate::Error;
use crate::algebra::Field;
use crate::chain::{Ending, Pass, Role, Setting, Stage};

/// Rows that are sent column by column.
pub(crate) struct Interleave {
    field: Field,
    rows: usize,
    columns: usize,
    /// Whether the rows' messages were dealt out of one frame; `None` for the stage that deals them.
    is_dealt: Option<bool>,
}

impl Interleave {
    /// For `depth` words of `length` symbols.
    pub(crate) fn new(field: Field, depth: usize, length: usize, is_dealt: bool) -> Result<Self, Error> {
        check_places(length)?;
        if !(1..=LARGEST / length).contains(&depth) {
            let message =
                format!("for words of {length} symbols, the depth must be between 1 and {}", LARGEST / length);
            return Err(Error::parameter("depth", message));
        }
        Ok(Self { field, rows: depth, columns: length, is_dealt: Some(is_dealt) })
    }

    /// The stage that gives symbol j of a frame to message j mod depth, for messages of `dimension`.
    pub(crate) fn dealer(&self, dimension: usize) -> Self {
        Self { field: self.field.clone(), rows: dimension, columns: self.rows, is_dealt: None }
    }

    fn pass(&self, rows: usize, columns: usize, decodes: bool) -> Box<dyn Pass> {
        let sources = (0..rows * columns).map(|place| (place % rows * columns + place / rows) as u32).collect();
        let sources = if rows == 1 || columns == 1 { Vec::new() } else { sources };
        Box::new(Mover { sources, width: self.field.symbol_bits(), unit: self.unit().0, span: self.unit().0, decodes })
    }
}

impl Stage for Interleave {
    fn role(&self) -> Role<'_> {
        if self.is_dealt.is_some() { Role::Plain } else { Role::Hidden }
    }

    fn field(&self) -> &Field {
        &self.field
    }

    fn unit(&self) -> (usize, usize) {
        let bits = self.rows * self.columns * self.field.symbol_bits();
        (bits, bits)
    }

    fn encoder(self: Arc<Self>, _: Ending) -> Box<dyn Pass> {
        self.pass(self.rows, self.columns, false)
    }

    fn decoder(self: Arc<Self>, _: Setting) -> Box<dyn Pass> {
        self.pass(self.columns, self.rows, true)
    }
}

impl fmt::Display for Interleave {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let message = if self.is_dealt == Some(true) { "interleaved" } else { "consecutive" };
        write!(out, "interleave({},message={message},places={}{})", self.rows, self.columns, bits_key(&self.field))
    }
}
