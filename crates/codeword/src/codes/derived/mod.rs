//! Codes that are made from others. Each decodes through its parents wherever that does better than a search.

mod binary;
mod checks;
mod extend;
mod generalised;
mod plotkin;
mod product;
mod subcode;
mod subword;
mod supercode;

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

pub(crate) use binary::binary;
pub(crate) use checks::checks_at;
pub(crate) use extend::{Extended, extend};
pub(crate) use plotkin::plotkin;
pub(crate) use product::product;
pub(crate) use subcode::{expurgate, subfield};
pub(crate) use subword::{puncture, shorten, shorten_at};
pub(crate) use supercode::{augment, dual};

use super::linear::Bounded;
use super::list::{List, codewords};
use super::{
    Block, Decoding, Distance, Encoding, Guarantee, Linear, Nearest, Outcome, Reach, Structure, TOO_FAR, differences,
    linear,
};
use crate::Error;
use crate::algebra::{Field, Matrix};
use crate::working::Notes;

/// The most work for a word of a search that takes the place of a parent's decoder.
const QUICK_SEARCH: u64 = 1 << 18;

/// A decoder that is a function of its parent's.
struct Through<F> {
    parent: Block,
    guarantee: Guarantee,
    reach: Reach,
    correct: F,
}

impl<F: Fn(&Block, &mut [u16], &[usize], Notes) -> bool + Send + Sync + 'static> Decoding for Through<F> {
    fn guarantee(&self) -> Guarantee {
        self.guarantee
    }

    fn reach(&self) -> Reach {
        self.reach
    }

    fn describe(&self) -> String {
        let inner = self.parent.decoding().describe();
        if inner.starts_with("through") { inner } else { format!("through its parent's: {inner}") }
    }

    fn check(&self) -> Result<(), Error> {
        self.parent.decoding().check()
    }

    fn correct(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> bool {
        (self.correct)(&self.parent, word, erasures, notes)
    }
}

/// Runs the decoder of another code, as a part of the working.
fn decode_by(code: &Block, title: &str, word: &mut [u16], erasures: &[usize], notes: Notes) -> Outcome {
    notes.part(|| title.into(), || code.decode_noted(word, erasures, notes))
}

fn is_searched(block: &Block) -> bool {
    block.decoding().reach() == Reach::Nearest
}

/// A code that decodes through its parent, unless that is itself only searched, or the code is small
/// and has a greater distance than the parent's decoder can use.
fn through(
    code: Arc<dyn Encoding>,
    parent: &Block,
    guarantee: impl FnOnce(Guarantee) -> Guarantee,
    correct: impl Fn(&Block, &mut [u16], &[usize], Notes) -> bool + Send + Sync + 'static,
) -> Block {
    if is_searched(parent) {
        return Nearest::block(code);
    }
    let (guarantee, reach) = (guarantee(parent.guarantee()), parent.decoding().reach());
    let is_unlimited = reach == Reach::Bounded && parent.guarantee().distance() >= parent.distance().least;
    let search = |distance| Bounded::if_work(code.clone(), distance, |work| work <= QUICK_SEARCH);
    if is_unlimited
        && search(1).is_some()
        && let Distance { least, is_exact: true } = linear::distance(&*code)
        && let Some(search) = search(least).filter(|_| least > guarantee.distance())
    {
        return Block::new(code, Arc::new(search));
    }
    Block::new(code, Arc::new(Through { parent: parent.clone(), guarantee, reach, correct }))
}

/// Runs `attempt` on the word as received, number by number, until one gives a codeword within the span.
fn first_within(
    word: &mut [u16],
    erasures: &[usize],
    span: usize,
    attempts: u32,
    notes: Notes,
    attempt: impl Fn(u16, &mut [u16]) -> bool,
) -> bool {
    let received = word.to_vec();
    (0..attempts).any(|number| {
        word.copy_from_slice(&received);
        let is_near =
            |word: &[u16]| notes.check(2 * differences(word, &received, erasures) + erasures.len() <= span, TOO_FAR);
        notes.part(|| format!("Attempt {}", number + 1), || attempt(number as u16, word) && is_near(word))
    })
}

/// A binary code of even weights has an odd span, which may be one more than its parent's. A word
/// that needs that has an odd number of erasures, and a guess at one of them brings it within the parent's.
fn by_guess(
    word: &mut [u16],
    erasures: &[usize],
    span: usize,
    notes: Notes,
    attempt: impl Fn(&mut [u16], &[usize]) -> bool,
) -> bool {
    if erasures.len().is_multiple_of(2) || span % 2 == 1 {
        return attempt(word, erasures);
    }
    first_within(word, erasures, span + 1, 2, notes, |guess, word| {
        word[erasures[0]] = guess;
        attempt(word, &erasures[1..])
    })
}

fn sum(field: &Field, word: &[u16]) -> u16 {
    word.iter().fold(0, |sum, &symbol| field.arithmetic().add(sum, symbol))
}

fn list(field: &Field, words: &[Vec<u16>]) -> Result<Arc<dyn Encoding>, Error> {
    Ok(Arc::new(List::new(Matrix::from_rows(field, words)?)?))
}

/// The code that some rows span, systematic in its first independent positions.
fn span_of(rows: &Matrix, distance: usize) -> Result<Linear, Error> {
    let (reduced, pivots) = rows.row_reduce();
    let generator = Matrix::from_fn(rows.field(), pivots.len(), rows.width(), |row, column| reduced.row(row)[column]);
    Ok(Linear::new("code", generator)?.with_distance(Distance::at_least(distance)))
}

/// The codewords that some linear `checks` take to zero, each cut down by `kept`.
fn restricted(
    code: &dyn Encoding,
    distance: usize,
    checks: impl Fn(&[u16]) -> Vec<u16>,
    kept: impl Fn(&[u16]) -> Vec<u16>,
) -> Result<Arc<dyn Encoding>, Error> {
    if code.structure() != Structure::Linear {
        let words = codewords(code)?.into_iter().filter(|word| checks(word).iter().all(|&check| check == 0));
        return list(code.field(), &words.map(|word| kept(&word)).collect::<Vec<_>>());
    }
    // With the checks in front, elimination leaves the rows that pass them at the bottom.
    let generator = linear::generator(code)?;
    let rows: Vec<_> = generator.rows().map(|row| [checks(row), kept(row)].concat()).collect();
    let ((reduced, pivots), count) =
        (Matrix::from_rows(code.field(), &rows)?.row_reduce(), checks(generator.row(0)).len());
    let passing = reduced.rows().zip(pivots).filter(|&(_, pivot)| pivot >= count).map(|(row, _)| &row[count..]);
    Ok(Arc::new(span_of(&Matrix::from_rows(code.field(), &passing.collect::<Vec<_>>())?, distance)?))
}

/// Two codes that are to be combined.
fn check_pair(first: &Block, second: &Block) -> Result<(), Error> {
    if first.field() != second.field() {
        let message = format!("both codes must be over one field, not {:?} and {:?}", first.field(), second.field());
        return Err(Error::parameter("B", message));
    }
    if first.listed_messages().or(second.listed_messages()).is_some() {
        return Err(Error::parameter("code", "the number of words in each code must be a power of q"));
    }
    Ok(())
}
