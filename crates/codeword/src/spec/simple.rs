//! The families with few keys: repetition, parity, Reed–Muller and Preparata codes.

use alloc::format;

use super::block::{ALPHA, AUTO, CHASE, COMPLETE, CORRECT, DEGREE, FIELD, FLIPS, NEAREST, ORDER_OF_FIELD, OSD};
use super::{Arguments, Chain, Family, Kind};
use crate::Error;
use crate::algebra::Field;
use crate::codes::preparata::Preparata;
use crate::codes::reed_muller::ReedMuller;
use crate::codes::{Block, repetition};
use crate::notation::Parsed;

pub(super) const REPETITION: Family = Family {
    kind: Kind::Code,
    usage: "repetition(n)",
    summary: "one symbol, sent n times",
    example: "repetition(5)",
    positional: &["n"],
    keys: &[ORDER_OF_FIELD, DEGREE, FIELD, ALPHA, CORRECT, FLIPS],
    decoders: &[AUTO, NEAREST, COMPLETE, CHASE, OSD],
    build: |arguments, chain| by_length(arguments, chain, repetition::repetition),
};

pub(super) const PARITY: Family = Family {
    usage: "parity(n)",
    summary: "n − 1 symbols, then one that makes the sum zero",
    example: "parity(9)",
    build: |arguments, chain| by_length(arguments, chain, repetition::parity),
    ..REPETITION
};

pub(super) const REED_MULLER: Family = Family {
    kind: Kind::Code,
    usage: "rm(r,m)",
    summary: "Reed–Muller: the polynomials of degree at most r in m binary variables",
    example: "rm(1,5,decoder=hadamard)",
    positional: &["r", "m"],
    keys: &[
        ("layout", "recursive (default): the rows of (u, u+v); canonical: products of the xᵢ + 1, by degree"),
        CORRECT,
        FLIPS,
    ],
    decoders: &[
        ("auto", "the same as majority"),
        ("majority", "Reed's majority logic"),
        ("hadamard", "for r = 1: the nearest codeword by the fast Hadamard transform, hard or soft"),
        NEAREST,
        COMPLETE,
        CHASE,
        OSD,
    ],
    build: reed_muller,
};

pub(super) const PREPARATA: Family = Family {
    kind: Kind::Code,
    usage: "preparata(r)",
    summary: "the extended Preparata code of length 2^(r+1) for odd r: nonlinear, with distance 6",
    example: "preparata(5)",
    positional: &["r"],
    keys: &[("field", "the polynomial of GF(2^r), whose elements name the positions"), ALPHA, CORRECT, FLIPS],
    decoders: &[AUTO, NEAREST, COMPLETE, CHASE],
    build: |arguments, chain| {
        let code = arguments.blamed(Preparata::new(arguments.required_number("r")?, arguments.root_field(2)?))?;
        chain.push_block(arguments, code.keys(), Block::whole(code))
    },
};

fn by_length<'a>(
    arguments: &Arguments<'a>,
    chain: &mut Chain,
    build: fn(&Field, u64) -> Result<Block, Error>,
) -> Parsed<'a, ()> {
    let (length, field) = (arguments.required_number("n")?, arguments.symbol_field()?);
    chain.push_block(arguments, format!("{length},{}", field.spec_keys()), arguments.blamed(build(&field, length))?)
}

fn reed_muller<'a>(arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    let (degree, variables) = (arguments.required_number("r")?, arguments.required_number("m")?);
    let layout = arguments.name_among("layout", &["recursive", "canonical"])?;
    let code = arguments.blamed(ReedMuller::new(degree, variables, layout == "canonical"))?;
    let block =
        if arguments.decoder()? == "hadamard" { arguments.blamed(code.by_hadamard())? } else { code.by_majority() };
    chain.push_block(arguments, format!("{degree},{variables},layout={layout}"), block)
}
