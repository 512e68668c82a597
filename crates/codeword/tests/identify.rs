//! Seeded random codes of each kind are found again from a few of their words.

mod common;

use codeword::Code;
use codeword::algebra::{Bits, Field, Polynomial};
use codeword::identify::{Candidate, Samples};
use codeword::stream::Format;
use common::{code, random_bytes, random_field, random_symbols, seeded, send};
use rand::prelude::*;

/// As a number, under which x is primitive.
fn primitive_polynomial(random: &mut impl Rng, degree: usize) -> u32 {
    let field = std::iter::repeat_with(|| random_field(random, 2, degree)).find(|field| field.primitive_element() == 2);
    field.unwrap().polynomial().coefficients().iter().rfold(0, |bits, &term| bits << 1 | u32::from(term))
}

fn random_words(random: &mut impl Rng, code: &Code, count: usize) -> Vec<Vec<u16>> {
    (0..count).map(|_| code.encode(&random_symbols(random, code.message_field(), code.dimension())).unwrap()).collect()
}

fn packed(word: &[u16], width: u32) -> Bits {
    word.iter().flat_map(|symbol| (0..width).rev().map(move |bit| symbol >> bit & 1 == 1)).collect()
}

/// With a wrong bit in a fifth of the words.
fn found(random: &mut impl Rng, mut words: Vec<Bits>) -> (Vec<Candidate>, usize) {
    let damaged = words.len() / 5;
    for word in &mut words[..damaged] {
        let place = random.random_range(0..word.len());
        word.set(place, word.get(place) == Some(false)).unwrap();
    }
    words.shuffle(random);
    let clean = words.len() - damaged;
    (Samples::from_words(words).unwrap().identify().candidates, clean)
}

/// The best candidate must have the same codewords.
fn check(random: &mut impl Rng, spec: &str, count: usize) {
    let sender = code(spec);
    let pack =
        |words: Vec<Vec<u16>>| words.iter().map(|word| packed(word, sender.field().degree())).collect::<Vec<_>>();
    let words = pack(random_words(random, &sender, count));
    let (candidates, clean) = found(random, words);
    let best = candidates.first().unwrap_or_else(|| panic!("nothing for {spec}"));
    let receiver = code(&best.spec);
    assert_eq!((best.matched, receiver.rate()), (clean, sender.rate()), "{} for {spec}", best.spec);
    for word in random_words(random, &sender, 5) {
        let word = if receiver.field().degree() == 1 { bits(&packed(&word, sender.field().degree())) } else { word };
        assert!(receiver.decode(&word.into()).is_ok_and(|word| word.errors().is_empty()), "{} for {spec}", best.spec);
    }
}

fn bits(word: &Bits) -> Vec<u16> {
    word.iter().map(u16::from).collect()
}

#[test]
fn reed_solomon_codes_are_found_with_all_their_conventions() {
    let random = &mut seeded(1);
    for round in 0..60 {
        let degree = [8, 8, 8, 4, 5, 6, 7, 10][round % 8];
        let (field, period) = (primitive_polynomial(random, degree), (1 << degree) - 1);
        let n = random.random_range(12..=period.min(255));
        let (k, first) = (n - random.random_range(4..=(n / 2).min(32)), random.random_range(0..period));
        let steps: Vec<_> = (1..period).filter(|step| (1..period).all(|index| index * step % period != 0)).collect();
        let step = if round % 3 == 0 { *steps.choose(random).unwrap() } else { 1 };
        let (field, basis) = if round % 16 == 0 { (0x187, "dual") } else { (field, "conventional") };
        let (order, depth) = (["desc", "asc"][round / 8 % 2], [1, 1, 2, 5, 8][round % 5]);
        let keys = format!("field={field:#x},fcr={first},prim={step},basis={basis},order={order}");
        check(random, &format!("rs({n},{k},{keys}) | interleave({depth},message=interleaved)"), 10);
    }
}

#[test]
fn binary_cyclic_codes_are_found_in_either_order_and_with_a_parity_bit() {
    let random = &mut seeded(2);
    for round in 0..60 {
        let order = ["desc", "asc"][round / 2 % 2];
        let plain = if round % 3 == 0 {
            let (n, field) = (*[21, 23, 31, 35, 45, 47, 51, 63, 73].choose(random).unwrap(), Field::new(2).unwrap());
            let cycle = Polynomial::new(&field, (0..=n).map(|term| u16::from(term % n == 0)).collect::<Vec<_>>());
            let factors = cycle.unwrap().factor().unwrap();
            let factor = factors.iter().rev().take(2).choose(random).unwrap();
            format!("cyclic({n},g={},order={order})", factor.0)
        } else {
            let degree = random.random_range(5..=11);
            let (field, n) =
                (primitive_polynomial(random, degree), random.random_range(1 << (degree - 1)..1 << degree));
            format!(
                "bch({},t={},m={degree},field={field:#x},order={order})",
                n.max(24),
                random.random_range(1..degree - 2)
            )
        };
        check(random, &if round % 2 == 0 { plain } else { format!("extend({plain})") }, 40);
    }
}

#[test]
fn crcs_are_found_from_messages_of_several_lengths() {
    let random = &mut seeded(3);
    let names = ["CRC-32", "CRC-16/MODBUS", "CRC-8/MAXIM-DOW", "CRC-24/BLE", "CRC-64/XZ", "CRC-15/CAN", "CRC-5/USB"];
    for round in 0..39 {
        let width = *[8, 16, 16, 24, 32, 32, 64, 12, 21].choose(random).unwrap();
        let [polynomial, initial, last] = random.random::<[u64; 3]>().map(|value| value >> (64 - width));
        let keys = format!("poly={:#x},init={initial:#x},xorout={last:#x},refin={}", polynomial | 1, round % 2 == 0);
        let model = names.get(round / 3).map_or(format!("width={width},{keys}"), |name| name.to_string());
        let endian = ["", ",endian=big", ",endian=little"][round % 3];
        let sender = code(&format!("crc({model}{endian},k=any)"));
        let mut words = |count| {
            let mut word = |index: usize| {
                let length = if round % 4 == 0 { random.random_range(4..60) } else { 10 + index % 4 };
                sender.encode(&bits(&random_bytes(random, length).into())).unwrap()
            };
            (0..count).map(&mut word).collect::<Vec<_>>()
        };
        let (samples, fresh) = (words(30), words(5));
        let (candidates, clean) = found(random, samples.iter().map(|word| packed(word, 1)).collect());
        let best = candidates.first().unwrap_or_else(|| panic!("nothing for {model}{endian}"));
        assert_eq!(best.matched, clean, "{} for {model}{endian}", best.spec);
        let long = sender.encode(&[1; 1000]).unwrap();
        assert!(fresh.into_iter().chain([long]).all(|word| code(&best.spec).decode(&word.into()).is_ok()), "{model}");
        assert_eq!(best.spec.starts_with("crc(CRC-"), round / 3 < names.len());
    }
}

#[test]
fn convolutional_codes_are_found_in_a_noisy_stream() {
    let (random, mut count) = (&mut seeded(4), 0);
    while count < 40 {
        let (length, outputs) = (random.random_range(3..=10), random.random_range(2..=4));
        let mut octal = || format!("{:o}", random.random_range(1 << (length - 1)..1 << length) | 1);
        let generators: Vec<_> = (0..outputs).map(|_| octal()).collect();
        let spec = format!("conv({length},[{}],termination=stream)", generators.join(","));
        if !code(&spec).warnings().is_empty() {
            continue;
        }
        let message = random_bytes(random, 500);
        let mut stream = send(random, &code(&spec), Format::Bits, &message).0;
        stream.iter_mut().for_each(|bit| *bit ^= u8::from(random.random_bool(0.01)));
        let findings = Samples::from_stream(&stream[count % outputs..], Format::Bits, None).unwrap().identify();
        assert_eq!(findings.candidates.first().map(|best| &best.spec), Some(&spec), "{findings:?}");
        count += 1;
    }
}

#[test]
fn random_and_idle_data_give_nothing() {
    let random = &mut seeded(5);
    for round in 0..14 {
        let (length, count) = ([2, 3, 4, 7, 14, 32, 255][round / 2], [3, 200, 10, 1, 40][round % 5]);
        let words: Vec<_> = (0..count).map(|_| Bits::from(random_bytes(random, length))).collect();
        let text = |word: &Bits| word.as_bytes().iter().map(|byte| b'a' + byte % 26).collect::<Vec<_>>().into();
        let idle = vec![Bits::from(vec![[0, 0xff, 0x55][round % 3]; length]); count];
        for words in [words.iter().map(text).collect(), vec![words[0].clone(); 20], idle, words] {
            assert_eq!(Samples::from_words(words.clone()).unwrap().identify().candidates, [], "{words:?}");
        }
    }
}

#[test]
fn what_the_samples_leave_open_is_said() {
    let random = &mut seeded(6);
    let mut identify = |spec: &str, count| {
        let code = code(spec);
        let words = random_words(random, &code, count).into_iter().map(|word| packed(&word, code.field().degree()));
        Samples::from_words(words).unwrap().identify().candidates
    };
    let both = identify("rs(40,30,fcr=5)", 4);
    assert!(both.len() == 2 && both[1].spec.contains("order=asc") && both[0].doubts[0].contains("either order"));
    let one_length = identify("crc(width=16,poly=0x2d17,init=0x1234,refin=true,k=80)", 20);
    assert!(one_length[0].doubts[0].contains("another length"), "{one_length:?}");
    assert!(identify("rs(40,32) | interleave(3)", 4)[0].doubts[0].contains("message=interleaved"));
    for mask in ["xor(0b1)", "scramble(ccsds)"] {
        assert_eq!(
            identify(&format!("rs(40,32) | {mask}"), 20)[0].spec,
            format!("rs(40,32,field=0x11d,fcr=1) | {mask}")
        );
    }
    assert!(identify("rs(40,32) | pad(before=0x47)", 20)[0].spec.starts_with("rs(41,33,field=0x11d,fcr=1) | xor(0x00"));
    assert!(identify("crc(width=16,poly=0x1021,init=0x1234,k=64)", 20)[0].spec.starts_with("crc(width=16,poly=0x1021"));
    for preset in ["pocsag", "adsb", "rds(B)", "dmr-golay", "qr-version", "nand(8,512)", "datamatrix(60,36)", "dvb"] {
        let best = &identify(if preset == "dvb" { "rs(204,188,fcr=0)" } else { preset }, 12)[0];
        assert_eq!((best.preset.as_deref(), best.is_part_of_preset), (Some(preset), preset == "dvb"));
    }
}
