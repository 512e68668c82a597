//! Finds the blocks that a burst has ruined, where checksums cannot tell them from those with a wrong bit.
//!
//! All columns then have errors at the same places, and so one locator fits the syndromes of all. A few columns
//! together give nearly n − k equations for it, where one alone gives half as many.

use codeword::algebra::{Field, Matrix, Polynomial};

use crate::Result;

/// The numbers of columns that are tried together. More can locate more, but also bring more stray errors.
const GROUPS: [usize; 12] = [2, 2, 3, 3, 4, 4, 6, 6, 8, 8, 12, 24];

/// `remainders` are those of some columns by the generator, from the highest degree. The `erased` places are left out of
/// the result.
pub(super) fn shared_errors(
    field: &Field,
    length: usize,
    remainders: &mut impl Iterator<Item = Vec<u8>>,
    erased: &[usize],
) -> Result<Option<Vec<usize>>> {
    let point = |place: usize| field.alpha_power((length - 1 - place) as u64);
    for count in GROUPS {
        let without_erased =
            |remainder: Vec<u8>| syndromes(field, &remainder, erased.iter().map(|&place| point(place)));
        let sequences = remainders.by_ref().take(count).map(without_erased).collect::<Result<Vec<_>>>()?;
        let most = sequences.first().map_or(0, |first| first.len() * count / (count + 1));
        if most == 0 {
            break;
        }
        let equations: Vec<_> = sequences.iter().flat_map(|sequence| sequence.windows(most + 1)).collect();
        let (reduced, pivots) = Matrix::from_rows(field, &equations)?.row_reduce();
        let Some(degree) = (0..=most).find(|&column| pivots.get(column) != Some(&column)) else { continue };
        let terms: Vec<_> = reduced.rows().take(degree).map(|row| row[degree]).chain([1]).collect();
        let locator = Polynomial::new(field, terms)?;
        let is_root = |place: &usize| !erased.contains(place) && locator.evaluate(point(*place)) == Ok(0);
        let places: Vec<_> = (0..length).filter(is_root).collect();
        // Without an equation to spare, a short locator has its roots by chance.
        if places.len() == degree && degree > 0 && (equations.len() > degree || degree > 4) {
            return Ok(Some(places));
        }
    }
    Ok(None)
}

/// Forney's: each erased point uses one up.
fn syndromes(field: &Field, remainder: &[u8], erased: impl Iterator<Item = u16>) -> Result<Vec<u16>> {
    let polynomial = Polynomial::new(field, remainder.iter().rev().map(|&term| u16::from(term)).collect::<Vec<_>>())?;
    let roots = (0..remainder.len() as u64).map(|exponent| field.alpha_power(exponent));
    let mut values = roots.map(|root| Ok(polynomial.evaluate(root)?)).collect::<Result<Vec<_>>>()?;
    for point in erased {
        values = values.windows(2).map(|pair| Ok(pair[1] ^ field.multiply(pair[0], point)?)).collect::<Result<_>>()?;
    }
    Ok(values)
}
