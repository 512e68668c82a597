//! BCH codes by type, against Linux's check bytes and published generators.

mod common;

use codeword::algebra::{Field, Polynomial};
use codeword::stream::Format;
use codeword::{Bch, Code, Error, Word};
use common::{code, random_bytes, seeded, send};
use rand::prelude::*;

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// From `bch_encode` of Linux, without and with `swap_bits`, for the bytes 1, 8, 15, ….
#[test]
fn the_check_bytes_are_those_of_linux() {
    for (polynomial, errors, bytes, expected) in [
        (0x25, 2, 2, ["f580", "c801"]),
        (0x43, 5, 3, ["99062660", "00a16402"]),
        (0x83, 3, 10, ["cacba0", "50c40f"]),
        (0x11d, 10, 9, ["f78642bb21587d46cec0", "c1171baf4179d9c0b00a"]),
        (0x201b, 4, 512, ["466dbfc0ea61d0", "2d4f4fa16e460c"]),
        (0x201b, 8, 512, ["146930f0ffa147ea9558a5390b", "1c8d6c183fac8dee97ad7552ad"]),
    ] {
        let sector: Vec<_> = (0..bytes).map(|index: usize| (7 * index + 1) as u8).collect();
        for (is_swapped, expected) in [false, true].into_iter().zip(expected) {
            let bch = Bch::builder(8 * bytes, errors).field(polynomial).swap_bits(is_swapped).build().unwrap();
            assert_eq!(hex(&bch.encode(&sector).unwrap()), expected, "{bch}");
            for named in [Code::from(bch.clone()), code(&bch.to_string())] {
                assert_eq!(named.to_string(), bch.to_string());
                assert_eq!(hex(&send(&mut seeded(1), &named, Format::Bytes, &sector).0), hex(&sector) + expected);
            }
        }
    }
}

#[test]
fn an_erased_page_with_flipped_bits_comes_back_as_ones() {
    for (errors, is_swapped) in [(4, false), (4, true), (16, false)] {
        let bch = Bch::builder(4096, errors).swap_bits(is_swapped).mask_erased(true).build().unwrap();
        let (mut sector, mut checks) = ([0xff; 512], vec![0xff; bch.check_bytes()]);
        assert_eq!(bch.encode(&sector).unwrap(), checks);
        (sector[0], sector[511], checks[1]) = (0x7f, 0xfc, 0xef);
        assert_eq!(bch.decode(&mut sector, &mut checks), Ok(4));
        assert!(sector.iter().chain(&checks).all(|&byte| byte == 0xff));
        // A last sector that is shorter has a mask of its own.
        assert_eq!(
            send(&mut seeded(1), &bch.clone().into(), Format::Bytes, &[0xff; 600]).0,
            vec![0xff; 600 + 2 * checks.len()]
        );
    }
}

#[test]
fn any_length_in_bits_is_corrected_up_to_t_and_else_left_alone() {
    let mut random = seeded(2);
    for _ in 0..150 {
        let (dimension, errors) = (random.random_range(1..3000), random.random_range(1..=24));
        let bch = Bch::builder(dimension, errors).build().unwrap();
        let message = random_bytes(&mut random, dimension.div_ceil(8));
        let sent = (message.clone(), bch.encode(&message).unwrap());
        let (wrong, erased) = match random.random_range(0..=errors + 2) {
            wrong if wrong < errors && random.random() => (wrong, 2 * (errors - wrong)),
            wrong => (wrong, 0),
        };
        let length = dimension + bch.redundancy();
        let places = rand::seq::index::sample(&mut random, length, (wrong + erased).min(length)).into_vec();
        let mut received = sent.clone();
        for (_, &place) in places.iter().enumerate().filter(|&(index, _)| index < wrong || random.random()) {
            let (bytes, bit) =
                if place < dimension { (&mut received.0, place) } else { (&mut received.1, place - dimension) };
            bytes[bit / 8] ^= 0x80 >> (bit % 8);
        }
        let (mut message, mut checks) = received.clone();
        let outcome = match erased {
            0 => bch.decode(&mut message, &mut checks),
            _ => bch.decode_with_erasures(&mut message, &mut checks, &places[wrong..]),
        };
        match outcome {
            _ if wrong <= errors => assert_eq!((outcome, (message, checks)), (Ok(wrong + erased), sent), "{bch}"),
            Ok(_) => assert_eq!(bch.encode(&message).unwrap(), checks, "{bch}"),
            Err(error) => assert_eq!((error, (message, checks)), (Error::Uncorrectable, received), "{bch}"),
        }
    }
}

#[test]
fn the_bits_that_fill_the_check_bytes_are_ignored() {
    let bch = Bch::builder(4096, 4).build().unwrap();
    let (mut sector, mut checks) = ([0; 512], [0, 0, 0, 0, 0, 0, 0x0f]);
    sector[9] = 0x0f;
    assert_eq!(bch.decode(&mut sector, &mut checks), Ok(4));
    sector[9] = 0xff;
    assert_eq!(bch.decode_with_erasures(&mut sector, &mut checks, &Vec::from_iter(72..80)), Ok(8));
    assert_eq!((sector, checks[6]), ([0; 512], 0x0f));
}

#[test]
fn bad_parameters_and_buffers_are_errors() {
    let refusal = |builder: codeword::BchBuilder| builder.build().unwrap_err().to_string();
    assert!(refusal(Bch::builder(8192, 8).degree(13)).contains("between 1 and 8087"));
    assert!(refusal(Bch::builder(4097, 8).swap_bits(true)).contains("multiple of 8"));
    assert!(refusal(Bch::builder(4096, 129)).contains("at most 128"));
    assert!(refusal(Bch::builder(usize::MAX, usize::MAX)).contains("too long"));
    assert!(refusal(Bch::builder(64, 2).correct(3)).contains("at most 2"));
    let bch = Bch::builder(64, 2).build().unwrap();
    assert!(matches!(bch.decode(&mut [0; 8], &mut [0; 3]), Err(Error::Length { .. })));
    assert!(matches!(bch.decode_with_erasures(&mut [0; 8], &mut [0; 2], &[80]), Err(Error::Position { .. })));
}

/// The first three polynomials of ETSI EN 302 307, table 6a, and the sizes of its frames.
#[test]
fn the_codes_of_dvb_s2_work() {
    let (binary, mut random) = (Field::new(2).unwrap(), seeded(3));
    let factors = ["1+x^2+x^3+x^5+x^16", "1+x+x^4+x^5+x^6+x^8+x^16", "1+x^2+x^3+x^4+x^5+x^7+x^8+x^9+x^10+x^11+x^16"];
    let factors = factors.map(|factor| Polynomial::parse(factor, &binary).unwrap());
    let product = factors[0].multiply(&factors[1]).unwrap().multiply(&factors[2]).unwrap();
    assert_eq!(code("bch(49,1,field=0x1002d,order=asc)").encode(&[1]).unwrap(), product.coefficients());
    for (length, dimension, errors, field) in
        [(32400, 32208, 12, 0x1002d), (43200, 43040, 10, 0x1002d), (58320, 58192, 8, 0x1002d), (3240, 3072, 12, 0x402b)]
    {
        let code = code(&format!("bch({length},{dimension},field={field})"));
        let sent = code.encode(&common::random_symbols(&mut random, &binary, dimension)).unwrap();
        let mut received = sent.clone();
        rand::seq::index::sample(&mut random, length, errors).iter().for_each(|place| received[place] ^= 1);
        assert_eq!((code.radius(), code.decode(&Word::from(received)).unwrap().codeword()), (Some(errors), &sent[..]));
    }
}
