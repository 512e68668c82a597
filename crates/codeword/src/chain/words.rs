//! Single words through any code or chain.

use alloc::vec::Vec;
use alloc::{format, vec};

use super::{Code, Lengths, Pipeline, Reception, Role, Signal, working};
use crate::algebra::{Bits, Field, packing};
use crate::codes::Block;
use crate::working::{Notes, Working, record};
use crate::{Convolutional, Error, Word};

/// A received word, corrected.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    message: Word,
    codeword: Vec<u16>,
    errors: Vec<usize>,
}

impl Decoded {
    fn new(message: Word, codeword: Vec<u16>, received: &Word) -> Self {
        let differences = received.iter().zip(&codeword).enumerate().filter(|(_, (was, is))| *was != Some(**is));
        Self { errors: differences.map(|(position, _)| position).collect(), message, codeword }
    }

    /// The message. The decoders `truncated` and `exhaustive` stop a window before its end, and
    /// leave a tie erased.
    pub fn message(&self) -> &Word {
        &self.message
    }

    /// The codeword that the message encodes to, with 0 for any tie. For a convolutional code with
    /// `termination=stream`, it starts in the state that suits the received word best.
    pub fn codeword(&self) -> &[u16] {
        &self.codeword
    }

    /// The positions that were changed or erased, ascending. A clean word has none.
    pub fn errors(&self) -> &[usize] {
        &self.errors
    }
}

/// A word that was corrected, or else its message as received.
type Reading = Result<Decoded, Word>;

impl Code {
    /// The codeword of a message.
    ///
    /// A convolutional code takes any number of ticks or frames. A chain takes any number of its
    /// first code's messages, and adds zeros where a later stage needs more.
    pub fn encode(&self, message: &[u16]) -> Result<Vec<u16>, Error> {
        self.encode_noted(message, Notes::NONE)
    }

    /// The codeword of a message, and how it comes about.
    pub fn explain_encoding(&self, message: &[u16]) -> Result<(Vec<u16>, Working), Error> {
        let (codeword, working) = record(self.message_field(), |notes| self.encode_noted(message, notes), |_| false);
        Ok((codeword?, working))
    }

    fn encode_noted(&self, message: &[u16], notes: Notes) -> Result<Vec<u16>, Error> {
        self.message_field().check(message)?;
        if let Role::Block(block) = self.role() {
            let block = block.fitted(message.len())?;
            block.check_message(message)?;
            if notes.is_on() {
                block.explain(message, notes);
            }
            return Ok(block.codeword(message));
        }
        let (width, step, mut bits) = (self.message_field().symbol_bits(), self.message_step(), Bits::new());
        if !(message.len() * width).is_multiple_of(step) {
            return Err(Error::Batch { what: "message", unit: step / width, found: message.len() });
        }
        bits.append_symbols(message, width);
        let mut pipeline = self.send(bits, notes.is_on())?;
        self.explain_stages(&mut pipeline, false, notes);
        Ok(unpack(&pipeline.output.bits, self.field()))
    }

    /// An encoder that has taken a whole message, and the zeros that fit in the same word.
    pub(super) fn send(&self, mut message: Bits, is_tapped: bool) -> Result<Pipeline, Error> {
        let lengths = Lengths::padded(self.stages());
        let mut pipeline = Pipeline::encoder(&lengths);
        message.resize(self.with_padding(&lengths, message.len()) as usize);
        (pipeline.input().bits, pipeline.taps) = (message, is_tapped.then(Vec::new));
        pipeline.run(true)?;
        Ok(pipeline)
    }

    /// The bits of a message and of the zeros that fit in its word. The first stage ends after those.
    pub(super) fn with_padding(&self, lengths: &Lengths, message_bits: usize) -> u64 {
        lengths.longest_message(lengths.coded_bits(message_bits as u64), self.message_step() as u64)
    }

    /// Corrects a word, or returns [`Error::Uncorrectable`].
    pub fn decode(&self, received: &Word) -> Result<Decoded, Error> {
        self.decode_or_read(received, Notes::NONE)?.map_err(|_| Error::Uncorrectable)
    }

    /// What [`decode`](Self::decode) gives, or nothing for a word that fails, and the steps that led there.
    pub fn explain_decoding(&self, received: &Word) -> Result<(Option<Decoded>, Working), Error> {
        let (reading, working) =
            record(self.field(), |notes| self.decode_or_read(received, notes), |reading| matches!(reading, Ok(Err(_))));
        Ok((reading?.ok(), working))
    }

    fn explain_stages(&self, pipeline: &mut Pipeline, is_decoding: bool, notes: Notes) {
        if let Some(mut signals) = pipeline.taps.take() {
            signals.push(pipeline.output.clone());
            working::explain(self.stages(), &signals, is_decoding, notes);
        }
    }

    pub(crate) fn decode_or_read(&self, received: &Word, notes: Notes) -> Result<Reading, Error> {
        self.field().check(received.symbols())?;
        self.check_decodable()?;
        if let Role::Block(block) = self.role() {
            return decode_block(
                &*block.fitted(received.symbols().len().saturating_sub(block.redundancy()))?,
                received,
                notes,
            );
        }
        let (width, mut signal) = (self.field().symbol_bits(), Signal::default());
        signal.bits.append_symbols(received.symbols(), width);
        received.erasures().iter().for_each(|position| signal.erase(position * width..(position + 1) * width));
        if let Role::Convolutional(code) = self.role()
            && let Some(decoded) = decode_by_hand(code, &signal, received, notes)?
        {
            return Ok(Ok(decoded));
        }
        let (lengths, message_bits) = (Lengths::padded(self.stages()), self.message_bits(received.symbols().len())?);
        let mut pipeline = Pipeline::decoder(&lengths, Reception { keeps_failed: true, ..Reception::HARD });
        *pipeline.input() = signal.clone();
        pipeline.taps = notes.is_on().then(Vec::new);
        pipeline.finish_decoding(&lengths, message_bits)?;
        self.explain_stages(&mut pipeline, true, notes);
        let is_whole = pipeline.is_whole(message_bits);
        pipeline.output.resize(message_bits as usize);
        let message = unpack(&pipeline.output.bits, self.message_field());
        if !is_whole {
            notes.fail(|| match self.outermost().role() {
                Role::Convolutional(_) => {
                    "some message bits are not known: all that they affect is erased, or their walks tie".into()
                }
                _ if self.stages().outermost_code().is_none() => "no stage is a code that could fill an erasure".into(),
                _ => "a word of the outermost code could not be corrected, or its frame was not found".into(),
            });
            return Ok(Err(message.into()));
        }
        let joined = self.as_convolutional().and_then(|code| code.joined_codeword(&signal.to_soft(), &message));
        let codeword = joined.map_or_else(|| self.encode(&message), Ok)?;
        Ok(Ok(Decoded::new(message.into(), codeword, received)))
    }

    /// The bits of the message in a word of this many symbols.
    pub(super) fn message_bits(&self, found: usize) -> Result<u64, Error> {
        let (lengths, step) = (Lengths::padded(self.stages()), self.message_step() as u64);
        let width = self.field().symbol_bits() as u64;
        let message_bits = lengths.longest_message((found as u64).saturating_mul(width), step);
        let [below, above] = [message_bits, message_bits + step].map(|bits| lengths.coded_bits(bits) / width);
        if below != found as u64 {
            let message =
                format!("no word of this chain has length {found}: the nearest lengths are {below} and {above}");
            return Err(Error::parameter("word", message));
        }
        Ok(message_bits)
    }

    /// The bits of which a typed message is a multiple.
    pub(super) fn message_step(&self) -> usize {
        match self.outermost().role() {
            Role::Block(_) | Role::Sectors | Role::Line => self.outermost().unit().0,
            Role::Convolutional(code) => code.message_unit(),
            _ => 1,
        }
    }
}

pub(super) fn unpack(bits: &Bits, field: &Field) -> Vec<u16> {
    let mut symbols = vec![0; bits.len() / field.symbol_bits()];
    packing::unpack(bits.as_bytes(), 0, field.symbol_bits(), &mut symbols);
    symbols
}

fn decode_block(block: &Block, received: &Word, notes: Notes) -> Result<Reading, Error> {
    Error::check_length("word", block.length(), received.symbols().len())?;
    let (mut codeword, mut message) = (received.symbols().to_vec(), vec![0; block.dimension()]);
    let outcome = block.decode_noted(&mut codeword, received.erasures(), notes);
    block.read_message(&codeword, &mut message);
    if outcome.is_some() {
        return Ok(Ok(Decoded::new(message.into(), codeword, received)));
    }
    let symbols: Vec<_> = received.iter().collect();
    let as_received = block.message_positions().map(|places| places.iter().map(|&place| symbols[place]).collect());
    Ok(Err(as_received.unwrap_or_else(|| message.into())))
}

/// Checks the length of a word, and decodes it if it is one word for a textbook decoder.
fn decode_by_hand(
    code: &Convolutional,
    signal: &Signal,
    received: &Word,
    notes: Notes,
) -> Result<Option<Decoded>, Error> {
    let is_one_word = code.word_symbols(signal.len())? == signal.len();
    let Some(digits) = is_one_word.then(|| code.decide_by_hand(&signal.to_soft(), notes)).flatten() else {
        return Ok(None);
    };
    let (guess, mut sent): (Bits, _) = (digits.iter().map(|&digit| digit == Some(true)).collect(), Bits::new());
    code.encode_on(&mut Default::default(), guess.as_bytes(), 0..guess.len(), false, &mut sent);
    let message: Word = digits.into_iter().map(|digit| digit.map(u16::from)).collect();
    code.explain(&signal.to_soft(), message.symbols(), true, notes);
    Ok(Some(Decoded::new(message, sent.iter().map(u16::from).collect(), received)))
}
