//! The codec, written once over any way to multiply vectors.

use alloc::vec::Vec;

use super::{ByteCodec, Encoding, Layout, key_equation};
use crate::algebra::Arithmetic;
use crate::kernel::vector::{Aligned, Vectors};

/// Words that share each load from a matrix.
const GROUP: usize = 4;

/// Room for any word, in whole vectors.
pub(in crate::kernel) type Buffer = Aligned<[u8; 256]>;
pub(in crate::kernel) const EMPTY: Buffer = Aligned([0; 256]);

pub(in crate::kernel) type VectorOf<M> = <<M as Multiplier>::Unit as Vectors>::Vector;

/// Whether a matrix yields symbols as they are sent, or elements of the working field.
#[derive(Clone, Copy)]
pub(in crate::kernel) enum Output {
    Symbols,
    Working,
}

/// Field arithmetic on vectors, and the tables of one code for it.
pub(in crate::kernel) trait Multiplier: Sized + Send + Sync {
    type Unit: Vectors;
    type Matrix: Send + Sync;

    fn unit(&self) -> Self::Unit;

    /// The code's field as this multiplier represents it. Logarithms are the same in both.
    fn working_field(&self) -> &Arithmetic;

    fn scale(&self, factor: u8, vector: VectorOf<Self>) -> VectorOf<Self>;

    /// Prepares a matrix of symbols, given row by row.
    fn matrix(&self, entries: &[u16], width: usize, output: Output) -> Self::Matrix;

    /// Multiplies each input by the matrix. Whatever it writes past the product is zero.
    fn apply<const N: usize>(&self, matrix: &Self::Matrix, inputs: [&[u8]; N], outputs: &mut [Buffer; N]);

    /// Corrects the word if the locator has as many roots as its degree, the evaluator's length.
    fn correct(&self, word: &mut [u8], locator: &[u8], evaluator: &[u8]) -> bool;

    /// Corrects a batch. A multiplier may have a better way than one word after another.
    #[inline(always)]
    fn decode(codec: &Codec<Self>, words: &mut [u8], outcomes: &mut [Option<u16>]) {
        codec.for_each_damaged(
            words,
            outcomes,
            #[inline(always)]
            |words, outcomes, index, syndromes| {
                outcomes[index] = codec.solve(codec.word(words, index), syndromes, &[]);
            },
        );
    }
}

pub(in crate::kernel) struct Codec<M: Multiplier> {
    pub multiplier: M,
    pub redundancy: usize,
    pub radius: usize,
    /// Each position's locator, in the working field.
    locators: Vec<u8>,
    syndromes: M::Matrix,
    encoder: M::Matrix,
    form: Form<M::Matrix>,
}

enum Form<Matrix> {
    Systematic { message_start: usize, check_start: usize },
    Product { quotient: Matrix },
}

impl<M: Multiplier> Codec<M> {
    pub(in crate::kernel) fn new(multiplier: M, layout: &Layout) -> Self {
        let (field, length, redundancy) = (layout.field, layout.locators.len(), layout.redundancy);
        let dimension = length - redundancy;
        let mut powers = Vec::with_capacity(length * redundancy);
        for &locator in &layout.locators {
            let mut exponent = locator * layout.first_root % field.period();
            for _ in 0..redundancy {
                powers.push(field.antilogarithm(exponent));
                exponent = field.add_exponents(exponent, locator);
            }
        }
        let (encoder, form) = match &layout.encoding {
            Encoding::Systematic { checks, message_first } => {
                let (message_start, check_start) = if *message_first { (0, dimension) } else { (redundancy, 0) };
                (
                    multiplier.matrix(checks, redundancy, Output::Symbols),
                    Form::Systematic { message_start, check_start },
                )
            }
            Encoding::Product { product, quotient } => (
                multiplier.matrix(product, length, Output::Symbols),
                Form::Product { quotient: multiplier.matrix(quotient, dimension, Output::Symbols) },
            ),
        };
        let working = multiplier.working_field();
        Self {
            locators: layout.locators.iter().map(|&locator| working.antilogarithm(locator) as u8).collect(),
            syndromes: multiplier.matrix(&powers, redundancy, Output::Working),
            radius: layout.radius,
            multiplier,
            redundancy,
            encoder,
            form,
        }
    }

    fn length(&self) -> usize {
        self.locators.len()
    }

    #[inline(always)]
    pub(in crate::kernel) fn word<'a>(&self, words: &'a mut [u8], index: usize) -> &'a mut [u8] {
        &mut words[index * self.length()..][..self.length()]
    }

    /// Multiplies the first few inputs by the matrix, and returns how many.
    #[inline(always)]
    fn apply_to_group(&self, matrix: &M::Matrix, inputs: &[u8], size: usize, outputs: &mut [Buffer; GROUP]) -> usize {
        if inputs.len() >= GROUP * size {
            let input = |index: usize| &inputs[index * size..][..size];
            self.multiplier.apply(matrix, [input(0), input(1), input(2), input(3)], outputs);
            GROUP
        } else {
            self.multiplier.apply(matrix, [&inputs[..size]], core::array::from_mut(&mut outputs[0]));
            1
        }
    }

    /// Hands each input and its product with the matrix to `consume`, in order.
    #[inline(always)]
    fn for_each_product(&self, matrix: &M::Matrix, inputs: &[u8], size: usize, mut consume: impl FnMut(usize, &[u8])) {
        let (mut products, mut index) = ([EMPTY; GROUP], 0);
        while index * size < inputs.len() {
            let count = self.apply_to_group(matrix, &inputs[index * size..], size, &mut products);
            for product in &products[..count] {
                consume(index, &product.0);
                index += 1;
            }
        }
    }

    /// Marks the codewords as clean, and hands every other word's index and syndromes to `damaged`.
    #[inline(always)]
    pub(in crate::kernel) fn for_each_damaged(
        &self,
        words: &mut [u8],
        outcomes: &mut [Option<u16>],
        mut damaged: impl FnMut(&mut [u8], &mut [Option<u16>], usize, &[u8]),
    ) {
        let (mut group, mut index) = ([EMPTY; GROUP], 0);
        while index < outcomes.len() {
            let count =
                self.apply_to_group(&self.syndromes, &words[index * self.length()..], self.length(), &mut group);
            for syndromes in &group[..count] {
                if self.all_zero(syndromes) {
                    outcomes[index] = Some(0);
                } else {
                    damaged(words, outcomes, index, &syndromes.0[..self.redundancy]);
                }
                index += 1;
            }
        }
    }

    /// Reads sixteen bytes at a time: a wider load than the store that wrote them would stall.
    #[inline(always)]
    fn all_zero(&self, syndromes: &Buffer) -> bool {
        let mut blocks = syndromes.0.as_chunks().0[..self.redundancy.div_ceil(16)].iter();
        blocks.all(|&block| u128::from_ne_bytes(block) == 0)
    }

    /// Corrects one word, given its syndromes.
    #[inline(always)]
    pub(in crate::kernel) fn solve(&self, word: &mut [u8], syndromes: &[u8], erasures: &[usize]) -> Option<u16> {
        let capacity = erasures.len() + self.radius.min((self.redundancy - erasures.len()) / 2);
        let erased = erasures.iter().map(|&position| self.locators[position]);
        let mut cells = key_equation::CELLS;
        let (locator, evaluator) = key_equation::solve(&self.multiplier, syndromes, erased, capacity, &mut cells)?;
        self.multiplier.correct(word, locator, evaluator).then_some(evaluator.len() as u16)
    }
}

impl<M: Multiplier> ByteCodec for Codec<M> {
    fn encode(&self, messages: &[u8], words: &mut [u8]) {
        let (length, redundancy) = (self.length(), self.redundancy);
        let dimension = length - redundancy;
        self.multiplier.unit().run(
            #[inline(always)]
            || {
                self.for_each_product(&self.encoder, messages, dimension, |index, product| {
                    let word = self.word(words, index);
                    if let Form::Systematic { message_start, check_start } = self.form {
                        word[message_start..][..dimension].copy_from_slice(&messages[index * dimension..][..dimension]);
                        word[check_start..][..redundancy].copy_from_slice(&product[..redundancy]);
                    } else {
                        word.copy_from_slice(&product[..length]);
                    }
                });
            },
        );
    }

    fn decode(&self, words: &mut [u8], outcomes: &mut [Option<u16>]) {
        self.multiplier.unit().run(
            #[inline(always)]
            || M::decode(self, words, outcomes),
        );
    }

    fn decode_word(&self, word: &mut [u8], erasures: &[usize]) -> Option<u16> {
        self.multiplier.unit().run(
            #[inline(always)]
            || {
                let mut syndromes = [EMPTY];
                self.multiplier.apply(&self.syndromes, [word], &mut syndromes);
                if self.all_zero(&syndromes[0]) {
                    return Some(erasures.len() as u16);
                }
                self.solve(word, &syndromes[0].0[..self.redundancy], erasures)
            },
        )
    }

    fn divide(&self, words: &[u8], messages: &mut [u8]) {
        let Form::Product { quotient } = &self.form else { unreachable!("a systematic word holds its message") };
        let dimension = self.length() - self.redundancy;
        self.multiplier.unit().run(
            #[inline(always)]
            || {
                self.for_each_product(quotient, words, self.length(), |index, product| {
                    messages[index * dimension..][..dimension].copy_from_slice(&product[..dimension]);
                });
            },
        );
    }
}

/// The tables for the search, as logarithms, with x = 1/X at each position.
pub(in crate::kernel) struct SearchPoints {
    /// x.
    pub points: Vec<usize>,
    /// x^(`first_root` + n − k), the factor in Forney's formula.
    pub weights: Vec<usize>,
}

impl SearchPoints {
    pub(in crate::kernel) fn new(layout: &Layout) -> Self {
        let period = layout.field.period();
        let points: Vec<_> = layout.locators.iter().map(|locator| (period - locator) % period).collect();
        let weights = points.iter().map(|point| point * (layout.first_root + layout.redundancy) % period).collect();
        Self { points, weights }
    }

    /// x^0, x^1, … at every position: `count` rows, each filled up with zeros to `width`.
    pub(in crate::kernel) fn powers(&self, field: &Arithmetic, count: usize, width: usize) -> Vec<u8> {
        let mut rows = alloc::vec![0; count * width];
        for (position, &point) in self.points.iter().enumerate() {
            let mut exponent = 0;
            for entry in rows[position..].iter_mut().step_by(width) {
                *entry = field.antilogarithm(exponent) as u8;
                exponent = field.add_exponents(exponent, point);
            }
        }
        rows
    }
}
