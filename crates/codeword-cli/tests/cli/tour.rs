//! The commands in the manual's console blocks print what it shows.

use std::process::Command;

use crate::{Desk, PROGRAM};

const PAGES: [&str; 8] = [
    include_str!("../../../../docs/circuits.md"),
    include_str!("../../../../docs/crc.md"),
    include_str!("../../../../docs/tour.md"),
    include_str!("../../../../docs/analysis.md"),
    include_str!("../../../../docs/algebra.md"),
    include_str!("../../../../docs/working.md"),
    include_str!("../../../../docs/presets.md"),
    include_str!("../../../../docs/simulation.md"),
];

/// A line of `…` stands for any lines.
fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown.split_first() {
        Some((&"…", rest)) => (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..])),
        Some((line, rest)) => printed.first() == Some(line) && matches(rest, &printed[1..]),
        None => printed.is_empty(),
    }
}

#[test]
fn every_command_prints_what_is_shown() {
    let (desk, blocks) = (Desk::new(), PAGES.iter().flat_map(|page| page.split("```console").skip(1)));
    let examples: Vec<_> =
        blocks.flat_map(|block| block.split("```").next().unwrap().split("\n$ codeword ").skip(1)).collect();
    assert!(examples.len() > 15);
    for example in examples {
        let lines: Vec<_> = example.trim_end().lines().collect();
        let run =
            Command::new(PROGRAM).args(shlex::split(lines[0]).unwrap()).current_dir(desk.path("")).output().unwrap();
        let printed = String::from_utf8(run.stdout).unwrap();
        assert!(matches(&lines[1..], &printed.lines().collect::<Vec<_>>()), "codeword {}\n{printed}", lines[0]);
    }
}
