//! `hamming`, `secded` and `simplex`.

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;

use super::block::{
    ALPHA, AUTO, CHASE, COMPLETE, CORRECT, Entry, FLIPS, NEAREST, ORDER, ORDER_OF_FIELD, OSD, SYSTEMATIC,
};
use super::cyclic::{self, BURST_LENGTH, DECODERS, Fields, ROOT_FIELD};
use super::{Arguments, Chain, Family, Kind};
use crate::codes::derived;
use crate::codes::hamming::{self, Positional};
use crate::codes::linear::Bounded;
use crate::codes::{Block, Encoding, PolynomialCode};
use crate::notation::Parsed;

const LAYOUT: Entry = ("layout", "cyclic (default), or positional: check bits at places 1, 2, 4, … counted from 1");

pub(super) const HAMMING: Family = Family {
    kind: Kind::Code,
    usage: "hamming(r)",
    summary: "corrects one error with r check symbols; hamming(n,k) is shortened to n, and with a check bit more is secded",
    example: "hamming(7,4)",
    positional: &["r", "k"],
    keys: &[
        ("n", "the length, with k"),
        LAYOUT,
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

pub(super) const SECDED: Family = Family {
    kind: Kind::Code,
    usage: "secded(n,k)",
    summary: "corrects one error and detects two: a Hamming code with a parity bit at its end",
    example: "secded(72,64)",
    positional: &["n", "k"],
    keys: &[LAYOUT, ("field", "the generator polynomial"), ALPHA, ORDER, SYSTEMATIC, CORRECT, FLIPS],
    decoders: &[AUTO, NEAREST, COMPLETE, CHASE, OSD],
    build: |arguments, chain| {
        secded(arguments, chain, arguments.required_number("n")?, arguments.required_number("k")?)
    },
};

pub(super) const SIMPLEX: Family = Family {
    kind: Kind::Code,
    usage: "simplex(r)",
    summary: "the dual of hamming(r): r message symbols, and every codeword but zero has one weight",
    example: "simplex(4)",
    positional: &["r"],
    keys: &[ORDER_OF_FIELD, ROOT_FIELD, ALPHA, ORDER, SYSTEMATIC, BURST_LENGTH, CORRECT, FLIPS],
    decoders: DECODERS,
    build: simplex,
};

/// Refuses the keys and decoders of polynomial codes.
pub(super) fn check_not_polynomial<'a>(arguments: &Arguments<'a>, layout: &str) -> Parsed<'a, ()> {
    let decoder = ["trapping", "burst", "meggitt"].contains(&arguments.decoder()?).then_some("decoder");
    match ["g", "field", "order", "systematic", "burst"]
        .into_iter()
        .find(|key| arguments.get(key).is_some())
        .or(decoder)
    {
        Some(key) => Err(arguments.fault(key, format!("this is only for a cyclic code; leave out it or {layout}"))),
        None => Ok(()),
    }
}

/// The code with `checks` check symbols, and its keys after those of its size.
fn single_error<'a>(arguments: &Arguments<'a>, checks: usize, length: Option<usize>) -> Parsed<'a, (String, Block)> {
    let fields = Fields::read(arguments)?;
    if arguments.name_among("layout", &["cyclic", "positional"])? == "positional" {
        check_not_polynomial(arguments, "layout=positional")?;
        if fields.symbols.order() != 2 {
            return Err(arguments.fault("layout", "the positional layout is only for bits; leave out it or q="));
        }
        return Ok(("layout=positional".into(), Block::whole(arguments.blamed(Positional::new(checks, length))?)));
    }
    let code = hamming::polynomial(&fields.symbols, fields.roots.as_ref(), checks, length, arguments.layout()?);
    let code = arguments.blamed(code)?;
    let fields = if fields.symbols.order() == 2 { format!("field={}", code.generator_text()) } else { fields.keys() };
    let (keys, block) = cyclic::decoder(arguments, code, PolynomialCode::into_block)?;
    Ok((format!("layout=cyclic,{fields},{keys}"), block))
}

fn build<'a>(arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    let (first, order) = (arguments.number::<usize>("r")?, arguments.q()?.unwrap_or(2).max(2));
    let (keys, block) = match (first.xor(arguments.number("n")?), arguments.number::<usize>("k")?) {
        (Some(checks), None) if first.is_some() => single_error(arguments, checks, None)?,
        (Some(length), Some(dimension @ 1..)) => {
            let checks = hamming::fewest_checks(order, dimension);
            let needed = dimension.saturating_add(checks);
            if order == 2 && length.checked_sub(1) == Some(needed) {
                return secded(arguments, chain, length, dimension);
            }
            if length != needed {
                let message =
                    format!("{dimension} message symbols need {checks} check symbols, so the length must be {needed}");
                return Err(arguments.fault("r", message));
            }
            single_error(arguments, checks, Some(length))?
        }
        (_, Some(0)) => return Err(arguments.fault("k", "the dimension k must be at least 1")),
        _ => return Err(arguments.missing("r, or n and k,")),
    };
    chain.push_block(arguments, format!("{},{},{keys}", block.length(), block.dimension()), block)
}

fn secded<'a>(arguments: &Arguments<'a>, chain: &mut Chain, length: usize, dimension: usize) -> Parsed<'a, ()> {
    let needed = dimension.saturating_add(hamming::fewest_checks(2, dimension) + 1);
    if dimension == 0 || length < needed {
        return Err(arguments
            .fault("k", format!("k must be at least 1, and n at least {needed} to leave room for the check bits")));
    }
    if !SECDED.decoders.iter().any(|&(name, _)| Ok(name) == arguments.decoder().map_err(drop)) {
        return Err(
            arguments.fault("decoder", "this decoder is only for a cyclic code; give it to the code inside extend(…)")
        );
    }
    let (keys, block) = single_error(arguments, length - dimension - 1, Some(length - 1))?;
    chain.push_named(
        arguments,
        "secded",
        format!("{length},{dimension},{keys}"),
        arguments.blamed(derived::extend(&block))?,
    )
}

fn simplex<'a>(arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    let (dimension, fields) = (arguments.required_number("r")?, Fields::read(arguments)?);
    let code =
        arguments.blamed(hamming::simplex(&fields.symbols, fields.roots.as_ref(), dimension, arguments.layout()?))?;
    let (keys, block) = cyclic::decoder(arguments, code, |code| {
        let (distance, code) = (code.distance().least, Arc::new(code));
        match Bounded::if_work(code.clone(), distance, |_| true) {
            Some(search) => Block::new(code, Arc::new(search)),
            None => Arc::unwrap_or_clone(code).into_block(),
        }
    })?;
    chain.push_block(arguments, format!("{dimension},{},{keys}", fields.keys()), block)
}
