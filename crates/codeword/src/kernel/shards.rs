//! A matrix over GF(256) times shards: each output is a sum of multiples of the inputs.
//!
//! A few outputs stay in registers while a few inputs pass through. Tiles keep what is read again in the nearest cache.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::vector::{Shuffles, Unit, Vectors};
use crate::algebra::Matrix;

/// The outputs that are summed at once.
const ROWS: usize = 4;
/// More streams than this defeat the prefetcher.
const COLUMNS: usize = 12;
const TILE: usize = 2048;
const WIDEST_STEP: usize = 256;

/// Callers pass an input for each column and an output for each row, all of one length.
pub(crate) trait Mixer: Send + Sync {
    fn mix(&self, inputs: &[&[u8]], outputs: &mut [&mut [u8]]);
}

/// A way to multiply a vector by a constant.
pub(super) trait Scaling: Copy + Send + Sync + 'static {
    type Unit: Vectors;
    type Factor: Copy + Send + Sync;
    type Operand: Copy;

    fn unit(self) -> Self::Unit;

    /// From the constant's products with 1, 2, 4, ….
    fn factor(images: [u8; 8]) -> Self::Factor;

    fn operand(self, vector: Vector<Self>) -> Self::Operand;

    fn product(self, factor: &Self::Factor, operand: Self::Operand) -> Vector<Self>;
}

type Vector<S> = <<S as Scaling>::Unit as Unit>::Vector;

/// By the constant's products with the low and with the high nibbles.
#[derive(Clone, Copy)]
pub(super) struct Nibbles<U>(pub U);

impl<U: Shuffles> Scaling for Nibbles<U> {
    type Unit = U;
    type Factor = [[u8; 16]; 2];
    type Operand = [U::Vector; 2];

    #[inline(always)]
    fn unit(self) -> U {
        self.0
    }

    fn factor(images: [u8; 8]) -> Self::Factor {
        [sums(&images[..4]), sums(&images[4..])]
    }

    #[inline(always)]
    fn operand(self, vector: U::Vector) -> Self::Operand {
        self.0.nibbles(vector)
    }

    #[inline(always)]
    fn product(self, factor: &Self::Factor, [low, high]: Self::Operand) -> U::Vector {
        self.0.xor(self.0.look_up(&factor[0], low), self.0.look_up(&factor[1], high))
    }
}

/// Entry i is the sum of the images at the bits of i.
fn sums<const N: usize>(images: &[u8]) -> [u8; N] {
    let mut sums = [0; N];
    (1..N).for_each(|index| sums[index] = sums[index & (index - 1)] ^ images[index.trailing_zeros() as usize]);
    sums
}

fn images(matrix: &Matrix, factor: u16) -> [u8; 8] {
    core::array::from_fn(|bit| matrix.field().arithmetic().multiply(factor, 1 << bit) as u8)
}

pub(super) fn portable(matrix: &Matrix) -> Box<dyn Mixer> {
    let tables = (0..256).map(|factor| sums(&images(matrix, factor))).collect();
    Box::new(Tables { matrix: matrix.clone(), tables })
}

struct Tables {
    matrix: Matrix,
    tables: Vec<[u8; 256]>,
}

impl Mixer for Tables {
    fn mix(&self, inputs: &[&[u8]], outputs: &mut [&mut [u8]]) {
        for (row, output) in self.matrix.rows().zip(outputs) {
            output.fill(0);
            for (&factor, input) in row.iter().zip(inputs) {
                let table = &self.tables[usize::from(factor)];
                output.iter_mut().zip(*input).for_each(|(sum, &byte)| *sum ^= table[usize::from(byte)]);
            }
        }
    }
}

/// A step takes `SPAN` vectors of each shard, as many as the registers have room for.
pub(super) fn on<S: Scaling, const SPAN: usize>(scaling: S, matrix: &Matrix) -> Box<dyn Mixer> {
    let (mut known, mut factors) = ([None; 256], Vec::with_capacity(matrix.height() * matrix.width()));
    for (first, column) in
        (0..matrix.height()).step_by(ROWS).flat_map(|first| (0..matrix.width()).map(move |column| (first, column)))
    {
        for entry in (first..matrix.height()).take(ROWS).map(|row| matrix.row(row)[column]) {
            factors.push(*known[usize::from(entry)].get_or_insert_with(|| S::factor(images(matrix, entry))));
        }
    }
    Box::new(Vectored::<S, SPAN> { scaling, factors })
}

struct Vectored<S: Scaling, const SPAN: usize> {
    scaling: S,
    /// For each group of rows: column by column.
    factors: Vec<S::Factor>,
}

impl<S: Scaling, const SPAN: usize> Vectored<S, SPAN> {
    const STEP: usize = SPAN * size_of::<Vector<S>>();

    /// Adds to `R` outputs, or else writes them, over a range of whole steps.
    #[inline(always)]
    fn tile<const R: usize>(
        &self,
        factors: &[S::Factor],
        inputs: &[&[u8]],
        outputs: &mut [&mut [u8]],
        (start, end): (usize, usize),
        adds: bool,
    ) {
        let (scaling, unit, factors) = (self.scaling, self.scaling.unit(), factors.as_chunks::<R>().0);
        let outputs: &mut [&mut [u8]; R] = outputs.try_into().expect("one for each row");
        assert!((end - start).is_multiple_of(Self::STEP) && start <= end);
        assert!(inputs.iter().all(|input| input.len() >= end) && outputs.iter().all(|output| output.len() >= end));
        let outputs = outputs.each_mut().map(|output| output.as_mut_ptr());
        for offset in (start..end).step_by(Self::STEP) {
            let mut sums = [[unit.zero(); SPAN]; R];
            if adds {
                for (sum, output) in sums.iter_mut().zip(outputs) {
                    // SAFETY: the step lies before `end`, and so within the output. Vectors are plain bytes.
                    *sum = unsafe { output.add(offset).cast::<[Vector<S>; SPAN]>().read_unaligned() };
                }
            }
            for (input, factors) in inputs.iter().zip(factors) {
                // SAFETY: the same holds for the input.
                let vectors = unsafe { input.as_ptr().add(offset).cast::<[Vector<S>; SPAN]>().read_unaligned() };
                let mut operands = [scaling.operand(unit.zero()); SPAN];
                for (index, (operand, vector)) in operands.iter_mut().zip(vectors).enumerate() {
                    unit.prefetch(input.as_ptr().wrapping_add(offset + (SPAN + index) * S::Unit::WIDTH));
                    *operand = scaling.operand(vector);
                }
                for (sums, factor) in sums.iter_mut().zip(factors) {
                    for (sum, operand) in sums.iter_mut().zip(operands) {
                        *sum = unit.xor(*sum, scaling.product(factor, operand));
                    }
                }
            }
            for (sum, output) in sums.into_iter().zip(outputs) {
                // SAFETY: the step lies within the output, which is borrowed uniquely.
                unsafe { output.add(offset).cast::<[Vector<S>; SPAN]>().write_unaligned(sum) };
            }
        }
    }

    /// Mixes the first `length` bytes, which are whole steps.
    fn mix_steps(&self, inputs: &[&[u8]], outputs: &mut [&mut [u8]], length: usize) {
        let (width, unit) = (inputs.len(), self.scaling.unit());
        let columns = width.div_ceil(width.div_ceil(COLUMNS));
        for range in (0..length).step_by(TILE).map(|start| (start, length.min(start + TILE))) {
            for (inputs, first) in inputs.chunks(columns).zip((0..).step_by(columns)) {
                for (outputs, factors) in outputs.chunks_mut(ROWS).zip(self.factors.chunks(ROWS * width)) {
                    let factors = &factors[first * outputs.len()..];
                    unit.run(
                        #[inline(always)]
                        || match outputs.len() {
                            1 => self.tile::<1>(factors, inputs, outputs, range, first > 0),
                            2 => self.tile::<2>(factors, inputs, outputs, range, first > 0),
                            3 => self.tile::<3>(factors, inputs, outputs, range, first > 0),
                            _ => self.tile::<ROWS>(factors, inputs, outputs, range, first > 0),
                        },
                    );
                }
            }
        }
    }
}

impl<S: Scaling, const SPAN: usize> Mixer for Vectored<S, SPAN> {
    fn mix(&self, inputs: &[&[u8]], outputs: &mut [&mut [u8]]) {
        let rest = inputs[0].len() % Self::STEP;
        let whole = inputs[0].len() - rest;
        self.mix_steps(inputs, outputs, whole);
        if rest > 0 {
            let mut ends = alloc::vec![[0; WIDEST_STEP]; inputs.len() + outputs.len()];
            let (given, made) = ends.split_at_mut(inputs.len());
            given.iter_mut().zip(inputs).for_each(|(end, input)| end[..rest].copy_from_slice(&input[whole..]));
            let given: Vec<_> = given.iter().map(|end| &end[..]).collect();
            self.mix_steps(&given, &mut made.iter_mut().map(|end| &mut end[..]).collect::<Vec<_>>(), Self::STEP);
            outputs.iter_mut().zip(made).for_each(|(output, end)| output[whole..].copy_from_slice(&end[..rest]));
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::prelude::*;

    use super::*;
    use crate::algebra::Field;

    #[test]
    fn every_kernel_gives_the_product_of_each_column() {
        let random = &mut rand::rngs::Xoshiro256PlusPlus::seed_from_u64(1);
        for round in 0..120 {
            let field = Field::binary([0x11d, 0x187][round % 2]).unwrap();
            let (height, width) = (random.random_range(1..11), random.random_range(1..30));
            let entries: Vec<Vec<u16>> =
                (0..height).map(|_| (0..width).map(|_| random.random_range(0..256)).collect()).collect();
            let (matrix, length) =
                (Matrix::from_rows(&field, &entries).unwrap(), random.random_range(0..[70, 600, 5000][round % 3]));
            let bytes: Vec<u8> = random.random_iter().take(width * (length + 1)).collect();
            let inputs: Vec<_> = bytes.chunks(length + 1).map(|shard| &shard[1..]).collect();
            let column = |place: usize| inputs.iter().map(|input| input[place].into()).collect::<Vec<_>>();
            let expected: Vec<_> = (0..length).map(|place| matrix.times_column(&column(place))).collect();
            for kernel in crate::kernel::available() {
                let mut outputs = alloc::vec![alloc::vec![0xa5; length]; height];
                kernel.mixer(&matrix).mix(&inputs, &mut outputs.iter_mut().map(Vec::as_mut_slice).collect::<Vec<_>>());
                for (place, expected) in expected.iter().enumerate() {
                    assert!(
                        outputs.iter().zip(expected).all(|(got, &byte)| got[place] == byte as u8),
                        "{}",
                        kernel.name()
                    );
                }
            }
        }
    }
}
