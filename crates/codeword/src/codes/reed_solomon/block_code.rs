//! A Reed–Solomon code as a block code among others, and its canonical spec.

use alloc::string::{String, ToString};
use alloc::sync::Arc;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;
use core::ops::Range;

use super::{Basis, ReedSolomon};
use crate::algebra::Field;
use crate::codes::algebraic::Method;
use crate::codes::blueprint::{Blueprint, Multiples};
use crate::codes::{
    Batch, Block, Decoding, Distance, Encoding, Guarantee, Order, PolynomialCode, Structure, erased_positions,
};
use crate::working::Notes;

/// A generator polynomial of higher degree would fill the screen.
const LONGEST_SHOWN: usize = 64;

impl Encoding for ReedSolomon {
    fn field(&self) -> &Field {
        self.field()
    }

    fn length(&self) -> usize {
        self.length()
    }

    fn dimension(&self) -> usize {
        self.dimension()
    }

    fn distance(&self) -> Distance {
        Distance::exact(self.redundancy() + 1)
    }

    fn structure(&self) -> Structure {
        // The field's own products do not apply to symbols in another basis.
        if self.0.basis == Basis::Conventional { Structure::Linear } else { Structure::Nonlinear }
    }

    fn describe(&self) -> Vec<(&'static str, String)> {
        let (roots, redundancy) = (self.0.scalar.roots, self.redundancy());
        let (first, last) = (roots.first, roots.first + redundancy - 1);
        let mut facts = vec![match roots.step {
            1 => ("roots", format!("α^i for i = {first}…{last}")),
            step => ("roots", format!("α^({step}·i) for i = {first}…{last}")),
        }];
        if redundancy <= LONGEST_SHOWN {
            facts.push(("generator", self.generator().to_string()));
        }
        facts
    }

    fn message_positions(&self) -> Option<Vec<usize>> {
        self.0.scalar.systematic.then(|| (self.0.scalar.message_start()..).take(self.dimension()).collect())
    }

    fn order(&self) -> Order {
        self.0.scalar.order
    }

    fn polynomial(&self) -> Option<PolynomialCode> {
        (self.0.basis == Basis::Conventional).then(|| self.conventional())
    }

    fn shortened(&self, count: usize) -> Option<(Arc<dyn Encoding>, Range<usize>)> {
        Some((Arc::new(self.without_highest(count)?), self.0.scalar.order.highest(count, self.length())))
    }

    fn blueprint(&self) -> Option<Blueprint> {
        let basis = (self.0.basis == Basis::Dual).then(|| {
            let mut symbols: Vec<_> = (0..self.field().order()).map(|symbol| symbol as u16).collect();
            self.to_conventional(&mut symbols, Notes::NONE);
            symbols
        });
        Some(Blueprint::Multiples(Multiples { basis, ..Multiples::of(&self.conventional()) }))
    }

    fn twin(&self) -> Option<Arc<dyn Encoding>> {
        Some(Arc::new(self.conventional()))
    }

    fn dual(&self) -> Option<Block> {
        self.orthogonal()
    }

    fn encode(&self, message: &[u16], word: &mut [u16]) {
        self.encode_valid(message, word);
    }

    fn explain(&self, message: &[u16], notes: Notes) {
        let mut message = message.to_vec();
        self.to_conventional(&mut message, notes);
        self.conventional().explain(&message, notes);
    }

    fn read_message(&self, word: &[u16], message: &mut [u16]) {
        self.read_valid(word, message);
    }

    fn encode_packed(&self, _count: usize, messages: &[u8], words: &mut [u8]) -> bool {
        (self.field().symbol_bits() == 8).then(|| self.encode_valid(messages, words)).is_some()
    }
}

impl Decoding for ReedSolomon {
    fn guarantee(&self) -> Guarantee {
        Guarantee { errors: self.radius(), span: self.redundancy() }
    }

    fn describe(&self) -> String {
        "Berlekamp–Massey".into()
    }

    fn shortened(&self, count: usize) -> Option<Block> {
        self.without_highest(count).map(Block::whole)
    }

    fn correct(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> bool {
        // The vector kernels take no notes, so the algorithm of their portable twin runs in their place.
        match notes.is_on().then(|| self.clone().by_method(Method::BerlekampMassey)) {
            Some(Ok(block)) => block.decoding().correct(word, erasures, notes),
            _ => self.decode_valid(word, erasures).is_some(),
        }
    }

    fn decode_packed(&self, batch: &mut Batch) -> bool {
        if self.field().symbol_bits() != 8 {
            return false;
        }
        // Words between those with erasures still go as a batch.
        let (words, mut outcomes) = (&mut *batch.words, vec![None; batch.outcomes.len()]);
        let (length, mut done, mut erasures) = (self.length(), 0, Vec::new());
        for (index, mask) in batch.erased.unwrap_or_default().chunks(length).enumerate() {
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
        self.read_valid(words, batch.messages);
        batch.outcomes.iter_mut().zip(outcomes).for_each(|(wide, narrow)| *wide = narrow.map(u32::from));
        true
    }
}

impl ReedSolomon {
    /// The arguments of its canonical spec, without those of the decoder.
    pub(crate) fn keys(&self) -> String {
        let scalar = &self.0.scalar;
        let basis = if self.0.basis == Basis::Dual { "dual" } else { "conventional" };
        format!(
            "{},{},{},fcr={},prim={},basis={basis},{}",
            self.length(),
            self.dimension(),
            self.field().spec_keys(),
            scalar.roots.first,
            scalar.roots.step,
            self.layout().keys(),
        )
    }
}

/// The canonical spec, with every default spelled out.
impl fmt::Display for ReedSolomon {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "rs({},correct={},decoder=auto)", self.keys(), self.radius())
    }
}
