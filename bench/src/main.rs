//! Codeword beside its peers. Start it with `bench/run`.
//!
//! Each measurement is a process of its own, since a kernel and a build are both fixed for one.

mod analysis;
mod bch;
mod compare;
mod crc;
mod job;
mod protect;
mod reed_solomon;
mod shards;
mod short;
mod survival;
mod viterbi;

use std::error::Error;

use job::Job;

fn jobs() -> Vec<Job> {
    [
        reed_solomon::jobs(),
        viterbi::jobs(),
        viterbi::link_jobs(),
        bch::jobs(),
        short::jobs(),
        crc::jobs(),
        shards::jobs(),
        protect::jobs(),
        analysis::jobs(),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn main() -> Result<(), Box<dyn Error>> {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let measure = |name: &str, run: fn(&Job) -> job::Measurement| {
        let job = jobs().into_iter().find(|job| job.name == name).ok_or("no such job")?;
        println!("{}", run(&job));
        Ok(())
    };
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["compare", _, "survival"] => {
            survival::run();
            Ok(())
        }
        ["compare", native_build, filter] => compare::run(native_build.as_ref(), filter),
        ["codeword", name] => measure(name, |job| (job.codeword)()),
        ["peer", name] => measure(name, |job| (job.peer)()),
        ["kernel"] => {
            println!("{}", codeword::kernel()?);
            Ok(())
        }
        _ => Err("start the benchmark with bench/run".into()),
    }
}
