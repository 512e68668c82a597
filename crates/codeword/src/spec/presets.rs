//! Names for the specs of deployed systems. Each is only a line of spec.

use alloc::format;

use super::{Arguments, Chain, Family, Kind};
use crate::notation::Parsed;

pub(super) const CCSDS: Family = Family {
    kind: Kind::Preset,
    usage: "ccsds",
    summary: "the space link of CCSDS 131.0-B: Reed–Solomon, randomiser, marker and the K=7 code",
    example: "ccsds(depth=4)",
    positional: &["depth"],
    keys: &[
        ("depth", "the interleaved words in a frame; default 1"),
        ("basis", "dual (default) or conventional"),
        ("e", "the errors that a word corrects: 16 (default) or 8"),
        ("k", "the message bytes of a word; default 255 − 2e, and fewer shortens it"),
        ("conv", "true (default), or false to leave out the convolutional code"),
    ],
    decoders: &[],
    build: ccsds,
};

pub(super) const VOYAGER: Family = Family {
    kind: Kind::Preset,
    usage: "voyager",
    summary: "Voyager 1's telemetry: 828 message bytes a frame, of which the marker is the first four",
    example: "voyager",
    positional: &[],
    keys: &[],
    decoders: &[],
    build: |arguments, chain| {
        let spec = "rs(239,207) | interleave(4,message=interleaved) | sync(0x03915ED3,inside=true,gap=32) \
                    | conv(7,[133,171],invert=[1,0],termination=stream)";
        expand(spec, arguments, chain)
    },
};

pub(super) const ISBN: Family = Family {
    kind: Kind::Preset,
    usage: "isbn10",
    summary: "the ten-digit book number over GF(11): it detects one wrong digit or two swapped, and fills one erasure",
    example: "isbn10",
    positional: &[],
    keys: &[],
    decoders: &[],
    build: |arguments, chain| expand("linear(H=[1 2 3 4 5 6 7 8 9 10],q=11,correct=0)", arguments, chain),
};

fn ccsds<'a>(arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    let errors = arguments.choice("e", &[("16", 16), ("8", 8)])?.unwrap_or(16);
    let (depth, most) = (arguments.number::<usize>("depth")?.unwrap_or(1), 255 - 2 * errors);
    let k = arguments.number::<usize>("k")?.unwrap_or(most);
    if !(1..=most).contains(&k) {
        return Err(arguments.fault("k", format!("with e={errors}, k must be between 1 and {most}")));
    }
    let basis = arguments.name_among("basis", &["dual", "conventional"])?;
    let inner = if arguments.flag("conv")?.unwrap_or(true) {
        "| conv(7,[171,133],invert=[0,1],termination=stream)"
    } else {
        ""
    };
    let spec = format!(
        "rs({},{k},field=0x187,fcr={},prim=11,basis={basis}) | interleave({depth},message=interleaved) \
         | scramble(ccsds) | sync(0x1ACFFC1D) {inner}",
        k + 2 * errors,
        128 - errors,
    );
    expand(&spec, arguments, chain)
}

fn expand<'a>(spec: &str, arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    chain.read(spec).map_err(|fault| arguments.fault("stage", fault.message))
}
