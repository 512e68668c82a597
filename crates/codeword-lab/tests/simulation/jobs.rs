use std::time::Duration;

use codeword_lab::simulation::{Findings, Job, SimulationBuilder};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

use super::{builder, counts, run};

fn builders() -> [SimulationBuilder; 4] {
    [
        builder("conv(7,[171,133])", &["2", "3"]).errors(60),
        builder("bch(63,45)", &["bsc:0.002", "bsc:0.03", "gilbert:0.001,0.1", "bsc:0"]).errors(3),
        builder("rs(255,223)|interleave(4)", &["qsc:0.045", "erasure:0.1"]).max_frames(3000),
        builder("golay(11)", &["qsc:0.02"]),
    ]
}

#[test]
fn threads_change_no_count() {
    let on = |threads, builder| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| run(builder))
    };
    for builder in builders() {
        assert_eq!(counts(&on(1, builder.clone())), counts(&on(5, builder)));
    }
}

#[test]
fn jobs_of_any_size_may_come_back_late_or_twice() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(4);
    for builder in builders() {
        let (mut simulation, mut out) = (builder.clone().build().unwrap(), Vec::new());
        while !simulation.is_complete() {
            while out.len() < 6
                && let Some(job) = simulation.next_job(Duration::from_millis(random.random_range(0..30)))
            {
                out.push(job.to_string().parse::<Job>().unwrap().run().unwrap().to_string());
            }
            let index = random.random_range(0..out.len());
            let findings = if random.random_bool(0.2) { out[index].clone() } else { out.swap_remove(index) };
            simulation.accept(findings.parse().unwrap()).unwrap();
        }
        assert!(simulation.next_job(Duration::MAX).is_none());
        assert_eq!(counts(&simulation.points()), counts(&run(builder)));
    }
}

/// Users quote seeds in papers, so no kernel, machine or release may change these.
#[test]
fn a_seed_stands_for_the_same_counts_everywhere() {
    let found: Vec<_> = builders().into_iter().map(|builder| counts(&run(builder))[0]).collect();
    assert_eq!(found, [[127, 0, 60, 666], [229_324, 2, 1, 15], [1324, 100, 0, 6412], [82_531, 0, 100, 273]]);
}

#[test]
fn foreign_jobs_and_findings_are_refused() {
    let [mut own, mut other] = [1, 2].map(|seed| builder("hamming(3)", &["3"]).seed(seed).build().unwrap());
    let job = other.next_job(Duration::ZERO).unwrap();
    assert!(own.accept(job.run().unwrap()).is_err() && "{}".parse::<Findings>().is_err());
    let older = job.to_string().replace(env!("CARGO_PKG_VERSION"), "0.0.1");
    assert!(older.parse::<Job>().unwrap_err().to_string().contains("same version"));
}
