//! A code that is a list of words, linear or not.

use alloc::format;
use alloc::vec::Vec;

use super::{Encoding, Structure, differences, linear};
use crate::Error;
use crate::algebra::{Field, Matrix};

pub(crate) const MOST_WORDS: u64 = 1 << 20;

/// Message i, in base q and most significant digit first, is word i.
pub(crate) struct List {
    words: Matrix,
    dimension: usize,
}

impl List {
    pub(crate) fn new(words: Matrix) -> Result<Self, Error> {
        let refuse = |message| Err(Error::parameter("words", message));
        if words.height() < 2 {
            return refuse("a code needs at least two words; separate them by ;".into());
        }
        let mut numbers = Vec::from_iter(0..words.height());
        numbers.sort_by_key(|&number| words.row(number));
        if let Some(pair) = numbers.windows(2).find(|pair| words.row(pair[0]) == words.row(pair[1])) {
            return refuse(format!("rows {} and {} are the same word; keep one", pair[0] + 1, pair[1] + 1));
        }
        Ok(Self { dimension: (words.height() - 1).ilog(words.field().order() as usize) as usize + 1, words })
    }

    pub(crate) fn words(&self) -> &Matrix {
        &self.words
    }
}

/// Every codeword, in the order of the messages.
pub(crate) fn codewords(code: &dyn Encoding) -> Result<Vec<Vec<u16>>, Error> {
    if code.size() > MOST_WORDS {
        let message = format!("this needs a linear code, or one with at most {MOST_WORDS} words");
        return Err(Error::parameter("code", message));
    }
    linear::check_size("code", code.size() as usize, code.length())?;
    Ok((0..code.size()).map(|number| code.codeword(&code.message(number))).collect())
}

impl Encoding for List {
    fn field(&self) -> &Field {
        self.words.field()
    }

    fn length(&self) -> usize {
        self.words.width()
    }

    fn dimension(&self) -> usize {
        self.dimension
    }

    fn structure(&self) -> Structure {
        Structure::Nonlinear
    }

    fn listed_messages(&self) -> Option<usize> {
        let every = u64::from(self.field().order()).pow(self.dimension as u32);
        Some(self.words.height()).filter(|&count| count as u64 != every)
    }

    fn describe(&self) -> Vec<(&'static str, alloc::string::String)> {
        Vec::from([("words", format!("{}", self.words.height()))])
    }

    fn encode(&self, message: &[u16], word: &mut [u16]) {
        word.copy_from_slice(self.words.row(<dyn Encoding>::number(self, message) as usize));
    }

    fn read_message(&self, word: &[u16], message: &mut [u16]) {
        let nearest = (0..self.words.height()).min_by_key(|&number| differences(self.words.row(number), word, &[]));
        message.copy_from_slice(&<dyn Encoding>::message(self, nearest.unwrap_or(0) as u64));
    }
}
