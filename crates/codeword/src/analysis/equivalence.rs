//! Whether two codes differ only in the order of their positions.
//!
//! Each code is known by a set of its words that any such map must keep. Positions are coloured by the
//! words that use them, and words by their positions, until that settles. Then a position of one code
//! is paired with each of its colour in the other in turn, and the colours settle again. A partner is
//! skipped if an automorphism takes it to one that has failed.

use alloc::vec::Vec;
use alloc::{format, vec};

use hashbrown::HashSet;

use super::Analysis;
use super::systematic::weight;
use super::watch::Meter;
use crate::Error;
use crate::algebra::{Field, Matrix};
use crate::codes::{Linear, list};

/// In nanoseconds, without a timeout.
const PATIENCE: f64 = 1.2e11;
const MOST_INCIDENCES: usize = 1 << 26;

/// A map from one code onto another: symbol j of the image is `scales[j]` times symbol `permutation[j]`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Equivalence {
    /// Positions of the first code.
    pub permutation: Vec<usize>,
    /// All 1 if a permutation alone will do, as it always does for bits.
    pub scales: Vec<u16>,
}

impl Analysis {
    /// A map of this code onto the other, if there is one. It scales positions only if it has to.
    pub fn equivalence(&self, other: &Self) -> Result<Option<Equivalence>, Error> {
        let (code, theirs, field) = (self.code(), other.code(), self.code().field());
        if field.order() == theirs.field().order()
            && field.polynomial() != theirs.field().polynomial()
            && field.degree() > 1
        {
            return Err(Error::parameter(
                "field",
                "the codes have different field polynomials; give both the same field=",
            ));
        }
        let shape = |analysis: &Self| (analysis.code().field().order(), analysis.code().length(), analysis.size());
        let is_linear = [self, other].map(|analysis| analysis.require_linear("").is_ok());
        if shape(self) != shape(other) || is_linear[0] != is_linear[1] {
            return Ok(None);
        }
        if self.has_matrices() && other.has_matrices() && self.is_same(other) {
            return Ok(Some(Equivalence { permutation: (0..code.length()).collect(), scales: vec![1; code.length()] }));
        }
        let words = [self.telling_words(is_linear[0])?, other.telling_words(is_linear[0])?];
        let budget = self.watch.work_left().unwrap_or(PATIENCE);
        let meter = self.watch.begin("equivalence", f64::INFINITY);
        for values in [1, field.arithmetic().period()].into_iter().take(1 + usize::from(field.order() > 2)) {
            if words[0].len() * code.length() * values > MOST_INCIDENCES {
                return Err(Error::too_large(format!(
                    "{} words are too many to match; this is for small codes",
                    words[0].len()
                )));
            }
            let mut matching = Matching { field, words: [&words[0], &words[1]], values, meter: &meter, budget };
            let blank = vec![0; code.length() * values];
            if let Some(mut found) = matching.extend([blank.clone(), blank], &mut Vec::new())? {
                // A map of the duals serves the codes with its scales inverted.
                let scales = found.scales.iter_mut().filter(|_| is_linear[0] && self.counts_dual());
                scales.for_each(|scale| *scale = field.arithmetic().inverse(*scale));
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    fn is_same(&self, other: &Self) -> bool {
        let (code, field) = (self.code(), self.code().field().arithmetic());
        let base = code.codeword(&code.message(0));
        let is_shared = |mut row: Vec<u16>| {
            field.add_multiple(&mut row, 1, &base);
            other.code().contains(&row)
        };
        other.code().contains(&base) && crate::codes::linear::generator_rows(code).all(is_shared)
    }

    /// All the words of a nonlinear code. Of a linear one or its dual, the lightest that span it.
    fn telling_words(&self, is_linear: bool) -> Result<Vec<Vec<u16>>, Error> {
        if !is_linear {
            return self.codewords();
        }
        let (field, form) = (self.code().field(), self.form()?);
        let rows = if self.counts_dual() { form.dual().basis() } else { form.basis() };
        let mut words = list::codewords(&Linear::new("code", Matrix::from_rows(field, &rows)?)?).map_err(|_| {
            let message = format!(
                "{}^{} words are too many to match: the code or its dual may have at most 2^20",
                field.order(),
                rows.len()
            );
            Error::too_large(message)
        })?;
        words.sort_by_key(|word| weight(word));
        let mut count = 0;
        for alike in words.chunk_by(|a, b| weight(a) == weight(b)) {
            count += alike.len();
            if Matrix::from_rows(field, &words[..count])?.rank() == rows.len() {
                break;
            }
        }
        words.truncate(count);
        Ok(words)
    }
}

/// A point is a position with one of the first `values` scales. Its symbols are that position's, scaled.
struct Matching<'a> {
    field: &'a Field,
    words: [&'a [Vec<u16>]; 2],
    values: usize,
    meter: &'a Meter<'a>,
    budget: f64,
}

/// Of each point, in either code. Equal colours may be a coincidence, but different ones are not.
type Colours = [Vec<u64>; 2];

fn mix(colour: u64, more: u64) -> u64 {
    let product = u128::from(colour ^ 0x2545_f491_4f6c_dd1d)
        * u128::from(more.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ 0xd6e8_feb8_6659_fd93);
    (product >> 64) as u64 ^ product as u64
}

fn sorted(colours: &[u64]) -> Vec<u64> {
    let mut colours = colours.to_vec();
    colours.sort_unstable();
    colours
}

impl Matching<'_> {
    fn recolour(&self, side: usize, colours: &[u64]) -> Vec<u64> {
        let mut next: Vec<_> = colours.iter().map(|&colour| mix(colour, 0)).collect();
        for word in self.words[side] {
            let support = word.iter().enumerate().filter(|(_, symbol)| **symbol != 0);
            let points = support.flat_map(|(position, &symbol)| {
                let scaled = move |scale: usize| self.field.arithmetic().multiply(symbol, scale as u16 + 1);
                (0..self.values).map(move |scale| (position * self.values + scale, u64::from(scaled(scale))))
            });
            let colour =
                points.clone().fold(0u64, |sum, (point, symbol)| sum.wrapping_add(mix(colours[point], symbol)));
            points.for_each(|(point, symbol)| next[point] = next[point].wrapping_add(mix(colour, symbol)));
        }
        next
    }

    /// Whether the two codes still look alike once the colours have settled.
    fn settle(&mut self, colours: &mut Colours) -> Result<bool, Error> {
        let count = |colours: &[u64]| sorted(colours).chunk_by(|a, b| a == b).count();
        loop {
            let (before, work) = (count(&colours[0]), 6.0 * (self.words[0].len() * colours[0].len()) as f64 + 1e3);
            self.meter.advance(work)?;
            self.budget -= work;
            if self.budget < 0.0 {
                return Err(Error::too_large(
                    "the codes are too alike to tell apart in two minutes; allow a longer timeout",
                ));
            }
            *colours = [0, 1].map(|side| self.recolour(side, &colours[side]));
            let is_alike = sorted(&colours[0]) == sorted(&colours[1]);
            if !is_alike || count(&colours[0]) <= before {
                return Ok(is_alike);
            }
        }
    }

    /// `pairs` has a point of the first code for each of the first so many positions that were taken from the second.
    fn extend(&mut self, mut colours: Colours, pairs: &mut Vec<(usize, usize)>) -> Result<Option<Equivalence>, Error> {
        let (values, field, length) = (self.values, self.field.arithmetic(), colours[0].len() / self.values);
        if self.words[0].len() != self.words[1].len() || !self.settle(&mut colours)? {
            return Ok(None);
        }
        let partners = |position: usize| {
            let (colours, pairs) = (&colours, &*pairs);
            let is_free = move |point: &usize| pairs.iter().all(|&(taken, _)| taken / values != point / values);
            (0..length * values)
                .filter(move |&point| colours[0][point] == colours[1][position * values])
                .filter(is_free)
        };
        let open: Vec<_> = (0..length).filter(|&position| pairs.iter().all(|&(_, taken)| taken != position)).collect();
        let Some(&position) = open.iter().find(|&&position| partners(position).nth(1).is_some()) else {
            let forced: Option<Vec<_>> =
                open.iter().map(|&position| Some((partners(position).next()?, position))).collect();
            return Ok(forced.and_then(|forced| self.verified([&pairs[..], &forced].concat())));
        };
        // Points with the same symbols in every word would lead to the same end.
        let column = |point: usize| -> Vec<_> {
            self.words[0].iter().map(|word| field.multiply(word[point / values], (point % values + 1) as u16)).collect()
        };
        let (mut seen, mut failed) = (HashSet::new(), Vec::new());
        for point in partners(position).filter(|&point| seen.insert(column(point))).collect::<Vec<_>>() {
            let ours = self.marked(&colours[0], point);
            if self.is_like_any(&ours, &failed)? {
                continue;
            }
            let marked = [ours.clone(), self.marked(&colours[1], position * values)];
            pairs.push((point, position));
            if let Some(found) = self.extend(marked, pairs)? {
                return Ok(Some(found));
            }
            pairs.pop();
            failed.push(ours);
        }
        Ok(None)
    }

    /// The colours with a point, and its other scales, set apart.
    fn marked(&self, colours: &[u64], point: usize) -> Vec<u64> {
        let (mut marked, own) = (colours.to_vec(), (point % self.values + 1) as u16);
        for scale in 1..=self.values {
            let image =
                point - point % self.values + usize::from(self.field.arithmetic().multiply(own, scale as u16)) - 1;
            marked[image] = mix(colours[image], scale as u64);
        }
        marked
    }

    /// Whether an automorphism of the first code takes one colouring to any of the others.
    fn is_like_any(&mut self, colours: &[u64], others: &[Vec<u64>]) -> Result<bool, Error> {
        let mut mirror = Self { words: [self.words[0]; 2], ..*self };
        let mut maps = others.iter().map(|other| mirror.extend([colours.into(), other.clone()], &mut Vec::new()));
        let found = maps.find_map(Result::transpose).transpose()?;
        self.budget = mirror.budget;
        Ok(found.is_some())
    }

    fn verified(&self, mut pairs: Vec<(usize, usize)>) -> Option<Equivalence> {
        pairs.sort_by_key(|&(_, position)| position);
        let (permutation, scales): (Vec<_>, Vec<_>) =
            pairs.into_iter().map(|(point, _)| (point / self.values, (point % self.values + 1) as u16)).unzip();
        let image = |word: &[u16]| -> Vec<_> {
            permutation
                .iter()
                .zip(&scales)
                .map(|(&position, &scale)| self.field.arithmetic().multiply(word[position], scale))
                .collect()
        };
        let (targets, sources): (HashSet<_>, HashSet<_>) =
            (self.words[1].iter().collect(), permutation.iter().copied().collect());
        let is_onto =
            sources.len() == permutation.len() && self.words[0].iter().all(|word| targets.contains(&image(word)));
        is_onto.then_some(Equivalence { permutation, scales })
    }
}
