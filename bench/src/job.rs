//! A job that both sides do, and how it is timed.

use std::fmt;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::Write;
use std::process::{Command, Stdio};
use std::str::FromStr;
use std::time::{Duration, Instant};

const DURATION: Duration = Duration::from_millis(80);
const FEWEST_PASSES: usize = 5;
const PAIRS: usize = 25;

/// Counting bit errors is slow and always gives the same, so only a run with this variable does it.
pub const COUNT_ERRORS: &str = "COUNT_ERRORS";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Peer {
    Usual,
    /// Other code of ours. The job times both in one round, and its rate is a percentage.
    Itself,
    /// It takes seconds, so there are only this many rounds.
    Slow(usize),
}

pub struct Job {
    pub name: &'static str,
    pub unit: &'static str,
    /// The ratios wanted with AVX-512 and with AVX2.
    pub targets: [Option<f64>; 2],
    pub kind: Peer,
    pub codeword: Box<dyn Fn() -> Measurement>,
    pub peer: Box<dyn Fn() -> Measurement>,
}

#[derive(Clone, Copy)]
pub struct Measurement {
    /// In the job's unit.
    pub rate: f64,
    /// A hash of the output, which both sides must agree on.
    pub digest: u64,
    /// For decoders that cannot be sure: Codeword may have no more than its peer.
    pub bit_errors: u64,
}

/// The median speed of `pass`, which handles `units` and writes `output`.
pub fn measure(units: usize, output: &mut [u8], mut pass: impl FnMut(&mut [u8])) -> Measurement {
    let (start, mut times) = (Instant::now(), Vec::new());
    while times.len() < FEWEST_PASSES || start.elapsed() < DURATION {
        let start = Instant::now();
        pass(std::hint::black_box(output));
        times.push(start.elapsed());
    }
    times.sort();
    Measurement {
        rate: units as f64 / times[times.len() / 2].as_secs_f64() / 1e6,
        digest: digest(output),
        bit_errors: 0,
    }
}

/// The median ratio of the time of `first` to that of `second`. They take turns, so that a drift touches both.
pub fn time_ratio(mut first: impl FnMut(), mut second: impl FnMut()) -> f64 {
    let time = |pass: &mut dyn FnMut()| {
        let start = Instant::now();
        pass();
        start.elapsed().as_secs_f64()
    };
    let mut ratios: Vec<_> = (0..PAIRS).map(|_| time(&mut first) / time(&mut second)).collect();
    ratios.sort_by(f64::total_cmp);
    ratios[PAIRS / 2]
}

/// The speed of a peer in C, which lies beside this program. `peers/harness.h` is its side.
pub fn measure_program(units: usize, command: &str, input: &[u8]) -> Measurement {
    let (name, arguments) = command.split_once(' ').unwrap();
    let mut command = Command::new(std::env::current_exe().unwrap().with_file_name(name));
    let mut peer = command.args(arguments.split(' ')).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    peer.stdin.take().unwrap().write_all(input).unwrap();
    let printed = peer.wait_with_output().unwrap().stdout;
    let (seconds, output) = printed.split_at(printed.iter().position(|&byte| byte == b'\n').unwrap() + 1);
    let seconds: f64 = str::from_utf8(seconds).unwrap().trim().parse().unwrap();
    Measurement { rate: units as f64 / seconds / 1e6, digest: digest(output), bit_errors: 0 }
}

pub fn digest(output: &[u8]) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(output)
}

impl fmt::Display for Measurement {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} {} {}", self.rate, self.digest, self.bit_errors)
    }
}

impl FromStr for Measurement {
    type Err = Box<dyn std::error::Error>;

    fn from_str(line: &str) -> Result<Self, Self::Err> {
        let [rate, digest, bit_errors] = line.split(' ').collect::<Vec<_>>()[..] else {
            return Err("not a measurement".into());
        };
        Ok(Self { rate: rate.parse()?, digest: digest.parse()?, bit_errors: bit_errors.parse()? })
    }
}
