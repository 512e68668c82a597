//! Erasures, for decoders that know only errors.

use alloc::format;
use alloc::vec::Vec;

use crate::Error;
use crate::algebra::Field;
use crate::codes::algebraic::Scratch;
use crate::working::Notes;

const MOST_TRIALS: u64 = 1 << 16;
pub(crate) const TOO_FAR: &str = "that codeword is too far from the word";

/// The positions that are not erased, and differ.
pub(crate) fn differences(one: &[u16], other: &[u16], erasures: &[usize]) -> usize {
    one.iter().zip(other).filter(|(a, b)| a != b).count()
        - erasures.iter().filter(|&&place| one[place] != other[place]).count()
}

/// The positions that a caller lists in any order, ascending and each once.
#[inline]
pub(crate) fn distinct_positions(positions: &[usize], length: usize) -> Result<Scratch<usize>, Error> {
    let mut distinct = Scratch::from_slice(positions);
    distinct.sort_unstable();
    distinct.dedup();
    distinct.last().map_or(Ok(()), |&last| Error::check_position(last, length))?;
    Ok(distinct)
}

/// Lists the places where `mask` is not zero.
pub(crate) fn erased_positions<T: Copy + Into<u16>>(mask: &[T], positions: &mut Vec<usize>) {
    const BLOCK: usize = 16;
    positions.clear();
    for (index, block) in mask.chunks(BLOCK).enumerate() {
        if block.iter().fold(0, |any, &flag| any | flag.into()) != 0 {
            let erased = block.iter().enumerate().filter(|(_, flag)| (**flag).into() != 0);
            positions.extend(erased.map(|(offset, _)| index * BLOCK + offset));
        }
    }
}

/// The limit of 2·errors + erasures for [`by_trials`] over a decoder that is sure of `radius`
/// errors, if erasures without errors are solved by other means.
pub(crate) fn span_of_trials(field: &Field, distance: usize, radius: usize) -> usize {
    let most = if field.order() == 2 { usize::MAX } else { MOST_TRIALS.ilog(field.order().into()) as usize + 2 };
    (distance - 1).min(if radius == 0 { usize::MAX } else { most.min(2 * radius + 1) })
}

/// Guesses at the erased symbols until `correct` finds a codeword with 2·errors + erasures ≤ `span`.
///
/// For bits two guesses do, since all zeros or all ones are at least half right.
pub(crate) fn by_trials(
    field: &Field,
    word: &mut [u16],
    erasures: &[usize],
    span: usize,
    notes: Notes,
    correct: impl Fn(&mut [u16]) -> bool,
) -> bool {
    if erasures.is_empty() {
        return correct(word);
    }
    let order = u64::from(field.order());
    let trials = if order == 2 { 2 } else { order.saturating_pow(erasures.len() as u32) };
    if erasures.len() > span || trials > MOST_TRIALS {
        return notes.check(false, "too many symbols are erased to guess them");
    }
    let received = word.to_vec();
    let is_found = (0..trials).any(|mut guess| {
        word.copy_from_slice(&received);
        for &position in erasures {
            word[position] = (guess % order) as u16;
            guess /= if order == 2 { 1 } else { order };
        }
        let guess =
            crate::Word::from_iter(erasures.iter().take_while(|_| notes.is_on()).map(|&position| Some(word[position])));
        notes.part(
            || format!("With the erased symbols guessed as `{}`", guess.to_text(field)),
            || {
                correct(word)
                    && notes.check(2 * differences(word, &received, erasures) + erasures.len() <= span, TOO_FAR)
            },
        )
    });
    notes.check(is_found, "no guess at the erased symbols leads to a codeword that is near enough")
}
