//! The tables that are drawn by hand for small codes.

use alloc::vec::Vec;
use alloc::{format, vec};
use core::cmp::Reverse;

use num_bigint::BigUint;

use super::Analysis;
use super::cells::Cells;
use super::numbers::shells;
use super::systematic::weight;
use crate::Error;
use crate::codes::linear::{self, Cosets};

/// The most words in a table, and in the lists of patterns.
const MOST_WORDS: u64 = 1 << 20;
const MOST_PATTERNS: u64 = 1 << 16;

/// A row of the syndrome table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coset {
    /// A lightest word of the coset.
    pub leader: Vec<u16>,
    /// The leader times the transpose of [`Analysis::parity_check`].
    pub syndrome: Vec<u16>,
    /// Whether another word of the coset is as light.
    pub is_tied: bool,
}

/// A row of the decoding table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decision {
    /// Any word.
    pub received: Vec<u16>,
    /// Its distance from the code.
    pub distance: usize,
    /// The nearest codeword, unless there is a tie.
    pub codeword: Option<Vec<u16>>,
}

/// The error patterns that a code deals with, whichever codeword is sent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ErrorPatterns {
    /// For each weight from 0 to n, the number that never give a codeword.
    pub detected: Vec<BigUint>,
    /// The same for those that leave the sent word the only nearest one. Zero is among them.
    pub corrected: Vec<BigUint>,
    /// Each pattern, the lightest first, if there are at most 2^16.
    pub each: Option<Vec<ErrorPattern>>,
}

/// What a code makes of some errors, whichever codeword is sent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ErrorPattern {
    /// What is added to the codeword.
    pub errors: Vec<u16>,
    /// Whether the sum is never a codeword.
    pub is_detected: bool,
    /// Whether the sent word always stays the only nearest one.
    pub is_corrected: bool,
}

/// The lightest first, and among those the errors furthest to the left.
fn by_weight(word: &[u16]) -> (usize, Reverse<Vec<bool>>, Vec<u16>) {
    (weight(word), Reverse(word.iter().map(|&symbol| symbol != 0).collect()), word.into())
}

impl Analysis {
    fn check_table(&self, what: &str, symbols: usize, name: &str) -> Result<(), Error> {
        let (order, length) = (u64::from(self.code().field().order()), self.code().length() as u64);
        let most = MOST_WORDS.min((1 << 25) / length).ilog(order) as usize;
        if symbols > most {
            return Err(Error::too_large(format!(
                "{order}^{symbols} {what} are too many to list: {name} may be at most {most}"
            )));
        }
        Ok(())
    }

    /// Each coset of a linear code, the lightest first.
    pub fn syndrome_table(&self) -> Result<Vec<Coset>, Error> {
        let (code, checks) =
            (self.code(), self.check_table("cosets", self.code().redundancy(), "n − k").and(self.parity_check())?);
        if Cosets::size(code).is_none() {
            return Err(Error::too_large("the cosets times the single errors are too many: the limit is 2^30"));
        }
        let (table, count) = (Cosets::new(&checks), code.field().order().pow(checks.height() as u32) as usize);
        let coset = |number| {
            let (syndrome, mut leader) = (Cells::vector(code.field(), checks.height(), number), vec![0; code.length()]);
            let (errors, is_alone) = table.lightest(&syndrome, &[]);
            errors.into_iter().for_each(|(position, value)| leader[position] = value);
            Coset { leader, syndrome, is_tied: !is_alone }
        };
        let mut cosets: Vec<_> = (0..count).map(coset).collect();
        cosets.sort_by_cached_key(|coset| by_weight(&coset.leader));
        Ok(cosets)
    }

    /// A column for each codeword, which stands at its head, with the words that decode to it.
    ///
    /// In a linear code the rows are the cosets of the [`syndrome_table`](Self::syndrome_table). In a
    /// nonlinear one, ties are left out, so that a column may end early.
    pub fn standard_array(&self) -> Result<Vec<Vec<Vec<u16>>>, Error> {
        self.check_table("words", self.code().length(), "n")?;
        let (field, words) = (self.code().field(), self.words()?);
        let plus = |word: &[u16], factor: u16, other: &[u16]| {
            let mut sum = word.to_vec();
            field.arithmetic().add_multiple(&mut sum, factor, other);
            sum
        };
        if self.has_matrices() {
            let cosets = self.syndrome_table()?;
            return Ok(words
                .rows()
                .map(|word| cosets.iter().map(|coset| plus(word, 1, &coset.leader)).collect())
                .collect());
        }
        let cells = self.word_cells()?;
        let column = |codeword: &[u16]| {
            let mut region = Vec::new();
            self.visit_region(&cells, codeword, &mut |number, _| {
                region.push(Cells::vector(field, codeword.len(), number))
            });
            region.sort_by_cached_key(|word| by_weight(&plus(word, field.arithmetic().negate(1), codeword)));
            region
        };
        Ok(words.rows().map(column).collect())
    }

    /// For each word of the space: its distance from the code, and the number of its one nearest codeword.
    fn owners(&self) -> Result<Vec<(usize, Option<usize>)>, Error> {
        self.check_table("words", self.code().length(), "n")?;
        let cells = self.word_cells()?;
        let mut owners: Vec<_> = (0..cells.len()).map(|number| (cells.get(number).0, None)).collect();
        for (index, codeword) in self.words()?.rows().enumerate() {
            self.visit_region(&cells, codeword, &mut |number, _| owners[number].1 = Some(index));
        }
        Ok(owners)
    }

    /// What decoding to the nearest codeword makes of every word.
    pub fn decoding_table(&self) -> Result<Vec<Decision>, Error> {
        let (owners, words) = (self.owners()?, self.words()?);
        let decision = |(number, (distance, owner)): (usize, (usize, Option<usize>))| Decision {
            received: Cells::vector(words.field(), words.width(), number),
            distance,
            codeword: owner.map(|owner| words.row(owner).into()),
        };
        Ok(owners.into_iter().enumerate().map(decision).collect())
    }

    /// Which errors are detected, and which are corrected.
    pub fn error_patterns(&self) -> Result<ErrorPatterns, Error> {
        let (order, length) = (self.code().field().order(), self.code().length());
        let is_small = u64::from(order).saturating_pow(length as u32) <= MOST_PATTERNS;
        if self.twin.is_some() && !is_small {
            let (mut corrected, codewords) =
                (self.covering()?.alone, self.distance_distribution()?.unwrap_or_default());
            corrected.resize(length + 1, BigUint::ZERO);
            let detected = shells(order, length).zip(codewords).map(|(all, codewords)| all - codewords).collect();
            return Ok(ErrorPatterns { detected, corrected, each: None });
        }
        let mut each = self.each_pattern()?;
        each.sort_by_cached_key(|pattern| by_weight(&pattern.errors));
        let [mut detected, mut corrected] = [(); 2].map(|()| vec![BigUint::ZERO; length + 1]);
        for ErrorPattern { errors, is_detected, is_corrected } in &each {
            detected[weight(errors)] += u8::from(*is_detected);
            corrected[weight(errors)] += u8::from(*is_corrected);
        }
        Ok(ErrorPatterns { detected, corrected, each: is_small.then_some(each) })
    }

    fn each_pattern(&self) -> Result<Vec<ErrorPattern>, Error> {
        let (owners, words, field) = (self.owners()?, self.words()?, self.code().field());
        let senders = if self.twin.is_some() { 1 } else { words.height() };
        linear::check_size("code", senders, words.height() / 64)?;
        let sum = |a: &[u16], factor: u16, b: &[u16]| {
            let terms =
                a.iter().zip(b).map(|(&a, &b)| field.arithmetic().add(a, field.arithmetic().multiply(factor, b)));
            terms.fold(0, |number, symbol| number * field.order() as usize + usize::from(symbol))
        };
        let (mut is_detected, meter) = (vec![true; owners.len()], self.watch.begin("error patterns", senders as f64));
        for sent in words.rows().take(senders) {
            words.rows().for_each(|other| is_detected[sum(other, field.arithmetic().negate(1), sent)] = false);
            meter.advance(1.0)?;
        }
        let verdict = |(number, is_detected)| {
            let pattern = Cells::vector(field, words.width(), number);
            let is_corrected = (0..senders).all(|sent| owners[sum(words.row(sent), 1, &pattern)].1 == Some(sent));
            ErrorPattern { errors: pattern, is_detected, is_corrected }
        };
        Ok(is_detected.into_iter().enumerate().map(verdict).collect())
    }
}
