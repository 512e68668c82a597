//! The Golay codes, and decoding the binary ones by the weights of their syndromes.

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use super::packed::Halves;
use super::{Block, Decoding, Distance, Encoding, Guarantee, Layout, Linear, PolynomialCode, by_trials, linear};
use crate::Error;
use crate::algebra::integers::digits;
use crate::algebra::{Field, Matrix, Polynomial};
use crate::working::{Notes, Value};

/// The cyclic code of length 23 over GF(2), or of length 11 over GF(3).
pub(crate) fn cyclic(field: &Field, generator: Option<Polynomial>, layout: Layout) -> Result<PolynomialCode, Error> {
    let (length, distance, terms) =
        if field.order() == 2 { (23, 7, digits(0xc75, 2, 12)) } else { (11, 5, Vec::from([2, 0, 1, 2, 1, 1])) };
    let usual = Polynomial::trimmed(field, terms);
    let generator = generator.map_or(usual.clone(), |generator| generator.monic());
    if generator != usual && generator != usual.reciprocal() {
        let message = format!("the generator of this Golay code is {usual}, or its reciprocal {}", usual.reciprocal());
        return Err(Error::parameter("g", message));
    }
    Ok(PolynomialCode::new(&generator, length, Some(length), layout)?.with_distance(Distance::exact(distance)))
}

/// G = [I, B], without its last column for length 23. B borders a circulant that marks 0 and the squares modulo 11.
pub(crate) fn matrix(length: usize) -> Result<Linear, Error> {
    let entry = |row: usize, column: usize| match (row, column.checked_sub(12)) {
        (_, None) => row == column,
        (11, Some(column)) => column != 11,
        (_, Some(column)) => column == 11 || (0..11).any(|root| root * root % 11 == (row + column) % 11),
    };
    let generator = Matrix::from_fn(&Field::prime(2), 12, length, |row, column| entry(row, column).into());
    Ok(Linear::new("layout", generator)?.with_distance(Distance::exact(length - 16)))
}

/// A binary Golay code in any layout, with this decoder.
pub(crate) fn by_weights(code: Arc<dyn Encoding>) -> Result<Block, Error> {
    let reduced = linear::generator(&*code)?.row_reduce().0;
    let halves = Halves::new(core::array::from_fn(|row| completed(reduced.row(row), 0) as u16 & 0xfff));
    Ok(Block::new(code.clone(), Arc::new(Weights { code, halves })))
}

/// The 24 bits of a word. One of 23 gets a last bit that gives its weight this parity.
fn completed(word: &[u16], parity: u32) -> u32 {
    let bits = word.iter().fold(0, |bits, &bit| bits << 1 | u32::from(bit));
    if word.len() == 24 { bits } else { bits << 1 | (bits.count_ones() ^ parity) & 1 }
}

const TITLE: &str = "A syndrome of weight at most 3 is the errors of its half; so is its sum with a column $c_i$ or a row $b_i$ of $B$, at a weight of at most 2";

struct Weights {
    code: Arc<dyn Encoding>,
    halves: Halves,
}

impl Decoding for Weights {
    fn guarantee(&self) -> Guarantee {
        Guarantee::below(self.code.length() - 16)
    }

    fn describe(&self) -> String {
        "the weights of two syndromes".into()
    }

    fn correct(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> bool {
        // A word of odd weight is within three of a codeword.
        by_trials(self.code.field(), word, erasures, self.guarantee().span, notes, |word| {
            let whole = completed(word, 1);
            if word.len() == 23 {
                notes.facts(("extended", ""), |_| {
                    [("word", "with a last bit for an odd weight", Value::bits(whole.into(), 24))]
                });
            }
            notes.facts(
                ("matrix", "With $G = [I, B]$ and the halves $u$ and $v$: $s_1 = u + v B^T$ and $s_2 = s_1 B$"),
                |pen| {
                    let entry = |row: usize, column: usize| self.halves.rows()[row] >> (11 - column) & 1;
                    [("matrix", "$B$", Value::Matrix(Matrix::from_fn(&pen.0, 12, 12, entry)))]
                },
            );
            let see = |number: usize, row: Option<usize>, sum: u16| {
                notes.row(("golay", TITLE), |_| {
                    let name = format!(
                        "$s_{number}{}$",
                        row.map_or(String::new(), |row| format!(" + {}_{{{}}}", ["c", "b"][number - 1], row + 1))
                    );
                    let weight = sum.count_ones() as usize;
                    [
                        ("sum", "", Value::Text(name)),
                        ("bits", "bits", Value::bits(sum.into(), 12)),
                        ("weight", "weight", weight.into()),
                    ]
                });
            };
            let errors = notes
                .need(self.halves.errors_seen(whole, see), "no sum is light enough, so there are at least four errors");
            let Some(errors) = errors else { return false };
            notes.facts(("pattern", ""), |_| [("pattern", "the errors", Value::bits(errors.into(), 24))]);
            word.iter_mut().zip((0..24).rev()).for_each(|(bit, place)| *bit ^= (errors >> place & 1) as u16);
            true
        })
    }
}
