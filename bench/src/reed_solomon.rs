//! The CCSDS code RS(255,223), against the crate `fec`.

use codeword::ReedSolomon;
use fec::reed_solomon::{Decoder, Encoder};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

use crate::job::{Job, Measurement, Peer, digest, measure};

const N: usize = 255;
const K: usize = 223;
const WORDS: usize = 2048;

pub fn jobs() -> Vec<Job> {
    let decoding = |name, targets: [f64; 2], errors, codeword: fn(usize) -> Measurement| Job {
        name,
        unit: "MB/s",
        targets: targets.map(Some),
        kind: Peer::Usual,
        codeword: Box::new(move || codeword(errors)),
        peer: Box::new(move || peer_decodes(errors)),
    };
    vec![
        Job {
            name: "RS encode",
            unit: "MB/s",
            targets: [Some(80.0), Some(20.0)],
            kind: Peer::Usual,
            codeword: Box::new(encodes),
            peer: Box::new(peer_encodes),
        },
        decoding("RS decode, clean", [80.0, 20.0], 0, decodes_batch),
        decoding("RS decode, 16 errors", [70.0, 6.0], 16, decodes_batch),
        decoding("RS one word a call, clean", [10.0, 8.0], 0, decodes_singly),
        decoding("RS one word a call, 16 errors", [4.0, 3.0], 16, decodes_singly),
    ]
}

fn code() -> ReedSolomon {
    ReedSolomon::builder(N, K).field(0x187).first_root(112).root_step(11).build().unwrap()
}

fn messages() -> Vec<u8> {
    Xoshiro256PlusPlus::seed_from_u64(1).random_iter().take(WORDS * K).collect()
}

fn received(errors: usize) -> Vec<u8> {
    let (mut words, random) = (vec![0; WORDS * N], &mut Xoshiro256PlusPlus::seed_from_u64(2));
    code().encode_many(&messages(), &mut words).unwrap();
    for word in words.chunks_mut(N) {
        for position in rand::seq::index::sample(random, N, errors) {
            word[position] ^= random.random_range(1..=255u8);
        }
    }
    words
}

fn encodes() -> Measurement {
    let (code, messages) = (code(), messages());
    measure(WORDS * K, &mut vec![0; WORDS * N], |words| code.encode_many(&messages, words).unwrap())
}

fn peer_encodes() -> Measurement {
    let (mut encoder, messages) = (Encoder::new_ccsds(), messages());
    measure(WORDS * K, &mut vec![0; WORDS * N], |words| {
        for (message, word) in messages.chunks(K).zip(words.chunks_mut(N)) {
            encoder.encode(message, word).unwrap();
        }
    })
}

/// Codeword corrects in place, so its time includes a copy of the words, as the peer's includes a
/// copy of the messages.
fn decodes_batch(errors: usize) -> Measurement {
    let (code, received, mut words) = (code(), received(errors), vec![0; WORDS * N]);
    let measurement = measure(WORDS * K, &mut words, |words| {
        words.copy_from_slice(&received);
        assert_eq!(code.decode_many(words).unwrap().total(), Ok(WORDS * errors));
    });
    Measurement { digest: digest(&code.message(&words).unwrap()), ..measurement }
}

fn decodes_singly(errors: usize) -> Measurement {
    let (code, received) = (code(), received(errors));
    measure(WORDS * K, &mut vec![0; WORDS * K], |messages| {
        for (message, &(mut word)) in messages.chunks_mut(K).zip(received.as_chunks::<N>().0) {
            assert_eq!(code.decode(&mut word), Ok(errors));
            message.copy_from_slice(&word[..K]);
        }
    })
}

fn peer_decodes(errors: usize) -> Measurement {
    let (mut decoder, received) = (Decoder::new_ccsds(), received(errors));
    measure(WORDS * K, &mut vec![0; WORDS * K], |messages| {
        for (message, word) in messages.chunks_mut(K).zip(received.chunks(N)) {
            decoder.decode(word, message).unwrap();
        }
    })
}
