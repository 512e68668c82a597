//! Seeded randomness for the property tests.

#![allow(dead_code, reason = "each test program uses its own share")]

use codeword::algebra::{Field, Polynomial};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

pub fn seeded(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

pub fn random_bytes(random: &mut impl Rng, count: usize) -> Vec<u8> {
    (0..count).map(|_| random.random()).collect()
}

pub fn random_symbols(random: &mut impl Rng, field: &Field, count: usize) -> Vec<u16> {
    (0..count).map(|_| random.random_range(0..field.order()) as u16).collect()
}

/// GF(p^m) modulo a random irreducible polynomial.
pub fn random_field(random: &mut impl Rng, prime: u32, degree: usize) -> Field {
    let base = Field::new(prime).unwrap();
    loop {
        let mut coefficients = random_symbols(random, &base, degree);
        coefficients.push(1);
        if let Ok(field) = Field::with_polynomial(&Polynomial::new(&base, coefficients).unwrap()) {
            return field;
        }
    }
}

/// A field of any kind with at least three elements; small ones come up most.
pub fn any_field(random: &mut impl Rng) -> Field {
    let (prime, degree) = match random.random_range(0..20) {
        0 => (2, random.random_range(9..=16)),
        1 => *[(65521, 1), (929, 1), (3, 7), (251, 2), (7, 4)].choose(random).unwrap(),
        2..10 => (2, random.random_range(2..=8)),
        _ => (*[3, 5, 7, 11].choose(random).unwrap(), random.random_range(1..=3)),
    };
    random_field(random, prime, degree)
}
