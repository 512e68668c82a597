//! Soft Viterbi decoding at rate 1/2, against the SIMD decoder of the crate `fec`.

use std::hint::black_box;

use codeword::algebra::Bits;
use codeword::stream::{Decoder, Format};
use codeword::{Code, Convolutional};
use fec::ConvSimdDecoder;
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand_distr::StandardNormal;

use crate::job::{COUNT_ERRORS, Job, Measurement, Peer, measure, time_ratio};

const FRAME: usize = 8192;
const BITS: usize = 128 * FRAME;
const K7: [u32; 2] = [0o171, 0o133];
const K9: [u32; 2] = [0o561, 0o753];
/// Es/N0 in dB, which makes Eb/N0 3 dB.
const SIGNAL_TO_NOISE: f64 = 0.0;
/// Bit errors come in bursts, so they are counted over many signals.
const SIGNALS: u64 = 24;
const AMPLITUDE: f64 = 48.0;
const LINK_WORDS: usize = 8000;

pub fn jobs() -> Vec<Job> {
    let job = |name, targets: [f64; 2], codeword: fn() -> Measurement, peer: fn() -> Measurement| Job {
        name,
        unit: "Mbit/s",
        targets: targets.map(Some),
        kind: Peer::Usual,
        codeword: Box::new(codeword),
        peer: Box::new(peer),
    };
    vec![
        job("Viterbi K=7, 128 frames", [3.5, 1.8], || decodes(7, K7, FRAME, BITS), || peer_decodes::<7>(K7, FRAME)),
        job("Viterbi K=7, one stream", [3.5, 1.8], || decodes(7, K7, BITS, BITS), || peer_decodes::<7>(K7, BITS)),
        job("Viterbi K=9, 128 frames", [2.0, 1.0], || decodes(9, K9, FRAME, BITS), || peer_decodes::<9>(K9, FRAME)),
        job("Viterbi K=9, one stream", [2.0, 1.0], || decodes(9, K9, BITS, BITS), || peer_decodes::<9>(K9, BITS)),
        job(
            "Viterbi K=7, one frame a call",
            [1.2, 1.0],
            || decodes(7, K7, FRAME, FRAME),
            || peer_decodes::<7>(K7, FRAME),
        ),
    ]
}

fn random_bytes(count: usize) -> Vec<u8> {
    Xoshiro256PlusPlus::seed_from_u64(1).random_iter().take(count).collect()
}

fn receive(sent: impl Iterator<Item = bool>, random: &mut impl Rng) -> Vec<i8> {
    let deviation = (0.5 / 10f64.powf(SIGNAL_TO_NOISE / 10.0)).sqrt();
    let noisy = |bit| if bit { 1.0 } else { -1.0 } + deviation * random.sample::<f64, _>(StandardNormal);
    sent.map(noisy).map(|value| (AMPLITUDE * value).round() as i8).collect()
}

/// Each frame with the two further ticks of tail that the peer expects.
fn frames(length: usize, generators: [u32; 2], frame: usize, seed: u64) -> Vec<Vec<i8>> {
    let (code, random) =
        (Convolutional::new(length, &generators).unwrap(), &mut Xoshiro256PlusPlus::seed_from_u64(seed));
    let send =
        |message: &[u8]| receive(code.encode(&message.to_vec().into()).unwrap().iter().chain([false; 4]), random);
    random_bytes(BITS / 8).chunks(frame / 8).map(send).collect()
}

/// Decoders may differ in their output, so they are held to their bit errors.
fn measure_decoder<Signal>(signal: impl Fn(u64) -> Signal, mut decode: impl FnMut(&Signal, &mut [u8])) -> Measurement {
    let (first, mut message, sent) = (signal(2), vec![0; BITS / 8], Bits::from(random_bytes(BITS / 8)));
    let rate = measure(BITS, &mut message, |message| decode(&first, message)).rate;
    let errors = |seed| {
        decode(&signal(seed), &mut message);
        sent.distance(&message.clone().into()).unwrap() as u64
    };
    let counted = if std::env::var_os(COUNT_ERRORS).is_some() { SIGNALS } else { 0 };
    Measurement { rate, digest: 0, bit_errors: (2..2 + counted).map(errors).sum() }
}

fn decodes(length: usize, generators: [u32; 2], frame: usize, call: usize) -> Measurement {
    let code = Convolutional::builder(length, &generators).frame(frame).build().unwrap();
    let signal = |seed| {
        frames(length, generators, frame, seed).iter().flat_map(|frame| &frame[..frame.len() - 4]).copied().collect()
    };
    measure_decoder(signal, |soft: &Vec<i8>, message| {
        for (message, soft) in message.chunks_mut(call / 8).zip(soft.chunks(soft.len() / (BITS / call))) {
            message.copy_from_slice(code.decode_soft(soft).unwrap().as_bytes());
        }
    })
}

fn peer_decodes<const K: u32>(generators: [u32; 2], frame: usize) -> Measurement {
    // The peer's generators tap the newest input with their lowest bit.
    let mut decoder = ConvSimdDecoder::<2, K>::new(&generators.map(|taps| (taps.reverse_bits() >> (32 - K)) as u16));
    let offset = |frame: Vec<i8>| frame.into_iter().map(|value| value as u8 ^ 0x80).collect();
    let signal = |seed| frames(K as usize, generators, frame, seed).into_iter().map(offset).collect();
    measure_decoder(signal, |frames: &Vec<Vec<u8>>, message| {
        for (message, soft) in message.chunks_mut(frame / 8).zip(frames) {
            decoder.decode_soft(soft, message).unwrap();
        }
    })
}

/// Chains against the bare decoder of the same kernel.
pub fn link_jobs() -> Vec<Job> {
    let job = |name, spec| Job {
        name,
        unit: "%",
        targets: [Some(0.7); 2],
        kind: Peer::Itself,
        codeword: Box::new(move || decodes_link(spec)),
        peer: Box::new(|| Measurement { rate: 100.0, digest: 0, bit_errors: 0 }),
    };
    vec![job("link ccsds", "ccsds"), job("link ccsds(depth=5)", "ccsds(depth=5)")]
}

/// The rate counts the bits that leave the Viterbi decoder: markers and check symbols too.
fn decodes_link(spec: &str) -> Measurement {
    let (code, message): (Code, _) = (spec.parse().unwrap(), random_bytes(223 * LINK_WORDS));
    let mut sent = Vec::new();
    std::io::copy(&mut code.encoder(&message[..], Format::Bits).unwrap(), &mut sent).unwrap();
    let soft = receive(sent.iter().map(|&bit| bit == 1), &mut Xoshiro256PlusPlus::seed_from_u64(2));
    let (bare, mut decoded) = (Convolutional::new(7, &K7).unwrap(), Vec::new());
    let bytes: Vec<_> = soft.iter().map(|&value| value as u8).collect();
    let link = || {
        let mut decoder = Decoder::new(&code, Format::I8).unwrap();
        decoded.clear();
        for piece in bytes.chunks(decoder.batch_size()) {
            assert!(decoder.push(piece, &mut decoded).unwrap().is_empty());
        }
        assert!(decoder.finish(&mut decoded).unwrap().is_empty());
    };
    // The bare decoder takes as many bits, in the calls of the job "one stream".
    let (stream, calls) = (&frames(7, K7, BITS, 2)[0], soft.len() / (2 * BITS));
    let ratio = time_ratio(|| (0..calls).for_each(|_| _ = black_box(bare.decode_soft(stream).unwrap())), link);
    assert!(decoded == message);
    Measurement { rate: 100.0 * ratio * soft.len() as f64 / (calls * stream.len()) as f64, digest: 0, bit_errors: 0 }
}
