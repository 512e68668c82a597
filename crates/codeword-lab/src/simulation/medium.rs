//! A channel at work on one batch.

use std::iter::successors;

use codeword::algebra::Bits;
use codeword::internal::{Delivery, Link, pack, read};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

use super::chance::sign_error;
use super::comparison::first_one;
use super::sampler::Sampler;
use super::symbol_bits;
use crate::channel::{Hit, Hits, Model, deviation};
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
    Hard(Strikes),
    Soft(Box<Sampler>),
    /// For a decoder that looks at sizes only where the signs fail it: they are drawn only then.
    SignsFirst {
        signs: Strikes,
        /// For right signs, and for wrong ones.
        sizes: Box<[Sampler; 2]>,
    },
}

pub(super) enum Strikes {
    Dense(Box<Sampler>),
    Sparse(Channel),
}

impl Medium {
    pub(super) fn new(link: &Link, channel: Channel, is_soft: bool) -> Self {
        match channel.0 {
            Model::Gaussian(level) if is_soft && link.tries_signs_first() => Self::SignsFirst {
                signs: Strikes::new(channel),
                sizes: [true, false].map(|is_right| Sampler::soft_ones_if(deviation(level), is_right)).into(),
            },
            Model::Gaussian(level) if is_soft && link.takes_soft() => {
                Self::Soft(Sampler::soft_ones(deviation(level)).into())
            }
            _ => Self::Hard(Strikes::new(channel)),
        }
    }

    /// Damages what was sent, and has the receiver decode it.
    pub(super) fn carry(&self, link: &Link, sent: Bits, seed: u64) -> Result<Delivery, Error> {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let ones = match self {
            Self::Hard(strikes) => {
                let (received, mask) = strikes.apply(sent, link, &mut random)?;
                return Ok(link.receive(received, mask)?);
            }
            Self::Soft(sampler) => sampler.draw(sent.len(), &mut random),
            Self::SignsFirst { signs, sizes } => {
                let (mut flips, mask) = signs.apply(sent.clone(), link, &mut random)?;
                let delivery = link.receive(flips.clone(), mask)?;
                if delivery.lost.weight() == 0 {
                    return Ok(delivery);
                }
                flips.xor(&sent)?;
                let mut ones = sizes[0].draw(sent.len(), &mut random);
                let places = successors(first_one(flips.as_bytes(), 0), |&last| first_one(flips.as_bytes(), last + 1));
                places.zip(sizes[1].draw(flips.weight(), &mut random)).for_each(|(place, value)| ones[place] = value);
                ones
            }
        };
        Ok(link.receive_soft(signed(ones, &sent))?)
    }
}

impl Strikes {
    fn new(channel: Channel) -> Self {
        match channel.0 {
            Model::Gaussian(level) => Self::new(Channel(Model::BinarySymmetric(sign_error(level)))),
            Model::BinarySymmetric(chance) if chance >= DENSE => Self::Dense(Sampler::flips(chance).into()),
            _ => Self::Sparse(channel),
        }
    }

    /// What is received, and its mask.
    fn apply(&self, sent: Bits, link: &Link, random: &mut Xoshiro256PlusPlus) -> Result<(Bits, Bits), Error> {
        let (length, mut bytes, mut mask) = (sent.len(), Vec::from(sent), Vec::new());
        match self {
            Self::Dense(sampler) => {
                let flips = sampler.draw(bytes.len(), random);
                bytes.iter_mut().zip(flips).for_each(|(byte, flips)| *byte ^= flips);
            }
            Self::Sparse(channel) => mask = strike(*channel, link, &mut bytes, length, random.next_u64())?,
        }
        let cut = |bytes: Vec<u8>| {
            let mut bits = Bits::from(bytes);
            bits.resize(length.min(bits.len()));
            bits
        };
        Ok((cut(bytes), cut(mask)))
    }
}

/// Turns what would be received for ones into what is received for these bits.
fn signed(mut ones: Vec<u8>, sent: &Bits) -> Vec<i8> {
    for (values, &byte) in ones.as_chunks_mut().0.iter_mut().zip(sent.as_bytes()) {
        // No value is zero, so negating one carries nothing into the next.
        let zeros = ZEROS[usize::from(byte)];
        *values = ((u64::from_le_bytes(*values) ^ zeros) + (zeros & 0x0101_0101_0101_0101)).to_le_bytes();
    }
    ones.truncate(sent.len());
    bytemuck::cast_vec(ones)
}

/// Returns the mask, which is empty unless the channel erases.
fn strike(channel: Channel, link: &Link, bytes: &mut [u8], length: usize, seed: u64) -> Result<Vec<u8>, Error> {
    let field = link.code().field();
    let (order, width) = if channel.strikes_symbols() { (field.order(), symbol_bits(field)) } else { (2, 1) };
    let mut mask = vec![0; if channel.erases() { bytes.len() } else { 0 }];
    let (mut hits, digits) = (Hits::new(channel.0, order, seed), length / width);
    // Otherwise one long spell, or bursts in step with the words, could supply all of a point's errors.
    let part = link.separate_bits().filter(|_| channel.has_memory()).unwrap_or(digits).max(1);
    for first in (0..digits).step_by(part) {
        hits.forget(first as u64);
        while let Some(Hit { position, amount }) = hits.next_before((first + part).min(digits) as u64) {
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
    }
    Ok(mask)
}
