//! Audio samples that the codes could not restore, replaced by a guess from their neighbours.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;

use crate::Error;
use crate::algebra::Field;
use crate::chain::{Ending, Memory, Pass, Role, Setting, Signal, Stage, Tally};

const MOST_CHANNELS: usize = 8;
/// A longer gap becomes silence: a straight line across it would only be an offset.
const LONGEST_BRIDGE: usize = 64;

/// The samples that were concealed.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Concealment {
    pub samples: u64,
    /// The most in a row, in one channel.
    pub longest_gap: u64,
}

impl Concealment {
    pub(crate) fn add(&mut self, other: Self) {
        *self = Self { samples: self.samples + other.samples, longest_gap: self.longest_gap.max(other.longest_gap) };
    }
}

/// For 16-bit little-endian samples, a tick of all channels after another.
pub(crate) struct Conceal {
    field: Field,
    channels: usize,
}

impl Conceal {
    pub(crate) fn new(channels: usize) -> Result<Self, Error> {
        if !(1..=MOST_CHANNELS).contains(&channels) {
            return Err(Error::parameter("channels", format!("there must be between 1 and {MOST_CHANNELS} channels")));
        }
        Ok(Self { field: Field::new(256)?, channels })
    }
}

impl Stage for Conceal {
    fn role(&self) -> Role<'_> {
        Role::Audio(self.channels)
    }

    fn field(&self) -> &Field {
        &self.field
    }

    fn unit(&self) -> (usize, usize) {
        (16 * self.channels, 16 * self.channels)
    }

    fn memory(&self) -> Memory {
        Memory::Lasting
    }

    fn keeps_length(&self) -> bool {
        true
    }

    fn coded_bits(&self, message_bits: u64, _: Ending) -> u64 {
        message_bits
    }

    fn encoder(self: Arc<Self>, _: Ending) -> Box<dyn Pass> {
        Box::new(Unchanged)
    }

    fn decoder(self: Arc<Self>, _: Setting) -> Box<dyn Pass> {
        Box::new(Decoder(vec![Channel::default(); self.channels]))
    }
}

impl fmt::Display for Conceal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "conceal({})", self.channels)
    }
}

struct Unchanged;

impl Pass for Unchanged {
    fn run(&mut self, input: &mut Signal, output: &mut Signal, _: bool, _: &mut Tally) -> Result<(), Error> {
        output.take_from(input);
        Ok(())
    }
}

#[derive(Clone, Default)]
struct Channel {
    /// The last sample that was not lost.
    before: Option<i16>,
    /// The samples lost since.
    lost: u64,
    /// The length of this gap and the sample after it, if it is short enough to bridge.
    bridge: Option<(usize, i16)>,
}

impl Channel {
    /// The value of a lost sample. `later` are the samples after it, as far as a bridge could reach.
    fn guess(&mut self, later: impl Iterator<Item = Option<i16>> + Clone) -> i16 {
        if self.lost == 0 {
            let (next, rest) = (later.clone().zip(1..).find_map(|(sample, gap)| Some((gap, sample?))), later.count());
            self.bridge = next.or(self.before.filter(|_| rest < LONGEST_BRIDGE).map(|last| (rest + 1, last)));
        }
        self.lost += 1;
        self.bridge.map_or(0, |(gap, after)| {
            let [before, after] = [self.before.unwrap_or(after), after].map(i32::from);
            (before + (after - before) * self.lost as i32 / (gap as i32 + 1)) as i16
        })
    }
}

struct Decoder(Vec<Channel>);

impl Pass for Decoder {
    fn run(&mut self, input: &mut Signal, output: &mut Signal, last: bool, tally: &mut Tally) -> Result<(), Error> {
        let (channels, marks) = (self.0.len(), input.erased.as_bytes());
        let (ticks, has_gaps) = (input.len() / 16 / channels, input.erased.weight() > 0);
        let ready = if has_gaps && !last { ticks.saturating_sub(LONGEST_BRIDGE) } else { ticks };
        let bytes = input.bits.as_mut_bytes();
        for tick in if has_gaps { 0 } else { ready.saturating_sub(1) }..ready {
            for (number, channel) in self.0.iter_mut().enumerate() {
                let sample = |tick: usize| {
                    let start = 2 * (tick * channels + number);
                    let is_lost = marks.iter().skip(start).take(2).any(|&mark| mark != 0);
                    (!is_lost).then(|| i16::from_le_bytes([bytes[start], bytes[start + 1]]))
                };
                if let Some(sample) = sample(tick) {
                    (channel.before, channel.lost) = (Some(sample), 0);
                    continue;
                }
                let guess = channel.guess((tick + 1..ticks).take(LONGEST_BRIDGE).map(sample));
                bytes[2 * (tick * channels + number)..][..2].copy_from_slice(&guess.to_le_bytes());
                tally.concealed.add(Concealment { samples: 1, longest_gap: channel.lost });
            }
        }
        let count = if last { input.len() } else { 16 * channels * ready };
        output.bits.append_range(input.bits.as_bytes(), 0..count);
        input.remove_front(count);
        Ok(())
    }
}
