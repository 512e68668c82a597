//! The stages of a chain that change bits or add fixed ones.

use alloc::format;

use super::syntax::is_named;
use super::{Arguments, Chain, Family, Kind};
use crate::algebra::{Field, packing};
use crate::chain::{Additive, Framing, Marker, Memory, Multiplicative, Pad, Synchroniser, Xor};
use crate::notation::{self, BitString, Fault, Parsed};

/// The most bits that a scrambler skips, or holds for a frame.
const LONGEST_SEQUENCE: usize = 1 << 26;
/// 1 + x + x³ + x⁵ + x⁸.
const CCSDS_SCRAMBLER: u64 = 0x12b;

pub(super) const SCRAMBLE: Family = Family {
    kind: Kind::Stage,
    usage: "scramble(poly)",
    summary: "adds the sequence with s[i] = Σ poly_j·s[i−j], or the one named ccsds",
    example: "rs(255,223) | scramble(ccsds)",
    positional: &["poly"],
    keys: &[
        ("init", "the first bits of the sequence, as a number; default all ones"),
        ("skip", "the bits of the sequence to leave out first; default 0"),
        ("frame", "starts anew after so many bits, or never with 0; by default at each word of the stage before"),
        ("spare", "[s,p] leaves the first s of every p bits of a frame alone, while the sequence runs on"),
        ("additive", "true (default), or false for a self-synchronising scrambler"),
    ],
    decoders: &[],
    build: scramble,
};

pub(super) const XOR: Family = Family {
    kind: Kind::Stage,
    usage: "xor(pattern)",
    summary: "adds a fixed pattern of bits, again and again",
    example: "bch(15,5) | xor(0b101010000010010)",
    positional: &["pattern"],
    keys: &[("frame", "the bits after which the pattern comes again; by default its own")],
    decoders: &[],
    build: |arguments, chain| {
        let pattern = arguments.read("pattern", BitString::read)?.ok_or_else(|| arguments.missing("pattern"))?;
        let frame = frame(arguments, Some(pattern.0.len()), pattern.0.len())?;
        chain.push(arguments, Ok(Xor::new(chain.binary_field(arguments)?, pattern, frame)))
    },
};

pub(super) const PAD: Family = Family {
    kind: Kind::Stage,
    usage: "pad(before=…,after=…)",
    summary: "puts fixed bits around each word, which the decoder drops unread",
    example: "bch(31,21) | pad(after=0b0)",
    positional: &[],
    keys: &[
        ("before", "0x or 0b and the bits in front; by default none"),
        ("after", "the same for those behind"),
        ("frame", "the bits between them; by default a word of the stage before"),
    ],
    decoders: &[],
    build: |arguments, chain| {
        let ends = [arguments.read("before", BitString::read)?, arguments.read("after", BitString::read)?];
        if ends.iter().all(Option::is_none) {
            return Err(arguments.missing("before= or after="));
        }
        let (field, frame) = (chain.binary_field(arguments)?, frame(arguments, chain.word(), 1)?);
        chain.push(arguments, Ok(Pad::new(field, ends.map(Option::unwrap_or_default), frame)))
    },
};

pub(super) const NRZM: Family = Family {
    kind: Kind::Stage,
    usage: "nrzm",
    summary: "the differential line code: a one is a change of level",
    example: "rs(255,223) | nrzm",
    positional: &[],
    keys: &[],
    decoders: &[],
    build: |arguments, chain| chain.push(arguments, Ok(Multiplicative::new(Multiplicative::DIFFERENTIAL))),
};

pub(super) const SYNC: Family = Family {
    kind: Kind::Stage,
    usage: "sync(marker)",
    summary: "starts each frame with a marker, by which the decoder finds frames and polarity",
    example: "rs(255,223) | sync(0x1ACFFC1D)",
    positional: &["marker"],
    keys: &[
        ("errors", "the wrong bits with which a marker is still found; default 4 of 32"),
        ("frame", "the bits of a frame, without the marker; by default a word of the stages before"),
        ("inside", "true if the marker is the start of the frame's codewords; default false"),
        ("spacing", "the bits from one bit of the marker to the next; above 1, the marker lies inside"),
        ("gap", "the spare bits after each frame; default 0"),
    ],
    decoders: &[],
    build: sync,
};

impl Chain {
    /// The bits in a word of the last stage, if it has words.
    pub(super) fn word(&self) -> Option<usize> {
        self.stages
            .last()
            .filter(|stage| stage.memory() != Memory::Fading)
            .map(|stage| stage.unit().1)
            .filter(|&bits| bits > 1)
    }

    /// The field for a stage that works on bits.
    pub(super) fn binary_field<'a>(&self, arguments: &Arguments<'a>) -> Parsed<'a, Field> {
        let field = self.stages.field();
        if field.characteristic() != 2 {
            return Err(
                arguments.fault("stage", format!("this stage works on bits, but the symbols of {field} have none"))
            );
        }
        Ok(field)
    }
}

fn frame<'a>(arguments: &Arguments<'a>, usual: Option<usize>, fewest: usize) -> Parsed<'a, usize> {
    match arguments.number("frame")?.or(usual) {
        Some(bits) if (fewest..=LONGEST_SEQUENCE).contains(&bits) => Ok(bits),
        Some(_) => {
            Err(arguments.fault("frame", format!("the frame must have between {fewest} and {LONGEST_SEQUENCE} bits")))
        }
        None => Err(arguments.fault("stage", "the stage before this has no words, so it needs frame=, in bits")),
    }
}

fn taps(text: &str) -> Parsed<'_, u64> {
    if is_named(text, "ccsds") {
        return Ok(CCSDS_SCRAMBLER);
    }
    let hint = |fault: Fault<'_>| {
        Fault::new(text, format!("{}; a scrambler is ccsds or a polynomial such as 1+x^14+x^15", fault.message))
    };
    match notation::polynomial(text, &Field::prime(2)).map_err(hint)?.coefficients() {
        taps @ [1, _, ..] if taps.len() <= 64 => Ok(taps.iter().rfold(0, |taps, &tap| taps << 1 | u64::from(tap))),
        _ => Err(Fault::new(text, "a scrambler's polynomial needs the term 1, and a degree between 1 and 63")),
    }
}

fn scramble<'a>(arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    let (field, taps) =
        (chain.binary_field(arguments)?, arguments.read("poly", taps)?.ok_or_else(|| arguments.missing("poly"))?);
    if arguments.flag("additive")? == Some(false) {
        if let Some(key) = ["init", "skip", "frame", "spare"].into_iter().find(|key| arguments.get(key).is_some()) {
            return Err(arguments.fault(key, format!("a self-synchronising scrambler has no {key}")));
        }
        return chain.push(arguments, Ok(Multiplicative::new(taps)));
    }
    let ones = (1 << taps.ilog2()) - 1;
    let start = arguments.number("init")?.unwrap_or(ones);
    if !(1..=ones).contains(&start) {
        return Err(
            arguments.fault("init", format!("init must be between 0x1 and {ones:#x}, as many bits as the degree"))
        );
    }
    let (skip, frame) = (arguments.number("skip")?.unwrap_or(0), arguments.number("frame")?.or(chain.word()));
    if let Some((key, _)) =
        [("skip", skip), ("frame", frame.unwrap_or(0))].into_iter().find(|&(_, bits)| bits > LONGEST_SEQUENCE)
    {
        return Err(arguments.fault(key, format!("{key} is too large: the limit is {LONGEST_SEQUENCE} bits")));
    }
    let stage = Additive::new(field, taps, start, skip, frame.filter(|&bits| bits > 0));
    match (arguments.read("spare", |text| notation::list(text, notation::integer))?.as_deref(), frame) {
        (None, _) => chain.push(arguments, Ok(stage)),
        (Some(&[count @ (1..), period]), Some(frame)) if count < period && period <= frame as u64 => {
            chain.push(arguments, Ok(stage.sparing(count as usize, period as usize)))
        }
        _ => Err(arguments.fault("spare", "spare is [s,p] with 0 < s < p ≤ frame, such as [8,1504]")),
    }
}

fn marker(text: &str) -> Parsed<'_, Marker> {
    match BitString::read(text).map(|BitString(bits)| (bits.len(), bits)) {
        Ok((length @ 1..=64, bits)) => {
            let bits = packing::read_long(bits.as_bytes(), 0, length);
            Ok(Marker { bits, length, spacing: 1, tolerance: length.saturating_sub(8) / 6 })
        }
        _ => Err(Fault::new(text, "a marker is 0x or 0b and its digits, at most 64 bits, as in 0x1ACFFC1D")),
    }
}

fn sync<'a>(arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    chain.binary_field(arguments)?;
    let mut marker = arguments.read("marker", marker)?.ok_or_else(|| arguments.missing("marker"))?;
    marker.tolerance = arguments.number("errors")?.unwrap_or(marker.tolerance);
    if marker.tolerance > marker.length / 4 {
        let message = format!(
            "a marker of {} bits allows at most {} errors; with more, noise is full of it",
            marker.length,
            marker.length / 4
        );
        return Err(arguments.fault("errors", message));
    }
    let has_words = chain.stages.iter().any(|stage| stage.memory() == Memory::None);
    let block = arguments.number("frame")?.or(has_words.then(|| chain.stages.unit().1));
    let block = block
        .ok_or_else(|| arguments.fault("stage", "no stage before this has words, so sync needs frame=, in bits"))?;
    marker.spacing = arguments.number::<u16>("spacing")?.unwrap_or(1).into();
    let (is_inside, gap) =
        (arguments.flag("inside")?.unwrap_or(marker.spacing > 1), arguments.number("gap")?.unwrap_or(0));
    if marker.spacing == 0 || marker.spacing > 1 && !is_inside {
        return Err(arguments.fault("spacing", "the spacing is 1, or more for a marker that lies inside the frame"));
    }
    let stage = Synchroniser::new(Framing { marker, block, is_inside, gap }, &chain.stages);
    chain.push(arguments, stage)
}
