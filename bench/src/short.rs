//! Streams of short binary codes, against liquid-dsp. Its check bits differ from ours, so the
//! outputs that are compared are the decoded messages.

use codeword::Code;
use codeword::algebra::Bits;
use codeword::stream::{Decoder, Encoder, Format};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

use crate::job::{Job, Measurement, Peer, digest, measure, measure_program};

/// Whole messages of both codes.
const BYTES: usize = 24 << 15;

pub fn jobs() -> Vec<Job> {
    let (golay, secded) = (("golay(24)", "g2412"), ("secded(72,64)", "secded7264"));
    vec![
        job("Golay(24,12), encode", golay, None),
        job("Golay(24,12), clean", golay, Some(0)),
        job("Golay(24,12), 3 errors", golay, Some(3)),
        job("SECDED(72,64), encode", secded, None),
        job("SECDED(72,64), clean", secded, Some(0)),
        job("SECDED(72,64), 1 error", secded, Some(1)),
    ]
}

fn encode(code: &Code, message: &[u8], coded: &mut Vec<u8>) {
    let mut encoder = Encoder::new(code, Format::Bytes).unwrap();
    coded.clear();
    message.chunks(encoder.batch_size()).for_each(|piece| encoder.push(piece, coded).unwrap());
    encoder.finish(coded).unwrap();
}

fn decode(code: &Code, coded: &[u8], message: &mut Vec<u8>) {
    let mut decoder = Decoder::new(code, Format::Bytes).unwrap();
    message.clear();
    coded.chunks(decoder.batch_size()).for_each(|piece| assert!(decoder.push(piece, message).unwrap().is_empty()));
    assert!(decoder.finish(message).unwrap().is_empty());
}

/// Decodes with so many errors in every word, or else encodes.
fn job(name: &'static str, (spec, scheme): (&'static str, &'static str), errors: Option<usize>) -> Job {
    let prepare = move || {
        let (code, mut random): (Code, _) = (spec.parse().unwrap(), Xoshiro256PlusPlus::seed_from_u64(1));
        let (message, mut noise): (Vec<u8>, _) = ((0..BYTES).map(|_| random.random()).collect(), Bits::new());
        let length = code.length();
        noise.resize(8 * BYTES / code.dimension() * length);
        for start in (0..noise.len()).step_by(length) {
            let bits = rand::seq::index::sample(&mut random, length, errors.unwrap_or(0));
            bits.iter().for_each(|bit| noise.set(start + bit, true).unwrap());
        }
        (code, message, noise)
    };
    let codeword = move || {
        let ((code, message, noise), mut coded, mut decoded) = (prepare(), Vec::new(), Vec::new());
        encode(&code, &message, &mut coded);
        coded.iter_mut().zip(noise.as_bytes()).for_each(|(byte, noise)| *byte ^= noise);
        let measurement = match errors {
            Some(_) => measure(BYTES, &mut [], |_| decode(&code, &coded, &mut decoded)),
            None => measure(BYTES, &mut [], |_| encode(&code, &message, &mut coded)),
        };
        decode(&code, &coded, &mut decoded);
        Measurement { digest: digest(&decoded), ..measurement }
    };
    let peer = move || {
        let ((_, message, noise), job) = (prepare(), if errors.is_some() { "decode" } else { "encode" });
        measure_program(BYTES, &format!("liquid {job} {scheme} {BYTES}"), &[&message, noise.as_bytes()].concat())
    };
    Job {
        name,
        unit: "MB/s",
        targets: [Some(3.0); 2],
        kind: Peer::Usual,
        codeword: Box::new(codeword),
        peer: Box::new(peer),
    }
}
