//! The stages that only move symbols.

use alloc::format;
use alloc::vec::Vec;

use super::{Arguments, Chain, Family, Kind};
use crate::algebra::Field;
use crate::chain::{Delay, Interleave, Permute, Role};
use crate::notation::{self, Parsed};

const PLACES: (&str, &str) = ("places", "the symbols of a word; by default those of the stage before");
const BITS: (&str, &str) = ("bits", "the bits of a symbol, from 1 to 16; by default those of the stage before");

pub(super) const INTERLEAVE: Family = Family {
    kind: Kind::Stage,
    usage: "interleave(depth)",
    summary: "sends that many words of the stage before, column by column",
    example: "rs(255,223) | interleave(4)",
    positional: &["depth"],
    keys: &[
        ("message", "consecutive (default), or interleaved: symbol j of a frame goes to word j mod depth"),
        PLACES,
        BITS,
    ],
    decoders: &[],
    build: interleave,
};

pub(super) const DELAY: Family = Family {
    kind: Kind::Stage,
    usage: "delay(s)",
    summary: "sends place j of each word j·s words late, or each place as late as a list says",
    example: "rs(28,24) | delay(4) | rs(32,28,correct=1)",
    positional: &["s"],
    keys: &[PLACES, BITS],
    decoders: &[],
    build: delay,
};

pub(super) const PERMUTE: Family = Family {
    kind: Kind::Stage,
    usage: "permute([places])",
    summary: "sends each group of symbols in the order of the list",
    example: "rs(255,223) | permute([2,0,1])",
    positional: &["places"],
    keys: &[BITS],
    decoders: &[],
    build: |arguments, chain| {
        let places = numbers(arguments, "places")?.ok_or_else(|| arguments.missing("places"))?;
        chain.push(arguments, Permute::new(chain.symbols(arguments)?, places))
    },
};

pub(super) const REVERSE: Family = Family {
    kind: Kind::Stage,
    usage: "reverse(places)",
    summary: "sends each word backwards, or each group of so many symbols",
    example: "pocsag | reverse(8,bits=1)",
    positional: &["places"],
    keys: &[BITS],
    decoders: &[],
    build: |arguments, chain| {
        let field = chain.symbols(arguments)?;
        chain.push(arguments, Permute::reversal(field.clone(), chain.row(arguments, &field)?))
    },
};

fn numbers<'a>(arguments: &Arguments<'a>, key: &str) -> Parsed<'a, Option<Vec<usize>>> {
    let numbers = arguments.read(key, |text| notation::list_here_or_in_file(text, notation::integer))?;
    Ok(numbers.map(|numbers| numbers.into_iter().map(|number| number.try_into().unwrap_or(usize::MAX)).collect()))
}

impl Chain {
    /// The field of the symbols to move.
    fn symbols<'a>(&self, arguments: &Arguments<'a>) -> Parsed<'a, Field> {
        let (before, Some(bits)) = (self.stages.field(), arguments.number::<usize>("bits")?) else {
            return Ok(self.stages.field());
        };
        self.binary_field(arguments)?;
        match bits {
            _ if bits == before.symbol_bits() => Ok(before),
            1..=16 => arguments.blamed(Field::new(1 << bits)),
            _ => Err(arguments.fault("bits", "a symbol has between 1 and 16 bits")),
        }
    }

    /// The symbols in a word to interleave. For an endless convolutional code that is a period.
    fn row<'a>(&self, arguments: &Arguments<'a>, field: &Field) -> Parsed<'a, usize> {
        let last = self.stages.last().filter(|stage| stage.role().is_code() || self.word().is_some());
        match (arguments.number("places")?, last.map(|stage| stage.unit().1)) {
            (Some(0), _) => Err(arguments.fault("places", "a word needs at least 1 place")),
            (Some(places), _) => Ok(places),
            (_, Some(bits)) if bits.is_multiple_of(field.symbol_bits()) => Ok(bits / field.symbol_bits()),
            (_, Some(bits)) => Err(arguments
                .fault("bits", format!("the words before have {bits} bits, which are not whole symbols; add places="))),
            _ => Err(arguments.fault(
                "stage",
                "this stage moves the words of the one before it, so put it after a code, or add places=",
            )),
        }
    }
}

fn interleave<'a>(arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    let is_dealt = arguments.choice("message", &[("consecutive", false), ("interleaved", true)])?.unwrap_or(false);
    let (depth, field) = (arguments.required_number("depth")?, chain.symbols(arguments)?);
    let places = chain.row(arguments, &field)?;
    let stage = Interleave::new(field.clone(), depth, places, is_dealt);
    if let (Ok(stage), true) = (&stage, is_dealt) {
        match chain.stages.last().map(|stage| stage.role()) {
            Some(Role::Block(code)) if (code.length(), code.field().order()) == (places, field.order()) => {
                chain.stages.insert_before_last(stage.dealer(code.dimension()))
            }
            _ => {
                return Err(arguments
                    .fault("message", "message=interleaved needs a block code right before it, and moves its words"));
            }
        }
    }
    chain.push(arguments, stage)
}

fn delay<'a>(arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    let field = chain.symbols(arguments)?;
    let stage = match arguments.get("s").is_some_and(|text| text.starts_with(['[', '@'])) {
        true => {
            Delay::listed(field.clone(), numbers(arguments, "s")?.unwrap_or_default(), chain.row(arguments, &field)?)
        }
        false => Delay::stepped(field.clone(), arguments.required_number("s")?, chain.row(arguments, &field)?),
    };
    chain.push(arguments, stage)
}
