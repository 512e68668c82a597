//! Quadratic equations over GF(2^m).

use super::{Field, Span};

/// The map y → y² + y is linear, so one elimination solves y² + y = c for every c.
pub(crate) struct Quadratic {
    field: Field,
    images: Span,
}

impl Quadratic {
    pub(crate) fn new(field: &Field) -> Self {
        let mut images = Span::default();
        for y in (0..field.degree()).map(|bit| 1 << bit) {
            images.insert((field.arithmetic().multiply(y, y) ^ y).into(), y.into());
        }
        Self { field: field.clone(), images }
    }

    /// The two distinct elements with this sum and this product, if there are such.
    pub(crate) fn roots(&self, sum: u16, product: u16) -> Option<[u16; 2]> {
        let field = self.field.arithmetic();
        let constant = (sum != 0).then(|| field.divide(product, field.multiply(sum, sum)))?;
        let root = field.multiply(self.images.label(constant.into())? as u16, sum);
        Some([root, root ^ sum])
    }
}
