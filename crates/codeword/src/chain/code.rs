//! A code that is chosen at run time.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use super::{BlockStage, Lengths, Stage};
use crate::algebra::Field;
use crate::codes::BlockCode;
use crate::{Error, ReedSolomon, Word};

/// Any code, as a [spec](crate::spec) names it. It displays as its canonical spec.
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
    stage: Arc<dyn Stage>,
}

/// A received word, corrected.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    message: Word,
    codeword: Vec<u16>,
    errors: Vec<usize>,
}

impl Decoded {
    /// The message.
    pub fn message(&self) -> &Word {
        &self.message
    }

    /// The codeword that the message encodes to.
    pub fn codeword(&self) -> &[u16] {
        &self.codeword
    }

    /// The positions that were changed or erased, ascending. A clean word has none.
    pub fn errors(&self) -> &[usize] {
        &self.errors
    }
}

impl Code {
    pub(crate) fn new(stage: Arc<dyn Stage>) -> Self {
        Self { stage }
    }

    pub(crate) fn lengths(&self) -> Lengths {
        Lengths::new(core::slice::from_ref(&self.stage))
    }

    fn block(&self) -> &dyn BlockCode {
        self.stage.as_block().expect("every stage is a block code")
    }

    /// The number of symbols in a word, n.
    pub fn length(&self) -> usize {
        self.stage.shape().1
    }

    /// The number of symbols in a message, k.
    pub fn dimension(&self) -> usize {
        self.stage.shape().0
    }

    /// The minimum distance, where it is known without a search.
    pub fn distance(&self) -> Option<usize> {
        self.block().distance()
    }

    /// The share of what is sent that is message.
    pub fn rate(&self) -> f64 {
        self.dimension() as f64 / self.length() as f64
    }

    /// The field of the symbols that are sent.
    pub fn field(&self) -> &Field {
        self.stage.field()
    }

    /// The field of the message's symbols.
    pub fn message_field(&self) -> &Field {
        self.stage.field()
    }

    /// Further facts, each with a heading. They are for people, and their wording may change.
    pub fn describe(&self) -> Vec<(&'static str, String)> {
        self.stage.describe()
    }

    /// The codeword of a message.
    pub fn encode(&self, message: &[u16]) -> Result<Vec<u16>, Error> {
        self.message_field().check(message)?;
        let block = self.block();
        Error::check_length("message", block.dimension(), message.len())?;
        let mut word = vec![0; block.length()];
        block.encode_word(message, &mut word);
        Ok(word)
    }

    /// Corrects a word, or returns [`Error::Uncorrectable`].
    pub fn decode(&self, received: &Word) -> Result<Decoded, Error> {
        self.decode_or_read(received)?.map_err(|_| Error::Uncorrectable)
    }

    /// Corrects a word, or else reads its message as received.
    pub(crate) fn decode_or_read(&self, received: &Word) -> Result<Result<Decoded, Word>, Error> {
        self.field().check(received.symbols())?;
        let block = self.block();
        Error::check_length("word", block.length(), received.symbols().len())?;
        let (mut codeword, mut message) = (received.symbols().to_vec(), vec![0; block.dimension()]);
        let outcome = block.decode_word(&mut codeword, received.erasures());
        block.read_message(&codeword, &mut message);
        if outcome.is_none() {
            let symbols: Vec<_> = received.iter().collect();
            let as_received =
                block.message_positions().map(|places| places.iter().map(|&place| symbols[place]).collect());
            return Ok(Err(as_received.unwrap_or_else(|| message.into())));
        }
        let differences = received.iter().zip(&codeword).enumerate().filter(|(_, (was, is))| *was != Some(**is));
        let errors = differences.map(|(position, _)| position).collect();
        Ok(Ok(Decoded { message: message.into(), codeword, errors }))
    }
}

impl From<ReedSolomon> for Code {
    fn from(code: ReedSolomon) -> Self {
        Self::new(Arc::new(BlockStage::new(Arc::new(code))))
    }
}

impl fmt::Display for Code {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.stage.fmt(out)
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
