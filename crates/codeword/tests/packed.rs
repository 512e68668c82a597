//! The functions on plain integers, against the codes of the same name.

mod common;

use codeword::packed::{Corrected, FirstOrderReedMuller, Golay23, Golay24, Hamming, Secded};
use codeword::{Error, Word};
use common::{code, seeded};
use rand::prelude::*;

fn bits(value: u128, count: usize) -> Vec<u16> {
    (0..count).rev().map(|place| (value >> place & 1) as u16).collect()
}

/// Both are given bits above their argument too, which they must ignore.
fn agrees<T: Into<u128>>(
    spec: &str,
    encode: impl Fn(u128) -> u128,
    decode: impl Fn(u128) -> Result<Corrected<T>, Error>,
) {
    let (code, mut random) = (code(spec), seeded(1));
    let (length, dimension) = (code.length(), code.dimension());
    for _ in 0..2000 {
        let message = random.random();
        assert_eq!(encode(message) >> length, 0, "{spec}");
        assert_eq!(bits(encode(message), length), code.encode(&bits(message, dimension)).unwrap(), "{spec}");
        let errors =
            (0..random.random_range(0..code.radius().unwrap() + 4)).map(|_| 1 << random.random_range(0..length));
        let word = errors.fold(encode(message), |word, error: u128| word ^ error) | message << length;
        let expected = code.decode(&Word::from(bits(word, length)));
        let expected = expected
            .map(|decoded| (bits(0, 128 - dimension), decoded.message().symbols().into(), decoded.errors().len()));
        let found = decode(word).map(|corrected| (corrected.message.into(), corrected.errors as usize));
        let found = found
            .map(|(message, errors)| (bits(message >> dimension, 128 - dimension), bits(message, dimension), errors));
        assert_eq!(found, expected, "{spec}: {word:#x}");
    }
}

#[test]
fn golay() {
    agrees("golay(24)", |message| Golay24::encode(message as u16).into(), |word| Golay24::decode(word as u32));
    agrees("golay(23)", |message| Golay23::encode(message as u16).into(), |word| Ok(Golay23::decode(word as u32)));
}

#[test]
fn hamming_and_secded() {
    macro_rules! both {
        ($($k:literal)*) => {$(
            both!(Hamming, "hamming", $k);
            both!(Secded, "secded", $k);
        )*};
        ($code:ident, $name:literal, $k:literal) => {
            let checks = $code::<$k>::CHECK_BITS;
            agrees(
                &format!("{}({},{})", $name, $k + checks, $k),
                |message| message % (1 << $k) << checks | u128::from($code::<$k>::checks(message as u64)),
                |word| $code::<$k>::decode((word >> checks) as u64, word as u8),
            );
        };
    }
    both!(1 4 8 11 16 26 32 57 64);
}

#[test]
fn first_order_reed_muller() {
    macro_rules! each {
        ($($m:literal)*) => {$(
            let encode = |message| FirstOrderReedMuller::<$m>::encode(message as u8).into();
            agrees(&format!("rm(1,{})", $m), encode, |word| FirstOrderReedMuller::<$m>::decode(word as u64));
        )*};
    }
    each!(1 2 3 4 5 6);
}
