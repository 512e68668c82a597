//! Weight distributions that follow from others, or from a code's parameters.

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

use crate::Error;
use crate::analysis::Watch;
use crate::analysis::numbers::power;

/// MacWilliams' transform of a dual code of q^`dimension` words. For a coset, each of those counts
/// with the sign that the coset gives it.
pub(super) fn from_dual(order: u32, dimension: usize, dual: &[BigInt], watch: &Watch) -> Result<Vec<BigUint>, Error> {
    let (length, q, mut sums) = (dual.len() as i64 - 1, i64::from(order), vec![BigInt::zero(); dual.len()]);
    let terms: Vec<_> = (0..).zip(dual).filter(|(_, count)| !count.is_zero()).collect();
    let cost = length as f64 * (100.0 + length as f64 * f64::from(order).log2() / 8.0);
    let meter = watch.begin("MacWilliams transform", cost * terms.len() as f64);
    for (weight, count) in terms {
        // Krawtchouk's polynomials at this weight, by their recurrence.
        let (mut previous, mut current) = (BigInt::zero(), count.clone());
        for (degree, sum) in (0..).zip(&mut sums) {
            *sum += &current;
            let next = &current * ((q - 1) * (length - degree) + degree - q * weight)
                - previous * ((q - 1) * (length - degree + 1));
            (previous, current) = (current, next / (degree + 1));
        }
        meter.advance(cost)?;
    }
    let size = BigInt::from(power(order, dimension));
    let whole = |sum: BigInt| (&sum % &size).is_zero().then(|| (sum / &size).to_biguint()).flatten();
    let counts = sums.into_iter().map(whole).collect::<Option<_>>();
    counts.ok_or_else(|| Error::parameter("parts", "these counts are those of no code; work the parts out again"))
}

/// The same for a dual that has only a few weights.
pub(super) fn from_few(
    order: u32,
    (length, dimension): (usize, usize),
    terms: &[(usize, u64)],
    watch: &Watch,
) -> Result<Vec<BigUint>, Error> {
    let mut dual = vec![BigInt::zero(); length + 1];
    terms.iter().for_each(|&(weight, count)| dual[weight] += count);
    from_dual(order, dimension, &dual, watch)
}

/// Of a code that meets Singleton's bound: C(n,w)·(q − 1)·f(w), where f(w+1) = (q − 1)·f(w) ± C(w − 1, d − 2).
pub(super) fn separable(order: u32, length: usize, distance: usize) -> Vec<BigUint> {
    let (mut factor, mut change, mut supports) = (BigInt::one(), BigInt::from(1 - distance as i64), BigUint::one());
    let mut counts = vec![BigUint::one()];
    for weight in 1..=length {
        supports = supports * (length + 1 - weight) / weight;
        counts.push(if weight < distance { BigUint::zero() } else { &supports * (order - 1) * factor.magnitude() });
        if weight >= distance {
            factor = factor * (order - 1) + &change;
            change = -change * weight / (weight + 2 - distance);
        }
    }
    counts
}

/// Of a code with the parameters of Preparata's, of length 2^m. They are the transform of those of Kerdock's.
pub(super) fn preparata(order: u32, is_punctured: bool, watch: &Watch) -> Result<Vec<BigUint>, Error> {
    let (length, apart) = (1usize << order, 1 << (order / 2 - 1));
    let (half, bent) = (length / 2, length as u64 * (length as u64 / 2 - 1));
    let kerdock = [(0, 1), (half - apart, bent), (half, 2 * length as u64 - 2), (half + apart, bent), (length, 1)];
    let counts = from_few(2, (length, 2 * order as usize), &kerdock, watch)?;
    // The words of each weight use every position equally often.
    let punctured = |weight: usize| (&counts[weight] * (length - weight) + &counts[weight + 1] * (weight + 1)) / length;
    Ok(if is_punctured { (0..length).map(punctured).collect() } else { counts })
}
