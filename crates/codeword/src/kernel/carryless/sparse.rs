//! Shortening a long message with sums alone, where products are slower than loads.
//!
//! If x^d + x^a + x^b + 1 is a multiple of the polynomial, so is its eighth power. A byte can then be
//! cleared by adding it to three later ones, and the remainder stays. Only the last bytes need products.

use alloc::vec::Vec;

use hashbrown::HashMap;

use super::Carryless;
use crate::kernel::vector::Aligned;

/// The bytes that are cleared at a time. No lag is shorter, so none of them waits for another.
const CHUNK: usize = 1024;
/// The last cleared bytes, which must stay in the nearest cache.
const RING: usize = 8 * CHUNK;
/// Lags that are multiples of this load fastest.
const ALIGNMENT: usize = 64;

/// How far on lie the bytes to which a byte is added, the furthest first.
pub(crate) struct Lags([usize; 3]);

impl Lags {
    /// Wider polynomials seldom have a multiple that fits the ring.
    pub(crate) const WIDEST: usize = 32;
    /// Shorter messages gain nothing.
    pub(crate) const SHORTEST_MESSAGE: usize = 16 * RING;

    /// `polynomial` has its highest term below the leading one in bit 63. The search takes up to a few milliseconds.
    pub(crate) fn find(polynomial: u64, width: usize) -> Option<Self> {
        let (one, longest) = (1 << (64 - width), RING - CHUNK);
        if polynomial & one == 0 {
            return None;
        }
        let times_x = |value: &u64| Some((value << 1) ^ (polynomial * (value >> 63)));
        let powers: Vec<u64> = core::iter::successors(Some(one), times_x).take(longest + 1).collect();
        let exponents: HashMap<_, _> = powers.iter().copied().enumerate().rev().map(|(a, power)| (power, a)).collect();
        let search = |(outer, inner): (usize, usize)| {
            (longest / 2..longest + 1).rev().step_by(outer).take(128).find_map(|d| {
                (0..d - CHUNK).step_by(inner).find_map(|a| {
                    let b = *exponents.get(&(powers[d] ^ powers[a] ^ one))?;
                    (b + CHUNK <= d).then(|| Self([d, d - a, d - b]))
                })
            })
        };
        [(ALIGNMENT, ALIGNMENT), (ALIGNMENT, 1), (1, 1)].into_iter().find_map(search)
    }
}

/// A few kilobytes with the remainder that `bytes` have once `first` is added to their start.
#[inline(always)]
pub(super) fn shorten<U: Carryless>(unit: U, Lags(lags): &Lags, first: [u8; 8], bytes: &[u8]) -> Vec<u8> {
    let (cleared, kept) = bytes.split_at((bytes.len() - lags[0]) / CHUNK * CHUNK);
    assert!(!cleared.is_empty() && lags.iter().all(|lag| (CHUNK..=RING - CHUNK).contains(lag)));
    // The first chunk stands again after the last, so that no source wraps round.
    let mut ring = Aligned([0; RING + CHUNK]);
    let ring = &mut ring.0;
    for (index, chunk) in cleared.as_chunks::<CHUNK>().0.iter().enumerate() {
        let (place, start) = (index * CHUNK % RING, ring.as_mut_ptr());
        let sources =
            [(place + RING - lags[0]) % RING, (place + RING - lags[1]) % RING, (place + RING - lags[2]) % RING];
        for offset in (0..CHUNK / U::WIDTH).map(|vector| vector * U::WIDTH) {
            let mut sum: U::Vector = bytemuck::pod_read_unaligned(&chunk[offset..][..U::WIDTH]);
            // SAFETY: the place and the sources are below RING, and the ring has a chunk more.
            unsafe {
                for source in sources {
                    sum = unit.xor(sum, start.add(source + offset).cast::<U::Vector>().read_unaligned());
                }
                start.add(place + offset).cast::<U::Vector>().write_unaligned(sum);
            }
        }
        if index == 0 {
            add(ring, &first);
        }
        if place == 0 {
            ring.copy_within(..CHUNK, RING);
        }
    }
    let mut kept = kept.to_vec();
    for lag in lags {
        let (later, earlier) = ring[..RING].split_at((cleared.len() + RING - lag) % RING);
        add(&mut kept[..*lag], earlier);
        add(&mut kept[earlier.len().min(*lag)..*lag], later);
    }
    kept
}

#[inline(always)]
fn add(sums: &mut [u8], terms: &[u8]) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum ^= term);
}
