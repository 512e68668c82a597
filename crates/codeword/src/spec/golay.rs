//! `golay(n)`.

use alloc::format;
use alloc::sync::Arc;

use super::block::{AUTO, CHASE, COMPLETE, CORRECT, FLIPS, NEAREST, ORDER, OSD, SYSTEMATIC};
use super::cyclic::{self, BURST, BURST_LENGTH, MEGGITT, TRAPPING};
use super::hamming::check_not_polynomial;
use super::{Arguments, Chain, Family, Kind};
use crate::algebra::Field;
use crate::codes::derived::{self, Extended};
use crate::codes::{PolynomialCode, golay};
use crate::notation::{self, Parsed};

pub(super) const FAMILY: Family = Family {
    kind: Kind::Code,
    usage: "golay(n)",
    summary: "the Golay codes: binary for n = 23 and 24, ternary for 11 and 12",
    example: "golay(24)",
    positional: &["n"],
    keys: &[
        ("g", "the generator: 0xc75 (default) or 0xae3; ternary, x^5+x^4+2x^3+x^2+2 or its reciprocal"),
        ("layout", "cyclic (default), or matrix for a binary G = [I, B] with a symmetric B"),
        ("q", "2 or 3, as n implies"),
        ORDER,
        SYSTEMATIC,
        BURST_LENGTH,
        CORRECT,
        FLIPS,
    ],
    decoders: &[
        AUTO,
        ("golay", "binary: by the weights of two syndromes"),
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

fn build<'a>(arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    let (length, decoder) = (arguments.required_number::<usize>("n")?, arguments.hard_decoder()?);
    let field = match (length, arguments.q()?) {
        (23 | 24, None | Some(2)) => Field::prime(2),
        (11 | 12, None | Some(3)) => Field::prime(3),
        _ => {
            return Err(
                arguments.fault("n", "the Golay codes have the length 23 or 24 with q=2, and 11 or 12 with q=3")
            );
        }
    };
    let layout = arguments.name_among("layout", &["cyclic", "matrix"])?;
    if let Some(key) =
        [(layout == "matrix", "layout"), (decoder == "golay", "decoder")].iter().find(|(is, _)| *is && length < 23)
    {
        return Err(arguments.fault(key.1, format!("this {} is only for the binary codes, of length 23 and 24", key.1)));
    }
    if layout == "matrix" {
        check_not_polynomial(arguments, "layout=matrix")?;
        let block = arguments.blamed(golay::matrix(length).and_then(|code| golay::by_weights(Arc::new(code))))?;
        return chain.push_block(arguments, format!("{length},layout=matrix"), block);
    }
    let generator = arguments.read("g", |text| notation::polynomial(text, &field))?;
    let code = arguments.blamed(golay::cyclic(&field, generator, arguments.layout()?))?;
    let name = format!("{length},layout=cyclic,g={}", code.generator_text());
    let (keys, mut block) = cyclic::decoder(arguments, code, PolynomialCode::into_block)?;
    let is_extended = length > block.length();
    block = arguments.blamed(match decoder {
        "auto" | "golay" if length == 24 => golay::by_weights(Arc::new(Extended::new(block.encoding().clone()))),
        "auto" | "golay" if length == 23 => golay::by_weights(block.encoding().clone()),
        _ if is_extended => derived::extend(&block),
        _ => Ok(block),
    })?;
    chain.push_block(arguments, format!("{name},{keys}"), block)
}
