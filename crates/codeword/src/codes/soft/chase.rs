//! Chase's second algorithm: the hard decoder is tried on every pattern of flips among the weakest bits.

use alloc::format;
use alloc::vec::Vec;

use smallvec::SmallVec;

use super::Likeliest;
use crate::Error;
use crate::codes::Block;

const MOST_FLIPS: usize = 16;

/// Chase's own choice is d/2. Short distances gain from a few more, and each one doubles the work.
pub(super) fn flips(code: &Block, chosen: Option<usize>) -> Result<usize, Error> {
    let most = MOST_FLIPS.min(code.length());
    match chosen.unwrap_or((code.distance().least / 2).clamp(4, 8).min(most)) {
        flips if flips <= most => Ok(flips),
        flips => Err(Error::parameter("flips", format!("chase flips at most {most} bits of this code, not {flips}"))),
    }
}

pub(super) fn search(hard: &Block, flips: usize, likeliest: &mut Likeliest) {
    let values = likeliest.values();
    if values.contains(&0) {
        let erasures: Vec<_> = (0..values.len()).filter(|&position| values[position] == 0).collect();
        if erasures.len() > hard.redundancy() && hard.listed_messages().is_none() {
            return likeliest.give_up();
        }
        if erasures.len() <= hard.guarantee().span {
            try_patterns(hard, flips, &erasures, likeliest);
        }
    }
    // Coarse values have many zeros, which as erasures use up the radius. Here they are merely the weakest bits.
    if !likeliest.is_settled {
        try_patterns(hard, flips, &[], likeliest);
    }
}

fn try_patterns(hard: &Block, flips: usize, erasures: &[usize], likeliest: &mut Likeliest) {
    let signs = likeliest.signs();
    let (mut word, mut weakest) = (signs.clone(), SmallVec::<[u32; MOST_FLIPS]>::new());
    for pattern in 0..1u32 << flips {
        if pattern == 1 {
            weakest.extend(likeliest.weakest_first().iter().copied().skip(erasures.len()).take(flips));
        }
        let flipped = || weakest.iter().zip(0..).filter(|(_, bit)| pattern >> bit & 1 == 1).map(|(&place, _)| place);
        // A codeword that undoes some of the flips is found without them.
        if flipped().map(|position| likeliest.size(position)).sum::<u32>() > likeliest.cost {
            continue;
        }
        word.copy_from_slice(&signs);
        flipped().for_each(|position| word[position as usize] ^= 1);
        if hard.decode_word(&mut word, erasures).is_some() {
            likeliest.offer(&word);
        }
        if likeliest.is_settled {
            return;
        }
    }
}
