//! For every vector of a space, the fewest steps that lead to it, and whether they do so in one way only.
//!
//! A step adds any multiple of one of some directions, and no direction is used twice. With the columns of H
//! as directions, the vectors are syndromes and the steps are errors. Directions come one at a time,
//! each in a few sweeps through the table. A vector is numbered by its symbols as digits, the first the highest.

use alloc::vec::Vec;
use alloc::{format, vec};

use rayon::prelude::*;

use super::watch::Meter;
use crate::Error;
use crate::algebra::Field;

/// A cell is twice its steps, plus 1 for a tie.
const STEP: u8 = 2;
const UNREACHED: u8 = u8::MAX;
/// The cells of a job, roughly.
const BLOCK: usize = 1 << 14;

pub(super) struct Cells {
    field: Field,
    cells: Vec<u8>,
    spare: [Vec<u8>; 3],
}

#[inline]
fn merge(a: u8, b: u8) -> u8 {
    a.min(b) | u8::from(a ^ b < STEP)
}

impl Cells {
    /// The most symbols in a vector. Beyond GF(2), a sweep needs more tables beside it.
    pub(super) fn longest(field: &Field) -> usize {
        (if field.order() == 2 { 1u32 << 30 } else { 1 << 28 }).ilog(field.order()) as usize
    }

    /// In nanoseconds, for a direction.
    pub(super) fn cost(field: &Field, symbols: usize) -> f64 {
        let sweeps = match (field.order(), field.characteristic()) {
            (2, _) => 0.25,
            (_, 2) => 0.25 * f64::from(field.degree() + 1),
            (_, prime) => 1.2 * f64::from(field.degree() * (prime.ilog2() + prime.count_ones() - 1) + 1),
        };
        f64::from(field.order()).powi(symbols as i32) * sweeps
    }

    /// After each unit vector as a direction: the steps are the weight.
    pub(super) fn by_weight(field: &Field, symbols: usize) -> Result<Self, Error> {
        let mut table = Self::starting_at(field, symbols, [0])?;
        for known in (0..symbols as u32).map(|symbol| field.order().pow(symbol) as usize) {
            let (lighter, rest) = table.cells.split_at_mut(known);
            for heavier in rest.chunks_mut(known).take(field.order() as usize - 1) {
                heavier.iter_mut().zip(&*lighter).for_each(|(cell, lighter)| *cell = lighter + STEP);
            }
        }
        Ok(table)
    }

    /// Before any direction, with these vectors at no steps.
    pub(super) fn starting_at(
        field: &Field,
        symbols: usize,
        starts: impl IntoIterator<Item = usize>,
    ) -> Result<Self, Error> {
        let size = (field.order() as usize).pow(symbols as u32);
        let table = |size: usize| {
            let mut cells = Vec::new();
            let refusal =
                |_| Error::too_large(format!("a table of {size} bytes is too large for this machine's memory"));
            cells.try_reserve_exact(size).map_err(refusal).map(|()| cells.resize(size, UNREACHED)).map(|()| cells)
        };
        let more = if field.order() == 2 { 0 } else { size };
        let (mut cells, spare) = (table(size)?, [table(size)?, table(more)?, table(more)?]);
        starts.into_iter().for_each(|start| cells[start] = 0);
        Ok(Self { field: field.clone(), cells, spare })
    }

    pub(super) fn number(field: &Field, vector: &[u16]) -> usize {
        vector.iter().fold(0, |number, &symbol| number * field.order() as usize + usize::from(symbol))
    }

    pub(super) fn vector(field: &Field, symbols: usize, number: usize) -> Vec<u16> {
        let digit = |place: u32| (number / (field.order() as usize).pow(place) % field.order() as usize) as u16;
        (0..symbols as u32).rev().map(digit).collect()
    }

    pub(super) fn len(&self) -> usize {
        self.cells.len()
    }

    /// The steps to a vector, and whether one way alone has so few.
    pub(super) fn get(&self, number: usize) -> (usize, bool) {
        (usize::from(self.cells[number] / STEP), self.cells[number].is_multiple_of(STEP))
    }

    /// For each number of steps up to the greatest: the vectors, and those of them without a tie.
    pub(super) fn census(&self) -> Vec<[u64; 2]> {
        let count = |cells: &[u8]| {
            cells.iter().fold(vec![0; 256], |mut counts, &cell| (counts[usize::from(cell)] += 1, counts).1)
        };
        let add = |a: Vec<u64>, b: Vec<u64>| a.iter().zip(b).map(|(a, b)| a + b).collect();
        let counts = self.cells.par_chunks(1 << 20).map(count).reduce(|| vec![0; 256], add);
        counts.chunks(2).map(|pair| [pair[0] + pair[1], pair[0]]).take_while(|&[all, _]| all > 0).collect()
    }

    pub(super) fn add_direction(&mut self, direction: &[u16], meter: &Meter) -> Result<(), Error> {
        let Self { field, cells, spare: [next, line, start] } = self;
        let prime = field.characteristic();
        let multiple = |factor: u32| {
            let symbols = direction.iter().map(|&symbol| field.arithmetic().multiply(symbol, factor as u16));
            Self::number(field, &symbols.collect::<Vec<_>>())
        };
        if field.order() == 2 {
            sweep(2, next, cells, cells, multiple(1), STEP);
        } else {
            // The best of each line, by doubling the stretch of it that a cell knows.
            line.copy_from_slice(cells);
            for unit in (0..field.degree()).map(|power| prime.pow(power)) {
                if prime > 2 {
                    start.copy_from_slice(line);
                }
                for bit in (0..prime.ilog2()).rev() {
                    sweep(prime as usize, next, line, line, multiple(unit * (prime >> (bit + 1))), 0);
                    core::mem::swap(line, next);
                    if prime >> bit & 1 == 1 {
                        sweep(prime as usize, next, start, line, multiple(unit), 0);
                        core::mem::swap(line, next);
                    }
                }
            }
            sweep(2, next, cells, line, 0, STEP);
        }
        core::mem::swap(cells, next);
        meter.advance(Self::cost(field, direction.len()))
    }
}

/// The sum of two numbers, digit by digit.
fn add(prime: usize, mut a: usize, mut b: usize) -> usize {
    let (mut sum, mut place) = (0, 1);
    while a + b > 0 {
        (sum, place, a, b) = (sum + (a % prime + b % prime) % prime * place, place * prime, a / prime, b / prime);
    }
    sum
}

/// Each cell of `output` is the better of that of `own` and, with `extra`, the one `shift` away in `other`.
fn sweep(prime: usize, output: &mut [u8], own: &[u8], other: &[u8], shift: usize, extra: u8) {
    let block = if shift == 0 { BLOCK } else { prime.pow(BLOCK.ilog(prime).max(1)).min(own.len()) };
    let (is_binary, inside) = (prime == 2 && block >= 8, shift % block);
    // The place of each cell of a block after the shift, digit by digit from the lowest.
    let mut places = vec![0];
    while !is_binary && inside != 0 && places.len() < block {
        let (size, digit) = (places.len(), inside / places.len() % prime);
        places =
            (0..prime).flat_map(|top| places.iter().map(move |place| (top + digit) % prime * size + place)).collect();
    }
    let blocks = output.par_chunks_mut(block).zip(own.par_chunks(block)).enumerate().with_min_len(8);
    blocks.for_each(|(number, (output, own))| {
        let other = &other[add(prime, number, shift / block) * block..][..own.len()];
        match inside {
            0 => output.copy_from_slice(other),
            _ if is_binary => flip(output.as_chunks_mut().0, other.as_chunks().0, inside),
            _ => output.iter_mut().zip(&places).for_each(|(cell, &place)| *cell = other[place]),
        }
        output.iter_mut().zip(own).for_each(|(cell, &own)| *cell = merge(own, cell.saturating_add(extra)));
    });
}

/// Copies each byte to its place with the bits of `shift` flipped.
fn flip(output: &mut [[u8; 8]], input: &[[u8; 8]], shift: usize) {
    output.iter_mut().enumerate().for_each(|(index, bytes)| *bytes = input[index ^ shift >> 3]);
    let masks = [0x00ff_00ff_00ff_00ff, 0x0000_ffff_0000_ffff, 0x0000_0000_ffff_ffff];
    for (bit, mask) in masks.into_iter().enumerate().filter(|(bit, _)| shift >> bit & 1 == 1) {
        let swap = |limb: u64| (limb & mask) << (8 << bit) | limb >> (8 << bit) & mask;
        output.iter_mut().for_each(|bytes| *bytes = swap(u64::from_ne_bytes(*bytes)).to_ne_bytes());
    }
}
