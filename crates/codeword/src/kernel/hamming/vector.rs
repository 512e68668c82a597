//! The same on any unit that shuffles bytes.
//!
//! Counting values one by one would take longer than finding them. A shuffle turns each into a single
//! bit among sixteen, and a tree of carry-save adders then counts every bit of a vector at once.

use super::{Comparison, GROUP, Hamming, Lanes, Scalar, Window};
use crate::kernel::vector::{Bytes, set_bits};

/// The most sums that stay in registers.
const HELD: usize = 8;
/// The chunks whose distances surely fit in a byte.
const ROUND: usize = 63;
/// For a value below 16: its bit among the low eight, and among the high eight.
const BITS: [[u8; 16]; 2] =
    [[1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 4, 8, 16, 32, 64, 128]];

/// Some vectors' worth of a group.
struct Part<V: Bytes> {
    unit: V,
    first: usize,
    sums: [V::Vector; HELD],
}

impl<V: Bytes> Part<V> {
    const VECTORS: usize = if GROUP / V::WIDTH < HELD { GROUP / V::WIDTH } else { HELD };
    const COUNT: usize = GROUP / V::WIDTH / Self::VECTORS;

    #[inline(always)]
    fn new(unit: V, number: usize) -> Self {
        Self { unit, first: number * Self::VECTORS, sums: [unit.zero(); HELD] }
    }

    #[inline(always)]
    fn add<const SATURATES: bool>(&mut self, job: Comparison, group: &[Lanes], probe: &[u8]) {
        let unit = self.unit;
        for (lanes, chunk) in group.iter().zip(probe) {
            let distances = &job.distances[usize::from(chunk & 15)];
            for index in 0..Self::VECTORS {
                let (sum, more) = (self.sums[index], unit.look_up(distances, unit.load(&lanes.0, self.first + index)));
                self.sums[index] = if SATURATES { unit.add_saturating(sum, more) } else { unit.add_bytes(sum, more) };
            }
        }
    }

    #[inline(always)]
    fn least(&self) -> V::Vector {
        let mut least = self.sums[0];
        for index in 1..Self::VECTORS {
            least = self.unit.least_bytes(least, self.sums[index]);
        }
        least
    }

    #[inline(always)]
    fn store(&self, lanes: &mut Lanes) {
        for index in 0..Self::VECTORS {
            self.unit.store(&mut lanes.0, self.first + index, self.sums[index]);
        }
    }
}

#[inline(always)]
fn lanes_at_most<V: Bytes>(unit: V, vector: V::Vector, limit: V::Vector) -> u64 {
    unit.equal_lanes(unit.least_bytes(vector, limit), vector)
}

#[inline(always)]
fn near<V: Bytes>(unit: V, job: Comparison, sure: usize, limit: u8, found: &mut dyn FnMut(usize, usize)) {
    let (limit, sure) = (unit.repeat_byte(limit), sure.min(job.chunks));
    for (number, group) in job.groups().enumerate() {
        for (index, probe) in job.probes().enumerate() {
            for part in 0..Part::<V>::COUNT {
                let (mut part, mut chunks) = (Part::new(unit, part), 0..sure);
                let is_left = loop {
                    part.add::<true>(job, &group[chunks.clone()], &probe[chunks.clone()]);
                    let is_left = lanes_at_most(unit, part.least(), limit) != 0;
                    if !is_left || chunks.end == job.chunks {
                        break is_left;
                    }
                    chunks = chunks.end..job.chunks.min(chunks.end + 4);
                };
                if is_left {
                    let mut masks = [0; HELD];
                    for (mask, &sums) in masks.iter_mut().zip(&part.sums[..Part::<V>::VECTORS]) {
                        *mask = lanes_at_most(unit, sums, limit);
                    }
                    for (vector, mask) in (part.first..).zip(masks) {
                        set_bits(mask).for_each(|lane| found(index, number * GROUP + vector * V::WIDTH + lane));
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn sums<V: Bytes>(unit: V, job: Comparison, for_words: &[Lanes], for_probes: &[u8], sums: &mut [Lanes]) {
    for (number, (group, start)) in job.groups().zip(for_words).enumerate() {
        for (index, &own) in for_probes.iter().enumerate() {
            let probe = &job.probes[index * job.chunks..][..job.chunks];
            for part in 0..Part::<V>::COUNT {
                let mut part = Part::new(unit, part);
                for vector in 0..Part::<V>::VECTORS {
                    part.sums[vector] = unit.add_bytes(unit.load(&start.0, part.first + vector), unit.repeat_byte(own));
                }
                part.add::<false>(job, group, probe);
                part.store(&mut sums[index * for_words.len() + number]);
            }
        }
    }
}

#[inline(always)]
fn totals<V: Bytes>(unit: V, job: Comparison, totals: &mut [[u32; GROUP]]) {
    let (groups, mut sums) = (job.groups().len(), Lanes([0; GROUP]));
    totals.fill([0; GROUP]);
    for (number, group) in job.groups().enumerate() {
        for (round, chunks) in group.chunks(ROUND).enumerate() {
            for (index, probe) in job.probes().enumerate() {
                for part in 0..Part::<V>::COUNT {
                    let mut part = Part::new(unit, part);
                    part.add::<false>(job, chunks, &probe[round * ROUND..]);
                    part.store(&mut sums);
                }
                let totals = &mut totals[index * groups + number];
                for (total, &sum) in totals.iter_mut().zip(&sums.0) {
                    *total += u32::from(sum);
                }
            }
        }
    }
}

/// Counts the sixteen values of one run.
struct Counter<V: Bytes, const HALVES: bool> {
    unit: V,
    low: V::Vector,
    /// The low four bits of each bit's count, for the low eight values and the high eight.
    planes: [[V::Vector; 2]; 4],
    /// The furthest value so far from the start of the run.
    highest: V::Vector,
}

impl<V: Bytes, const HALVES: bool> Counter<V, HALVES> {
    #[inline(always)]
    fn place(&self, block: &[u8], vector: usize) -> V::Vector {
        let place = self.unit.subtract_bytes(self.unit.load(block, vector), self.low);
        if HALVES { self.unit.halve(place) } else { place }
    }

    #[inline(always)]
    fn bits(&mut self, block: &[u8], vector: usize) -> [V::Vector; 2] {
        let (unit, place) = (self.unit, self.place(block, vector));
        self.highest = unit.greatest_bytes(self.highest, place);
        [unit.look_up_or_zero(&BITS[0], place), unit.look_up_or_zero(&BITS[1], place)]
    }

    /// Adds two bits to a plane, and returns the carry.
    #[inline(always)]
    fn carry(&mut self, plane: usize, a: [V::Vector; 2], b: [V::Vector; 2]) -> [V::Vector; 2] {
        let (unit, mut carries) = (self.unit, a);
        for half in 0..2 {
            let (odd, was) = (unit.xor(a[half], b[half]), self.planes[plane][half]);
            carries[half] = unit.xor(unit.both(a[half], b[half]), unit.both(odd, was));
            self.planes[plane][half] = unit.xor(odd, was);
        }
        carries
    }

    #[inline(always)]
    fn four(&mut self, block: &[u8], first: usize) -> [V::Vector; 2] {
        let (a, b) = (self.bits(block, first), self.bits(block, first + 1));
        let low = self.carry(0, a, b);
        let (c, d) = (self.bits(block, first + 2), self.bits(block, first + 3));
        let high = self.carry(0, c, d);
        self.carry(1, low, high)
    }

    #[inline(always)]
    fn sixteen(&mut self, block: &[u8]) -> [V::Vector; 2] {
        let (a, b) = (self.four(block, 0), self.four(block, 4));
        let low = self.carry(2, a, b);
        let (c, d) = (self.four(block, 8), self.four(block, 12));
        let high = self.carry(2, c, d);
        self.carry(3, low, high)
    }

    #[inline(always)]
    fn count(&self, mut bits: [V::Vector; 2], plane: usize, counts: &mut [u64; 16]) {
        for bit in (0..8).rev() {
            for (half, bits) in bits.iter_mut().enumerate() {
                counts[8 * half + bit] += u64::from(self.unit.top_bits(*bits).count_ones()) << plane;
                *bits = self.unit.add_bytes(*bits, *bits);
            }
        }
    }
}

#[inline(always)]
fn tally<V: Bytes, const HALVES: bool>(unit: V, values: &[Lanes], window: Window, counts: &mut [u64; 256]) {
    let (values, rest) = values.split_at(values.len() / 4 * 4);
    let (last, every_lane) = (unit.repeat_byte(16 * (window.runs - 1) + 15), u64::MAX >> (64 - V::WIDTH));
    for run in 0..window.runs {
        let (low, zero, mut inside) = (window.low + 16 * run * window.step, unit.zero(), [0; 16]);
        let mut counter =
            Counter::<V, HALVES> { unit, low: unit.repeat_byte(low), planes: [[zero; 2]; 4], highest: zero };
        for block in bytemuck::cast_slice::<_, u8>(values).chunks_exact(16 * V::WIDTH) {
            counter.highest = zero;
            let sixteens = counter.sixteen(block);
            counter.count(sixteens, 4, &mut inside);
            if run == 0 && lanes_at_most(unit, counter.highest, last) != every_lane {
                for vector in 0..16 {
                    let outside = every_lane ^ lanes_at_most(unit, counter.place(block, vector), last);
                    set_bits(outside).for_each(|lane| counts[usize::from(block[vector * V::WIDTH + lane])] += 1);
                }
            }
        }
        for plane in 0..4 {
            counter.count(counter.planes[plane], plane, &mut inside);
        }
        let places = counts[low.into()..].iter_mut().step_by(window.step.into());
        places.zip(inside).for_each(|(count, more)| *count += more);
    }
    Scalar.tally(rest, window, counts);
}

impl<V: Bytes> Hamming for V {
    fn near(&self, job: Comparison, sure: usize, limit: u8, found: &mut dyn FnMut(usize, usize)) {
        self.run(
            #[inline(always)]
            || near(*self, job, sure, limit, found),
        );
    }

    fn sums(&self, job: Comparison, for_words: &[Lanes], for_probes: &[u8], output: &mut [Lanes]) {
        self.run(
            #[inline(always)]
            || sums(*self, job, for_words, for_probes, output),
        );
    }

    fn totals(&self, job: Comparison, output: &mut [[u32; GROUP]]) {
        self.run(
            #[inline(always)]
            || totals(*self, job, output),
        );
    }

    fn tally(&self, values: &[Lanes], window: Window, counts: &mut [u64; 256]) {
        self.run(
            #[inline(always)]
            || match window.step {
                1 => tally::<V, false>(*self, values, window, counts),
                _ => tally::<V, true>(*self, values, window, counts),
            },
        );
    }
}
