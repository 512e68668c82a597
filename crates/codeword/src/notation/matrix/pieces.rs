//! The rows of a matrix, as the pieces of text that each is made of.

use alloc::format;
use alloc::vec::Vec;

use smallvec::SmallVec;

use crate::notation::{Fault, Parsed};

pub(super) const MOST_ROWS: usize = 1 << 20;

/// No row is without a piece.
#[derive(Default)]
pub(super) struct Rows<'a> {
    rows: Vec<SmallVec<[&'a str; 1]>>,
    is_open: bool,
}

impl<'a> Rows<'a> {
    /// Adds a piece to the row that is open, or else begins one.
    pub(super) fn add(&mut self, piece: &'a str) -> Parsed<'a, ()> {
        let row = self.len() - usize::from(self.is_open);
        self.is_open = true;
        self.add_to(row, piece)
    }

    /// Adds a piece to an earlier row, or to the next.
    pub(super) fn add_to(&mut self, row: usize, piece: &'a str) -> Parsed<'a, ()> {
        if row == MOST_ROWS {
            return Err(too_many_rows(piece));
        }
        self.rows.extend((row == self.len()).then(SmallVec::new));
        self.rows[row].push(piece);
        Ok(())
    }

    pub(super) fn end_row(&mut self) {
        self.is_open = false;
    }

    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[&'a str]> {
        self.rows.iter().map(|row| &row[..])
    }
}

pub(super) fn too_many_rows(place: &str) -> Fault<'_> {
    Fault::new(place, format!("the matrix has too many rows: the limit is {MOST_ROWS}"))
}
