//! The portable twin: a chunk of a word at a time.

use super::{Comparison, GROUP, Hamming, Lanes, Window};

pub(in crate::kernel) struct Scalar;

fn add(job: Comparison, group: &[Lanes], probe: &[u8], totals: &mut [u32; GROUP]) {
    for (lanes, chunk) in group.iter().zip(probe) {
        let distances = &job.distances[usize::from(chunk & 15)];
        totals
            .iter_mut()
            .zip(&lanes.0)
            .for_each(|(total, word)| *total += u32::from(distances[usize::from(word & 15)]));
    }
}

impl Hamming for Scalar {
    fn near(&self, job: Comparison, sure: usize, limit: u8, found: &mut dyn FnMut(usize, usize)) {
        for (number, group) in job.groups().enumerate() {
            for (index, probe) in job.probes().enumerate() {
                let (mut totals, sure) = ([0; GROUP], sure.min(job.chunks));
                add(job, &group[..sure], probe, &mut totals);
                for (lane, total) in totals.into_iter().enumerate().filter(|&(_, total)| total <= limit.into()) {
                    let distance = |(lanes, chunk): (&Lanes, &u8)| {
                        u32::from(job.distances[usize::from(chunk & 15)][usize::from(lanes.0[lane])])
                    };
                    if total + group.iter().zip(probe).skip(sure).map(distance).sum::<u32>() <= limit.into() {
                        found(index, number * GROUP + lane);
                    }
                }
            }
        }
    }

    fn sums(&self, job: Comparison, for_words: &[Lanes], for_probes: &[u8], sums: &mut [Lanes]) {
        for ((probe, &own), sums) in job.probes().zip(for_probes).zip(sums.chunks_mut(for_words.len())) {
            for ((group, start), sums) in job.groups().zip(for_words).zip(sums) {
                let mut totals = start.0.map(|start| u32::from(start) + u32::from(own));
                add(job, group, probe, &mut totals);
                sums.0 = totals.map(|total| total as u8);
            }
        }
    }

    fn totals(&self, job: Comparison, totals: &mut [[u32; GROUP]]) {
        let pairs = job.probes().flat_map(|probe| job.groups().map(move |group| (probe, group)));
        for ((probe, group), totals) in pairs.zip(totals) {
            totals.fill(0);
            add(job, group, probe, totals);
        }
    }

    fn tally(&self, values: &[Lanes], _: Window, counts: &mut [u64; 256]) {
        values.iter().flat_map(|lanes| &lanes.0).for_each(|&value| counts[usize::from(value)] += 1);
    }
}
