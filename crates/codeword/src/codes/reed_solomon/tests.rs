//! Every vector kernel against the portable codec, on words with all amounts of damage.

use alloc::vec;
use alloc::vec::Vec;

use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::index::sample;

use crate::algebra::{Arithmetic, Field};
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
            .over(&field)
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

fn assert_kernels_decode_alike(builder: &ReedSolomonBuilder, received: &[u8]) {
    let mut expected = received.to_vec();
    let outcomes = builder.build_for(&Portable).unwrap().decode_many(&mut expected).unwrap();
    for kernel in available() {
        let (code, mut words) = (builder.build_for(kernel).unwrap(), received.to_vec());
        assert_eq!(code.decode_many(&mut words).unwrap(), outcomes, "{} on {code}", kernel.name());
        assert!(words == expected, "{} decodes {code}", kernel.name());
    }
}

/// The share of damaged words and their number of errors choose the path through a kernel.
#[test]
fn every_kernel_equals_the_portable_one_on_light_and_heavy_batches() {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(3);
    for _ in 0..250 {
        let builder = random_builder(random);
        let portable = builder.build_for(&Portable).unwrap();
        let (length, order, radius) = (portable.length(), portable.field().order(), portable.radius());
        let share = *[0.1, 0.5, 1.0].choose(random).unwrap();
        let ranges = [1..=1, 1..=4, radius..=radius, radius..=radius + 1, length..=length];
        let errors = ranges.choose(random).unwrap();
        let mut received = vec![0; random.random_range(16..200) * length];
        for word in received.chunks_mut(length) {
            let count = if random.random_bool(share) { random.random_range(errors.clone()) } else { 0 };
            damage(random, word, order, count);
        }
        assert_kernels_decode_alike(&builder, &received);
    }
}

/// Syndromes that follow a locator of about the radius, mostly with a flaw that noise seldom makes.
fn flawed_syndromes(random: &mut impl Rng, field: &Arithmetic, length: usize, redundancy: usize) -> Vec<u16> {
    let degree = *[redundancy / 2, random.random_range(1..=redundancy / 2 + 1)].choose(random).unwrap();
    let mut factors: Vec<_> = sample(random, length, degree).iter().map(|place| field.antilogarithm(place)).collect();
    match random.random_range(0..5) {
        // A repeated root, a locator shorter than its register, and a root that may lie in the padding.
        0 => factors[0] = factors[degree - 1],
        1 => factors[0] = 0,
        2 => factors[0] = field.antilogarithm(random.random_range(length - 1..255)),
        _ => {}
    }
    let mut locator = vec![0; degree + 1];
    locator[0] = field.one();
    for factor in factors {
        (1..=degree).rev().for_each(|term| locator[term] ^= field.multiply(factor, locator[term - 1]));
    }
    // Leading zeros make the degree leap, so that the lanes fall out of step.
    let mut syndromes = vec![0; *[0, random.random_range(0..degree)].choose(random).unwrap()];
    syndromes.resize_with(degree, || random.random_range(1..256));
    while syndromes.len() < redundancy {
        let terms = locator[1..].iter().zip(syndromes.iter().rev());
        syndromes.push(terms.fold(0, |sum, (&term, &syndrome)| sum ^ field.multiply(term, syndrome)));
    }
    if random.random_bool(0.1) {
        syndromes[redundancy - 1] ^= 1;
    }
    syndromes
}

#[test]
fn every_kernel_equals_the_portable_one_on_flawed_locators() {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(4);
    let sizes = [(255, 32), (255, 4), (255, 65), (254, 33), (204, 16), (100, 40), (32, 4), (26, 11), (5, 2)];
    for ((length, redundancy), basis) in sizes.into_iter().zip([Basis::Dual, Basis::Conventional].into_iter().cycle()) {
        let builder = |length| {
            ReedSolomon::builder(length, length - redundancy).field(0x187).basis(basis).order(Order::Ascending)
        };
        let full = builder(255).build_for(&Portable).unwrap();
        let field = &full.0.scalar.field;
        let mut received = vec![0; 300 * length];
        for word in received.chunks_mut(length) {
            // The inverse transform has these syndromes, and so has its remainder by the generator.
            let syndromes = flawed_syndromes(random, field, length, redundancy);
            let points = (0..255).map(|degree| field.inverse(field.antilogarithm(degree)));
            let long: Vec<_> = points.map(|x| field.multiply(x, field.evaluate(&syndromes, x)) as u8).collect();
            let codeword = full.encode(&long[redundancy..]).unwrap();
            (0..redundancy).for_each(|degree| word[degree] = long[degree] ^ codeword[degree]);
        }
        let outcomes = builder(length).build_for(&Portable).unwrap().decode_many(&mut received.clone()).unwrap();
        assert!((30..270).contains(&outcomes.failures().count()), "both outcomes are common");
        assert_kernels_decode_alike(&builder(length), &received);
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
