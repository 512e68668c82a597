//! A last partial message of a systematic code, as a word without the zeros that would fill it up.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::BlockStage;
use crate::Order;
use crate::algebra::packing;
use crate::chain::{Marks, Signal, Tally};
use crate::codes::Outcome;

impl BlockStage {
    /// For a message of `bits`: the index of its first symbol in a full message, and how many of
    /// the leading bits of each symbol of the word are sent.
    fn shortened_layout(&self, positions: &[usize], bits: usize) -> (usize, Vec<usize>) {
        let first =
            if self.code.order() == Order::Descending { positions.len() - bits.div_ceil(self.width) } else { 0 };
        let mut sent = vec![self.width; self.code.length()];
        for (index, &position) in positions.iter().enumerate() {
            let remaining = index.checked_sub(first).map_or(0, |before| bits.saturating_sub(before * self.width));
            sent[position] = remaining.min(self.width);
        }
        (first, sent)
    }

    pub(super) fn encode_shortened(&self, positions: &[usize], input: &mut Signal, output: &mut Signal) {
        if let Some(code) = self.code.resized(input.len() / self.width) {
            return Self::new(code, String::new()).encode_whole_words(input, output);
        }
        let (first, sent) = self.shortened_layout(positions, input.len());
        let (mut message, mut word) = (vec![0; positions.len()], vec![0; sent.len()]);
        packing::unpack(input.bits.as_bytes(), 0, self.width, &mut message[first..]);
        self.code.encode(&message, &mut word);
        for (symbol, bits) in word.into_iter().zip(sent).filter(|(_, bits)| *bits > 0) {
            output.bits.append_symbols(&[symbol >> (self.width - bits)], bits);
        }
    }

    /// Decodes with zeros for the bits that were not sent. A correction there is a failure.
    pub(super) fn decode_shortened(
        &self,
        positions: &[usize],
        input: &mut Signal,
        soft: &[i8],
        output: &mut Signal,
    ) -> Outcome {
        let bits = input.len() - (self.word_bits - self.message_bits);
        if let Some(code) = self.code.resized(bits / self.width) {
            let mut tally = Tally::default();
            Self::new(code, String::new()).decode_whole_words(input, &[], output, Marks::default(), false, &mut tally);
            return (tally.failed == 0).then_some(tally.symbols as u32);
        }
        let (first, sent) = self.shortened_layout(positions, bits);
        let (mut received, mut erasures, mut offset) = (vec![0; sent.len()], Vec::new(), 0);
        for (position, &count) in sent.iter().enumerate().filter(|(_, count)| **count > 0) {
            received[position] = packing::read(input.bits.as_bytes(), offset, count) << (self.width - count);
            if packing::read(input.erased.as_bytes(), offset, count) != 0 {
                erasures.push(position);
            }
            offset += count;
        }
        let mut word = received.clone();
        let is_unsent_zero = |word: &[u16]| {
            word.iter().zip(&sent).all(|(&symbol, count)| u32::from(symbol) & ((1 << (self.width - count)) - 1) == 0)
        };
        let mut outcome = None;
        if soft.is_empty() || !self.code.decoding().takes_soft() {
            outcome = self.code.decode_word(&mut word, &erasures).filter(|_| is_unsent_zero(&word));
        }
        if outcome.is_none() && !soft.is_empty() {
            let (mut values, mut rest) = (vec![i8::MIN; self.word_bits], soft.iter());
            for (values, &count) in values.chunks_mut(self.width).zip(&sent) {
                values[..count].iter_mut().zip(&mut rest).for_each(|(value, &received)| *value = received);
            }
            outcome = self.code.decode_soft(&values, &mut word).filter(|_| is_unsent_zero(&word));
        }
        let word = if outcome.is_some() { word } else { received };
        let (message, end): (Vec<_>, _) =
            (positions[first..].iter().map(|&place| word[place]).collect(), output.len() + bits);
        output.bits.append_symbols(&message, self.width);
        output.resize(end);
        outcome
    }
}
