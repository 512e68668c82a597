//! The cheapest codeword that a search has met so far.

use core::cell::OnceCell;

use smallvec::{SmallVec, smallvec};

pub(super) type Bits = SmallVec<[u16; 128]>;
type Positions = SmallVec<[u32; 128]>;

pub(super) struct Likeliest<'a> {
    values: &'a [i8],
    word: &'a mut [u16],
    /// No two codewords are nearer.
    distance: usize,
    weakest_first: OnceCell<Positions>,
    pub cost: u32,
    is_tied: bool,
    /// Whether no search can change the outcome.
    pub is_settled: bool,
}

impl<'a> Likeliest<'a> {
    pub(super) fn new(values: &'a [i8], word: &'a mut [u16], distance: usize) -> Self {
        Self {
            values,
            word,
            distance,
            weakest_first: OnceCell::new(),
            cost: u32::MAX,
            is_tied: false,
            is_settled: false,
        }
    }

    pub(super) fn values(&self) -> &'a [i8] {
        self.values
    }

    pub(super) fn signs(&self) -> Bits {
        self.values.iter().map(|&value| (value > 0).into()).collect()
    }

    pub(super) fn size(&self, position: u32) -> u32 {
        self.values[position as usize].unsigned_abs().into()
    }

    pub(super) fn weakest_first(&self) -> &[u32] {
        self.weakest_first.get_or_init(|| {
            let (mut starts, mut sorted) = ([0u32; 129], smallvec![0; self.values.len()]);
            self.values.iter().for_each(|value| starts[usize::from(value.unsigned_abs())] += 1);
            starts.iter_mut().fold(0, |before, start| before + core::mem::replace(start, before));
            for (position, value) in (0..).zip(self.values) {
                let start = &mut starts[usize::from(value.unsigned_abs())];
                Positions::as_mut_slice(&mut sorted)[*start as usize] = position;
                *start += 1;
            }
            sorted
        })
    }

    pub(super) fn offer(&mut self, codeword: &[u16]) {
        let (mut cost, mut changes) = (0, 0);
        for (&bit, &value) in codeword.iter().zip(self.values) {
            let is_changed = u32::from(bit ^ u16::from(value > 0));
            (cost, changes) = (cost + is_changed * u32::from(value.unsigned_abs()), changes + is_changed);
        }
        if cost < self.cost {
            self.word.copy_from_slice(codeword);
            (self.cost, self.is_tied) = (cost, false);
            self.is_settled = self.is_unbeatable(changes as usize);
        } else if cost == self.cost && self.word != codeword {
            self.is_tied = true;
        }
    }

    /// Any other codeword contradicts at least so many signs that this one keeps: d less its `changes`.
    fn is_unbeatable(&self, changes: usize) -> bool {
        let others = self.distance.saturating_sub(changes);
        let least = self.values.iter().map(|value| value.unsigned_abs()).min().unwrap_or(0);
        if others as u32 * u32::from(least) > self.cost {
            return true;
        }
        let is_kept = |position: &&u32| (self.word[**position as usize] == 1) == (self.values[**position as usize] > 0);
        let kept = self.weakest_first().iter().filter(is_kept).take(others);
        kept.map(|&position| self.size(position)).sum::<u32>() > self.cost
    }

    /// Ends the search without a result, since two codewords differ only where nothing is known.
    pub(super) fn give_up(&mut self) {
        (self.is_tied, self.is_settled) = (true, true);
    }

    pub(super) fn is_found(&self) -> bool {
        self.cost < u32::MAX && !self.is_tied
    }
}
