//! Reed–Muller codes: the values of the polynomials of degree at most r in m binary variables.
//!
//! Variable i is bit i of the position. Words and polynomials are limbs of 64 bits, position 0 in
//! the highest, and one transform takes either to the other.

mod hadamard;
mod majority;

use alloc::format;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cmp::Reverse;

use hadamard::Hadamard;
use majority::Majority;
use smallvec::{SmallVec, smallvec};

use super::packed::LOWER;
use super::{Block, Distance, Encoding, LONGEST};
use crate::Error;
use crate::algebra::{Field, packing};

type Limbs = SmallVec<[u64; 16]>;

pub(crate) struct ReedMuller {
    field: Field,
    degree: u32,
    variables: u32,
    /// The rows are products of the xᵢ + 1 by their degree, in place of products of the xᵢ by their number.
    is_canonical: bool,
    /// Where the transform keeps each message bit.
    places: Vec<u32>,
}

impl ReedMuller {
    pub(crate) fn new(degree: u64, variables: u64, is_canonical: bool) -> Result<Self, Error> {
        let most = LONGEST.ilog2();
        let variables = u32::try_from(variables).ok().filter(|&variables| variables <= most);
        let variables =
            variables.ok_or_else(|| Error::parameter("m", format!("m is too large: the limit is {most}")))?;
        if degree > variables.into() {
            return Err(Error::parameter("r", format!("the order r must be at most m = {variables}; r comes first")));
        }
        let mut places: Vec<u32> = (0..1u32 << variables).filter(|mask| mask.count_ones() <= degree as u32).collect();
        if is_canonical {
            places.sort_by_key(|&mask| (mask.count_ones(), Reverse(mask)));
            places.iter_mut().for_each(|mask| *mask ^= (1 << variables) - 1);
        }
        Ok(Self { field: Field::prime(2), degree: degree as u32, variables, is_canonical, places })
    }

    pub(crate) fn by_majority(self) -> Block {
        let code = Arc::new(self);
        Block::new(code.clone(), Arc::new(Majority(code)))
    }

    pub(crate) fn by_hadamard(self) -> Result<Block, Error> {
        if self.degree != 1 {
            let message = "the Hadamard transform decodes only the order r = 1; use decoder=majority";
            return Err(Error::parameter("decoder", message));
        }
        let decoder = Arc::new(Hadamard(self.length()));
        Ok(Block::new(Arc::new(self), decoder))
    }

    fn zeros(&self) -> Limbs {
        smallvec![0; self.length().div_ceil(64)]
    }

    fn limbs(&self, word: &[u16]) -> Limbs {
        word.chunks(64).map(|bits| bits.iter().rfold(0, |limb, &bit| limb >> 1 | u64::from(bit) << 63)).collect()
    }

    fn evaluate(&self, message: impl Iterator<Item = u16>) -> Limbs {
        let mut limbs = self.zeros();
        self.places.iter().zip(message).for_each(|(&place, bit)| flip(&mut limbs, place, bit));
        transform(&mut limbs, self.variables, self.is_canonical);
        limbs
    }

    fn interpolate(&self, mut limbs: Limbs, message: &mut [u16]) {
        transform(&mut limbs, self.variables, self.is_canonical);
        message.iter_mut().zip(&self.places).for_each(|(bit, &place)| *bit = bit_at(&limbs, place as usize));
    }
}

fn flip(limbs: &mut [u64], position: u32, bit: u16) {
    limbs[position as usize / 64] ^= u64::from(bit) << (63 - position % 64);
}

fn bit_at(limbs: &[u64], position: usize) -> u16 {
    (limbs[position / 64] >> (63 - position % 64) & 1) as u16
}

/// Möbius' transform, its own inverse: each position becomes the sum of those below it, or above, variable by variable.
fn transform(limbs: &mut [u64], variables: u32, from_above: bool) {
    for (variable, lower) in LOWER.iter().enumerate().take(variables as usize) {
        for limb in &mut *limbs {
            *limb ^= if from_above { *limb << (1 << variable) & lower } else { (*limb & lower) >> (1 << variable) };
        }
    }
    for half in (6..variables).map(|variable| 1 << (variable - 6)) {
        for block in limbs.chunks_exact_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            let (target, source) = if from_above { (low, high) } else { (high, low) };
            target.iter_mut().zip(source).for_each(|(target, source)| *target ^= *source);
        }
    }
}

impl Encoding for ReedMuller {
    fn field(&self) -> &Field {
        &self.field
    }

    fn length(&self) -> usize {
        1 << self.variables
    }

    fn dimension(&self) -> usize {
        self.places.len()
    }

    fn distance(&self) -> Distance {
        Distance::exact(self.length() >> self.degree)
    }

    fn is_balanced(&self) -> bool {
        self.degree < self.variables
    }

    fn dual(&self) -> Option<Block> {
        let degree = self.variables.checked_sub(self.degree + 1)?;
        Some(Self::new(degree.into(), self.variables.into(), self.is_canonical).ok()?.by_majority())
    }

    fn encode(&self, message: &[u16], word: &mut [u16]) {
        let limbs = self.evaluate(message.iter().copied());
        word.iter_mut().enumerate().for_each(|(position, bit)| *bit = bit_at(&limbs, position));
    }

    fn read_message(&self, word: &[u16], message: &mut [u16]) {
        self.interpolate(self.limbs(word), message);
    }

    fn encode_packed(&self, _count: usize, messages: &[u8], words: &mut [u8]) -> bool {
        for (index, word) in words.chunks_mut(self.length().div_ceil(8)).enumerate().filter(|_| self.variables >= 6) {
            let limbs = self.evaluate((index * self.dimension()..).map(|bit| packing::read(messages, bit, 1)));
            word.as_chunks_mut().0.iter_mut().zip(limbs).for_each(|(bytes, limb)| *bytes = limb.to_be_bytes());
        }
        self.variables >= 6
    }
}
