//! A polynomial prints as it parses, and a sum of terms has the value of its terms.

#![no_main]

use codeword::algebra::{Field, Polynomial};
use codeword_fuzz::{accepted, field_and_rest, kept_if_quick, seeded};
use libfuzzer_sys::Corpus;

libfuzzer_sys::fuzz_target!(init: codeword_fuzz::use_one_thread(), |input: &[u8]| -> Corpus {
    let Some((field, bytes)) = field_and_rest(input) else { return Corpus::Reject };
    kept_if_quick(|| {
        check_text(field, &String::from_utf8_lossy(bytes));
        check_terms(field, bytes);
    })
});

fn check_text(field: &Field, text: &str) {
    let Some(polynomial) = accepted(Polynomial::parse(text, field)) else { return };
    assert_eq!(Polynomial::new(field, polynomial.coefficients()).as_ref(), Ok(&polynomial));
    assert_eq!(Polynomial::parse(&polynomial.to_string(), field).as_ref(), Ok(&polynomial));
    if (1..=200).contains(&polynomial.degree().unwrap_or(0)) {
        let (square, typed) = (polynomial.multiply(&polynomial).unwrap(), format!("({polynomial})^2"));
        // A coefficient in brackets cannot stand within a factor.
        assert!(accepted(Polynomial::parse(&typed, field)).is_none_or(|parsed| parsed == square), "{typed}");
    }
}

/// Each two bytes as a coefficient and a degree, written in one of the ways that there are.
fn check_terms(field: &Field, bytes: &[u8]) {
    let (mut random, mut text, mut sum) = (seeded(bytes), String::from("x"), [0; 256]);
    sum[1] = 1;
    for &[byte, degree] in bytes.as_chunks().0.iter().take(8) {
        let value = (u32::from(byte) % field.order()) as u16;
        let (coefficient, value) = match random.u8(..4) {
            0 => (format!("a^{byte}"), field.alpha_power(byte.into())),
            1 => (format!("({value:#x})"), value),
            2 => (format!("{value}*"), value),
            _ => (format!("{value} "), value),
        };
        let (sign, term) = (random.choice(["+", " + ", "-", " − "]).unwrap(), &mut sum[usize::from(degree)]);
        *term = if sign.contains('+') { field.add(*term, value) } else { field.subtract(*term, value) }.unwrap();
        text += &format!("{sign}{coefficient}{}^{degree}", random.choice(['x', 'X', 'D']).unwrap());
    }
    assert_eq!(Polynomial::parse(&text, field), Polynomial::new(field, sum), "{text}");
}
