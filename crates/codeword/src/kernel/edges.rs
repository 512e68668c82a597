//! Every kernel at each length and alignment around its vectors. Each buffer ends where its allocation
//! does, so that AddressSanitizer sees a single byte too many.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::{Deref, DerefMut};

use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

use super::carryless::sparse::Lags;
use super::carryless::{Multiplier, crc};
use super::{Portable, available};
use crate::algebra::{Field, Matrix, Polynomial};
use crate::codes::polynomial::Divider;
use crate::{Convolutional, ReedSolomon};

const OFFSETS: [usize; 4] = [0, 1, 16, 63];

/// Bytes at an offset into an allocation.
struct Placed(Box<[u8]>, usize);

impl Placed {
    fn new(bytes: &[u8], offset: usize) -> Self {
        Self([&[0; 64][..offset], bytes].concat().into(), offset)
    }
}

impl Deref for Placed {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0[self.1..]
    }
}

impl DerefMut for Placed {
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.0[self.1..]
    }
}

fn noise(count: usize) -> Vec<u8> {
    Xoshiro256PlusPlus::seed_from_u64(count as u64).random_iter().take(count).collect()
}

/// The multiples of sixteen up to `most`, and their neighbours.
fn edges(most: usize) -> impl Iterator<Item = usize> {
    (1..=most).filter(|length| matches!(length % 16, 15 | 0 | 1))
}

#[test]
fn reed_solomon_takes_words_and_batches_of_every_edge() {
    for (round, length) in edges(255).skip(1).chain([3, 254]).enumerate() {
        let redundancy = [2, 15, 16, 17, 32, 33, 64, 65][round % 8].min(length - 1);
        let builder = ReedSolomon::builder(length, length - redundancy).field(0x11d);
        let codes: Vec<_> = available().into_iter().map(|kernel| builder.build_for(kernel).unwrap()).collect();
        for (index, count) in edges(65).enumerate() {
            let (messages, mut sent) = (noise(count * (length - redundancy)), noise(count * length));
            codes[0].encode_many(&messages, &mut sent).unwrap();
            for code in &codes[1..] {
                let offset = OFFSETS[(round + index) % 4];
                let mut words = Placed::new(&noise(sent.len()), offset);
                code.encode_many(&Placed::new(&messages, offset), &mut words).unwrap();
                assert!(*words == sent, "{count} words of {code}");
                for word in words.chunks_mut(length) {
                    (0..code.radius()).for_each(|error| word[[error, length - 1 - error][error % 2]] ^= 0xa5);
                }
                let mut last = Placed::new(&words[sent.len() - length..], offset);
                assert_eq!(code.decode(&mut last), Ok(code.radius()));
                assert_eq!(code.decode_many(&mut words).unwrap().total(), Ok(count * code.radius()));
                assert!(*words == sent && sent.ends_with(&last), "{count} words of {code}");
            }
        }
    }
}

#[test]
fn shards_of_every_edge_are_mixed() {
    let rows: Vec<Vec<u16>> =
        noise(5 * 13).chunks(13).map(|row| row.iter().map(|&byte| byte.into()).collect()).collect();
    let matrix = Matrix::from_rows(&Field::binary(0x11d).unwrap(), &rows).unwrap();
    let mixers: Vec<_> = available().into_iter().map(|kernel| kernel.mixer(&matrix)).collect();
    for length in edges(520).chain([2047, 2048, 2049, 2303, 2304]) {
        let bytes = noise(13 * length);
        let mix = |kernel: usize, offset: usize| {
            let inputs: Vec<_> = bytes.chunks(length).map(|shard| Placed::new(shard, offset)).collect();
            let mut outputs: Vec<_> = (0..5).map(|_| Placed::new(&bytes[..length], offset)).collect();
            let mut targets: Vec<_> = outputs.iter_mut().map(DerefMut::deref_mut).collect();
            mixers[kernel].mix(&inputs.iter().map(Deref::deref).collect::<Vec<_>>(), &mut targets);
            targets.concat()
        };
        let expected = mix(0, 0);
        assert!(
            (1..mixers.len()).all(|kernel| OFFSETS.iter().all(|&offset| mix(kernel, offset) == expected)),
            "{length}"
        );
    }
}

fn multipliers() -> impl Iterator<Item = &'static Multiplier> {
    available().into_iter().flat_map(|kernel| kernel.multipliers()).flatten()
}

#[test]
fn crcs_fold_and_shorten_messages_of_every_edge() {
    let polynomial = 0x86_4cfb << 40;
    let (keys, lags) = (crc::Keys::new(polynomial, false), Lags::find(polynomial, 24).unwrap());
    let by_bits = |register: u64, bytes: &[u8]| {
        let shift = |register: u64, _| (register << 1) ^ (polynomial * (register >> 63));
        bytes.iter().fold(register, |register, &byte| (0..8).fold(register ^ u64::from(byte) << 56, shift))
    };
    for (multiplier, offset) in multipliers().flat_map(|multiplier| OFFSETS.map(|offset| (multiplier, offset))) {
        for length in (1..26).map(|vectors| vectors * multiplier.width) {
            let bytes = Placed::new(&noise(length), offset);
            assert_eq!(multiplier.fold(false, &keys, 1 << 50, &bytes), by_bits(1 << 50, &bytes));
        }
        for length in [8192, 9215, 9216, 9217, 16_383, 16_384, 17_409] {
            let bytes = Placed::new(&noise(length), offset);
            let short = multiplier.shorten(&lags, (1u64 << 50).to_be_bytes(), &bytes);
            assert_eq!(by_bits(0, &short), by_bits(1 << 50, &bytes));
        }
    }
}

#[test]
fn long_divisors_take_dividends_of_every_edge() {
    for (degree, is_reflected) in [63, 64, 65, 128, 129, 560].into_iter().zip([false, true].into_iter().cycle()) {
        let terms = noise(degree).into_iter().map(|byte| u16::from(byte % 2)).chain([1]).collect();
        let divisor = Polynomial::trimmed(&Field::prime(2), terms);
        let dividers: Vec<_> =
            available().into_iter().map(|kernel| Divider::on(kernel, &divisor, 8 * 200, is_reflected)).collect();
        for length in 1..=200 {
            let bytes = Placed::new(&noise(length), OFFSETS[length / 16 % 4]);
            let expected = dividers[0].shifted_remainder(&bytes, 8 * length);
            assert!(dividers.iter().all(|divider| divider.shifted_remainder(&bytes, 8 * length) == expected));
        }
    }
}

#[test]
fn viterbi_takes_frames_of_every_edge() {
    for (length, generators) in [(3, &[7, 5][..]), (7, &[0o171, 0o133]), (7, &[0o133, 0o171, 0o165])] {
        for (steps, frames) in (47..51).chain([95, 96, 97, 192, 193]).zip([1, 9, 16, 17, 33].into_iter().cycle()) {
            let builder = Convolutional::builder(length, generators).frame(steps + 1 - length);
            let values: Vec<_> = noise(steps * frames * generators.len()).into_iter().map(|byte| byte | 1).collect();
            let soft = Placed::new(&values, OFFSETS[steps % 4]);
            let decode = |kernel| builder.build_for(kernel).unwrap().decode_soft(bytemuck::cast_slice(&soft)).unwrap();
            let expected = decode(&Portable);
            assert!(available().into_iter().all(|kernel| decode(kernel) == expected), "{frames} of {steps} steps");
        }
    }
}
