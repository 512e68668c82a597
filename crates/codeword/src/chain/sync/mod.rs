//! Frames that begin with a marker.

mod frames;
mod judge;
mod marker;
mod receiver;
mod tracks;

use alloc::boxed::Box;
use alloc::format;
use alloc::sync::Arc;
use core::fmt;

pub(crate) use marker::Marker;
pub(crate) use tracks::Tracks;

use super::stages::LARGEST_UNIT;
use super::{Ending, Lengths, Memory, Pad, Pass, Pipeline, Reception, Role, Setting, Signal, Stage, Stages, Tally};
use crate::Error;
use crate::algebra::Field;
use crate::notation::BitString;

/// The layout of a frame, in bits.
#[derive(Clone, Copy)]
pub(crate) struct Framing {
    pub marker: Marker,
    /// What the stages before send for a frame.
    pub block: usize,
    /// Whether the marker is the start of that block, rather than in front of it.
    pub is_inside: bool,
    /// The spare bits after the block.
    pub gap: usize,
}

impl Framing {
    /// From the start of the marker to the start of the block.
    fn head(&self) -> usize {
        if self.is_inside { 0 } else { self.marker.length }
    }

    /// From one marker to the next.
    fn period(&self) -> usize {
        self.head() + self.block + self.gap
    }
}

#[derive(Clone)]
pub(crate) struct Synchroniser {
    framing: Framing,
    field: Field,
    /// The stages before, if each frame goes through them alone.
    outer: Option<Stages>,
}

impl Synchroniser {
    pub(crate) fn new(framing: Framing, before: &Stages) -> Result<Self, Error> {
        let (unit, width) = (before.unit().1, before.field().symbol_bits());
        let refuse = |name, message| Err(Error::parameter(name, message));
        if before.sync().is_some() {
            return refuse("stage", "a chain has at most one sync".into());
        }
        if framing.block.max(framing.gap) > LARGEST_UNIT / 16 {
            return refuse(
                "frame",
                format!("the frame is too long: it and its gap have at most {} bits", LARGEST_UNIT / 16),
            );
        }
        if framing.block == 0 || !framing.block.is_multiple_of(unit) {
            return refuse(
                "frame",
                format!("a frame must hold whole words of the stages before: a multiple of {unit} bits"),
            );
        }
        if framing.is_inside && framing.block < framing.marker.extent() {
            return refuse("inside", format!("the marker does not fit inside a frame of {} bits", framing.block));
        }
        let field = if framing.period().is_multiple_of(width) && framing.head().is_multiple_of(width) {
            before.field()
        } else {
            Field::prime(2)
        };
        Ok(Self { framing, field, outer: (before.memory() == Memory::None).then(|| before.clone()) })
    }

    /// The same frames for a receiver that knows where they lie, and so never reads the marker.
    pub(super) fn in_step(&self) -> Arc<dyn Stage> {
        let ends = [self.framing.head(), self.framing.gap].map(|bits| BitString((0..bits).map(|_| false).collect()));
        Arc::new(Pad::new(self.field.clone(), ends, self.framing.block))
    }

    pub(super) fn decodes_frames(&self) -> bool {
        self.outer.is_some()
    }

    /// Whether the stages before correct a frame in which every bit of the marker's place is wrong.
    fn corrects_marker(&self) -> Result<bool, Error> {
        let Some(outer) = self.outer.as_ref().filter(|_| self.framing.marker.spacing == 1) else { return Ok(false) };
        let (lengths, (message, coded)) = (Lengths::padded(outer), outer.unit());
        let (mut encoder, mut decoder) = (Pipeline::encoder(&lengths), Pipeline::decoder(&lengths, Reception::HARD));
        encoder.input().resize(self.framing.block / coded * message);
        encoder.run(true)?;
        let (block, length) = (&encoder.output, self.framing.marker.length);
        decoder.input().append_range(block, 0..length);
        decoder.input().invert();
        decoder.input().append_range(block, length..block.len());
        decoder.run(true)?;
        Ok(decoder.tally.failed == 0 && decoder.output.bits.weight() == 0)
    }
}

impl Stage for Synchroniser {
    fn role(&self) -> Role<'_> {
        Role::Sync(self)
    }

    fn field(&self) -> &Field {
        &self.field
    }

    fn unit(&self) -> (usize, usize) {
        (self.framing.block, self.framing.period())
    }

    fn encoder(self: Arc<Self>, _: Ending) -> Box<dyn Pass> {
        Box::new(Encoder { stage: self, may_overwrite: false })
    }

    /// It takes over the inner stages too.
    fn decoder(self: Arc<Self>, setting: Setting) -> Box<dyn Pass> {
        let outside = setting.reception().after(self.role());
        let frames = frames::Frames::new(self.framing, &self.outer.clone().unwrap_or_default(), outside);
        let tracks = Tracks::new(setting.inner.iter().cloned().collect(), setting.arrival, self.framing.marker);
        let judge = judge::Judge { framing: self.framing, tracks, frames, due: None, good_end: 0 };
        // Later decoders need every frame in its place.
        Box::new(receiver::Receiver::new(judge, setting.arrival.keeps_failed || !self.decodes_frames()))
    }
}

impl fmt::Display for Synchroniser {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Framing { marker, block, is_inside, gap } = self.framing;
        let Marker { tolerance, spacing, .. } = marker;
        write!(out, "sync({marker},errors={tolerance},frame={block},inside={is_inside},spacing={spacing},gap={gap})")
    }
}

struct Encoder {
    stage: Arc<Synchroniser>,
    /// Whether the decoder is known to restore data that lay in the marker's place.
    may_overwrite: bool,
}

impl Pass for Encoder {
    fn run(&mut self, input: &mut Signal, output: &mut Signal, last: bool, _: &mut Tally) -> Result<(), Error> {
        let Framing { marker, block, is_inside, gap } = self.stage.framing;
        if last {
            input.resize(input.len().next_multiple_of(block));
        }
        // A marker that is spread out comes with the frame, as `pad` and `interleave` put it there.
        let (whole, written) = (input.len() / block * block, if marker.spacing == 1 { marker.length } else { 0 });
        let covered = if is_inside { written } else { 0 };
        for start in (0..whole).step_by(block) {
            if is_inside && !self.may_overwrite && marker.read(input.bits.as_bytes(), start) != marker.bits {
                if !self.stage.corrects_marker()? {
                    let place = if marker.spacing == 1 { "begin with" } else { "hold, at that spacing," };
                    let message = format!("with inside=true, each frame of the data must {place} {marker}");
                    return Err(Error::Stream { message });
                }
                self.may_overwrite = true;
            }
            output.bits.append_long(marker.bits, written);
            output.append_range(input, start + covered..start + block);
            output.resize(output.len() + gap);
        }
        input.remove_front(whole);
        Ok(())
    }
}
