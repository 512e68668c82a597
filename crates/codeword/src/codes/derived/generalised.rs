//! Forney's generalised minimum distance decoding, which lets two codes in a row reach the product of their distances.

use alloc::vec::Vec;

use crate::codes::{Block, TOO_FAR};
use crate::working::Notes;

/// Decodes a word whose symbols came out of a code of distance `scale`. The weight of each is that
/// distance less 2·errors + erasures of its own decoding, or 0 if that failed.
///
/// The lightest symbols are erased, ever more of them. At most one codeword passes the test, and
/// the one that was sent does if 2·errors + erasures in all is below the product of the distances.
pub(super) fn decode(code: &Block, word: &mut [u16], weights: &[usize], scale: usize, notes: Notes) -> bool {
    let (distance, received) = (code.guarantee().distance(), word.to_vec());
    let mut thresholds: Vec<_> = weights.iter().copied().filter(|&weight| weight < scale).chain([0]).collect();
    thresholds.sort_unstable();
    thresholds.dedup();
    let is_decoded = thresholds.into_iter().any(|threshold| {
        let erased: Vec<_> = (0..word.len()).filter(|&position| weights[position] <= threshold).collect();
        word.copy_from_slice(&received);
        let cost = |((symbol, was), &weight)| if symbol == was { scale - weight } else { scale + weight };
        erased.len() < distance
            && super::decode_by(code, "With the least trusted symbols erased", word, &erased, notes).is_some()
            && notes.check(word.iter().zip(&received).zip(weights).map(cost).sum::<usize>() < distance * scale, TOO_FAR)
    });
    notes.check(is_decoded, "however many of the least trusted symbols are erased, no codeword is near enough")
}
