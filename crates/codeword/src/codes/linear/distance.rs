//! The minimum distance, as far as a fraction of a second can tell.

use alloc::vec;

use hashbrown::HashSet;

use super::patterns::{Syndromes, count_patterns, has_syndromes};
use super::{parity_check, search};
use crate::codes::{Distance, Encoding};

/// With at most so many cosets the search always ends, and a bit stands for each.
pub(crate) const FEW_COSETS: u64 = 1 << 24;
/// The most patterns of one weight to store otherwise, and to try.
const MOST_STORED: u64 = 1 << 18;
const MOST_TRIED: u64 = 1 << 22;
/// Beyond this, elimination alone would take too long.
const LONGEST_ELIMINATION: usize = 512;

pub(crate) fn distance(code: &dyn Encoding) -> Distance {
    let known = code.distance();
    if known.is_exact || known.least > code.redundancy() && code.listed_messages().is_none() {
        return Distance::exact(known.least);
    }
    search::least_distance(code).map(Distance::exact).or_else(|| by_syndromes(code, known.least)).unwrap_or(known)
}

/// A codeword of weight 2w shows as two patterns of weight w with one syndrome, and one of weight
/// 2w + 1 as a pattern of weight w + 1 with the syndrome of a lighter one.
fn by_syndromes(code: &dyn Encoding, least: usize) -> Option<Distance> {
    let (field, length) = (code.field(), code.length());
    let cosets = u64::from(field.order()).saturating_pow(code.redundancy() as u32);
    let (is_small, is_shiftable) = (cosets <= FEW_COSETS, code.polynomial().is_some());
    let is_quick = length <= LONGEST_ELIMINATION || is_small && (is_shiftable || code.message_positions().is_some());
    if !is_quick || !has_syndromes(code) {
        return None;
    }
    let syndromes = Syndromes::new(&parity_check(code));
    let (mut marks, mut keys) = (vec![0u64; if is_small { cosets.div_ceil(64) as usize } else { 0 }], HashSet::new());
    let mut is_seen = |key: u128, stores: bool| match (is_small, stores) {
        (true, _) => {
            let number = syndromes.number(key);
            let (mark, bit) = (&mut marks[number / 64], number % 64);
            core::mem::replace(mark, *mark | u64::from(stores) << bit) >> bit & 1 == 1
        }
        (false, true) => !keys.insert(key),
        (false, false) => keys.contains(&key),
    };
    let found = |weight: usize| Some(Distance { least: weight.max(least), is_exact: !syndromes.is_folded() });
    is_seen(0, true);
    for weight in 1..=length {
        // A codeword can be scaled to begin with a one, and in a polynomial code shifted to the first place.
        let mut starts = (0..if is_shiftable { 1 } else { length }).map(|position| position * syndromes.values());
        if 2 * weight > least {
            if !is_shiftable && count_patterns(field, length, weight) / syndromes.values() as u64 > 8 * MOST_TRIED {
                return Some(Distance::at_least(least.max(2 * weight - 1)));
            }
            if starts.any(|first| syndromes.any_from(first, weight, &mut |key| is_seen(key, false))) {
                return found(2 * weight - 1);
            }
        }
        if !is_small && count_patterns(field, length, weight) > MOST_STORED {
            return Some(Distance::at_least(least.max(2 * weight)));
        }
        if (0..syndromes.singles()).any(|first| syndromes.any_from(first, weight, &mut |key| is_seen(key, true))) {
            return found(2 * weight);
        }
    }
    None
}
