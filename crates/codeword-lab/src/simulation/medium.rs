//! A channel at work on one batch.

use codeword::algebra::{Bits, Field};
use codeword::internal::{Delivery, Link, pack, read};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

use super::chance::{deviation, sign_error};
use super::sampler::Sampler;
use super::symbol_bits;
use crate::channel::{Hit, Hits, Model};
use crate::{Channel, Error};

/// From this crossover on, drawing every byte is quicker than drawing the gaps between flips.
const DENSE: f64 = 0.004;

/// For each byte, a word with 0xff in the place of each bit that is zero.
const ZEROS: [u64; 256] = {
    let (mut masks, mut index) = ([0; 256], 0);
    while index < 256 * 8 {
        masks[index / 8] |= if (index / 8) >> (7 - index % 8) & 1 == 0 { 0xff << (8 * (index % 8)) } else { 0 };
        index += 1;
    }
    masks
};

pub(super) enum Medium {
    Soft(Sampler),
    Dense(Sampler),
    Sparse(Channel),
}

impl Medium {
    pub(super) fn new(channel: Channel, is_soft: bool) -> Self {
        match channel.0 {
            Model::Gaussian(level) if is_soft => Self::Soft(Sampler::soft_ones(deviation(level))),
            Model::Gaussian(level) => Self::new(Channel(Model::BinarySymmetric(sign_error(level))), false),
            Model::BinarySymmetric(chance) if chance >= DENSE => Self::Dense(Sampler::flips(chance)),
            _ => Self::Sparse(channel),
        }
    }

    /// Damages what was sent, and has the receiver decode it.
    pub(super) fn carry(&self, link: &Link, sent: Bits, seed: u64) -> Result<Delivery, Error> {
        let (length, mut bytes) = (sent.len(), Vec::from(sent));
        let (mut random, mut mask) = (Xoshiro256PlusPlus::seed_from_u64(seed), Vec::new());
        match self {
            Self::Soft(sampler) => return Ok(link.receive_soft(soften(sampler, &bytes, length, random))?),
            Self::Dense(sampler) => {
                bytes.resize(bytes.len().next_multiple_of(8), 0);
                for eight in bytes.as_chunks_mut().0 {
                    *eight = (u64::from_le_bytes(*eight) ^ sampler.eight(&mut random)).to_le_bytes();
                }
            }
            Self::Sparse(channel) => mask = strike(*channel, link.code().field(), &mut bytes, length, seed)?,
        }
        let cut = |bytes: Vec<u8>| {
            let mut bits = Bits::from(bytes);
            bits.resize(length.min(bits.len()));
            bits
        };
        Ok(link.receive(cut(bytes), cut(mask))?)
    }
}

fn soften(sampler: &Sampler, sent: &[u8], length: usize, mut random: Xoshiro256PlusPlus) -> Vec<i8> {
    let mut soft = vec![0; 8 * sent.len()];
    for (values, &byte) in soft.as_chunks_mut().0.iter_mut().zip(sent) {
        // No value is zero, so negating one carries nothing into the next.
        let zeros = ZEROS[usize::from(byte)];
        let signed = (sampler.eight(&mut random) ^ zeros) + (zeros & 0x0101_0101_0101_0101);
        *values = signed.to_le_bytes().map(|value| value as i8);
    }
    soft.truncate(length);
    soft
}

/// Returns the mask, which is empty unless the channel erases.
fn strike(channel: Channel, field: &Field, bytes: &mut [u8], length: usize, seed: u64) -> Result<Vec<u8>, Error> {
    let (order, width) = if channel.strikes_symbols() { (field.order(), symbol_bits(field)) } else { (2, 1) };
    let mut mask = vec![0; if channel.erases() { bytes.len() } else { 0 }];
    let mut hits = Hits::midstream(channel.0, order, seed);
    while let Some(Hit { position, amount }) = hits.next_before((length / width) as u64) {
        let start = position as usize * width;
        match amount {
            0 => {
                pack(&[0], width, bytes, start);
                pack(&[u16::MAX >> (16 - width)], width, &mut mask, start);
            }
            _ if width == 1 => bytes[start / 8] ^= 0x80 >> (start % 8),
            _ => pack(&[field.add(read(bytes, start, width), amount)?], width, bytes, start),
        }
    }
    Ok(mask)
}
