use codeword::Code;
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand_distr::StandardNormal;

use super::{builder, point, run};

/// A word that beats the sent one on the unrounded values misleads any decoder, the likeliest too.
#[test]
fn ordered_statistics_decode_golay_within_a_tenth_of_a_decibel_of_the_likeliest() {
    const WORDS: usize = 300_000;
    let code: Code = "golay(24,decoder=osd)".parse().unwrap();
    let (batch, mut random) = (code.batch(12).unwrap(), Xoshiro256PlusPlus::seed_from_u64(5));
    let messages: Vec<u8> = (0..12 * WORDS).map(|_| random.random_range(0..2)).collect();
    let noise: Vec<f32> = (0..24 * WORDS).map(|_| random.sample(StandardNormal)).collect();
    let (mut sent, mut found, mut decoded) = (vec![0u8; 24 * WORDS], vec![0u8; 24 * WORDS], vec![0u8; 12 * WORDS]);
    batch.encode(&messages, &mut sent).unwrap();
    let mut errors = |ebn0: f32| {
        let received = |(&bit, noise): (&u8, &f32)| f32::from(bit) * 2.0 - 1.0 + noise * 10f32.powf(-ebn0 / 20.0);
        let values: Vec<_> = sent.iter().zip(&noise).map(received).collect();
        let outcomes = batch.decode_floats(&values, &mut decoded).unwrap();
        batch.encode(&decoded, &mut found).unwrap();
        let (mut all, mut unavoidable) = (0, 0);
        for (word, outcome) in outcomes.iter().enumerate() {
            let bits = 24 * word..24 * (word + 1);
            let gain: f32 = bits.clone().map(|bit| (f32::from(found[bit]) - f32::from(sent[bit])) * values[bit]).sum();
            all += usize::from(outcome.is_err() || found[bits.clone()] != sent[bits]);
            unavoidable += usize::from(gain > 0.0);
        }
        (all, unavoidable)
    };
    let (least_of_the_likeliest, ours) = (errors(4.2).1, errors(4.3).0);
    assert!((0.7e-3..1.4e-3).contains(&(least_of_the_likeliest as f64 / WORDS as f64)), "{least_of_the_likeliest}");
    assert!(ours < least_of_the_likeliest, "{ours} {least_of_the_likeliest}");
}

#[test]
fn chase_gains_over_a_decibel_on_bch() {
    let (soft, hard) = (point("bch(63,45,decoder=chase)", "5", 100), point("bch(63,45)", "6", 100));
    assert!(soft.is_soft() && !hard.is_soft() && !soft.theory().unwrap().is_bound);
    assert!(soft.fer_interval().1 < hard.theory().unwrap().fer, "{soft:?} {hard:?}");
}

#[test]
fn soft_values_help_reed_solomon() {
    let fer = |is_hard| run(builder("rs(255,223)", &["5.5"]).errors(400).hard(is_hard)).remove(0);
    let (soft, hard) = (fer(false), fer(true));
    assert!(soft.fer_interval().1 < hard.fer_interval().0 && soft.miscorrections() == 0, "{soft:?} {hard:?}");
}
