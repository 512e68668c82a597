//! Every name that a channel can have.

pub(super) const MODELS: &[ChannelModel] = &[
    ChannelModel { usage: "bsc:P", summary: "each bit flips with probability P", example: "bsc:0.002" },
    ChannelModel {
        usage: "awgn:DB",
        summary: "each bit is sent as ±1 with Gaussian noise, at Es/N0 in dB; it writes f32",
        example: "awgn:2.5",
    },
    ChannelModel { usage: "qsc:P", summary: "each symbol turns into another with probability P", example: "qsc:0.02" },
    ChannelModel { usage: "erasure:P", summary: "each symbol is erased with probability P", example: "erasure:0.05" },
    ChannelModel {
        usage: "burst:LENGTH,EVERY",
        summary: "LENGTH bits in each EVERY: wrong at both ends, random between",
        example: "burst:100,4000",
    },
    ChannelModel {
        usage: "gilbert:TO_BAD,TO_GOOD[,GOOD,BAD]",
        summary: "two states: the chances a bit of leaving each, then of a flip in each (0 and 0.5)",
        example: "gilbert:0.0001,0.05",
    },
];

/// A kind of [`Channel`](crate::Channel), with its manual.
#[derive(Debug)]
pub struct ChannelModel {
    usage: &'static str,
    summary: &'static str,
    example: &'static str,
}

impl ChannelModel {
    /// The name, such as `bsc`.
    pub fn name(&self) -> &'static str {
        self.usage.split_once(':').map_or(self.usage, |(name, _)| name)
    }

    /// The name with its parameters, such as `bsc:P`.
    pub fn usage(&self) -> &'static str {
        self.usage
    }

    /// What it does, in a line.
    pub fn summary(&self) -> &'static str {
        self.summary
    }

    /// A channel of this kind.
    pub fn example(&self) -> &'static str {
        self.example
    }
}
