//! Names for the specs of deployed systems. Each is only a line of spec, and its summary names its source.

pub(super) mod labels;
pub(super) mod radio;
pub(super) mod space;

use alloc::format;
use alloc::string::String;

use super::{Arguments, Chain, Family, Kind};
use crate::notation::Parsed;

const CORRECT: &[(&str, &str)] = &[super::block::CORRECT];

/// One that needs no arguments.
pub(super) const fn preset(
    usage: &'static str,
    summary: &'static str,
    build: for<'a> fn(&Arguments<'a>, &mut Chain) -> Parsed<'a, ()>,
) -> Family {
    Family { kind: Kind::Preset, usage, summary, example: usage, positional: &[], keys: &[], decoders: &[], build }
}

pub(super) fn expand<'a>(spec: &str, arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    chain.read(spec).map_err(|fault| arguments.fault("stage", fault.message))
}

/// The key with its number, to go after other keys, if it is given.
fn passed_on<'a>(arguments: &Arguments<'a>, key: &str) -> Parsed<'a, String> {
    Ok(arguments.number::<u64>(key)?.map(|number| format!(",{key}={number}")).unwrap_or_default())
}

/// `code` ends with the bracket that `correct=` goes into.
fn correcting<'a>(code: &str, rest: &str, arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    expand(&format!("{}{}){rest}", &code[..code.len() - 1], passed_on(arguments, "correct")?), arguments, chain)
}

pub(super) const NAND: Family = Family {
    example: "nand(8)",
    positional: &["t", "sector"],
    keys: &[("t", "the bits that a sector corrects; default 4"), ("sector", "the bytes of a sector; default 512")],
    ..preset(
        "nand",
        "flash sectors as Linux's software BCH protects them (its nand/ecc-sw-bch.c)",
        |arguments, chain| {
            let (errors, bytes) =
                (arguments.number::<u16>("t")?.unwrap_or(4), arguments.number::<u32>("sector")?.unwrap_or(512));
            let polynomials = [0x25, 0x43, 0x83, 0x11d, 0x211, 0x409, 0x805, 0x1053, 0x201b, 0x402b, 0x8003];
            let degree = (8 * u64::from(bytes) + 1).ilog2() as usize + 1;
            let Some(field) = degree.checked_sub(5).and_then(|index| polynomials.get(index)) else {
                return Err(arguments.fault("sector", "a sector has between 2 and 4095 bytes"));
            };
            expand(&format!("bch(m={degree},t={errors},k={},field={field:#x},mask=true)", 8 * bytes), arguments, chain)
        },
    )
};
