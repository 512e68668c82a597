//! A Reed–Solomon code in other guises: with the textbook's decoders, shortened, and as its dual.

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;

use super::{Basis, ReedSolomon};
use crate::Error;
use crate::algebra::integers::gcd;
use crate::algebra::{Arithmetic, Extension};
use crate::codes::algebraic::{Algebraic, Method};
use crate::codes::evaluation::{Evaluation, MOST_POINTS};
use crate::codes::{Block, Decoding, Distance, Guarantee, Layout, PolynomialCode};
use crate::working::Notes;

impl ReedSolomon {
    /// The order of α^prim, which is the length at which the code is cyclic.
    fn period(&self) -> usize {
        let period = self.field().arithmetic().period();
        period / gcd(self.0.scalar.roots.step as u64, period as u64) as usize
    }

    pub(super) fn layout(&self) -> Layout {
        Layout { order: self.0.scalar.order, is_systematic: self.0.scalar.systematic }
    }

    /// The code in the conventional basis.
    pub(super) fn conventional(&self) -> PolynomialCode {
        let code = PolynomialCode::new(&self.generator(), self.length(), Some(self.period()), self.layout());
        code.expect("it has a message").with_distance(Distance::exact(self.redundancy() + 1))
    }

    /// A code of the same conventions.
    pub(super) fn resembling(&self, length: usize, dimension: usize, first_root: i64) -> super::ReedSolomonBuilder {
        let scalar = &self.0.scalar;
        let builder = Self::builder(length, dimension).over(self.field()).basis(self.0.basis);
        builder
            .first_root(first_root)
            .root_step(scalar.roots.step as u64)
            .order(scalar.order)
            .systematic(scalar.systematic)
    }

    pub(super) fn without_highest(&self, count: usize) -> Option<Self> {
        let first = self.0.scalar.roots.first as i64;
        self.resembling(self.length() - count, self.dimension() - count, first).correct(self.radius()).build().ok()
    }

    /// The rows of the parity-check matrix are the values of x^(first + j) at the places' locators.
    fn checks_by_evaluation(&self) -> Option<Evaluation> {
        let (field, scalar) = (self.field().arithmetic(), &self.0.scalar);
        let locator =
            |position| field.antilogarithm(scalar.roots.locator(field, scalar.order.degree(position, self.length())));
        let points: alloc::vec::Vec<_> = (0..self.length()).map(locator).collect();
        let multipliers = points.iter().map(|&point| field.power(point, scalar.roots.first as u64)).collect();
        Evaluation::new(self.field(), self.redundancy(), points, Some(multipliers)).ok()
    }

    pub(super) fn orthogonal(&self) -> Option<Block> {
        if self.length() < self.period() {
            return self.checks_by_evaluation().map(Block::whole);
        }
        let first = 1 - self.0.scalar.roots.first as i64;
        self.resembling(self.length(), self.redundancy(), first).build().ok().map(Block::whole)
    }

    pub(crate) fn by_method(self, method: Method) -> Result<Block, Error> {
        let extension = Extension::new(self.field(), self.field());
        let decoder = Algebraic::new(Arc::new(self.conventional()), extension, self.0.scalar.roots, method)?;
        Ok(self.with_decoder(Arc::new(decoder)))
    }

    pub(crate) fn by_welch(self) -> Result<Block, Error> {
        let decoder = self.checks_by_evaluation().and_then(|checks| checks.orthogonal()).ok_or_else(|| {
            let message = format!("the limit of welch is n = {MOST_POINTS}; decoder=euclid gives the same result");
            Error::parameter("decoder", message)
        })?;
        Ok(self.with_decoder(Arc::new(decoder)))
    }

    pub(super) fn to_conventional(&self, symbols: &mut [u16], notes: Notes) {
        if self.0.basis == Basis::Dual {
            rebase(symbols, &self.0.scalar.field, self.field().arithmetic());
            notes.facts(("basis", ""), |pen| {
                [("word", "in the conventional basis, as are the steps below", pen.word(symbols))]
            });
        }
    }

    /// `decoder` takes symbols in the conventional basis.
    fn with_decoder(self, decoder: Arc<dyn Decoding>) -> Block {
        match self.0.basis {
            Basis::Conventional => Block::new(Arc::new(self), decoder),
            Basis::Dual => Block::new(Arc::new(self.clone()), Arc::new(Rebased { code: self, decoder })),
        }
    }
}

struct Rebased {
    code: ReedSolomon,
    decoder: Arc<dyn Decoding>,
}

/// An element has the same logarithm in every basis.
fn rebase(word: &mut [u16], from: &Arithmetic, to: &Arithmetic) {
    word.iter_mut()
        .filter(|symbol| **symbol != 0)
        .for_each(|symbol| *symbol = to.antilogarithm(from.logarithm(*symbol)));
}

impl Decoding for Rebased {
    fn guarantee(&self) -> Guarantee {
        self.decoder.guarantee()
    }

    fn describe(&self) -> String {
        self.decoder.describe()
    }

    fn correct(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> bool {
        self.code.to_conventional(word, notes);
        let is_corrected = self.decoder.correct(word, erasures, notes);
        rebase(word, self.code.field().arithmetic(), &self.code.0.scalar.field);
        is_corrected
    }
}
