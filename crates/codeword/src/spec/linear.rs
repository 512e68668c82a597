//! `linear(G=[…])` and `linear(H=[…])`.

use alloc::format;
use alloc::sync::Arc;

use super::{Arguments, Chain, Family, Kind};
use crate::algebra::Field;
use crate::chain::BlockStage;
use crate::codes::Linear;
use crate::notation::{self, Parsed};

pub(super) const FAMILY: Family = Family {
    kind: Kind::Code,
    usage: "linear(G=[…])",
    summary: "any linear code, from its generator matrix G or its parity-check matrix H",
    example: "linear(G=[100110;010101;001011])",
    positional: &[],
    keys: &[
        ("G", "the message m encodes to mG; rows are separated by ;"),
        ("H", "the codewords are the words that every row checks to 0"),
        ("q", "the order of the field; default 2"),
        ("m", "the field is GF(2^m)"),
        ("field", "the field polynomial, with its leading term"),
        ("alpha", "the primitive element α, where x is not one"),
        ("correct", "correct at most this many errors, to detect more"),
    ],
    decoders: &[
        ("auto", "the same as nearest"),
        ("nearest", "the nearest codeword; a tie fails"),
        ("complete", "the nearest codeword; a tie goes to one of them"),
    ],
    build,
};

fn build<'a>(arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    let mut field = arguments.field()?.unwrap_or_else(|| Field::prime(2));
    if let Some(alpha) = arguments.number("alpha")? {
        field = field.with_primitive_element(alpha).map_err(|error| arguments.blame(error))?;
    }
    let (key, code) = match (arguments.get("G"), arguments.get("H")) {
        (Some(rows), None) => ("G", Linear::from_generator(&notation::matrix(rows, &field)?)),
        (None, Some(rows)) => ("H", Linear::from_parity_check(&notation::matrix(rows, &field)?)),
        (None, None) => return Err(arguments.missing("G or H")),
        _ => return Err(arguments.fault("H", "give G or H, not both")),
    };
    let (code, dropped) = code.map_err(|error| arguments.blame(error))?;
    chain
        .warnings
        .extend(dropped.iter().map(|row| format!("row {} of {key} depends on earlier rows, and is dropped", row + 1)));
    let code = code.with_decoder(arguments.decoder()? == "complete", arguments.number("correct")?);
    chain.push(arguments, code.map(|code| BlockStage::new(Arc::new(code))))
}
