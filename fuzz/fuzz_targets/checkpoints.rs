//! A checkpoint is refused and left as it is, or gives possible rates and loses no point.

#![no_main]

use std::fs;
use std::path::Path;
use std::sync::{LazyLock, OnceLock};
use std::time::Duration;

use codeword::Code;
use codeword_fuzz::kept_if_quick;
use codeword_lab::Error;
use codeword_lab::simulation::{Condition, Findings, Job, Simulation};
use libfuzzer_sys::Corpus;
use serde_json::Value;

libfuzzer_sys::fuzz_target!(init: codeword_fuzz::use_one_thread(), |input: &[u8]| -> Corpus {
    kept_if_quick(|| check(input))
});

/// It has two of the points of the seed.
fn open(path: &Path) -> Result<Simulation, Error> {
    static CODES: LazyLock<[Code; 1]> = LazyLock::new(|| ["rs(15,9)".parse().unwrap()]);
    let conditions = [Condition::Ebn0(4.0), Condition::Channel("bsc:0.02".parse()?)];
    Simulation::builder(&*CODES, &conditions).errors(1000).checkpoint(path).build()
}

fn counts(simulation: &Simulation) -> Vec<[u64; 3]> {
    simulation.points().iter().map(|point| [point.frames(), point.frame_errors(), point.bit_errors()]).collect()
}

fn points(bytes: &[u8]) -> usize {
    serde_json::from_slice::<Value>(bytes).ok().and_then(|file| Some(file["points"].as_array()?.len())).unwrap_or(0)
}

fn check(input: &[u8]) {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("checkpoint.json");
    fs::write(&path, input).unwrap();
    let mut simulation = match open(&path) {
        Err(Error::Checkpoint { .. }) => {
            assert!(fs::read(&path).unwrap() == input);
            return check_messages(&String::from_utf8_lossy(input));
        }
        outcome => outcome.unwrap(),
    };
    check_rates(&simulation);
    assert!(points(&fs::read(&path).unwrap()) >= points(input));
    assert_eq!(counts(&open(&path).unwrap()), counts(&simulation));
    let job = simulation.next_job(Duration::from_millis(1));
    assert_eq!(job.is_none(), simulation.is_complete());
    job.into_iter().for_each(|job| _ = job.to_string().parse::<Job>().unwrap());
}

fn check_rates(simulation: &Simulation) {
    for point in simulation.points() {
        for (rate, (low, high)) in [(point.fer(), point.fer_interval()), (point.ber(), point.ber_interval())] {
            assert!([0.0, low, rate, high, 1.0].is_sorted(), "{low} {rate} {high}: {point:?}");
        }
    }
}

/// The lines that go to a cluster's workers and come back.
fn check_messages(text: &str) {
    if let Ok(job) = text.parse::<Job>() {
        assert_eq!(job.to_string().parse::<Job>().unwrap().to_string(), job.to_string());
    }
    if let Ok(findings) = text.parse::<Findings>() {
        let conditions = [Condition::Ebn0(4.0)];
        let mut simulation = Simulation::builder(&["rs(15,9)".parse().unwrap()], &conditions).seed(7).build().unwrap();
        let job = simulation.next_job(Duration::ZERO).unwrap();
        // Findings count only with the fingerprint of their point.
        static FINGERPRINT: OnceLock<Value> = OnceLock::new();
        let json = |findings: &Findings| serde_json::from_str::<Value>(&findings.to_string()).unwrap();
        let mut sealed = json(&findings);
        sealed["fingerprint"] = FINGERPRINT.get_or_init(|| json(&job.run().unwrap())["fingerprint"].take()).clone();
        if simulation.accept(sealed.to_string().parse().unwrap()).is_ok() {
            check_rates(&simulation);
            simulation.next_job(Duration::from_secs(1));
        }
    }
}
