//! The minimum distance against GUAVA's `minimum-weight`, and weights against a plain Gray code.

use std::process::Command;
use std::time::{Duration, Instant};

use codeword::analysis::Analysis;
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

use crate::job::{Job, Measurement, Peer, digest};

pub fn jobs() -> Vec<Job> {
    let weights = Job {
        name: "weights, binary [64,32]",
        unit: "million words/s",
        targets: [Some(4.0); 2],
        kind: Peer::Slow(3),
        codeword: Box::new(|| measure(WORDS, || analysis(&rows(64, 32, 2), 2).weights().unwrap())),
        peer: Box::new(|| measure(WORDS, || gray_code(&rows(64, 32, 2)))),
    };
    vec![distance("distance, binary [128,64]", 128, 2), distance("distance, ternary [80,40]", 80, 3), weights]
}

const WORDS: f64 = (1u64 << 32) as f64 / 1e6;
const HOUR: f64 = 3600.0;

fn distance(name: &'static str, length: usize, order: u8) -> Job {
    let rows = move || rows(length, length / 2, order);
    let codeword = move || measure(HOUR, || analysis(&rows(), order).minimum_distance().unwrap().exact().unwrap());
    let peer = move || measure(HOUR, || minimum_weight(&rows(), order));
    let (codeword, peer) = (Box::new(codeword), Box::new(peer));
    Job { name, unit: "codes/hour", targets: [Some(15.0), Some(5.0)], kind: Peer::Slow(1), codeword, peer }
}

/// The median of as many passes as begin within two seconds.
fn measure<T: std::fmt::Debug>(units: f64, pass: impl Fn() -> T) -> Measurement {
    let (start, mut times, mut output) = (Instant::now(), Vec::new(), None);
    while start.elapsed() < Duration::from_secs(2) {
        let start = Instant::now();
        output = Some(pass());
        times.push(start.elapsed());
    }
    times.sort();
    let rate = units / times[times.len() / 2].as_secs_f64();
    Measurement { rate, digest: digest(format!("{output:?}").as_bytes()), bit_errors: 0 }
}

fn rows(length: usize, dimension: usize, order: u8) -> Vec<Vec<u8>> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    (0..dimension).map(|_| (0..length).map(|_| random.random_range(0..order)).collect()).collect()
}

fn text(rows: &[Vec<u8>], separator: &str) -> String {
    rows.iter().map(|row| row.iter().map(|entry| format!("{entry} ")).collect::<String>() + separator).collect()
}

fn analysis(rows: &[Vec<u8>], order: u8) -> Analysis {
    Analysis::new(&format!("linear(G=[{}],q={order})", text(rows, ";")).parse().unwrap()).unwrap()
}

/// `peers/build` links the program beside this one.
fn minimum_weight(rows: &[Vec<u8>], order: u8) -> usize {
    let here = std::env::current_exe().unwrap();
    let input = here.with_file_name("generator.txt");
    std::fs::write(&input, format!("{} {} {order}\n{}", rows.len(), rows[0].len(), text(rows, "\n"))).unwrap();
    let printed = Command::new(here.with_file_name("minimum-weight")).arg(input).output().unwrap().stdout;
    String::from_utf8(printed).unwrap().rsplit_once("Minimum weight:").unwrap().1.trim().parse().unwrap()
}

/// The baseline. The native build gives it the processor's popcount.
fn gray_code(rows: &[Vec<u8>]) -> Vec<u64> {
    let rows: [u64; 32] = std::array::from_fn(|row| rows[row].iter().fold(0, |word, &bit| word << 1 | u64::from(bit)));
    let (mut word, mut counts) = (0u64, [0; 65]);
    counts[0] = 1;
    for step in 1..1u64 << 32 {
        word ^= rows[step.trailing_zeros() as usize % 32];
        counts[word.count_ones() as usize] += 1;
    }
    counts.into()
}
