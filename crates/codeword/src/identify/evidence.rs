//! How much some words say for a code, in bits.

use alloc::string::String;
use alloc::vec::Vec;

use hashbrown::{HashMap, HashSet};

use super::Samples;
use crate::Order;
use crate::algebra::{Bits, Span};

/// Random words give a proposal this much about once in 2 to this many runs.
pub(super) const CONVINCING: f64 = 16.0;
/// With this much, rarer parameters need not be tried.
const CERTAIN: f64 = 100.0;

const BOTH_ORDERS: &str =
    "these are codewords in either order, with the message first or last; a word whose message you know would decide";

const BACKWARDS: &str = "the message comes last; if it reads backwards, take the usual order and add the stage reverse";

/// A spec, and what speaks for it.
#[derive(Clone)]
pub(super) struct Proposal {
    pub spec: String,
    pub evidence: f64,
    pub matched: usize,
    /// The words that fit and are no sums of others.
    pub independent: usize,
    /// A word that fits.
    pub witness: usize,
    pub check_bits: f64,
    pub has_symbols: bool,
    pub is_preset: bool,
    pub doubts: Vec<String>,
}

impl Proposal {
    /// For a code with so many check and message bits, of which `fits` says whether each word is a codeword, if it
    /// has the length. The cost of its spec has yet to be taken off.
    pub(super) fn weigh(samples: &Samples, [check_bits, message_bits]: [f64; 2], fits: &[Option<bool>]) -> Self {
        let (mut span, mut seen, mut tried, mut fitting, mut independent) = (Span::default(), HashSet::new(), 0, 0, 0);
        for (digest, fit) in samples.digests.iter().zip(fits).filter_map(|(digest, fit)| Some(((*digest)?, (*fit)?))) {
            if seen.insert(digest) {
                (tried, fitting) = (tried + 1, fitting + usize::from(fit));
                independent += usize::from(fit && span.insert(digest, 0));
            }
        }
        // Sums of words that fit are bound to fit, and say nothing, unless the words are the whole code.
        let counted = if independent as f64 >= message_bits || independent >= 100 { fitting } else { independent };
        Self {
            spec: String::new(),
            evidence: counted as f64 * check_bits - choice_bits(tried, fitting),
            matched: fits.iter().filter(|&&fit| fit == Some(true)).count(),
            independent,
            witness: fits.iter().position(|&fit| fit == Some(true)).unwrap_or(0),
            check_bits,
            has_symbols: false,
            is_preset: false,
            doubts: Vec::new(),
        }
    }

    /// The same words under a spec that takes `cost` bits to choose.
    pub(super) fn named(&self, spec: String, cost: f64) -> Self {
        Self { spec, evidence: self.evidence - cost, ..self.clone() }
    }

    /// The same for one of two orders. `seen` is the order that the words suggest.
    pub(super) fn in_order(&self, spec: String, cost: f64, order: Order, seen: Option<Order>) -> Option<Self> {
        let mut proposal = self.named(spec, cost + if order == Order::Ascending && seen.is_none() { 2.0 } else { 0.0 });
        proposal.doubts.extend(seen.is_none().then(|| BOTH_ORDERS.into()));
        proposal.doubts.extend((seen == Some(Order::Ascending)).then(|| BACKWARDS.into()));
        seen.is_none_or(|seen| seen == order).then_some(proposal)
    }

    pub(super) fn is_certain(&self) -> bool {
        self.evidence >= CERTAIN
    }

    /// Whether words that the other takes for damaged fit this one, and more surely than by chance.
    pub(super) fn explains_the_rest_of(&self, other: &Self, total: usize) -> bool {
        let more = self.matched.saturating_sub(other.matched).min(self.independent.saturating_sub(other.independent));
        more > 0 && more as f64 * self.check_bits - choice_bits(total - other.matched, more) >= CONVINCING / 2.0
    }

    pub(super) fn is_as_good_as(&self, other: &Self) -> bool {
        self.matched >= other.matched && self.check_bits >= other.check_bits
    }
}

/// The bits that say which of some things are chosen.
pub(super) fn choice_bits(total: usize, chosen: usize) -> f64 {
    let ways: f64 =
        (0..chosen.min(total - chosen)).map(|index| ((total - index) as f64 / (index + 1) as f64).log2()).sum();
    ways + ((total - chosen + 1) as f64).log2()
}

/// With its count. Of several, the least.
pub(super) fn commonest<T: Ord + core::hash::Hash>(values: impl Iterator<Item = T>) -> (Option<T>, usize) {
    let mut counts = HashMap::<_, usize>::new();
    values.for_each(|value| *counts.entry(value).or_default() += 1);
    counts
        .into_iter()
        .max_by(|a, b| a.1.cmp(&b.1).then(b.0.cmp(&a.0)))
        .map_or((None, 0), |(value, count)| (Some(value), count))
}

/// The order of a polynomial code, if one end of the words is far more regular than the other, as messages are.
pub(super) fn order_by_regularity<'a>(words: impl Iterator<Item = &'a Bits>, check_bits: usize) -> Option<Order> {
    let words: Vec<_> = words.collect::<HashSet<_>>().into_iter().collect();
    let (length, count) = (words.first()?.len(), words.len() as f64);
    let width = check_bits.min(length - check_bits);
    let bias = |position: usize| {
        let ones = words.iter().filter(|word| word.get(position) == Some(true)).count() as f64;
        (2.0 * ones - count).powi(2) / count
    };
    // For random bits each sum is about the width, give or take the root of twice that.
    let [front, back] = [0, length - width].map(|start| (start..start + width).map(bias).sum::<f64>());
    let is_clear = front.max(back) > 2.0 * front.min(back) + 16.0 * (width as f64).sqrt();
    is_clear.then_some(if front > back { Order::Descending } else { Order::Ascending })
}

/// The work that one search may do, in estimated nanoseconds, so that its results do not depend on the machine.
pub(super) struct Budget {
    left: f64,
    pub was_short: bool,
}

impl Default for Budget {
    fn default() -> Self {
        Self { left: 6e8, was_short: false }
    }
}

impl Budget {
    /// For a search that is rarely the right one.
    pub(super) fn third(&self) -> Self {
        Self { left: self.left / 3.0, was_short: false }
    }

    pub(super) fn allows(&mut self, work: f64) -> bool {
        let is_allowed = work <= self.left;
        if is_allowed {
            self.left -= work
        } else {
            self.was_short = true
        }
        is_allowed
    }
}
