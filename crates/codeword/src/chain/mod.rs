//! Chains of stages, through which words and streams pass.

mod batch;
mod block;
mod code;
mod constants;
mod convolutional;
mod disc;
mod interleave;
mod link;
mod pipeline;
mod scramble;
mod signal;
mod stage;
mod stages;
mod sync;
mod words;
mod working;

pub use batch::Batch;
pub(crate) use block::BlockStage;
pub use code::Code;
pub(crate) use constants::{Pad, Xor};
pub(crate) use convolutional::ConvolutionalStage;
pub(crate) use disc::{Conceal, Concealment, Efm, Sectors};
pub(crate) use interleave::{Delay, Interleave, Permute};
pub use link::{Delivery, Link};
pub(crate) use pipeline::{Lengths, Pipeline, Reception};
pub(crate) use scramble::{Additive, Multiplicative};
pub(crate) use signal::Signal;
pub(crate) use stage::{Ending, Loss, Marks, Memory, Pass, Role, Setting, Stage, Tally};
pub(crate) use stages::Stages;
pub(crate) use sync::{Framing, Marker, Synchroniser, Tracks};
pub use words::Decoded;
