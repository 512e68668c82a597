//! Soft decoders of block codes, against brute force.

mod common;

use codeword::Code;
use codeword::stream::Format;
use common::{code, decode, modulate, random_bytes, random_symbols, seeded, send};
use rand::prelude::*;

fn cost(values: &[i8], word: &[u16]) -> u32 {
    let changed = values.iter().zip(word).filter(|&(&value, &bit)| (value > 0) != (bit == 1));
    changed.map(|(value, _)| u32::from(value.unsigned_abs())).sum()
}

fn codewords(code: &Code) -> Vec<Vec<u16>> {
    let message = |number: usize| (0..code.dimension()).rev().map(|bit| (number >> bit & 1) as u16).collect::<Vec<_>>();
    (0..1 << code.dimension()).filter_map(|number| code.encode(&message(number)).ok()).collect()
}

fn noisy(random: &mut impl Rng, code: &Code, deviation: f32) -> (Vec<u16>, Vec<i8>) {
    let message = random_symbols(random, code.field(), code.dimension());
    let (codeword, width) = (code.encode(&message).unwrap(), code.field().degree());
    let bits = codeword.iter().flat_map(|symbol| (0..width).rev().map(move |bit| (symbol >> bit & 1) as u8));
    (message, modulate(random, &bits.collect::<Vec<_>>(), deviation).into_iter().map(|value| value as i8).collect())
}

fn decoded(code: &Code, values: &[i8]) -> Option<Vec<u16>> {
    let mut message = vec![0; code.dimension()];
    let outcomes = code.batch(message.len()).unwrap().decode_soft(values, &mut message).unwrap();
    outcomes.total().is_ok().then_some(message)
}

/// The cheapest of some codewords, unless two are.
fn cheapest(values: &[i8], mut words: Vec<Vec<u16>>) -> Option<Vec<u16>> {
    words.sort_by_cached_key(|word| (cost(values, word), word.clone()));
    words.dedup();
    let is_tied = words.len() > 1 && cost(values, &words[0]) == cost(values, &words[1]);
    words.into_iter().next().filter(|_| !is_tied)
}

#[test]
fn ordered_statistics_of_full_order_find_the_likeliest_codeword() {
    let mut random = seeded(1);
    for start in ["hamming(4", "rm(1,7", "rm(1,8", "repetition(300", "crc(CRC-8/I-432-1,k=7", "linear(G=[11001;01110]"]
    {
        let code = code(&format!("{start},flips=20,decoder=osd)"));
        let words = codewords(&code);
        for trial in 0..120 {
            let deviation = 8.0 * (code.length() as f32).sqrt() * (1 + trial % 3) as f32 / 2.0;
            let mut values = noisy(&mut random, &code, deviation).1;
            // Coarse values bring ties and zeros.
            values.iter_mut().filter(|_| trial % 4 == 0).for_each(|value| *value /= 50);
            let found = decoded(&code, &values).map(|message| code.encode(&message).unwrap());
            assert_eq!(found, cheapest(&values, words.clone()), "{start}: {values:?}");
        }
    }
}

#[test]
fn chase_gives_the_cheapest_result_of_all_its_patterns() {
    let mut random = seeded(2);
    for start in ["bch(31,16", "extend(hamming(4)", "preparata(3", "crc(CRC-16/ARC,k=16", "binary(rs(7,3)"] {
        let (hard, soft) = (code(&format!("{start})")), code(&format!("{start},flips=4,decoder=chase)")));
        for _ in 0..150 {
            let values: Vec<_> = noisy(&mut random, &soft, 30.0).1.into_iter().map(|value| value | 1).collect();
            let mut weakest: Vec<_> = (0..values.len()).collect();
            weakest.sort_by_key(|&position| values[position].unsigned_abs());
            let attempt = |pattern: usize| {
                let mut word: Vec<u16> = values.iter().map(|&value| (value > 0).into()).collect();
                (0..4).for_each(|bit| word[weakest[bit]] ^= (pattern >> bit & 1) as u16);
                Some(hard.decode(&word.into()).ok()?.codeword().to_vec())
            };
            let found = decoded(&soft, &values).map(|message| soft.encode(&message).unwrap());
            assert_eq!(found, cheapest(&values, (0..16).filter_map(attempt).collect()), "{start}: {values:?}");
        }
    }
}

#[test]
fn chase_makes_as_much_of_a_zero_as_of_the_weakest_sign() {
    let code: Code = "bch(63,45,decoder=chase)".parse().unwrap();
    let mut values = [-60; 63];
    // As erasures, these zeros would leave room for one error.
    values[..4].fill(0);
    values[10..13].fill(20);
    values[20..30].fill(-10);
    assert_eq!(decoded(&code, &values), Some(vec![0; 45]));
}

#[test]
fn a_word_of_which_nothing_is_known_fails() {
    for spec in ["golay(24,decoder=osd)", "golay(24,order=0,decoder=osd)", "bch(63,45,decoder=chase)", "rs(15,5)"] {
        let code = code(spec);
        assert_eq!(decoded(&code, &vec![0; code.length() * code.field().degree() as usize]), None, "{spec}");
    }
}

#[test]
fn a_code_too_large_for_any_table_decodes_by_ordered_statistics() {
    let mut random = seeded(3);
    let row = |_| (0..128).map(|_| if random.random() { '1' } else { '0' }).collect::<String>();
    let code = code(&format!("linear(G=[{}],decoder=osd)", (0..64).map(row).collect::<Vec<_>>().join(";")));
    for _ in 0..20 {
        let (message, values) = noisy(&mut random, &code, 24.0);
        let mut word = code.encode(&message).unwrap();
        rand::seq::index::sample(&mut random, 128, 2).iter().for_each(|position| word[position] ^= 1);
        assert_eq!(code.decode(&word.into()).unwrap().message().symbols(), message);
        assert_eq!(decoded(&code, &values), Some(message));
    }
}

#[test]
fn weak_symbols_are_erased_where_errors_alone_are_too_many() {
    let mut random = seeded(4);
    for spec in ["rs(255,223)", "rs(15,9)", "rs(60,40,m=10,decoder=euclid)", "rs(255,223,field=0x187,basis=dual)"] {
        let (code, hard) = (code(spec), code(&spec.replace(')', ",correct=2)")));
        let (width, radius) = (code.field().degree() as usize, code.radius().unwrap());
        for errors in [radius + 1, 2 * radius - 2] {
            let (message, mut values) = noisy(&mut random, &code, 0.0);
            let mut sure = values.clone();
            for position in rand::seq::index::sample(&mut random, code.length(), errors) {
                let place = position * width + random.random_range(0..width);
                (values[place], sure[place]) = (values[place] / -10, -sure[place]);
            }
            assert_eq!(decoded(&code, &values).as_ref(), Some(&message), "{spec}");
            assert_ne!(decoded(&code, &sure).as_ref(), Some(&message), "{spec}");
            assert_ne!(decoded(&hard, &values).as_ref(), Some(&message), "{spec}");
        }
    }
}

#[test]
fn erasing_lets_hardly_more_noise_pass_than_the_hard_decoder_does() {
    let mut random = seeded(5);
    for (spec, count) in [("rs(15,9)", 20_000), ("rs(31,23)", 20_000), ("rs(255,223)", 300)] {
        let (code, mut messages) = (code(spec), Vec::new());
        let batch = code.batch(code.dimension()).unwrap();
        let noise = random_bytes(&mut random, count * batch.word_bits()).into_iter().map(|byte| byte as i8 | 1);
        let values: Vec<_> = noise.collect();
        messages.resize(count * code.dimension(), 0u8);
        let signs: Vec<_> = values.iter().map(|value| value.signum()).collect();
        let [soft, hard] =
            [values, signs].map(|values| count - batch.decode_soft(&values, &mut messages).unwrap().failures().count());
        assert!(hard <= soft && soft <= hard + hard / 8, "{spec}: {soft} against {hard}");
    }
}

#[test]
fn soft_streams_gain_to_their_last_shortened_word() {
    let mut random = seeded(6);
    let chains = ["rs(30,20) | interleave(3) | scramble(ccsds)", "rs(30,20) | delay(2)", "ccsds(2,conv=false)"];
    for spec in ["bch(63,45,flips=6,decoder=chase)", "golay(24,decoder=osd)", "rs(30,20)"].into_iter().chain(chains) {
        let (code, data) = (code(spec), random_bytes(&mut random, 446));
        let (mut sent, padding) = send(&mut random, &code, Format::I8, &data);
        // More wrong bits than any of the words corrects, all of them weak.
        let stride = if spec.starts_with("golay") {
            6
        } else if spec.starts_with("bch") {
            13
        } else {
            40
        };
        let stride = if spec.starts_with("ccsds") { 101 } else { stride };
        sent.iter_mut().skip(32).step_by(stride).for_each(|value| *value = (*value as i8 / -30) as u8);
        let signs: Vec<_> = sent.iter().map(|&value| u8::from(value as i8 > 0)).collect();
        let [soft, hard] = [(Format::I8, &sent), (Format::Bits, &signs)]
            .map(|(format, coded)| decode(&mut random, &code, format, coded));
        assert_eq!((soft.message, soft.summary.failed), ([data, vec![0; padding]].concat(), 0), "{spec}");
        assert!(hard.summary.failed > 0, "{spec}");
    }
}

#[test]
fn a_soft_decoder_that_cannot_serve_is_refused() {
    for (spec, cause) in [
        ("golay(12,decoder=osd)", "only for binary"),
        ("golay(24,flips=3)", "add decoder=chase"),
        ("golay(24,correct=1,decoder=chase)", "no radius"),
        ("bch(255,131,flips=9,decoder=osd)", "limit here is 4"),
        ("bch(63,45,flips=40,decoder=chase)", "at most 16"),
        ("extend(preparata(3),decoder=osd)", "linear"),
        ("rm(1,12,decoder=osd)", "1024 check bits"),
    ] {
        let message = spec.parse::<Code>().unwrap_err().to_string();
        assert!(message.contains(cause), "{spec}: {message}");
    }
    assert!(code("extend(bch(63,45,decoder=chase))").warnings()[0].contains("only hard bits"));
}
