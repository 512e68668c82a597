//! Barcodes and printed numbers.

use alloc::format;

use super::{Arguments, CORRECT, Chain, Family, correcting, expand, preset};
use crate::notation::Parsed;
use crate::spec::block;

const BLOCK: Family = Family { positional: &["n", "k"], keys: CORRECT, ..QR_VERSION };

fn reed_solomon<'a>(keys: &str, arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    let (n, k): (u64, u64) = (arguments.required_number("n")?, arguments.required_number("k")?);
    correcting(&format!("rs({n},{k},{keys})"), "", arguments, chain)
}

pub(in crate::spec) const QR_CODE: Family = Family {
    usage: "qrcode(n,k)",
    summary: "a block of a QR code (ISO/IEC 18004)",
    example: "qrcode(26,19)",
    build: |arguments, chain| reed_solomon("field=0x11d,fcr=0", arguments, chain),
    ..BLOCK
};

pub(in crate::spec) const QR_FORMAT: Family = Family {
    keys: CORRECT,
    ..preset("qr-format", "the level and mask of a QR code, 5 bits to 15 (ISO/IEC 18004)", |arguments, chain| {
        correcting("bch(15,5)", " | xor(0b101010000010010)", arguments, chain)
    })
};

pub(in crate::spec) const QR_VERSION: Family = Family {
    keys: CORRECT,
    ..preset("qr-version", "the version of a QR code, 6 bits to 18 (ISO/IEC 18004)", |arguments, chain| {
        correcting("cyclic(23,g=0x1f25,k=6)", "", arguments, chain)
    })
};

pub(in crate::spec) const DATA_MATRIX: Family = Family {
    usage: "datamatrix(n,k)",
    summary: "a block of a Data Matrix symbol, ECC 200 (ISO/IEC 16022)",
    example: "datamatrix(8,3)",
    build: |arguments, chain| reed_solomon("field=0x12d", arguments, chain),
    ..BLOCK
};

pub(in crate::spec) const AZTEC: Family = Family {
    usage: "aztec(n,k)",
    summary: "the words of an Aztec symbol, or with m=4 its mode message (ISO/IEC 24778)",
    example: "aztec(21,10)",
    positional: &["n", "k", "m"],
    keys: &[
        ("m", "the bits of a word: 4, 6, 8, 10 or 12; by default those of the symbol that has n words"),
        block::CORRECT,
    ],
    build: |arguments, chain| {
        let fields = [("4", 0x13), ("6", 0x43), ("8", 0x12d), ("10", 0x409), ("12", 0x1069)];
        let field = arguments.choice("m", &fields)?.unwrap_or(match arguments.required_number::<u64>("n")? {
            ..=10 => 0x13,
            11..=48 => 0x43,
            // The first symbols with wider words have fewer of them than the last before.
            230 => 0x409,
            920 | 992 => 0x1069,
            49..=240 => 0x12d,
            241..=1020 => 0x409,
            _ => 0x1069,
        });
        reed_solomon(&format!("field={field:#x}"), arguments, chain)
    },
    ..BLOCK
};

pub(in crate::spec) const PDF417: Family = Family {
    usage: "pdf417(n,k)",
    summary: "the codewords of a PDF417 symbol, modulo 929 (ISO/IEC 15438)",
    example: "pdf417(112,48)",
    build: |arguments, chain| reed_solomon("q=929", arguments, chain),
    ..BLOCK
};

pub(in crate::spec) const ISBN: Family = preset(
    "isbn10",
    "the ten-digit book number over GF(11): it detects one wrong digit or two swapped, and fills one erasure (ISO 2108)",
    |arguments, chain| expand("linear(H=[1 2 3 4 5 6 7 8 9 10],q=11,correct=0)", arguments, chain),
);
