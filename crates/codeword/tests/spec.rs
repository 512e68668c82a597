//! The spec language and the notation of words and polynomials.

mod common;

use codeword::algebra::{Field, Polynomial};
use codeword::{Code, Error, Word, spec};
use rand::prelude::*;

fn canonical(spec: &str) -> String {
    spec.parse::<Code>().unwrap_or_else(|error| panic!("{spec}: {error}")).to_string()
}

#[test]
fn the_canonical_spec_spells_out_every_default_and_reads_back() {
    assert_eq!(
        canonical("rs(255,223)"),
        "rs(255,223,q=256,field=0x11d,alpha=2,fcr=1,prim=1,basis=conventional,order=desc,systematic=true,correct=16,\
         decoder=auto)"
    );
    let examples = spec::families().iter().map(spec::Family::example);
    let others = ["rs(20,12,q=25,field=x^2+x+2)", "rs(9,5,q=929)", "rs(9,5,field=0x11b,alpha=3)", "rs(2,1,q=3,fcr=-1)"];
    for spec in examples.chain(others) {
        assert_eq!(canonical(&canonical(spec)), canonical(spec));
    }
}

#[test]
fn spellings_of_one_code_agree() {
    let spellings = [
        " RS ( 15 , 11 , M = 8 , FCR = 1 , ) ",
        "rs(n=15,k=11,q=2^8)",
        "rs(0xf,11,field=285,fcr=256)",
        "rs(15,11,field=x⁸ + x⁴ + x³ + x² + 1,decoder=Auto)",
        "rs(15,11,field=0b100011101,systematic=TRUE)",
    ];
    for spelling in spellings {
        assert_eq!(canonical(spelling), canonical("rs(15,11,q=256)"));
    }
}

#[test]
fn the_length_picks_the_field() {
    for (length, order) in [(3, 4), (7, 8), (8, 256), (127, 128), (254, 256), (256, 512), (512, 1024), (65535, 65536)] {
        assert_eq!(format!("rs({length},{})", length - 2).parse::<Code>().unwrap().field().order(), order);
    }
}

#[test]
fn an_error_points_at_the_wrong_part_and_names_the_way_out() {
    let faults = [
        ("rs(223,255)", "255", "rs(255,223)"),
        ("rs(15,-3)", "-3", "not negative"),
        ("rs(255)", "rs(255)", "k is missing"),
        ("rs(255,223,0)", "0", "too many"),
        ("rs(255,,223)", "", "missing"),
        ("rs(70000,3)", "70000", "65535"),
        ("rs(99999999999999999999,3)", "99999999999999999999", "too large"),
        ("rs(16,8,m=4)", "16", "at most 15"),
        ("rs(15,11,field=0x15)", "0x15", "reducible"),
        ("rs(15,11,field=10011)", "10011", "0b"),
        ("rs(255,223,m=8,field=0x1d)", "0x1d", "leading term"),
        ("rs(255,223,field=0x11b)", "0x11b", "alpha=3"),
        ("rs(10,6,q=11,alpha=3)", "3", "primitive"),
        ("rs(10,6,q=12)", "12", "power of a prime"),
        ("rs(10,6,q=16,m=5)", "5", "only one"),
        ("rs(255,223,prim=5)", "5", "coprime"),
        ("rs(255,223,basis=dual)", "dual", "field=0x187"),
        ("rs(255,223,correct=17)", "17", "at most 16"),
        ("rs(255,223,fcrr=0)", "fcrr", "did you mean `fcr`"),
        ("rs(255,223,order=ascending)", "ascending", "did you mean `asc`"),
        ("rs(255,223,fcr=0,FCR=1)", "FCR", "twice"),
        ("rs(7,3,decoder=viterbi)", "viterbi", "berlekamp-massey"),
        ("sr(255,223)", "sr", "did you mean `rs`"),
        ("rs(255,223", "(", "closing"),
        ("rs(255,223))", ")", "unmatched"),
        ("rs(255,223) x", "x", "end of the stage"),
        ("rs(255,223) |", "", "missing"),
        ("", "", "empty"),
    ];
    for (spec, part, advice) in faults {
        let Err(Error::Syntax(error)) = spec.parse::<Code>() else { panic!("{spec} is accepted") };
        assert_eq!(&spec[error.span()], part, "{spec}");
        assert!(error.message().contains(advice), "{spec}: {error}");
    }
}

#[test]
fn words_read_as_people_write_them() {
    let words = [
        (2, "101 011", "101011"),
        (2, "hex:A5 ??", "10100101????????"),
        (3, "[1, -1, 0]", "120"),
        (8, "(1 β^3 0x7 *)", "137?"),
        (16, "α⁵, β, 0xF, a^{14}, b^-1, 12.0", "6 2 15 9 9 12"),
        (256, "HEX:c0FF?? ee", "192 255 ? 238"),
        (929, "5;453\t??", "5 453 ? ?"),
    ];
    for (order, text, plain) in words {
        let field = Field::new(order).unwrap();
        assert_eq!(Word::parse(text, &field).unwrap().to_text(&field), plain);
    }
    let faults = [(2, "102"), (2, "1 -1"), (16, "1234"), (16, "hex:10"), (256, "hex:C0F"), (256, "ff"), (256, "1.5")];
    for (order, text) in faults {
        assert!(Word::parse(text, &Field::new(order).unwrap()).is_err(), "{text}");
    }
}

#[test]
fn polynomials_read_as_people_write_them() {
    let parse = |text, order| Polynomial::parse(text, &Field::new(order).unwrap()).map(|p| p.coefficients().to_vec());
    for text in ["1+x+x^3", "x³ + x + 1", "1+D+D^3", "X**3 − x - 1", "0xb", "0b1011", "0o13"] {
        assert_eq!(parse(text, 2), Ok(vec![1, 1, 0, 1]), "{text}");
    }
    assert_eq!(parse("2x^2+a^3x+1", 8), Ok(vec![1, 3, 2]));
    assert_eq!(parse("-x^2 + 2*x - 1", 5), Ok(vec![4, 2, 4]));
    for text in ["", "11", "x+", "x^", "x^-1", "2x", "x y", "x^99999999", "0b12"] {
        assert!(parse(text, 2).is_err(), "{text}");
    }
}

#[test]
fn mangled_text_gives_a_result_or_an_error_that_can_be_shown() {
    let (random, field) = (&mut common::seeded(1), Field::new(9).unwrap());
    let alphabet: Vec<_> = "()[]{},;|=^-−+*?.@ \n019xabDβ³é".chars().collect();
    let originals = ["rs(20,12,q=25,field=x^2+x+2,fcr=2,order=asc)", "hex:01 ??", "a^{3} 0x2 ? -1", "2x^2+(a)x+1"];
    let examples: Vec<_> = spec::families().iter().map(spec::Family::example).chain(originals).collect();
    for _ in 0..5000 {
        let mut text: Vec<_> = examples.choose(random).unwrap().chars().collect();
        for _ in 0..random.random_range(1..4) {
            let start = random.random_range(0..=text.len());
            let end = text.len().min(start + random.random_range(0..2));
            text.splice(start..end, alphabet.choose(random).copied().filter(|_| random.random()));
        }
        let text = String::from_iter(text);
        let errors =
            [text.parse::<Code>().err(), Word::parse(&text, &field).err(), Polynomial::parse(&text, &field).err()];
        for error in errors.into_iter().flatten() {
            let Error::Syntax(error) = error else { panic!("{text}: {error} points nowhere") };
            assert!(text.get(error.span()).is_some() && error.to_string().starts_with("column"), "{text}");
        }
    }
}
