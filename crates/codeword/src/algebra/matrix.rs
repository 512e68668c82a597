//! Matrices over a finite field.

use alloc::vec::Vec;
use alloc::{format, vec};
use core::ops::Range;

use super::{Field, products};
use crate::Error;

/// In a result that can be far larger than its operands.
const MOST_ENTRIES: usize = 1 << 28;

/// A dense matrix over a [`Field`].
///
/// ```
/// use codeword::algebra::{Field, Matrix};
///
/// let generator = Matrix::from_rows(&Field::new(3)?, &[[1, 0, 1, 1], [0, 1, 1, 2]])?;
/// let parity_check = generator.null_space()?;
/// assert_eq!(generator.multiply(&parity_check.transpose())?.rank(), 0);
/// # Ok::<(), codeword::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix {
    field: Field,
    height: usize,
    width: usize,
    /// Row by row.
    entries: Vec<u16>,
}

impl Matrix {
    /// The matrix with these rows, which must be equally long.
    pub fn from_rows<Row: AsRef<[u16]>>(field: &Field, rows: &[Row]) -> Result<Self, Error> {
        let width = rows.first().map_or(0, |row| row.as_ref().len());
        let mut entries = Vec::new();
        for row in rows {
            Error::check_length("row", width, row.as_ref().len())?;
            entries.extend_from_slice(row.as_ref());
        }
        field.check(&entries)?;
        Ok(Self { field: field.clone(), height: rows.len(), width, entries })
    }

    /// The field of the entries.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The rows, from the top.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[u16]> {
        (0..self.height).map(|row| self.row(row))
    }

    /// The matrix whose rows are the columns of this one.
    pub fn transpose(&self) -> Self {
        self.with_entries(self.width, self.height, |row, column| self.row(column)[row])
    }

    /// The row vector `vector` times this matrix.
    pub fn combine_rows(&self, vector: &[u16]) -> Result<Vec<u16>, Error> {
        Error::check_length("vector", self.height, vector.len())?;
        self.field.check(vector)?;
        let mut sum = vec![0; self.width];
        for (&factor, row) in vector.iter().zip(self.rows()) {
            self.field.arithmetic().add_multiple(&mut sum, factor, row);
        }
        Ok(sum)
    }

    /// The product `self` · `other`. One of over 2^28 entries is [`Error::TooLarge`].
    pub fn multiply(&self, other: &Self) -> Result<Self, Error> {
        self.field.check_same(&other.field)?;
        Error::check_length("left factor's row", other.height, self.width)?;
        check_size("product", self.height, other.width)?;
        let mut entries = Vec::new();
        for row in self.rows() {
            entries.extend(other.combine_rows(row)?);
        }
        Ok(Self { field: self.field.clone(), height: self.height, width: other.width, entries })
    }

    /// The reduced row echelon form, and the column of the leading 1 in each nonzero row.
    pub fn row_reduce(&self) -> (Self, Vec<usize>) {
        if self.field.order() == 2 {
            return self.reduce_bits();
        }
        let (field, width) = (self.field.arithmetic(), self.width);
        let mut reduced = self.clone();
        let mut pivots = Vec::new();
        for column in 0..width {
            let rank = pivots.len();
            let Some(found) = (rank..self.height).find(|&row| reduced.row(row)[column] != 0) else { continue };
            let leading = reduced.row(found)[column];
            let pivot: Vec<_> = reduced.row(found).iter().map(|&entry| field.divide(entry, leading)).collect();
            reduced.entries.copy_within(rank * width..(rank + 1) * width, found * width);
            // The rows of a code with few checks, or of its dual, are mostly zeros.
            let stretches = nonzero_stretches(&pivot);
            for (index, row) in reduced.entries.chunks_exact_mut(width).enumerate() {
                if index == rank {
                    row.copy_from_slice(&pivot);
                } else if row[column] != 0 {
                    let factor = field.negate(row[column]);
                    for stretch in &stretches {
                        field.add_multiple(&mut row[stretch.clone()], factor, &pivot[stretch.clone()]);
                    }
                }
            }
            pivots.push(column);
        }
        (reduced, pivots)
    }

    /// As [`row_reduce`](Self::row_reduce), with 64 entries to a limb.
    fn reduce_bits(&self) -> (Self, Vec<usize>) {
        let mut rows: Vec<_> = self.rows().map(products::pack).collect();
        let (entry, mut pivots) = (|row: &[u64], column: usize| (row[column / 64] >> (column % 64) & 1) as u16, vec![]);
        for column in 0..self.width {
            let Some(found) = (pivots.len()..self.height).find(|&row| entry(&rows[row], column) == 1) else { continue };
            rows.swap(pivots.len(), found);
            let pivot = rows[pivots.len()].clone();
            for row in rows.iter_mut().filter(|row| entry(row, column) == 1) {
                row.iter_mut().zip(&pivot).for_each(|(limb, pivot)| *limb ^= pivot);
            }
            rows[pivots.len()] = pivot;
            pivots.push(column);
        }
        (self.with_entries(self.height, self.width, |row, column| entry(&rows[row], column)), pivots)
    }

    /// The number of independent rows.
    pub fn rank(&self) -> usize {
        self.row_reduce().1.len()
    }

    /// A basis, as rows, of the vectors that are orthogonal to every row. One of over 2^28 entries is
    /// [`Error::TooLarge`].
    pub fn null_space(&self) -> Result<Self, Error> {
        let (reduced, pivots) = self.row_reduce();
        check_size("null space", self.width - pivots.len(), self.width)?;
        let free: Vec<_> = (0..self.width).filter(|column| pivots.binary_search(column).is_err()).collect();
        Ok(self.with_entries(free.len(), self.width, |row, column| match pivots.binary_search(&column) {
            Ok(pivot) => self.field.arithmetic().negate(reduced.row(pivot)[free[row]]),
            Err(_) => u16::from(column == free[row]),
        }))
    }

    /// The inverse of a square matrix. A singular one gives [`Error::DivisionByZero`].
    pub fn inverse(&self) -> Result<Self, Error> {
        let size = self.height;
        Error::check_length("row of a square matrix", size, self.width)?;
        let beside_identity = self.with_entries(size, 2 * size, |row, column| {
            self.row(row).get(column).copied().unwrap_or(u16::from(column == size + row))
        });
        let (reduced, pivots) = beside_identity.row_reduce();
        if pivots.last().is_some_and(|&column| column >= size) {
            return Err(Error::DivisionByZero);
        }
        Ok(self.with_entries(size, size, |row, column| reduced.row(row)[size + column]))
    }

    /// Which of `columns` are independent of earlier ones, and the multiples of those that sum to `target`, if any do.
    pub(crate) fn solve(field: &Field, columns: &[Vec<u16>], target: &[u16]) -> (Vec<usize>, Option<Vec<u16>>) {
        let entry = |row: usize, index: usize| columns.get(index).map_or(target[row], |column| column[row]);
        let (solved, mut pivots) = Self::from_fn(field, target.len(), columns.len() + 1, entry).row_reduce();
        let is_solved = pivots.pop_if(|column| *column == columns.len()).is_none();
        let values = is_solved.then(|| solved.rows().take(pivots.len()).map(|row| row[columns.len()]).collect());
        (pivots, values)
    }

    /// The multiples of `columns` that sum to `target`, if there is exactly one choice.
    pub(crate) fn solve_uniquely(field: &Field, columns: &[Vec<u16>], target: &[u16]) -> Option<Vec<u16>> {
        Self::solve(field, columns, target).1.filter(|values| values.len() == columns.len())
    }

    /// This matrix times a column vector.
    pub(crate) fn times_column(&self, vector: &[u16]) -> Vec<u16> {
        self.rows().map(|row| self.field.arithmetic().dot(row, vector)).collect()
    }

    /// The matrix with its rows and its columns in reverse order.
    pub(crate) fn turned(&self) -> Self {
        Self { entries: self.entries.iter().rev().copied().collect(), field: self.field.clone(), ..*self }
    }

    pub(crate) fn row(&self, row: usize) -> &[u16] {
        &self.entries[row * self.width..][..self.width]
    }

    pub(crate) fn from_fn(field: &Field, height: usize, width: usize, entry: impl Fn(usize, usize) -> u16) -> Self {
        let mut entries = Vec::with_capacity(height * width);
        (0..height).for_each(|row| entries.extend((0..width).map(|column| entry(row, column))));
        Self { field: field.clone(), height, width, entries }
    }

    fn with_entries(&self, height: usize, width: usize, entry: impl Fn(usize, usize) -> u16) -> Self {
        Self::from_fn(&self.field, height, width, entry)
    }
}

/// Ranges that hold all the nonzero entries, and no long run of zeros.
fn nonzero_stretches(row: &[u16]) -> Vec<Range<usize>> {
    const LONGEST_GAP: usize = 16;
    let mut stretches: Vec<Range<usize>> = Vec::new();
    for column in (0..row.len()).filter(|&column| row[column] != 0) {
        match stretches.last_mut() {
            Some(last) if column - last.end <= LONGEST_GAP => last.end = column + 1,
            _ => stretches.push(column..column + 1),
        }
    }
    stretches
}

fn check_size(what: &str, height: usize, width: usize) -> Result<(), Error> {
    if height.saturating_mul(width) > MOST_ENTRIES {
        let message = format!("a {what} of {height} × {width} is too large: the limit is {MOST_ENTRIES} entries");
        return Err(Error::too_large(message));
    }
    Ok(())
}
