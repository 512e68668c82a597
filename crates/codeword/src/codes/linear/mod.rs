//! Linear codes that are given by a matrix, and the methods that serve every code alike.

mod cosets;
mod distance;
mod nearest;
mod patterns;
mod search;

use alloc::boxed::Box;
use alloc::format;
use alloc::vec;
use alloc::vec::Vec;

pub(crate) use distance::{FEW_COSETS, distance};
pub(crate) use nearest::Nearest;
pub(crate) use patterns::{MOST_PATTERNS, Patterns, count_patterns, has_syndromes};
pub(crate) use search::Bounded;

use super::{Block, Distance, Encoding, Structure};
use crate::Error;
use crate::algebra::{Field, Matrix};

const MOST_ENTRIES: usize = 1 << 24;

pub(crate) struct Linear {
    generator: Matrix,
    /// Positions whose symbols, times `unmixing`, are the message.
    information_set: Vec<usize>,
    unmixing: Option<Matrix>,
    distance: Distance,
    /// What makes the dual code with a decoder of its own, if anything does.
    dual: Box<dyn Fn() -> Option<Block> + Send + Sync>,
}

impl Linear {
    /// The code that the rows span, and the numbers of those that depend on earlier ones and are dropped.
    pub(crate) fn from_generator(rows: &Matrix) -> Result<(Self, Vec<usize>), Error> {
        check_size("G", rows.height(), rows.width())?;
        let (kept, dropped) = independent_rows(rows);
        let generator =
            Matrix::from_fn(rows.field(), kept.len(), rows.width(), |row, column| rows.row(kept[row])[column]);
        Ok((Self::new("G", generator)?, dropped))
    }

    /// The code that the rows check, with its message as far to the left as can be.
    pub(crate) fn from_parity_check(rows: &Matrix) -> Result<(Self, Vec<usize>), Error> {
        let (kept, dropped) = independent_rows(rows);
        check_size("H", rows.width() - kept.len(), rows.width())?;
        // Elimination from the right puts the check symbols there.
        Ok((Self::new("H", rows.turned().null_space().turned())?, dropped))
    }

    /// The rows are independent.
    pub(crate) fn new(name: &'static str, generator: Matrix) -> Result<Self, Error> {
        let (field, dimension) = (generator.field(), generator.height());
        if dimension == 0 {
            return Err(Error::parameter(name, "this leaves only the zero word, which carries no message"));
        }
        let mut units = vec![None; dimension];
        for (position, column) in generator.transpose().rows().enumerate() {
            let mut entries = column.iter().enumerate().filter(|(_, entry)| **entry != 0);
            if let (Some((row, 1)), None) = (entries.next(), entries.next()) {
                units[row].get_or_insert(position);
            }
        }
        let (information_set, unmixing) = match units.into_iter().collect() {
            Some(positions) => (positions, None),
            None => {
                let pivots = generator.row_reduce().1;
                let square =
                    Matrix::from_fn(field, dimension, dimension, |row, index| generator.row(row)[pivots[index]]);
                (pivots, Some(square.inverse()?))
            }
        };
        Ok(Self { generator, information_set, unmixing, distance: Distance::at_least(1), dual: Box::new(|| None) })
    }

    pub(crate) fn with_distance(self, distance: Distance) -> Self {
        Self { distance, ..self }
    }

    pub(crate) fn with_dual(self, dual: impl Fn() -> Option<Block> + Send + Sync + 'static) -> Self {
        Self { dual: Box::new(dual), ..self }
    }

    pub(crate) fn generator(&self) -> &Matrix {
        &self.generator
    }
}

pub(crate) fn check_size(name: &'static str, height: usize, width: usize) -> Result<(), Error> {
    if height.saturating_mul(width) > MOST_ENTRIES {
        let message = format!("a matrix of {height} × {width} is too large: the limit is {MOST_ENTRIES} entries");
        return Err(Error::parameter(name, message));
    }
    Ok(())
}

/// The rows that do not depend on earlier ones, and those that do.
fn independent_rows(matrix: &Matrix) -> (Vec<usize>, Vec<usize>) {
    let pivots = matrix.transpose().row_reduce().1;
    (0..matrix.height()).partition(|row| pivots.binary_search(row).is_ok())
}

/// The codeword of each unit message, less that of the zero message.
fn generator_rows(code: &dyn Encoding) -> impl Iterator<Item = Vec<u16>> {
    let (field, mut message) = (code.field().arithmetic(), vec![0; code.dimension()]);
    let offset = code.codeword(&message);
    (0..message.len()).map(move |index| {
        message[index] = 1;
        let mut row = code.codeword(&message);
        message[index] = 0;
        field.add_multiple(&mut row, field.negate(1), &offset);
        row
    })
}

/// The generator matrix of a linear or affine code.
pub(crate) fn generator(code: &dyn Encoding) -> Result<Matrix, Error> {
    check_size("code", code.dimension(), code.length())?;
    Matrix::from_rows(code.field(), &generator_rows(code).collect::<Vec<_>>())
}

/// Whether [`parity_check`] is within reach.
pub(crate) fn has_parity_check(code: &dyn Encoding) -> bool {
    let fits = |height| check_size("code", height, code.length()).is_ok();
    code.structure() != Structure::Nonlinear
        && fits(code.redundancy())
        && (fits(code.dimension()) || code.polynomial().is_some())
}

/// A parity-check matrix of a code that [has one](has_parity_check).
pub(crate) fn parity_check(code: &dyn Encoding) -> Matrix {
    match code.polynomial() {
        Some(code) => code.parity_check(),
        None => generator(code).expect("its size was checked").null_space(),
    }
}

impl Encoding for Linear {
    fn field(&self) -> &Field {
        self.generator.field()
    }

    fn length(&self) -> usize {
        self.generator.width()
    }

    fn dimension(&self) -> usize {
        self.generator.height()
    }

    fn distance(&self) -> Distance {
        self.distance
    }

    fn dual(&self) -> Option<Block> {
        (self.dual)()
    }

    fn message_positions(&self) -> Option<Vec<usize>> {
        self.unmixing.is_none().then(|| self.information_set.clone())
    }

    fn encode(&self, message: &[u16], word: &mut [u16]) {
        word.fill(0);
        for (&symbol, row) in message.iter().zip(self.generator.rows()) {
            self.field().arithmetic().add_multiple(word, symbol, row);
        }
    }

    fn read_message(&self, word: &[u16], message: &mut [u16]) {
        message.iter_mut().zip(&self.information_set).for_each(|(symbol, &position)| *symbol = word[position]);
        if let Some(unmixed) = self.unmixing.as_ref().and_then(|matrix| matrix.combine_rows(message).ok()) {
            message.copy_from_slice(&unmixed);
        }
    }
}
