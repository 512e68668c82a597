//! The codec, written once over any way to multiply vectors.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::lanes::{LaneMap, Scratch};
use super::{ByteCodec, Encoding, Layout, key_equation};
use crate::algebra::Arithmetic;
use crate::kernel::vector::{Aligned, BLOCK, Unit, Vectors};

/// Room for any word, in whole vectors.
pub(in crate::kernel) type Buffer = Aligned<[u8; 256]>;
pub(in crate::kernel) const EMPTY: Buffer = Aligned([0; 256]);

pub(in crate::kernel) type VectorOf<M> = <<M as Multiplier>::Unit as Unit>::Vector;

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
    /// A vector of symbols, made ready for many products.
    type Operand: Copy;

    /// Fewer words than this are done sooner one by one than in lanes.
    const FEWEST_IN_LANES: usize;

    fn unit(&self) -> Self::Unit;

    /// The code's field as this multiplier represents it. Logarithms are the same in both.
    fn working_field(&self) -> &Arithmetic;

    fn to_working_field(&self, symbols: VectorOf<Self>) -> VectorOf<Self>;

    /// A product in the working field.
    fn scale(&self, factor: u8, vector: VectorOf<Self>) -> VectorOf<Self>;

    fn operand(&self, symbols: VectorOf<Self>) -> Self::Operand;

    /// A product of symbols.
    fn multiply(&self, factor: u8, operand: Self::Operand) -> VectorOf<Self>;

    /// Prepares a matrix of symbols, given row by row.
    fn matrix(&self, entries: &[u16], width: usize, output: Output) -> Self::Matrix;

    /// Multiplies the input by the matrix. Whatever it writes past the product is zero.
    fn apply(&self, matrix: &Self::Matrix, input: &[u8], output: &mut Buffer);

    /// Corrects the word if the locator has as many roots as its degree, the evaluator's length.
    fn correct(&self, word: &mut [u8], locator: &[u8], evaluator: &[u8]) -> bool;

    /// Corrects the words that are worth taking in lanes, whose outcomes start out as clean.
    fn decode_in_lanes(codec: &Codec<Self>, words: &mut [u8], outcomes: &mut [Option<u16>]);
}

pub(in crate::kernel) struct Codec<M: Multiplier> {
    pub multiplier: M,
    pub redundancy: usize,
    pub radius: usize,
    /// Each position's locator, in the working field.
    locators: Vec<u8>,
    syndromes: M::Matrix,
    syndromes_in_lanes: LaneMap,
    encoder: M::Matrix,
    form: Form<M::Matrix>,
}

enum Form<Matrix> {
    Systematic { message_start: usize, check_start: usize, in_lanes: Box<LaneMap> },
    Product { quotient: Matrix },
}

impl<M: Multiplier> Codec<M> {
    pub(in crate::kernel) fn new(multiplier: M, layout: &Layout) -> Self {
        let (field, length, redundancy) = (layout.field, layout.degrees.len(), layout.redundancy);
        let dimension = length - redundancy;
        let mut powers = Vec::with_capacity(length * redundancy);
        for locator in layout.locators() {
            let mut exponent = locator * layout.first_root % field.period();
            for _ in 0..redundancy {
                powers.push(field.antilogarithm(exponent));
                exponent = field.add_exponents(exponent, locator);
            }
        }
        let (encoder, form) = match &layout.encoding {
            Encoding::Systematic { checks, message_first } => {
                let (message_start, check_start) = if *message_first { (0, dimension) } else { (redundancy, 0) };
                let in_lanes = Box::new(LaneMap::checks(layout, checks, message_start, check_start));
                let form = Form::Systematic { message_start, check_start, in_lanes };
                (multiplier.matrix(checks, redundancy, Output::Symbols), form)
            }
            Encoding::Product { product, quotient } => (
                multiplier.matrix(product, length, Output::Symbols),
                Form::Product { quotient: multiplier.matrix(quotient, dimension, Output::Symbols) },
            ),
        };
        let working = multiplier.working_field();
        Self {
            locators: layout.locators().map(|locator| working.antilogarithm(locator) as u8).collect(),
            syndromes: multiplier.matrix(&powers, redundancy, Output::Working),
            syndromes_in_lanes: LaneMap::syndromes(layout, &powers),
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

    /// How many of `count` words go through the lanes: all but a last group that is too small.
    fn count_in_lanes(count: usize) -> usize {
        if count % M::Unit::WIDTH < M::FEWEST_IN_LANES { count - count % M::Unit::WIDTH } else { count }
    }

    /// Writes each message and its check symbols to their places in its word.
    #[inline(always)]
    fn encode_in_lanes(&self, map: &LaneMap, starts: [usize; 2], messages: &[u8], words: &mut [u8]) {
        let (unit, length, redundancy) = (self.multiplier.unit(), self.length(), self.redundancy);
        let (dimension, [message_start, check_start]) = (length - redundancy, starts);
        let mut scratch = Scratch::new(&self.multiplier, redundancy);
        for (group, words) in words.chunks_mut(M::Unit::WIDTH * length).enumerate() {
            let messages = &messages[group * M::Unit::WIDTH * dimension..];
            map.apply(&self.multiplier, messages, &mut scratch);
            let blocks = scratch.outputs.as_chunks_mut().0;
            for block in &mut *blocks {
                *block = unit.transpose(*block);
            }
            for (lane, (word, message)) in
                words.chunks_exact_mut(length).zip(messages.chunks_exact(dimension)).enumerate()
            {
                word[message_start..][..dimension].copy_from_slice(message);
                let piece = |block: usize| row_of(&blocks[block], lane);
                let (whole, rest) = word[check_start..][..redundancy].as_chunks_mut::<BLOCK>();
                whole.iter_mut().enumerate().for_each(|(block, checks)| *checks = piece(block));
                if !rest.is_empty() {
                    rest.copy_from_slice(&piece(whole.len())[..rest.len()]);
                }
            }
        }
    }

    /// Leaves in `scratch` the syndromes of the group that starts at word `first`, in the working
    /// field, and returns the lanes where they are not all zero.
    #[inline(always)]
    pub(in crate::kernel) fn find_damaged(&self, words: &[u8], first: usize, scratch: &mut Scratch<M>) -> u64 {
        let (unit, mut clean) = (self.multiplier.unit(), u64::MAX);
        // Lanes past the last word hold zeros, and so look clean.
        self.syndromes_in_lanes.apply(&self.multiplier, &words[first * self.length()..], scratch);
        for syndrome in &mut scratch.outputs[..self.redundancy] {
            clean &= unit.equal_lanes(*syndrome, unit.zero());
            *syndrome = self.multiplier.to_working_field(*syndrome);
        }
        !clean & u64::MAX >> (64 - M::Unit::WIDTH)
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

/// What one lane held in sixteen vectors, after they are transposed.
#[inline(always)]
pub(super) fn row_of<Vector: bytemuck::Pod>(transposed: &[Vector; BLOCK], lane: usize) -> [u8; BLOCK] {
    bytemuck::bytes_of(&transposed[lane % BLOCK]).as_chunks().0[lane / BLOCK]
}

impl<M: Multiplier> ByteCodec for Codec<M> {
    fn encode(&self, messages: &[u8], words: &mut [u8]) {
        let (length, redundancy) = (self.length(), self.redundancy);
        let dimension = length - redundancy;
        self.multiplier.unit().run(
            #[inline(always)]
            || {
                let (mut done, mut product) = (0, EMPTY);
                if let Form::Systematic { message_start, check_start, in_lanes } = &self.form
                    && words.len() >= M::FEWEST_IN_LANES * length
                {
                    done = Self::count_in_lanes(words.len() / length);
                    self.encode_in_lanes(
                        in_lanes,
                        [*message_start, *check_start],
                        messages,
                        &mut words[..done * length],
                    );
                }
                for (message, word) in messages.chunks(dimension).zip(words.chunks_mut(length)).skip(done) {
                    self.multiplier.apply(&self.encoder, message, &mut product);
                    if let Form::Systematic { message_start, check_start, .. } = self.form {
                        word[message_start..][..dimension].copy_from_slice(message);
                        word[check_start..][..redundancy].copy_from_slice(&product.0[..redundancy]);
                    } else {
                        word.copy_from_slice(&product.0[..length]);
                    }
                }
            },
        );
    }

    fn decode(&self, words: &mut [u8], outcomes: &mut [Option<u16>]) {
        let (together, alone) = outcomes.split_at_mut(Self::count_in_lanes(outcomes.len()));
        let (words, rest) = words.split_at_mut(together.len() * self.length());
        if !together.is_empty() {
            together.fill(Some(0));
            self.multiplier.unit().run(
                #[inline(always)]
                || M::decode_in_lanes(self, words, together),
            );
        }
        for (word, outcome) in rest.chunks_mut(self.length()).zip(alone) {
            *outcome = self.decode_word(word, &[]);
        }
    }

    fn decode_word(&self, word: &mut [u8], erasures: &[usize]) -> Option<u16> {
        self.multiplier.unit().run(
            #[inline(always)]
            || {
                let mut syndromes = EMPTY;
                self.multiplier.apply(&self.syndromes, word, &mut syndromes);
                if self.all_zero(&syndromes) {
                    return Some(erasures.len() as u16);
                }
                self.solve(word, &syndromes.0[..self.redundancy], erasures)
            },
        )
    }

    fn divide(&self, word: &[u8], message: &mut [u8]) {
        let Form::Product { quotient } = &self.form else { unreachable!("a systematic word holds its message") };
        let mut product = EMPTY;
        self.multiplier.unit().run(
            #[inline(always)]
            || self.multiplier.apply(quotient, word, &mut product),
        );
        message.copy_from_slice(&product.0[..message.len()]);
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
        let points: Vec<_> = layout.locators().map(|locator| (period - locator) % period).collect();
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
