//! Decoding to the BCH bound where the roots lie in a field that is too large for tables.

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use super::PolynomialCode;
use super::splitting::{Run, evaluate};
use crate::algebra::Polynomial;
use crate::codes::{Decoding, Encoding, Guarantee};

/// Elements are polynomials modulo `modulus`, and the roots are x^(first + j).
pub(super) struct Distant {
    pub code: Arc<PolynomialCode>,
    pub modulus: Polynomial,
    pub powers: Vec<Polynomial>,
    pub run: Run,
}

impl Distant {
    fn times(&self, a: &Polynomial, b: &Polynomial) -> Polynomial {
        a.multiply_modulo(b, &self.modulus)
    }

    /// a·Λ − b·z^shift·B.
    fn combine(
        &self,
        (a, locator): (&Polynomial, &[Polynomial]),
        (b, other): (&Polynomial, &[Polynomial]),
        shift: usize,
    ) -> Vec<Polynomial> {
        let mut sum: Vec<_> = locator.iter().map(|term| self.times(a, term)).collect();
        sum.resize(sum.len().max(shift + other.len()), a.constant(0));
        sum[shift..].iter_mut().zip(other).for_each(|(sum, term)| *sum = sum.minus(&self.times(b, term)));
        sum
    }

    /// Berlekamp–Massey without divisions, from the locator of the erasures.
    fn locator(&self, syndromes: &[Polynomial], erasures: &[usize]) -> Vec<Polynomial> {
        let one = &self.powers[0];
        let mut locator = erasures.iter().fold(vec![one.clone()], |locator, &position| {
            self.combine((one, &locator), (&self.powers[self.code.place(position)], &locator), 1)
        });
        let (mut previous, mut scale, mut shift) = (locator.clone(), one.clone(), 0);
        for step in erasures.len()..syndromes.len() {
            shift += 1;
            let products = locator.iter().zip(syndromes[..=step].iter().rev()).map(|(a, b)| self.times(a, b));
            let discrepancy = products.fold(one.constant(0), |sum, product| sum.plus_multiple(1, &product));
            if !discrepancy.is_zero() {
                let next = self.combine((&scale, &locator), (&discrepancy, &previous), shift);
                if next.len() > locator.len() {
                    (previous, scale, shift) = (locator, discrepancy, 0);
                }
                locator = next;
            }
        }
        locator
    }
}

impl Decoding for Distant {
    fn guarantee(&self) -> Guarantee {
        Guarantee::below(self.run.count + 1)
    }

    fn describe(&self) -> String {
        let (order, degree) = (self.code.field().order(), self.modulus.coefficients().len() - 1);
        format!("Berlekamp–Massey, on {} consecutive roots in GF({order}^{degree})", self.run.count)
    }

    fn correct(&self, word: &mut [u16], erasures: &[usize]) -> bool {
        let remainder = self.code.remainder(word);
        if remainder.iter().all(|&term| term == 0) {
            return true;
        }
        let syndrome = |index| evaluate(&remainder, &self.powers, self.run.first + index);
        let mut terms = self.locator(&(0..self.run.count).map(syndrome).collect::<Vec<_>>(), erasures);
        // Chien's search, on the locator turned round, so that each term steps by a small power of x.
        terms.reverse();
        let is_root = |_: &usize| {
            let value = terms.iter().fold(self.modulus.constant(0), |sum, term| sum.plus_multiple(1, term));
            terms.iter_mut().zip(&self.powers).for_each(|(term, power)| *term = self.times(power, term));
            value.is_zero()
        };
        let positions: Vec<_> = (0..word.len()).filter(is_root).map(|degree| self.code.place(degree)).collect();
        self.code.fill(word, &positions)
    }
}
