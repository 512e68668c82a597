//! The repetition code, and the code with one parity check.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec;

use super::{Block, Decoding, Distance, Guarantee, Layout, PolynomialCode, check_length};
use crate::Error;
use crate::algebra::{Field, Polynomial};
use crate::working::Notes;

fn check(length: u64, shortest: u64) -> Result<usize, Error> {
    if length < shortest {
        return Err(Error::parameter("n", alloc::format!("n must be at least {shortest}")));
    }
    check_length("n", length)
}

pub(crate) fn repetition(field: &Field, length: u64) -> Result<Block, Error> {
    let length = check(length, 1)?;
    let code = PolynomialCode::new(&Polynomial::trimmed(field, vec![1; length]), length, Some(length), Layout::WIRE)?;
    Ok(Block::new(Arc::new(code.with_distance(Distance::exact(length))), Arc::new(Majority(length))))
}

pub(crate) fn parity(field: &Field, length: u64) -> Result<Block, Error> {
    let length = check(length, 2)?;
    Ok(PolynomialCode::new(&Polynomial::cycle(field, 1), length, Some(length), Layout::WIRE)?.into_block())
}

/// For words of this length.
struct Majority(usize);

impl Decoding for Majority {
    fn guarantee(&self) -> Guarantee {
        Guarantee::below(self.0)
    }

    fn describe(&self) -> String {
        "the majority".into()
    }

    /// Boyer and Moore's vote: a symbol that has a majority outlasts all the others together.
    fn correct(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> bool {
        let (mut erased, mut leader, mut lead) = (erasures.iter().peekable(), 0, 0);
        for (_, &symbol) in word.iter().enumerate().filter(|(position, _)| erased.next_if_eq(&position).is_none()) {
            leader = if lead == 0 { symbol } else { leader };
            lead += if symbol == leader { 1 } else { -1 };
        }
        notes.facts(("votes", "The symbol that may have a majority"), |pen| {
            let votes = (0..word.len())
                .filter(|position| word[*position] == leader && erasures.binary_search(position).is_err());
            [
                ("symbol", "symbol", pen.element(leader)),
                ("votes", "its votes", votes.count().into()),
                ("voters", "out of", (word.len() - erasures.len()).into()),
            ]
        });
        word.fill(leader);
        true
    }
}
