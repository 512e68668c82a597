//! A field inside a larger one.

use alloc::vec;
use alloc::vec::Vec;

use super::integers::{coset, gcd};
use super::{Field, Polynomial};

/// GF(q) inside GF(q^m). Its α goes to the least power of the larger field's α that behaves alike.
#[derive(Clone)]
pub(crate) struct Extension {
    base: Field,
    field: Field,
    /// The logarithms of the elements of `base` are the multiples of this.
    index: usize,
    raised: Vec<u16>,
    /// By logarithm over `index`.
    lowered: Vec<u16>,
}

impl Extension {
    /// The order of `field` is a power of that of `base`.
    pub(crate) fn new(base: &Field, field: &Field) -> Self {
        let (small, large) = (base.arithmetic(), field.arithmetic());
        let (period, index) = (small.period(), large.period() / small.period());
        let raise = |element: u16, multiple: usize| match element {
            0 => 0,
            _ => large.antilogarithm(small.logarithm(element) * multiple % period * index),
        };
        let keeps_sums = |&multiple: &usize| {
            gcd(multiple as u64, period as u64) == 1
                && (0..=period as u16).all(|a| raise(small.add(a, 1), multiple) == large.add(raise(a, multiple), 1))
        };
        let multiple = (1..=period).find(keeps_sums).expect("fields of one order are isomorphic");
        let mut lowered = vec![0; period];
        (0..period).for_each(|exponent| lowered[exponent * multiple % period] = small.antilogarithm(exponent));
        let raised = (0..=period as u16).map(|element| raise(element, multiple)).collect();
        Self { base: base.clone(), field: field.clone(), index, raised, lowered }
    }

    pub(crate) fn base(&self) -> &Field {
        &self.base
    }

    pub(crate) fn field(&self) -> &Field {
        &self.field
    }

    /// The degree m.
    pub(crate) fn degree(&self) -> u32 {
        self.field.degree() / self.base.degree()
    }

    pub(crate) fn raise(&self, elements: &[u16]) -> Vec<u16> {
        elements.iter().map(|&element| self.raised[usize::from(element)]).collect()
    }

    /// The same element of the smaller field, if it is in that.
    pub(crate) fn lower(&self, element: u16) -> Option<u16> {
        let logarithm = self.field.arithmetic().logarithm(element);
        logarithm
            .is_multiple_of(self.index)
            .then(|| if element == 0 { 0 } else { self.lowered[logarithm / self.index] })
    }

    /// The minimal polynomial of α^exponent over the smaller field.
    pub(crate) fn minimal_polynomial(&self, exponent: usize) -> Polynomial {
        let large = self.field.arithmetic();
        let conjugates = coset(exponent, self.base.order(), large.period()).map(|power| large.antilogarithm(power));
        let product = conjugates.fold(Polynomial::monomial(&self.field, 0), |product, root| product.with_root(root));
        Polynomial::trimmed(&self.base, product.coefficients().iter().filter_map(|&term| self.lower(term)).collect())
    }
}
