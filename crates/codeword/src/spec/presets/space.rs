//! Spacecraft.

use alloc::format;

use super::{Arguments, CORRECT, Chain, Family, correcting, expand, preset};
use crate::notation::Parsed;

pub(in crate::spec) const CCSDS: Family = Family {
    example: "ccsds(depth=4)",
    positional: &["depth"],
    keys: &[
        ("depth", "the interleaved words in a frame; default 1"),
        ("basis", "dual (default) or conventional"),
        ("e", "the errors that a word corrects: 16 (default) or 8"),
        ("k", "the message bytes of a word; default 255 − 2e, and fewer shortens it"),
        ("conv", "true (default), or false to leave out the convolutional code"),
    ],
    ..preset("ccsds", "the space link: Reed–Solomon, randomiser, marker and the K=7 code (CCSDS 131.0-B)", ccsds)
};

pub(in crate::spec) const HEADER: Family = Family {
    keys: CORRECT,
    ..preset(
        "ccsds-header",
        "the frame header error control of AOS, 3 bytes to 5 (CCSDS 732.0-B)",
        |arguments, chain| correcting("rs(10,6,field=0x13,fcr=6)", "", arguments, chain),
    )
};

pub(in crate::spec) const VOYAGER: Family = preset(
    "voyager",
    "Voyager 1's telemetry: 828 message bytes a frame, of which the marker is the first four (as D. Estévez found it)",
    |arguments, chain| {
        let spec = "rs(239,207) | interleave(4,message=interleaved) | sync(0x03915ED3,inside=true,gap=32) \
                    | conv(7,[133,171],invert=[1,0],termination=stream)";
        expand(spec, arguments, chain)
    },
);

pub(in crate::spec) const METEOR: Family = Family {
    example: "meteor(nrzm=true)",
    keys: &[("nrzm", "false (default) for Meteor-M N2; true for N2-2, which codes its bits differentially")],
    ..preset(
        "meteor",
        "the weather pictures of Meteor-M: 892 bytes a frame (the LRPT specification)",
        |arguments, chain| {
            let line = if arguments.flag("nrzm")? == Some(true) { "nrzm |" } else { "" };
            let spec = format!("ccsds(4,basis=conventional,conv=false) | {line} conv(7,[171,133],termination=stream)");
            expand(&spec, arguments, chain)
        },
    )
};

pub(in crate::spec) const AO40: Family = preset(
    "ao-40",
    "the beacon of AO-40 and FUNcube: 256 bytes to 5200 bits (P. Karn's format)",
    |arguments, chain| {
        // The pilot has 65 bits, of which a marker can hold 64.
        let marker = "0b1111111000011101111001011001001000000100010011000101110101101100";
        let spec = format!(
            "rs(160,128,field=0x187,fcr=112,prim=11) | interleave(2,message=interleaved) | scramble(ccsds) \
             | conv(7,[171,133],invert=[0,1],frame=2560) | pad(before={marker}0,after=0b000) \
             | interleave(80,places=65) | sync({marker},spacing=80,errors=16)"
        );
        expand(&spec, arguments, chain)
    },
);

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
