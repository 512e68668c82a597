//! CRCs by name, and as codes.

mod common;

use codeword::stream::Format;
use codeword::{Crc, Error, Word};
use common::{code, decode, random_bytes, random_symbols, seeded, send};
use rand::prelude::*;

#[test]
fn names_and_aliases_give_the_published_check_values() {
    let checks = [
        ("crc32", 0xcbf4_3926),
        ("CRC-32C", 0xe306_9283),
        ("MODBUS", 0x4b37),
        ("CRC-16/CCITT-FALSE", 0x29b1),
        ("CRC-3/GSM", 4),
        ("CRC-12/UMTS", 0xdaf),
        ("CRC-64/XZ", 0x995d_c9bb_df19_39fa),
        ("CRC-82/DARC", 0x9ea8_3f62_5023_801f_d612),
        ("crc(width=16,poly=0x8005,refin=true)", 0xbb3d),
        ("crc(CRC-16/ARC,init=0xffff)", 0x4b37),
    ];
    checks
        .into_iter()
        .for_each(|(name, check)| assert_eq!(name.parse::<Crc>().unwrap().checksum(b"123456789"), check, "{name}"));
    assert_eq!(Crc::catalogue().count(), 113);
    for (name, aliases) in Crc::catalogue() {
        for alias in aliases.chain([name]) {
            assert_eq!(alias.parse::<Crc>().unwrap().to_string().parse::<Crc>().unwrap().name(), Some(name), "{alias}");
        }
    }
    assert!("CRC-16/XMODEN".parse::<Crc>().unwrap_err().to_string().contains("did you mean `CRC-16/XMODEM`?"));
}

#[test]
fn each_block_of_a_stream_carries_its_own_standard_checksum() {
    let random = &mut seeded(1);
    let mut encode = |spec| send(random, &code(spec), Format::Bytes, b"abcdefghijkl123456789").0;
    assert!(encode("crc(CRC-32/ISO-HDLC,k=96)").ends_with(b"123456789\x26\x39\xf4\xcb"));
    assert!(encode("crc(CRC-16/CCITT-FALSE,k=96)").ends_with(b"123456789\x29\xb1"));
}

#[test]
fn as_a_code_every_model_detects_corrects_one_error_and_fills_erasures() {
    let random = &mut seeded(2);
    for (name, _) in Crc::catalogue() {
        let width = name.parse::<Crc>().unwrap().width();
        let dimension = if width < 8 { 3 } else { *[8, 9, 5].choose(random).unwrap() };
        let [detecting, correcting] = [0, 1].map(|radius| code(&format!("crc({name},k={dimension},correct={radius})")));
        assert_eq!(code(&correcting.to_string()).to_string(), correcting.to_string());
        let sent = detecting.encode(&random_symbols(random, detecting.field(), dimension)).unwrap();
        for position in 0..sent.len() {
            let mut word = sent.clone();
            word[position] ^= 1;
            let mut word = Word::from(word);
            assert_eq!(detecting.decode(&word), Err(Error::Uncorrectable), "{name}");
            assert_eq!(correcting.decode(&word).unwrap().codeword(), sent, "{name}");
            [position, (position + 2) % sent.len()].into_iter().for_each(|position| word.erase(position).unwrap());
            assert_eq!(detecting.decode(&word).unwrap().codeword(), sent, "{name}");
        }
        let message = random_bytes(random, 20);
        let mut coded = send(random, &correcting, Format::Bytes, &message).0;
        assert_eq!(
            send(random, &correcting, Format::Bits, &message).0[..8],
            (0..8).map(|bit| coded[0] >> (7 - bit) & 1).collect::<Vec<_>>()
        );
        coded[0] ^= 0x40;
        let reception = decode(random, &correcting, Format::Bytes, &coded);
        assert_eq!((reception.message, reception.summary.symbols), (message, 1), "{name}");
    }
    assert!("crc(CRC-3/GSM,k=5,correct=1)".parse::<codeword::Code>().unwrap_err().to_string().contains("lower k"));
}
