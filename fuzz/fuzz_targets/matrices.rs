//! A file gives the same matrix in any encoding, and a matrix in a known form is never misread.

#![no_main]

use std::io::Write;

use codeword::algebra::Field;
use codeword::{Code, Word};
use codeword_fuzz::{accepted, field_and_rest, kept_if_quick, random_symbols, seeded};
use libfuzzer_sys::Corpus;

libfuzzer_sys::fuzz_target!(init: codeword_fuzz::use_one_thread(), |input: &[u8]| -> Corpus {
    // A spec builds its field anew, and the largest takes too long for that.
    let Some((field, bytes)) = field_and_rest(input).filter(|(field, _)| field.order() < 1000) else {
        return Corpus::Reject;
    };
    kept_if_quick(|| {
        check_file(field, bytes);
        check_forms(field, bytes);
    })
});

/// The canonical spec, which has the matrix.
fn read(field: &Field, bytes: &[u8]) -> Option<String> {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(bytes).unwrap();
    let spec = format!("linear(G=@{},q={})", file.path().display(), field.order());
    accepted(spec.parse::<Code>()).map(|code| code.to_string())
}

fn check_file(field: &Field, bytes: &[u8]) {
    let canonical = read(field, bytes);
    if let Some(canonical) = &canonical {
        assert_eq!(canonical.parse::<Code>().map(|code| code.to_string()).as_ref(), Ok(canonical));
    }
    let Some(text) = str::from_utf8(bytes).ok().filter(|text| !text.contains(['\r', '\0', '\u{feff}'])) else { return };
    let wide = || "\u{feff}".encode_utf16().chain(text.encode_utf16());
    let other = match seeded(bytes).u8(..4) {
        0 => format!("\u{feff}{text}").into_bytes(),
        1 => text.replace('\n', "\r\n").into_bytes(),
        2 => wide().flat_map(u16::to_le_bytes).collect(),
        _ => wide().flat_map(u16::to_be_bytes).collect(),
    };
    assert_eq!(read(field, &other), canonical);
}

/// What comes before the rows, between them, between their entries, and after them.
const FORMS: &[[&str; 4]] = &[
    ["", "\n", " ", ""],
    ["", "\n", ",", "\n"],
    ["", "\r\n", "\t", "\r\n"],
    ["# generator\n\n", " # a row\n", ", ", "\n\n"],
    ["G = [", "; ", " ", "];"],
    ["G =\n\n   ", "\n   ", "   ", "\n"],
    ["array([[", "],\n       [", ", ", "]])"],
    ["[[", ".]\n [", ". ", ".]]"],
    ["[", "]\n[", " ", "]"],
    ["\\begin{pmatrix}\n", " \\\\\n", " & ", "\n\\end{pmatrix}"],
];

fn check_forms(field: &Field, bytes: &[u8]) {
    let mut random = seeded(bytes);
    let (width, [start, between, separator, end]) = (random.usize(2..12), random.choice(FORMS).unwrap());
    let rows: Vec<_> = (0..random.usize(1..5)).map(|_| random_symbols(&mut random, field, width)).collect();
    let line = |row: &Vec<u16>| row.iter().map(u16::to_string).collect::<Vec<_>>().join(separator);
    let text = [*start, &rows.iter().map(line).collect::<Vec<_>>().join(between), end].concat();
    let plain: Vec<_> = rows.into_iter().map(|row| Word::from(row).to_text(field)).collect();
    let expected = accepted(format!("linear(G=[{}],q={})", plain.join(";"), field.order()).parse::<Code>());
    assert_eq!(read(field, text.as_bytes()), expected.map(|code| code.to_string()), "{text}");
}
