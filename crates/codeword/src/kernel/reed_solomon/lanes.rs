//! Syndromes and check symbols for a group of words at once, a word in each lane.
//!
//! Lanes allow a fast transform. In GF(256), γ = α^17 has order 15, so with the degree split as
//! 17u + v the value of a word at α^e is Σ_v α^(ve) · Y_v[e mod 15], where Y_v is the 15-point
//! transform of the symbols of degree v, v + 17, …. For RS(255,223) that takes 884 products in
//! place of 8160. Check symbols follow from the message's values at the roots, by interpolation.

use alloc::borrow::ToOwned;
use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::Layout;
use super::codec::{Multiplier, VectorOf};
use super::fourier::{self, ABSENT, COLUMNS, Fourier, POINTS, TRANSFORM_COST};
use crate::kernel::vector::{BLOCK, Unit, Vectors};

/// A linear map from `size` symbols to n − k. All matrices here have a row for each output.
pub(super) struct LaneMap {
    size: usize,
    transform: Option<Transform>,
    /// Applies to the inputs, or to the values at the roots if there is a transform.
    matrix: Option<Vec<u8>>,
}

struct Transform {
    /// The input that each point of each column takes. The spare one is zero.
    places: [[u8; POINTS]; COLUMNS],
    /// For each root α^e: e mod 15, and α^(ve).
    roots: Vec<(usize, [u8; COLUMNS])>,
    fourier: Fourier,
}

pub(in crate::kernel) struct Scratch<M: Multiplier> {
    /// A last group, with room for a block past its end.
    padded: Vec<u8>,
    symbols: Box<[VectorOf<M>; ABSENT + 1]>,
    operands: Vec<M::Operand>,
    /// Whole blocks of them.
    pub outputs: Vec<VectorOf<M>>,
}

impl<M: Multiplier> Scratch<M> {
    #[inline(always)]
    pub(in crate::kernel) fn new(multiplier: &M, outputs: usize) -> Self {
        let zero = multiplier.unit().zero();
        Self {
            padded: Vec::new(),
            symbols: Box::new([zero; ABSENT + 1]),
            operands: vec![multiplier.operand(zero); POINTS * COLUMNS],
            outputs: vec![zero; outputs.next_multiple_of(BLOCK)],
        }
    }
}

impl LaneMap {
    /// `powers` has a row for each position, as the syndromes of a lone one there.
    pub(super) fn syndromes(layout: &Layout, powers: &[u16]) -> Self {
        match Transform::new(layout, &layout.degrees, 0) {
            None => Self::direct(powers, layout.redundancy),
            transform => Self { size: layout.degrees.len(), transform, matrix: None },
        }
    }

    /// `checks` has a row for each message symbol.
    pub(super) fn checks(layout: &Layout, checks: &[u16], message_start: usize, check_start: usize) -> Self {
        let (redundancy, size) = (layout.redundancy, layout.degrees.len() - layout.redundancy);
        match Transform::new(layout, &layout.degrees[message_start..][..size], redundancy * redundancy) {
            None => Self::direct(checks, redundancy),
            transform => {
                let basis: Vec<_> = layout.roots().map(|root| lagrange(layout, root)).collect();
                let degrees = layout.degrees[check_start..][..redundancy].iter();
                let matrix = degrees.flat_map(|&degree| basis.iter().map(move |terms| terms[degree] as u8)).collect();
                Self { size, transform, matrix: Some(matrix) }
            }
        }
    }

    fn direct(entries: &[u16], outputs: usize) -> Self {
        let matrix =
            (0..outputs).flat_map(|output| entries[output..].iter().step_by(outputs).map(|&entry| entry as u8));
        Self { size: entries.len() / outputs, transform: None, matrix: Some(matrix.collect()) }
    }

    /// Maps the first inputs, as many as there are lanes, to `scratch.outputs`.
    #[inline(always)]
    pub(super) fn apply<M: Multiplier>(&self, multiplier: &M, inputs: &[u8], scratch: &mut Scratch<M>) {
        let Scratch { padded, symbols, operands, outputs } = scratch;
        let (unit, reach) = (multiplier.unit(), M::Unit::WIDTH * self.size + BLOCK);
        if inputs.len() < reach {
            inputs.clone_into(padded);
            padded.resize(reach, 0);
        }
        let inputs = if inputs.len() < reach { padded } else { inputs };
        for (start, block) in (0..self.size).step_by(BLOCK).zip(symbols.as_chunks_mut().0) {
            *block = unit.load_columns(&inputs[start..], self.size);
        }
        // The last block of a longest word reads one symbol of the next.
        symbols[ABSENT] = unit.zero();
        let values = match &self.transform {
            Some(transform) => transform.evaluate(multiplier, symbols, operands, outputs),
            None => &symbols[..self.size],
        };
        let Some(matrix) = &self.matrix else { return };
        let operands = &mut operands[..values.len()];
        for (operand, &value) in operands.iter_mut().zip(values) {
            *operand = multiplier.operand(value);
        }
        for (output, row) in outputs.iter_mut().zip(matrix.chunks_exact(operands.len())) {
            *output = dot(multiplier, row, operands);
        }
    }
}

/// The polynomial of degree below n − k that is 1 at α^`root`, and 0 at the other roots.
fn lagrange(layout: &Layout, root: usize) -> Vec<u16> {
    let (field, mut terms) = (layout.field, layout.generator[1..].to_vec());
    for degree in (1..terms.len()).rev() {
        terms[degree - 1] ^= field.multiply_by_power(terms[degree], root);
    }
    let value = field.evaluate(&terms, field.antilogarithm(root));
    terms.iter().map(|&term| field.divide(term, value)).collect()
}

/// The sum of the products, unrolled so that additions can pair up.
#[inline(always)]
pub(super) fn dot<M: Multiplier>(multiplier: &M, factors: &[u8], operands: &[M::Operand]) -> VectorOf<M> {
    let unit = multiplier.unit();
    let ((factor_groups, factors), (operand_groups, operands)) = (factors.as_chunks::<4>(), operands.as_chunks::<4>());
    let mut sum = unit.zero();
    for (factors, operands) in factor_groups.iter().zip(operand_groups) {
        for (&factor, &operand) in factors.iter().zip(operands) {
            sum = unit.xor(sum, multiplier.multiply(factor, operand));
        }
    }
    for (&factor, &operand) in factors.iter().zip(operands) {
        sum = unit.xor(sum, multiplier.multiply(factor, operand));
    }
    sum
}

impl Transform {
    /// The transform of inputs with these degrees, if it saves products even after `extra` more.
    fn new(layout: &Layout, degrees: &[usize], extra: usize) -> Option<Self> {
        let (field, redundancy) = (layout.field, layout.redundancy);
        if field.order() != 256 || TRANSFORM_COST + COLUMNS * redundancy + extra >= degrees.len() * redundancy {
            return None;
        }
        let power = |exponent: usize| field.antilogarithm(exponent % 255) as u8;
        let roots = layout.roots().map(|root| (root % POINTS, core::array::from_fn(|column| power(column * root))));
        Some(Self { places: fourier::places(degrees), roots: roots.collect(), fourier: Fourier::new(field) })
    }

    /// The values at the roots.
    #[inline(always)]
    fn evaluate<'a, M: Multiplier>(
        &self,
        multiplier: &M,
        symbols: &[VectorOf<M>; ABSENT + 1],
        operands: &mut [M::Operand],
        values: &'a mut [VectorOf<M>],
    ) -> &'a [VectorOf<M>] {
        let spectra = &mut operands.as_chunks_mut::<COLUMNS>().0[..POINTS];
        for (column, places) in self.places.iter().enumerate() {
            self.fourier.transform(
                multiplier,
                #[inline(always)]
                |point| symbols[usize::from(places[point])],
                #[inline(always)]
                |class, value| spectra[class][column] = multiplier.operand(value),
            );
        }
        for (value, (class, factors)) in values.iter_mut().zip(&self.roots) {
            *value = dot(multiplier, factors, &spectra[*class]);
        }
        &values[..self.roots.len()]
    }
}
