//! Every kernel against the portable twin.

use std::vec;
use std::vec::Vec;

use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

use super::*;
use crate::kernel::available;

#[test]
fn kernels_find_the_same_distances() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let distances = core::array::from_fn(|a| core::array::from_fn(|b| (a ^ b).count_ones() as u8));
    for chunks in [1, 2, 7, 16, 63, 64, 130] {
        let mut lanes = |count, below| -> Vec<_> {
            (0..count).map(|_| Lanes(core::array::from_fn(|_| random.random_range(0..=below)))).collect()
        };
        let (table, for_words) = (lanes(3 * chunks, 15), lanes(3, 255));
        let probes: Vec<u8> = (0..5 * chunks).map(|_| random.random()).collect();
        let job = Comparison { distances: &distances, chunks, table: &table, probes: &probes };
        let results = |kernel: &dyn Hamming| {
            let (mut sums, mut totals, mut found) = (vec![Lanes([0; GROUP]); 15], vec![[7; GROUP]; 15], Vec::new());
            kernel.sums(job, &for_words, &probes[..5], &mut sums);
            kernel.totals(job, &mut totals);
            let limit = (2 * chunks - chunks.isqrt() * 2).min(254) as u8;
            kernel.near(job, chunks / 3, limit, &mut |probe, word| found.push((probe, word)));
            found.sort_unstable();
            let within = totals.as_flattened().iter().enumerate().filter(|(_, total)| **total <= limit.into());
            assert!(within.map(|(index, _)| (index / (3 * GROUP), index % (3 * GROUP))).eq(found.iter().copied()));
            assert!(!found.is_empty());
            (sums, totals)
        };
        available()
            .iter()
            .for_each(|kernel| assert!(results(kernel.hamming()) == results(&Scalar), "{}", kernel.name()));
    }
}

#[test]
fn kernels_count_alike_inside_and_outside_the_window() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(2);
    for (low, step, runs, groups) in [(0, 1, 1, 1), (17, 2, 1, 70), (100, 1, 3, 9), (160, 2, 3, 16), (0, 1, 16, 4)] {
        let mut value = |_| {
            let reach = if random.random_ratio(1, 900) { 255 } else { 16 * (runs - 1) + 15 };
            u8::wrapping_add(low, random.random_range::<u8, _>(0..=reach).wrapping_mul(step))
        };
        let values: Vec<_> = (0..groups).map(|_| Lanes(core::array::from_fn(&mut value))).collect();
        let counts = |kernel: &dyn Hamming| {
            let mut counts = [1; 256];
            kernel.tally(&values, Window { low, step, runs }, &mut counts);
            counts
        };
        available()
            .iter()
            .for_each(|kernel| assert_eq!(counts(kernel.hamming()), counts(&Scalar), "{}", kernel.name()));
    }
}
