//! Any permutation of a group of symbols.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;

use super::mover::Mover;
use super::{bits_key, check_places, listed};
use crate::Error;
use crate::algebra::Field;
use crate::chain::{Ending, Pass, Setting, Stage};

/// Place j of each group is taken from place `sources[j]`.
pub(crate) struct Permute {
    field: Field,
    sources: Vec<usize>,
}

impl Permute {
    pub(crate) fn new(field: Field, sources: Vec<usize>) -> Result<Self, Error> {
        check_places(sources.len())?;
        let mut sorted = sources.clone();
        sorted.sort_unstable();
        match (0..sources.len()).find(|place| sorted.binary_search(place).is_err()) {
            Some(place) => {
                let message = format!("place {place} is missing: list each from 0 to {} once", sources.len() - 1);
                Err(Error::parameter("places", message))
            }
            None => Ok(Self { field, sources }),
        }
    }

    pub(crate) fn reversal(field: Field, length: usize) -> Result<Self, Error> {
        check_places(length)?;
        Self::new(field, (0..length).rev().collect())
    }

    fn mover(&self, decodes: bool) -> Box<dyn Pass> {
        let (mut sources, unit) = (vec![0; self.sources.len()], self.unit().0);
        for (place, &source) in self.sources.iter().enumerate() {
            if decodes { sources[source] = place as u32 } else { sources[place] = source as u32 }
        }
        Box::new(Mover { sources, width: self.field.symbol_bits(), unit, span: unit, decodes })
    }
}

impl Stage for Permute {
    fn field(&self) -> &Field {
        &self.field
    }

    fn unit(&self) -> (usize, usize) {
        let bits = self.sources.len() * self.field.symbol_bits();
        (bits, bits)
    }

    fn encoder(self: Arc<Self>, _: Ending) -> Box<dyn Pass> {
        self.mover(false)
    }

    fn decoder(self: Arc<Self>, _: Setting) -> Box<dyn Pass> {
        self.mover(true)
    }
}

impl fmt::Display for Permute {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.sources.is_sorted_by(|a, b| a > b) {
            true => write!(out, "reverse({}{})", self.sources.len(), bits_key(&self.field)),
            false => write!(out, "permute({}{})", listed(&self.sources), bits_key(&self.field)),
        }
    }
}
