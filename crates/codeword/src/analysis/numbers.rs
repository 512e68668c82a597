//! Counting, exactly and roughly.

use alloc::format;
use core::ops::Range;

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use crate::Error;

/// In all the numbers of one result: about 650 million digits.
const MOST_BITS: f64 = (1u64 << 31) as f64;

pub(super) fn power(base: u32, exponent: usize) -> BigUint {
    BigUint::from(base).pow(exponent as u32)
}

/// The number of words of each weight, from 0.
pub(super) fn shells(order: u32, length: usize) -> impl Iterator<Item = BigUint> {
    (0..=length).scan(BigUint::from(1u8), move |shell, weight| {
        let next = &*shell * ((length - weight) as u64 * u64::from(order - 1)) / (weight + 1);
        Some(core::mem::replace(shell, next))
    })
}

/// The number of words of at most this weight.
pub(super) fn sphere(order: u32, length: usize, radius: usize) -> BigUint {
    let [_, denominator, sum] = shell_ratios(order, length, 0..radius.min(length));
    sum / denominator + 1u8
}

/// Each shell is the one before times a fraction. For a range of those fractions: the numerator and the denominator
/// of their product, and over that denominator the sum of the products so far. Halving the range keeps factors of a
/// size, which multiply in less than quadratic time.
fn shell_ratios(order: u32, length: usize, weights: Range<usize>) -> [BigUint; 3] {
    let Range { start, end } = weights;
    match weights.len() {
        0 => [1u8, 1, 0].map(BigUint::from),
        1 => {
            let numerator = (length - start) as u64 * u64::from(order - 1);
            [numerator, end as u64, numerator].map(BigUint::from)
        }
        count => {
            let [numerator, denominator, sum] = shell_ratios(order, length, start..start + count / 2);
            let later = shell_ratios(order, length, start + count / 2..end);
            let sum = sum * &later[1] + &numerator * &later[2];
            [numerator * &later[0], denominator * &later[1], sum]
        }
    }
}

/// The ways to choose some of `count` things, and for each one of so many values.
pub(super) fn choices(count: usize, chosen: usize, values: usize) -> f64 {
    let Some(others) = count.checked_sub(chosen) else { return 0.0 };
    let ways =
        (0..chosen.min(others).min(2048)).fold(1.0, |ways, fewer| ways * (count - fewer) as f64 / (fewer + 1) as f64);
    ways.round() * (values as f64).powi(chosen as i32)
}

/// The natural logarithm, which is minus infinity for zero.
pub(super) fn logarithm(number: &BigUint) -> f64 {
    let shift = number.bits().saturating_sub(64);
    (number >> shift).to_f64().unwrap_or(0.0).ln() + shift as f64 * core::f64::consts::LN_2
}

/// The greatest k with base^k ≤ `number`, which is positive.
pub(super) fn whole_logarithm(number: &BigUint, base: u32) -> usize {
    let guess = (logarithm(number) / f64::from(base).ln()) as usize + 1;
    (0..=guess).rev().find(|&exponent| power(base, exponent) <= *number).unwrap_or(0)
}

pub(super) fn divides(divisor: &BigUint, number: &BigUint) -> bool {
    (number % divisor).is_zero()
}

/// Refuses so many numbers of up to q^`digits`.
pub(super) fn check_digits(count: usize, order: u32, digits: usize) -> Result<(), Error> {
    let bits = count as f64 * digits as f64 * f64::from(order).log2();
    if bits > MOST_BITS {
        let [found, most] = [bits, MOST_BITS].map(|bits| bits * core::f64::consts::LOG10_2 / 1e6);
        return Err(Error::too_large(format!(
            "{count} numbers of up to {order}^{digits} are too large to write out: \
             they may have {found:.0} million digits, and the limit is {most:.0} million; choose a shorter code"
        )));
    }
    Ok(())
}
