//! `cyclic(n,…)` and `qr(p)`, and the keys and decoders that all polynomial codes share.

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;

use super::block::{
    ALPHA, AUTO, CHASE, COMPLETE, CORRECT, Entry, FLIPS, NEAREST, ORDER, ORDER_OF_FIELD, OSD, SYSTEMATIC,
};
use super::{Arguments, Chain, Family, Kind};
use crate::algebra::{Field, Polynomial};
use crate::codes::polynomial::{Meggitt, Trapping, cyclic};
use crate::codes::{Block, Encoding, PolynomialCode, check_length};
use crate::notation::{self, Fault, Parsed};
use crate::{Order, Word};

pub(super) const ROOT_FIELD: Entry =
    ("field", "the polynomial of the symbols' field; for a prime q, of the roots' field");
pub(super) const BURST_LENGTH: Entry = ("burst", "with decoder=burst: the longest burst; by default the code's limit");
pub(super) const TRAPPING: Entry = ("trapping", "error trapping; it fails on a pattern that it cannot trap");
pub(super) const BURST: Entry = ("burst", "burst trapping");
pub(super) const MEGGITT: Entry = ("meggitt", "the Meggitt decoder");
pub(super) const DECODERS: &[Entry] = &[AUTO, TRAPPING, BURST, MEGGITT, NEAREST, COMPLETE, CHASE, OSD];

pub(super) const CYCLIC: Family = Family {
    kind: Kind::Code,
    usage: "cyclic(n,g=…)",
    summary: "any cyclic code, by its generator, check polynomial, idempotent or roots, or by a word in it",
    example: "cyclic(15,g=1+x+x^2+x^3+x^6,decoder=burst)",
    positional: &["n", "g"],
    keys: &[
        ("g", "the generator polynomial, a factor of x^n − 1"),
        ("h", "the check polynomial, (x^n − 1)/g"),
        ("idempotent", "the codeword that is its own square"),
        ("containing", "a word; the code is the smallest that has it"),
        ("roots", "exponents of α^((q^m − 1)/n); their conjugates come with them"),
        ("k", "shortens the code to this many message symbols"),
        ORDER_OF_FIELD,
        ROOT_FIELD,
        ALPHA,
        ORDER,
        SYSTEMATIC,
        BURST_LENGTH,
        CORRECT,
        FLIPS,
    ],
    decoders: DECODERS,
    build,
};

pub(super) const QUADRATIC_RESIDUE: Family = Family {
    kind: Kind::Code,
    usage: "qr(p)",
    summary: "the quadratic-residue code of prime length p",
    example: "qr(47)",
    positional: &["p"],
    keys: &[ORDER_OF_FIELD, ROOT_FIELD, ALPHA, ORDER, SYSTEMATIC, BURST_LENGTH, CORRECT, FLIPS],
    decoders: DECODERS,
    build: |arguments, chain| {
        let (length, fields) = (length(arguments, "p")?, Fields::read(arguments)?);
        let generator = arguments.blamed(cyclic::quadratic_residue(&fields.symbols, fields.roots.as_ref(), length))?;
        let code = arguments.blamed(PolynomialCode::new(&generator, length, Some(length), arguments.layout()?))?;
        let (keys, block) = decoder(arguments, code, PolynomialCode::into_block)?;
        chain.push_block(arguments, format!("{length},{},{keys}", fields.keys()), block)
    },
};

/// The field of the symbols, and that of the roots if it is named.
pub(super) struct Fields {
    pub symbols: Field,
    pub roots: Option<Field>,
}

impl Fields {
    pub(super) fn read<'a>(arguments: &Arguments<'a>) -> Parsed<'a, Self> {
        let order = arguments.q()?.unwrap_or(2);
        Ok(match arguments.blamed(Field::factor_order(order))? {
            (prime, 1) => Self { symbols: Field::prime(prime), roots: arguments.root_field(prime)? },
            _ => Self { symbols: arguments.with_alpha(arguments.field_of(Some(order))?)?, roots: None },
        })
    }

    pub(super) fn keys(&self) -> String {
        match (&self.roots, self.symbols.degree()) {
            (Some(roots), _) => format!("q={},{}", self.symbols.order(), roots.polynomial_keys()),
            (None, 1) => format!("q={}", self.symbols.order()),
            _ => self.symbols.spec_keys(),
        }
    }
}

/// The code with the decoder that is named, if that is one for all cyclic codes, else as `otherwise` has it.
/// With it come the keys of its layout and of that decoder.
pub(super) fn decoder<'a>(
    arguments: &Arguments<'a>,
    code: PolynomialCode,
    otherwise: impl FnOnce(PolynomialCode) -> Block,
) -> Parsed<'a, (String, Block)> {
    let keys = code.layout().keys();
    Ok(match by_shifts(arguments, || code.clone())? {
        Some((more, block)) => (keys + &more, block),
        None => (keys, otherwise(code)),
    })
}

/// The code with one of the decoders that shift its syndrome, if such a one is named, and that decoder's keys.
pub(super) fn by_shifts<'a>(
    arguments: &Arguments<'a>,
    code: impl FnOnce() -> PolynomialCode,
) -> Parsed<'a, Option<(String, Block)>> {
    let (decoder, burst) = (arguments.decoder()?, arguments.number("burst")?);
    if burst.is_some() && decoder != "burst" {
        return Err(arguments.fault("burst", "burst= is a key of the burst decoder; add decoder=burst"));
    }
    if !["trapping", "burst", "meggitt"].contains(&decoder) {
        return Ok(None);
    }
    let code = Arc::new(code().measured());
    Ok(Some(match decoder {
        "trapping" => (String::new(), Block::new(code.clone(), Arc::new(Trapping::errors(code)))),
        "meggitt" => {
            (String::new(), Block::new(code.clone(), Arc::new(Meggitt::new(code, arguments.number("correct")?))))
        }
        _ => {
            let trapping = arguments.blamed(Trapping::bursts(code.clone(), burst))?;
            (format!(",burst={}", trapping.limit()), Block::new(code, Arc::new(trapping)))
        }
    }))
}

fn length<'a>(arguments: &Arguments<'a>, key: &'static str) -> Parsed<'a, usize> {
    match arguments.required_number(key)? {
        0 => Err(arguments.fault(key, "the length must be at least 1")),
        length => arguments.blamed(check_length(key, length)),
    }
}

fn word<'a>(text: &'a str, field: &Field, length: usize, order: Order) -> Parsed<'a, Polynomial> {
    if text.contains('x') && !text.contains("0x") && !text.contains("hex") {
        return notation::polynomial(text, field);
    }
    let word = Word::read(text, field)?;
    if word.symbols().len() != length || !word.erasures().is_empty() {
        return Err(Fault::new(text, format!("the word needs all its {length} symbols")));
    }
    Ok(Polynomial::trimmed(field, (0..length).map(|degree| word.symbols()[order.degree(degree, length)]).collect()))
}

fn build<'a>(arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    let (length, mut fields, layout) = (length(arguments, "n")?, Fields::read(arguments)?, arguments.layout()?);
    let mut given =
        ["g", "h", "idempotent", "containing", "roots"].into_iter().filter_map(|key| Some((key, arguments.get(key)?)));
    let (key, text) = given.next().ok_or_else(|| arguments.missing("g=, h=, idempotent=, containing= or roots="))?;
    if let Some((other, _)) = given.next() {
        return Err(arguments.fault(other, format!("give {key} or {other}, not both")));
    }
    let (field, roots) = (&fields.symbols, fields.roots.take());
    let polynomial = || notation::polynomial(text, field);
    let generator = match key {
        "g" => polynomial().map(|generator| cyclic::cofactor(&generator, length).map(|_| generator))?,
        "h" => cyclic::cofactor(&polynomial()?, length),
        "idempotent" => cyclic::of_idempotent(&polynomial()?, length),
        "containing" => cyclic::containing(&word(text, field, length, layout.order)?, length),
        _ => cyclic::with_roots(field, roots.as_ref(), length, &notation::list(text, notation::signed_integer)?),
    };
    let code = generator.and_then(|generator| PolynomialCode::new(&generator, length, Some(length), layout));
    let code = code.map_err(|error| arguments.fault(key, format!("{error}")))?;
    let (most, dimension) = (code.dimension(), arguments.number("k")?.unwrap_or(code.dimension()));
    if !(1..=most).contains(&dimension) {
        return Err(arguments.fault("k", format!("k must be between 1 and {most}, the dimension of the whole code")));
    }
    let name = format!("{},g={},k={dimension},{}", code.length(), code.generator_text(), fields.keys());
    let code = if dimension < most { code.without_highest(most - dimension) } else { code };
    let (keys, block) = decoder(arguments, code, PolynomialCode::into_block)?;
    chain.push_block(arguments, format!("{name},{keys}"), block)
}
