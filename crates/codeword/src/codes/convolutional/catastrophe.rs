//! Whether an encoder can send nothing but zeros for a message that is not zero, without end or in a frame.
//!
//! The paths that send only zeros form a vector space, so it is enough to follow a basis of it.
//! Its dimension can fall at most once a period, so a path that stays silent for as many periods as
//! the register has places, before a step and after it, can stay silent for ever.

use alloc::vec::Vec;
use core::ops::Range;

use super::Convolutional;
use super::register::{Register, parity};
use crate::algebra::{Bits, Span};

/// A path is the register's content in the low half, and its marked bits in the high half.
const MARKS: usize = 64;

/// Whether `bit`, a linear function of the step and the content, is 1 anywhere on an endless silent path.
pub(super) fn has_silent_path(register: &Register, bit: impl Fn(usize, u32) -> u32) -> bool {
    let period = register.schedule.period();
    let margin = (register.memory + 1) * period;
    (0..period).step_by(MARKS).any(|first| {
        let mut paths: Vec<u128> = (0..register.memory).map(|place| 1 << place).collect();
        for step in 0..2 * margin + period {
            let shifted =
                paths.iter().map(|&path| path >> MARKS << MARKS | u128::from(path as u32 & register.state_mask()) << 1);
            paths = Span::basis(shifted.chain([1]));
            if let Some(mark) = step.checked_sub(margin + first).filter(|&mark| mark < MARKS.min(period)) {
                paths.iter_mut().for_each(|path| *path |= u128::from(bit(step, *path as u32)) << (MARKS + mark));
            }
            let sent = register
                .generators
                .iter()
                .enumerate()
                .filter(|(output, _)| register.schedule.kept(step) >> output & 1 == 1);
            for (_, taps) in sent {
                let sends = |path: &u128| parity(*path as u32 & taps) == 1;
                if let Some(pivot) = paths.iter().position(sends).map(|index| paths.swap_remove(index)) {
                    paths.iter_mut().filter(|path| sends(path)).for_each(|path| *path ^= pivot);
                }
            }
        }
        paths.iter().any(|path| path >> MARKS != 0)
    })
}

impl Convolutional {
    /// Whether two messages of a frame have the same codeword, as puncturing can make them. Only the
    /// ends of a frame can cause that, unless the code is catastrophic, so a long one is tried by a short one.
    pub(crate) fn is_ambiguous(&self) -> bool {
        const LONGEST: usize = 512;
        let Some(frame) = self.frame() else { return false };
        let period = self.period().0;
        let bits = frame - frame.saturating_sub(LONGEST).div_ceil(period) * period;
        let encode = |ones: Range<usize>| {
            let (mut message, mut sent) = (Bits::new(), Bits::new());
            message.resize(bits);
            message.fill(ones);
            self.encode_word(message.as_bytes(), 0..bits, &mut sent).ok().map(|()| sent)
        };
        let Some(zero) = encode(0..0) else { return false };
        // Elimination, in which each row is kept with the place of its first one.
        let mut rows: Vec<(usize, Bits)> = Vec::new();
        (0..bits).filter_map(|bit| encode(bit..bit + 1)).any(|mut row| {
            _ = row.xor(&zero);
            for (pivot, other) in &rows {
                _ = (row.get(*pivot) == Some(true)).then(|| row.xor(other));
            }
            let pivot = row.iter().position(|bit| bit);
            rows.extend(pivot.map(|pivot| (pivot, row)));
            pivot.is_none()
        })
    }
}
