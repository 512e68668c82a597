//! `bch(n,k)`.

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;

use super::block::{
    ALPHA, AUTO, CHASE, COMPLETE, CORRECT, Entry, FLIPS, NEAREST, ORDER, ORDER_OF_FIELD, OSD, SYSTEMATIC,
};
use super::cyclic::{self, BURST, BURST_LENGTH, Fields, MEGGITT, ROOT_FIELD, TRAPPING};
use super::{Arguments, Chain, Family, Kind};
use crate::codes::algebraic::{Algebraic, Method};
use crate::codes::bch::{Design, Flash, Request};
use crate::codes::{Block, Encoding};
use crate::notation::{self, Parsed};

pub(super) const BERLEKAMP_MASSEY: Entry =
    ("berlekamp-massey", "Berlekamp–Massey, Chien's search and Forney's formula");
pub(super) const PETERSON: Entry = ("peterson", "linear systems for the locator and for the errors");
pub(super) const EUCLID: Entry = ("euclid", "Euclid's algorithm on the key equation");
pub(super) const TRANSFORM: Entry = ("transform", "the errors' spectrum, and its inverse Fourier transform");

pub(super) const FAMILY: Family = Family {
    kind: Kind::Code,
    usage: "bch(n,k)",
    summary: "BCH, over any field and shortened to any length; also bch(n,t=2) and bch(m=13,t=8,k=4096)",
    example: "bch(m=13,t=8,k=4096)",
    positional: &["n", "k"],
    keys: &[
        ("t", "the errors to correct"),
        ("m", "the roots lie in GF(q^m); by default the least that is large enough"),
        ORDER_OF_FIELD,
        ROOT_FIELD,
        ALPHA,
        ("fcr", "the first root is α^fcr; default 1"),
        ORDER,
        SYSTEMATIC,
        ("flash", "true fills the check bits up to whole bytes, with room for m·t, as Linux's bch.c does"),
        ("swap", "as flash, with each byte taken from its lowest bit"),
        ("mask", "as flash, with the check bytes masked so that an erased page of ones is a codeword"),
        BURST_LENGTH,
        CORRECT,
        FLIPS,
    ],
    decoders: &[
        AUTO,
        BERLEKAMP_MASSEY,
        PETERSON,
        EUCLID,
        TRANSFORM,
        ("quadratic", "binary, t = 2: the locators are the roots of a quadratic"),
        TRAPPING,
        BURST,
        MEGGITT,
        NEAREST,
        COMPLETE,
        CHASE,
        OSD,
    ],
    build,
};

/// The algebraic decoder of this name.
pub(super) fn method(decoder: &str) -> Option<Method> {
    Some(match decoder {
        "berlekamp-massey" => Method::BerlekampMassey,
        "peterson" => Method::Peterson,
        "euclid" => Method::Euclid,
        "transform" => Method::Transform,
        "quadratic" => Method::Quadratic,
        _ => return None,
    })
}

fn flash<'a>(arguments: &Arguments<'a>) -> Parsed<'a, Option<Flash>> {
    let (is_swapped, is_masked) = (arguments.flag("swap")? == Some(true), arguments.flag("mask")? == Some(true));
    let is_flash = arguments.flag("flash")?.unwrap_or(is_swapped || is_masked);
    if !is_flash && (is_swapped || is_masked) {
        return Err(arguments.fault("flash", "swap and mask work on whole check bytes; leave flash=false out"));
    }
    if is_flash && !["auto", "nearest", "complete"].contains(&arguments.hard_decoder()?) {
        return Err(arguments.fault("decoder", "this decoder does not know the layout of flash; use decoder=auto"));
    }
    Ok(is_flash.then_some(Flash { is_swapped, is_masked }))
}

/// The code with its decoder, and that decoder's keys.
fn block<'a>(arguments: &Arguments<'a>, design: &Design, flash: Option<Flash>) -> Parsed<'a, (String, Block)> {
    let Design { code, extension, roots, .. } = design;
    if let Some(shifting) = cyclic::by_shifts(arguments, || (**code).clone())? {
        return Ok(shifting);
    }
    let radius = arguments.number("correct")?;
    let block = match (method(arguments.decoder()?), design.codec().map(|codec| codec.with_radius(radius)), flash) {
        (Some(method), ..) => {
            let decoder = arguments.blamed(Algebraic::new(code.clone(), extension.clone(), *roots, method))?;
            Block::new(code.clone(), Arc::new(decoder))
        }
        (_, codec, Some(flash)) => arguments.blamed(codec.and_then(|codec| codec.with_flash(flash)))?.into_block(),
        (_, Ok(codec), _) => codec.into_block(),
        _ => Block::new(code.clone(), code.decoder_by_roots(extension.clone(), *roots)),
    };
    Ok((String::new(), block))
}

fn build<'a>(arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    let (Fields { symbols, roots }, flash) = (Fields::read(arguments)?, flash(arguments)?);
    let request = Request {
        length: arguments.number("n")?,
        dimension: arguments.number("k")?,
        errors: arguments.number("t")?,
        degree: arguments.number("m")?,
        first_root: arguments.read("fcr", notation::signed_integer)?.unwrap_or(1),
        symbols,
        roots,
        layout: arguments.layout()?,
    };
    let design = arguments.blamed(request.design())?;
    let (keys, block) = block(arguments, &design, flash)?;
    let flash = if design.code.field().order() == 2 { format!(",{}", Flash::keys(flash)) } else { String::new() };
    chain.push_block(arguments, format!("{}{flash}{keys}", design.keys()), block)
}
