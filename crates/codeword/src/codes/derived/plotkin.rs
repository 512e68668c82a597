//! Plotkin's construction (u, u + v). The message is that of u, then that of v.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::{check_pair, decode_by, generalised};
use crate::Error;
use crate::algebra::Field;
use crate::codes::{Block, Decoding, Distance, Encoding, Guarantee, Structure, check_length, linear};
use crate::working::Notes;

struct Plotkin {
    repeated: Block,
    added: Block,
    distance: Distance,
}

pub(crate) fn plotkin(repeated: &Block, added: &Block) -> Result<Block, Error> {
    check_pair(repeated, added)?;
    check_length("code", 2 * repeated.length() as u64)?;
    if repeated.length() != added.length() {
        let message = format!("both codes must have one length, not {} and {}", repeated.length(), added.length());
        return Err(Error::parameter("B", message));
    }
    let (first, second) = (linear::distance(&**repeated), linear::distance(&**added));
    let least = second.least.min(2 * first.least);
    let is_exact = first.is_exact && least == 2 * first.least || second.is_exact && least == second.least;
    Ok(Block::whole(Plotkin {
        repeated: repeated.clone(),
        added: added.clone(),
        distance: Distance { least, is_exact },
    }))
}

impl Plotkin {
    /// The first half, and the second less the first.
    fn parts<'a>(&self, word: &'a [u16]) -> (&'a [u16], Vec<u16>) {
        let ((left, right), field) = (word.split_at(word.len() / 2), self.field().arithmetic());
        (left, right.iter().zip(left).map(|(&right, &left)| field.subtract(right, left)).collect())
    }
}

impl Encoding for Plotkin {
    fn field(&self) -> &Field {
        self.added.field()
    }

    fn length(&self) -> usize {
        2 * self.added.length()
    }

    fn dimension(&self) -> usize {
        self.repeated.dimension() + self.added.dimension()
    }

    fn distance(&self) -> Distance {
        self.distance
    }

    fn structure(&self) -> Structure {
        self.repeated.structure().max(self.added.structure())
    }

    fn encode(&self, message: &[u16], word: &mut [u16]) {
        let ((first, second), (left, right)) =
            (message.split_at(self.repeated.dimension()), word.split_at_mut(self.added.length()));
        self.repeated.encode(first, left);
        self.added.encode(second, right);
        self.field().arithmetic().add_multiple(right, 1, left);
    }

    fn explain(&self, message: &[u16], notes: Notes) {
        let (first, second) = message.split_at(self.repeated.dimension());
        for (title, code, message) in [
            ("$u$, the first half", &self.repeated, first),
            ("$v$, which is added to it in the second", &self.added, second),
        ] {
            notes.part(|| title.into(), || code.explain(message, notes));
        }
    }

    fn read_message(&self, word: &[u16], message: &mut [u16]) {
        let ((first, second), (repeated, added)) = (message.split_at_mut(self.repeated.dimension()), self.parts(word));
        self.repeated.read_message(repeated, first);
        self.added.read_message(&added, second);
    }
}

impl Decoding for Plotkin {
    fn guarantee(&self) -> Guarantee {
        Guarantee::below(self.added.guarantee().distance().min(2 * self.repeated.guarantee().distance()))
    }

    fn describe(&self) -> String {
        "v from the difference of the halves, then u from its two copies".into()
    }

    fn check(&self) -> Result<(), Error> {
        self.repeated.decoding().check().and(self.added.decoding().check())
    }

    fn correct(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> bool {
        let (half, field, mut added) = (word.len() / 2, self.field().arithmetic(), self.parts(word).1);
        // The weight of a symbol of u is the number of its copies, or 0 if they disagree.
        let mut weights = vec![2; half];
        erasures.iter().for_each(|position| weights[position % half] -= 1);
        let erased: Vec<_> = (0..half).filter(|&position| weights[position] < 2).collect();
        if decode_by(&self.added, "$v$, from the difference of the halves", &mut added, &erased, notes).is_none() {
            return false;
        }
        let (left, right) = word.split_at_mut(half);
        field.add_multiple(right, field.negate(1), &added);
        erasures.iter().filter(|&&position| position < half).for_each(|&position| left[position] = right[position]);
        (0..half).filter(|&position| left[position] != right[position]).for_each(|position| weights[position] %= 2);
        let is_decoded = notes.part(
            || "$u$, from its two copies".into(),
            || generalised::decode(&self.repeated, left, &weights, 2, notes),
        );
        right.copy_from_slice(left);
        field.add_multiple(right, 1, &added);
        is_decoded
    }
}
