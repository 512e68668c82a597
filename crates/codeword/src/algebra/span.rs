//! Subspaces of short binary vectors.

use alloc::vec::Vec;

/// A basis in which each vector has a label. A sum of vectors has the sum of their labels.
#[derive(Default)]
pub(crate) struct Span(Vec<(u128, u128)>);

impl Span {
    fn reduce(&self, vector: u128, label: u128) -> (u128, u128) {
        let step = |(vector, label): (u128, u128), (other, its): &(u128, u128)| {
            if vector ^ other < vector { (vector ^ other, label ^ its) } else { (vector, label) }
        };
        self.0.iter().fold((vector, label), step)
    }

    /// Adds a vector, and tells whether it was new to the span.
    pub(crate) fn insert(&mut self, vector: u128, label: u128) -> bool {
        let reduced = self.reduce(vector, label);
        self.0.extend((reduced.0 != 0).then_some(reduced));
        reduced.0 != 0
    }

    /// The label of a vector in the span.
    pub(crate) fn label(&self, vector: u128) -> Option<u128> {
        let (rest, label) = self.reduce(vector, 0);
        (rest == 0).then_some(label)
    }

    /// A basis of what `vectors` span.
    pub(crate) fn basis(vectors: impl Iterator<Item = u128>) -> Vec<u128> {
        let mut span = Self::default();
        vectors.for_each(|vector| _ = span.insert(vector, 0));
        span.0.into_iter().map(|(vector, _)| vector).collect()
    }
}
