//! Broadcasting, paging, aviation and networks.

use alloc::format;
use alloc::string::String;

use super::{Arguments, CORRECT, Chain, Family, correcting, expand, passed_on, preset};
use crate::notation::{Fault, Parsed};

pub(in crate::spec) const DVB: Family = preset(
    "dvb",
    "transport packets: RS(204,188) and its convolutional interleaver (ETSI EN 300 421)",
    |arguments, chain| expand("rs(204,188,fcr=0) | delay(17,places=12)", arguments, chain),
);

pub(in crate::spec) const DVB_S: Family = Family {
    example: "dvb-s(3/4)",
    positional: &["rate"],
    keys: &[
        ("rate", "of the inner code: 1/2 (default), 2/3, 3/4, 5/6 or 7/8"),
        ("outer", "true (default), or false for the inner code alone"),
    ],
    ..preset(
        "dvb-s",
        "satellite television: energy dispersal, dvb, and the punctured K=7 code (ETSI EN 300 421)",
        |arguments, chain| {
            let patterns = [
                ("1/2", "1;1"),
                ("2/3", "10;11"),
                ("3/4", "101;110"),
                ("5/6", "10101;11010"),
                ("7/8", "1000101;1111010"),
            ];
            let pattern = arguments.choice("rate", &patterns)?.unwrap_or(patterns[0].1);
            let outer = match arguments.flag("outer")? {
                Some(false) => "",
                _ => {
                    "scramble(1+x^14+x^15,init=0xa9,skip=7,frame=12032,spare=[8,1504]) | xor(0xff,frame=12032) | dvb |"
                }
            };
            expand(&format!("{outer} conv(7,[171,133],puncture=[{pattern}],termination=stream)"), arguments, chain)
        },
    )
};

pub(in crate::spec) const POCSAG: Family = Family {
    keys: CORRECT,
    ..preset("pocsag", "a pager's codeword, 21 bits to 32 (ITU-R M.584)", |arguments, chain| {
        correcting("extend(bch(31,21))", "", arguments, chain)
    })
};

pub(in crate::spec) const ADSB: Family = Family {
    keys: &[("k", "88 (default), or 32 for a short squitter"), ("correct", "1 (default), or 0 to detect only")],
    ..preset(
        "adsb",
        "an aircraft's Mode S extended squitter, 88 bits to 112 (ICAO Annex 10, volume IV)",
        |arguments, chain| {
            let (k, errors) =
                (arguments.name_among("k", &["88", "32"])?, arguments.name_among("correct", &["1", "0"])?);
            expand(&format!("crc(width=24,poly=0xfff409,k={k},correct={errors})"), arguments, chain)
        },
    )
};

pub(in crate::spec) const RDS: Family = Family {
    example: "rds(A)",
    positional: &["offsets"],
    keys: &[
        ("offsets", "those of the blocks in turn, from A, B, C, C' (or C2) and D; default ABCD, a group of version A"),
        ("burst", "the longest burst to correct, up to 5 (default); fewer detects more"),
    ],
    ..preset("rds", "the blocks of the Radio Data System, 16 bits to 26 (IEC 62106)", rds)
};

pub(in crate::spec) const DMR_GOLAY: Family = Family {
    keys: CORRECT,
    ..preset(
        "dmr-golay",
        "the slot type of Digital Mobile Radio, 8 bits to 20 (ETSI TS 102 361-1)",
        |arguments, chain| correcting("shorten(golay(24),4)", "", arguments, chain),
    )
};

pub(in crate::spec) const WIFI: Family = Family {
    example: "wifi(3/4)",
    positional: &["rate"],
    keys: &[
        ("rate", "1/2 (default), 2/3, 3/4 or 5/6"),
        ("frame", "the message bits of a frame, to which the tail is added; without it the message holds its own"),
    ],
    ..preset("wifi", "the convolutional code of OFDM Wi-Fi (IEEE 802.11)", |arguments, chain| {
        let patterns = [("1/2", "1;1"), ("2/3", "11;10"), ("3/4", "110;101"), ("5/6", "11010;10101")];
        let (pattern, frame) =
            (arguments.choice("rate", &patterns)?.unwrap_or(patterns[0].1), passed_on(arguments, "frame")?);
        let end = if frame.is_empty() { ",termination=truncate" } else { &frame };
        expand(&format!("conv(7,[133,171],puncture=[{pattern}]{end})"), arguments, chain)
    })
};

pub(in crate::spec) const LTE: Family = Family {
    example: "lte(40)",
    positional: &["frame"],
    keys: &[(
        "frame",
        "the bits of a block with its CRC, such as 40 for the broadcast channel; by default the whole message",
    )],
    ..preset("lte", "the tail-biting code of LTE, three bits for each (3GPP TS 36.212)", |arguments, chain| {
        expand(
            &format!("conv(7,[133,171,165],termination=tailbite{})", passed_on(arguments, "frame")?),
            arguments,
            chain,
        )
    })
};

/// Each block's offset word, after 16 zeros.
fn offsets(text: &str) -> Parsed<'_, String> {
    let word = |letter| match letter {
        'A' => Some(0x0fc),
        'B' => Some(0x198),
        'C' => Some(0x168),
        'c' => Some(0x350),
        'D' => Some(0x1b4),
        _ => None,
    };
    let letters = text.to_ascii_uppercase().replace(['’', '′', '2'], "'").replace("C'", "c").replace(' ', "");
    let pattern: Option<_> = letters.chars().map(|letter| Some(format!("{:026b}", word(letter)?))).collect();
    pattern.ok_or_else(|| Fault::new(text, "the offsets are A, B, C, C' (or C2) and D, such as ABCD for a group"))
}

fn rds<'a>(arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    let (pattern, burst) = (offsets(arguments.get("offsets").unwrap_or("ABCD"))?, passed_on(arguments, "burst")?);
    expand(&format!("cyclic(341,g=0x5b9,k=16,decoder=burst{burst}) | xor(0b{pattern})"), arguments, chain)
}
