//! Random bytes of any distribution, for a table look-up each.
//!
//! A byte gets the whole cells that its chance fills. The few cells left over lead to a second draw
//! among the fractions, so the tails are exact however thin they are.

use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

use super::chance::{bisect, normal_tail};

/// It stays in the first cache beside a decoder's state.
const CELLS: usize = 1 << 14;
/// Where a receiver's gain puts the upper quartile of the sizes, as for floats in a stream.
const LEVEL: f64 = 48.0;

pub(super) struct Sampler {
    cells: Box<[u8; CELLS]>,
    filled: usize,
    /// The running total of the fractions.
    fractions: [u64; 256],
}

impl Sampler {
    fn new(chance: impl Fn(u8) -> f64) -> Self {
        let (mut cells, mut filled, mut fractions, mut total) = (Box::new([0; CELLS]), 0, [0; 256], 0);
        for byte in 0..=u8::MAX {
            // Each byte keeps up to a whole cell as its fraction, so that some cell is always left.
            let share = chance(byte) * CELLS as f64;
            let whole = ((share.ceil() as usize).saturating_sub(1)).min(CELLS - 1 - filled);
            cells[filled..filled + whole].fill(byte);
            (filled, total) = (filled + whole, total + ((share - whole as f64) * (1u64 << 55) as f64) as u64);
            fractions[usize::from(byte)] = total;
        }
        Self { cells, filled, fractions }
    }

    /// Eight bits, each set with this chance.
    pub(super) fn flips(chance: f64) -> Self {
        let power = |base: f64, exponent: u32| (0..exponent).fold(1.0, |power, _| power * base);
        Self::new(|byte| power(chance, byte.count_ones()) * power(1.0 - chance, byte.count_zeros()))
    }

    /// The signed byte that a receiver makes of +1 in Gaussian noise. It is never zero, which would erase it.
    pub(super) fn soft_ones(deviation: f64) -> Self {
        let above = |value: f64| normal_tail((value - 1.0) / deviation);
        let below = |value: f64| normal_tail((1.0 - value) / deviation);
        let gain = LEVEL / bisect(0.0, 1.0 + 2.0 * deviation, |size| above(size) + below(-size) < 0.25);
        Self::new(|byte| {
            let (near, far) = match (byte as i8).unsigned_abs() {
                0 | 128 => return 0.0,
                1 => (0.0, 1.5),
                127 => (126.5, f64::INFINITY),
                size => (f64::from(size) - 0.5, f64::from(size) + 0.5),
            };
            let (low, high) = if byte as i8 > 0 { (near / gain, far / gain) } else { (-far / gain, -near / gain) };
            if high <= 1.0 { below(high) - below(low) } else { above(low) - above(high) }
        })
    }

    /// Eight independent bytes.
    #[inline(always)]
    pub(super) fn eight(&self, random: &mut Xoshiro256PlusPlus) -> u64 {
        let (draws, mut bytes) = ([random.next_u64(), random.next_u64()], 0);
        for index in 0..8 {
            let cell = (draws[index / 4] >> (index % 4 * 16)) as usize % CELLS;
            let byte = if cell < self.filled { self.cells[cell] } else { self.rare(random.next_u64()) };
            bytes |= u64::from(byte) << (8 * index);
        }
        bytes
    }

    #[cold]
    fn rare(&self, draw: u64) -> u8 {
        let place = ((u128::from(draw) * u128::from(self.fractions[255])) >> 64) as u64;
        self.fractions.partition_point(|&total| total <= place) as u8
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chance(sampler: &Sampler, is_counted: impl Fn(u8) -> bool) -> f64 {
        let whole = sampler.cells[..sampler.filled].iter().filter(|&&byte| is_counted(byte)).count();
        let before = |byte: u8| byte.checked_sub(1).map_or(0, |byte| sampler.fractions[usize::from(byte)]);
        let counted = (0..=u8::MAX).filter(|&byte| is_counted(byte));
        let fractions: u64 = counted.map(|byte| sampler.fractions[usize::from(byte)] - before(byte)).sum();
        let left = (CELLS - sampler.filled) as f64 * fractions as f64 / sampler.fractions[255] as f64;
        (whole as f64 + left) / CELLS as f64
    }

    #[test]
    fn thin_tails_have_their_exact_chance() {
        // Published values of the normal distribution's tail at 1, 3, 5 and 7.
        for (deviations, tail) in
            [(1.0, 1.586_552_5e-1), (3.0, 1.349_898_0e-3), (5.0, 2.866_515_7e-7), (7.0, 1.279_812_5e-12)]
        {
            let sampler = Sampler::soft_ones(1.0 / deviations);
            assert!((chance(&sampler, |byte| (byte as i8) < 0) / tail - 1.0).abs() < 1e-6, "{deviations}");
            assert_eq!(chance(&sampler, |byte| byte == 0 || byte == 128), 0.0);
        }
        assert!((chance(&Sampler::flips(0.03), |byte| byte == 0xff) / 0.03f64.powi(8) - 1.0).abs() < 1e-6);
        assert_eq!(Sampler::flips(1.0).eight(&mut Xoshiro256PlusPlus::seed_from_u64(1)), u64::MAX);
    }

    #[test]
    fn draws_follow_the_table() {
        let (sampler, mut random) = (Sampler::soft_ones(0.8), Xoshiro256PlusPlus::seed_from_u64(2));
        let mut counts = [0u32; 256];
        for byte in (0..500_000).flat_map(|_| sampler.eight(&mut random).to_le_bytes()) {
            counts[usize::from(byte)] += 1;
        }
        for (byte, count) in (0..=u8::MAX).zip(counts) {
            let expected = 4e6 * chance(&sampler, |other| other == byte);
            assert!((f64::from(count) - expected).abs() <= 4.5 * expected.sqrt() + 1.0, "{byte}: {count}");
        }
    }
}
