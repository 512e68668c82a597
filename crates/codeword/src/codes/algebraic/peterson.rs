//! Peterson, Gorenstein and Zierler's decoder: linear systems for the locator and for the errors.

use alloc::vec::Vec;

use super::{Errata, Roots, convolve, erasure_locator, working};
use crate::algebra::{Field, Matrix};
use crate::working::{Notes, Value};

const SINGULAR: &str = "the system for the locator has no single solution";

pub(super) fn find_errata(
    field: &Field,
    roots: Roots,
    syndromes: &[u16],
    erased: &[usize],
    length: usize,
    notes: Notes,
) -> Option<Errata> {
    let tables = field.arithmetic();
    let locator = |degree: usize| tables.antilogarithm(roots.locator(tables, degree));
    // 1. The erasures' locator filters them out of the syndromes.
    let known = erasure_locator(tables, erased.iter().map(|&degree| roots.locator(tables, degree)));
    let filtered: Vec<_> =
        (erased.len()..syndromes.len()).map(|last| convolve(tables, &known, &syndromes[..=last])).collect();
    // 2. The number of errors is the rank of the matrix whose rows are their shifts.
    let radius = filtered.len() / 2;
    let shifts = Matrix::from_fn(field, radius, radius + 1, |row, column| filtered[row + column]);
    let (reduced, pivots) = shifts.row_reduce();
    let errors = pivots.len();
    notes.facts(("peterson", "Peterson's matrix has the syndromes' shifts as its rows"), |_| {
        [
            ("matrix", "the matrix", Value::Matrix(shifts)),
            ("reduced", "reduced", Value::Matrix(reduced)),
            ("rank", "its rank, the fewest errors possible", errors.into()),
        ]
    });
    // 3. Σ σⱼ·S(i+j) = −S(i+e) gives the monic σ whose roots are the errors' locators.
    let columns: Vec<_> = (0..errors).map(|shift| filtered[shift..shift + errors].to_vec()).collect();
    let target: Vec<_> = filtered[errors..2 * errors].iter().map(|&syndrome| tables.negate(syndrome)).collect();
    let sigma = [notes.need(Matrix::solve_uniquely(field, &columns, &target), SINGULAR)?, Vec::from([1])].concat();
    let found: Vec<_> =
        (0..length).filter(|&degree| tables.evaluate(&sigma, locator(degree)) == 0).take(errors).collect();
    notes.facts(("locator", "The locator and its roots"), |pen| {
        let roots = Value::list(found.iter().map(|&degree| pen.element(locator(degree))));
        [
            ("reciprocal", "$σ(x) = Π(x − X)$", pen.polynomial(&sigma)),
            ("locators", "its roots $X$ at places of the word", roots),
        ]
    });
    let degrees = working::enough_roots(notes, errors, found.len()).then(|| [&found, erased].concat())?;
    // 4. Σ Yᵢ·Xᵢ^(first+j) = Sⱼ gives the errors.
    let column = |&degree: &usize| {
        (0..syndromes.len()).map(|j| tables.power(locator(degree), (roots.first + j) as u64)).collect()
    };
    let columns: Vec<Vec<_>> = degrees.iter().map(column).collect();
    notes.facts(("system", "The errors $Y$ solve $Σ Y X^j = S_j$"), |_| {
        let entry = |row: usize, index: usize| columns.get(index).map_or(syndromes[row], |column| column[row]);
        [(
            "matrix",
            "a column for each locator, and the syndromes",
            Value::Matrix(Matrix::from_fn(field, syndromes.len(), columns.len() + 1, entry)),
        )]
    });
    let values = notes
        .need(Matrix::solve_uniquely(field, &columns, syndromes), "no errors at those places give all the syndromes")?;
    Some(degrees.into_iter().map(|degree| degree as u16).zip(values).collect())
}
