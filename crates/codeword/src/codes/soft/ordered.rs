//! Ordered statistics: the strongest bits that determine a codeword are trusted, but for a few flips.
//!
//! Elimination on the columns of H, weakest first, makes the check positions the weakest that can be.
//! Each other column then says which of those change when its own bit flips.

use alloc::boxed::Box;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::array::from_fn;

use once_cell::race::OnceBox;

use super::Likeliest;
use super::likeliest::Bits;
use crate::Error;
use crate::codes::linear::{has_parity_check, parity_check};
use crate::codes::{Encoding, Structure};

const MOST_CHECKS: usize = 1024;
const MOST_PATTERNS: u64 = 1 << 26;

/// The patterns of up to so many flips.
fn patterns(dimension: usize, flips: usize) -> u64 {
    let shells = (0..flips.min(dimension) as u64).scan(1u64, |shell, fewer| {
        *shell = shell.saturating_mul(dimension as u64 - fewer) / (fewer + 1);
        Some(*shell)
    });
    shells.fold(1, u64::saturating_add)
}

pub(super) fn flips(dimension: usize, chosen: Option<usize>) -> Result<usize, Error> {
    let most = (1..=dimension).take_while(|&flips| patterns(dimension, flips) <= MOST_PATTERNS).count();
    match chosen.unwrap_or(most.min(2)) {
        flips if flips.min(dimension) <= most => Ok(flips.min(dimension)),
        flips => Err(Error::parameter(
            "flips",
            format!("{flips} flips among {dimension} bits are too many patterns to try; the limit here is {most}"),
        )),
    }
}

pub(super) struct Ordered {
    length: usize,
    checks: usize,
    /// Each column of H in whole limbs, and then the syndrome that codewords have.
    columns: OnceBox<Vec<u64>>,
}

impl Ordered {
    pub(super) fn new(code: &dyn Encoding) -> Result<Self, Error> {
        let refuse = |cause| Err(Error::parameter("decoder", format!("osd {cause}; chase has no such need")));
        if code.structure() == Structure::Nonlinear {
            return refuse("needs a linear code".into());
        }
        if code.redundancy() > MOST_CHECKS || !has_parity_check(code) {
            return refuse(format!("needs a code of at most {MOST_CHECKS} check bits, whose matrices fit in memory"));
        }
        Ok(Self { length: code.length(), checks: code.redundancy(), columns: OnceBox::new() })
    }

    /// The work, as calls of a hard decoder.
    pub(super) fn trials(&self, flips: usize) -> usize {
        let steps = patterns(self.length - self.checks, flips) as usize + self.length * self.checks / 8;
        (steps / self.length).saturating_mul(self.limbs()).div_ceil(4)
    }

    fn limbs(&self) -> usize {
        [1, 2, 4].into_iter().find(|limbs| 64 * limbs >= self.checks).unwrap_or(MOST_CHECKS / 64)
    }

    fn columns(&self, code: &dyn Encoding) -> &[u64] {
        self.columns.get_or_init(|| {
            let (matrix, limbs) = (parity_check(code), self.limbs());
            let offset = matrix.times_column(&code.codeword(&vec![0; code.dimension()]));
            let mut columns = vec![0; (self.length + 1) * limbs];
            for (check, (row, last)) in matrix.rows().zip(&offset).enumerate() {
                for (column, &entry) in columns.chunks_mut(limbs).zip(row.iter().chain([last])) {
                    column[check / 64] |= u64::from(entry) << (check % 64);
                }
            }
            Box::new(columns)
        })
    }

    pub(super) fn search(&self, code: &dyn Encoding, flips: usize, likeliest: &mut Likeliest) {
        match self.limbs() {
            _ if likeliest.is_settled => {}
            1 => search::<1>(self.columns(code), flips, likeliest),
            2 => search::<2>(self.columns(code), flips, likeliest),
            4 => search::<4>(self.columns(code), flips, likeliest),
            _ => search::<{ MOST_CHECKS / 64 }>(self.columns(code), flips, likeliest),
        }
    }
}

#[inline(always)]
fn add_masked<const LIMBS: usize>(sum: [u64; LIMBS], column: [u64; LIMBS], mask: u64) -> [u64; LIMBS] {
    from_fn(|limb| sum[limb] ^ column[limb] & mask)
}

#[inline(always)]
fn checks_in<const LIMBS: usize>(column: [u64; LIMBS]) -> impl Iterator<Item = usize> {
    column.into_iter().enumerate().flat_map(|(limb, bits)| {
        let rests = core::iter::successors(Some(bits), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(move |rest| 64 * limb + rest.trailing_zeros() as usize)
    })
}

#[derive(Clone, Copy, Default)]
struct Place {
    position: u32,
    size: u32,
}

struct Basis<const LIMBS: usize> {
    signs: Bits,
    /// The position that mends each check.
    checks: Vec<Place>,
    /// The least that mending so many checks costs.
    least_costs: Vec<u32>,
    /// The other positions, weakest first.
    information: Vec<(Place, [u64; LIMBS])>,
}

fn search<const LIMBS: usize>(columns: &[u64], flips: usize, likeliest: &mut Likeliest) {
    let (signs, (offset, columns)) =
        (likeliest.signs(), columns.as_chunks::<LIMBS>().0.split_last().expect("not empty"));
    let add = |sum, (&column, &sign): (_, &u16)| add_masked(sum, column, u64::from(sign).wrapping_neg());
    let syndrome = columns.iter().zip(&signs).fold(*offset, add);
    let order = likeliest.weakest_first();
    let mut sorted: Vec<_> = order.iter().map(|&position| columns[position as usize]).chain([syndrome]).collect();
    let (checks, information) = (vec![Place::default(); 64 * LIMBS], Vec::with_capacity(order.len()));
    let (mut basis, mut used) = (Basis { signs, checks, least_costs: vec![0], information }, [0; LIMBS]);
    basis.least_costs.reserve(64 * LIMBS);
    for (index, &position) in order.iter().enumerate() {
        let (place, mut column) = (Place { position, size: likeliest.size(position) }, sorted[index]);
        let Some(check) = checks_in::<LIMBS>(from_fn(|limb| column[limb] & !used[limb])).next() else {
            basis.information.push((place, column));
            continue;
        };
        let (limb, bit) = (check / 64 % LIMBS, check % 64);
        (used[limb], column[limb]) = (used[limb] | 1 << bit, column[limb] ^ 1 << bit);
        for later in &mut sorted[index + 1..] {
            *later = add_masked(*later, column, (later[limb] >> bit & 1).wrapping_neg());
        }
        basis.checks[check] = place;
        basis.least_costs.push(basis.least_costs[basis.least_costs.len() - 1] + place.size);
    }
    if basis.information.first().is_some_and(|(place, _)| place.size == 0) {
        return likeliest.give_up();
    }
    let (syndrome, mut flipped) = (sorted[order.len()], Vec::new());
    basis.weigh(syndrome, 0, &flipped, likeliest);
    // Fewer flips come first, since a cheap codeword that is found early prunes the rest.
    (1..=flips).for_each(|flips| basis.flip(0, flips, syndrome, 0, &mut flipped, likeliest));
}

impl<const LIMBS: usize> Basis<LIMBS> {
    /// Tries all ways to flip `count` more bits, from `first` on.
    fn flip(
        &self,
        first: usize,
        count: usize,
        syndrome: [u64; LIMBS],
        cost: u32,
        flipped: &mut Vec<u32>,
        likeliest: &mut Likeliest,
    ) {
        flipped.push(0);
        for (index, &(place, column)) in self.information.iter().enumerate().skip(first) {
            if likeliest.is_settled || cost + count as u32 * place.size > likeliest.cost {
                break;
            }
            let (syndrome, cost) = (add_masked(syndrome, column, u64::MAX), cost + place.size);
            *flipped.last_mut().expect("one was pushed") = place.position;
            match count {
                1 => self.weigh(syndrome, cost, flipped, likeliest),
                _ => self.flip(index + 1, count - 1, syndrome, cost, flipped, likeliest),
            }
        }
        flipped.pop();
    }

    #[inline(always)]
    fn weigh(&self, syndrome: [u64; LIMBS], mut cost: u32, flipped: &[u32], likeliest: &mut Likeliest) {
        if cost + self.least_costs[syndrome.iter().map(|limb| limb.count_ones() as usize).sum::<usize>()]
            > likeliest.cost
        {
            return;
        }
        for check in checks_in(syndrome) {
            cost += self.checks[check].size;
            if cost > likeliest.cost {
                return;
            }
        }
        let mut word = self.signs.clone();
        let mended = checks_in(syndrome).map(|check| self.checks[check].position);
        mended.chain(flipped.iter().copied()).for_each(|position| word[position as usize] ^= 1);
        likeliest.offer(&word);
    }
}
