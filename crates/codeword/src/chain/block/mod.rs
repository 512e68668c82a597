//! A block code as a stage: whole words in batches, then a last word that may be shortened.

mod shortened;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use super::{Ending, Marks, Pass, Role, Setting, Signal, Stage, Tally};
use crate::algebra::{Bits, Field, packing};
use crate::codes::{Batch, Block, Outcome};
use crate::{Error, parallel};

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
        let trials = self.code.decoding().soft_trials();
        (JOB_BITS / self.word_bits / trials.max(1)).max(1).next_multiple_of(if self.width.is_multiple_of(8) {
            1
        } else {
            8
        })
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

    /// `soft` holds the values whose signs the input is, if it came so.
    fn decode_whole_words(
        &self,
        input: &mut Signal,
        soft: &[i8],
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
                if soft.is_empty() || !self.code.decoding().takes_soft() {
                    self.code.decode_batch(Batch { words, erased, messages, outcomes });
                }
                self.decode_soft(soft.get(index * job * self.word_bits..).unwrap_or_default(), messages, outcomes);
            });
        });
        outcomes.iter_mut().zip(doubtful).for_each(|(outcome, erasures)| *outcome = self.vet(*outcome, erasures));
        self.record(&outcomes, start, output, keeps_marks.then_some(&input.erased), tally);
        input.remove_front(count * self.word_bits);
    }

    /// Decodes the words that have no outcome yet.
    fn decode_soft(&self, soft: &[i8], messages: &mut [u8], outcomes: &mut [Outcome]) {
        let (mut word, mut message) = (Vec::new(), Vec::new());
        let words = soft.chunks_exact(self.word_bits).zip(outcomes).enumerate();
        for (index, (values, outcome)) in words.filter(|(_, (_, outcome))| outcome.is_none()) {
            word.resize(self.code.length(), 0);
            message.resize(self.code.dimension(), 0);
            *outcome = self.code.decode_soft(values, &mut word);
            self.code.read_message(&word, &mut message);
            packing::pack(&message, self.width, messages, index * self.message_bits);
        }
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
        Box::new(Decoder {
            stage: self,
            ending: setting.ending,
            marks: setting.reception().marks,
            keeps_marks: setting.keeps_marks,
        })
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

struct Decoder {
    stage: Arc<BlockStage>,
    ending: Ending,
    marks: Marks,
    keeps_marks: bool,
}

impl Pass for Decoder {
    fn run(&mut self, input: &mut Signal, output: &mut Signal, last: bool, tally: &mut Tally) -> Result<(), Error> {
        if !input.is_soft() {
            self.decode(input, &[], output, last, tally);
            return Ok(());
        }
        let (mut signs, word_bits) = (Signal::default(), self.stage.word_bits);
        let taken = if last { input.len() } else { input.len() / word_bits * word_bits };
        signs.append_signs(&input.soft[..taken]);
        self.decode(&mut signs, &input.soft[..taken], output, last, tally);
        input.remove_front(taken);
        Ok(())
    }
}

impl Decoder {
    fn decode(&self, input: &mut Signal, soft: &[i8], output: &mut Signal, last: bool, tally: &mut Tally) {
        let stage = &self.stage;
        // A decoder of soft values weighs their zeros itself.
        let marks = if !soft.is_empty() && stage.code.decoding().takes_soft() { Marks::default() } else { self.marks };
        stage.decode_whole_words(input, soft, output, marks, self.keeps_marks, tally);
        let (start, rest) = (output.len(), input.len());
        if !last || rest == 0 {
            return;
        }
        let outcome = match stage.shortening(self.ending) {
            Some(positions) if rest > stage.word_bits - stage.message_bits => {
                let doubtful = stage.sift_marks(input, rest, rest, marks).pop().unwrap_or(0);
                let soft = &soft[soft.len().saturating_sub(rest)..];
                stage.vet(stage.decode_shortened(positions, input, soft, output), doubtful)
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
    }
}
