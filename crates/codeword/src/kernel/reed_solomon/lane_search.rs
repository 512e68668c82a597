//! Chien's search and Forney's formula over GF(256), with a word in each lane.
//!
//! At x = α^(17u + v), the term c·x^e is c·α^(ve) · γ^(ue). So for each v, one 15-point transform
//! gives a polynomial's values at fifteen positions.

use alloc::vec::Vec;
use core::array::from_fn;

use super::Layout;
use super::codec::{Multiplier, SearchPoints, VectorOf};
use super::fourier::{self, ABSENT, COLUMNS, Fourier, POINTS, TRANSFORM_COST};
use super::lane_key_equation::Solution;
use super::lanes::dot;
use crate::algebra::Arithmetic;
use crate::kernel::vector::{Bytes, Unit, Vectors, set_bits};

/// A vector for each position, and a spare one for the points that a shortened code lacks.
type Values<M> = [VectorOf<M>; ABSENT + 1];

/// What the search of one word on its own costs before its first term, counted in products.
const WORD_COST: usize = 24;

pub(super) struct Search {
    length: usize,
    fourier: Fourier,
    /// The position of each point of each column.
    places: [[u8; POINTS]; COLUMNS],
    /// For the locator's even terms, its odd terms, and the evaluator times Forney's factor.
    monomials: [Monomials; 3],
    logarithms: [u8; 256],
    /// Two periods, so that a difference of logarithms needs no reduction.
    antilogarithms: [u8; 512],
}

/// The powers x^e that the terms of a polynomial stand for.
struct Monomials {
    /// For each: e mod 15, and α^(ve).
    columns: Vec<(usize, [u8; COLUMNS])>,
    /// Up to this many terms cost less without the transform.
    most_direct: usize,
    /// That many powers at each position.
    powers: Vec<u8>,
}

impl Monomials {
    fn new(field: &Arithmetic, points: &[usize], exponents: impl ExactSizeIterator<Item = usize> + Clone) -> Self {
        let power = |exponent: usize| field.antilogarithm(exponent % 255) as u8;
        let is_direct = |&terms: &usize| direct_cost(points.len(), terms) < transform_cost(terms);
        let most_direct = (1..=exponents.len()).take_while(is_direct).count();
        let row = |&point: &usize| exponents.clone().take(most_direct).map(move |exponent| power(point * exponent));
        let powers = points.iter().flat_map(row).collect();
        let columns = exponents.map(|exponent| (exponent % POINTS, from_fn(|column| power(column * exponent))));
        Self { columns: columns.collect(), most_direct, powers }
    }
}

fn direct_cost(length: usize, terms: usize) -> usize {
    length * (terms + 1)
}

fn transform_cost(terms: usize) -> usize {
    TRANSFORM_COST + COLUMNS * terms
}

/// What the search finds for a group of words.
pub(super) struct Findings<'a, M: Multiplier> {
    /// At each position, the nearest root below it: a list of each lane's roots, read without branches.
    links: &'a Values<M>,
    denominators: &'a Values<M>,
    numerators: &'a Values<M>,
    last_roots: VectorOf<M>,
    pub root_counts: VectorOf<M>,
}

/// Room for the search, which takes no memory until it is used.
pub(super) struct Room<M: Multiplier> {
    terms: Vec<M::Operand>,
    values: Vec<VectorOf<M>>,
}

impl<M: Multiplier> Room<M> {
    pub(super) fn new() -> Self {
        Self { terms: Vec::new(), values: Vec::new() }
    }
}

impl Search {
    pub(super) fn new(layout: &Layout) -> Self {
        let (field, radius, points) = (layout.field, layout.radius, SearchPoints::new(layout).points);
        let shift = layout.first_root + layout.redundancy;
        let exponents = [(0..radius + 1).step_by(2), (1..radius + 1).step_by(2), (shift..shift + radius).step_by(1)];
        Self {
            length: points.len(),
            fourier: Fourier::new(field),
            places: fourier::places(&points),
            monomials: exponents.map(|exponents| Monomials::new(field, &points, exponents)),
            logarithms: from_fn(|symbol| if symbol == 0 { 0 } else { field.logarithm(symbol as u16) as u8 }),
            antilogarithms: from_fn(|exponent| field.antilogarithm(exponent % 255) as u8),
        }
    }

    /// Whether locators of these degrees are searched sooner in `width` lanes than one by one. The
    /// lanes cost much the same for few roots as for many.
    pub(super) fn is_worthwhile(&self, degrees: &[u8], highest: usize, width: usize) -> bool {
        let cost = |terms| direct_cost(self.length, terms).min(transform_cost(terms));
        let singly = degrees.iter().map(|&degree| WORD_COST + usize::from(degree) * self.length.div_ceil(width));
        cost(highest / 2 + 1) + cost(highest.div_ceil(2)) + cost(highest) + self.length < singly.sum()
    }

    /// Finds the roots of each lane's locator, and what Forney's formula needs there.
    #[inline(always)]
    pub(super) fn find<'a, M: Multiplier<Unit: Bytes>>(
        &self,
        multiplier: &M,
        solution: &Solution<VectorOf<M>>,
        Room { terms, values }: &'a mut Room<M>,
    ) -> Findings<'a, M> {
        let unit = multiplier.unit();
        values.resize(3 * (ABSENT + 1), unit.zero());
        let [links, denominators, numerators] = values.as_chunks_mut().0 else { unreachable!("sized for three") };
        let parts = [
            (solution.locator.iter().step_by(2), &mut *links),
            (solution.locator[1..].iter().step_by(2), &mut *denominators),
            (solution.evaluator.iter().step_by(1), &mut *numerators),
        ];
        for ((coefficients, values), monomials) in parts.into_iter().zip(&self.monomials) {
            terms.clear();
            for &coefficient in coefficients {
                terms.push(multiplier.operand(coefficient));
            }
            self.evaluate(multiplier, terms, monomials, values);
        }
        let [mut position, mut last_roots, mut root_counts] = [unit.zero(); 3];
        for (link, &odd) in links[..self.length].iter_mut().zip(&*denominators) {
            let even = core::mem::replace(link, last_roots);
            let is_root = unit.where_zero(unit.xor(even, odd));
            last_roots = unit.greatest_bytes(last_roots, unit.both(is_root, position));
            root_counts = unit.subtract_bytes(root_counts, is_root);
            position = unit.add_bytes(position, unit.repeat_byte(1));
        }
        Findings { links, denominators, numerators, last_roots, root_counts }
    }

    #[inline(always)]
    fn evaluate<M: Multiplier>(
        &self,
        multiplier: &M,
        terms: &[M::Operand],
        monomials: &Monomials,
        values: &mut Values<M>,
    ) {
        let unit = multiplier.unit();
        if terms.len() <= monomials.most_direct {
            for (position, value) in values[..self.length].iter_mut().enumerate() {
                *value = dot(multiplier, &monomials.powers[position * monomials.most_direct..][..terms.len()], terms);
            }
            return;
        }
        for (column, places) in self.places.iter().enumerate() {
            let mut sums = [unit.zero(); POINTS];
            for (&term, (class, factors)) in terms.iter().zip(&monomials.columns) {
                sums[*class] = unit.xor(sums[*class], multiplier.multiply(factors[column], term));
            }
            self.fourier.transform(
                multiplier,
                #[inline(always)]
                |class| sums[class],
                #[inline(always)]
                |point, value| values[usize::from(places[point])] = value,
            );
        }
    }

    /// Corrects the words in `lanes`, whose locators must have as many roots as their degrees.
    /// `indices` names the word in each lane.
    ///
    /// The words take turns, since each one's next root waits for a load.
    #[inline(always)]
    pub(super) fn correct<M: Multiplier<Unit: Bytes>>(
        &self,
        unit: M::Unit,
        findings: Findings<M>,
        mut lanes: u64,
        indices: &[usize],
        words: &mut [u8],
    ) {
        let Findings { links, denominators, numerators, mut last_roots, root_counts } = findings;
        let roots = bytemuck::bytes_of_mut(&mut last_roots);
        let mut starts = [0; u64::BITS as usize];
        starts.iter_mut().zip(indices).for_each(|(start, index)| *start = index * self.length);
        for done in 0..=u8::MAX {
            lanes &= !unit.equal_lanes(root_counts, unit.repeat_byte(done));
            if lanes == 0 {
                return;
            }
            for lane in set_bits(lanes) {
                // The remainder only spares the checks of bounds.
                let lane = lane % M::Unit::WIDTH;
                let position = usize::from(roots[lane]);
                let read = |values: &Values<M>| bytemuck::bytes_of(&values[position])[lane];
                // Neither is zero: the roots are simple, and no shorter locator fits the syndromes.
                let logarithm = |values| usize::from(self.logarithms[usize::from(read(values))]);
                let error = self.antilogarithms[255 + logarithm(numerators) - logarithm(denominators)];
                words[starts[lane] + position] ^= error;
                roots[lane] = read(links);
            }
        }
    }
}
