//! A binary BCH code with the roots α¹ … α^2t, on packed bits and with its check bytes apart.

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use super::design::redundancies;
use super::locator::{Locator, MOST_ERRORS};
use crate::Error;
use crate::algebra::{Extension, Field, packing};
use crate::codes::algebraic::{Roots, working};
use crate::codes::blueprint::{Blueprint, Multiples};
use crate::codes::polynomial::{Divider, REMAINDER};
use crate::codes::{
    Batch, Block, Decoding, Distance, Encoding, Guarantee, Layout, Order, Outcome, PolynomialCode, Structure, by_trials,
};
use crate::working::Notes;

/// How flash controllers and Linux lay a sector out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Flash {
    /// Each byte begins with its lowest bit.
    pub is_swapped: bool,
    /// The check bytes are inverted so that a sector of ones is a codeword.
    pub is_masked: bool,
}

#[derive(Clone)]
pub(crate) struct Codec {
    code: Arc<PolynomialCode>,
    divider: Arc<Divider>,
    locator: Arc<Locator>,
    radius: usize,
    /// With it, a word has all the check bytes, and not only the check bits.
    flash: Option<Flash>,
    /// What is added to the check bytes.
    mask: Vec<u8>,
}

impl Codec {
    /// The codec of a code whose generator has exactly these roots and their conjugates, if they suit it.
    pub(crate) fn for_roots(code: &Arc<PolynomialCode>, extension: &Extension, roots: Roots) -> Option<Self> {
        let (divider, errors) = (code.divider()?.clone(), roots.count / 2);
        let field = match roots.step {
            1 => extension.field().clone(),
            step => extension.field().with_primitive_element(extension.field().alpha_power(step as u64)).ok()?,
        };
        let is_plain = code.layout() == Layout::WIRE && roots.first == 1 && roots.count.is_multiple_of(2);
        if !is_plain
            || errors > MOST_ERRORS
            || redundancies(2, field.arithmetic().period(), 1)[roots.count] != code.redundancy()
        {
            return None;
        }
        let locator = Arc::new(Locator::new(&field, errors, code.redundancy(), code.length(), divider.kernel()));
        let mask = vec![0; (field.degree() as usize * errors).div_ceil(8)];
        Some(Self { code: code.clone(), divider, locator, radius: errors, flash: None, mask })
    }

    pub(crate) fn with_radius(self, radius: Option<usize>) -> Self {
        Self { radius: self.radius.min(radius.unwrap_or(usize::MAX)), ..self }
    }

    pub(crate) fn with_flash(mut self, flash: Flash) -> Result<Self, Error> {
        let dimension = self.code.dimension();
        if !dimension.is_multiple_of(8) {
            let message = format!("a flash sector is whole bytes, so k must be a multiple of 8, not {dimension}");
            return Err(Error::parameter("k", message));
        }
        if flash.is_swapped && self.flash.is_none() {
            self.divider = Arc::new(Divider::on(self.divider.kernel(), self.code.generator(), dimension, true));
        }
        self.flash = Some(flash);
        self.mask.fill(0);
        if flash.is_masked {
            let mut checks = self.mask.clone();
            self.write_checks(&vec![0xff; dimension / 8], &mut checks);
            self.mask = checks.iter().map(|byte| !byte).collect();
        }
        Ok(self)
    }

    /// Linux keeps room for m·t bits, even where the generator is shorter.
    pub(super) fn check_bytes(&self) -> usize {
        self.mask.len()
    }

    pub(super) fn redundancy(&self) -> usize {
        self.code.redundancy()
    }

    /// The bits that follow the message in a word.
    fn check_bits(&self) -> usize {
        if self.flash.is_some() { 8 * self.check_bytes() } else { self.redundancy() }
    }

    fn is_swapped(&self) -> bool {
        self.flash.is_some_and(|flash| flash.is_swapped)
    }

    pub(super) fn write_checks(&self, message: &[u8], checks: &mut [u8]) {
        checks.copy_from_slice(&self.mask);
        for (bytes, limb) in checks.chunks_mut(8).zip(self.divider.shifted_remainder(message, self.code.dimension())) {
            let limb = if self.is_swapped() { limb.reverse_bits().to_le_bytes() } else { limb.to_be_bytes() };
            bytes.iter_mut().zip(limb).for_each(|(byte, term)| *byte ^= term);
        }
    }

    /// Corrects up to `radius` bits, and returns their number. It ignores the bits that only fill the check bytes.
    #[inline]
    pub(super) fn correct_bits(
        &self,
        message: &mut [u8],
        checks: &mut [u8],
        radius: usize,
        notes: Notes,
    ) -> Option<usize> {
        let (dimension, redundancy) = (self.code.dimension(), self.redundancy());
        let (mut remainder, mut any) = (self.divider.shifted_remainder(message, dimension), 0);
        for (index, limb) in remainder.iter_mut().enumerate() {
            let sent = read_limb(checks, index) ^ read_limb(&self.mask, index);
            let sent = if self.is_swapped() { sent.swap_bytes().reverse_bits() } else { sent };
            *limb ^= sent & !u64::MAX.unbounded_shr((redundancy - 64 * index) as u32);
            any |= *limb;
        }
        notes.facts(REMAINDER, |pen| {
            let term = |index: usize| (remainder[index / 64] >> (63 - index % 64) & 1) as u16;
            self.code.remainder_entries(&(0..redundancy).rev().map(term).collect::<Vec<_>>(), pen)
        });
        if any == 0 {
            working::clean(notes);
            return Some(0);
        }
        let degrees = self.locator.find(&remainder, dimension + redundancy, radius, notes)?;
        if notes.is_on() {
            let errata = degrees.iter().map(|&degree| (degree, 1));
            working::errors(notes, self.locator.roots(), (Order::Descending, dimension + redundancy), errata);
        }
        for position in degrees.iter().map(|&degree| dimension + redundancy - 1 - usize::from(degree)) {
            let (bytes, bit) =
                if position < dimension { (&mut *message, position) } else { (&mut *checks, position - dimension) };
            bytes[bit / 8] ^= if self.is_swapped() { 1 << (bit % 8) } else { 0x80 >> (bit % 8) };
        }
        Some(degrees.len())
    }

    /// Mends the bits that only fill the check bytes of a sector, and counts those that were wrong.
    pub(super) fn clear_filling(&self, checks: &mut [u8]) -> usize {
        let (start, used, mut wrong) = (self.redundancy() / 8, self.redundancy() % 8, 0);
        let mut filling = if self.is_swapped() { 0xff << used } else { 0xff >> used };
        for (byte, mask) in checks.iter_mut().zip(&self.mask).skip(start).filter(|_| self.flash.is_some()) {
            let errors: u8 = (*byte ^ mask) & core::mem::replace(&mut filling, 0xff);
            (*byte, wrong) = (*byte ^ errors, wrong + errors.count_ones() as usize);
        }
        wrong
    }

    /// In a word of a stream, a wrong filling bit is an error like any other.
    fn correct_word(&self, message: &mut [u8], checks: &mut [u8], radius: usize, notes: Notes) -> Outcome {
        let wrong = self.clear_filling(checks);
        let radius =
            notes.need(radius.checked_sub(wrong), "too many of the bits that fill the check bytes are wrong")?;
        Some((self.correct_bits(message, checks, radius, notes)? + wrong) as u32)
    }

    fn buffers(&self) -> (Vec<u8>, Vec<u8>) {
        (vec![0; self.code.dimension().div_ceil(8)], vec![0; self.check_bytes()])
    }

    fn without_highest(&self, count: usize) -> Self {
        Self { code: Arc::new(self.code.without_highest(count)), ..self.clone() }
    }

    pub(crate) fn into_block(self) -> Block {
        if self.flash.is_some() { Block::whole(self) } else { Block::new(self.code.clone(), Arc::new(self)) }
    }
}

/// Eight bytes, with zeros past the end.
#[inline]
fn read_limb(bytes: &[u8], index: usize) -> u64 {
    match (bytes[8 * index..].first_chunk(), bytes.last_chunk()) {
        (Some(&limb), _) => u64::from_be_bytes(limb),
        (None, Some(&last)) => u64::from_be_bytes(last) << (8 * (8 * index + 8 - bytes.len())),
        (None, None) => bytes.iter().rfold(0, |limb, &byte| limb >> 8 | u64::from(byte) << 56),
    }
}

impl Encoding for Codec {
    fn field(&self) -> &Field {
        self.code.field()
    }

    fn length(&self) -> usize {
        self.code.dimension() + self.check_bits()
    }

    fn dimension(&self) -> usize {
        self.code.dimension()
    }

    fn distance(&self) -> Distance {
        self.code.distance()
    }

    fn structure(&self) -> Structure {
        if self.mask.iter().all(|&byte| byte == 0) { Structure::Linear } else { Structure::Affine }
    }

    fn describe(&self) -> Vec<(&'static str, String)> {
        let sector = format!("{} bytes, then {} check bytes", self.dimension() / 8, self.check_bytes());
        [vec![("sector", sector)], self.code.describe()].concat()
    }

    fn message_positions(&self) -> Option<Vec<usize>> {
        Some((0..self.dimension()).collect())
    }

    fn blueprint(&self) -> Option<Blueprint> {
        let sector = self.flash.map(|flash| flash.is_swapped);
        Some(Blueprint::Multiples(Multiples { sector, ..Multiples::of(&self.code) }))
    }

    fn resized(&self, dimension: usize) -> Option<Block> {
        Some(self.without_highest(self.dimension() - dimension).with_flash(self.flash?).ok()?.into_block())
    }

    fn encode(&self, message: &[u16], word: &mut [u16]) {
        let (mut bytes, mut checks) = self.buffers();
        packing::pack(message, 1, &mut bytes, 0);
        self.write_checks(&bytes, &mut checks);
        word[..message.len()].copy_from_slice(message);
        packing::unpack(&checks, 0, 1, &mut word[message.len()..]);
    }

    fn read_message(&self, word: &[u16], message: &mut [u16]) {
        message.copy_from_slice(&word[..message.len()]);
    }

    fn encode_packed(&self, _count: usize, messages: &[u8], words: &mut [u8]) -> bool {
        for (message, word) in messages.chunks(self.dimension() / 8).zip(words.chunks_mut(self.length() / 8)) {
            let (sector, checks) = word.split_at_mut(message.len());
            sector.copy_from_slice(message);
            self.write_checks(message, checks);
        }
        true
    }
}

impl Decoding for Codec {
    fn guarantee(&self) -> Guarantee {
        Guarantee { errors: self.radius, span: 2 * self.locator.errors() }
    }

    fn describe(&self) -> String {
        format!("Berlekamp–Massey, on {} consecutive roots in {}", 2 * self.locator.errors(), self.locator.field())
    }

    fn shortened(&self, count: usize) -> Option<Block> {
        self.flash.is_none().then(|| self.without_highest(count).into_block())
    }

    fn correct(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> bool {
        if self.is_swapped() {
            notes.say(|| "Positions below count the bits of each byte from its lowest.".into());
        }
        by_trials(self.field(), word, erasures, self.guarantee().span, notes, |word| {
            let ((mut message, mut checks), (front, back)) = (self.buffers(), word.split_at_mut(self.dimension()));
            packing::pack(front, 1, &mut message, 0);
            packing::pack(back, 1, &mut checks, 0);
            let outcome = self.correct_word(&mut message, &mut checks, self.locator.errors(), notes);
            packing::unpack(&message, 0, 1, front);
            packing::unpack(&checks, 0, 1, back);
            outcome.is_some()
        })
    }

    fn decode_packed(&self, batch: &mut Batch) -> bool {
        if batch.erased.is_some() {
            return false;
        }
        let (length, dimension, (mut aligned, mut checks)) = (self.length(), self.dimension(), self.buffers());
        for (index, outcome) in batch.outcomes.iter_mut().enumerate() {
            let is_aligned = dimension.is_multiple_of(8);
            let message =
                if is_aligned { &mut batch.messages[index * aligned.len()..][..aligned.len()] } else { &mut aligned };
            packing::copy(batch.words, index * length, message, 0, dimension);
            packing::copy(batch.words, index * length + dimension, &mut checks, 0, length - dimension);
            *outcome = self.correct_word(message, &mut checks, self.radius, Notes::NONE);
            if !is_aligned {
                packing::copy(&aligned, 0, batch.messages, index * dimension, dimension);
            }
        }
        true
    }
}
