//! A stream far longer than any metric could count.

mod common;

use codeword::stream::{Decoder, Encoder, Format};
use common::{code, gaussian, random_bytes, seeded};
use rand::prelude::*;

const PIECE_BYTES: usize = 62_500;
const PIECES: usize = 2000;

#[test]
#[ignore = "slow without --release"]
fn a_billion_bits_have_the_same_error_rate_at_the_end_as_at_the_start() {
    let (random, code) = (&mut seeded(1), code("conv(7,[171,133],termination=stream)"));
    let (mut encoder, mut decoder) =
        (Encoder::new(&code, Format::I8).unwrap(), Decoder::new(&code, Format::I8).unwrap());
    // Eb/N0 is 3 dB.
    let noise: Vec<_> = (0..1 << 22).map(|_| (45.3 * gaussian(random)).round() as i8).collect();
    let (mut awaited, mut errors) = (Vec::new(), Vec::new());
    for _ in 0..PIECES {
        let (message, mut coded, mut decoded) = (random_bytes(random, PIECE_BYTES), Vec::new(), Vec::new());
        encoder.push(&message, &mut coded).unwrap();
        let noise = &noise[random.random_range(0..noise.len() - coded.len())..];
        coded.iter_mut().zip(noise).for_each(|(value, &noise)| *value = (*value as i8 / 2).saturating_add(noise) as u8);
        assert!(decoder.push(&coded, &mut decoded).unwrap().is_empty());
        awaited.extend(message);
        errors.push(
            awaited.drain(..decoded.len()).zip(decoded).map(|(sent, got)| (sent ^ got).count_ones()).sum::<u32>(),
        );
        assert!(awaited.len() < 4096);
    }
    let rate = |tenth: &[u32]| f64::from(tenth.iter().sum::<u32>()) / (8 * PIECE_BYTES * tenth.len()) as f64;
    let rates: Vec<_> = errors.chunks(PIECES / 10).map(rate).collect();
    println!("bit error rate in each tenth: {rates:?}");
    assert!((2e-4..6e-4).contains(&rates[0]) && rates.iter().all(|rate| (rate / rates[0] - 1.0).abs() < 0.06));
}
