//! The likeliest word of a first-order code. The fast Hadamard transform correlates with all of them at once.

use alloc::string::String;

use smallvec::SmallVec;

use crate::algebra::hadamard;
use crate::codes::linear::TIE;
use crate::codes::{Decoding, Guarantee, Reach};
use crate::working::{Notes, Value};

/// For words of this length.
pub(super) struct Hadamard(pub usize);

/// `values` are positive for a one. A tie fails.
fn likeliest(mut values: SmallVec<[i32; 128]>, word: &mut [u16], notes: Notes) -> bool {
    let numbers = |values: &[i32]| Value::List(values.iter().map(|&value| Value::Number(value.into())).collect());
    notes.facts(("signs", ""), |_| [("signs", "as $±1$", numbers(&values))]);
    hadamard(&mut values);
    let largest = values.iter().map(|value| value.abs()).max().unwrap_or(0);
    let variables = values.iter().position(|value| value.abs() == largest).unwrap_or(0);
    notes.facts(("hadamard", "The Hadamard transform correlates the word with every linear function"), |_| {
        [
            ("spectrum", "spectrum", numbers(&values)),
            ("place", "the largest is at", variables.into()),
            (
                "value",
                "its value; the codeword begins with 1 if that is positive",
                Value::Number(values[variables].into()),
            ),
        ]
    });
    word[0] = (values[variables] > 0).into();
    for variable in 0..word.len().ilog2() {
        let (low, high) = word.split_at_mut(1 << variable);
        high.iter_mut().zip(low).for_each(|(high, low)| *high = *low ^ (variables >> variable & 1) as u16);
    }
    notes.check(values.iter().filter(|value| value.abs() == largest).count() == 1, TIE)
}

impl Decoding for Hadamard {
    fn guarantee(&self) -> Guarantee {
        Guarantee::below(self.0 / 2)
    }

    fn reach(&self) -> Reach {
        Reach::Open
    }

    fn describe(&self) -> String {
        "the nearest codeword, hard or soft, by the fast Hadamard transform; a tie fails".into()
    }

    fn correct(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> bool {
        let mut values: SmallVec<_> = word.iter().map(|&bit| 2 * i32::from(bit) - 1).collect();
        erasures.iter().for_each(|&position| values[position] = 0);
        likeliest(values, word, notes)
    }

    fn takes_soft(&self) -> bool {
        true
    }

    fn decode_soft(&self, values: &[i8], word: &mut [u16]) -> bool {
        likeliest(values.iter().map(|&value| value.into()).collect(), word, Notes::NONE)
    }
}
