//! Many words of one size through any code or chain.

use alloc::vec::Vec;
use alloc::{format, vec};

use super::{Code, Lengths, Marks, Memory, Pipeline, Reception, Role, Signal};
use crate::algebra::{Bits, packing};
use crate::codes::{Outcome, count_whole};
use crate::stream::quantised;
use crate::{Error, Outcomes, ReedSolomon, Symbol, parallel};

/// The coded bits that go through the stages together: they stay in the second cache.
const TILE_BITS: usize = 1 << 19;

/// A code at work on words that lie end to end, a symbol to an element. Each fares as it would alone.
///
/// ```
/// let code: codeword::Code = "golay(24)".parse()?;
/// let batch = code.batch(12)?;
/// let (mut words, mut messages) = ([0u8; 2 * 24], [0u8; 2 * 12]);
/// batch.encode(&[1u8; 2 * 12], &mut words)?;
/// words[21..28].iter_mut().for_each(|bit| *bit ^= 1);
/// let outcomes = batch.decode(&words, &[], &mut messages)?;
/// assert_eq!(outcomes.iter().collect::<Vec<_>>(), [Ok(3), Err(codeword::Error::Uncorrectable)]);
/// # Ok::<(), codeword::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Batch {
    code: Code,
    message_length: usize,
    word_length: usize,
    /// Whether words can follow each other through the stages without meeting, or counting each other as sectors do.
    are_apart: bool,
}

impl Code {
    /// For messages of this many symbols: k for a block code, and otherwise any that [`encode`](Self::encode) takes.
    pub fn batch(&self, message_length: usize) -> Result<Batch, Error> {
        let (width, step) = (self.message_field().symbol_bits(), self.message_step());
        let bits = message_length.saturating_mul(width);
        match self.role() {
            Role::Block(block) => {
                Error::check_length("message", block.fitted(message_length)?.dimension(), message_length)?
            }
            _ if bits == 0 => return Err(Error::parameter("word", "a message needs at least one symbol")),
            _ => _ = count_whole("message", step.div_ceil(width), message_length)?,
        }
        // A frame is only a quicker way to send such a word, and some decoders have none.
        let code = self.framed(bits).unwrap_or_else(|_| self.clone());
        let stages = code.stages();
        let are_apart = stages.memory() == Memory::None
            && stages.framer().is_none()
            && stages.audio_channels().is_none()
            && !stages.iter().any(|stage| matches!(stage.role(), Role::Sectors))
            && stages.outermost_code().is_some()
            && bits.is_multiple_of(stages.unit().0);
        let word_length = Lengths::padded(stages).coded_bits(bits as u64) as usize / code.field().symbol_bits();
        Ok(Batch { code, message_length, word_length, are_apart })
    }

    /// The message symbols that a word of this many holds.
    pub fn message_length(&self, word_length: usize) -> Result<usize, Error> {
        let Role::Block(block) = self.role() else {
            return Ok(self.message_bits(word_length)? as usize / self.message_field().symbol_bits());
        };
        let block = block.fitted(word_length.saturating_sub(block.redundancy()))?;
        Error::check_length("word", block.length(), word_length).map(|()| block.dimension())
    }
}

impl Batch {
    /// The symbols in a message.
    pub fn message_length(&self) -> usize {
        self.message_length
    }

    /// The symbols in a word.
    pub fn word_length(&self) -> usize {
        self.word_length
    }

    /// The bits in a word, and so its soft values.
    pub fn word_bits(&self) -> usize {
        self.word_length * self.code.field().symbol_bits()
    }

    /// If the code is plain systematic Reed–Solomon: the codec, which gives the same results for hard words with
    /// fewer copies, and where the message starts in a word.
    #[doc(hidden)]
    pub fn as_reed_solomon(&self) -> Option<(&ReedSolomon, usize)> {
        let Role::Block(block) = self.code.role() else { return None };
        Some((block.as_whole()?, *block.message_positions()?.first()?))
    }

    fn message_bits(&self) -> usize {
        self.message_length * self.code.message_field().symbol_bits()
    }

    fn tile(&self) -> usize {
        match TILE_BITS / self.word_bits() {
            _ if !self.are_apart => 1,
            count @ 64.. => count / 64 * 64,
            count => count.max(1),
        }
    }

    /// Writes the codeword of each message.
    pub fn encode<M: Symbol, W: Symbol>(&self, messages: &[M], words: &mut [W]) -> Result<(), Error> {
        let (code, count) = (&self.code, count_whole("message", self.message_length, messages.len())?);
        Error::check_length("batch of words", count.saturating_mul(self.word_length), words.len())?;
        code.field().check_fit::<W>()?;
        let tiles =
            messages.chunks(self.tile() * self.message_length).zip(words.chunks_mut(self.tile() * self.word_length));
        let encode = |(messages, words): (&[M], &mut [W])| {
            code.message_field().check(messages)?;
            if let Role::Block(block) = code.role()
                && block.listed_messages().is_some()
            {
                let widened = |message: &[M]| message.iter().map(|&symbol| symbol.into()).collect::<Vec<_>>();
                messages.chunks(self.message_length).try_for_each(|message| block.check_message(&widened(message)))?;
            }
            let sent = code.send(packed(messages, code.message_field().symbol_bits()), false)?.output.bits;
            unpack(&sent, code.field().symbol_bits(), words);
            Ok(())
        };
        parallel::map(tiles, encode).into_iter().collect()
    }

    /// Writes the message of each word. That of a word that fails is as received.
    ///
    /// `erased` is empty, or has a flag for each symbol. For a chain, an outcome counts the symbols that its
    /// outermost code corrected.
    pub fn decode<W: Symbol, M: Symbol>(
        &self,
        words: &[W],
        erased: &[bool],
        messages: &mut [M],
    ) -> Result<Outcomes, Error> {
        if !erased.is_empty() {
            Error::check_length("mask", words.len(), erased.len())?;
        }
        let (field, length) = (self.code.field(), self.word_length);
        self.run(count_whole("word", length, words.len())?, Marks::default(), messages, |first, count| {
            let (range, width) = (first * length..(first + count) * length, field.symbol_bits());
            field.check(&words[range.clone()])?;
            let mut signal = Signal { bits: packed(&words[range.clone()], width), ..Signal::default() };
            let positions = erased.get(range).unwrap_or_default().iter().enumerate().filter(|(_, flag)| **flag);
            positions.for_each(|(position, _)| signal.erase(position * width..(position + 1) * width));
            Ok(signal)
        })
    }

    /// The same for a value for each bit: positive for a one, and zero for an erasure.
    pub fn decode_soft<M: Symbol>(&self, values: &[i8], messages: &mut [M]) -> Result<Outcomes, Error> {
        self.run_soft(values, messages, <[i8]>::to_vec)
    }

    /// The same for floats of any amplitude. NaN is an erasure.
    pub fn decode_floats<M: Symbol>(&self, values: &[f32], messages: &mut [M]) -> Result<Outcomes, Error> {
        self.run_soft(values, messages, |values| match self.code.stages().takes_soft() {
            true => quantised(values, self.word_bits()),
            false => values.iter().map(|&value| i8::from(value > 0.0) - i8::from(value < 0.0)).collect(),
        })
    }

    fn run_soft<T: Sync, M: Symbol>(
        &self,
        values: &[T],
        messages: &mut [M],
        quantise: impl Fn(&[T]) -> Vec<i8> + Sync,
    ) -> Result<Outcomes, Error> {
        let (field, bits) = (self.code.field(), self.word_bits());
        if field.characteristic() != 2 {
            return Err(Error::parameter(
                "word",
                format!("soft values are for bits, and the symbols of {field} have none"),
            ));
        }
        let marks = Marks { are_zeros: true, are_doubtful: false };
        self.run(count_whole("word", bits, values.len())?, marks, messages, |first, count| {
            let (soft, mut signal) = (quantise(&values[first * bits..][..count * bits]), Signal::default());
            if self.code.stages().takes_soft() {
                signal.soft = soft
            } else {
                signal.append_signs(&soft)
            }
            Ok(signal)
        })
    }

    /// `read` gives so many words from a first one.
    fn run<M: Symbol>(
        &self,
        count: usize,
        marks: Marks,
        messages: &mut [M],
        read: impl Fn(usize, usize) -> Result<Signal, Error> + Sync,
    ) -> Result<Outcomes, Error> {
        Error::check_length("batch of messages", count.saturating_mul(self.message_length), messages.len())?;
        self.code.message_field().check_fit::<M>()?;
        self.code.check_decodable()?;
        let (tile, mut outcomes) = (self.tile(), vec![None; count]);
        let tiles = messages.chunks_mut(tile * self.message_length).zip(outcomes.chunks_mut(tile)).enumerate();
        let results = parallel::map(tiles, |(index, (messages, outcomes))| {
            let decoded = self.decode_tile(read(index * tile, outcomes.len())?, marks, outcomes)?;
            unpack(&decoded, self.code.message_field().symbol_bits(), messages);
            Ok(())
        });
        results.into_iter().collect::<Result<(), Error>>().map(|()| Outcomes(outcomes))
    }

    fn decode_tile(&self, signal: Signal, marks: Marks, outcomes: &mut [Outcome]) -> Result<Bits, Error> {
        let (lengths, bits) = (Lengths::padded(self.code.stages()), outcomes.len() * self.message_bits());
        let mut pipeline = Pipeline::decoder(&lengths, Reception { marks, keeps_failed: true, is_adrift: false });
        *pipeline.input() = signal;
        pipeline.tally.outcomes = self.are_apart.then(Vec::new);
        let sent = self.code.with_padding(&lengths, bits);
        pipeline.finish_decoding(&lengths, sent)?;
        let is_whole = pipeline.is_whole(sent);
        let Pipeline { tally, mut output, .. } = pipeline;
        let narrow = |symbols: Option<u64>| symbols.map(|symbols| u32::try_from(symbols).unwrap_or(u32::MAX));
        match tally.outcomes {
            Some(words) => {
                let each = words.chunks((words.len() / outcomes.len()).max(1));
                outcomes
                    .iter_mut()
                    .zip(each)
                    .for_each(|(outcome, words)| *outcome = narrow(words.iter().copied().sum()));
            }
            None => outcomes.fill(narrow(is_whole.then_some(tally.symbols))),
        }
        output.resize(bits);
        Ok(output.bits)
    }
}

fn packed<T: Symbol>(symbols: &[T], width: usize) -> Bits {
    let mut bits = Bits::new();
    match T::as_bytes(symbols) {
        Some(bytes) if width == 8 => return bytes.to_vec().into(),
        _ if width == 1 => bits.append_flags(symbols, |symbol| symbol.into() != 0),
        _ => bits.append_symbols(&symbols.iter().map(|&symbol| symbol.into()).collect::<Vec<_>>(), width),
    }
    bits
}

fn unpack<T: Symbol>(bits: &Bits, width: usize, symbols: &mut [T]) {
    match T::as_mut_bytes(symbols) {
        Some(bytes) if width == 8 => return bytes.copy_from_slice(&bits.as_bytes()[..bytes.len()]),
        _ => {}
    }
    let mut wide = [0; 512];
    for (index, symbols) in symbols.chunks_mut(wide.len()).enumerate() {
        packing::unpack(bits.as_bytes(), index * wide.len() * width, width, &mut wide[..symbols.len()]);
        symbols.iter_mut().zip(wide).for_each(|(symbol, wide)| *symbol = T::narrow(wide));
    }
}
