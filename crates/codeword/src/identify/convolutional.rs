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
/// A check that only more wrong bits than this would explain is a mere bias in the data.
const WORST_CHANNEL: f64 = 0.1;

const UNSEEN: &str = "the checks are the same for the inverted message, and with feedback=, and they do not show where frames end; a message or marker that you know would decide";

/// How far back a block is compared with the stream, and within how many of its 64 bits it then counts as an echo.
const ECHO_TICKS: usize = 2048;
const ECHO_BITS: u32 = 14;

/// Of two outputs: 32 ticks, after the `LONGEST` that a check may reach back to.
struct Block {
    start: usize,
    windows: [u64; 2],
}

impl Block {
    fn all(outputs: [&Bits; 2]) -> impl Iterator<Item = Self> {
        (0..(outputs[0].len() - LONGEST) / 32).map(move |index| Self {
            start: 32 * index,
            windows: outputs.map(|output| packing::read_long(output.as_bytes(), 32 * index, 32 + LONGEST)),
        })
    }

    /// Whether ten of its ticks in a row repeat those just before.
    fn has_idle_run(&self) -> bool {
        (1..=8).any(|period| {
            let [first, second] = self.windows.map(|window| window ^ window >> period);
            let alike = !(first | second) & u64::MAX >> (64 - 32 - LONGEST + period);
            (0..10).fold(alike, |run, tick| run & alike >> tick) != 0
        })
    }

    /// Without those that echo earlier ticks, as preambles, idle lines and repeated frames do. Such data obeys
    /// many checks, and says nothing of a code.
    fn fresh(outputs: [&Bits; 2]) -> Vec<Self> {
        let read = |side: usize, start| packing::read_long(outputs[side].as_bytes(), start, 32);
        let windows: Vec<_> = (0..=outputs[0].len() - 32).map(|start| read(0, start) << 32 | read(1, start)).collect();
        let mut seen = HashSet::new();
        let is_new: Vec<_> = windows.iter().map(|window| seen.insert(window)).collect();
        let is_fresh = |block: &Self| {
            let (earlier, own) = (&windows[..block.start + LONGEST], windows[block.start + LONGEST]);
            let nearest =
                earlier[earlier.len().saturating_sub(ECHO_TICKS)..].iter().map(|other| (other ^ own).count_ones());
            is_new[earlier.len()] && !block.has_idle_run() && nearest.min() > Some(ECHO_BITS)
        };
        Self::all(outputs).filter(is_fresh).collect()
    }
}

/// Bit d of each mask taps its output d ticks back. The sum of the taps is the constant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Check {
    taps: [u32; 2],
    constant: bool,
}

impl Check {
    fn in_stretch(outputs: [&Bits; 2], start: usize, (ticks, delays): (usize, usize)) -> Option<Self> {
        let shift = |side: usize, delay| {
            u128::from(packing::read_long(outputs[side].as_bytes(), start + LONGEST - delay, ticks))
        };
        let (mut span, mut alone) = (Span::default(), Span::default());
        // An idle line or a scrambler's sequence obeys checks of its own.
        if !(0..delays).all(|delay| alone.insert(shift(0, delay), 0)) {
            return None;
        }
        span.insert((1 << ticks) - 1, 1 << 64);
        (0..delays).flat_map(|delay| [(0, delay), (1, delay)]).find_map(|(side, delay)| {
            let shift = shift(side, delay);
            let own = 1 << (32 * side + delay);
            let label = if span.insert(shift, own) { return None } else { span.label(shift)? | own };
            Some(Self { taps: [label as u32, (label >> 32) as u32], constant: label >> 64 == 1 })
        })
    }

    /// A one for each tick at which it fails.
    fn failures(self, block: &Block) -> u32 {
        let mut sum = u32::from(self.constant).wrapping_neg();
        for (mut taps, window) in self.taps.into_iter().zip(block.windows) {
            while taps != 0 {
                (sum, taps) = (sum ^ (window >> taps.trailing_zeros()) as u32, taps & (taps - 1));
            }
        }
        sum
    }

    fn significance(self, blocks: &[Block]) -> f64 {
        let (ticks, failures) =
            (32.0 * blocks.len() as f64, blocks.iter().map(|block| self.failures(block).count_ones()));
        (ticks - 2.0 * f64::from(failures.sum::<u32>())) / ticks.sqrt()
    }

    /// Regular data obeys many checks. A code's own is lost with any change of one tap.
    fn is_sharp(self, blocks: &[Block], significance: f64) -> bool {
        let changed = |(side, delay): (usize, usize)| {
            let mut other = self;
            other.taps[side] ^= 1 << delay;
            other.significance(blocks).abs()
        };
        let delays = 0..=(self.taps[0] | self.taps[1]).ilog2() as usize;
        delays.flat_map(|delay| [(0, delay), (1, delay)]).map(changed).all(|other| other < significance / 2.0)
    }

    /// A code with other outputs, or a punctured one, has checks that hold only at every second or third tick or so.
    fn is_steady(self, blocks: &[Block]) -> bool {
        [2, 3, 5, 7].into_iter().all(|period| {
            let mut sums = alloc::vec![0; period];
            for (start, failed) in blocks.iter().map(|block| (block.start, self.failures(block))) {
                (0..32).for_each(|tick| sums[(start + tick) % period] += 1 - 2 * (failed << tick >> 31) as i32);
            }
            sums.sort_unstable();
            let (least, most) = (f64::from(sums[0]), f64::from(sums[period - 1]));
            3.0 * least > most || most - least < SIGNIFICANT * ((32 * blocks.len() / period) as f64).sqrt()
        })
    }

    fn find(outputs: [&Bits; 2]) -> Option<Self> {
        let (blocks, mut seen) = (&Block::fresh(outputs), HashSet::new());
        let starts = |size: (usize, usize)| {
            let room = outputs[0].len() - LONGEST - size.0;
            let all = blocks.iter().flat_map(|block| block.start..block.start + 32).filter(move |&start| start <= room);
            all.step_by(32 * blocks.len() / STRETCHES + 1)
                .filter_map(move |start| Self::in_stretch(outputs, start, size))
        };
        let checks = SIZES.into_iter().flat_map(starts).filter(|check| !check.taps.contains(&0) && seen.insert(*check));
        let least = |check: &Check| {
            let taps = check.taps[0].count_ones() + check.taps[1].count_ones();
            SIGNIFICANT.max((1.0 - 2.0 * WORST_CHANNEL).powi(taps as i32) * (32.0 * blocks.len() as f64).sqrt())
        };
        let mut weighed: Vec<_> = checks
            .map(|check| (check.significance(blocks), check))
            .filter(|found| found.0 >= least(&found.1))
            .collect();
        // A multiple of the check may hold as often, if the stream is clean.
        weighed.sort_by_key(|(_, check)| (check.taps[0] | check.taps[1]).ilog2());
        let best = weighed.iter().map(|found| found.0).fold(0.0, f64::max);
        let mut good = weighed.into_iter().filter(|found| found.0 > best / 3.0).take(64);
        good.find(|&(significance, check)| check.is_sharp(blocks, significance) && check.is_steady(blocks))
            .map(|(_, check)| check)
    }
}

pub(super) fn find(stream: &Bits) -> Vec<Candidate> {
    // A code of rate 1/4 lies within one of rate 1/2, and on regular data the reverse may seem so. Both times the
    // true code is the shorter.
    let found = (2..=MOST_OUTPUTS).filter_map(|count| with_outputs(stream, count));
    found.min_by_key(|(length, _)| *length).map_or(Vec::new(), |(_, candidates)| candidates)
}

/// With the constraint length.
fn with_outputs(stream: &Bits, count: usize) -> Option<(usize, Vec<Candidate>)> {
    let ticks = Some((stream.len() / count).min(MOST_TICKS)).filter(|&ticks| ticks >= LONGEST + 64)?;
    let outputs: Vec<Bits> =
        (0..count).map(|first| (0..ticks).filter_map(|tick| stream.get(tick * count + first)).collect()).collect();
    let checks: Vec<_> = outputs[1..].iter().map(|other| Check::find([&outputs[0], other])).collect::<Option<_>>()?;
    let mut failures = alloc::vec![0; (ticks - LONGEST) / 32];
    for (check, other) in checks.iter().zip(&outputs[1..]) {
        failures
            .iter_mut()
            .zip(Block::all([&outputs[0], other]))
            .for_each(|(any, block)| *any |= check.failures(&block));
    }
    let (matched, total) = (failures.iter().map(|failed| failed.count_zeros() as usize).sum(), 32 * failures.len());
    let (generators, inversions) = (generators(&checks), inversions(&checks));
    let length =
        |skip: usize| from_place(&generators, skip).iter().map(|generator| generator.coefficients().len()).max();
    let skip = (0..count).min_by_key(|&skip| length(skip))?;
    let shortest = length(skip).filter(|length| (2..=LONGEST + 1).contains(length))?;
    let candidate = |(skip, inversion): (usize, u32)| {
        let spec =
            spec(&from_place(&generators, skip), (0..count).map(|place| inversion >> ((place + skip) % count) & 1));
        let mut candidate = Candidate::new(spec.clone(), &spec.parse().ok()?, matched, total);
        if skip > 0 {
            candidate
                .doubts
                .push(format!("the first tick begins at bit {skip}: drop the bits before it, or let sync find them"));
        }
        candidate.doubts.push(UNSEEN.into());
        Some(candidate)
    };
    let mut choices: Vec<_> = inversions.iter().take(2).map(|&inversion| (skip, inversion)).collect();
    // The later an inverted output, the more usual.
    choices.sort_by_key(|&(skip, inversion)| (inversion.count_ones(), inversion >> skip & 1));
    choices.extend(inversions.first().filter(|_| skip > 0).map(|&inversion| (0, inversion)));
    Some((shortest, choices.into_iter().filter_map(candidate).collect()))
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
