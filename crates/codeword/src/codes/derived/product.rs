//! The product of two codes: an array, sent row by row, whose columns are words of one and whose rows are words of the other.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::{check_pair, generalised};
use crate::Error;
use crate::algebra::Field;
use crate::codes::{Block, Decoding, Distance, Encoding, Guarantee, Structure, check_length, linear};
use crate::working::{Notes, Value};

struct Product {
    columns: Block,
    rows: Block,
    distance: Distance,
}

/// Its generator matrix is the Kronecker product of theirs.
pub(crate) fn product(columns: &Block, rows: &Block) -> Result<Block, Error> {
    check_pair(columns, rows)?;
    check_length("code", columns.length() as u64 * rows.length() as u64)?;
    if columns.structure().max(rows.structure()) != Structure::Linear {
        return Err(Error::parameter("code", "a product needs two linear codes"));
    }
    let (first, second) = (linear::distance(&**columns), linear::distance(&**rows));
    let distance = Distance { least: first.least * second.least, is_exact: first.is_exact && second.is_exact };
    Ok(Block::whole(Product { columns: columns.clone(), rows: rows.clone(), distance }))
}

fn column(array: &[u16], width: usize, index: usize) -> Vec<u16> {
    array[index..].iter().step_by(width).copied().collect()
}

fn set_column(array: &mut [u16], width: usize, index: usize, symbols: &[u16]) {
    array[index..].iter_mut().step_by(width).zip(symbols).for_each(|(entry, &symbol)| *entry = symbol);
}

impl Encoding for Product {
    fn field(&self) -> &Field {
        self.rows.field()
    }

    fn length(&self) -> usize {
        self.columns.length() * self.rows.length()
    }

    fn dimension(&self) -> usize {
        self.columns.dimension() * self.rows.dimension()
    }

    fn distance(&self) -> Distance {
        self.distance
    }

    fn message_positions(&self) -> Option<Vec<usize>> {
        let (rows, columns) = (self.columns.message_positions()?, self.rows.message_positions()?);
        Some(rows.iter().flat_map(|row| columns.iter().map(move |column| row * self.rows.length() + column)).collect())
    }

    fn encode(&self, message: &[u16], word: &mut [u16]) {
        let rows: Vec<_> = message.chunks(self.rows.dimension()).flat_map(|row| self.rows.codeword(row)).collect();
        let width = self.rows.length();
        (0..width)
            .for_each(|index| set_column(word, width, index, &self.columns.codeword(&column(&rows, width, index))));
    }

    fn read_message(&self, word: &[u16], message: &mut [u16]) {
        let rows: Vec<_> = word.chunks(self.rows.length()).flat_map(|row| self.rows.message_of(row)).collect();
        let width = self.rows.dimension();
        for index in 0..width {
            set_column(message, width, index, &self.columns.message_of(&column(&rows, width, index)));
        }
    }
}

impl Decoding for Product {
    fn guarantee(&self) -> Guarantee {
        Guarantee::below(self.columns.guarantee().distance() * self.rows.guarantee().distance())
    }

    fn describe(&self) -> String {
        "the rows, then the columns with the most damaged rows erased".into()
    }

    fn check(&self) -> Result<(), Error> {
        self.columns.decoding().check().and(self.rows.decoding().check())
    }

    fn correct(&self, word: &mut [u16], mut erasures: &[usize], notes: Notes) -> bool {
        let (width, scale, mut weights) = (self.rows.length(), self.rows.guarantee().distance(), vec![]);
        for (index, row) in word.chunks_mut(width).enumerate() {
            let own;
            (own, erasures) = erasures.split_at(erasures.partition_point(|position| position / width == index));
            let erased: Vec<_> = own.iter().map(|position| position % width).collect();
            let outcome = notes.part(|| format!("Row {index}"), || self.rows.decode_noted(row, &erased, notes));
            let cost = outcome.map(|changed| 2 * changed as usize - erased.len());
            weights.push(cost.map_or(0, |cost| scale.saturating_sub(cost)));
        }
        notes.facts(("trust", ""), |_| {
            [("weights", "how far each row is trusted", Value::list(weights.iter().copied()))]
        });
        let is_decoded = |index| {
            let mut symbols = column(word, width, index);
            notes
                .part(
                    || format!("Column {index}"),
                    || generalised::decode(&self.columns, &mut symbols, &weights, scale, notes),
                )
                .then(|| set_column(word, width, index, &symbols))
                .is_some()
        };
        (0..width).all(is_decoded)
            && notes.check(word.chunks(width).all(|row| self.rows.contains(row)), "the rows are then no codewords")
    }
}
