//! The search for a map between the positions of two codes.
//!
//! Each code is known by a set of its words that any such map must keep. Positions are coloured by the
//! words that use them, and words by their positions, until that settles. Then a position of one code
//! is paired with each of its colour in the other in turn, and the colours settle again. A partner is
//! skipped if an automorphism takes it to one that has failed.

use alloc::vec::Vec;

use hashbrown::HashSet;

use super::Equivalence;
use crate::Error;
use crate::algebra::Field;
use crate::analysis::watch::Meter;

/// A point is a position with one of the first `values` scales. Its symbols are that position's, scaled.
pub(super) struct Matching<'a> {
    pub field: &'a Field,
    pub words: [&'a [Vec<u16>]; 2],
    pub values: usize,
    pub meter: &'a Meter<'a>,
    pub budget: f64,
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
    pub(super) fn extend(
        &mut self,
        mut colours: Colours,
        pairs: &mut Vec<(usize, usize)>,
    ) -> Result<Option<Equivalence>, Error> {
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
