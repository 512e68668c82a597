//! Peterson, Gorenstein and Zierler's decoder: linear systems for the locator and for the errors.

use alloc::vec::Vec;

use super::{Errata, Roots, convolve, erasure_locator};
use crate::algebra::{Field, Matrix};

pub(super) fn find_errata(
    field: &Field,
    roots: Roots,
    syndromes: &[u16],
    erased: &[usize],
    length: usize,
) -> Option<Errata> {
    let tables = field.arithmetic();
    let locator = |degree: usize| tables.antilogarithm(roots.locator(tables, degree));
    // 1. The erasures' locator filters them out of the syndromes.
    let known = erasure_locator(tables, erased.iter().map(|&degree| roots.locator(tables, degree)));
    let filtered: Vec<_> =
        (erased.len()..syndromes.len()).map(|last| convolve(tables, &known, &syndromes[..=last])).collect();
    // 2. The number of errors is the rank of the matrix whose rows are their shifts.
    let radius = filtered.len() / 2;
    let errors = Matrix::from_fn(field, radius, radius + 1, |row, column| filtered[row + column]).rank();
    // 3. Σ σⱼ·S(i+j) = −S(i+e) gives the monic σ whose roots are the errors' locators.
    let columns: Vec<_> = (0..errors).map(|shift| filtered[shift..shift + errors].to_vec()).collect();
    let target: Vec<_> = filtered[errors..2 * errors].iter().map(|&syndrome| tables.negate(syndrome)).collect();
    let sigma = [Matrix::solve_uniquely(field, &columns, &target)?, Vec::from([1])].concat();
    let found = (0..length).filter(|&degree| tables.evaluate(&sigma, locator(degree)) == 0).take(errors);
    let degrees: Vec<_> = found.chain(erased.iter().copied()).collect();
    // 4. Σ Yᵢ·Xᵢ^(first+j) = Sⱼ gives the errors.
    let column = |&degree: &usize| {
        (0..syndromes.len()).map(|j| tables.power(locator(degree), (roots.first + j) as u64)).collect()
    };
    let values = Matrix::solve_uniquely(field, &degrees.iter().map(column).collect::<Vec<_>>(), syndromes)?;
    Some(degrees.into_iter().map(|degree| degree as u16).zip(values).collect())
}
