//! The portable codec, for every field. It is the twin of the vector kernels, and feeds their tables.

use alloc::vec;
use alloc::vec::Vec;

use smallvec::smallvec;

use super::divider::Divider;
use crate::algebra::Arithmetic;
use crate::codes::algebraic::{Roots, Scratch};
use crate::codes::{Order, Symbol};
use crate::kernel::reed_solomon::{Encoding, Layout};
use crate::working::Notes;

pub(super) struct Scalar {
    /// In the basis that symbols are sent in.
    pub field: Arithmetic,
    pub length: usize,
    pub roots: Roots,
    pub radius: usize,
    pub order: Order,
    pub systematic: bool,
    /// Monic, lowest degree first.
    generator: Vec<u16>,
    divider: Option<Divider>,
}

/// The polynomial with these roots, lowest degree first, in one pass by the q-binomial theorem.
pub(super) fn generator(field: &Arithmetic, roots: Roots) -> Vec<u16> {
    let beta = |exponent: usize| field.antilogarithm(roots.locator(field, exponent % field.period()));
    let mut terms = vec![field.one()];
    for index in 1..=roots.count {
        let ratio = field.divide(
            field.subtract(field.one(), beta(roots.count - index + 1)),
            field.subtract(field.one(), beta(index)),
        );
        terms
            .push(field.negate(field.multiply(field.multiply(terms[index - 1], ratio), beta(roots.first + index - 1))));
    }
    terms.reverse();
    terms
}

impl Scalar {
    pub(super) fn new(
        field: Arithmetic,
        length: usize,
        roots: Roots,
        radius: usize,
        order: Order,
        systematic: bool,
    ) -> Self {
        let generator = generator(&field, roots);
        let divider = (field.characteristic() == 2).then(|| Divider::new(&field, &generator));
        Self { field, length, roots, radius, order, systematic, generator, divider }
    }

    pub(super) fn dimension(&self) -> usize {
        self.length - self.roots.count
    }

    /// Where the k symbols of highest degree begin, which in a systematic word are the message.
    pub(super) fn message_start(&self) -> usize {
        if self.order == Order::Descending { 0 } else { self.roots.count }
    }

    pub(super) fn encode<T: Symbol>(&self, message: &[T], word: &mut [T]) {
        let position = |degree| self.order.degree(degree, self.length);
        if self.systematic {
            word[self.message_start()..][..message.len()].copy_from_slice(message);
            for (degree, &term) in self.shifted_remainder(message).iter().enumerate() {
                word[position(degree)] = T::narrow(self.field.negate(term));
            }
            return;
        }
        word.fill(T::narrow(0));
        for (index, &symbol) in message.iter().enumerate() {
            let shift = self.order.degree(index, message.len());
            for (degree, &term) in self.generator.iter().enumerate() {
                let sum = &mut word[position(shift + degree)];
                *sum = T::narrow(self.field.add((*sum).into(), self.field.multiply(term, symbol.into())));
            }
        }
    }

    /// Corrects a word, given at most n − k distinct erased positions.
    pub(super) fn decode<T: Symbol>(&self, word: &mut [T], erasures: &[usize]) -> Option<u16> {
        let (field, position) = (&self.field, |degree| self.order.degree(degree, self.length));
        // The remainder has the word's syndromes, and is far shorter.
        let mut remainder = self.shifted_remainder(&word[self.message_start()..][..self.dimension()]);
        for (degree, term) in remainder.iter_mut().enumerate() {
            *term = field.add(*term, word[position(degree)].into());
        }
        if remainder.iter().all(|&term| term == 0) {
            return Some(erasures.len() as u16);
        }
        let syndromes = self.roots.syndromes(field, &remainder);
        let erased = erasures.iter().map(|&erasure| self.order.degree(erasure, self.length));
        let errata = self.roots.find_errata(field, &syndromes, erased, self.radius, self.length, Notes::NONE)?;
        for &(degree, error) in &errata {
            let symbol = &mut word[position(degree.into())];
            *symbol = T::narrow(field.subtract((*symbol).into(), error));
        }
        Some(errata.len() as u16)
    }

    /// The quotient of a word by the generator.
    pub(super) fn divide<T: Symbol>(&self, word: &[T], quotient: &mut [T]) {
        let (top, count) = (&word[self.message_start()..], quotient.len());
        let mut register: Scratch = smallvec![0; self.roots.count];
        for position in (0..count).rev().map(|degree| self.order.degree(degree, count)) {
            quotient[position] = T::narrow(self.clock(&mut register, top[position].into()));
        }
    }

    /// x^r·polynomial mod g, lowest degree first.
    fn shifted_remainder<T: Symbol>(&self, polynomial: &[T]) -> Scratch {
        let mut remainder: Scratch = smallvec![0; self.roots.count];
        let terms =
            (0..polynomial.len()).rev().map(|degree| polynomial[self.order.degree(degree, polynomial.len())].into());
        match &self.divider {
            Some(divider) => divider.shifted_remainder(terms, &mut remainder),
            None => terms.for_each(|term| _ = self.clock(&mut remainder, term)),
        }
        remainder
    }

    /// One tick of the dividing shift register. Returns the next term of the quotient.
    fn clock(&self, register: &mut [u16], input: u16) -> u16 {
        register.rotate_right(1);
        let feedback = self.field.add(core::mem::take(&mut register[0]), input);
        self.field.add_multiple(register, self.field.negate(feedback), &self.generator);
        feedback
    }

    /// The code as a vector kernel takes it; only for fields of characteristic 2.
    pub(super) fn layout(&self) -> Layout<'_> {
        let (order, length, dimension, redundancy) = (self.order, self.length, self.dimension(), self.roots.count);
        // A lone one in the register gives x^(r+i) mod g after i more ticks, and the series of 1/g.
        let (mut register, mut remainders, mut series) = (vec![0; redundancy], Vec::new(), Vec::new());
        for tick in 0..dimension {
            series.push(self.clock(&mut register, if tick == 0 { self.field.one() } else { 0 }));
            remainders.extend_from_slice(&register);
        }
        let by_degrees = |height, width, entry: &dyn Fn(usize, usize) -> Option<u16>| {
            let row = |row| (0..width).map(move |column| entry(order.degree(row, height), order.degree(column, width)));
            (0..height).flat_map(row).map(Option::unwrap_or_default).collect()
        };
        let encoding = if self.systematic {
            if order == Order::Descending {
                remainders.reverse();
            }
            Encoding::Systematic { checks: remainders, message_first: order == Order::Descending }
        } else {
            Encoding::Product {
                product: by_degrees(dimension, length, &|from, to| self.generator.get(to.checked_sub(from)?).copied()),
                quotient: by_degrees(length, dimension, &|from, to| Some(series[from.checked_sub(redundancy + to)?])),
            }
        };
        Layout {
            field: &self.field,
            degrees: (0..length).map(|position| order.degree(position, length)).collect(),
            generator: &self.generator,
            root_step: self.roots.step,
            first_root: self.roots.first,
            redundancy,
            radius: self.radius,
            encoding,
        }
    }
}
