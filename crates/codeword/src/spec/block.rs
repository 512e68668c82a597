//! What the specs of all block codes share: the keys `correct` and `decoder`, and the canonical form.

use alloc::format;
use alloc::string::String;

use super::{Arguments, Chain};
use crate::Order;
use crate::chain::BlockStage;
use crate::codes::soft::Soft;
use crate::codes::{Block, Layout, Nearest, Reach};
use crate::notation::Parsed;

/// A key or a decoder, with its meaning.
pub(super) type Entry = (&'static str, &'static str);

pub(super) const ORDER_OF_FIELD: Entry = ("q", "the order of the field; default 2");
pub(super) const DEGREE: Entry = ("m", "the field is GF(2^m)");
pub(super) const FIELD: Entry = ("field", "the field polynomial, with its leading term");
pub(super) const ALPHA: Entry = ("alpha", "the primitive element α, where x is not one");
pub(super) const ORDER: Entry = ("order", "desc (default): highest degree first; asc: position i holds x^i");
pub(super) const SYSTEMATIC: Entry = ("systematic", "true (default), or false for c = m·g");
pub(super) const CORRECT: Entry = ("correct", "correct at most this many errors, to detect more");
pub(super) const FLIPS: Entry =
    ("flips", "with decoder=chase, the weakest bits to try both ways; with osd, its order (default 2)");

pub(super) const AUTO: Entry = ("auto", "the fastest bounded-distance decoder");
pub(super) const AUTO_NEAREST: Entry = ("auto", "the same as nearest");
pub(super) const NEAREST: Entry = ("nearest", "the nearest codeword; a tie fails");
pub(super) const COMPLETE: Entry = ("complete", "the nearest codeword; a tie goes to one of them");
pub(super) const CHASE: Entry =
    ("chase", "binary, soft: the hard decoder on each pattern of flips of the weakest bits");
pub(super) const OSD: Entry = ("osd", "binary and linear, soft: ordered statistics");

impl Chain {
    /// Adds a block code. `keys` are the arguments of its canonical spec, without `correct` and `decoder`.
    pub(super) fn push_block<'a>(&mut self, arguments: &Arguments<'a>, keys: String, block: Block) -> Parsed<'a, ()> {
        self.push_named(arguments, arguments.name(), keys, block)
    }

    /// The same for a code whose canonical spec is that of another family.
    pub(super) fn push_named<'a>(
        &mut self,
        arguments: &Arguments<'a>,
        name: &str,
        keys: String,
        mut block: Block,
    ) -> Parsed<'a, ()> {
        let (mut decoder, radius) = (arguments.decoder()?, arguments.number("correct")?);
        if let Some(soft) = arguments.soft(&block)? {
            let spec = format!("{name}({keys},flips={},decoder={decoder})", soft.flips());
            return self.push(arguments, Ok(BlockStage::new(soft.into_block(), spec)));
        }
        let only_detects = radius == Some(0) && block.decoding().check().is_err();
        if decoder == "auto" && (block.decoding().reach() == Reach::Nearest || only_detects) {
            decoder = NEAREST.0;
        }
        if decoder == NEAREST.0 || decoder == COMPLETE.0 {
            block = Nearest::replacing(&block, decoder == COMPLETE.0, radius);
        }
        if let Some(radius) = radius {
            block = arguments.blamed(block.with_radius(radius))?;
        }
        self.warnings.extend(block.decoding().shortfall().filter(|_| radius.is_none() && decoder == "auto"));
        let correct = block.radius().map(|radius| format!(",correct={radius}")).unwrap_or_default();
        self.push(arguments, Ok(BlockStage::new(block, format!("{name}({keys}{correct},decoder={decoder})"))))
    }
}

impl<'a> Arguments<'a> {
    /// The soft decoder around this code's own, if one is named.
    fn soft(&self, block: &Block) -> Parsed<'a, Option<Soft>> {
        let (decoder, flips) = (self.decoder()?, self.number("flips")?);
        let build = match decoder {
            "chase" => Soft::chase,
            "osd" => Soft::ordered,
            _ if flips.is_some() => {
                return Err(self.fault("flips", "this is for soft values; add decoder=chase or osd"));
            }
            _ => return Ok(None),
        };
        if self.get("correct").is_some() {
            return Err(self.fault("correct", format!("{decoder} has no radius to lower; leave out one of the two")));
        }
        self.blamed(build(block.clone(), flips)).map(Some)
    }

    /// The name of the decoder of hard words.
    pub(super) fn hard_decoder(&self) -> Parsed<'a, &'static str> {
        self.decoder().map(|name| if name == CHASE.0 || name == OSD.0 { AUTO.0 } else { name })
    }

    /// The layout of a polynomial code.
    pub(super) fn layout(&self) -> Parsed<'a, Layout> {
        let order = self.choice("order", &[("desc", Order::Descending), ("asc", Order::Ascending)])?;
        Ok(Layout { order: order.unwrap_or_default(), is_systematic: self.flag("systematic")?.unwrap_or(true) })
    }
}
