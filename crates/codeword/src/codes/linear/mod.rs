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

pub(crate) use cosets::Cosets;
pub(crate) use distance::{FEW_COSETS, distance};
pub(crate) use nearest::Nearest;
pub(crate) use patterns::{MOST_PATTERNS, Patterns, count_patterns, has_syndromes};
pub(crate) use search::Bounded;

use super::{Block, Distance, Encoding, Structure};
use crate::Error;
use crate::algebra::{Field, Matrix};

pub(crate) const MOST_ENTRIES: usize = 1 << 24;
pub(crate) const TIE: &str = "there is a tie: two codewords or more are equally near";

pub(crate) struct Linear {
    generator: Matrix,
    /// Positions whose symbols, times `unmixing`, are the message.
    information_set: Vec<usize>,
    unmixing: Option<Matrix>,
    /// The parity-check matrix, if that was given.
    checks: Option<Matrix>,
    distance: Distance,
    /// What makes the dual code with a decoder of its own, if anything does.
    dual: Box<dyn Fn() -> Option<Block> + Send + Sync>,
}

impl Linear {
    /// The code that the rows span, and the numbers of those that depend on earlier ones and are dropped.
    pub(crate) fn from_generator(rows: &Matrix) -> Result<(Self, Vec<usize>), Error> {
        check_size("G", rows.height(), rows.width())?;
        let (kept, dropped) = independent_rows(rows);
        Ok((Self::new("G", kept)?, dropped))
    }

    /// The code that the rows check, with its message as far to the left as can be.
    pub(crate) fn from_parity_check(rows: &Matrix) -> Result<(Self, Vec<usize>), Error> {
        let (kept, dropped) = independent_rows(rows);
        check_size("H", rows.width() - kept.height(), rows.width())?;
        // Elimination from the right puts the check symbols there.
        Ok((Self { checks: Some(kept), ..Self::new("H", rows.turned().null_space()?.turned())? }, dropped))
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
        let distance = Distance::at_least(1);
        Ok(Self { generator, information_set, unmixing, checks: None, distance, dual: Box::new(|| None) })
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

/// The rows that do not depend on earlier ones, and the numbers of those that do.
fn independent_rows(matrix: &Matrix) -> (Matrix, Vec<usize>) {
    let kept = matrix.transpose().row_reduce().1;
    let rows = Matrix::from_fn(matrix.field(), kept.len(), matrix.width(), |row, column| matrix.row(kept[row])[column]);
    (rows, other_positions(&kept, matrix.height()))
}

/// Those below `length` that are not listed, ascending.
pub(crate) fn other_positions(positions: &[usize], length: usize) -> Vec<usize> {
    let mut is_listed = vec![false; length];
    positions.iter().for_each(|&position| is_listed[position] = true);
    (0..length).filter(|&position| !is_listed[position]).collect()
}

/// The codeword of each unit message, less that of the zero message.
pub(crate) fn generator_rows(code: &dyn Encoding) -> impl Iterator<Item = Vec<u16>> {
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

/// Whether a code gives its parity-check matrix without its generator matrix. The former must not be too large.
pub(crate) fn has_own_checks(code: &dyn Encoding) -> bool {
    code.polynomial().is_some() || code.parity_check().is_some()
}

/// Whether [`parity_check`] is quickly had.
pub(crate) fn has_parity_check(code: &dyn Encoding) -> bool {
    let fits = |height| check_size("code", height, code.length()).is_ok();
    code.structure() != Structure::Nonlinear
        && fits(code.redundancy())
        && (fits(code.dimension()) || has_own_checks(code))
}

/// The parity-check matrix that defines a linear or affine code, else one with the identity in the check positions.
pub(crate) fn parity_check(code: &dyn Encoding) -> Matrix {
    if let Some(matrix) = code.parity_check().or_else(|| Some(code.polynomial()?.parity_check())) {
        return matrix;
    }
    let Some(information) = code.message_positions() else {
        return generator(code).and_then(|rows| rows.null_space()).expect("both sizes were checked");
    };
    let (checks, mut columns) = (other_positions(&information, code.length()), vec![Vec::new(); code.length()]);
    for (row, position) in generator_rows(code).zip(information) {
        columns[position] = checks.iter().map(|&check| code.field().arithmetic().negate(row[check])).collect();
    }
    let entry =
        |row: usize, position: usize| columns[position].get(row).copied().unwrap_or((checks[row] == position).into());
    Matrix::from_fn(code.field(), checks.len(), code.length(), entry)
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

    fn parity_check(&self) -> Option<Matrix> {
        self.checks.clone()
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
