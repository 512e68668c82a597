//! Every kernel against long division and Chien's search.

use alloc::vec;
use alloc::vec::Vec;

use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

use super::sieve::Sieve;
use crate::algebra::{Field, Polynomial};
use crate::codes::polynomial::Divider;
use crate::kernel;

#[test]
fn every_kernel_gives_the_remainder_of_long_division() {
    let (mut random, binary) = (Xoshiro256PlusPlus::seed_from_u64(1), Field::prime(2));
    for _ in 0..300 {
        let highest = *[8, 70, 200, 1200].choose(&mut random).unwrap();
        let degree = random.random_range(1..=highest);
        let terms = (0..=degree).map(|power| (power == degree || random.random()).into()).collect();
        let (divisor, is_reflected) = (Polynomial::trimmed(&binary, terms), random.random());
        let bytes: Vec<u8> = (0..random.random_range(1..300)).map(|_| random.random()).collect();
        let bits = 8 * bytes.len() - random.random_range(0..8);
        let longest = bits + random.random_range(0..2) * random.random_range(0..999);
        let bit =
            |index: usize| u16::from(bytes[index / 8] >> if is_reflected { index % 8 } else { 7 - index % 8 } & 1);
        let dividend = Polynomial::trimmed(&binary, [vec![0; degree], (0..bits).rev().map(bit).collect()].concat());
        let mut expected = vec![0u64; degree.div_ceil(64)];
        for (power, &term) in dividend.remainder(&divisor).coefficients().iter().enumerate() {
            expected[(degree - 1 - power) / 64] |= u64::from(term) << (63 - (degree - 1 - power) % 64);
        }
        for kernel in kernel::available() {
            let register = Divider::on(kernel, &divisor, longest, is_reflected).shifted_remainder(&bytes, bits);
            assert_eq!(register[..], expected, "{} {divisor}", kernel.name());
        }
    }
}

#[test]
fn every_kernel_sifts_out_exactly_the_roots() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(2);
    for bits in 3..=16 {
        let field = Field::new(1 << bits).unwrap();
        let (tables, period) = (field.arithmetic(), field.arithmetic().period());
        let most = (period / 2).min(46);
        let sieve = Sieve::new(&field, most, period);
        for _ in 0..6 {
            let (degree, length) = (random.random_range(3..=most), random.random_range(1..=period));
            // Some factors are linear, and the rest is anything.
            let rest = (0..=random.random_range(0..degree)).map(|_| random.random_range(1..=period as u16)).collect();
            let mut locator = Polynomial::trimmed(&field, rest);
            while locator.degree() < Some(degree) {
                locator = locator.with_root(tables.antilogarithm(period - random.random_range(0..length)));
            }
            let is_root = |&place: &u16| locator.evaluate(tables.antilogarithm(period - usize::from(place))) == Ok(0);
            let expected: Vec<_> = (0..length as u16).filter(is_root).collect();
            for kernel in kernel::available() {
                assert_eq!(sieve.roots(kernel, locator.coefficients(), length)[..], expected, "{}", kernel.name());
            }
        }
    }
}
