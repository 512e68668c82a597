//! Binary cyclic codes, shortened or extended, with their bits in any of the usual orders.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::Samples;
use super::divisors::{PROBES, Sample, divisors, low_bits};
use super::evidence::{Budget, CONVINCING, Proposal, commonest, order_by_regularity};
use super::samples::{part, unpacked};
use crate::Order;
use crate::algebra::integers::{coset, coset_leaders};
use crate::algebra::{BINARY_POLYNOMIALS, Bits, Field, Polynomial};
use crate::notation::BitString;

/// The divisors that are weighed for each layout.
const RIVALS: usize = 4;
const LONGEST_MASK: usize = 256;
const LONGEST_PERIOD: usize = 65_535;
/// With fewer independent words, a factor may well divide them all by chance.
const ENOUGH: usize = 10;

/// How a multiple of the generator becomes a word: the stages in the order of sending.
#[derive(Clone)]
struct Layout {
    has_parity: bool,
    padding: [Bits; 2],
    /// Groups of so many symbols of so many bits go backwards.
    reversal: Option<(usize, usize)>,
}

impl Layout {
    fn unreversed(&self, word: &Bits) -> Bits {
        let Some((places, width)) = self.reversal else { return word.clone() };
        let (mut symbols, mut bits) = (unpacked(word, width), Bits::new());
        symbols.chunks_mut(places).for_each(<[u16]>::reverse);
        bits.append_symbols(&symbols, width);
        bits
    }

    /// The multiple, and the parity of the word without its padding.
    fn undo(&self, word: &Bits) -> (Bits, bool) {
        let inside = part(&self.unreversed(word), self.padding[0].len()..word.len() - self.padding[1].len());
        (part(&inside, 0..inside.len() - usize::from(self.has_parity)), self.has_parity && inside.weight() % 2 == 1)
    }

    fn cost(&self) -> f64 {
        let unusual = [self.has_parity, !self.padding[0].is_empty(), self.reversal.is_some()];
        3.0 * unusual.into_iter().filter(|&is_so| is_so).count() as f64 - self.padding[1].len().min(1) as f64
    }

    /// The whole chain, for a code of `dimension` to whose words `offset` is added.
    fn spec(&self, code: &str, dimension: usize, offset: &Bits) -> String {
        let reversal = self.reversal.map(|(places, width)| format!("reverse({places},bits={width})"));
        let ends = ["before", "after"].into_iter().zip(&self.padding).filter(|(_, bits)| !bits.is_empty());
        let ends: Vec<_> = ends.map(|(key, bits)| format!("{key}={}", BitString(bits.clone()))).collect();
        let stages = [
            // The message's bytes are then sent from their lowest bit too.
            reversal.clone().filter(|_| self.reversal == Some((8, 1)) && dimension.is_multiple_of(8)),
            Some(if self.has_parity { format!("extend({code})") } else { code.into() }),
            (offset.weight() > 0).then(|| format!("xor({})", BitString(offset.clone()))),
            (!ends.is_empty()).then(|| format!("pad({})", ends.join(","))),
            reversal,
        ];
        stages.into_iter().flatten().collect::<Vec<_>>().join(" | ")
    }
}

fn layouts(words: &[&Bits], length: usize) -> Vec<Layout> {
    let has_bytes = length.is_multiple_of(8) && length > 8;
    let reversals = [None, Some((length, 1)), Some((8, 1)), Some((length / 8, 8))];
    let mut layouts = Vec::new();
    for (index, reversal) in reversals.into_iter().enumerate().take(if has_bytes { 4 } else { 2 }) {
        let bare = Layout { has_parity: false, padding: Default::default(), reversal };
        let words: Vec<_> = words.iter().map(|word| bare.unreversed(word)).collect();
        let constant = |position: usize| {
            let ones = words.iter().filter(|word| word.get(position) == Some(true)).count();
            (words.len() >= 6 && 10 * ones.min(words.len() - ones) <= words.len()).then_some(2 * ones > words.len())
        };
        let before: Bits = (0..7.min(length / 4)).map_while(constant).take_while(|&bit| !bit).collect();
        let after: Vec<_> = (length - length / 3..length).rev().take(64).map_while(constant).collect();
        let after: Bits = after.into_iter().rev().collect();
        let ends =
            |bits: &Bits| [Bits::new()].into_iter().chain((!bits.is_empty()).then(|| bits.clone())).collect::<Vec<_>>();
        for padding in ends(&before)
            .into_iter()
            .flat_map(|before| ends(&after).into_iter().map(move |after| [before.clone(), after]))
        {
            // Without a parity bit, a word that goes backwards as a whole is one of the other order.
            let parities = [false, true].into_iter().skip(index % 2);
            layouts.extend(parities.map(|has_parity| Layout { has_parity, padding: padding.clone(), reversal }));
        }
    }
    layouts
}

pub(super) fn propose(samples: &Samples, budget: &mut Budget, proposals: &mut Vec<Proposal>) {
    let (length, field) = (samples.length(), Field::prime(2));
    let probes: Vec<_> = samples.spread(PROBES, Some(length)).into_iter().map(|index| &samples.words[index]).collect();
    if length < 3 || probes.len() < 2 {
        return;
    }
    for layout in layouts(&probes, length) {
        let sample = |word: &Bits| Sample::new(&field, unpacked(&layout.undo(word).0, 1));
        let some: Vec<_> = probes.iter().map(|word| sample(word)).collect();
        let found = divisors(&some, |degree| (1..some[0].length).contains(&degree), 4e7, budget);
        // After even words a parity bit would only be a constant.
        let is_odd = |divisor: &Polynomial| divisor.coefficients().iter().fold(0, |sum, term| sum ^ term) == 1;
        let is_generator =
            |divisor: &&Polynomial| divisor.coefficients()[0] == 1 && (!layout.has_parity || is_odd(divisor));
        for generator in found.iter().filter(is_generator).take(RIVALS) {
            // Most divisors came by chance, and few of these words share a remainder by them.
            let remainders: Vec<_> =
                some.iter().map(|sample| sample.terms.remainder(generator).coefficients().to_vec()).collect();
            let work = (samples.len() * length) as f64 * (8.0 + generator.coefficients().len().min(48) as f64);
            if 2 * commonest(remainders.iter()).1 >= some.len() && budget.allows(work) {
                weigh(samples, &layout, generator, proposals);
            }
        }
    }
}

fn weigh(samples: &Samples, layout: &Layout, generator: &Polynomial, proposals: &mut Vec<Proposal>) {
    let (field, degree, whole) = (generator.field(), generator.coefficients().len() - 1, samples.length());
    let undone: Vec<_> = samples.words.iter().map(|word| (word.len() == whole).then(|| layout.undo(word))).collect();
    let remainder = |bits: &Bits, generator| {
        Sample::new(field, unpacked(bits, 1)).terms.remainder(generator).coefficients().to_vec()
    };
    let syndromes: Vec<_> =
        undone.iter().map(|word| word.as_ref().map(|(bits, parity)| (remainder(bits, generator), *parity))).collect();
    let telling = syndromes.iter().zip(&samples.digests).filter_map(|(syndrome, digest)| digest.and(syndrome.as_ref()));
    let Some(offset) = commonest(telling).0 else { return };
    let fits: Vec<_> = syndromes.iter().map(|syndrome| syndrome.as_ref().map(|syndrome| syndrome == offset)).collect();
    let fitting = || {
        undone.iter().zip(&fits).filter(|(_, fit)| **fit == Some(true)).filter_map(|(word, _)| Some(&word.as_ref()?.0))
    };
    let Some((witness, length)) = fitting().next().map(|word| (word, word.len())) else { return };
    let (checks, is_affine) = ((degree + usize::from(layout.has_parity)) as f64, !offset.0.is_empty() || offset.1);
    let mut proposal = Proposal::weigh(samples, [checks, (length - degree) as f64], &fits);
    proposal.evidence -= layout.cost() + 2.0 + if is_affine { checks + 2.0 } else { 0.0 };
    if proposal.evidence < CONVINCING {
        return;
    }
    if is_affine {
        proposal.doubts.push("the words have a mask, of which they show only the part in the check bits; a word whose message you know would show the rest".into());
    }
    let (seen, reciprocal) = (order_by_regularity(fitting(), degree), generator.reciprocal());
    for (order, generator) in [(Order::Descending, generator), (Order::Ascending, &reciprocal)] {
        let word: Bits =
            (0..length).filter_map(|place| witness.get(order.degree(length - 1 - place, length))).collect();
        let rest = remainder(&word, generator);
        let mut mask: Bits = (0..length).map(|position| rest.get(order.degree(position, length)) == Some(&1)).collect();
        if layout.has_parity {
            mask.push(offset.1 ^ (mask.weight() % 2 == 1));
        }
        let Some((code, cost)) = name(generator, length, order) else { continue };
        // A long mask is mostly zeros, and the search for CRCs says the same in a few keys.
        if is_affine && length > LONGEST_MASK && degree <= 64 && cost >= degree as f64 {
            continue;
        }
        let mut proposal = proposal.in_order(layout.spec(&code, length - degree, &mask), cost, order, seen);
        if let Some(proposal) = proposal
            .as_mut()
            .filter(|proposal| cost >= degree as f64 && proposal.independent < ENOUGH.min(length - degree))
        {
            proposal.doubts.push("so few words may share a small factor by chance; ten or more would decide".into());
        }
        proposals.extend(proposal);
    }
}

/// The spec of the multiples of a generator, with the bits that it takes to choose it.
fn name(generator: &Polynomial, length: usize, order: Order) -> Option<(String, f64)> {
    let (degree, key) = (generator.degree()?, if order == Order::Ascending { ",order=asc" } else { "" });
    let (dimension, free) = (length - degree, degree as f64 + 2.0);
    if let Some((polynomial, first)) = as_bch(generator, length) {
        let is_usual = BINARY_POLYNOMIALS.contains(&polynomial);
        let first = if first == 0 { ",fcr=0" } else { "" };
        // Most CRCs are also BCH codes with one root, in a field of their own.
        let is_like_a_crc = degree.is_multiple_of(8) && degree <= polynomial.ilog2() as usize + 1;
        let cost = if is_usual {
            2.0
        } else if is_like_a_crc {
            free + 8.0
        } else {
            2.0 + f64::from(polynomial.ilog2())
        };
        return Some((format!("bch({length},{dimension},field={polynomial:#x}{first}{key})"), cost));
    }
    let number = BitString(
        (0..(degree + 1).next_multiple_of(4))
            .rev()
            .map(|term| generator.coefficients().get(term) == Some(&1))
            .collect(),
    );
    match period(generator, length) {
        Some(23) if (length, degree) == (23, 11) => Some((format!("golay(23,g={number}{key})"), 3.0)),
        Some(period) if period == length => Some((format!("cyclic({length},g={number}{key})"), free - 2.0)),
        // Whole bytes of checks are more likely known as a CRC.
        Some(period) => Some((
            format!("cyclic({period},g={number},k={dimension}{key})"),
            free + if degree.is_multiple_of(8) { 8.0 } else { 0.0 },
        )),
        None if degree <= 128 && order == Order::Descending => {
            let polynomial = low_bits(generator) & u128::MAX >> (128 - degree);
            Some((format!("crc(width={degree},poly={polynomial:#x},k={dimension})"), free + 8.0))
        }
        None => None,
    }
}

/// The field polynomial and the first root, 0 or 1, if the generator has a run of roots and no others.
fn as_bch(generator: &Polynomial, length: usize) -> Option<(u32, usize)> {
    let factors = generator.factor().ok()?;
    let widest =
        factors.iter().filter_map(|(factor, _)| factor.degree()).max().filter(|degree| (3..=16).contains(degree))?;
    let period = Some((1 << widest) - 1).filter(|&period| period >= length)?;
    let as_field = |polynomial: u32| {
        let field = Field::binary(polynomial).ok().filter(|field| field.primitive_element() == 2)?;
        let is_root = |exponent: &usize| {
            field.arithmetic().evaluate(generator.coefficients(), field.alpha_power(*exponent as u64)) == 0
        };
        let first = usize::from(!is_root(&0));
        let leaders = coset_leaders((first..period).take_while(is_root), 2, period);
        let roots: usize = leaders.into_iter().map(|leader| coset(leader, 2, period).count()).sum();
        (Some(roots) == generator.degree()).then_some((polynomial, first))
    };
    let mut fields: Vec<_> = factors
        .iter()
        .filter(|(factor, _)| factor.degree() == Some(widest))
        .map(|(factor, _)| low_bits(factor) as u32)
        .collect();
    fields.sort_by_key(|polynomial| !BINARY_POLYNOMIALS.contains(polynomial));
    fields.into_iter().find_map(as_field)
}

/// The length of the cyclic code that the words are of, or are shortened from.
fn period(generator: &Polynomial, length: usize) -> Option<usize> {
    let (degree, x) = (generator.degree()?, Polynomial::x(generator.field()));
    let is_period = |period: &usize| x.power_modulo(*period as u64, generator).coefficients() == [1];
    if is_period(&length) || degree > 127 {
        return [length]
            .into_iter()
            .chain((2..=16).map(|degree| (1 << degree) - 1).filter(|&period| period > length))
            .find(is_period);
    }
    let terms = low_bits(generator);
    let powers = core::iter::successors(Some(1u128), |power| Some((power << 1).min(power << 1 ^ terms)));
    powers
        .skip(1)
        .take(LONGEST_PERIOD)
        .position(|power| power == 1)
        .map(|before| before + 1)
        .filter(|&period| period > length)
}
