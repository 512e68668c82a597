//! A second chance for a Reed–Solomon word that failed: its weakest symbols are erased, ever more of them.
//!
//! With enough erasures any word decodes, so the checks no longer vouch for the result. The soft values
//! do. A false codeword is a random one, and contradicts strong bits as readily as weak ones; so a
//! result stands only if patterns as cheap as its own are far fewer than the syndromes.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::array::from_fn;

use once_cell::race::OnceBox;

use crate::codes::Block;

/// Noise passes this way 2 to this many times more rarely than it passes the hard decoder.
const EXTRA_MARGIN: usize = 4;
const MOST_TRIALS: usize = 16;
const SLOPES: usize = 16;

/// Sizes run from 0 to 128.
type BySize<T> = [T; 129];

/// `word` holds the signs, and becomes the codeword if one is found.
pub(crate) fn decode(code: &Block, values: &[i8], word: &mut [u16]) -> bool {
    let (width, redundancy) = (code.field().symbol_bits(), code.redundancy());
    let Some(allowance) = allowance(values, (redundancy * width).saturating_sub(code.detection_bits() + EXTRA_MARGIN))
    else {
        return false;
    };
    let strength = |values: &[i8]| {
        let sizes = || values.iter().map(|value| u32::from(value.unsigned_abs()));
        sizes().min().unwrap_or(0) << 16 | sizes().sum::<u32>()
    };
    let mut ranked: Vec<_> = values.chunks(width).map(strength).zip(0..).collect();
    ranked.select_nth_unstable(redundancy).0.sort_unstable();
    let (mut trial, mut erasures) = (word.to_vec(), Vec::new());
    for mut count in (2 - redundancy % 2..=redundancy).step_by(2 * redundancy.div_ceil(2 * MOST_TRIALS)) {
        // Of equal symbols none is the weaker, so hard bits in a soft format decode as they do in any other.
        count = ranked[..count].partition_point(|&(strength, _)| strength < ranked[count].0);
        if count == erasures.len() {
            continue;
        }
        erasures.clear();
        erasures.extend(ranked[..count].iter().map(|&(_, position)| position));
        erasures.sort_unstable();
        trial.copy_from_slice(word);
        if code.decode_word(&mut trial, &erasures).is_some() && cost(values, word, &trial) <= allowance {
            word.copy_from_slice(&trial);
            return true;
        }
    }
    false
}

fn cost(values: &[i8], signs: &[u16], codeword: &[u16]) -> u64 {
    let symbols = values.chunks(values.len() / signs.len()).zip(signs.iter().zip(codeword).map(|(a, b)| a ^ b));
    let of_symbol = |(values, changes): (&[i8], u16)| {
        let bits = values.iter().rev().zip(0..);
        bits.map(|(value, bit)| u64::from(value.unsigned_abs()) * u64::from(changes >> bit & 1)).sum::<u64>()
    };
    symbols.filter(|&(_, changes)| changes != 0).map(of_symbol).sum()
}

/// A cost that at most 2^`bits` patterns of errors stay within.
///
/// By Chernoff's bound, those within c number at most 2^(sc)·Π(1 + 2^(−s·size)), for any slope s.
fn allowance(values: &[i8], bits: usize) -> Option<u64> {
    static TERMS: OnceBox<[(f64, BySize<f64>); SLOPES]> = OnceBox::new();
    let terms = TERMS.get_or_init(|| {
        let slopes = from_fn(|index| libm::exp2(3.0 - 0.6 * index as f64));
        Box::new(slopes.map(|slope| (slope, from_fn(|size| libm::log2(1.0 + libm::exp2(-slope * size as f64))))))
    });
    let mut counts: BySize<u32> = [0; 129];
    values.iter().for_each(|value| counts[usize::from(value.unsigned_abs())] += 1);
    let at_slope = |(slope, terms): &(f64, BySize<f64>)| {
        (bits as f64 - terms.iter().zip(counts).map(|(term, count)| term * f64::from(count)).sum::<f64>()) / slope
    };
    Some(terms.iter().map(at_slope).fold(f64::MIN, f64::max)).filter(|&cost| cost >= 0.0).map(|cost| cost as u64)
}
