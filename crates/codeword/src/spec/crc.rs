//! `crc(NAME)` and `crc(width=…)`, as a code and as a checksum.

use alloc::format;
use core::str::FromStr;

use super::block::{CHASE, COMPLETE, FLIPS, NEAREST, OSD};
use super::syntax::{self, is_named};
use super::{Arguments, Chain, Family, Kind, suggest};
use crate::codes::Block;
use crate::codes::crc::{CrcCode, Endian, Model};
use crate::notation::{self, Fault, Parsed, quoted, strip_prefix_ignoring_case};
use crate::{Crc, CrcBuilder, Error};

pub(super) const FAMILY: Family = Family {
    kind: Kind::Code,
    usage: "crc(name)",
    summary: "a cyclic redundancy check, by its name in the catalogue or by its parameters",
    example: "crc(CRC-32/ISO-HDLC,k=4096)",
    positional: &["name"],
    keys: &[
        ("width", "the bits of the checksum, from 1 to 128"),
        ("poly", "the polynomial without its leading term, such as 0x1021"),
        ("init", "the register at the start; default 0"),
        ("refin", "true takes each byte from its lowest bit; default false"),
        ("refout", "true reads the register backwards; by default as refin"),
        ("xorout", "what is added to the result; default 0"),
        ("k", "as a code: the message bits of a word, or any, for typed words and lines of text"),
        ("endian", "as a code: big or little sends the checksum as a number in whole bytes, in that order"),
        ("correct", "as a code: 1 corrects a single error; default 0"),
        FLIPS,
    ],
    decoders: &[("auto", "detects errors and fills erasures"), NEAREST, COMPLETE, CHASE, OSD],
    build,
};

impl FromStr for Crc {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let crc = |text| match syntax::chain(text)?.as_slice() {
            [call] if is_named(call.name, "crc") => read(&Arguments::bind(call, &FAMILY)?),
            _ => CrcBuilder(named(text.trim())?).build().map_err(|error| Fault::new(text, format!("{error}"))),
        };
        crc(text).map_err(|fault| fault.within(text))
    }
}

fn named(name: &str) -> Parsed<'_, Model> {
    Model::named().find(|(known, _)| is_named(name, known)).map(|(_, model)| model).ok_or_else(|| {
        let advice = suggest::near_miss(name, Model::named().map(|(name, _)| name));
        Fault::new(
            name,
            format!("no CRC is named {}; {}", quoted(name), advice.unwrap_or("`list crc` shows the catalogue".into())),
        )
    })
}

/// Catalogues print these in hex without a prefix, so a bare number would too often be misread.
fn value(text: &str) -> Parsed<'_, u128> {
    let prefixed = [("0x", 16), ("0b", 2)]
        .into_iter()
        .find_map(|(prefix, radix)| Some((strip_prefix_ignoring_case(text, prefix)?, radix)));
    match prefixed {
        Some((digits, radix)) => u128::from_str_radix(digits, radix)
            .map_err(|_| Fault::new(text, format!("expected at most 128 bits in base {radix}"))),
        None if text.len() == 1 => notation::integer(text).map(u128::from),
        None => {
            Err(Fault::new(text, format!("{} could be hex, decimal or binary; write 0x or 0b before it", quoted(text))))
        }
    }
}

fn read<'a>(arguments: &Arguments<'a>) -> Parsed<'a, Crc> {
    let (reflects_input, polynomial) = (arguments.flag("refin")?, arguments.read("poly", value)?);
    let base = match arguments.read("name", named)? {
        Some(model) => model,
        None => {
            let builder =
                Crc::builder(arguments.required_number("width")?, polynomial.ok_or_else(|| arguments.missing("poly"))?);
            builder.reflect_output(reflects_input == Some(true)).0
        }
    };
    let model = Model {
        width: arguments.number("width")?.unwrap_or(base.width),
        polynomial: polynomial.unwrap_or(base.polynomial),
        initial: arguments.read("init", value)?.unwrap_or(base.initial),
        reflects_input: reflects_input.unwrap_or(base.reflects_input),
        reflects_output: arguments.flag("refout")?.unwrap_or(base.reflects_output),
        final_xor: arguments.read("xorout", value)?.unwrap_or(base.final_xor),
    };
    CrcBuilder(model).build().map_err(|error| arguments.blame(error))
}

fn build<'a>(arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    let radius = arguments.number("correct")?.filter(|_| matches!(arguments.decoder(), Ok("auto")));
    let endian = arguments.choice("endian", &[("big", Endian::Big), ("little", Endian::Little)])?;
    let crc = read(arguments)?;
    let dimension = match arguments.get("k").is_some_and(|text| is_named(text, "any")) {
        true if arguments.decoder()? != "auto" => {
            return Err(arguments.fault("decoder", "this decoder needs one length; give k in bits"));
        }
        true => None,
        false => Some(arguments.required_number("k")?),
    };
    let code = CrcCode::new(crc, dimension, endian, radius.unwrap_or(0));
    let code = arguments.blamed(code)?;
    chain.push_block(arguments, code.keys(), Block::whole(code))
}
