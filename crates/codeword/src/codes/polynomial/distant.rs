//! Decoding to the BCH bound where the roots lie in a field that is too large for tables.

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use super::PolynomialCode;
use super::splitting::{Run, evaluate};
use crate::algebra::Polynomial;
use crate::codes::algebraic::working;
use crate::codes::{Decoding, Encoding, Guarantee};
use crate::working::{Notes, Value};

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
    fn locator(&self, syndromes: &[Polynomial], erasures: &[usize], notes: Notes) -> Vec<Polynomial> {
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
                    (previous, scale, shift) = (locator, discrepancy.clone(), 0);
                }
                locator = next;
            }
            notes.row(("berlekamp-massey", "Berlekamp–Massey, without divisions"), |_| {
                [
                    ("step", "step", (step + 1 - erasures.len()).into()),
                    ("discrepancy", "discrepancy $Δ$", Value::Polynomial(discrepancy)),
                    ("length", "length $L$", (locator.len() - 1).into()),
                    ("locator", "the terms of $Λ$", Value::list(locator.iter().cloned().map(Value::Polynomial))),
                ]
            });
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

    fn correct(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> bool {
        let remainder = self.code.remainder(word);
        self.code.note_remainder(&remainder, notes);
        if remainder.iter().all(|&term| term == 0) {
            working::clean(notes);
            return true;
        }
        let exponents = self.run.first..self.run.first + self.run.count;
        let syndromes: Vec<_> =
            exponents.clone().map(|exponent| evaluate(&remainder, &self.powers, exponent)).collect();
        notes.facts(("field", ""), |pen| {
            [("modulus", "elements are polynomials modulo", pen.polynomial(self.modulus.coefficients()))]
        });
        notes.rows(
            ("syndromes", "Syndromes: the word at each root $x^j$"),
            exponents.zip(&syndromes),
            |pen, (exponent, syndrome)| {
                [("j", "$j$", exponent.into()), ("syndrome", "$S_j$", pen.polynomial(syndrome.coefficients()))]
            },
        );
        let mut terms = self.locator(&syndromes, erasures, notes);
        // Chien's search, on the locator turned round, so that each term steps by a small power of x.
        terms.reverse();
        let is_root = |_: &usize| {
            let value = terms.iter().fold(self.modulus.constant(0), |sum, term| sum.plus_multiple(1, term));
            terms.iter_mut().zip(&self.powers).for_each(|(term, power)| *term = self.times(power, term));
            value.is_zero()
        };
        let positions: Vec<_> = (0..word.len()).filter(is_root).map(|degree| self.code.place(degree)).collect();
        notes.facts(("locator", ""), |_| {
            [("positions", "the locator's roots are at", Value::list(positions.iter().copied()))]
        });
        self.code.fill(word, &positions, notes)
    }
}
