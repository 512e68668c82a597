//! Probabilities. The `libm` crate gives the same digits on every machine.

use std::f64::consts::SQRT_2;

use crate::channel::deviation;

/// The chance that a standard normal value exceeds this one.
pub(super) fn normal_tail(value: f64) -> f64 {
    libm::erfc(value / SQRT_2) / 2.0
}

/// The chance that Gaussian noise turns a sign, at an Es/N0 in dB.
pub(super) fn sign_error(level: f64) -> f64 {
    normal_tail(1.0 / deviation(level))
}

/// The chance of at least one event in so many trials.
pub(super) fn any(trials: usize, chance: f64) -> f64 {
    -libm::expm1(trials as f64 * libm::log1p(-chance))
}

/// The chance of exactly so many events.
pub(super) fn binomial(trials: usize, events: usize, chance: f64) -> f64 {
    let factorial = |count: usize| libm::lgamma(count as f64 + 1.0);
    let power = |count: usize, logarithm: f64| if count == 0 { 0.0 } else { count as f64 * logarithm };
    let ways = factorial(trials) - factorial(events) - factorial(trials - events);
    libm::exp(ways + power(events, libm::log(chance)) + power(trials - events, libm::log1p(-chance)))
}

/// Where a test that fails at `low` and holds at `high` turns.
pub(super) fn bisect(mut low: f64, mut high: f64, holds: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..60 {
        let middle = (low + high) / 2.0;
        *if holds(middle) { &mut high } else { &mut low } = middle;
    }
    high
}

/// Wilson's interval, for 95% confidence, around a share of so many trials.
pub(super) fn interval(share: f64, trials: f64) -> (f64, f64) {
    const DEVIATIONS: f64 = 1.959_963_984_540_054;
    if trials == 0.0 {
        return (0.0, 1.0);
    }
    let weight = DEVIATIONS * DEVIATIONS / trials;
    let high = (share + weight / 2.0 + (weight * (share * (1.0 - share) + weight / 4.0)).sqrt()) / (1.0 + weight);
    // The product of the two ends is known, and gives the lower one without cancelling.
    ((share * share / (1.0 + weight) / high).min(share), high.clamp(share, 1.0))
}
