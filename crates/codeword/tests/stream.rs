//! Streams of every length, in pieces of every size.

mod common;

use std::io::{ErrorKind, Read};

use codeword::Code;
use codeword::stream::{Decoder, Encoder, Format};
use common::{Reception, code, decode, random_bytes, receive_with_erasures, seeded, send};
use rand::prelude::*;

fn random_code(random: &mut impl Rng, systematic: bool) -> Code {
    let degree = if random.random_bool(0.3) { 8 } else { random.random_range(2..=16) };
    let length = random.random_range(3..(1 << degree).min(300));
    let dimension = length - random.random_range(2..length.min(20));
    let order = if random.random() { "asc" } else { "desc" };
    format!("rs({length},{dimension},m={degree},order={order},systematic={systematic})").parse().unwrap()
}

fn word_bits(code: &Code) -> usize {
    code.length() * code.field().degree() as usize
}

#[test]
fn a_stream_of_any_length_comes_back_byte_for_byte() {
    let random = &mut seeded(1);
    for _ in 0..150 {
        let code = random_code(random, true);
        let message_bytes = code.dimension() * code.field().degree() as usize / 8;
        let near_words = (1..=3).flat_map(|words| words * message_bytes..words * message_bytes + 2);
        for length in (0..6).chain(near_words).chain([random.random_range(0..3000)]) {
            let message = random_bytes(random, length);
            let format = if random.random_bool(0.8) { Format::Bytes } else { Format::Bits };
            let (mut coded, padding) = send(random, &code, format, &message);
            assert_eq!((&coded, padding), (&send(random, &code, format, &message).0, 0));

            // One wrong bit in every word; never in the zeros that fill the last byte.
            let bits = if format == Format::Bytes { (8 * coded.len()).saturating_sub(7) } else { coded.len() };
            for start in (0..bits).step_by(word_bits(&code)) {
                match random.random_range(start..bits.min(start + word_bits(&code))) {
                    bit if format == Format::Bytes => coded[bit / 8] ^= 0x80 >> (bit % 8),
                    bit => coded[bit] ^= 1,
                }
            }
            let Reception { message: decoded, summary, failures } = decode(random, &code, format, &coded);
            assert!(decoded == message && failures.is_empty(), "{code}, {length} bytes");
            assert_eq!(summary.corrected as usize, bits.div_ceil(word_bits(&code)));
        }
    }
}

#[test]
fn a_code_that_is_not_systematic_pads_with_the_zeros_that_it_announces() {
    let random = &mut seeded(2);
    for _ in 0..200 {
        let (code, length) = (random_code(random, false), random.random_range(0..700));
        let mut message = random_bytes(random, length);
        let (coded, padding) = send(random, &code, Format::Bytes, &message);
        message.resize(length + padding, 0);
        assert_eq!(decode(random, &code, Format::Bytes, &coded).message, message, "{code}");
    }
}

#[test]
fn the_last_word_is_a_word_of_the_shortened_code() {
    let random = &mut seeded(3);
    let message = random_bytes(random, 223 + 40);
    let (coded, _) = send(random, &code("rs(255,223)"), Format::Bytes, &message);
    let shortened = codeword::ReedSolomon::new(72, 40).unwrap();
    assert_eq!(coded[255..], shortened.encode(&message[223..]).unwrap());
}

#[test]
fn long_streams_keep_their_order_across_jobs() {
    let random = &mut seeded(4);
    for spec in ["rs(255,223)", "rs(31,25)", "rs(1000,980)"] {
        // Each side takes one piece, which is large enough to be shared among threads.
        let (code, message, mut coded) = (code(spec), random_bytes(random, 500_001), Vec::new());
        let mut encoder = Encoder::new(&code, Format::Bytes).unwrap();
        encoder.push(&message, &mut coded).and_then(|()| encoder.finish(&mut coded)).unwrap();
        let mut mask = vec![0; coded.len()];
        for place in (0..coded.len() - 1).step_by(1999) {
            (coded[place], mask[place]) = (random.random(), if place % 2 == 0 { 0xff } else { 0 });
        }
        let (mut decoder, mut decoded) = (Decoder::new(&code, Format::Bytes).unwrap(), Vec::new());
        assert!(decoder.push_with_erasures(&coded, &mask, &mut decoded).unwrap().is_empty(), "{spec}");
        assert!(decoder.finish(&mut decoded).unwrap().is_empty() && decoded == message, "{spec}");
    }
}

#[test]
fn erasures_reach_the_full_redundancy_on_both_sides_of_a_word_boundary() {
    let random = &mut seeded(5);
    let (code, message) = (code("rs(255,223)"), random_bytes(random, 700));
    let (mut coded, _) = send(random, &code, Format::Bytes, &message);
    let mut mask = vec![0; coded.len()];
    for boundary in [255, 765] {
        coded[boundary - 32..boundary + 32].fill(0);
        mask[boundary - 32..boundary + 32].fill(1);
    }
    for _ in 0..30 {
        let Reception { message: decoded, summary, .. } =
            receive_with_erasures(random, Decoder::new(&code, Format::Bytes).unwrap(), &coded, &mask);
        assert_eq!((&decoded, summary.corrected, summary.symbols), (&message, 4, 128));
    }
}

#[test]
fn a_failed_word_passes_through_with_its_offsets() {
    let random = &mut seeded(6);
    let (code, mut message) = (code("rs(255,223)"), random_bytes(random, 1000));
    let (mut coded, _) = send(random, &code, Format::Bytes, &message);
    coded[510..550].fill(0);
    message[446..486].fill(0);
    let Reception { message: decoded, summary, failures } = decode(random, &code, Format::Bytes, &coded);
    assert_eq!((&decoded, summary.clean, summary.failed), (&message, 4, 1));
    assert_eq!(failures[0].to_string(), "word 2 could not be corrected: input offset 510, output offset 446");

    let mut read = Vec::new();
    let error = code.decoder(&coded[..], Format::Bytes).unwrap().read_to_end(&mut read).unwrap_err();
    assert_eq!((error.kind(), read), (ErrorKind::InvalidData, message));
}

#[test]
fn a_stream_that_is_cut_inside_a_word_fails() {
    let random = &mut seeded(7);
    for spec in ["rs(255,223)", "rs(255,223,systematic=false)"] {
        let (code, message) = (code(spec), random_bytes(random, 446));
        let (coded, _) = send(random, &code, Format::Bytes, &message);
        for length in 256..510 {
            let summary = decode(random, &code, Format::Bytes, &coded[..length]).summary;
            assert_eq!((summary.clean, summary.failed), (1, 1), "{spec} cut to {length}");
        }
    }
}

#[test]
fn whole_words_pass_on_at_once() {
    let (code, mut coded, mut decoded) = ("rs(255,223)".parse().unwrap(), Vec::new(), Vec::new());
    Encoder::new(&code, Format::Bytes).unwrap().push(&[9; 224], &mut coded).unwrap();
    assert!(Decoder::new(&code, Format::Bytes).unwrap().push(&coded, &mut decoded).unwrap().is_empty());
    assert_eq!((coded.len(), decoded), (255, vec![9; 223]));
}

#[test]
fn text_is_a_word_a_line() {
    let (random, code) = (&mut seeded(8), code("rs(6,2,q=7)"));
    for _ in 0..50 {
        let (coded, _) = send(random, &code, Format::Text, b"\xef\xbb\xbf# title\r\n0 1\r\n\r\n[0, 0]\r1.0\t0");
        assert_eq!(coded, b"016324\n000000\n102564\n");
        let Reception { message: decoded, summary, failures } =
            decode(random, &code, Format::Text, b"01?325\n\n1?????\n");
        assert_eq!((&decoded[..], summary.corrected, failures[0].line), (&b"01\n1?\n"[..], 1, Some(3)));
    }
    let error = Encoder::new(&code, Format::Text).unwrap().push(b"01\r\n012\r\n", &mut Vec::new()).unwrap_err();
    assert!(error.to_string().starts_with("line 2"), "{error}");
    assert!(Encoder::new(&code, Format::Bytes).is_err());
}
