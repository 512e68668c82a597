//! Runs every side of every job in turn, and prints the table.

use std::error::Error;
use std::path::Path;
use std::process::{Command, Stdio};

use comfy_table::{Table, presets};

use crate::job::{COUNT_ERRORS, Job, Measurement, Peer};

/// The sides take turns, so that a drift in the machine's speed touches them all.
const ROUNDS: usize = 21;

/// Two decoders that are equally good differ by up to this factor in the bit errors of a job.
const ERROR_SCATTER: f64 = 1.02;

type Outcome<T> = Result<T, Box<dyn Error>>;

struct Side<'a> {
    program: &'a Path,
    role: &'static str,
    kernel: &'static str,
}

impl Side<'_> {
    fn ask(&self, arguments: &[&str], counts_errors: bool) -> Outcome<String> {
        let mut command = Command::new(self.program);
        command.envs(counts_errors.then_some((COUNT_ERRORS, "")));
        let output = command.args(arguments).env("CODEWORD_KERNEL", self.kernel).stderr(Stdio::inherit()).output()?;
        if !output.status.success() {
            return Err(format!("{arguments:?} failed").into());
        }
        Ok(String::from_utf8(output.stdout)?.trim().into())
    }
}

pub fn run(native_build: &Path, filter: &str) -> Outcome<()> {
    let default_build = std::env::current_exe()?;
    let mut sides = Vec::from([&default_build, native_build].map(|program| Side { program, role: "peer", kernel: "" }));
    for kernel in ["avx512", "avx2", "ssse3", "neon", "portable"] {
        let side = Side { program: &default_build, role: "codeword", kernel };
        if side.ask(&["kernel"], false)? == kernel {
            sides.push(side);
        }
    }
    let mut table = Table::new();
    table.load_style(presets::ASCII_MARKDOWN);
    table.set_header(["job", "peer"].into_iter().chain(sides[2..].iter().map(|side| side.kernel)));
    for job in crate::jobs().iter().filter(|job| job.name.contains(filter)) {
        eprintln!("{}", job.name);
        table.add_row(row(job, &sides)?);
    }
    println!("{table}");
    Ok(())
}

fn row(job: &Job, sides: &[Side]) -> Outcome<Vec<String>> {
    let mut best: Vec<Measurement> = Vec::new();
    let rounds = match job.kind {
        Peer::Usual => ROUNDS,
        Peer::Itself => 1,
        Peer::Slow(rounds) => rounds,
    };
    for round in 0..rounds {
        for (index, side) in sides.iter().enumerate() {
            let measurement: Measurement = side.ask(&[side.role, job.name], round == 0)?.parse()?;
            if round == 0 {
                best.push(measurement);
            }
            if measurement.digest != best[0].digest {
                return Err(format!("{}: the output of {} {} differs", job.name, side.role, side.kernel).into());
            }
            best[index].rate = best[index].rate.max(measurement.rate);
        }
    }
    let (peer, peer_errors) = (best[0].rate.max(best[1].rate), best[0].bit_errors);
    let errors = |count: u64| if count + peer_errors > 0 { format!(", {count} errors") } else { String::new() };
    let cell = |index: usize| {
        let Measurement { rate, bit_errors, .. } = best[index];
        let ratio = rate / peer;
        let column = ["avx512", "avx2"].iter().position(|&kernel| kernel == sides[index].kernel);
        let verdict = |target| {
            if ratio >= target && bit_errors as f64 <= peer_errors as f64 * ERROR_SCATTER { "≥" } else { "BELOW" }
        };
        let target =
            column.and_then(|column| job.targets[column]).map(|target| format!(" ({} {target}×)", verdict(target)));
        format!("{rate:.0}, {ratio:.2}×{}{}", errors(bit_errors), target.unwrap_or_default())
    };
    let peer = format!("{peer:.0} {}{}", job.unit, errors(peer_errors));
    Ok([job.name.into(), peer].into_iter().chain((2..sides.len()).map(cell)).collect())
}
