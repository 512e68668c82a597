//! The constructions, whose arguments are specs themselves.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::block::{CHASE, COMPLETE, CORRECT, FLIPS, NEAREST, OSD};
use super::{Arguments, Chain, Family, Kind};
use crate::Error;
use crate::chain::Role;
use crate::codes::{Block, derived};
use crate::notation::{self, Fault, Parsed};

pub(super) const DUAL: Family = Family {
    kind: Kind::Construction,
    usage: "dual(C)",
    summary: "the words that are orthogonal to every word of C",
    example: "dual(bch(15,7))",
    positional: &["code"],
    keys: &[CORRECT, FLIPS],
    decoders: &[
        ("auto", "through the parent's decoder where that is possible, else nearest"),
        NEAREST,
        COMPLETE,
        CHASE,
        OSD,
    ],
    build: |arguments, chain| of_one(arguments, chain, derived::dual),
};

pub(super) const EXTEND: Family = Family {
    usage: "extend(C)",
    summary: "each word of C, then the symbol that makes its sum zero",
    example: "extend(bch(31,21))",
    build: |arguments, chain| of_one(arguments, chain, derived::extend),
    ..DUAL
};

pub(super) const EXPURGATE: Family = Family {
    usage: "expurgate(C)",
    summary: "the words of C whose sum is zero",
    example: "expurgate(hamming(4))",
    build: |arguments, chain| of_one(arguments, chain, derived::expurgate),
    ..DUAL
};

pub(super) const AUGMENT: Family = Family {
    usage: "augment(C)",
    summary: "C with the all-ones word added",
    example: "augment(simplex(4))",
    build: |arguments, chain| of_one(arguments, chain, derived::augment),
    ..DUAL
};

pub(super) const SUBFIELD: Family = Family {
    usage: "subfield(C)",
    summary: "the words of C that lie over the prime field",
    example: "subfield(rs(15,11))",
    build: |arguments, chain| of_one(arguments, chain, derived::subfield),
    ..DUAL
};

pub(super) const PUNCTURE: Family = Family {
    usage: "puncture(C,[positions])",
    summary: "each word of C without some positions",
    example: "puncture(rs(15,9),[13,14])",
    positional: &["code", "positions"],
    build: |arguments, chain| {
        let (spec, parent) = chain.nested(arguments, "code")?;
        let (text, positions) = positions(arguments, "positions")?;
        chain.push_block(arguments, format!("{spec},{text}"), arguments.blamed(derived::puncture(&parent, &positions))?)
    },
    ..DUAL
};

pub(super) const SHORTEN: Family = Family {
    usage: "shorten(C,s)",
    summary: "the words of C that are zero in s places, without those: its highest, or a list of positions",
    example: "shorten(golay(24),4)",
    positional: &["code", "s"],
    build: shorten,
    ..DUAL
};

pub(super) const CHECKS: Family = Family {
    usage: "checks(C,[positions])",
    summary: "the words of C, with the check symbols at these positions and the message at the others",
    example: "checks(rs(28,24,fcr=0),[12,13,14,15])",
    build: |arguments, chain| {
        let (spec, parent) = chain.nested(arguments, "code")?;
        let (text, positions) = positions(arguments, "positions")?;
        chain.push_block(
            arguments,
            format!("{spec},{text}"),
            arguments.blamed(derived::checks_at(&parent, &positions))?,
        )
    },
    ..PUNCTURE
};

pub(super) const BINARY: Family = Family {
    usage: "binary(C)",
    summary: "a code over GF(2^m) with each symbol written as its bits",
    example: "binary(rs(7,3),parity=true)",
    keys: &[("parity", "true gives each symbol a parity bit, and erases those that fail it"), CORRECT, FLIPS],
    build: |arguments, chain| {
        let ((spec, parent), has_parity) = (chain.nested(arguments, "code")?, arguments.flag("parity")? == Some(true));
        let block = arguments.blamed(derived::binary(&parent, has_parity))?;
        chain.push_block(arguments, format!("{spec},parity={has_parity}"), block)
    },
    ..DUAL
};

pub(super) const PRODUCT: Family = Family {
    usage: "product(A,B)",
    summary: "an array whose columns are words of A and whose rows are words of B, sent row by row",
    example: "product(hamming(3),parity(5))",
    positional: &["A", "B"],
    build: |arguments, chain| of_two(arguments, chain, derived::product),
    ..DUAL
};

pub(super) const PLOTKIN: Family = Family {
    usage: "plotkin(A,B)",
    summary: "(u, u + v) with u in A and v in B",
    example: "plotkin(parity(8),rm(1,3))",
    build: |arguments, chain| of_two(arguments, chain, derived::plotkin),
    ..PRODUCT
};

impl Chain {
    /// The block code that an argument names, with its canonical spec.
    fn nested<'a>(&mut self, arguments: &Arguments<'a>, key: &str) -> Parsed<'a, (String, Block)> {
        let (text, mut inner) = (arguments.get(key).ok_or_else(|| arguments.missing(key))?, Self::default());
        inner.read(text)?;
        self.warnings.append(&mut inner.warnings);
        if matches!(inner.stages[0].role(), Role::Block(block) if block.decoding().takes_soft()) {
            let name = arguments.name();
            self.warnings
                .push(format!("inside {name}, a code gets only hard bits; give {name} itself the soft decoder"));
        }
        match (inner.stages[0].role(), inner.stages.len()) {
            (Role::Block(block), 1) if !block.has_any_length() => Ok((inner.stages[0].to_string(), block.clone())),
            _ => Err(Fault::new(text, format!("{} needs one block code here, such as golay(23)", arguments.name()))),
        }
    }
}

fn of_one<'a>(
    arguments: &Arguments<'a>,
    chain: &mut Chain,
    build: fn(&Block) -> Result<Block, Error>,
) -> Parsed<'a, ()> {
    let (spec, parent) = chain.nested(arguments, "code")?;
    chain.push_block(arguments, spec, arguments.blamed(build(&parent))?)
}

fn of_two<'a>(
    arguments: &Arguments<'a>,
    chain: &mut Chain,
    build: fn(&Block, &Block) -> Result<Block, Error>,
) -> Parsed<'a, ()> {
    let (first, second) = (chain.nested(arguments, "A")?, chain.nested(arguments, "B")?);
    chain.push_block(arguments, format!("{},{}", first.0, second.0), arguments.blamed(build(&first.1, &second.1))?)
}

/// A list of positions, with its canonical form.
fn positions<'a>(arguments: &Arguments<'a>, key: &str) -> Parsed<'a, (String, Vec<usize>)> {
    let text = arguments.get(key).ok_or_else(|| arguments.missing(key))?;
    let numbers = notation::list_here_or_in_file(text, notation::integer)?;
    let mut positions: Vec<_> = numbers.into_iter().map(|number| number.try_into().unwrap_or(usize::MAX)).collect();
    positions.sort_unstable();
    Ok((format!("{positions:?}").replace(' ', ""), positions))
}

fn shorten<'a>(arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    let (spec, parent) = chain.nested(arguments, "code")?;
    let (text, block) = if arguments.get("s").is_some_and(|text| text.starts_with(['[', '@'])) {
        positions(arguments, "s").map(|(text, positions)| (text, derived::shorten_at(&parent, &positions)))?
    } else {
        arguments.required_number("s").map(|count: usize| (count.to_string(), derived::shorten(&parent, count)))?
    };
    chain.push_block(
        arguments,
        format!("{spec},{text}"),
        block.map_err(|error| arguments.fault("s", error.to_string()))?,
    )
}
