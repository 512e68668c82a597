//! The longest burst that a code corrects. Two bursts are confused if they differ by a difference of codewords.

use alloc::vec::Vec;
use alloc::{format, vec};

use super::Analysis;
use crate::Error;
use crate::algebra::{Arithmetic, Matrix};
use crate::codes::polynomial::burst;

const BYTE: usize = 8;

/// A code's reach against a single burst of errors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bursts {
    /// All bursts of up to this many symbols can be told apart.
    pub corrected: usize,
    /// Reiger's bound, (n − k)/2, which no code exceeds.
    pub bound: usize,
    /// Whether bursts that go round the end of the word count, as they do in a cyclic code.
    pub are_cyclic: bool,
}

impl Analysis {
    /// The longest burst that is always corrected.
    pub fn bursts(&self) -> Result<Bursts, Error> {
        let (code, bound, are_cyclic) = (self.code(), self.code().redundancy() / 2, self.is_cyclic()?);
        let found = |corrected| Ok(Bursts { corrected, bound, are_cyclic });
        if (self.least_distance() - 1) / 2 >= bound {
            return found(bound);
        }
        if let Some(Ok(limit)) = self.as_polynomial()?.map(|code| burst::limit(&code)) {
            return found(limit);
        }
        let (length, redundancy, size) = (code.length() as f64, code.redundancy() as f64, code.size() as f64);
        let pairs = if self.twin.is_some() { size } else { size * size / 2.0 };
        let by_words =
            if self.words().is_ok() { pairs * length * if are_cyclic { 20.0 } else { 2.0 } } else { f64::INFINITY };
        let entry = if code.field().order() == 2 { 0.05 } else { 2.0 };
        let regular = self.regular_positions();
        let stretches = if are_cyclic { 1.0 } else { (length - regular as f64) / 2.0 + 2.0 * redundancy };
        let by_ranks = length * stretches * redundancy * (10.0 + redundancy * entry);
        if self.twin.is_none() || by_words < by_ranks {
            return found(self.bursts_by_words(bound, are_cyclic, by_words)?);
        }
        found(self.bursts_by_ranks(bound, are_cyclic, regular, by_ranks)?)
    }

    fn bursts_by_words(&self, mut limit: usize, are_cyclic: bool, work: f64) -> Result<usize, Error> {
        let words = self.words()?;
        let (length, senders) = (words.width(), if self.twin.is_some() { 1 } else { words.height() });
        let size = || format!("the pairs among {} words", words.height());
        let (meter, mut support) = (self.watch.admit("bursts", work, size, "list fewer words")?, Vec::new());
        for (index, sent) in words.rows().enumerate().take(senders) {
            for other in words.rows().skip(index + 1) {
                support.clear();
                support.extend((0..length).filter(|&position| sent[position] != other[position]));
                let weight = support.len();
                (0..weight).for_each(|index| support.push(support[index] + length));
                let starts = 0..if weight > 2 * limit {
                    0
                } else if are_cyclic {
                    weight
                } else {
                    1
                };
                limit = starts.fold(limit, |limit, start| limit.min(cover(&support[start..start + weight]) - 1));
            }
            meter.advance(work / senders as f64)?;
        }
        Ok(limit)
    }

    /// The positions at the front, within which a difference of codewords is still one if it moves a byte ahead.
    /// That holds for the multiples of a polynomial, even where each byte is sent backwards as in a CRC.
    fn regular_positions(&self) -> usize {
        let multiples = self.code().multiples().filter(|(_, positions)| positions.len() == self.code().length());
        let Some((_, positions)) = multiples else { return 0 };
        let mut degrees = vec![0; positions.len()];
        positions.iter().enumerate().for_each(|(degree, &position)| degrees[position] = degree);
        (BYTE..degrees.len())
            .find(|&position| degrees[position - BYTE] != degrees[position] + BYTE)
            .unwrap_or(degrees.len())
    }

    /// The columns of H in any two stretches of that length must be independent.
    fn bursts_by_ranks(&self, mut limit: usize, are_cyclic: bool, regular: usize, work: f64) -> Result<usize, Error> {
        let (field, length) = (self.code().field(), self.code().length());
        let size = || format!("the pairs of bursts among {length} positions");
        let meter = self.watch.admit("bursts", work, size, "shorten the code")?;
        let columns = Matrix::from_rows(field, &self.form()?.dual().basis())?.transpose();
        // In a cyclic code, the first burst can be shifted to the start.
        for start in 0..if are_cyclic {
            1
        } else if regular == length {
            BYTE
        } else {
            length
        } {
            // Two bursts within the regular positions have been tried a byte earlier.
            let resume = |limit: usize| if start < BYTE { 0 } else { regular.saturating_sub(limit) };
            while limit > 0
                && start + 2 * limit <= length
                && is_confused(field.arithmetic(), &columns, start, resume(limit), limit)
            {
                limit -= 1;
                meter.advance(0.0)?;
            }
            meter.advance(work / length as f64)?;
        }
        Ok(limit)
    }
}

/// The least length of two stretches that hold these ascending positions.
fn cover(positions: &[usize]) -> usize {
    let (first, last) = (positions[0], positions[positions.len() - 1]);
    let (front, back) = positions.split_at(positions.partition_point(|&position| position - first <= last - position));
    (front[front.len() - 1] - first).max(back.first().map_or(0, |start| last - start)) + 1
}

/// Whether the stretch at `start` and some later one, from `resume` on, have dependent columns.
///
/// Each vector of the basis is kept as young as can be, so a dependence shows how far back it has to reach.
fn is_confused(field: &Arithmetic, columns: &Matrix, start: usize, resume: usize, burst: usize) -> bool {
    let mut basis: Vec<Option<(usize, Vec<u16>)>> = vec![None; columns.width()];
    (start..start + burst).chain(resume.max(start + burst)..columns.height()).any(|position| {
        let (mut born, mut vector) =
            (if position < start + burst { usize::MAX } else { position }, columns.row(position).to_vec());
        for (place, slot) in basis.iter_mut().enumerate() {
            match slot {
                _ if vector[place] == 0 => {}
                None => return slot.replace((born, vector)).is_some(),
                Some((other_born, other)) => {
                    if *other_born < born {
                        core::mem::swap(other_born, &mut born);
                        core::mem::swap(other, &mut vector);
                    }
                    let factor = field.negate(field.divide(vector[place], other[place]));
                    field.add_multiple(&mut vector[place..], factor, &other[place..]);
                }
            }
        }
        born.saturating_add(burst) > position
    })
}
