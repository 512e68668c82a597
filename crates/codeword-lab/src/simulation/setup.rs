//! What names a point, in checkpoints and between processes.

use serde::{Deserialize, Serialize};

/// All that decides the fate of a frame, beside the seed and the frame's number.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct Setup {
    pub spec: String,
    pub frame_bits: usize,
    pub channel: String,
    pub soft: bool,
}

impl Setup {
    /// Tells one point from another.
    pub(super) fn fingerprint(&self, seed: u64) -> u64 {
        hash(hash(seed ^ (2 * self.frame_bits as u64 + u64::from(self.soft)), &self.spec), &self.channel)
    }
}

/// The last step of SplitMix64: a permutation that scatters its neighbours.
pub(super) fn mix(value: u64) -> u64 {
    let value = (value ^ value >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ value >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ value >> 31
}

pub(super) fn hash(seed: u64, text: &str) -> u64 {
    text.bytes().fold(mix(seed), |state, byte| mix(state ^ u64::from(byte)))
}
