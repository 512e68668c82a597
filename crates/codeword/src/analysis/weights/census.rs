//! Counting the words of a linear code, or of one of its cosets, in as many parts as are wanted.

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigUint;
use rayon::prelude::*;

use super::span::{self, Span};
use crate::Error;
use crate::algebra::Field;
use crate::analysis::chunks::{Chunking, LARGEST_EXACT};
use crate::analysis::systematic::weight;
use crate::analysis::watch::Meter;

/// In nanoseconds.
const JOB: f64 = 4e6;

/// The words `offset` + span of the rows from `first` on. Each stands for `copies` of its weight.
struct Piece {
    offset: Vec<u16>,
    first: usize,
    copies: u32,
}

pub(super) struct Census<'a> {
    field: &'a Field,
    rows: Vec<Vec<u16>>,
    pieces: Vec<Piece>,
    /// Whether each word also stands for its complement.
    is_mirrored: bool,
}

/// Takes out one row that has a linear property, and adds it to the others that have it.
pub(super) fn take_odd(rows: &mut Vec<Vec<u16>>, is_odd: impl Fn(&[u16]) -> bool) -> Option<Vec<u16>> {
    let odd = rows.remove(rows.iter().position(|row| is_odd(row))?);
    rows.iter_mut().filter(|row| is_odd(row)).for_each(|row| *row = sum(row, &odd));
    Some(odd)
}

pub(super) fn sum(a: &[u16], b: &[u16]) -> Vec<u16> {
    a.iter().zip(b).map(|(a, b)| a ^ b).collect()
}

impl<'a> Census<'a> {
    /// The rows are independent. Only a binary code has an `offset` other than zero.
    pub(super) fn new(field: &'a Field, offset: Vec<u16>, mut rows: Vec<Vec<u16>>) -> Self {
        if field.order() > 2 {
            // Of the multiples of a word, only that which begins with 1 is counted.
            let leading = rows.iter().zip(1..).map(|(row, first)| Piece {
                offset: row.clone(),
                first,
                copies: field.order() - 1,
            });
            let pieces = leading.chain([Piece { offset, first: rows.len(), copies: 1 }]).collect();
            return Self { field, rows, pieces, is_mirrored: false };
        }
        // In a systematic basis, the word of ones can only be the sum of all the rows.
        let is_mirrored = !rows.iter().fold(vec![0; offset.len()], |total, row| sum(&total, row)).contains(&0);
        rows.pop_if(|_| is_mirrored);
        let odd = take_odd(&mut rows, |row| weight(row) % 2 == 1).map(|odd| sum(&offset, &odd));
        let pieces = odd.into_iter().chain([offset]).map(|offset| Piece { offset, first: 0, copies: 1 }).collect();
        Self { field, rows, pieces, is_mirrored }
    }

    /// The counts of one part among `parts`, numbered from 0. They do not depend on the kernel or the threads.
    pub(super) fn count(&self, part: u64, parts: u64, meter: &Meter) -> Result<Vec<BigUint>, Error> {
        let (order, length) = (self.field.order(), self.pieces[0].offset.len());
        let (chunking, mut counts) =
            ((order <= LARGEST_EXACT).then(|| Chunking::new(self.field)), vec![0u128; length + 1]);
        for Piece { offset, first, copies } in &self.pieces {
            let (steps, words) = span::steps(order, length, self.rows.len() - first);
            let border = |part: u64| {
                steps / u128::from(parts) * u128::from(part)
                    + steps % u128::from(parts) * u128::from(part) / u128::from(parts)
            };
            let (start, end, cost) = (border(part), border(part + 1), words * span::word_cost(order, length));
            if start == end {
                continue;
            }
            let (span, size) =
                (Span::new(self.field, chunking.as_ref(), offset, &self.rows[*first..]), (JOB / cost) as u128 + 1);
            let job = |number: u64| {
                let steps = start + u128::from(number) * size..end.min(start + u128::from(number + 1) * size);
                meter.advance((steps.end - steps.start) as f64 * cost * if self.is_mirrored { 2.0 } else { 1.0 })?;
                Ok(span.count(steps))
            };
            let add = |a: Vec<u64>, b: Vec<u64>| {
                Ok(if a.is_empty() {
                    b
                } else {
                    a.iter().zip(b.iter().chain([0].iter().cycle())).map(|(a, b)| a + b).collect()
                })
            };
            let found = (0..(end - start).div_ceil(size) as u64).into_par_iter().map(job).try_reduce(Vec::new, add)?;
            counts.iter_mut().zip(found).for_each(|(count, more)| *count += u128::from(more) * u128::from(*copies));
        }
        let with_mirror = |weight: usize| counts[weight] + if self.is_mirrored { counts[length - weight] } else { 0 };
        Ok((0..=length).map(|weight| with_mirror(weight).into()).collect())
    }
}
