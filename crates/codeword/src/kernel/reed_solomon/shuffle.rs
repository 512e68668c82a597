//! Multiplication by table: a constant's products with the low and with the high nibbles.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::batch::{self, Solver};
use super::codec::{Buffer, Codec, EMPTY, Multiplier, Output, SearchPoints};
use super::lanes::dot;
use super::{ByteCodec, Layout};
use crate::algebra::Arithmetic;
use crate::kernel::vector::Bytes;

/// Vectors of positions that the search takes together.
const SPAN: usize = 4;

pub(in crate::kernel) fn by_shuffles<U: Bytes>(unit: U, layout: &Layout) -> Box<dyn ByteCodec> {
    let field = layout.field;
    let mut products = Box::new([[[0; 16]; 2]; 256]);
    for (factor, tables) in products.iter_mut().enumerate().take(field.order()) {
        for (table, shift) in tables.iter_mut().zip([0, 4]) {
            for (nibble, product) in table.iter_mut().enumerate().take(field.order().div_ceil(1 << shift)) {
                *product = field.multiply(factor as u16, (nibble as u16) << shift) as u8;
            }
        }
    }
    let search = SearchPoints::new(layout);
    let (rows, width) = (layout.redundancy + 2, search.points.len().next_multiple_of(SPAN * U::WIDTH));
    let entries = search.powers(field, rows, width);
    let mut powers = Vec::with_capacity(rows * width / (SPAN * U::WIDTH));
    for start in (0..width / U::WIDTH).step_by(SPAN) {
        let span = |row: &[u8]| core::array::from_fn(|index| unit.nibbles(unit.load(row, start + index)));
        powers.extend(entries.chunks(width).map(span));
    }
    let solver = Solver::new(layout);
    let multiplier =
        NibbleTables { unit, field: field.clone(), products, powers, rows, weights: search.weights, solver };
    Box::new(Codec::new(multiplier, layout))
}

struct NibbleTables<U: Bytes> {
    unit: U,
    field: Arithmetic,
    products: Box<[[[u8; 16]; 2]; 256]>,
    /// For each span of positions, `rows` powers of their points.
    powers: Vec<[[U::Vector; 2]; SPAN]>,
    rows: usize,
    weights: Vec<usize>,
    solver: Option<Solver>,
}

impl<U: Bytes> NibbleTables<U> {
    /// Sums every `step`-th term of a polynomial, from `first` up, over one span of positions.
    #[inline(always)]
    fn evaluate(
        &self,
        powers: &[[[U::Vector; 2]; SPAN]],
        terms: &[u8],
        first: usize,
        step: usize,
    ) -> [U::Vector; SPAN] {
        let mut sums = [self.unit.zero(); SPAN];
        let (powers, mut degree) = (&powers[..terms.len()], first);
        while degree < terms.len() {
            for (sum, &power) in sums.iter_mut().zip(&powers[degree]) {
                *sum = self.unit.xor(*sum, self.multiply(terms[degree], power));
            }
            degree += step;
        }
        sums
    }
}

impl<U: Bytes> Multiplier for NibbleTables<U> {
    type Unit = U;
    /// For each vector of outputs, the nibbles of every row.
    type Matrix = Vec<[U::Vector; 2]>;
    type Operand = [U::Vector; 2];

    const FEWEST_IN_LANES: usize = U::WIDTH / 3;

    #[inline(always)]
    fn unit(&self) -> U {
        self.unit
    }

    #[inline(always)]
    fn working_field(&self) -> &Arithmetic {
        &self.field
    }

    #[inline(always)]
    fn scale(&self, factor: u8, vector: U::Vector) -> U::Vector {
        self.multiply(factor, self.unit.nibbles(vector))
    }

    #[inline(always)]
    fn to_working_field(&self, symbols: U::Vector) -> U::Vector {
        symbols
    }

    #[inline(always)]
    fn operand(&self, symbols: U::Vector) -> [U::Vector; 2] {
        self.unit.nibbles(symbols)
    }

    #[inline(always)]
    fn multiply(&self, factor: u8, [low, high]: [U::Vector; 2]) -> U::Vector {
        let (unit, tables) = (self.unit, &self.products[usize::from(factor)]);
        unit.xor(unit.look_up(&tables[0], low), unit.look_up(&tables[1], high))
    }

    fn matrix(&self, entries: &[u16], width: usize, _: Output) -> Self::Matrix {
        let height = entries.len() / width;
        let mut matrix = vec![[self.unit.zero(); 2]; width.div_ceil(U::WIDTH) * height];
        for (input, row) in entries.chunks(width).enumerate() {
            let mut bytes = EMPTY.0;
            bytes.iter_mut().zip(row).for_each(|(byte, &entry)| *byte = entry as u8);
            for (index, nibbles) in matrix[input..].iter_mut().step_by(height).enumerate() {
                *nibbles = self.unit.nibbles(self.unit.load(&bytes, index));
            }
        }
        matrix
    }

    #[inline(always)]
    fn apply(&self, matrix: &Self::Matrix, input: &[u8], output: &mut Buffer) {
        for (index, rows) in matrix.chunks_exact(input.len()).enumerate() {
            self.unit.store(&mut output.0, index, dot(self, input, rows));
        }
    }

    #[inline(always)]
    fn correct(&self, word: &mut [u8], locator: &[u8], evaluator: &[u8]) -> bool {
        let (unit, field) = (self.unit, &self.field);
        let (mut numerators, mut denominators, mut roots) = (EMPTY, EMPTY, [0u64; 4]);
        for (span, powers) in self.powers.chunks_exact(self.rows).enumerate() {
            let (even, odd) = (self.evaluate(powers, locator, 0, 2), self.evaluate(powers, locator, 1, 2));
            let values = self.evaluate(powers, evaluator, 0, 1);
            for offset in 0..SPAN {
                let index = span * SPAN + offset;
                roots[index * U::WIDTH / 64] |= unit.equal_lanes(even[offset], odd[offset]) << (index * U::WIDTH % 64);
                unit.store(&mut numerators.0, index, values[offset]);
                unit.store(&mut denominators.0, index, odd[offset]);
            }
        }
        // Lanes past the word hold zeros, and so look like roots.
        let surplus = self.powers.len() / self.rows * SPAN * U::WIDTH - word.len();
        if roots.iter().map(|mask| mask.count_ones() as usize).sum::<usize>() != evaluator.len() + surplus {
            return false;
        }
        let mut quarter = 0;
        for _ in evaluator {
            while roots[quarter] == 0 {
                quarter += 1;
            }
            let position = 64 * quarter + roots[quarter].trailing_zeros() as usize;
            roots[quarter] &= roots[quarter] - 1;
            let ratio = field.divide(numerators.0[position].into(), denominators.0[position].into());
            word[position] ^= field.multiply_by_power(ratio, self.weights[position]) as u8;
        }
        true
    }

    #[inline(always)]
    fn decode_in_lanes(codec: &Codec<Self>, words: &mut [u8], outcomes: &mut [Option<u16>]) {
        batch::decode(codec, codec.multiplier.solver.as_ref(), words, outcomes);
    }
}
