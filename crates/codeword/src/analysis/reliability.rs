//! Chances on a symmetric channel.

use alloc::vec::Vec;
use alloc::{format, vec};

use num_bigint::BigUint;

use super::Analysis;
use super::numbers::logarithm;
use crate::Error;

/// How a code does on a symmetric channel, when every codeword is as likely to be sent.
///
/// A figure is missing if the code is too large for it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reliability {
    /// The chance that the sent word is the one nearest codeword.
    pub correct: Option<f64>,
    /// One minus that, with its own digits.
    pub incorrect: Option<f64>,
    /// The chance of more errors than the known distance is sure to correct. It is at least `incorrect`.
    pub beyond_radius: f64,
    /// The chance that errors give another codeword.
    pub undetected: Option<f64>,
    /// `correct` for each codeword in turn, for a nonlinear code or a list of words.
    pub by_codeword: Option<Vec<f64>>,
}

struct Channel {
    crossover: f64,
    values: f64,
    length: usize,
}

impl Channel {
    /// The chance of so many patterns of one weight, given the logarithm of their number.
    fn chance(&self, weight: usize, patterns: f64) -> f64 {
        let term = |count: usize, logarithm: f64| if count == 0 { 0.0 } else { count as f64 * logarithm };
        let (wrong, right) = ((self.crossover / self.values).ln(), (-self.crossover).ln_1p());
        (patterns + term(weight, wrong) + term(self.length - weight, right)).exp()
    }

    /// The chance of some patterns, counted by weight and for each of so many codewords.
    fn total<'a>(&self, counts: impl IntoIterator<Item = &'a BigUint>, size: &BigUint) -> f64 {
        counts
            .into_iter()
            .enumerate()
            .map(|(weight, count)| self.chance(weight, logarithm(count) - logarithm(size)))
            .sum()
    }

    /// The chance of at least so many errors.
    fn tail(&self, first: usize) -> f64 {
        let factorial = |count: usize| libm::lgamma(count as f64 + 1.0);
        let patterns = |weight: usize| {
            factorial(self.length) - factorial(weight) - factorial(self.length - weight)
                + weight as f64 * self.values.ln()
        };
        (first..=self.length).fold(0.0, |sum, weight| sum + self.chance(weight, patterns(weight)))
    }
}

/// A refusal for size becomes a missing figure.
fn if_feasible<T>(outcome: Result<T, Error>) -> Result<Option<T>, Error> {
    if let Err(Error::TooLarge { .. }) = outcome { Ok(None) } else { outcome.map(Some) }
}

impl Analysis {
    /// The chances if each symbol is wrong with the chance `crossover`, and then any other symbol alike.
    pub fn reliability(&self, crossover: f64) -> Result<Reliability, Error> {
        if !(0.0..=1.0).contains(&crossover) {
            let message = format!("the crossover is a probability between 0 and 1, not {crossover}; write 5% as 0.05");
            return Err(Error::parameter("crossover", message));
        }
        let (order, length) = (self.code().field().order(), self.code().length());
        let channel = Channel { crossover, values: (order - 1).into(), length };
        let covering = if_feasible(self.covering())?;
        let correct = covering.as_ref().map(|covering| channel.total(&covering.alone, &covering.size).min(1.0));
        let incorrect = covering.as_ref().map(|covering| {
            let shells = super::numbers::shells(order, length).zip(&covering.alone);
            let missed: Vec<_> = shells.map(|(all, alone)| all * &covering.size - alone).collect();
            (channel.total(&missed, &covering.size) + channel.tail(missed.len())).min(1.0)
        });
        let undetected = if_feasible(self.undetected(&channel))?;
        let by_codeword = match (correct, self.is_listed.then(|| self.words())) {
            (Some(correct), Some(Ok(words))) if self.twin.is_some() => Some(vec![correct; words.height()]),
            (Some(_), Some(Ok(_))) => if_feasible(self.by_codeword(&channel))?,
            _ => None,
        };
        let beyond_radius = channel.tail(self.least_distance().div_ceil(2)).min(1.0);
        Ok(Reliability { correct, incorrect, beyond_radius, undetected, by_codeword })
    }

    fn undetected(&self, channel: &Channel) -> Result<f64, Error> {
        let (mut counts, senders) = match self.distance_distribution()? {
            Some(counts) => (counts, 1u8.into()),
            None => (self.pairs()?.counts.iter().map(|&count| BigUint::from(2 * count)).collect(), self.size()),
        };
        counts[0] = BigUint::ZERO;
        Ok(channel.total(&counts, &senders))
    }

    fn by_codeword(&self, channel: &Channel) -> Result<Vec<f64>, Error> {
        let (cells, words) = (self.word_cells()?, self.words()?);
        let (chances, meter): (Vec<_>, _) = (
            (0..=channel.length).map(|weight| channel.chance(weight, 0.0)).collect(),
            self.watch.begin("reliability", words.height() as f64),
        );
        let reliability = |codeword: &[u16]| {
            let mut counts = vec![0u32; chances.len()];
            self.visit_region(&cells, codeword, &mut |_, distance| counts[distance] += 1);
            meter
                .advance(1.0)
                .map(|()| counts.iter().zip(&chances).map(|(&count, chance)| f64::from(count) * chance).sum())
        };
        words.rows().map(reliability).collect()
    }
}
