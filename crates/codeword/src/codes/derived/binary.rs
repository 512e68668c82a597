//! The binary image of a code over GF(2^m), with or without a parity bit for each symbol.

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use super::{decode_by, is_searched};
use crate::Error;
use crate::algebra::Field;
use crate::codes::{Block, Decoding, Distance, Encoding, Guarantee, Nearest, Order, Reach, Structure, check_length};
use crate::working::Notes;

struct Binary {
    parent: Block,
    bits: Field,
    has_parity: bool,
}

pub(crate) fn binary(parent: &Block, has_parity: bool) -> Result<Block, Error> {
    if parent.field().characteristic() != 2 {
        let message = format!("only symbols of GF(2^m) are made of bits, not those of {}", parent.field());
        return Err(Error::parameter("code", message));
    }
    let code = Binary { parent: parent.clone(), bits: Field::prime(2), has_parity };
    check_length("code", parent.length() as u64 * code.stride() as u64)?;
    Ok(if is_searched(parent) { Nearest::block(Arc::new(code)) } else { Block::whole(code) })
}

impl Binary {
    fn width(&self) -> usize {
        self.parent.field().symbol_bits()
    }

    /// The bits that are sent for a symbol.
    fn stride(&self) -> usize {
        self.width() + usize::from(self.has_parity)
    }

    fn symbols(&self, bits: &[u16], stride: usize) -> Vec<u16> {
        let place = |index| self.parent.order().degree(index, self.width());
        bits.chunks(stride).map(|bits| (0..self.width()).map(|index| bits[index] << place(index)).sum()).collect()
    }

    fn write(&self, symbols: &[u16], stride: usize, bits: &mut [u16]) {
        for (bits, symbol) in bits.chunks_mut(stride).zip(symbols) {
            bits.fill(symbol.count_ones() as u16 & 1);
            (0..self.width())
                .for_each(|index| bits[index] = symbol >> self.parent.order().degree(index, self.width()) & 1);
        }
    }
}

impl Encoding for Binary {
    fn field(&self) -> &Field {
        &self.bits
    }

    fn length(&self) -> usize {
        self.parent.length() * self.stride()
    }

    fn dimension(&self) -> usize {
        self.parent.dimension() * self.width()
    }

    fn distance(&self) -> Distance {
        Distance::at_least(self.parent.distance().least << u32::from(self.has_parity))
    }

    fn structure(&self) -> Structure {
        // A change of basis is linear over the bits.
        if self.parent.twin().is_some() { Structure::Linear } else { self.parent.structure() }
    }

    fn listed_messages(&self) -> Option<usize> {
        self.parent.listed_messages()
    }

    fn message_positions(&self) -> Option<Vec<usize>> {
        let bits = |position: usize| (position * self.stride()..).take(self.width());
        Some(self.parent.message_positions()?.into_iter().flat_map(bits).collect())
    }

    fn order(&self) -> Order {
        self.parent.order()
    }

    fn encode(&self, message: &[u16], word: &mut [u16]) {
        self.write(&self.parent.codeword(&self.symbols(message, self.width())), self.stride(), word);
    }

    fn explain(&self, message: &[u16], notes: Notes) {
        let symbols = self.symbols(message, self.width());
        notes.part(|| "As whole symbols".into(), || self.parent.explain(&symbols, notes.over(self.parent.field())));
    }

    fn read_message(&self, word: &[u16], message: &mut [u16]) {
        self.write(&self.parent.message_of(&self.symbols(word, self.stride())), self.width(), message);
    }

    fn encode_packed(&self, count: usize, messages: &[u8], words: &mut [u8]) -> bool {
        let is_same = !self.has_parity && self.order() == Order::Descending;
        is_same.then(|| self.parent.encode_batch(count, messages, words)).is_some()
    }
}

impl Decoding for Binary {
    fn guarantee(&self) -> Guarantee {
        let Guarantee { errors, span } = self.parent.guarantee();
        // With parity, one wrong bit costs an erasure, and it takes two to cost an error.
        Guarantee { errors: if self.has_parity { span.min(2 * errors + 1) } else { errors }, span }
    }

    fn reach(&self) -> Reach {
        Reach::Open
    }

    fn describe(&self) -> String {
        let erased = if self.has_parity { ", erased if their parity fails" } else { "" };
        format!("through its parent's, on whole symbols{erased}: {}", self.parent.decoding().describe())
    }

    fn check(&self) -> Result<(), Error> {
        self.parent.decoding().check()
    }

    fn correct(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> bool {
        let is_odd = |(_, bits): &(usize, &[u16])| self.has_parity && bits.iter().sum::<u16>() % 2 == 1;
        let odd = word.chunks(self.stride()).enumerate().filter(is_odd).map(|(position, _)| position);
        let mut erased: Vec<_> = odd.chain(erasures.iter().map(|bit| bit / self.stride())).collect();
        erased.sort_unstable();
        erased.dedup();
        let mut symbols = self.symbols(word, self.stride());
        erased.iter().for_each(|&position| symbols[position] = 0);
        decode_by(&self.parent, "As whole symbols", &mut symbols, &erased, notes)
            .map(|_| self.write(&symbols, self.stride(), word))
            .is_some()
    }
}
