//! Chains of stages, through which words and streams pass.

mod block;
mod code;
mod pipeline;
mod signal;
mod stage;

pub(crate) use block::BlockStage;
pub use code::{Code, Decoded};
pub(crate) use pipeline::{Lengths, Pipeline};
pub(crate) use signal::Signal;
pub(crate) use stage::{Ending, Pass, Stage, Tally};
