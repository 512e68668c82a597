//! Distances, weights, cosets and the other facts of a block code; bounds; and all cyclic codes of a length.
//!
//! ```
//! use codeword::analysis::Analysis;
//!
//! let golay = Analysis::new(&"extend(qr(23))".parse()?)?;
//! assert_eq!(golay.minimum_distance()?.exact(), Some(8));
//! assert_eq!(golay.weights()?[8], 759u32.into());
//! assert_eq!(golay.covering()?.radius(), 4);
//! # Ok::<(), codeword::Error>(())
//! ```
//!
//! Work runs on the current rayon pool, and its results do not depend on the threads. What cannot end
//! is refused with [`Error::TooLarge`]; a [`Watch`] follows or stops the rest.

mod bounds;
mod burst;
mod cells;
mod chunks;
mod covering;
mod crc;
mod cyclic;
mod distance;
mod equivalence;
mod multiples;
mod numbers;
mod order;
mod pairs;
mod pencil;
mod period;
mod properties;
mod reliability;
mod systematic;
mod tables;
mod watch;
mod weights;

use alloc::sync::Arc;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;
use std::sync::OnceLock;

pub use bounds::Bounds;
pub use burst::Bursts;
pub use covering::Covering;
pub use crc::CrcDistance;
pub use cyclic::CyclicCodes;
pub use distance::MinimumDistance;
pub use equivalence::Equivalence;
pub use num_bigint::BigUint;
pub use properties::{Polynomials, Properties};
pub use reliability::Reliability;
use systematic::Systematic;
pub use tables::{Coset, Decision, ErrorPattern, ErrorPatterns};
pub use watch::{Progress, Watch};

use crate::algebra::Matrix;
use crate::chain::Role;
use crate::codes::{Block, Encoding, Linear, Nearest, Structure, linear, list};
use crate::{Code, Error};

/// A block code under study. It remembers what it has worked out.
pub struct Analysis {
    block: Block,
    /// Whether the code was given as a nonlinear one, whatever it turned out to be.
    is_listed: bool,
    /// A linear or affine code with the same distances between its words, if one is known.
    twin: Option<Arc<dyn Encoding>>,
    watch: Watch,
    words: OnceLock<Result<Matrix, Error>>,
    form: OnceLock<Result<Systematic, Error>>,
    distance: OnceLock<MinimumDistance>,
    spectrum: OnceLock<Vec<BigUint>>,
    covering: OnceLock<Covering>,
    pairs: OnceLock<pairs::Pairs>,
}

impl Analysis {
    /// For a block code by itself, or a convolutional code with `frame=`.
    pub fn new(code: &Code) -> Result<Self, Error> {
        let given = match code.role() {
            Role::Block(block) if block.has_any_length() => {
                return Err(Error::parameter("k", "this needs one length; give k in bits"));
            }
            Role::Block(block) => block.clone(),
            Role::Convolutional(frames) if frames.frame().is_some() => frame_code(code)?,
            Role::Convolutional(_) => {
                return Err(Error::parameter(
                    "code",
                    "this needs a block code; frame= makes one of a convolutional code",
                ));
            }
            _ => {
                return Err(Error::parameter(
                    "code",
                    "this needs one block code; for a chain, ask about each code in it",
                ));
            }
        };
        let is_listed = given.structure() == Structure::Nonlinear;
        let spanned = is_listed.then(|| linear_span(&*given)).flatten();
        let twin = if is_listed { spanned.clone().or_else(|| given.twin()) } else { Some(given.encoding().clone()) };
        let words = spanned.as_ref().map_or_else(OnceLock::new, |_| listing(&*given).into());
        Ok(Self {
            block: spanned.map_or(given, Nearest::block),
            is_listed,
            twin,
            watch: Watch::default(),
            words,
            form: OnceLock::new(),
            distance: OnceLock::new(),
            spectrum: OnceLock::new(),
            covering: OnceLock::new(),
            pairs: OnceLock::new(),
        })
    }

    /// The same, with its work from now on under this watch.
    pub fn watched(self, watch: Watch) -> Self {
        Self { watch, ..self }
    }

    /// The number of codewords.
    pub fn size(&self) -> BigUint {
        let every = || numbers::power(self.code().field().order(), self.code().dimension());
        self.code().listed_messages().map_or_else(every, BigUint::from)
    }

    /// Every codeword, in the order of the messages.
    pub fn codewords(&self) -> Result<Vec<Vec<u16>>, Error> {
        Ok(self.words()?.rows().map(Vec::from).collect())
    }

    /// Row i is the codeword of the i-th unit message. In an affine code, such as most CRCs, it is what
    /// that adds to the codeword of the zero message.
    pub fn generator(&self) -> Result<Matrix, Error> {
        self.require_matrices("generator matrix")?;
        linear::generator(self.code())
    }

    /// A matrix of n − k rows that are orthogonal to those of the [`generator`](Self::generator).
    ///
    /// It is the one that the spec gave, or else has the identity in the check positions.
    pub fn parity_check(&self) -> Result<Matrix, Error> {
        let code = self.code();
        self.require_matrices("parity-check matrix")?;
        linear::check_size("code", code.redundancy(), code.length())?;
        if !linear::has_own_checks(code) {
            linear::check_size(
                "code",
                code.dimension() / if code.message_positions().is_some() { 256 } else { 1 },
                code.length(),
            )?;
        }
        Ok(linear::parity_check(code))
    }

    /// A generator matrix [I, X] of an equivalent code, and the position that each of its columns comes from.
    pub fn standard_form(&self) -> Result<(Matrix, Vec<usize>), Error> {
        let (reduced, pivots) = self.generator()?.row_reduce();
        let order = [&pivots[..], &linear::other_positions(&pivots, reduced.width())].concat();
        Ok((
            Matrix::from_fn(reduced.field(), pivots.len(), order.len(), |row, column| reduced.row(row)[order[column]]),
            order,
        ))
    }

    fn code(&self) -> &dyn Encoding {
        &*self.block
    }

    fn has_matrices(&self) -> bool {
        self.code().structure() != Structure::Nonlinear
    }

    fn require_matrices(&self, what: &str) -> Result<(), Error> {
        let advice =
            if self.twin.is_some() { "basis=conventional gives a linear one" } else { "its codewords describe it" };
        let refusal = || Error::parameter("code", format!("this code is not linear, so it has no {what}; {advice}"));
        self.has_matrices().then_some(()).ok_or_else(refusal)
    }

    fn require_linear(&self, what: &str) -> Result<(), Error> {
        let is_linear = self.has_matrices() && self.code().contains(&vec![0; self.code().length()]);
        is_linear
            .then_some(())
            .ok_or_else(|| Error::parameter("code", format!("this code is not linear, so it has no {what}")))
    }

    fn words(&self) -> Result<&Matrix, Error> {
        self.words.get_or_init(|| listing(self.code())).as_ref().map_err(Error::clone)
    }

    fn form(&self) -> Result<&Systematic, Error> {
        let form = || self.twin.as_deref().map_or_else(|| Err(too_many_words(self.code())), Systematic::of);
        self.form.get_or_init(form).as_ref().map_err(Error::clone)
    }

    /// The best lower bound that needs no long search.
    fn least_distance(&self) -> usize {
        self.distance.get().map_or_else(|| self.block.quick_distance().least, |found| found.lower)
    }

    /// The even m, if the code has the parameters of Preparata's of length 2^m, or of that without a
    /// position. All such codes have the same distances, from their words and from the rest of the space.
    fn preparata_order(&self) -> Option<u32> {
        let (code, order) = (self.code(), self.code().length().next_power_of_two().ilog2());
        let missing = (1 << order) - code.length();
        let has_size =
            missing <= 1 && code.redundancy() + missing == 2 * order as usize && code.listed_messages().is_none();
        (has_size
            && order.is_multiple_of(2)
            && order >= 4
            && code.field().order() == 2
            && code.distance().least + missing >= 6)
            .then_some(order)
    }
}

fn too_many_words(code: &dyn Encoding) -> Error {
    let (order, most) = (u64::from(code.field().order()), list::MOST_WORDS.min((1 << 24) / code.length() as u64));
    let kind = if code.structure() == Structure::Nonlinear { " of a nonlinear code" } else { "" };
    Error::too_large(format!(
        "the {order}^{} words{kind} are too many to list: at this length, k may be at most {}",
        code.dimension(),
        most.ilog(order)
    ))
}

fn listing(code: &dyn Encoding) -> Result<Matrix, Error> {
    Matrix::from_rows(code.field(), &list::codewords(code).map_err(|_| too_many_words(code))?)
}

/// The same words as a linear code, if they are one. Its rows are the words of the unit messages if those will do.
fn linear_span(code: &dyn Encoding) -> Option<Arc<dyn Encoding>> {
    let (reduced, pivots) = listing(code).ok().filter(|_| code.listed_messages().is_none())?.row_reduce();
    let units = (0..code.dimension() as u32).rev().map(|place| u64::from(code.field().order()).pow(place));
    let units: Vec<_> = units.map(|number| code.codeword(&code.message(number))).collect();
    let reduced = Matrix::from_fn(code.field(), pivots.len(), code.length(), |row, column| reduced.row(row)[column]);
    let rows =
        Matrix::from_rows(code.field(), &units).ok().filter(|rows| rows.rank() == pivots.len()).unwrap_or(reduced);
    let span = (pivots.len() == code.dimension()).then(|| Linear::new("words", rows).ok())??;
    Some(Arc::new(span.with_distance(code.distance())))
}

/// The frames of a convolutional code as a block code. Inverted outputs count as plain.
fn frame_code(code: &Code) -> Result<Block, Error> {
    let dimension = code.dimension();
    linear::check_size("frame", dimension, code.length())?;
    let zero = code.encode(&vec![0; dimension])?;
    let row = |place: usize| {
        let word = code.encode(&(0..dimension).map(|other| (other == place).into()).collect::<Vec<_>>())?;
        Ok(word.iter().zip(&zero).map(|(a, b)| a ^ b).collect())
    };
    let rows = (0..dimension).map(row).collect::<Result<Vec<Vec<_>>, Error>>()?;
    match Linear::from_generator(&Matrix::from_rows(code.field(), &rows)?)? {
        (linear, dropped) if dropped.is_empty() && !zero.contains(&1) => Ok(Nearest::block(Arc::new(linear))),
        (_, dropped) if dropped.is_empty() => {
            Err(Error::parameter("invert", "this needs a linear code; leave invert= out"))
        }
        _ => Err(Error::parameter(
            "frame",
            "two messages have the same frame, so the distance is 0; use termination=tail",
        )),
    }
}

impl fmt::Debug for Analysis {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Analysis")
            .field("length", &self.block.length())
            .field("dimension", &self.block.dimension())
            .field("watch", &self.watch)
            .finish_non_exhaustive()
    }
}
