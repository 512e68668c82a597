//! `rs(n,k)`.

use super::block::{ALPHA, AUTO, COMPLETE, CORRECT, DEGREE, NEAREST, ORDER, SYSTEMATIC};
use super::{Arguments, Chain, Family, Kind};
use crate::codes::Block;
use crate::notation::{self, Parsed};
use crate::{Basis, ReedSolomon};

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
    decoders: &[AUTO, ("berlekamp-massey", "Berlekamp–Massey, Chien's search and Forney's formula"), NEAREST, COMPLETE],
    build,
};

fn build<'a>(arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    let bases = [("conventional", Basis::Conventional), ("dual", Basis::Dual)];
    let mut builder = ReedSolomon::builder(arguments.required_number("n")?, arguments.required_number("k")?)
        .first_root(arguments.read("fcr", notation::signed_integer)?.unwrap_or(1))
        .root_step(arguments.number("prim")?.unwrap_or(1))
        .basis(arguments.choice("basis", &bases)?.unwrap_or_default())
        .order(arguments.coefficient_order()?)
        .systematic(arguments.flag("systematic")?.unwrap_or(true));
    if let Some(field) = arguments.field()? {
        builder = builder.over(field);
    }
    if let Some(alpha) = arguments.number("alpha")? {
        builder = builder.alpha(alpha);
    }
    if let Some(errors) = arguments.number("correct")? {
        builder = builder.correct(errors);
    }
    let code = builder.build().map_err(|error| arguments.blame(error))?;
    chain.push_block(arguments, code.keys(), Block::whole(code))
}
