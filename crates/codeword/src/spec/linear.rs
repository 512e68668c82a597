//! `linear(G=[…])`, `linear(H=[…])` and `words([…])`.

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use super::block::{ALPHA, AUTO_NEAREST, CHASE, COMPLETE, CORRECT, DEGREE, FIELD, FLIPS, NEAREST, ORDER_OF_FIELD, OSD};
use super::{Arguments, Chain, Family, Kind};
use crate::Word;
use crate::algebra::Matrix;
use crate::codes::list::List;
use crate::codes::{Linear, Nearest};
use crate::notation::{self, Parsed};

pub(super) const FAMILY: Family = Family {
    kind: Kind::Code,
    usage: "linear(G=[…])",
    summary: "any linear code, from its generator matrix G or its parity-check matrix H",
    example: "linear(G=[100110;010101;001011])",
    positional: &[],
    keys: &[
        ("G", "the message m encodes to mG; rows are separated by ;, and @path reads a file"),
        ("H", "the codewords are the words that every row checks to 0"),
        ORDER_OF_FIELD,
        DEGREE,
        FIELD,
        ALPHA,
        CORRECT,
        FLIPS,
    ],
    decoders: &[AUTO_NEAREST, NEAREST, COMPLETE, CHASE, OSD],
    build,
};

pub(super) const WORDS: Family = Family {
    usage: "words([…])",
    summary: "any list of words, linear or not; message i, in base q, is word i",
    example: "words([00000;01011;10101;11110])",
    positional: &["words"],
    decoders: &[AUTO_NEAREST, NEAREST, COMPLETE, CHASE],
    keys: &[ORDER_OF_FIELD, DEGREE, FIELD, ALPHA, CORRECT, FLIPS],
    build: |arguments, chain| {
        let (text, field) =
            (arguments.get("words").ok_or_else(|| arguments.missing("the list"))?, arguments.symbol_field()?);
        let code = arguments.blamed(List::new(notation::matrix(text, &field)?))?;
        chain.push_block(
            arguments,
            format!("{},{}", rows(code.words()), field.spec_keys()),
            Nearest::block(Arc::new(code)),
        )
    },
    ..FAMILY
};

fn build<'a>(arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    let field = arguments.symbol_field()?;
    let (key, code) = match (arguments.get("G"), arguments.get("H")) {
        (Some(rows), None) => ("G", Linear::from_generator(&notation::matrix(rows, &field)?)),
        (None, Some(rows)) => ("H", Linear::from_parity_check(&notation::matrix(rows, &field)?)),
        (None, None) => return Err(arguments.missing("G or H")),
        _ => return Err(arguments.fault("H", "give G or H, not both")),
    };
    let (code, dropped) = arguments.blamed(code)?;
    chain
        .warnings
        .extend(dropped.iter().map(|row| format!("row {} of {key} depends on earlier rows, and is dropped", row + 1)));
    let keys = format!("G={},{}", rows(code.generator()), field.spec_keys());
    chain.push_block(arguments, keys, Nearest::block(Arc::new(code)))
}

fn rows(matrix: &Matrix) -> String {
    let rows: Vec<_> = matrix.rows().map(|row| Word::from(row.to_vec()).to_text(matrix.field())).collect();
    format!("[{}]", rows.join(";"))
}
