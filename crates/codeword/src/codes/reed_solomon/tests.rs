//! Every vector kernel against the portable codec, on words with all amounts of damage.

use alloc::vec;
use alloc::vec::Vec;

use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::index::sample;

use crate::algebra::Field;
use crate::kernel::{Portable, available};
use crate::{Basis, Order, ReedSolomon, ReedSolomonBuilder};

fn random_builder(random: &mut impl Rng) -> ReedSolomonBuilder {
    loop {
        let degree = if random.random() { 8 } else { random.random_range(2..=8) };
        let is_ccsds = degree == 8 && random.random_bool(0.2);
        let polynomial = if is_ccsds { 0x187 } else { random.random_range(1 << degree..2 << degree) };
        let Ok(field) = Field::binary(polynomial) else { continue };
        let period = field.order() as usize - 1;
        let length = if random.random_bool(0.3) { period } else { random.random_range(2..=period) };
        let bound = length.min(*[9, 41, 255].choose(random).unwrap());
        let redundancy = random.random_range(1..bound);
        let builder = ReedSolomon::builder(length, length - redundancy)
            .over(field)
            .first_root(random.random_range(0..300))
            .root_step(random.random_range(1..300))
            .basis(if is_ccsds { Basis::Dual } else { Basis::Conventional })
            .order(if random.random() { Order::Ascending } else { Order::Descending })
            .systematic(random.random_bool(0.7))
            .correct(if random.random_bool(0.8) { redundancy / 2 } else { random.random_range(0..=redundancy / 2) });
        if builder.build_for(&Portable).is_ok() {
            return builder;
        }
    }
}

/// Changes `count` symbols, and returns their positions.
fn damage(random: &mut impl Rng, word: &mut [u8], order: u32, count: usize) -> Vec<usize> {
    let positions = sample(random, word.len(), count.min(word.len())).into_vec();
    positions.iter().for_each(|&position| word[position] ^= random.random_range(1..order) as u8);
    positions
}

#[test]
fn every_kernel_equals_the_portable_one_on_noisy_batches() {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    for _ in 0..250 {
        let builder = random_builder(random);
        let portable = builder.build_for(&Portable).unwrap();
        let (length, order) = (portable.length(), portable.field().order());
        let count = *[1, 5, 16, 50, 64, 70, 180].choose(random).unwrap();
        let messages: Vec<_> = (0..count * portable.dimension()).map(|_| random.random_range(0..order) as u8).collect();
        let mut sent = vec![0; count * length];
        portable.encode_many(&messages, &mut sent).unwrap();
        let mut received = sent.clone();
        for word in received.chunks_mut(length) {
            let errors = *[0, portable.radius(), random.random_range(0..portable.radius() + 4)].choose(random).unwrap();
            damage(random, word, order, errors);
        }
        let mut expected = received.clone();
        let outcomes = portable.decode_many(&mut expected).unwrap();

        for kernel in available() {
            let (code, name) = (builder.build_for(kernel).unwrap(), kernel.name());
            let mut words = vec![0xff; sent.len()];
            code.encode_many(&messages, &mut words).unwrap();
            assert!(words == sent, "{name} encodes {code}");
            assert!(code.message(&received) == portable.message(&received), "{name} reads {code}");
            words.copy_from_slice(&received);
            assert_eq!(code.decode_many(&mut words).unwrap(), outcomes, "{name} on {code}");
            assert!(words == expected, "{name} decodes {code}");
        }
    }
}

#[test]
fn every_kernel_equals_the_portable_one_on_single_words_with_erasures() {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(2);
    for _ in 0..250 {
        let builder = random_builder(random);
        let codes: Vec<_> =
            available().into_iter().map(|kernel| (builder.build_for(kernel).unwrap(), kernel)).collect();
        let portable = &codes[0].0;
        let (redundancy, order) = (portable.redundancy(), portable.field().order());
        for _ in 0..12 {
            let message: Vec<_> = (0..portable.dimension()).map(|_| random.random_range(0..order) as u8).collect();
            let mut received = portable.encode(&message).unwrap();
            let erased = *[0, redundancy, random.random_range(0..=redundancy + 1)].choose(random).unwrap();
            let erasures = damage(random, &mut received, order, erased);
            let errors = random.random_range(0..redundancy.saturating_sub(erased) / 2 + 3);
            damage(random, &mut received, order, errors);
            let mut expected = received.clone();
            let outcome = portable.decode_with_erasures(&mut expected, &erasures);

            for (code, kernel) in &codes {
                let mut bytes = received.clone();
                assert_eq!(code.decode_with_erasures(&mut bytes, &erasures), outcome, "{} on {code}", kernel.name());
                assert_eq!(bytes, expected, "{} on {code}", kernel.name());
                let mut wide: Vec<u16> = received.iter().map(|&symbol| symbol.into()).collect();
                assert_eq!(code.decode_with_erasures(&mut wide, &erasures), outcome);
                assert!(wide.iter().zip(&expected).all(|(&wide, &byte)| wide == byte.into()));
            }
        }
    }
}
