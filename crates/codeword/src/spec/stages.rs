//! The stages of a chain that are not codes.

use alloc::format;

use super::syntax::is_named;
use super::{Arguments, Chain, Family, Kind};
use crate::algebra::Field;
use crate::chain::{Additive, Delay, Framing, Interleave, Marker, Memory, Multiplicative, Role, Synchroniser};
use crate::notation::{self, Fault, Parsed, strip_prefix_ignoring_case};

/// The most bits that a scrambler skips, or holds for a frame.
const LONGEST_SEQUENCE: usize = 1 << 26;
/// 1 + x + x³ + x⁵ + x⁸.
const CCSDS_SCRAMBLER: u64 = 0x12b;

pub(super) const INTERLEAVE: Family = Family {
    kind: Kind::Stage,
    usage: "interleave(depth)",
    summary: "sends that many words of the stage before, column by column",
    example: "rs(255,223) | interleave(4)",
    positional: &["depth"],
    keys: &[("message", "consecutive (default), or interleaved: symbol j of a frame goes to word j mod depth")],
    decoders: &[],
    build: interleave,
};

pub(super) const DELAY: Family = Family {
    kind: Kind::Stage,
    usage: "delay(s)",
    summary: "sends place j of each word j·s words late",
    example: "rs(28,24) | delay(4) | rs(32,28,correct=1)",
    positional: &["s"],
    keys: &[],
    decoders: &[],
    build: delay,
};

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
        ("additive", "true (default), or false for a self-synchronising scrambler"),
    ],
    decoders: &[],
    build: scramble,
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
        ("gap", "the spare bits after each frame; default 0"),
    ],
    decoders: &[],
    build: sync,
};

impl Chain {
    /// The bits in a word of the last stage, if it has words.
    fn word(&self) -> Option<usize> {
        self.stages
            .last()
            .filter(|stage| stage.memory() != Memory::Fading)
            .map(|stage| stage.unit().1)
            .filter(|&bits| bits > 1)
    }

    /// The symbols in a word to interleave. For an endless convolutional code that is a period.
    fn row<'a>(&self, arguments: &Arguments<'a>) -> Parsed<'a, usize> {
        let last = self.stages.last().filter(|stage| stage.role().is_code() || self.word().is_some());
        let refusal =
            || arguments.fault("stage", "this stage moves the words of the one before it, so put it after a code");
        last.map(|stage| stage.unit().1 / stage.field().symbol_bits()).ok_or_else(refusal)
    }

    /// The field for a stage that works on bits.
    fn binary_field<'a>(&self, arguments: &Arguments<'a>) -> Parsed<'a, Field> {
        let field = self.stages.field();
        if field.characteristic() != 2 {
            return Err(
                arguments.fault("stage", format!("this stage works on bits, but the symbols of {field} have none"))
            );
        }
        Ok(field)
    }
}

fn interleave<'a>(arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    let is_dealt = arguments.choice("message", &[("consecutive", false), ("interleaved", true)])?.unwrap_or(false);
    let stage =
        Interleave::new(chain.stages.field(), arguments.required_number("depth")?, chain.row(arguments)?, is_dealt);
    if let (Ok(stage), true) = (&stage, is_dealt) {
        let Some(Role::Block(code)) = chain.stages.last().map(|stage| stage.role()) else {
            return Err(arguments.fault("message", "message=interleaved needs a block code right before it"));
        };
        chain.stages.insert_before_last(stage.dealer(code.dimension()));
    }
    chain.push(arguments, stage)
}

fn delay<'a>(arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    let stage = Delay::new(chain.stages.field(), arguments.required_number("s")?, chain.row(arguments)?);
    chain.push(arguments, stage)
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
        if let Some(key) = ["init", "skip", "frame"].into_iter().find(|key| arguments.get(key).is_some()) {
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
    chain.push(arguments, Ok(Additive::new(field, taps, start, skip, frame.filter(|&bits| bits > 0))))
}

/// Every digit counts towards the length, leading zeros too.
fn marker(text: &str) -> Parsed<'_, Marker> {
    let digits = [("0x", 4), ("0b", 1)]
        .into_iter()
        .find_map(|(prefix, bits)| Some(strip_prefix_ignoring_case(text, prefix)?.len() * bits));
    match digits {
        Some(length @ 1..=64) => {
            Ok(Marker { bits: notation::integer(text)?, length, tolerance: length.saturating_sub(8) / 6 })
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
    let (is_inside, gap) = (arguments.flag("inside")?.unwrap_or(false), arguments.number("gap")?.unwrap_or(0));
    let stage = Synchroniser::new(Framing { marker, block, is_inside, gap }, &chain.stages);
    chain.push(arguments, stage)
}
