//! Binary polynomials that divide most of some words, up to a constant.
//!
//! A word of length L is I·x^L + X modulo the generator, where I and X come from a CRC's initial value and
//! final XOR, or from a mask. Two words of one length cancel both, and so do three of any lengths. The
//! greatest common divisor of two such multiples is then nearly the generator, if all their words are clean.

use alloc::vec::Vec;

use super::evidence::Budget;
use crate::algebra::{Field, Polynomial};

/// The words that a search needs at most.
pub(super) const PROBES: usize = 48;
const MOST_TRIALS: usize = 40;
/// Further multiples that are tried on a divisor, to rid it of factors that came by chance.
const WITNESSES: usize = 6;
/// x + 1, x² + x + 1 and the two cubics.
const SMALL_FACTORS: [u64; 4] = [0b11, 0b111, 0b1011, 0b1101];

/// A word whose first bit has the highest degree.
#[derive(Clone)]
pub(super) struct Sample {
    pub terms: Polynomial,
    pub length: usize,
}

impl Sample {
    pub(super) fn new(field: &Field, mut bits: Vec<u16>) -> Self {
        bits.reverse();
        Self { length: bits.len(), terms: Polynomial::trimmed(field, bits) }
    }
}

pub(super) fn without_x(polynomial: &Polynomial) -> Polynomial {
    Polynomial::trimmed(
        polynomial.field(),
        polynomial.coefficients().iter().copied().skip_while(|&term| term == 0).collect(),
    )
}

/// The bits of a polynomial below x^128.
pub(super) fn low_bits(polynomial: &Polynomial) -> u128 {
    polynomial.coefficients().iter().take(128).rfold(0, |bits, &term| bits << 1 | u128::from(term))
}

/// A multiple of the generator, if the words that are drawn are clean.
fn multiple(samples: &[Sample], is_affine: bool, random: &mut fastrand::Rng) -> Polynomial {
    let chosen = random.usize(..samples.len());
    let (first, mut others): (_, Vec<_>) =
        (&samples[chosen], samples[..chosen].iter().chain(&samples[chosen + 1..]).collect());
    random.shuffle(&mut others);
    let sum = |other: &Sample| first.terms.minus(&other.terms);
    match (others.iter().find(|other| other.length == first.length), &others[..]) {
        _ if !is_affine => first.terms.clone(),
        (Some(other), _) => sum(other),
        (None, [second, third, ..]) => {
            let power = |sample: &Sample| Polynomial::monomial(first.terms.field(), sample.length);
            let [a, b] = [second, third].map(|other| power(first).minus(&power(other)));
            let common = a.gcd(&b);
            b.long_division(&common).0.times(&sum(second)).minus(&a.long_division(&common).0.times(&sum(third)))
        }
        _ => first.terms.clone(),
    }
}

/// The likeliest generators whose degree is `wanted`, in at most `share` nanoseconds unless two trials take more.
pub(super) fn divisors(
    samples: &[Sample],
    wanted: impl Fn(usize) -> bool,
    share: f64,
    budget: &mut Budget,
) -> Vec<Polynomial> {
    let (mut random, mut found) = (fastrand::Rng::with_seed(0), Vec::<(Polynomial, usize)>::new());
    let Some(length) = samples.iter().map(|sample| sample.length as f64).reduce(f64::max).filter(|_| samples.len() > 1)
    else {
        return Vec::new();
    };
    let (work, least) =
        (length * (length / 50.0 + 60.0) + 5e3, (1..length as usize).find(|&degree| wanted(degree)).unwrap_or(1));
    for trial in (0..((share / work) as usize).clamp(2, MOST_TRIALS)).take_while(|_| budget.allows(work)) {
        let mut multiples = (0..8 * WITNESSES)
            .map(|_| multiple(samples, trial % 4 != 1, &mut random))
            .filter(|multiple| !multiple.is_zero());
        let Some(first) = multiples.next() else { continue };
        let Some(mut divisor) = multiples.find(|other| *other != first).map(|other| first.gcd(&other)) else {
            continue;
        };
        let mut chain = Vec::from([divisor.clone()]);
        for other in multiples.take(if divisor.degree() >= Some(least) { WITNESSES } else { 0 }) {
            chain.push(divisor.gcd(&other));
            // A damaged word leaves hardly anything, and is passed over.
            let [kept, had] = [&chain[chain.len() - 1], &divisor].map(|polynomial| polynomial.coefficients().len());
            if kept > least && 2 * kept > had {
                divisor = chain[chain.len() - 1].clone();
            }
        }
        let factors = SMALL_FACTORS.map(|factor| divisor.long_division(&Polynomial::numbered(divisor.field(), factor)));
        chain.extend(factors.into_iter().filter(|(_, rest)| rest.is_zero()).map(|(quotient, _)| quotient));
        chain.extend(chain.iter().map(without_x).collect::<Vec<_>>());
        for divisor in chain.into_iter().filter(|divisor| divisor.degree().is_some_and(&wanted)) {
            match found.iter_mut().find(|(known, _)| *known == divisor) {
                Some((_, votes)) => *votes += 1,
                None => found.push((divisor, 1)),
            }
        }
    }
    found.sort_by_key(|(divisor, votes)| usize::MAX - votes * without_x(divisor).coefficients().len().pow(2));
    found.into_iter().map(|(divisor, _)| divisor).collect()
}
