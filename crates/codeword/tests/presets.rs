//! Presets against their standards' examples, and against what other implementations send.

mod common;

use codeword::stream::Format;
use codeword::{Crc, Word};
use common::{code, decode, random_bytes, seeded, send};
use rand::prelude::*;

fn encoded(spec: &str, message: &str) -> Vec<u16> {
    let code = code(spec);
    code.encode(Word::parse(message, code.message_field()).unwrap().symbols()).unwrap()
}

fn symbols(spec: &str, text: &str) -> Vec<u16> {
    Word::parse(text, code(spec).field()).unwrap().symbols().into()
}

fn squares(count: usize) -> Vec<u8> {
    (0..count).map(|index| ((index * index) >> 3) as u8).collect()
}

fn checksum(bytes: &[u8]) -> u128 {
    "CRC-32".parse::<Crc>().unwrap().checksum(bytes)
}

#[test]
fn published_words_are_reproduced() {
    for (spec, message, checks) in [
        // The example of ISO/IEC 18004, and 123456 as a Data Matrix.
        ("qrcode(26,16)", "hex:10200c566180ec11ec11ec11ec11ec11", "hex:a524d4c1ed36c7872c55"),
        ("datamatrix(8,3)", "142 164 186", "114 25 5 88 102"),
        ("qr-version", "000111", "110010010100"),
        // The words for synchronisation and for idling.
        ("pocsag", "011111001101001000010", "10111011000"),
        ("pocsag", "011110101000100111000", "00110010111"),
        ("adsb", "hex:8d4840d6202cc371c32ce0", "hex:576098"),
        // As Yamcs has them.
        ("ccsds-header", "1 2 3 4 5 6", "9 4 13 12"),
        ("ccsds-header", "3 6 9 12 15 10", "4 5 7 12"),
    ] {
        assert_eq!(encoded(spec, message), [symbols(spec, message), symbols(spec, checks)].concat(), "{spec}");
    }
    assert_eq!(encoded("qr-format", "00101"), symbols("qr-format", "100000011001110"));
}

#[test]
fn satellite_television_is_what_gnu_radio_sends() {
    let (random, mut packets) = (&mut seeded(1), squares(188 * 64));
    packets.iter_mut().step_by(188).for_each(|byte| *byte = 0x47);
    // Of the first 80,000 bits from gr-dtv 3.10, a bit a byte.
    for (rate, expected) in
        [("1/2", 0x174e_fc26), ("2/3", 0xcbc9_a3d0), ("3/4", 0x90ab_4150), ("5/6", 0xbac5_da86), ("7/8", 0x584b_b654)]
    {
        let code = code(&format!("dvb-s({rate})"));
        let mut bits = send(random, &code, Format::Bits, &packets).0;
        assert_eq!(checksum(&bits[..80_000]), expected, "{rate}");
        bits[30_000..30_400].fill_with(|| random.random_range(0..2));
        let reception = decode(random, &code, Format::Bits, &bits);
        assert!(reception.message.starts_with(&packets) && reception.summary.corrected > 0, "{rate}");
    }
}

#[test]
fn flash_sectors_have_the_checks_of_linux() {
    // From its bch.c, with the mask of an erased page added.
    for (errors, bytes, expected) in [
        (1, 256, checksum(&[0x96, 0xdf])),
        (4, 512, checksum(&[0xc0, 0xae, 0xbc, 0x0c, 0xc4, 0x78, 0x7f])),
        (24, 1024, 0x44ba_758a),
        (40, 2048, 0xffbd_e9db),
    ] {
        let page = send(&mut seeded(2), &code(&format!("nand({errors},{bytes})")), Format::Bytes, &squares(bytes)).0;
        assert_eq!(checksum(&page[bytes..]), expected, "t = {errors}");
    }
}

#[test]
fn wifi_leaves_out_the_bits_that_the_standard_does() {
    let random = &mut seeded(3);
    let message = random_bytes(random, 30);
    let whole = send(random, &code("wifi"), Format::Bits, &message).0;
    for (rate, kept) in [("2/3", "1110"), ("3/4", "111001"), ("5/6", "1110011001")] {
        let expected = whole.iter().zip(kept.bytes().cycle()).filter(|(_, flag)| *flag == b'1').map(|(&bit, _)| bit);
        assert!(send(random, &code(&format!("wifi({rate})")), Format::Bits, &message).0.into_iter().eq(expected));
    }
}

#[test]
fn every_aztec_symbol_has_words_of_its_own_size() {
    let compact = (1..=4).map(|layers| (layers, 88));
    for (layers, core) in compact.chain((1..=32).map(|layers| (layers, 112))) {
        let width = [(2, 6), (8, 8), (22, 10), (32, 12)].into_iter().find(|(most, _)| layers <= *most).unwrap().1;
        let words = (core + 16 * layers) * layers / width;
        assert_eq!(code(&format!("aztec({words},3)")).field().degree(), width, "{layers} layers");
    }
}
