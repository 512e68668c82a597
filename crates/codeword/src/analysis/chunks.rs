//! Words in the form that the vector kernels compare, for fields of up to 256 elements.

use alloc::vec;
use alloc::vec::Vec;
use core::array::from_fn;

use crate::algebra::Field;
use crate::kernel::hamming::{Comparison, GROUP, Hamming, Lanes};

/// The largest field whose distances are exact. In a larger one, symbols that share their low four bits count as equal.
pub(super) const LARGEST_EXACT: u32 = 16;
pub(super) const LARGEST_CHUNKED: u32 = 256;

/// A chunk is a byte, whose digits in base q are its symbols.
pub(super) struct Chunking {
    order: u32,
    /// The sum of each two chunks, unless that is their exclusive or.
    sums: Vec<[u8; 256]>,
    distances: [[u8; 16]; 16],
    pub kernel: &'static dyn Hamming,
}

/// The symbols in a chunk.
pub(super) fn symbols_a_chunk(order: u32) -> usize {
    16u32.ilog(order).max(1) as usize
}

/// The chunks for so many symbols.
pub(super) fn chunks_for(order: u32, symbols: usize) -> usize {
    symbols.div_ceil(symbols_a_chunk(order)).max(1)
}

impl Chunking {
    pub(super) fn new(field: &Field) -> Self {
        let (order, symbols) = (field.order(), symbols_a_chunk(field.order()) as u32);
        let digit = |chunk: usize, place| (chunk as u32 / order.pow(place) % order) as u16;
        let sum = |a, b| {
            let term = |place| u32::from(field.arithmetic().add(digit(a, place), digit(b, place))) * order.pow(place);
            (0..symbols).map(term).sum::<u32>() as u8
        };
        let rows = if field.characteristic() == 2 { 0 } else { order.pow(symbols) as usize };
        let distance = |a, b| (0..symbols).filter(|&place| digit(a, place) != digit(b, place)).count() as u8;
        let kernel = crate::kernel::selected().unwrap_or(&crate::kernel::Portable).hamming();
        let sums = (0..rows).map(|a| from_fn(|b| if b < rows { sum(a, b) } else { 0 })).collect();
        Self { order, sums, distances: from_fn(|a| from_fn(|b| distance(a, b))), kernel }
    }

    /// Appends the chunks of some symbols.
    pub(super) fn pack(&self, symbols: &[u16], chunks: &mut Vec<u8>) {
        let number = |digits: &[u16]| digits.iter().rfold(0, |number, &digit| number * self.order + u32::from(digit));
        chunks.extend(symbols.chunks(symbols_a_chunk(self.order)).map(|digits| number(digits) as u8));
        chunks.extend(symbols.is_empty().then_some(0));
    }

    #[inline]
    pub(super) fn add(&self, target: &mut [u8], source: &[u8]) {
        if self.sums.is_empty() {
            return target.iter_mut().zip(source).for_each(|(target, source)| *target ^= source);
        }
        let pairs = target.iter_mut().zip(source);
        pairs.for_each(|(target, &source)| *target = self.sums[usize::from(source)][usize::from(*target)]);
    }

    /// Appends the sum of one word with each of several.
    #[inline]
    pub(super) fn add_to_each(&self, word: &[u8], others: &[u8], sums: &mut Vec<u8>) {
        let start = sums.len();
        sums.extend_from_slice(word);
        // Repeating the word first leaves one long sum in place of many short ones.
        while sums.len() - start < others.len() {
            sums.extend_from_within(start..start + (sums.len() - start).min(start + others.len() - sums.len()));
        }
        sums.truncate(start + others.len());
        self.add(&mut sums[start..], others);
    }

    pub(super) fn compare<'a>(&'a self, chunks: usize, table: &'a [Lanes], probes: &'a [u8]) -> Comparison<'a> {
        Comparison { distances: &self.distances, chunks, table, probes }
    }
}

/// A word in each lane. Zero words fill the last group.
pub(super) fn table(words: &[u8], chunks: usize) -> Vec<Lanes> {
    let mut table = vec![Lanes([0; GROUP]); (words.len() / chunks).div_ceil(GROUP) * chunks];
    for (group, words) in table.chunks_exact_mut(chunks).zip(words.chunks(GROUP * chunks)) {
        for (chunk, lanes) in group.iter_mut().enumerate() {
            lanes.0.iter_mut().zip(words.chunks_exact(chunks)).for_each(|(lane, word)| *lane = word[chunk] & 15);
        }
    }
    table
}
