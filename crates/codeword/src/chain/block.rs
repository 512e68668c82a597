//! A block code as a stage: whole words in batches, then a last word that may be shortened.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use super::{Ending, Marks, Pass, Role, Setting, Signal, Stage, Tally};
use crate::algebra::{Bits, Field, packing};
use crate::codes::{Batch, Block, Outcome};
use crate::{Error, Order, parallel};

/// The coded bits in one thread's share of a batch.
const JOB_BITS: usize = 1 << 19;
/// Garbage passes with doubtful erasures at most once in 2 to this many words.
const SAFE_MARGIN: usize = 24;

pub(crate) struct BlockStage {
    code: Block,
    spec: String,
    message_positions: Option<Vec<usize>>,
    width: usize,
    message_bits: usize,
    word_bits: usize,
}

impl BlockStage {
    pub(crate) fn new(code: Block, spec: String) -> Self {
        let width = code.field().symbol_bits();
        let (message_bits, word_bits) = (code.dimension() * width, code.length() * width);
        Self { message_positions: code.message_positions(), code, spec, width, message_bits, word_bits }
    }

    /// Where the message lies in a word, if a last partial message goes as a shortened word.
    fn shortening(&self, ending: Ending) -> Option<&[usize]> {
        self.message_positions.as_deref().filter(|_| ending == Ending::Exact)
    }

    /// The words in a job: so many that each job starts on a byte boundary.
    fn job_words(&self) -> usize {
        (JOB_BITS / self.word_bits).max(1).next_multiple_of(if self.width.is_multiple_of(8) { 1 } else { 8 })
    }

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

    fn encode_whole_words(&self, input: &mut Signal, output: &mut Signal) {
        let (count, job) = (input.len() / self.message_bits, self.job_words());
        let messages =
            input.bits.as_bytes()[..(count * self.message_bits).div_ceil(8)].chunks(job * self.message_bits / 8);
        output.bits.append_with(count * self.word_bits, |words| {
            let jobs = messages.zip(words.chunks_mut(job * self.word_bits / 8)).enumerate();
            parallel::map(jobs, |(index, (messages, words))| {
                self.code.encode_batch(job.min(count - index * job), messages, words);
            });
        });
        input.remove_front(count * self.message_bits);
    }

    fn encode_shortened(&self, positions: &[usize], input: &mut Signal, output: &mut Signal) {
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

    /// Settles which symbols in the first `bits` of the input are erased. If that is in doubt, it
    /// returns their number in each word of `word_bits`.
    fn sift_marks(&self, input: &mut Signal, bits: usize, word_bits: usize, marks: Marks) -> Vec<usize> {
        if !(marks.are_zeros || marks.are_doubtful) || input.erased.is_empty() {
            return Vec::new();
        }
        let (mut sifted, mut counts) = (Bits::new(), vec![0; bits / word_bits]);
        sifted.resize(bits);
        for start in (0..bits.min(input.erased.len())).step_by(self.width) {
            let erased = packing::read(input.erased.as_bytes(), start, self.width).count_ones() as usize;
            if erased >= if marks.are_zeros { self.width } else { 1 } {
                counts[start / word_bits] += usize::from(marks.are_doubtful);
                sifted.fill(start..bits.min(start + self.width));
            }
        }
        sifted.append_range(input.erased.as_bytes(), bits..input.erased.len().max(bits));
        input.erased = sifted;
        counts
    }

    /// The outcome of a word with doubtful erasures, if it kept enough checks in hand.
    fn vet(&self, outcome: Outcome, erasures: usize) -> Outcome {
        let margin = |changed: u32| self.code.detection_bits_at((changed as usize).saturating_sub(erasures), erasures);
        outcome.filter(|&changed| erasures == 0 || margin(changed) >= self.code.detection_bits().min(SAFE_MARGIN))
    }

    fn decode_whole_words(
        &self,
        input: &mut Signal,
        output: &mut Signal,
        marks: Marks,
        keeps_marks: bool,
        tally: &mut Tally,
    ) {
        let (count, job, start) = (input.len() / self.word_bits, self.job_words(), output.len());
        let doubtful = self.sift_marks(input, count * self.word_bits, self.word_bits, marks);
        let (bytes, job_bytes) = ((count * self.word_bits).div_ceil(8), job * self.word_bits / 8);
        if !input.erased.is_empty() {
            input.erased.resize(input.erased.len().max(count * self.word_bits));
        }
        let (words, erased) = (&mut input.bits.as_mut_bytes()[..bytes], input.erased.as_bytes());
        let mut outcomes = vec![None; count];
        output.bits.append_with(count * self.message_bits, |messages| {
            let messages = messages.chunks_mut(job * self.message_bits / 8);
            let jobs = words.chunks_mut(job_bytes).zip(messages).zip(outcomes.chunks_mut(job)).enumerate();
            parallel::map(jobs, |(index, ((words, messages), outcomes))| {
                let erased = erased.get(index * job_bytes..index * job_bytes + words.len());
                self.code.decode_batch(Batch { words, erased, messages, outcomes });
            });
        });
        outcomes.iter_mut().zip(doubtful).for_each(|(outcome, erasures)| *outcome = self.vet(*outcome, erasures));
        self.record(&outcomes, start, output, keeps_marks.then_some(&input.erased), tally);
        input.remove_front(count * self.word_bits);
    }

    /// Decodes the whole words of a soft signal.
    fn decode_soft_words(&self, input: &mut Signal, output: &mut Signal, tally: &mut Tally) {
        let (count, start) = (input.len() / self.word_bits, output.len());
        let jobs =
            parallel::map(input.soft[..count * self.word_bits].chunks(self.job_words() * self.word_bits), |job| {
                let (mut word, mut messages) =
                    (vec![0; self.word_bits], vec![0; job.len() / self.word_bits * self.message_bits]);
                let words = job.chunks(self.word_bits).zip(messages.chunks_mut(self.message_bits));
                (
                    words
                        .map(|(values, message)| self.code.decode_soft(values, &mut word, message))
                        .collect::<Vec<_>>(),
                    messages,
                )
            });
        jobs.iter().for_each(|(_, messages)| output.bits.append_flags(messages, |bit| bit != 0));
        self.record(
            &jobs.into_iter().flat_map(|(outcomes, _)| outcomes).collect::<Vec<_>>(),
            start,
            output,
            None,
            tally,
        );
        input.remove_front(count * self.word_bits);
    }

    /// Counts words whose messages begin at `start`, and erases those that failed: all of each, unless it
    /// failed by the number of its own `marks`.
    fn record(&self, outcomes: &[Outcome], start: usize, output: &mut Signal, marks: Option<&Bits>, tally: &mut Tally) {
        let failed = tally.failed;
        tally.record_all(outcomes, self.unit());
        for (index, _) in
            outcomes.iter().enumerate().take_while(|_| tally.failed > failed).filter(|(_, outcome)| outcome.is_none())
        {
            let is_marked = |&position: &usize| {
                let place = index * self.word_bits + position * self.width;
                marks.is_some_and(|marks| packing::read(marks.as_bytes(), place, self.width) != 0)
            };
            let is_swamped =
                || marks.is_some() && (0..self.code.length()).filter(is_marked).count() > self.code.guarantee().span;
            let first = start + index * self.message_bits;
            match self.message_positions.as_ref().filter(|_| is_swamped()) {
                Some(positions) => {
                    let marked =
                        (first..).step_by(self.width).zip(positions).filter(|(_, position)| is_marked(position));
                    marked.for_each(|(place, _)| output.erase(place..place + self.width));
                }
                None => output.erase(first..first + self.message_bits),
            }
        }
    }

    /// Decodes with zeros for the bits that were not sent. A correction there is a failure.
    fn decode_shortened(&self, positions: &[usize], input: &mut Signal, output: &mut Signal) -> Outcome {
        let bits = input.len() - (self.word_bits - self.message_bits);
        if let Some(code) = self.code.resized(bits / self.width) {
            let mut tally = Tally::default();
            Self::new(code, String::new()).decode_whole_words(input, output, Marks::default(), false, &mut tally);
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
        let outcome = self.code.decode_word(&mut word, &erasures).filter(|_| {
            word.iter().zip(&sent).all(|(&symbol, count)| u32::from(symbol) & ((1 << (self.width - count)) - 1) == 0)
        });
        let word = if outcome.is_some() { word } else { received };
        let (message, end): (Vec<_>, _) =
            (positions[first..].iter().map(|&place| word[place]).collect(), output.len() + bits);
        output.bits.append_symbols(&message, self.width);
        output.resize(end);
        outcome
    }
}

impl Stage for BlockStage {
    fn field(&self) -> &Field {
        self.code.field()
    }

    fn unit(&self) -> (usize, usize) {
        (self.message_bits, self.word_bits)
    }

    fn describe(&self) -> Vec<(&'static str, String)> {
        self.code.describe()
    }

    fn role(&self) -> Role<'_> {
        Role::Block(&self.code)
    }

    fn check_decodable(&self) -> Result<(), Error> {
        self.code.decoding().check()
    }

    fn keeps_length(&self) -> bool {
        self.message_positions.is_some()
    }

    fn coded_bits(&self, message_bits: u64, ending: Ending) -> u64 {
        let words = message_bits.div_ceil(self.message_bits as u64);
        match self.shortening(ending) {
            Some(_) => message_bits.saturating_add(words.saturating_mul((self.word_bits - self.message_bits) as u64)),
            None => words.saturating_mul(self.word_bits as u64),
        }
    }

    fn encoder(self: Arc<Self>, ending: Ending) -> Box<dyn Pass> {
        Box::new(Encoder(self, ending))
    }

    fn decoder(self: Arc<Self>, setting: Setting) -> Box<dyn Pass> {
        Box::new(Decoder(self, setting))
    }
}

impl fmt::Display for BlockStage {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.spec)
    }
}

struct Encoder(Arc<BlockStage>, Ending);

impl Pass for Encoder {
    fn run(&mut self, input: &mut Signal, output: &mut Signal, last: bool, _: &mut Tally) -> Result<(), Error> {
        let Self(stage, ending) = self;
        stage.encode_whole_words(input, output);
        match stage.shortening(*ending) {
            _ if !last || input.len() == 0 => {}
            Some(positions) => stage.encode_shortened(positions, input, output),
            None => {
                input.resize(stage.message_bits);
                stage.encode_whole_words(input, output);
            }
        }
        Ok(())
    }
}

struct Decoder(Arc<BlockStage>, Setting);

impl Pass for Decoder {
    fn run(&mut self, input: &mut Signal, output: &mut Signal, last: bool, tally: &mut Tally) -> Result<(), Error> {
        let Self(stage, setting) = self;
        if input.is_soft() {
            stage.decode_soft_words(input, output, tally);
            let rest = if last { core::mem::take(&mut input.soft) } else { return Ok(()) };
            input.append_signs(&rest);
        }
        stage.decode_whole_words(input, output, setting.marks, setting.keeps_marks, tally);
        let (start, rest) = (output.len(), input.len());
        if !last || rest == 0 {
            return Ok(());
        }
        let outcome = match stage.shortening(setting.ending) {
            Some(positions) if rest > stage.word_bits - stage.message_bits => {
                let doubtful = stage.sift_marks(input, rest, rest, setting.marks).pop().unwrap_or(0);
                stage.vet(stage.decode_shortened(positions, input, output), doubtful)
            }
            // The stream was cut off. Erasure decoding could mend this word, but not what followed it.
            _ => {
                output.append_range(input, 0..rest.min(stage.message_bits));
                None
            }
        };
        tally.record(outcome.map(u64::from), stage.unit());
        if outcome.is_none() {
            output.erase(start..output.len());
        }
        Ok(())
    }
}
