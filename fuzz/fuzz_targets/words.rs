//! A word prints as it parses, and a text gives the same words however it is cut into pieces.

#![no_main]

use std::sync::LazyLock;

use codeword::algebra::Field;
use codeword::identify::Samples;
use codeword::internal::Lines;
use codeword::stream::{Decoder, Format};
use codeword::{Code, Word};
use codeword_fuzz::{accepted, field_and_rest, seeded};

libfuzzer_sys::fuzz_target!(init: codeword_fuzz::use_one_thread(), |input: &[u8]| {
    if let Some((field, bytes)) = field_and_rest(input) {
        check_text(field, &String::from_utf8_lossy(bytes));
        check_pieces(field, bytes);
        check_soft_values(bytes);
        check_notations(field, bytes);
    }
});

fn check_text(field: &Field, text: &str) {
    let is_in_field = |symbols: &[u16]| symbols.iter().all(|&symbol| u32::from(symbol) < field.order());
    if let Some(word) = accepted(Word::parse(text, field)) {
        assert!(is_in_field(word.symbols()));
        assert_eq!(Word::parse(&word.to_text(field), field), Ok(word));
    }
    assert!(accepted(Samples::parse(text)).is_none_or(|samples| !samples.is_empty()));
    assert!(accepted(field.parse_elements(text)).is_none_or(|elements| is_in_field(&elements)));
}

fn check_pieces(field: &Field, bytes: &[u8]) {
    let read = |size: usize| {
        let (mut lines, mut words) = (Lines::new(field), Vec::new());
        for (piece, is_last) in bytes.chunks(size).map(|piece| (piece, false)).chain([(&[][..], true)]) {
            words.extend(accepted(lines.push(piece, is_last, Ok))?);
        }
        Some(words)
    };
    assert_eq!(read(seeded(bytes).usize(1..8)), read(usize::MAX));
}

fn check_soft_values(bytes: &[u8]) {
    static CODE: LazyLock<Code> = LazyLock::new(|| "repetition(1)".parse().unwrap());
    let read = |size: usize| {
        let (mut decoder, mut bits) = (Decoder::new(&CODE, Format::SoftText)?, Vec::new());
        bytes.chunks(size).try_for_each(|piece| decoder.push(piece, &mut bits).map(drop))?;
        decoder.finish(&mut bits).map(|_| bits)
    };
    assert_eq!(accepted(read(seeded(bytes).usize(8..32))), accepted(read(usize::MAX)));
}

/// The bytes as symbols, each written in one of the ways that there are.
fn check_notations(field: &Field, bytes: &[u8]) {
    let (mut random, mut text, mut symbols) = (seeded(bytes), String::from("["), Vec::new());
    for &byte in bytes.iter().take(16) {
        let (value, power) = ((u32::from(byte) % field.order()) as u16, field.alpha_power(byte.into()));
        let (written, symbol) = match random.u8(..6) {
            0 => ("?".into(), None),
            1 => (format!("{value:#x}"), Some(value)),
            2 => (format!("a^{byte}"), Some(power)),
            3 => (format!("α^{{{byte}}}"), Some(power)),
            _ => (value.to_string(), Some(value)),
        };
        text += &(written + random.choice([" ", ",", ", ", "\t", ";"]).unwrap());
        symbols.push(symbol);
    }
    assert_eq!(Word::parse(&(text.clone() + "]"), field), Ok(symbols.into_iter().collect()), "{text}");
}
