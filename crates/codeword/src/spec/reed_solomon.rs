//! `rs(n,k)` and `grs(k,points=[…])`.

use super::bch::{self, BERLEKAMP_MASSEY, EUCLID, PETERSON, TRANSFORM};
use super::block::{ALPHA, AUTO, COMPLETE, CORRECT, DEGREE, Entry, FIELD, NEAREST, ORDER, ORDER_OF_FIELD, SYSTEMATIC};
use super::{Arguments, Chain, Family, Kind};
use crate::codes::Block;
use crate::codes::evaluation::Evaluation;
use crate::notation::{self, Parsed};
use crate::{Basis, ReedSolomon};

const WELCH: Entry = ("welch", "Welch–Berlekamp: the message as a quotient of two polynomials");

pub(super) const FAMILY: Family = Family {
    kind: Kind::Code,
    usage: "rs(n,k)",
    summary: "Reed–Solomon: n symbols, k of them the message; shortened if n < q − 1",
    example: "rs(255,223,fcr=0)",
    positional: &["n", "k"],
    keys: &[
        ("q", "the order of the field, any prime power up to 65536"),
        DEGREE,
        ("field", "the field polynomial, with its leading term: 0x11d, x^2+x+2"),
        ALPHA,
        ("fcr", "the roots are α^(prim·(fcr+i)) for i < n − k; default 1"),
        ("prim", "see fcr; default 1"),
        ("basis", "conventional (default), or dual as in CCSDS"),
        ORDER,
        SYSTEMATIC,
        CORRECT,
    ],
    decoders: &[AUTO, BERLEKAMP_MASSEY, PETERSON, EUCLID, TRANSFORM, WELCH, NEAREST, COMPLETE],
    build,
};

pub(super) const EVALUATION: Family = Family {
    kind: Kind::Code,
    usage: "grs(k,points=[…])",
    summary: "Reed–Solomon by evaluation: the values at the points of a polynomial with k coefficients, lowest first",
    example: "grs(2,points=[0,1,2,3],q=5)",
    positional: &["k", "points"],
    keys: &[
        ("points", "distinct elements, one for each symbol"),
        ("multipliers", "a factor for each symbol; by default all 1"),
        ORDER_OF_FIELD,
        DEGREE,
        FIELD,
        ALPHA,
        CORRECT,
    ],
    decoders: &[("auto", "the same as welch"), WELCH, NEAREST, COMPLETE],
    build: by_evaluation,
};

fn by_evaluation<'a>(arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    let field = arguments.symbol_field()?;
    let elements = |text| notation::list_here_or_in_file(text, |item| notation::element(item, &field));
    let points = arguments.read("points", elements)?.ok_or_else(|| arguments.missing("points"))?;
    let code =
        Evaluation::new(&field, arguments.required_number("k")?, points, arguments.read("multipliers", elements)?);
    let code = arguments.blamed(code)?;
    chain.push_block(arguments, code.keys(), Block::whole(code))
}

fn build<'a>(arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    let bases = [("conventional", Basis::Conventional), ("dual", Basis::Dual)];
    let mut builder = ReedSolomon::builder(arguments.required_number("n")?, arguments.required_number("k")?)
        .first_root(arguments.read("fcr", notation::signed_integer)?.unwrap_or(1))
        .root_step(arguments.number("prim")?.unwrap_or(1))
        .basis(arguments.choice("basis", &bases)?.unwrap_or_default())
        .order(arguments.layout()?.order)
        .systematic(arguments.layout()?.is_systematic);
    if let Some(field) = arguments.field()? {
        builder = builder.over(&field);
    }
    if let Some(alpha) = arguments.number("alpha")? {
        builder = builder.alpha(alpha);
    }
    if let Some(errors) = arguments.number("correct")? {
        builder = builder.correct(errors);
    }
    let (code, decoder) = (arguments.blamed(builder.build())?, arguments.decoder()?);
    let keys = code.keys();
    let block = match bch::method(decoder).filter(|_| decoder != BERLEKAMP_MASSEY.0) {
        Some(method) => code.by_method(method),
        None if decoder == WELCH.0 => code.by_welch(),
        None => Ok(Block::whole(code)),
    };
    chain.push_block(arguments, keys, arguments.blamed(block)?)
}
