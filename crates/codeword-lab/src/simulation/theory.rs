//! Error rates by formula.

use std::sync::OnceLock;

use codeword::analysis::Analysis;
use codeword::internal::Link;
use codeword::{Code, Termination};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

use super::chance::{any, binomial, normal_tail, sign_error};
use super::{symbol_bits, wrong_by_guess};
use crate::Channel;
use crate::channel::{Model, deviation};

/// Of a convolutional code's spectrum. Later ones matter only where the bound is useless.
const TERMS: usize = 20;
/// The weights of a block code are counted if its length is at most the first, and it or its dual has
/// at most 2 to the second words.
const WEIGHED: (usize, usize) = (1000, 26);

/// Error rates by a formula.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Prediction {
    /// Its name, for people: `bounded distance`, `union bound` or `union bound of maximum likelihood`.
    pub formula: &'static str,
    /// The frame error rate.
    pub fer: f64,
    /// Whether the decoder has just that rate.
    pub is_exact: bool,
    /// Whether it has at most that rate. One that only nears maximum likelihood may have more.
    pub is_bound: bool,
    /// An estimate of the bit error rate. A block code has one if its message is sent as it is.
    pub ber: Option<f64>,
}

/// The ways to mistake a frame for another at one distance.
struct Term {
    distance: usize,
    /// For each frame.
    count: f64,
    /// The wrong message bits of them all, for each message bit.
    bit_errors: f64,
}

pub(super) struct Theory {
    is_systematic: bool,
    terms: OnceLock<Option<Vec<Term>>>,
}

impl Theory {
    pub(super) fn new(link: &Link) -> Self {
        Self { is_systematic: link.code().radius().is_some() && is_systematic(link.code()), terms: OnceLock::new() }
    }

    pub(super) fn predict(&self, link: &Link, channel: Channel, is_soft: bool) -> Option<Prediction> {
        let is_convolutional = link.code().as_convolutional().is_some();
        if is_convolutional || is_soft && link.weighs_codewords() {
            let terms = self.terms.get_or_init(|| if is_convolutional { paths(link) } else { codewords(link.code()) });
            let bound = terms.as_ref().and_then(|terms| union_bound(terms, channel, is_soft));
            if let Some(bound) = bound {
                let is_bound = !link.searches_partly();
                let formula = if is_bound { bound.formula } else { "union bound of maximum likelihood" };
                return Some(Prediction {
                    formula,
                    is_bound,
                    ber: bound.ber.filter(|_| is_convolutional || self.is_systematic),
                    ..bound
                });
            }
        }
        let rates = bounded_distance(link, channel)?;
        Some(Prediction {
            is_exact: rates.is_exact && !is_soft,
            ber: rates.ber.filter(|_| self.is_systematic),
            ..rates
        })
    }
}

/// Whether random messages stand whole at one end of their codewords.
fn is_systematic(code: &Code) -> bool {
    let (mut random, order) = (Xoshiro256PlusPlus::seed_from_u64(0), code.message_field().order());
    let mut probe = || {
        let message: Vec<_> = (0..code.dimension()).map(|_| random.random_range(0..order) as u16).collect();
        code.encode(&message).is_ok_and(|word| word.starts_with(&message) || word.ends_with(&message))
    };
    (0..64usize.div_ceil(code.dimension().max(1))).all(|_| probe())
}

fn bounded_distance(link: &Link, channel: Channel) -> Option<Prediction> {
    let (code, (errors, erasures, is_exact)) = (link.code(), link.guarantee()?);
    let (length, field) = (code.length(), code.field());
    let (order, width) = (f64::from(field.order()), symbol_bits(field));
    let guess = wrong_by_guess(field);
    let by_bits = |chance: f64| (any(width, chance), errors, chance / any(width, chance).max(f64::MIN_POSITIVE));
    // The chance that a symbol is struck, how many may be, and the share of its bits that is then wrong.
    let (chance, most, share) = match channel.0 {
        Model::Gaussian(level) => by_bits(sign_error(level)),
        Model::BinarySymmetric(chance) => by_bits(chance),
        Model::Symmetric(chance) => (chance, errors, guess * order / (order - 1.0)),
        Model::Erasure(chance) => (chance, erasures, guess),
        Model::Burst { .. } | Model::Gilbert { .. } => return None,
    };
    // A word that lands in another codeword's sphere gains that many errors again, of random values.
    let sphere = (0..=errors).map(|count| binomial(length, count, 1.0 - 1.0 / order)).sum::<f64>();
    let density = if channel.erases() { 0.0 } else { (sphere.ln() + code.dimension() as f64 * order.ln()).exp() };
    let gained = density.min(1.0) * errors as f64 * guess * order / (order - 1.0);
    let (mut fer, mut ber) = (0.0, 0.0);
    for count in most + 1..=length {
        let part = binomial(length, count, chance);
        (fer, ber) = (fer + part, ber + part * ((count as f64 * share + gained) / length as f64).min(share.max(guess)));
        if part < 1e-20 * fer {
            break;
        }
    }
    Some(Prediction { formula: "bounded distance", fer: f64::min(fer, 1.0), is_exact, is_bound: true, ber: Some(ber) })
}

fn paths(link: &Link) -> Option<Vec<Term>> {
    let (spectrum, period) = link.spectrum(TERMS)?;
    // In a stream, a wrong path may also run into a frame; but no frame is wrong without a wrong bit.
    let is_stream = link.code().as_convolutional()?.termination() == Termination::Stream;
    let terms = spectrum.iter().map(|term| Term {
        distance: term.weight,
        count: (if is_stream { term.bit_errors } else { term.paths }) as f64
            * link.frame_bits().div_ceil(period) as f64,
        bit_errors: term.bit_errors as f64 / period as f64,
    });
    Some(terms.collect())
}

fn codewords(code: &Code) -> Option<Vec<Term>> {
    let (length, dimension) = (code.length(), code.dimension());
    let is_small = length <= WEIGHED.0 && dimension.min(length - dimension) <= WEIGHED.1;
    let analysis = (code.field().order() == 2 && is_small).then(|| Analysis::new(code).ok())??;
    let term = |(distance, count): (usize, String)| {
        let count: f64 = count.parse().ok()?;
        Some(Term { distance, count, bit_errors: count * distance as f64 / length as f64 })
    };
    analysis.distance_distribution().ok()??.iter().map(ToString::to_string).enumerate().skip(1).map(term).collect()
}

fn union_bound(terms: &[Term], channel: Channel, is_soft: bool) -> Option<Prediction> {
    let outvoted = |distance: usize, chance: f64| {
        let weight = |count: usize| if 2 * count == distance { 0.5 } else { 1.0 };
        (distance.div_ceil(2)..=distance).map(|count| weight(count) * binomial(distance, count, chance)).sum::<f64>()
    };
    let (mut fer, mut ber) = (0.0, 0.0);
    for &Term { distance, count, bit_errors } in terms {
        let chance = match channel.0 {
            Model::Gaussian(level) if is_soft => normal_tail((distance as f64).sqrt() / deviation(level)),
            Model::Gaussian(level) => outvoted(distance, sign_error(level)),
            Model::BinarySymmetric(chance) | Model::Symmetric(chance) => outvoted(distance, chance),
            Model::Erasure(chance) => chance.powi(distance as i32),
            Model::Burst { .. } | Model::Gilbert { .. } => return None,
        };
        (fer, ber) = (fer + count * chance, ber + bit_errors * chance);
    }
    Some(Prediction {
        formula: "union bound",
        fer: f64::min(fer, 1.0),
        is_exact: false,
        is_bound: true,
        ber: Some(f64::min(ber, 1.0)),
    })
}
