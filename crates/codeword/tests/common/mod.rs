//! Seeded randomness, and streams that are sent in random pieces.

#![allow(dead_code, reason = "each test program uses its own share")]

use codeword::Code;
use codeword::algebra::{Field, Polynomial};
use codeword::stream::{Decoder, Encoder, Failure, Format, Summary};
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

pub fn code(spec: &str) -> Code {
    spec.parse().unwrap_or_else(|error| panic!("{spec}: {error}"))
}

/// Pieces of every size from one byte up.
fn pieces<'a>(random: &mut impl Rng, mut bytes: &'a [u8]) -> Vec<&'a [u8]> {
    let (mut pieces, largest) = (Vec::new(), (bytes.len() / 200).max(1 << random.random_range(0..16)));
    while !bytes.is_empty() {
        pieces.push(bytes.split_off(..random.random_range(1..=largest.min(bytes.len()))).unwrap());
    }
    pieces
}

/// The stream, and the zero bytes that were added to the message.
pub fn send(random: &mut impl Rng, code: &Code, format: Format, message: &[u8]) -> (Vec<u8>, usize) {
    let (mut encoder, mut coded) = (Encoder::new(code, format).unwrap(), Vec::new());
    pieces(random, message).into_iter().for_each(|piece| encoder.push(piece, &mut coded).unwrap());
    encoder.finish(&mut coded).unwrap();
    (coded, encoder.padding() as usize)
}

pub struct Reception {
    pub message: Vec<u8>,
    pub summary: Summary,
    pub failures: Vec<Failure>,
}

pub fn receive(random: &mut impl Rng, decoder: Decoder, coded: &[u8]) -> Reception {
    receive_with_erasures(random, decoder, coded, &[])
}

/// The mask is empty, or as long as the stream.
pub fn receive_with_erasures(random: &mut impl Rng, mut decoder: Decoder, coded: &[u8], mut mask: &[u8]) -> Reception {
    let (mut message, mut failures) = (Vec::new(), Vec::new());
    for piece in pieces(random, coded) {
        failures.extend(match mask.split_off(..piece.len()) {
            Some(mask) => decoder.push_with_erasures(piece, mask, &mut message).unwrap(),
            None => decoder.push(piece, &mut message).unwrap(),
        });
    }
    failures.extend(decoder.finish(&mut message).unwrap());
    Reception { message, summary: decoder.summary(), failures }
}

/// Nearly Gaussian, with deviation 1.
pub fn gaussian(random: &mut impl Rng) -> f32 {
    (random.random::<[u8; 8]>().into_iter().map(f32::from).sum::<f32>() - 1020.0) / 209.0
}

/// Bits, a byte each, as the format i8 with the amplitude 40 and noise of this deviation.
pub fn modulate(random: &mut impl Rng, bits: &[u8], deviation: f32) -> Vec<u8> {
    bits.iter().map(|&bit| (80.0 * f32::from(bit) - 40.0 + deviation * gaussian(random)).round() as i8 as u8).collect()
}

pub fn decode(random: &mut impl Rng, code: &Code, format: Format, coded: &[u8]) -> Reception {
    receive(random, Decoder::new(code, format).unwrap(), coded)
}
