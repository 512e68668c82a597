//! Words in a batch fare as they do alone.

mod common;

use codeword::{Error, Word};
use common::{code, random_symbols, seeded};
use rand::prelude::*;

const CODES: &[(&str, usize, usize)] = &[
    ("rs(255,223)", 223, 300),
    ("rs(15,11)", 11, 100),
    ("rs(20,14,q=1024)", 14, 30),
    ("hamming(3)", 4, 100),
    ("golay(12)", 6, 100),
    ("bch(200,t=3)", 176, 50),
    ("crc(CRC-8/SMBUS,k=any)", 21, 50),
    ("conv(5,[23,35])", 37, 50),
    ("conv(5,[23,35],termination=tailbite,puncture=[11;10])", 40, 20),
    ("conv(5,[23,35],termination=stream)", 50, 20),
    ("conv(3,[7,5],frame=8)", 24, 20),
    ("rs(15,11) | interleave(2) | hamming(3)", 22, 40),
    ("rs(15,11) | interleave(3)", 33, 20),
    ("rs(12,8,q=256) | delay(1) | conv(3,[7,5])", 16, 20),
    ("ccsds(k=20)", 20, 10),
    ("cd-rom", 2048, 3),
];

#[test]
fn each_word_has_the_result_that_it_has_alone() {
    let mut random = seeded(1);
    for &(spec, length, count) in CODES {
        let code = code(spec);
        let (batch, messages) =
            (code.batch(length).unwrap(), random_symbols(&mut random, code.message_field(), length * count));
        let (size, mut words) = (batch.word_length(), vec![0u16; count * batch.word_length()]);
        batch.encode(&messages, &mut words).unwrap();
        let alone: Vec<_> = messages.chunks(length).flat_map(|message| code.encode(message).unwrap()).collect();
        assert_eq!((&words, code.message_length(size)), (&alone, Ok(length)), "{spec}");
        let mut erased = vec![false; words.len()];
        for (index, (word, flags)) in words.chunks_mut(size).zip(erased.chunks_mut(size)).enumerate() {
            for _ in 0..index % 5 * size.div_ceil(40) {
                word[random.random_range(0..size)] = random.random_range(0..code.field().order()) as u16;
            }
            flags[random.random_range(0..size)] = index % 3 == 0;
        }
        let mut decoded = vec![0u16; messages.len()];
        let outcomes = batch.decode(&words, &erased, &mut decoded).unwrap();
        for (index, outcome) in outcomes.iter().enumerate() {
            let word: Word = (index * size..(index + 1) * size).map(|at| (!erased[at]).then_some(words[at])).collect();
            let alone = code.decode(&word);
            let found = outcome.clone().map(|_| &decoded[index * length..][..length]);
            assert_eq!(found, alone.as_ref().map(|alone| alone.message().symbols()).map_err(Error::clone), "{spec}");
            if code.radius().is_some() {
                assert_eq!(outcome, alone.map(|alone| alone.errors().len()), "{spec}");
            }
        }
    }
}

#[test]
fn bytes_and_floats_give_what_wider_types_do() {
    let mut random = seeded(2);
    for spec in ["rs(255,223)", "rs(15,11)", "golay(24,decoder=osd)", "conv(7,[171,133],frame=100)"] {
        let code = code(spec);
        let (batch, width) = (code.batch(code.dimension()).unwrap(), code.field().degree());
        let wide = random_symbols(&mut random, code.field(), 70 * code.dimension());
        let (messages, mut words): (Vec<_>, _) =
            (wide.iter().map(|&symbol| symbol as u8).collect(), vec![0u8; 70 * code.length()]);
        batch.encode(&messages, &mut words).unwrap();
        let bits = words.iter().flat_map(|symbol| (0..width).rev().map(move |bit| symbol >> bit & 1));
        let amplitude = |index: usize| 10f32.powi((index / batch.word_bits()) as i32 % 30 - 15);
        let mut floats: Vec<_> =
            bits.enumerate().map(|(index, bit)| (f32::from(bit) - 0.5) * amplitude(index)).collect();
        floats.iter_mut().step_by(batch.word_bits()).for_each(|value| *value *= -0.3);
        let mut decoded = vec![0u8; messages.len()];
        assert_eq!(batch.decode_floats(&floats, &mut decoded).unwrap().total(), Ok(70), "{spec}");
        assert_eq!(decoded, messages, "{spec}");
    }
}

#[test]
fn buffers_that_do_not_fit_are_refused() {
    let (rs, list) = (code("rs(7,3)").batch(3).unwrap(), code("words([000;011;101])").batch(2).unwrap());
    assert!(matches!(code("rs(7,3)").batch(4), Err(Error::Length { .. })));
    assert!(matches!(code("conv(3,[7,5])").batch(0), Err(Error::Parameter { .. })));
    assert!(matches!(rs.encode(&[0u8; 4], &mut [0u8; 7]), Err(Error::Batch { .. })));
    assert!(matches!(rs.encode(&[8u8; 3], &mut [0u8; 7]), Err(Error::Symbol { .. })));
    assert!(matches!(rs.decode(&[0u8; 7], &[true], &mut [0u8; 3]), Err(Error::Length { .. })));
    assert!(matches!(list.encode(&[1u8, 1], &mut [0u8; 3]), Err(Error::Parameter { .. })));
    assert!(code("rs(20,14,q=1024)").batch(14).unwrap().encode(&[0u8; 14], &mut [0u8; 20]).is_err());
}

#[test]
fn a_message_that_a_later_stage_pads_comes_back_as_it_does_alone() {
    let mut random = seeded(3);
    let outer = [
        "conv(5,[23,35],termination=tailbite)",
        "conv(4,[13,15],feedback=13)",
        "conv(7,[171,133])",
        "conv(5,[23,35],termination=truncate,puncture=[11;10])",
        "hamming(3)",
        "hamming(3) | delay(1)",
    ];
    for (outer, count) in outer.into_iter().flat_map(|outer| (5..20).map(move |count| (outer, count))) {
        let (code, length) = (code(&format!("{outer} | bch(127,106)")), 4 * count);
        let (batch, message) = (code.batch(length).unwrap(), random_symbols(&mut random, code.field(), length));
        let (mut word, mut found) = (vec![0u16; batch.word_length()], vec![0u16; length]);
        batch.encode(&message, &mut word).unwrap();
        assert_eq!((batch.decode(&word, &[], &mut found).unwrap().total(), &found), (Ok(0), &message), "{code}");
        // The last inner word is lost, and may hold little but padding.
        let erased: Vec<_> = (0..word.len()).map(|place| place + 30 >= word.len()).collect();
        let alone = code.decode(&word.iter().zip(&erased).map(|(&bit, &flag)| (!flag).then_some(bit)).collect());
        assert_eq!(batch.decode(&word, &erased, &mut found).unwrap().total().is_ok(), alone.is_ok(), "{code}");
    }
}
