//! Reed–Solomon codes against their definition, brute force and published words.

mod common;

use codeword::algebra::{Field, Polynomial};
use codeword::{Basis, Error, Order, ReedSolomon};
use common::*;
use rand::prelude::*;
use rand::seq::index::sample;

/// A code, and what its definition says of it.
struct Case {
    code: ReedSolomon,
    roots: Vec<u16>,
    order: Order,
    systematic: bool,
}

impl Case {
    fn random(random: &mut impl Rng, field: &Field, longest: usize) -> Self {
        loop {
            let length = random.random_range(2..=longest.min(field.order() as usize - 1));
            let redundancy = random.random_range(1..length.min(40));
            let (first, step) = (random.random_range(0..70_000), random.random_range(1..70_000));
            let order = if random.random() { Order::Ascending } else { Order::Descending };
            let systematic = random.random();
            let builder = ReedSolomon::builder(length, length - redundancy).over(field).order(order);
            let radius = if random.random_bool(0.7) { redundancy / 2 } else { random.random_range(0..=redundancy / 2) };
            let builder = builder.first_root(first as i64).root_step(step).systematic(systematic).correct(radius);
            let roots = (0..redundancy as u64).map(|index| field.alpha_power(step * (first + index))).collect();
            if let Ok(code) = builder.build() {
                return Self { code, roots, order, systematic };
            }
        }
    }

    fn polynomial(&self, symbols: &[u16]) -> Polynomial {
        let mut coefficients = symbols.to_vec();
        if self.order == Order::Descending {
            coefficients.reverse();
        }
        Polynomial::new(self.code.field(), coefficients).unwrap()
    }

    fn is_codeword(&self, word: &[u16]) -> bool {
        self.roots.iter().all(|&root| self.polynomial(word).evaluate(root) == Ok(0))
    }

    /// The errors between two words outside the erasures, if the decoder has to reach that far.
    fn reach(&self, received: &[u16], codeword: &[u16], erasures: &[usize]) -> Option<usize> {
        let errors = (0..received.len()).filter(|i| received[*i] != codeword[*i] && !erasures.contains(i)).count();
        (errors <= self.code.radius() && 2 * errors + erasures.len() <= self.roots.len()).then_some(errors)
    }

    /// A codeword with errors and erasures, some of which hold the right value.
    fn damage(&self, random: &mut impl Rng, sent: &[u16], errors: usize, erased: usize) -> (Vec<u16>, Vec<usize>) {
        let (field, mut received) = (self.code.field(), sent.to_vec());
        let mut positions = sample(random, sent.len(), (errors + erased).min(sent.len())).into_vec();
        for (index, &position) in positions.iter().enumerate() {
            let error = random.random_range(u32::from(index >= erased)..field.order());
            received[position] = field.add(sent[position], error as u16).unwrap();
        }
        positions.truncate(erased);
        (received, positions)
    }
}

#[test]
fn codewords_follow_the_definition() {
    let random = &mut seeded(1);
    for _ in 0..200 {
        let field = any_field(random);
        let case = Case::random(random, &field, 600);
        let (code, generator) = (&case.code, case.code.generator());
        assert_eq!((generator.degree(), generator.monic()), (Some(case.roots.len()), generator.clone()));
        assert!(case.roots.iter().all(|&root| generator.evaluate(root) == Ok(0)), "{code}");
        let message = random_symbols(random, &field, code.dimension());
        let word = code.encode(&message).unwrap();
        assert!(case.is_codeword(&word), "{code}");
        match (case.systematic, case.order) {
            (true, Order::Descending) => assert!(word.starts_with(&message)),
            (true, Order::Ascending) => assert!(word.ends_with(&message)),
            (false, _) => assert_eq!(case.polynomial(&message).multiply(&generator), Ok(case.polynomial(&word))),
        }
        assert_eq!(code.message(&word), Ok(message), "{code}");
    }
}

#[test]
fn every_pattern_within_capacity_is_corrected() {
    let random = &mut seeded(2);
    for _ in 0..300 {
        let field = any_field(random);
        let case = Case::random(random, &field, 600);
        let (code, redundancy) = (&case.code, case.roots.len());
        for _ in 0..10 {
            let sent = code.encode(&random_symbols(random, &field, code.dimension())).unwrap();
            let erased = *[0, redundancy, random.random_range(0..=redundancy)].choose(random).unwrap();
            let most = code.radius().min((redundancy - erased) / 2);
            let errors = if random.random() { most } else { random.random_range(0..=most) };
            let (mut word, mut erasures) = case.damage(random, &sent, errors, erased);
            erasures.extend_from_within(..erased / 2);
            assert_eq!(code.decode_with_erasures(&mut word, &erasures), Ok(errors + erased), "{code}");
            assert_eq!(word, sent, "{code}");
        }
    }
}

#[test]
fn beyond_capacity_the_result_is_a_failure_or_a_codeword_within_the_radius() {
    let (random, mut miscorrections) = (&mut seeded(3), 0);
    for _ in 0..300 {
        let field = any_field(random);
        let case = Case::random(random, &field, 300);
        let (code, redundancy) = (&case.code, case.roots.len());
        for _ in 0..20 {
            let sent = code.encode(&random_symbols(random, &field, code.dimension())).unwrap();
            let erased = if random.random() { 0 } else { random.random_range(0..=redundancy + 1) };
            let errors = code.radius().min(redundancy.saturating_sub(erased) / 2) + random.random_range(1..4);
            let (received, erasures) = case.damage(random, &sent, errors, erased);
            let mut word = received.clone();
            match code.decode_with_erasures(&mut word, &erasures) {
                Ok(count) => {
                    assert!(case.is_codeword(&word), "{code}");
                    assert_eq!(case.reach(&received, &word, &erasures), Some(count - erased), "{code}");
                    miscorrections += 1;
                }
                Err(error) => assert_eq!((error, word), (Error::Uncorrectable, received)),
            }
        }
    }
    assert!(miscorrections > 100, "the check of successes has to run");
}

#[test]
fn decoding_succeeds_exactly_where_brute_force_finds_a_codeword() {
    let random = &mut seeded(4);
    for _ in 0..150 {
        let field = Field::new(*[4, 5, 7, 8, 9].choose(random).unwrap()).unwrap();
        let case = Case::random(random, &field, 8);
        let (code, order) = (&case.code, field.order());
        if code.dimension() > 3 {
            continue;
        }
        let message =
            |index: u32| (0..code.dimension() as u32).map(move |place| (index / order.pow(place) % order) as u16);
        let codewords =
            (0..order.pow(code.dimension() as u32)).map(|index| code.encode(&Vec::from_iter(message(index))));
        let codewords: Vec<_> = codewords.map(Result::unwrap).collect();
        for _ in 0..60 {
            let mut word = random_symbols(random, &field, code.length());
            let erased = random.random_range(0..=code.length()) / 2;
            let erasures = sample(random, code.length(), erased).into_vec();
            let expected = codewords.iter().find(|codeword| case.reach(&word, codeword, &erasures).is_some());
            assert_eq!(code.decode_with_erasures(&mut word, &erasures).ok().map(|_| &word), expected, "{code}");
        }
    }
}

#[test]
fn the_qr_code_example_of_iso_18004_has_its_check_bytes() {
    let code = ReedSolomon::builder(26, 16).first_root(0).build().unwrap();
    let message = b"\x10\x20\x0c\x56\x61\x80\xec\x11\xec\x11\xec\x11\xec\x11\xec\x11";
    assert_eq!(&code.encode(message).unwrap()[16..], b"\xa5\x24\xd4\xc1\xed\x36\xc7\x87\x2c\x55");
}

#[test]
fn the_ccsds_code_has_its_generator_and_its_dual_basis() {
    let builder = ReedSolomon::builder(255, 223).field(0x187).first_root(112).root_step(11);
    let (conventional, dual) = (builder.build().unwrap(), builder.basis(Basis::Dual).build().unwrap());
    let generator = conventional.generator();
    let exponents = generator.coefficients().iter().map(|&term| conventional.field().logarithm(term).unwrap());
    assert!(exponents.take(17).eq([0, 249, 59, 66, 4, 43, 126, 251, 97, 30, 3, 213, 50, 66, 170, 5, 24]));

    let images = [0x7b, 0xaf, 0x99, 0xfa, 0x86, 0xec, 0xef, 0x8d];
    let rename = |&symbol: &u8| (0..8).fold(0, |sum, bit| sum ^ (images[bit] * (symbol >> bit & 1)));
    let word = conventional.encode(&random_bytes(&mut seeded(5), 223)).unwrap();
    let renamed: Vec<u8> = word.iter().map(rename).collect();
    assert_eq!(dual.encode(&renamed[..223]), Ok(renamed));
}

#[test]
fn the_longest_code_corrects_its_sixteen_errors() {
    let (random, code) = (&mut seeded(6), ReedSolomon::new(65535, 65503).unwrap());
    let sent = code.encode(&random_symbols(random, code.field(), 65503)).unwrap();
    let mut word = sent.clone();
    sample(random, 65533, 14).iter().map(|place| place + 1).chain([0, 65534]).for_each(|place| word[place] ^= 0x8001);
    assert_eq!(code.decode(&mut word), Ok(16));
    assert!(word == sent);
}

#[test]
fn a_correction_in_the_shortened_part_is_a_failure() {
    let (full, shortened) = (ReedSolomon::new(255, 223).unwrap(), ReedSolomon::new(252, 220).unwrap());
    let mut words = full.encode(&[1u8; 223]).unwrap()[3..].repeat(10);
    let received = words.clone();
    assert_eq!(shortened.decode(&mut words[..252]), Err(Error::Uncorrectable));
    assert!(shortened.decode_many(&mut words).unwrap().failures().eq(0..10));
    assert_eq!(words, received);
}

#[test]
fn misuse_is_an_error() {
    let code = ReedSolomon::new(15, 11).unwrap();
    assert!(matches!(code.encode(&[0u8; 12]), Err(Error::Length { .. })));
    assert!(matches!(code.encode(&[16u8; 11]), Err(Error::Symbol { .. })));
    assert!(matches!(code.encode_many(&[0u8; 22], &mut [0; 31]), Err(Error::Length { .. })));
    assert!(matches!(code.decode_many(&mut [0u8; 31]), Err(Error::Batch { .. })));
    assert!(matches!(code.decode_with_erasures(&mut [0u8; 15], &[15]), Err(Error::Position { .. })));
    assert!(matches!(ReedSolomon::new(300, 280).unwrap().encode(&[0u8; 280]), Err(Error::Parameter { .. })));
    assert_eq!(code.decode_many::<u8>(&mut []).unwrap().total(), Ok(0));
}
