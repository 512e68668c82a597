//! A linear code by an information set: for each of its positions, the check symbols of the word that is 1 only there.

use alloc::vec::Vec;
use alloc::{format, vec};

use crate::Error;
use crate::algebra::{Field, Matrix};
use crate::codes::{Encoding, linear};

const MOST_ENTRIES: usize = 1 << 26;
/// In symbols encoded or eliminated.
const MOST_WORK: f64 = 2e10;

#[derive(Clone)]
pub(super) struct Systematic {
    pub field: Field,
    pub information: Vec<usize>,
    pub checks: Vec<usize>,
    /// Row by row.
    entries: Vec<u16>,
}

impl Systematic {
    /// Of a linear code, or of the differences between the words of an affine one.
    pub(super) fn of(code: &dyn Encoding) -> Result<Self, Error> {
        let (field, length, dimension, redundancy) = (code.field(), code.length(), code.dimension(), code.redundancy());
        let by_checks = redundancy < dimension && linear::has_own_checks(code);
        let (height, positions) = (if by_checks { redundancy } else { dimension }, code.message_positions());
        let is_direct = !by_checks && positions.is_some();
        let eliminations = if is_direct { 1 } else { height / if field.order() == 2 { 64 } else { 1 } + 1 };
        if height.saturating_mul(if is_direct { redundancy } else { length }) > MOST_ENTRIES
            || height as f64 * length as f64 * eliminations as f64 > MOST_WORK
        {
            return Err(Error::too_large(format!(
                "a matrix of {height} × {length} is too large to analyse: the limit is {MOST_ENTRIES} entries, \
                 and fewer if it is dense; shorten the code"
            )));
        }
        if by_checks {
            return Ok(Self::spanned_by(&linear::parity_check(code)).dual());
        }
        let rows = linear::generator_rows(code);
        Ok(match positions {
            Some(positions) => Self::from_rows(field, length, positions, rows),
            None => Self::spanned_by(&Matrix::from_rows(field, &rows.collect::<Vec<_>>())?),
        })
    }

    /// With the first independent positions as the information set.
    pub(super) fn spanned_by(rows: &Matrix) -> Self {
        let (reduced, pivots) = rows.row_reduce();
        Self::from_rows(rows.field(), rows.width(), pivots, reduced.rows())
    }

    /// The code [I | rows].
    pub(super) fn beside_identity(field: &Field, rows: &[Vec<u16>]) -> Self {
        let (dimension, redundancy) = (rows.len(), rows.first().map_or(0, Vec::len));
        let (information, checks) = ((0..dimension).collect(), (dimension..dimension + redundancy).collect());
        Self { field: field.clone(), information, checks, entries: rows.concat() }
    }

    fn from_rows(
        field: &Field,
        length: usize,
        information: Vec<usize>,
        rows: impl Iterator<Item = impl AsRef<[u16]>>,
    ) -> Self {
        let (checks, mut entries) = (linear::other_positions(&information, length), Vec::new());
        rows.take(information.len()).for_each(|row| entries.extend(checks.iter().map(|&check| row.as_ref()[check])));
        Self { field: field.clone(), information, checks, entries }
    }

    pub(super) fn dimension(&self) -> usize {
        self.information.len()
    }

    pub(super) fn redundancy(&self) -> usize {
        self.checks.len()
    }

    pub(super) fn length(&self) -> usize {
        self.dimension() + self.redundancy()
    }

    pub(super) fn row(&self, row: usize) -> &[u16] {
        &self.entries[row * self.redundancy()..][..self.redundancy()]
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = &[u16]> + Clone {
        (0..self.dimension()).map(|row| self.row(row))
    }

    pub(super) fn dual(&self) -> Self {
        let column = |check| self.rows().map(move |row| self.field.arithmetic().negate(row[check]));
        let entries = (0..self.redundancy()).flat_map(column).collect();
        Self { field: self.field.clone(), information: self.checks.clone(), checks: self.information.clone(), entries }
    }

    /// The sum of some multiples of distinct rows.
    pub(super) fn codeword(&self, terms: impl IntoIterator<Item = (usize, u16)>) -> Vec<u16> {
        let (mut word, mut sums) = (vec![0; self.length()], vec![0; self.redundancy()]);
        for (row, factor) in terms {
            word[self.information[row]] = factor;
            self.field.arithmetic().add_multiple(&mut sums, factor, self.row(row));
        }
        self.checks.iter().zip(sums).for_each(|(&position, sum)| word[position] = sum);
        word
    }

    /// The whole word of each row.
    pub(super) fn basis(&self) -> Vec<Vec<u16>> {
        (0..self.dimension()).map(|row| self.codeword([(row, 1)])).collect()
    }

    pub(super) fn contains(&self, word: &[u16]) -> bool {
        self.codeword(self.information.iter().map(|&position| word[position]).enumerate()) == word
    }

    /// Lets a check position take the place of a row's, where the row is not zero.
    pub(super) fn exchange(&mut self, row: usize, check: usize) {
        let (field, width, mut pivot) = (self.field.arithmetic(), self.redundancy(), self.row(row).to_vec());
        let leading = core::mem::replace(&mut pivot[check], 1);
        pivot.iter_mut().for_each(|entry| *entry = field.divide(*entry, leading));
        for entries in self.entries.chunks_exact_mut(width) {
            let factor = field.negate(core::mem::take(&mut entries[check]));
            field.add_multiple(entries, factor, &pivot);
        }
        self.entries[row * width..][..width].copy_from_slice(&pivot);
        core::mem::swap(&mut self.information[row], &mut self.checks[check]);
    }

    /// In nanoseconds.
    pub(super) fn exchange_cost(&self) -> f64 {
        let entry = if self.field.order() == 2 { 0.05 } else { 2.0 };
        self.dimension() as f64 * (8.0 + self.redundancy() as f64 * entry)
    }

    /// Makes up to so many exchanges at random.
    pub(super) fn shuffle(&mut self, exchanges: usize, random: &mut fastrand::Rng) {
        for _ in 0..exchanges {
            let (row, start) = (random.usize(..self.dimension()), random.usize(..=self.redundancy()));
            if let Some(check) = (start..self.redundancy()).chain(0..start).find(|&check| self.row(row)[check] != 0) {
                self.exchange(row, check);
            }
        }
    }
}

pub(super) fn weight(word: &[u16]) -> usize {
    word.iter().filter(|&&symbol| symbol != 0).count()
}
