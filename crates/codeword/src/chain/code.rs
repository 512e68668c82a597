//! A code that is chosen at run time.

use alloc::string::{String, ToString};
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use super::{BlockStage, ConvolutionalStage, Role, Stage, Stages};
use crate::algebra::Field;
use crate::codes::Block;
use crate::codes::blueprint::Blueprint;
use crate::{Bch, Convolutional, Error, ReedSolomon, Termination};

/// Any code or chain, as a [spec](crate::spec) names it. It displays as its canonical spec.
///
/// ```
/// use codeword::{Code, Word};
///
/// let code: Code = "rs(7,3)".parse()?;
/// assert_eq!(code.encode(&[2, 1, 4])?, [2, 1, 4, 4, 7, 1, 7]);
/// let decoded = code.decode(&Word::parse("2?44707", code.field())?)?;
/// assert_eq!((decoded.message().symbols(), decoded.errors()), (&[2, 1, 4][..], &[1, 5][..]));
/// # Ok::<(), codeword::Error>(())
/// ```
#[derive(Clone)]
pub struct Code {
    /// At least one.
    stages: Stages,
    warnings: Arc<[String]>,
}

impl Code {
    pub(crate) fn new(stages: Stages, warnings: Vec<String>) -> Self {
        Self { stages, warnings: warnings.into() }
    }

    pub(crate) fn stages(&self) -> &Stages {
        &self.stages
    }

    /// The role of the only stage, or none to speak of for a chain.
    pub(crate) fn role(&self) -> Role<'_> {
        if let [stage] = &self.stages[..] { stage.role() } else { Role::Plain }
    }

    /// The stage whose messages are the chain's.
    pub(crate) fn outermost(&self) -> &dyn Stage {
        &*self.stages[self.stages.outermost_code().unwrap_or(0)]
    }

    /// The same for messages of this many bits, if the code would otherwise take any number as one word.
    pub(crate) fn framed(&self, bits: usize) -> Result<Self, Error> {
        Ok(match self.role() {
            Role::Block(block) if block.has_any_length() => {
                Self::new(Stages::one(BlockStage::new(block.fitted(bits)?.into_owned(), self.to_string())), Vec::new())
            }
            Role::Convolutional(code) if code.frame().is_none() && code.termination() != Termination::Stream => {
                code.with_frame(bits)?.into()
            }
            _ => self.clone(),
        })
    }

    pub(crate) fn check_decodable(&self) -> Result<(), Error> {
        self.stages.iter().try_for_each(|stage| stage.check_decodable())
    }

    /// The number of symbols in a word, n.
    ///
    /// For a convolutional code without frames, that is a period of its puncturing. For a chain, it
    /// is the least that holds whole words of every stage.
    pub fn length(&self) -> usize {
        self.stages.unit().1 / self.field().symbol_bits()
    }

    /// The number of message symbols that give [`length`](Self::length), k.
    pub fn dimension(&self) -> usize {
        self.stages.unit().0 / self.message_field().symbol_bits()
    }

    /// The minimum distance, or the free distance, where it is known without a long search.
    pub fn distance(&self) -> Option<usize> {
        match self.role() {
            Role::Block(code) => Some(code.quick_distance()).filter(|known| known.is_exact).map(|known| known.least),
            Role::Convolutional(code) => code.quick_free_distance(),
            _ => None,
        }
    }

    /// A distance that the code is sure to have: [`distance`](Self::distance), else the designed one or
    /// the best bound that needs no long search. A chain has none, nor have frames without a tail, which
    /// may lie nearer than the free distance.
    pub fn least_distance(&self) -> Option<usize> {
        match self.role() {
            Role::Block(code) => Some(code.quick_distance().least),
            Role::Convolutional(code) if code.frame().is_some() && code.termination() != Termination::Tail => None,
            _ => self.distance(),
        }
    }

    /// The distance that a block code's construction promises, such as that of a BCH code's roots. The
    /// true one may be greater.
    pub fn designed_distance(&self) -> Option<usize> {
        let Role::Block(code) = self.role() else { return None };
        Some(code.distance().least).filter(|&least| least > 1)
    }

    /// For a block code by itself: the number of errors in a word that its decoder is sure to correct.
    pub fn radius(&self) -> Option<usize> {
        let Role::Block(code) = self.role() else { return None };
        code.decoding().check().is_ok().then(|| code.guarantee().errors)
    }

    /// The share of what is sent that is message.
    pub fn rate(&self) -> f64 {
        if let Role::Block(code) = self.role()
            && let Some(count) = code.listed_messages()
        {
            return libm::log(count as f64) / libm::log(code.field().order().into()) / code.length() as f64;
        }
        let (message, coded) = self.stages.unit();
        message as f64 / coded as f64
    }

    /// The field of the symbols that are sent.
    pub fn field(&self) -> &Field {
        self.stages[self.stages.len() - 1].field()
    }

    /// The field of the message's symbols.
    pub fn message_field(&self) -> &Field {
        self.outermost().field()
    }

    /// If the message is audio, as that of `cd-audio` is: its channels. The samples have 16 bits, the low byte first.
    pub fn audio_channels(&self) -> Option<usize> {
        self.stages.audio_channels()
    }

    /// The convolutional code that this is, if it is one.
    pub fn as_convolutional(&self) -> Option<&Convolutional> {
        if let Role::Convolutional(code) = self.role() { Some(code) } else { None }
    }

    /// What the user who wrote the spec should be told, such as that a code is catastrophic.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Further facts, each with a heading. They are for people, and their wording may change.
    pub fn describe(&self) -> Vec<(&'static str, String)> {
        match &self.stages[..] {
            [stage] => stage.describe(),
            _ => self.named_stages().map(|stage| ("stage", stage.to_string())).collect(),
        }
    }

    fn named_stages(&self) -> impl Iterator<Item = &Arc<dyn Stage>> {
        self.stages.iter().filter(|stage| !matches!(stage.role(), Role::Hidden))
    }
}

impl Blueprint {
    /// `None` for a chain, or a code that no shift register makes.
    pub fn of(code: &Code) -> Option<Self> {
        match code.role() {
            Role::Block(block) => block.blueprint(),
            Role::Convolutional(code) => Some(Self::Convolutions(code.convolutions())),
            _ => None,
        }
    }
}

impl From<ReedSolomon> for Code {
    fn from(code: ReedSolomon) -> Self {
        let spec = code.to_string();
        Self::new(Stages::one(BlockStage::new(Block::whole(code), spec)), Vec::new())
    }
}

impl From<Bch> for Code {
    fn from(code: Bch) -> Self {
        Self::new(Stages::one(BlockStage::new(code.block(), code.to_string())), Vec::new())
    }
}

impl From<Convolutional> for Code {
    fn from(code: Convolutional) -> Self {
        Self::new(Stages::one(ConvolutionalStage::new(code)), Vec::new())
    }
}

impl fmt::Display for Code {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.named_stages()
            .enumerate()
            .try_for_each(|(index, stage)| write!(out, "{}{stage}", if index > 0 { " | " } else { "" }))
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
