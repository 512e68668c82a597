//! The choice of a decoder for a polynomial code.

use alloc::sync::Arc;
use alloc::vec::Vec;

use super::distant::Distant;
use super::splitting::{RootField, Run, Splitting, powers_of_x};
use super::{Meggitt, PolynomialCode, cyclic};
use crate::algebra::Extension;
use crate::codes::algebraic::{Algebraic, Method, Roots};
use crate::codes::linear::{self, Bounded, FEW_COSETS};
use crate::codes::{Block, Decoding, Distance, Encoding, bch};

/// A Meggitt table above this size gives way to a search of at most this much work.
const SMALL: u64 = 1 << 18;

impl PolynomialCode {
    /// The code with a decoder that reaches its true capacity if its cosets are few, else its BCH bound.
    pub(crate) fn into_block(self) -> Block {
        let run = self.longest_run();
        let bound = run.as_ref().map_or(1, |(_, run)| run.count + 1);
        let cosets = u64::from(self.field().order()).saturating_pow(self.redundancy() as u32);
        let mut code = self.with_distance(Distance::at_least(bound));
        let is_measured = cosets <= FEW_COSETS || run.is_none();
        if is_measured {
            code = code.measured();
        }
        let code = Arc::new(code);
        let decoding = match run {
            Some((splitting, run)) if !is_measured || bound == code.distance.least => by_run(&code, splitting, run),
            _ => by_patterns(&code),
        };
        Block::new(code, decoding)
    }

    /// The same code, with all that a quick search tells of its distance.
    pub(crate) fn measured(self) -> Self {
        let distance = linear::distance(&self);
        // Two places have a codeword between them only if a power of x is a constant.
        let is_constant = |power: Vec<u16>| power[1..].iter().all(|&term| term == 0);
        let is_open =
            !distance.is_exact && distance.least == 2 && self.length as u64 * self.redundancy() as u64 <= 1 << 28;
        let has_pair = is_open.then(|| self.powers().take(self.length).skip(1).any(is_constant));
        self.with_distance(
            has_pair.map_or(distance, |is_exact| Distance { least: 3 - usize::from(is_exact), is_exact }),
        )
    }

    /// The longest run of roots, if it is of any use.
    fn longest_run(&self) -> Option<(Splitting, Run)> {
        let period = self.period.filter(|_| self.redundancy() > 1)?;
        let splitting = Splitting::new(self.field(), period, None)?;
        let cofactor =
            (2 * self.redundancy() > period).then(|| cyclic::cofactor(&self.generator, period).ok()).flatten();
        let run = splitting.longest_run(&self.generator, cofactor.as_ref());
        Some((splitting, run))
    }

    /// The fastest decoder that goes exactly as far as a run of roots.
    pub(crate) fn decoder_by_roots(self: &Arc<Self>, extension: Extension, roots: Roots) -> Arc<dyn Decoding> {
        let is_search_quicker = |work| work < roots.count as u64 * self.redundancy() as u64;
        if let Some(search) = Bounded::if_work(self.clone(), roots.count + 1, is_search_quicker) {
            return Arc::new(search);
        }
        match bch::Codec::for_roots(self, &extension, roots) {
            Some(codec) => Arc::new(codec),
            None => Arc::new(
                Algebraic::new(self.clone(), extension, roots, Method::BerlekampMassey).expect("it takes any code"),
            ),
        }
    }
}

fn by_run(code: &Arc<PolynomialCode>, splitting: Splitting, run: Run) -> Arc<dyn Decoding> {
    match &splitting.field {
        RootField::Tabled { extension, step } => code
            .decoder_by_roots(extension.clone(), Roots { first: run.first, step: step * run.step, count: run.count }),
        RootField::Distant { powers } => {
            // Modulo this, x is the step of the run.
            let modulus = splitting.minimal_polynomial(run.step);
            Arc::new(Distant { code: code.clone(), powers: powers_of_x(&modulus, powers.len()), modulus, run })
        }
    }
}

fn by_patterns(code: &Arc<PolynomialCode>) -> Arc<dyn Decoding> {
    let (meggitt, distance) = (Meggitt::largest(code.clone()), code.distance.least);
    let falls_short = meggitt.guarantee().distance() < distance;
    match Bounded::if_work(code.clone(), distance, |work| falls_short || work <= SMALL && meggitt.size() > SMALL) {
        Some(search) => Arc::new(search),
        None => Arc::new(meggitt),
    }
}
