//! Random bytes of any distribution, for a table look-up each.
//!
//! A byte gets the whole cells that its chance fills. The few cells left over lead to a second draw
//! among the fractions, so every chance is right to within 10^-20.

use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

use super::chance::{bisect, normal_tail};

/// It fits the first cache, and leaves a spare bit in each quarter of a draw.
const CELLS: usize = 1 << 15;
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
            (filled, total) = (filled + whole, total + ((share - whole as f64) * (1u64 << 54) as f64) as u64);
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
        Self::new(soft_chances(deviation))
    }

    /// The same, given whether its sign is right.
    pub(super) fn soft_ones_if(deviation: f64, is_right: bool) -> Self {
        let all = soft_chances(deviation);
        // The floor leaves something to draw where the noise is too weak to turn a sign.
        let floor = |byte: u8| if (byte as i8).unsigned_abs() == 1 { f64::MIN_POSITIVE } else { 0.0 };
        let chance = |byte: u8| if (byte as i8 > 0) == is_right { all(byte).max(floor(byte)) } else { 0.0 };
        let total: f64 = (0..=u8::MAX).map(chance).sum();
        Self::new(|byte| chance(byte) / total)
    }

    /// At least so many independent bytes: a multiple of eight.
    pub(super) fn draw(&self, count: usize, random: &mut Xoshiro256PlusPlus) -> Vec<u8> {
        const LANES: u64 = 0x0001_0001_0001_0001;
        // A copy can stay in registers.
        let (mut bytes, mut source, cells) = (vec![0; count.next_multiple_of(8)], random.clone(), &*self.cells);
        let spare = (CELLS - self.filled) as u64 * LANES;
        for four in bytes.as_chunks_mut::<4>().0 {
            let lanes = source.next_u64() & ((CELLS as u64 - 1) * LANES);
            let cell = |index: usize| (lanes >> (16 * index)) as usize % CELLS;
            (0..4).for_each(|index| four[index] = cells[cell(index)]);
            // A lane overflows if its cell is not filled.
            if (lanes + spare) & (CELLS as u64 * LANES) != 0 {
                for index in (0..4).filter(|&index| cell(index) >= self.filled) {
                    four[index] = self.rare(source.next_u64());
                }
            }
        }
        *random = source;
        bytes
    }

    #[cold]
    fn rare(&self, draw: u64) -> u8 {
        let place = ((u128::from(draw) * u128::from(self.fractions[255])) >> 64) as u64;
        self.fractions.partition_point(|&total| total <= place) as u8
    }
}

fn soft_chances(deviation: f64) -> impl Fn(u8) -> f64 {
    let above = move |value: f64| normal_tail((value - 1.0) / deviation);
    let below = move |value: f64| normal_tail((1.0 - value) / deviation);
    let gain = LEVEL / bisect(0.0, 1.0 + 2.0 * deviation, |size| above(size) + below(-size) < 0.25);
    move |byte| {
        let (near, far) = match (byte as i8).unsigned_abs() {
            0 | 128 => return 0.0,
            1 => (0.0, 1.5),
            127 => (126.5, f64::INFINITY),
            size => (f64::from(size) - 0.5, f64::from(size) + 0.5),
        };
        let (low, high) = if byte as i8 > 0 { (near / gain, far / gain) } else { (-far / gain, -near / gain) };
        if high <= 1.0 { below(high) - below(low) } else { above(low) - above(high) }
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
        assert_eq!(Sampler::flips(1.0).draw(8, &mut Xoshiro256PlusPlus::seed_from_u64(1)), [0xff; 8]);
    }

    #[test]
    fn a_sign_and_then_a_size_make_the_same_values() {
        let [whole, right, wrong] =
            [Sampler::soft_ones(0.5), Sampler::soft_ones_if(0.5, true), Sampler::soft_ones_if(0.5, false)];
        for byte in 0..=u8::MAX {
            let of = |sampler| chance(sampler, |other| other == byte);
            let mixed = of(&right) * normal_tail(-2.0) + of(&wrong) * normal_tail(2.0);
            assert!((mixed - of(&whole)).abs() <= 1e-6 * mixed + 1e-20, "{byte}");
        }
        assert_eq!(chance(&Sampler::soft_ones_if(1e-5, false), |byte| byte == 0xff), 1.0);
    }

    #[test]
    fn draws_follow_the_table() {
        let (sampler, mut random) = (Sampler::soft_ones(0.8), Xoshiro256PlusPlus::seed_from_u64(2));
        let mut counts = [0u32; 256];
        for byte in sampler.draw(4_000_000, &mut random) {
            counts[usize::from(byte)] += 1;
        }
        for (byte, count) in (0..=u8::MAX).zip(counts) {
            let expected = 4e6 * chance(&sampler, |other| other == byte);
            assert!((f64::from(count) - expected).abs() <= 4.5 * expected.sqrt() + 1.0, "{byte}: {count}");
        }
    }
}
