//! Convolutional codes of rate 1/n, from a stream of their bits.
//!
//! Any two outputs obey g₁(D)·y₀ + g₀(D)·y₁ = 0, or 1 if one is inverted. In a short stretch without errors that
//! is the first dependence among their shifts. Many stretches propose such checks, and the whole stream judges.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use hashbrown::HashSet;

use super::Candidate;
use super::divisors::{low_bits, without_x};
use crate::algebra::{Bits, Field, Polynomial, Span, packing};

const MOST_OUTPUTS: usize = 8;
const LONGEST: usize = 16;
const MOST_TICKS: usize = 1 << 17;
const STRETCHES: usize = 4000;
/// The ticks of a stretch, and the delays that it can tell. The shorter is more often clean.
const SIZES: [(usize, usize); 2] = [(26, 10), (44, LONGEST + 1)];
/// In standard deviations: how much more often than chance a check must hold.
const SIGNIFICANT: f64 = 7.0;

/// Bit d of each mask taps its output d ticks back. The sum of the taps is the constant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Check {
    taps: [u32; 2],
    constant: bool,
}

impl Check {
    fn in_stretch(outputs: [&Bits; 2], start: usize, (ticks, delays): (usize, usize)) -> Option<Self> {
        let mut span = Span::default();
        span.insert((1 << ticks) - 1, 1 << 64);
        (0..delays).flat_map(|delay| [(0, delay), (1, delay)]).find_map(|(side, delay)| {
            let shift = packing::read_long(outputs[side].as_bytes(), start + LONGEST - delay, ticks).into();
            let own = 1 << (32 * side + delay);
            let label = if span.insert(shift, own) { return None } else { span.label(shift)? | own };
            Some(Self { taps: [label as u32, (label >> 32) as u32], constant: label >> 64 == 1 })
        })
    }

    /// A one for each tick at which it fails, 32 at a time.
    fn failures(self, outputs: [&Bits; 2]) -> impl Iterator<Item = u32> {
        let windows = move |start| outputs.map(|output| packing::read_long(output.as_bytes(), start, 32 + LONGEST));
        (0..(outputs[0].len() - LONGEST) / 32).map(move |index| {
            let sum = |(mut taps, window): (u32, u64)| {
                let mut sum = 0;
                while taps != 0 {
                    (sum, taps) = (sum ^ (window >> taps.trailing_zeros()) as u32, taps & (taps - 1));
                }
                sum
            };
            self.taps
                .into_iter()
                .zip(windows(32 * index))
                .map(sum)
                .fold(u32::from(self.constant).wrapping_neg(), |a, b| a ^ b)
        })
    }

    fn significance(self, outputs: [&Bits; 2]) -> f64 {
        let (ticks, failures) =
            self.failures(outputs).fold((0, 0), |(ticks, count), failed| (ticks + 32, count + failed.count_ones()));
        (f64::from(ticks) - 2.0 * f64::from(failures)) / f64::from(ticks).sqrt()
    }

    /// Regular data obeys many checks. A code's own is lost with any change of one tap.
    fn is_sharp(self, outputs: [&Bits; 2], significance: f64) -> bool {
        let changed = |(side, delay): (usize, usize)| {
            let mut other = self;
            other.taps[side] ^= 1 << delay;
            other.significance(outputs).abs()
        };
        let delays = 0..=(self.taps[0] | self.taps[1]).ilog2() as usize;
        delays.flat_map(|delay| [(0, delay), (1, delay)]).map(changed).all(|other| other < significance / 2.0)
    }

    /// A code with other outputs, or a punctured one, has checks that hold only at every second or third tick or so.
    fn is_steady(self, outputs: [&Bits; 2]) -> bool {
        let ticks = || self.failures(outputs).flat_map(|failed| (0..32).rev().map(move |tick| failed >> tick & 1));
        [2, 3, 5, 7].into_iter().all(|period| {
            let mut sums = alloc::vec![0; period];
            ticks().zip((0..period).cycle()).for_each(|(failed, phase)| sums[phase] += 1 - 2 * failed as i32);
            sums.sort_unstable();
            let (least, most) = (f64::from(sums[0]), f64::from(sums[period - 1]));
            3.0 * least > most || most - least < SIGNIFICANT * (outputs[0].len() as f64 / period as f64).sqrt()
        })
    }

    fn find(outputs: [&Bits; 2]) -> Option<Self> {
        // What repeats says nothing new.
        let windows = (0..outputs[0].len() - 32)
            .map(|start| outputs.map(|output| packing::read_long(output.as_bytes(), start, 32) as u32));
        let repeats = windows.len() as f64 / windows.collect::<HashSet<_>>().len() as f64;
        let least = SIGNIFICANT * repeats.sqrt();
        let starts = |size: (usize, usize)| {
            let room = outputs[0].len() - LONGEST - size.0;
            (0..=room).step_by(room / STRETCHES + 1).filter_map(move |start| Self::in_stretch(outputs, start, size))
        };
        let mut seen = HashSet::new();
        let checks = SIZES.into_iter().flat_map(starts).filter(|check| !check.taps.contains(&0) && seen.insert(*check));
        let mut weighed: Vec<_> =
            checks.map(|check| (check.significance(outputs), check)).filter(|found| found.0 >= least).collect();
        // A multiple of the check may hold as often, if the stream is clean.
        weighed.sort_by_key(|(_, check)| (check.taps[0] | check.taps[1]).ilog2());
        let best = weighed.iter().map(|found| found.0).fold(0.0, f64::max);
        let mut good = weighed.into_iter().filter(|found| found.0 > best / 3.0).take(64);
        good.find(|&(significance, check)| check.is_sharp(outputs, significance) && check.is_steady(outputs))
            .map(|(_, check)| check)
    }
}

pub(super) fn find(stream: &Bits) -> Vec<Candidate> {
    // A code of rate 1/4 lies within one of rate 1/2, so the most outputs go first.
    (2..=MOST_OUTPUTS).rev().find_map(|count| with_outputs(stream, count)).unwrap_or_default()
}

fn with_outputs(stream: &Bits, count: usize) -> Option<Vec<Candidate>> {
    let ticks = Some((stream.len() / count).min(MOST_TICKS)).filter(|&ticks| ticks >= LONGEST + 64)?;
    let outputs: Vec<Bits> =
        (0..count).map(|first| (0..ticks).filter_map(|tick| stream.get(tick * count + first)).collect()).collect();
    let checks: Vec<_> = outputs[1..].iter().map(|other| Check::find([&outputs[0], other])).collect::<Option<_>>()?;
    let mut failures = alloc::vec![0; (ticks - LONGEST) / 32];
    for (check, other) in checks.iter().zip(&outputs[1..]) {
        failures.iter_mut().zip(check.failures([&outputs[0], other])).for_each(|(any, failed)| *any |= failed);
    }
    let (matched, total) = (failures.iter().map(|failed| failed.count_zeros() as usize).sum(), 32 * failures.len());
    let (generators, inversions) = (generators(&checks), inversions(&checks));
    let length =
        |skip: usize| from_place(&generators, skip).iter().map(|generator| generator.coefficients().len()).max();
    let skip = (0..count).min_by_key(|&skip| length(skip)).filter(|&skip| length(skip) >= Some(2))?;
    let candidate = |(skip, inversion): (usize, u32)| {
        let spec =
            spec(&from_place(&generators, skip), (0..count).map(|place| inversion >> ((place + skip) % count) & 1));
        let mut candidate = Candidate::new(spec.clone(), &spec.parse().ok()?, matched, total);
        if skip > 0 {
            candidate
                .doubts
                .push(format!("the first tick begins at bit {skip}: drop the bits before it, or let sync find them"));
        }
        if inversions[0] != 0 {
            candidate.doubts.push(
                "another inversion gives the same stream for the inverted message; a known marker would decide".into(),
            );
        }
        Some(candidate)
    };
    let mut choices: Vec<_> = inversions
        .iter()
        .take(if inversions.first()? == &0 { 1 } else { 2 })
        .map(|&inversion| (skip, inversion))
        .collect();
    // The later an inverted output, the more usual.
    choices.sort_by_key(|&(skip, inversion)| (inversion.count_ones(), inversion >> skip & 1));
    choices.extend((skip > 0).then_some((0, inversions[0])));
    Some(choices.into_iter().filter_map(candidate).collect())
}

/// The least polynomials that have the ratios of the checks.
fn generators(checks: &[Check]) -> Vec<Polynomial> {
    let field = Field::prime(2);
    let ratio = |check: &Check| {
        let [above, below] = check.taps.map(|taps| Polynomial::numbered(&field, taps.into()));
        [&above, &below].map(|part| part.long_division(&above.gcd(&below)).0)
    };
    let ratios: Vec<_> = checks.iter().map(ratio).collect();
    let first = ratios.iter().fold(Polynomial::numbered(&field, 1), |first, [_, below]| {
        first.times(&below.long_division(&first.gcd(below)).0)
    });
    [first.clone()]
        .into_iter()
        .chain(ratios.iter().map(|[above, below]| first.long_division(below).0.times(above)))
        .collect()
}

/// The sets of inverted outputs that explain the constants, the smallest first.
fn inversions(checks: &[Check]) -> Vec<u32> {
    let explains = |inversion: &u32| {
        let constant = |check: &Check, other: u32| {
            check.taps[0].count_ones() * (inversion & 1) + check.taps[1].count_ones() * (inversion >> other & 1)
        };
        checks.iter().zip(1..).all(|(check, other)| (constant(check, other) % 2 == 1) == check.constant)
    };
    let mut inversions: Vec<_> = (0..2 << checks.len()).filter(explains).collect();
    inversions.sort_by_key(|inversion| inversion.count_ones());
    inversions
}

/// The same code, with ticks that begin so many bits later.
fn from_place(generators: &[Polynomial], skip: usize) -> Vec<Polynomial> {
    let delay = Polynomial::x(generators[0].field());
    let turned: Vec<_> = generators[skip..]
        .iter()
        .map(|generator| generator.times(&delay))
        .chain(generators[..skip].iter().cloned())
        .collect();
    let idle =
        turned.iter().map(|generator| generator.coefficients().len() - without_x(generator).coefficients().len()).min();
    turned
        .iter()
        .map(|generator| Polynomial::trimmed(generator.field(), generator.coefficients()[idle.unwrap_or(0)..].into()))
        .collect()
}

fn spec(generators: &[Polynomial], inverted: impl Iterator<Item = u32>) -> String {
    let length = generators.iter().map(|generator| generator.coefficients().len()).max().unwrap_or(1).min(128);
    let octal: Vec<_> = generators
        .iter()
        .map(|generator| format!("{:o}", low_bits(generator).reverse_bits() >> (128 - length)))
        .collect();
    let flags: Vec<_> = inverted.map(|flag| flag.to_string()).collect();
    let invert = if flags.contains(&"1".into()) { format!(",invert=[{}]", flags.join(",")) } else { String::new() };
    format!("conv({length},[{}]{invert},termination=stream)", octal.join(","))
}
