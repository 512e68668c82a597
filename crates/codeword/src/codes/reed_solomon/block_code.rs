//! A Reed–Solomon code as a block code among others, and its canonical spec.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;

use super::{Basis, ReedSolomon};
use crate::algebra::Field;
use crate::codes::block::{decode_by_word, detection_bits, encode_by_word};
use crate::codes::{BlockCode, Order, erased_positions};

/// A generator polynomial of higher degree would fill the screen.
const LONGEST_SHOWN: usize = 64;

impl BlockCode for ReedSolomon {
    fn field(&self) -> &Field {
        self.field()
    }

    fn length(&self) -> usize {
        self.length()
    }

    fn dimension(&self) -> usize {
        self.dimension()
    }

    fn distance(&self) -> Option<usize> {
        Some(self.redundancy() + 1)
    }

    fn detection_bits(&self) -> usize {
        detection_bits(self, self.radius(), 0)
    }

    fn describe(&self) -> Vec<(&'static str, String)> {
        let (roots, redundancy) = (self.0.scalar.roots, self.redundancy());
        let (first, last) = (roots.first, roots.first + redundancy - 1);
        let mut facts = vec![
            ("corrects", format!("errors ≤ {}, with 2·errors + erasures ≤ {redundancy}", self.radius())),
            match roots.step {
                1 => ("roots", format!("α^i for i = {first}…{last}")),
                step => ("roots", format!("α^({step}·i) for i = {first}…{last}")),
            },
        ];
        if redundancy <= LONGEST_SHOWN {
            facts.push(("generator", self.generator().to_string()));
        }
        facts
    }

    fn message_positions(&self) -> Option<Vec<usize>> {
        self.0.scalar.systematic.then(|| (self.0.scalar.message_start()..).take(self.dimension()).collect())
    }

    fn shortens_at_front(&self) -> bool {
        self.0.scalar.order == Order::Descending
    }

    fn encode_word(&self, message: &[u16], word: &mut [u16]) {
        self.encode_valid(message, word);
    }

    fn decode_word(&self, word: &mut [u16], erasures: &[usize]) -> Option<u16> {
        self.decode_valid(word, erasures)
    }

    fn read_message(&self, word: &[u16], message: &mut [u16]) {
        self.read_valid(word, message);
    }

    fn encode_packed(&self, count: usize, messages: &[u8], words: &mut [u8]) {
        match self.field().symbol_bits() {
            8 => self.encode_valid(messages, words),
            _ => encode_by_word(self, count, messages, words),
        }
    }

    fn decode_packed(
        &self,
        words: &mut [u8],
        erased: Option<&[u8]>,
        messages: &mut [u8],
        outcomes: &mut [Option<u16>],
    ) {
        if self.field().symbol_bits() != 8 {
            return decode_by_word(self, words, erased, messages, outcomes);
        }
        // Words between those with erasures still go as a batch.
        let (length, mut done, mut erasures) = (self.length(), 0, Vec::new());
        for (index, mask) in erased.unwrap_or_default().chunks(length).enumerate() {
            erased_positions(mask, &mut erasures);
            if !erasures.is_empty() {
                if done < index {
                    self.decode_batch(&mut words[done * length..index * length], &mut outcomes[done..index]);
                }
                outcomes[index] = self.decode_valid(&mut words[index * length..][..length], &erasures);
                done = index + 1;
            }
        }
        self.decode_batch(&mut words[done * length..], &mut outcomes[done..]);
        self.read_valid(words, messages);
    }
}

/// The canonical spec, with every default spelled out.
impl fmt::Display for ReedSolomon {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scalar = &self.0.scalar;
        let basis = if self.0.basis == Basis::Dual { "dual" } else { "conventional" };
        let order = if scalar.order == Order::Ascending { "asc" } else { "desc" };
        write!(
            out,
            "rs({},{},{},fcr={},prim={},basis={basis},order={order},systematic={},correct={},decoder=auto)",
            self.length(),
            self.dimension(),
            self.field().spec_keys(),
            scalar.roots.first,
            scalar.roots.step,
            scalar.systematic,
            scalar.radius,
        )
    }
}
