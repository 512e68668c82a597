//! What shortens the search: weights that cannot occur, and shifts that keep the code.

use alloc::vec::Vec;

use crate::analysis::systematic::{Systematic, weight};

/// In products of symbols.
const MOST_WORK: f64 = 4e9;

/// The remainders that weights can have.
#[derive(Clone, Copy)]
pub(super) struct Residues {
    modulus: usize,
    /// Whether one less than a multiple occurs beside the multiples.
    is_punctured: bool,
}

impl Residues {
    const ANY: Self = Self { modulus: 1, is_punctured: false };

    /// Over GF(2), GF(3) and GF(4), a word's weight modulo the characteristic is its product with itself.
    pub(super) fn of(form: &Systematic) -> Self {
        let (order, field) = (form.field.order(), form.field.arithmetic());
        let (dimension, redundancy) = (form.dimension(), form.redundancy());
        let weights = || form.rows().map(|row| weight(row) + 1);
        let is_even = order == 2 && weights().all(|weight| weight % 2 == 0);
        let plain = if is_even { Self { modulus: 2, ..Self::ANY } } else { Self::ANY };
        let modulus = match order {
            _ if dimension > redundancy + 1 || (dimension as f64).powi(2) * redundancy as f64 > MOST_WORK => {
                return plain;
            }
            2 => 4,
            3 => 3,
            4 => 2,
            _ => return plain,
        };
        let product = |a: usize, b: usize| {
            let pairs = form.row(a).iter().zip(form.row(b));
            match order {
                2 => pairs.fold(u16::from(a == b), |sum, (x, y)| sum ^ x & y),
                3 => (pairs.fold(u32::from(a == b), |sum, (x, y)| sum + u32::from(x * y)) % 3) as u16,
                _ => pairs.fold(u16::from(a == b), |sum, (&x, &y)| sum ^ field.multiply(x, field.multiply(y, y))),
            }
        };
        // One more symbol may make the code orthogonal to itself. A row that needs it tells what it is in the others.
        let needing = weights().position(|weight| weight % modulus != 0);
        let added: Vec<_> =
            (0..dimension).map(|row| needing.map_or(0, |first| field.negate(product(first, row)))).collect();
        let is_divisible =
            weights().zip(&added).all(|(weight, &last)| (weight + usize::from(last != 0)) % modulus == 0);
        let is_orthogonal =
            |a: usize| (0..a).all(|b| field.add(product(a, b), field.multiply(added[a], added[b])) == 0);
        if is_divisible && (order != 4 || needing.is_none()) && (0..dimension).all(is_orthogonal) {
            return Self { modulus, is_punctured: needing.is_some() };
        }
        plain
    }

    fn allow(self, weight: usize) -> bool {
        weight.is_multiple_of(self.modulus) || self.is_punctured && (weight + 1).is_multiple_of(self.modulus)
    }

    /// The least possible weight from this one on.
    pub(super) fn up(self, weight: usize) -> usize {
        (weight..).find(|&weight| self.allow(weight)).unwrap_or(weight)
    }

    /// The greatest possible weight below this one.
    pub(super) fn below(self, weight: usize) -> usize {
        (0..weight).rfind(|&weight| self.allow(weight)).unwrap_or(0)
    }
}

/// The number of positions that go round in a cyclic or an extended cyclic code. The information set is left among them.
pub(super) fn orbit(form: &mut Systematic) -> Option<usize> {
    let (length, dimension, redundancy) = (form.length(), form.dimension(), form.redundancy());
    let is_kept = |moved: &usize| {
        (0..dimension).all(|row| {
            let mut word = form.codeword([(row, 1)]);
            word[..*moved].rotate_right(1);
            form.contains(&word)
        })
    };
    let work = dimension as f64 * (length + dimension.min(redundancy) * redundancy) as f64;
    let moved = [length, length - 1].into_iter().filter(|&moved| moved > 1 && work <= MOST_WORK).find(is_kept)?;
    if let Some(row) = form.information.iter().position(|&position| position == moved) {
        form.exchange(row, form.row(row).iter().position(|&entry| entry != 0)?);
    }
    Some(moved)
}
