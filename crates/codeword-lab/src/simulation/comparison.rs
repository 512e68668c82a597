//! Finds the frames of a batch that went wrong.

use std::ops::Range;

use codeword::internal::{Delivery, read};

use super::tally::Tally;

/// A batch's messages beside what came of them.
pub(super) struct Comparison {
    wrong: Vec<u8>,
    lost: Vec<u8>,
    frame_bits: usize,
    /// The bits that count as one error: a symbol's, if its field has no bits.
    width: usize,
}

impl Comparison {
    pub(super) fn new(sent: &[u8], delivery: Delivery, frame_bits: usize, width: usize) -> Self {
        let mut wrong = Vec::from(delivery.messages);
        wrong.iter_mut().zip(sent).for_each(|(byte, sent)| *byte ^= sent);
        Self { wrong, lost: delivery.lost.into(), frame_bits, width }
    }

    /// Each of these frames that went wrong, with its counts.
    pub(super) fn errors(&self, frames: Range<usize>) -> impl Iterator<Item = (usize, Tally)> {
        let end = frames.end * self.frame_bits;
        let first_from = move |bytes: &[u8], bit: usize| first_one(bytes, bit).unwrap_or(usize::MAX);
        let mut next = [&self.wrong, &self.lost].map(|bytes| first_from(bytes, frames.start * self.frame_bits));
        std::iter::from_fn(move || {
            let frame = Some(next[0].min(next[1])).filter(|&bit| bit < end)? / self.frame_bits;
            let bits = frame * self.frame_bits..(frame + 1) * self.frame_bits;
            let (failures, bit_errors) = (u64::from(next[1] < bits.end), self.count(bits.clone()));
            for (next, bytes) in next.iter_mut().zip([&self.wrong, &self.lost]).filter(|(next, _)| **next < bits.end) {
                *next = first_from(bytes, bits.end);
            }
            let squares = bit_errors * bit_errors;
            Some((frame, Tally { frames: 0, failures, miscorrections: 1 - failures, bit_errors, squares }))
        })
    }

    fn count(&self, bits: Range<usize>) -> u64 {
        let step = if self.width == 1 { 16 } else { self.width };
        let piece = |start: usize| read(&self.wrong, start, step.min(bits.end - start));
        let errors = |piece: u16| if self.width == 1 { piece.count_ones().into() } else { u64::from(piece != 0) };
        bits.clone().step_by(step).map(piece).map(errors).sum()
    }
}

pub(super) fn first_one(bytes: &[u8], from: usize) -> Option<usize> {
    let (first, rest) = bytes.get(from / 8..)?.split_first()?;
    if first << (from % 8) != 0 {
        return Some(from + (first << (from % 8)).leading_zeros() as usize);
    }
    let clean = 16 * rest.as_chunks::<16>().0.iter().take_while(|&chunk| *chunk == [0; 16]).count();
    let index = clean + rest[clean..].iter().position(|&byte| byte != 0)?;
    Some((from / 8 + 1 + index) * 8 + rest[index].leading_zeros() as usize)
}
