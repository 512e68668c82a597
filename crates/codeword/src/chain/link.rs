//! A chain between a sender and a receiver that are in step, as a simulation runs it.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::{Code, Lengths, Marks, Memory, Pipeline, Reception, Role, Signal, Stages};
use crate::algebra::Bits;
use crate::algebra::integers::gcd;
use crate::codes::Reach;
use crate::{Error, SpectrumTerm, Termination};

/// About the bits sent in a batch. Changing it changes the noise that a seed stands for.
const BATCH_BITS: usize = 1 << 18;
const LARGEST_BATCH: usize = 1 << 24;
/// The message bits at each end of a batch that a decoder with a memory may need to settle.
const MARGIN_BITS: usize = 512;

/// Sends frames in batches of a fixed size. Everything is packed, most significant bit first.
pub struct Link {
    code: Code,
    stages: Stages,
    lengths: Lengths,
    frame_bits: usize,
    frames: usize,
    margin: usize,
}

/// What a receiver made of a batch.
#[derive(Debug)]
pub struct Delivery {
    /// The messages.
    pub messages: Bits,
    /// The bits of them that it could not vouch for. It may end early.
    pub lost: Bits,
}

impl Link {
    /// A code without frames of its own gets them of about `frame_bits`.
    pub fn new(code: &Code, frame_bits: usize) -> Result<Self, Error> {
        code.check_decodable()?;
        let frame_bits = match code.as_convolutional() {
            Some(code) => frame_bits.next_multiple_of(code.inputs()),
            None => frame_bits,
        };
        let code = code.framed(frame_bits)?;
        let (stages, frame_bits) = (in_step(code.stages()), own_frame(code.stages(), frame_bits));
        let (lengths, (message, coded)) = (Lengths::padded(&stages), stages.unit());
        let step = frame_bits / gcd(frame_bits as u64, message as u64) as usize;
        let margin = if stages.memory() == Memory::None { 0 } else { MARGIN_BITS.div_ceil(step * message) * step };
        let overhead = (lengths.coded_bits(message as u64) as usize).saturating_sub(coded) + 2 * margin * coded;
        let trials = match stages.innermost_code() {
            Some(Role::Block(block)) => block.decoding().soft_trials().div_ceil(16),
            Some(Role::Convolutional(code)) => (1usize << code.memory()).div_ceil(1024),
            _ => 1,
        };
        let bits = (BATCH_BITS / trials.max(1)).max(overhead.saturating_mul(12)).min(LARGEST_BATCH);
        let units = (bits / coded / step).max(1) * step + 2 * margin;
        let frames_in = |units: usize| units * message / frame_bits;
        Ok(Self { frames: frames_in(units), margin: frames_in(margin), code, stages, lengths, frame_bits })
    }

    /// The code, with the frames that it was given.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// The bits that the message of a frame packs into.
    pub fn frame_bits(&self) -> usize {
        self.frame_bits
    }

    /// The frames in a batch.
    pub fn frames(&self) -> usize {
        self.frames
    }

    /// Those that fare as they would in an endless stream.
    pub fn counted(&self) -> Range<usize> {
        self.margin..self.frames - self.margin
    }

    /// The bits sent for each part of a batch that is decoded by itself, if there are such parts.
    pub fn separate_bits(&self) -> Option<usize> {
        (self.stages.memory() == Memory::None).then(|| self.stages.unit().1)
    }

    /// The number of messages, if the code is a list that has no word for some.
    pub fn listed_messages(&self) -> Option<usize> {
        if let Role::Block(block) = self.code.role() { block.listed_messages() } else { None }
    }

    /// Whether soft values are of use to it.
    pub fn takes_soft(&self) -> bool {
        self.stages.takes_soft()
    }

    /// Whether it looks at the sizes of soft values only in a word that fails on their signs.
    pub fn tries_signs_first(&self) -> bool {
        matches!(self.code.role(), Role::Block(block) if block.takes_soft() && !block.decoding().takes_soft())
    }

    /// Whether it searches for the likeliest codeword of soft values.
    pub fn weighs_codewords(&self) -> bool {
        match self.code.role() {
            Role::Block(block) => block.takes_soft() && block.decoding().takes_soft(),
            role => matches!(role, Role::Convolutional(_)),
        }
    }

    /// Whether that search tries only some of the codewords.
    pub fn searches_partly(&self) -> bool {
        match self.code.role() {
            Role::Block(block) => block.decoding().soft_trials() > 0,
            Role::Convolutional(code) => !code.finds_likeliest(),
            _ => false,
        }
    }

    /// For a block code: the errors and the erasures that its decoder is sure to undo, and whether it undoes no more.
    pub fn guarantee(&self) -> Option<(usize, usize, bool)> {
        let Role::Block(block) = self.code.role() else { return None };
        Some((block.guarantee().errors, block.guarantee().span, block.decoding().reach() == Reach::Bounded))
    }

    /// For a convolutional code whose ends bring no paths nearer: its spectrum, and the message bits that it is of.
    pub fn spectrum(&self, terms: usize) -> Option<(Vec<SpectrumTerm>, usize)> {
        let code = self.code.as_convolutional()?;
        matches!(code.termination(), Termination::Tail | Termination::Stream).then_some(())?;
        Some((code.spectrum(terms).ok()?, code.period().0))
    }

    /// The frames that take about as long as a batch of a quick code does.
    pub fn usual_frames(&self) -> f64 {
        let sent = self.lengths.coded_bits((self.frames * self.frame_bits) as u64);
        self.counted().len() as f64 * (BATCH_BITS as f64 / sent as f64).min(1.0)
    }

    /// What is sent for the messages of a batch.
    pub fn send(&self, messages: &[u8]) -> Result<Bits, Error> {
        let mut pipeline = Pipeline::encoder(&self.lengths);
        pipeline.input().bits.append_range(messages, 0..self.frames * self.frame_bits);
        pipeline.run(true)?;
        Ok(pipeline.output.bits)
    }

    /// Decodes hard bits, with a mask that may be empty.
    pub fn receive(&self, bits: Bits, erased: Bits) -> Result<Delivery, Error> {
        self.deliver(Signal { bits, erased, soft: Vec::new() }, Marks::default())
    }

    /// Decodes a value for each bit, if it [takes those](Self::takes_soft).
    pub fn receive_soft(&self, soft: Vec<i8>) -> Result<Delivery, Error> {
        self.deliver(Signal { soft, ..Signal::default() }, Marks { are_zeros: true, are_doubtful: false })
    }

    fn deliver(&self, signal: Signal, marks: Marks) -> Result<Delivery, Error> {
        let bits = self.frames * self.frame_bits;
        let mut pipeline = Pipeline::uncounted_decoder(&self.lengths, Reception { marks, ..Reception::HARD });
        *pipeline.input() = signal;
        pipeline.finish_decoding(&self.lengths, bits as u64)?;
        pipeline.output.fill_up(bits);
        pipeline.output.resize(bits);
        Ok(Delivery { messages: pipeline.output.bits, lost: pipeline.output.erased })
    }
}

/// The stages without the search for markers, and without concealment, which hides what was lost.
fn in_step(stages: &Stages) -> Stages {
    let kept = stages.iter().filter_map(|stage| match stage.role() {
        Role::Sync(sync) => Some(sync.in_step()),
        Role::Audio(_) if stages.len() > 1 => None,
        _ => Some(stage.clone()),
    });
    kept.collect()
}

/// What follows a marker, else a message of the outermost code, else about `wanted`.
fn own_frame(stages: &Stages, wanted: usize) -> usize {
    if let Some(sync) = stages.sync().filter(|_| stages.has_frames()) {
        return stages.part(..=sync).unit().0;
    }
    let has_words = |&index: &usize| match stages[index].role() {
        Role::Convolutional(code) => code.frame().is_some() && code.termination() != Termination::Stream,
        _ => true,
    };
    let Some(index) = stages.outermost_code().filter(has_words) else {
        return wanted.next_multiple_of(stages.unit().0);
    };
    let is_word_whole =
        stages[..index].iter().all(|stage| stage.unit().0 == stage.unit().1 && !matches!(stage.role(), Role::Hidden));
    if is_word_whole { stages[index].unit().0 } else { stages.part(..=index).unit().0 }
}

impl fmt::Debug for Link {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Link")
            .field("code", &self.code)
            .field("frame_bits", &self.frame_bits)
            .field("frames", &self.frames)
            .finish_non_exhaustive()
    }
}
