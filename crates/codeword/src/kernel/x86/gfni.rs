//! Multiplication by GFNI. It knows only the AES field, but every GF(256), in any basis, is that
//! field under a linear map of the bits, and one instruction applies such a map.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::arch::x86_64::__m512i;
use core::iter;

use super::avx512::{Avx512, IDENTITY, first_lanes};
use super::gfni_batch;
use crate::algebra::Arithmetic;
use crate::kernel::reed_solomon::codec::{Buffer, Codec, EMPTY, Multiplier, Output, SearchPoints};
use crate::kernel::reed_solomon::{ByteCodec, Layout};
use crate::kernel::shards::Scaling;
use crate::kernel::vector::Vectors;

pub(super) fn codec(unit: Avx512, layout: &Layout) -> Box<dyn ByteCodec> {
    let field = aes_image(layout.field);
    let rename = |from: &Arithmetic, to: &Arithmetic, symbol: u16| match symbol {
        0 => 0,
        _ => to.antilogarithm(from.logarithm(symbol)) as u8,
    };
    let search = SearchPoints::new(layout);
    let width = search.points.len().next_multiple_of(64);
    let powers = search.powers(&field, layout.redundancy + 4, width);
    let mut weights = EMPTY.0;
    for ((weight, logarithm), point) in weights.iter_mut().zip(search.weights).zip(search.points) {
        *weight = field.antilogarithm(logarithm + 255 - point) as u8;
    }
    let multiplier = Gfni {
        unit,
        products: product_matrices(layout.field),
        images: core::array::from_fn(|symbol| rename(layout.field, &field, symbol as u16)),
        into_aes: bit_matrix(|symbol| rename(layout.field, &field, symbol)),
        from_aes: bit_matrix(|element| rename(&field, layout.field, element)),
        powers: (0..powers.len() / 64).map(|index| unit.load(&powers, index)).collect(),
        weights: bytemuck::cast(weights),
        field,
    };
    Box::new(Codec::new(multiplier, layout))
}

/// The AES field, with a root of α's minimal polynomial as its α.
fn aes_image(field: &Arithmetic) -> Arithmetic {
    let multiply = |a: u16, b: u16| {
        (0..8).rev().fold(0, |product: u16, bit| (product << 1) ^ ((product >> 7) * 0x11b) ^ (a * (b >> bit & 1)))
    };
    let mut minimal = [0; 9];
    minimal[0] = field.one();
    for conjugate in (0..8).map(|doubling| 1 << doubling) {
        for index in (1..9).rev() {
            minimal[index] ^= field.multiply_by_power(minimal[index - 1], conjugate);
        }
    }
    let is_root =
        |&root: &u16| minimal.iter().fold(0, |value, &term| multiply(value, root) ^ u16::from(term != 0)) == 0;
    let alpha = (2..256).find(is_root).expect("fields of one order are isomorphic");
    Arithmetic::from_powers(2, iter::successors(Some(1), |&power| Some(multiply(power, alpha))).take(255).collect())
}

/// A linear map of bytes, in the form that [`Avx512::map_bits`] takes.
fn bit_matrix(map: impl Fn(u16) -> u8) -> u64 {
    let images: [u8; 8] = core::array::from_fn(|bit| map(1 << bit));
    u64::from_be_bytes(core::array::from_fn(|row| (0..8).map(|bit| (images[bit] >> row & 1) << bit).sum()))
}

fn product_matrices(field: &Arithmetic) -> [u64; 256] {
    let mut matrices = [0; 256];
    for factor in 1..256_usize {
        matrices[factor] = match factor & (factor - 1) {
            0 => bit_matrix(|symbol| field.multiply(symbol, factor as u16) as u8),
            upper => matrices[upper] ^ matrices[factor - upper],
        };
    }
    matrices
}

impl Scaling for Avx512 {
    type Unit = Self;
    type Factor = u64;
    type Operand = __m512i;

    #[inline(always)]
    fn unit(self) -> Self {
        self
    }

    fn factor(images: [u8; 8]) -> u64 {
        bit_matrix(|bit| images[bit.ilog2() as usize])
    }

    #[inline(always)]
    fn operand(self, vector: __m512i) -> __m512i {
        vector
    }

    #[inline(always)]
    fn product(self, factor: &u64, operand: __m512i) -> __m512i {
        self.map_bits(operand, *factor)
    }
}

pub(super) struct Gfni {
    unit: Avx512,
    field: Arithmetic,
    /// The product with each symbol, as a map of bits.
    products: [u64; 256],
    images: [u8; 256],
    into_aes: u64,
    from_aes: u64,
    /// Row j holds x^j for the point x of every position.
    powers: Vec<__m512i>,
    /// The factor in Forney's formula, over x: the evaluator is summed one degree up.
    weights: [__m512i; 4],
}

/// A matrix in tiles of four inputs by sixteen outputs, so that no lane idles on a narrow one.
pub(super) struct Tiles {
    /// For each sixteen outputs, an even number of tiles down the inputs.
    tiles: Vec<__m512i>,
    output: u64,
}

impl Gfni {
    /// Computes `B` blocks of sixteen outputs, from block `first` on.
    #[inline(always)]
    fn apply_blocks<const B: usize>(&self, matrix: &Tiles, first: usize, fours: &[[u8; 4]], output: &mut Buffer) {
        let unit = self.unit;
        let mut columns = [&matrix.tiles.as_chunks::<2>().0[..0]; B];
        for (block, column) in columns.iter_mut().enumerate() {
            *column = &matrix.tiles[(first + block) * fours.len()..].as_chunks().0[..fours.len() / 2];
        }
        let mut sums = [unit.zero(); B];
        // Two rows a step, since one instruction adds three vectors.
        for (row, &[upper, lower]) in fours.as_chunks().0.iter().enumerate() {
            let (upper, lower) = (unit.splat_four(upper), unit.splat_four(lower));
            for (sum, column) in sums.iter_mut().zip(columns) {
                *sum = unit
                    .xor(unit.xor(*sum, unit.multiply(upper, column[row][0])), unit.multiply(lower, column[row][1]));
            }
        }
        for (sum, block) in sums.into_iter().zip(&mut output.0.as_chunks_mut().0[first..]) {
            *block = unit.fold_fours(unit.map_bits(sum, matrix.output));
        }
    }

    /// Chien's search and Forney's formula at all positions at once. The terms of the two
    /// polynomials come from functions, so that they can be read out of a lane where they lie.
    /// Those must give zeros for three terms past the last.
    #[inline(always)]
    pub(super) fn correct_from(
        &self,
        word: &mut [u8],
        degree: usize,
        locator: impl Fn(usize) -> u8,
        evaluator: impl Fn(usize) -> u8,
    ) -> bool {
        match word.len().div_ceil(64) {
            1 => self.correct_vectors::<1>(word, degree, locator, evaluator),
            2 => self.correct_vectors::<2>(word, degree, locator, evaluator),
            3 => self.correct_vectors::<3>(word, degree, locator, evaluator),
            _ => self.correct_vectors::<4>(word, degree, locator, evaluator),
        }
    }

    #[inline(always)]
    fn correct_vectors<const V: usize>(
        &self,
        word: &mut [u8],
        degree: usize,
        locator: impl Fn(usize) -> u8,
        evaluator: impl Fn(usize) -> u8,
    ) -> bool {
        let unit = self.unit;
        let powers = &self.powers.as_chunks::<V>().0[1..].as_chunks::<4>().0[..degree.div_ceil(4)];
        let [mut even, mut odd, mut values] = [[unit.splat(locator(0)); V], [unit.zero(); V], [unit.zero(); V]];
        for (index, [first, second, third, fourth]) in powers.iter().enumerate() {
            let term = 4 * index;
            self.add_terms(&mut odd, (locator(term + 1), first), (locator(term + 3), third));
            self.add_terms(&mut even, (locator(term + 2), second), (locator(term + 4), fourth));
            self.add_terms(&mut values, (evaluator(term), first), (evaluator(term + 1), second));
            self.add_terms(&mut values, (evaluator(term + 2), third), (evaluator(term + 3), fourth));
        }
        let (mut roots, mut count) = ([0; V], 0);
        for (index, roots) in roots.iter_mut().enumerate() {
            *roots = unit.equal_lanes(even[index], odd[index]) & first_lanes(word.len() - 64 * index);
            count += roots.count_ones() as usize;
        }
        if count != degree {
            return false;
        }
        for (index, roots) in roots.into_iter().enumerate() {
            let errors = unit.multiply(unit.multiply(values[index], self.weights[index]), unit.invert(odd[index]));
            let errors = unit.select(roots, unit.map_bits(errors, self.from_aes), unit.zero());
            let symbols = &mut word[64 * index..];
            unit.store_partial(symbols, unit.xor(unit.load_partial(symbols), errors));
        }
        true
    }

    /// Two terms a step, since one instruction adds three vectors.
    #[inline(always)]
    fn add_terms<const V: usize>(&self, sums: &mut [__m512i; V], a: (u8, &[__m512i; V]), b: (u8, &[__m512i; V])) {
        for (index, sum) in sums.iter_mut().enumerate() {
            *sum = self.unit.xor(self.unit.xor(*sum, self.scale(a.0, a.1[index])), self.scale(b.0, b.1[index]));
        }
    }
}

impl Multiplier for Gfni {
    type Unit = Avx512;
    type Matrix = Tiles;
    type Operand = __m512i;

    const FEWEST_IN_LANES: usize = 20;

    #[inline(always)]
    fn unit(&self) -> Avx512 {
        self.unit
    }

    #[inline(always)]
    fn working_field(&self) -> &Arithmetic {
        &self.field
    }

    #[inline(always)]
    fn scale(&self, factor: u8, vector: __m512i) -> __m512i {
        self.unit.multiply(self.unit.splat(factor), vector)
    }

    #[inline(always)]
    fn to_working_field(&self, symbols: __m512i) -> __m512i {
        self.unit.map_bits(symbols, self.into_aes)
    }

    #[inline(always)]
    fn operand(&self, symbols: __m512i) -> __m512i {
        symbols
    }

    #[inline(always)]
    fn multiply(&self, factor: u8, operand: __m512i) -> __m512i {
        self.unit.map_bits(operand, self.products[usize::from(factor)])
    }

    fn matrix(&self, entries: &[u16], width: usize, output: Output) -> Tiles {
        let height = (entries.len() / width).div_ceil(8) * 2;
        let mut tiles = vec![self.unit.zero(); width.div_ceil(16) * height];
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut tiles);
        for (input, row) in entries.chunks(width).enumerate() {
            for (column, &entry) in row.iter().enumerate() {
                let tile = column / 16 * height + input / 4;
                bytes[64 * tile + 4 * (column % 16) + input % 4] = self.images[usize::from(entry)];
            }
        }
        let output = match output {
            Output::Symbols => self.from_aes,
            Output::Working => IDENTITY,
        };
        Tiles { tiles, output }
    }

    #[inline(always)]
    fn apply(&self, matrix: &Tiles, input: &[u8], output: &mut Buffer) {
        let (unit, mut mapped) = (self.unit, EMPTY);
        for (index, symbols) in input.chunks(64).enumerate() {
            unit.store(&mut mapped.0, index, self.to_working_field(unit.load_partial(symbols)));
        }
        let (fours, mut block) = (&mapped.0.as_chunks().0[..input.len().div_ceil(8) * 2], 0);
        while (block + 2) * fours.len() <= matrix.tiles.len() {
            self.apply_blocks::<2>(matrix, block, fours, output);
            block += 2;
        }
        if block * fours.len() < matrix.tiles.len() {
            self.apply_blocks::<1>(matrix, block, fours, output);
        }
    }

    #[inline(always)]
    fn correct(&self, word: &mut [u8], locator: &[u8], evaluator: &[u8]) -> bool {
        let term = |terms: &[u8], degree: usize| terms.get(degree).copied().unwrap_or(0);
        self.correct_from(word, evaluator.len(), |degree| term(locator, degree), |degree| term(evaluator, degree))
    }

    #[inline(always)]
    fn decode_in_lanes(codec: &Codec<Self>, words: &mut [u8], outcomes: &mut [Option<u16>]) {
        gfni_batch::decode(codec, words, outcomes);
    }
}
