//! `rs(n,k)`.

use alloc::sync::Arc;

use super::{Arguments, Chain, Family, Kind};
use crate::chain::BlockStage;
use crate::notation::{self, Parsed};
use crate::{Basis, Order, ReedSolomon};

pub(super) const FAMILY: Family = Family {
    kind: Kind::Code,
    usage: "rs(n,k)",
    summary: "Reed–Solomon: n symbols, k of them the message; shortened if n < q − 1",
    example: "rs(255,223,fcr=0)",
    positional: &["n", "k"],
    keys: &[
        ("q", "the order of the field, any prime power up to 65536"),
        ("m", "the field is GF(2^m)"),
        ("field", "the field polynomial, with its leading term: 0x11d, x^2+x+2"),
        ("alpha", "the primitive element α, where x is not one"),
        ("fcr", "the roots are α^(prim·(fcr+i)) for i < n − k; default 1"),
        ("prim", "see fcr; default 1"),
        ("basis", "conventional (default), or dual as in CCSDS"),
        ("order", "desc (default): highest degree first; asc: position i holds x^i"),
        ("systematic", "true (default), or false for c = m·g"),
        ("correct", "correct at most this many errors, to detect more"),
    ],
    decoders: &[
        ("auto", "the fastest bounded-distance decoder"),
        ("berlekamp-massey", "Berlekamp–Massey, Chien's search and Forney's formula"),
    ],
    build,
};

fn build<'a>(arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    let bases = [("conventional", Basis::Conventional), ("dual", Basis::Dual)];
    let orders = [("desc", Order::Descending), ("asc", Order::Ascending)];
    let mut builder = ReedSolomon::builder(arguments.required_number("n")?, arguments.required_number("k")?)
        .first_root(arguments.read("fcr", notation::signed_integer)?.unwrap_or(1))
        .root_step(arguments.number("prim")?.unwrap_or(1))
        .basis(arguments.choice("basis", &bases)?.unwrap_or_default())
        .order(arguments.choice("order", &orders)?.unwrap_or_default())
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
    arguments.decoder()?;
    chain.push(arguments, builder.build().map(|code| BlockStage::new(Arc::new(code))))
}
