//! Traces against the textbooks' tables, and against polynomial arithmetic.

use codeword::algebra::{Field, Polynomial};
use codeword::{Code, Crc};
use codeword_circuit::{Design, Outcome, Trace};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

fn digits(text: &str) -> Vec<u16> {
    text.bytes().map(|digit| (digit - b'0').into()).collect()
}

fn text(symbols: &[u16]) -> String {
    symbols.iter().map(ToString::to_string).collect()
}

fn registers(trace: &Trace) -> String {
    trace.clocks.iter().map(|clock| text(&clock.registers[0])).collect::<Vec<_>>().join(" ")
}

fn binary(text: &str) -> Polynomial {
    Polynomial::parse(text, &Field::new(2).unwrap()).unwrap()
}

fn code(spec: &str) -> Code {
    spec.parse().unwrap()
}

fn symbols(random: &mut impl Rng, field: &Field, count: usize) -> Vec<u16> {
    (0..count).map(|_| random.random_range(0..field.order()) as u16).collect()
}

/// Each result, as its symbols or its text.
fn results(design: &Design, word: &[u16]) -> Vec<String> {
    let shown = |(_, outcome): (_, Outcome)| match outcome {
        Outcome::Word(word) => format!("{word:?}"),
        Outcome::Polynomial(polynomial) => polynomial.to_string(),
        Outcome::Text(text) => text,
    };
    design.trace(word).unwrap().1.into_iter().map(shown).collect()
}

#[test]
fn a_product_is_that_of_the_textbook() {
    let (trace, _) = Design::multiplier(&binary("1+x+x^3")).unwrap().trace(&digits("1010000")).unwrap();
    assert_eq!(registers(&trace), "1000 0100 1010 0101 0010 0001 0000");
    assert_eq!(text(&trace.output()), "1110010");
}

#[test]
fn quotients_are_those_of_the_textbook_and_the_thesis() {
    let cases = [
        ("1+x+x^3", "10000000", "100 010 001 110 011 111 101 100", "00010111", ["x^4+x^2+x+1", "1"]),
        ("1+x+x^3", "10110", "100 010 101 000 000", "00010", ["x", "0"]),
        (
            "x^5+x+1",
            "110100011",
            "10000 11000 01100 10110 01011 11101 10110 11011 00101",
            "000001101",
            ["x^3+x^2+1", "x^4+x^2"],
        ),
    ];
    for (divisor, dividend, held, output, expected) in cases {
        let design = Design::divider(&binary(divisor)).unwrap();
        let (trace, _) = design.trace(&digits(dividend)).unwrap();
        assert_eq!((&registers(&trace)[..], &text(&trace.output())[..]), (held, output));
        assert_eq!(results(&design, &digits(dividend)), expected);
    }
}

/// The thesis prints other registers from the third on, but x³(x + x³) mod g is 1 + x.
#[test]
fn a_systematic_codeword_is_that_of_the_thesis_without_its_slip() {
    let design = Design::encoder(&code("cyclic(7,g=1+x+x^3,order=asc)")).unwrap();
    assert_eq!(registers(&design.trace(&digits("0101")).unwrap().0), "110 011 001 110 011 001 000");
    assert_eq!(results(&design, &digits("0101")), [format!("{:?}", digits("1100101"))]);
}

#[test]
fn multipliers_and_dividers_do_their_arithmetic_in_any_field() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for order in [2, 3, 8, 9, 11, 256].repeat(40) {
        let field = Field::new(order).unwrap();
        let [fixed, other] = [2..9, 1..20].map(|lengths| {
            let length = random.random_range(lengths);
            let terms = [symbols(&mut random, &field, length - 1), vec![random.random_range(1..order) as u16]];
            Polynomial::new(&field, terms.concat()).unwrap()
        });
        let (multiplier, divider) = (Design::multiplier(&fixed).unwrap(), Design::divider(&fixed).unwrap());
        assert_eq!(results(&multiplier, other.coefficients()), [other.multiply(&fixed).unwrap().to_string()]);
        let ((quotient, remainder), word) = (other.divide(&fixed).unwrap(), divider.word_of(&other).unwrap());
        assert_eq!(results(&divider, &word), [quotient.to_string(), remainder.to_string()]);
        // After each clock, the registers hold the remainder of what has entered.
        for (clock, count) in divider.trace(&word).unwrap().0.clocks.iter().zip(1..) {
            let entered = Polynomial::new(&field, &other.coefficients()[word.len() - count..]).unwrap();
            assert!(Polynomial::new(&field, &clock.registers[0][..]).unwrap() == entered.divide(&fixed).unwrap().1);
        }
    }
}

const CYCLIC: [&str; 13] = [
    "hamming(3)",
    "hamming(12,8)",
    "cyclic(7,g=1+x+x^3,order=asc)",
    "cyclic(6,g=1+x^2+x^4)",
    "bch(15,7,systematic=false)",
    "bch(26,16)",
    "golay(23)",
    "golay(11)",
    "rs(7,3)",
    "rs(12,8,q=16,fcr=0,order=asc,systematic=false)",
    "rs(10,6,q=11)",
    "rs(20,18,field=0x187,basis=dual)",
    "bch(8,4,q=3)",
];

#[test]
fn encoders_and_meggitt_decoders_agree_with_the_codecs() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(2);
    for code in CYCLIC.map(code) {
        let (encoder, decoder, field) =
            (Design::encoder(&code).unwrap(), Design::decoder(&code).unwrap(), code.field());
        for errors in (0..code.radius().unwrap() + 3).cycle().take(150) {
            let message = symbols(&mut random, field, code.dimension());
            let mut word = code.encode(&message).unwrap();
            assert_eq!(results(&encoder, &message), [format!("{word:?}")], "{code}");
            (0..errors).for_each(|_| word[random.random_range(0..code.length())] = symbols(&mut random, field, 1)[0]);
            let expected = code.decode(&word.clone().into()).map_or(vec!["failed".to_string()], |decoded| {
                let status = if decoded.errors().is_empty() { "clean" } else { "corrected" };
                vec![status.into(), format!("{:?}", decoded.codeword())]
            });
            assert_eq!(results(&decoder, &word), expected, "{code}: {word:?}");
        }
    }
}

#[test]
fn syndromes_are_the_remainder_by_g_and_the_middle_of_the_product_with_h() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(3);
    for code in ["hamming(4)", "golay(11)", "rs(7,3)", "rs(10,6,q=11)"].repeat(20).into_iter().map(code) {
        let [by_g, by_h] = [true, false].map(|is_by_generator| Design::syndrome(&code, is_by_generator).unwrap());
        let (word, [g, h]) =
            (symbols(&mut random, code.field(), code.length()), [&by_g, &by_h].map(|design| design.taps().unwrap().1));
        assert!(g.multiply(h).unwrap() == Polynomial::parse(&format!("x^{}-1", code.length()), code.field()).unwrap());
        let received = Polynomial::new(code.field(), word.iter().rev().copied().collect::<Vec<_>>()).unwrap();
        assert_eq!(results(&by_g, &word), [received.divide(g).unwrap().1.to_string()]);
        let product = received.multiply(h).unwrap();
        let middle =
            (code.dimension()..code.length()).rev().map(|degree| *product.coefficients().get(degree).unwrap_or(&0));
        assert_eq!(results(&by_h, &word), [format!("{:?}", middle.collect::<Vec<_>>())]);
    }
}

#[test]
fn convolutional_encoders_agree_with_the_codec() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(4);
    let specs = [
        "conv(7,[171,133],invert=[0,1])",
        "conv(7,[171,133],puncture=[110;101])",
        "conv(4,[13,15],feedback=13)",
        "conv(4,[13,15,17],feedback=13,termination=truncate)",
        "conv([1+D^3,1+D+D^3,D+D^2+D^3],inputs=2)",
        "conv([5,4],[23,35,0;0,5,13])",
        "conv([2,4],[3,1,2;5,13,17],feedback=[3,15],puncture=[11;10;01])",
        "conv(7,[133,171,165],termination=tailbite,puncture=[11;10;01])",
        "conv([5,4],[23,35,0;0,5,13],termination=tailbite)",
        "conv(4,[6,4],termination=stream)",
    ];
    for code in specs.map(code) {
        let design = Design::encoder(&code).unwrap();
        for ticks in 1..30 {
            let message = symbols(&mut random, code.field(), ticks * design.netlist.inputs());
            let Ok(codeword) = code.encode(&message) else { continue };
            assert_eq!(results(&design, &message), [format!("{codeword:?}")], "{code}: {message:?}");
        }
    }
}

#[test]
fn every_crc_register_gives_the_checksum() {
    let bits: Vec<_> =
        b"123456789".iter().flat_map(|&byte| (0..8).rev().map(move |bit| u16::from(byte >> bit & 1))).collect();
    for (name, _) in Crc::catalogue() {
        let crc: Crc = name.parse().unwrap();
        assert_eq!(
            u128::from_str_radix(&results(&Design::checksum(&crc), &bits)[0], 16),
            Ok(crc.checksum(b"123456789"))
        );
    }
}
