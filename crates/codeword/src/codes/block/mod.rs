//! A block code is an encoding paired with a decoder. Chains, streams and tools know only this pair.

mod decoding;
mod encoding;
mod erasures;
mod short;

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::any::Any;
use core::ops::Deref;

pub(crate) use decoding::{Batch, Decoding, Guarantee, Outcome, Reach};
pub(crate) use encoding::{Distance, Encoding, Structure};
pub(crate) use erasures::{TOO_FAR, by_trials, differences, distinct_positions, erased_positions, span_of_trials};
use libm::log2;
use once_cell::race::OnceBox;
use short::Short;
use smallvec::SmallVec;

use super::{linear, soft};
use crate::Error;
use crate::algebra::packing;
use crate::working::{Notes, Value};

/// The most symbols in a word.
pub(crate) const LONGEST: usize = 1 << 20;

pub(crate) fn check_length(name: &'static str, length: u64) -> Result<usize, Error> {
    if length > LONGEST as u64 {
        return Err(Error::parameter(name, format!("a word of {length} symbols is too long: the limit is {LONGEST}")));
    }
    Ok(length as usize)
}

#[derive(Clone)]
pub(crate) struct Block {
    encoding: Arc<dyn Encoding>,
    decoding: Arc<dyn Decoding>,
    /// The most errors to accept, if that is fewer than the decoder might find.
    radius: Option<usize>,
    short: Arc<OnceBox<Option<Short>>>,
    quick: Arc<OnceBox<Distance>>,
}

impl Block {
    pub(crate) fn new(encoding: Arc<dyn Encoding>, decoding: Arc<dyn Decoding>) -> Self {
        Self { encoding, decoding, radius: None, short: Arc::default(), quick: Arc::default() }
    }

    /// A code that is its own decoder.
    pub(crate) fn whole(code: impl Encoding + Decoding + 'static) -> Self {
        let code = Arc::new(code);
        Self::new(code.clone(), code)
    }

    /// What [`whole`](Self::whole) was given, if it has this type and nothing was changed since.
    pub(crate) fn as_whole<T: Decoding>(&self) -> Option<&T> {
        let is_whole = core::ptr::addr_eq(&*self.encoding, &*self.decoding) && self.radius.is_none();
        (&*self.decoding as &dyn Any).downcast_ref().filter(|_| is_whole)
    }

    pub(crate) fn encoding(&self) -> &Arc<dyn Encoding> {
        &self.encoding
    }

    pub(crate) fn decoding(&self) -> &dyn Decoding {
        &*self.decoding
    }

    /// The code for a message of this many symbols, if it takes any; else the code as it is.
    pub(crate) fn fitted(&self, dimension: usize) -> Result<Cow<'_, Self>, Error> {
        if !self.has_any_length() {
            return Ok(Cow::Borrowed(self));
        }
        self.resized(dimension).map(Cow::Owned).ok_or_else(|| {
            let fault = if dimension == 0 { "short to hold a message" } else { "long for this decoder" };
            Error::parameter("word", format!("the word is too {fault}"))
        })
    }

    /// What is known of the distance, and what a fraction of a second can add.
    pub(crate) fn quick_distance(&self) -> Distance {
        *self.quick.get_or_init(|| Box::new(linear::distance(&**self)))
    }

    /// The same code, correcting at most `radius` errors.
    pub(crate) fn with_radius(self, radius: usize) -> Result<Self, Error> {
        if self.decoding.radius() == Some(radius) {
            return Ok(self);
        }
        let most = match self.decoding.reach() {
            Reach::Bounded | Reach::Open => self.decoding.radius().unwrap_or_else(|| self.decoding.guarantee().errors),
            Reach::Nearest if radius == 0 => 0,
            Reach::Nearest => match self.quick_distance() {
                Distance { least, is_exact: true } => (least - 1) / 2,
                _ => self.redundancy() / 2,
            },
        };
        if radius > most {
            let message = format!("this decoder corrects at most {most} of a word's errors, not {radius}");
            return Err(Error::parameter("correct", message));
        }
        Ok(Self { radius: Some(radius), short: Arc::default(), ..self })
    }

    /// The most errors that it ever corrects, if there is such a limit.
    pub(crate) fn radius(&self) -> Option<usize> {
        self.radius.or_else(|| self.decoding.radius())
    }

    pub(crate) fn guarantee(&self) -> Guarantee {
        self.decoding.guarantee().with_radius(self.radius)
    }

    pub(crate) fn takes_soft(&self) -> bool {
        (self.decoding.takes_soft() || self.erases_weak_symbols()) && self.radius.is_none()
    }

    /// Whether it is a Reed–Solomon code on bits, or as good, with a decoder that goes exactly to its capacity.
    fn erases_weak_symbols(&self) -> bool {
        let separable = self.redundancy() + 1;
        (self.field().characteristic() == 2 && self.field().degree() > 1 && self.redundancy() > 1)
            && (self.decoding.reach() == Reach::Bounded && self.distance().least == separable)
            && self.decoding.guarantee() == Guarantee::below(separable)
    }

    /// A random word passes the decoder with a chance of at most 2 to the minus this.
    pub(crate) fn detection_bits(&self) -> usize {
        self.radius().map_or(0, |radius| self.detection_bits_at(radius, 0))
    }

    /// The same for a decoder that corrects up to so many errors beside so many erasures.
    pub(crate) fn detection_bits_at(&self, errors: usize, erasures: usize) -> usize {
        let (length, order) = ((self.length() - erasures) as f64, f64::from(self.field().order()));
        // The largest shell is more than half of the sphere.
        let shell = (0..errors).map(|fewer| log2((length - fewer as f64) * (order - 1.0) / (fewer + 1) as f64));
        ((length - self.dimension() as f64) * log2(order) - shell.sum::<f64>() - errors.min(1) as f64) as usize
    }

    /// Facts for people, each with its heading.
    pub(crate) fn describe(&self) -> Vec<(&'static str, String)> {
        let Guarantee { errors, span } = self.guarantee();
        let corrects = match self.decoding.check() {
            Ok(()) if span == 0 => format!("errors ≤ {errors}"),
            Ok(()) if span < 2 * errors => format!("errors ≤ {errors}, or 2·errors + erasures ≤ {span}"),
            Ok(()) => format!("errors ≤ {errors}, with 2·errors + erasures ≤ {span}"),
            Err(refusal) => format!("nothing: {refusal}"),
        };
        [vec![("decoder", self.decoding.describe()), ("sure to correct", corrects)], self.encoding.describe()].concat()
    }

    /// Corrects a word in place, given its erased positions in ascending order.
    pub(crate) fn decode_word(&self, word: &mut [u16], erasures: &[usize]) -> Outcome {
        self.decode_noted(word, erasures, Notes::NONE)
    }

    /// The same, with its working.
    pub(crate) fn decode_noted(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> Outcome {
        notes.over(self.field()).facts(("received", ""), |pen| {
            [
                ("word", "received", pen.received(word, erasures)),
                ("decoder", "decoder", Value::Text(self.decoding.describe())),
            ]
        });
        self.correct_noted(word, erasures, notes)
    }

    /// The same, without the heading.
    pub(crate) fn correct_noted(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> Outcome {
        let bound = (self.decoding.reach() == Reach::Bounded).then(|| self.decoding.guarantee());
        let (erased, mut codeword) = (erasures.len(), SmallVec::<[u16; 256]>::from_slice(word));
        if let Some(bound) = bound.filter(|bound| !bound.covers(0, erased)) {
            notes.fail(|| format!("{erased} symbols are erased, and at most {} can be filled in", bound.span));
            return None;
        }
        if !self.decoding.correct(&mut codeword, erasures, notes) {
            return None;
        }
        let errors = differences(&codeword, word, erasures);
        if self.radius.is_some_and(|radius| errors > radius) || bound.is_some_and(|bound| !bound.covers(errors, erased))
        {
            notes.fail(|| {
                let Guarantee { errors: most, span } = self.guarantee();
                let most = if erased > 0 && bound.is_some() {
                    most.min((span - erased) / 2)
                } else {
                    self.radius().unwrap_or(most)
                };
                format!("that codeword differs from the word in {errors} of its known places, and the limit is {most}")
            });
            return None;
        }
        word.copy_from_slice(&codeword);
        Some((errors + erased) as u32)
    }

    /// Writes the codeword of a value for each bit, or else their signs. Unless its decoder takes soft values
    /// itself, the signs have failed already. The outcome counts the symbols that were wrong or missing.
    pub(crate) fn decode_soft(&self, values: &[i8], word: &mut [u16]) -> Outcome {
        let symbols = || values.chunks_exact(self.field().symbol_bits());
        let signs = |values: &[i8]| values.iter().fold(0, |symbol, &value| symbol << 1 | u16::from(value > 0));
        let write_signs = |word: &mut [u16]| word.iter_mut().zip(symbols()).for_each(|(to, from)| *to = signs(from));
        if self.decoding.takes_soft() {
            let is_decoded = self.decoding.decode_soft(values, word);
            if !is_decoded {
                write_signs(word);
            }
            let changed = word.iter().zip(values).map(|(&bit, &value)| u32::from(value.signum() != 2 * bit as i8 - 1));
            return is_decoded.then(|| changed.sum());
        }
        write_signs(word);
        soft::erasing::decode(self, values, word).then(|| {
            let is_changed =
                |&(&symbol, values): &(&u16, &[i8])| symbol != signs(values) || values.iter().all(|&v| v == 0);
            word.iter().zip(symbols()).filter(is_changed).count() as u32
        })
    }

    fn short(&self) -> Option<&Short> {
        self.short.get_or_init(|| Box::new(Short::new(&**self))).as_ref()
    }

    /// Encodes `count` packed messages into zeroed bytes.
    pub(crate) fn encode_batch(&self, count: usize, messages: &[u8], words: &mut [u8]) {
        match self.short() {
            Some(short) => short.encode(count, messages, words),
            None if self.encoding.encode_packed(count, messages, words) => {}
            None => self.encode_by_word(count, messages, words),
        }
    }

    pub(crate) fn decode_batch(&self, mut batch: Batch) {
        if batch.erased.is_some() && self.radius.is_none() && self.decoding.decode_packed(&mut batch) {
            return;
        }
        // Words with erasures go one by one, and their results replace those of the fast way.
        let (word_bits, message_bits) = self.bits();
        let has_erasures = |&index: &usize| {
            batch.erased.is_some_and(|erased| packing::any_set(erased, index * word_bits..(index + 1) * word_bits))
        };
        let count = if batch.erased.is_some() { batch.outcomes.len() } else { 0 };
        let marked: Vec<_> = (0..count).filter(has_erasures).collect();
        if 2 * marked.len() > batch.outcomes.len() {
            return self.decode_by_word(0..count, &mut batch);
        }
        let (mut messages, mut outcomes) = (Vec::new(), vec![None; count]);
        if !marked.is_empty() {
            messages.resize(batch.messages.len(), 0);
            let (words, erased) = (&mut *batch.words, batch.erased);
            let mut aside = Batch { words, erased, messages: &mut messages, outcomes: &mut outcomes };
            self.decode_by_word(marked.iter().copied(), &mut aside);
        }
        batch.erased = None;
        self.decode_unerased(&mut batch);
        for index in marked {
            packing::copy(&messages, index * message_bits, batch.messages, index * message_bits, message_bits);
            batch.outcomes[index] = outcomes[index];
        }
    }

    fn decode_unerased(&self, batch: &mut Batch) {
        match self.short() {
            Some(short) if short.has_corrections() => short.decode(self, batch),
            _ if self.radius.is_none() && self.decoding.decode_packed(batch) => {}
            Some(short) => short.decode(self, batch),
            None => self.decode_by_word(0..batch.outcomes.len(), batch),
        }
    }

    /// The bits of a word and of a message.
    fn bits(&self) -> (usize, usize) {
        (self.length() * self.field().symbol_bits(), self.dimension() * self.field().symbol_bits())
    }

    fn decode_by_word(&self, indices: impl Iterator<Item = usize>, batch: &mut Batch) {
        let (width, (word_bits, message_bits)) = (self.field().symbol_bits(), self.bits());
        let (mut message, mut word, mut erasures) = (vec![0; self.dimension()], vec![0; self.length()], Vec::new());
        for index in indices {
            if let Some(erased) = batch.erased {
                packing::unpack(erased, index * word_bits, width, &mut word);
                erased_positions(&word, &mut erasures);
            }
            packing::unpack(batch.words, index * word_bits, width, &mut word);
            batch.outcomes[index] = self.decode_word(&mut word, &erasures);
            self.read_message(&word, &mut message);
            packing::pack(&message, width, batch.messages, index * message_bits);
        }
    }
}

impl Deref for Block {
    type Target = dyn Encoding;

    fn deref(&self) -> &Self::Target {
        &*self.encoding
    }
}
