//! The most damage of each kind that a file comes back from, with Codeword and with par2cmdline-turbo.

use std::fs;
use std::path::{Path, PathBuf};

use comfy_table::{Table, presets};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus as Random;

use crate::protect::{Task, Tool, codeword, par2};

const LENGTH: usize = 64 << 20;
const SEEDS: u64 = 3;

struct Kind {
    name: &'static str,
    /// Ascending.
    levels: &'static [f64],
    hits_recovery: bool,
    damage: fn(&mut Random, &mut Vec<u8>, f64),
}

const RATES: &[f64] = &[1e-8, 2e-8, 5e-8, 1e-7, 2e-7, 5e-7, 1e-6, 1e-5, 1e-4, 2e-4, 5e-4, 1e-3, 2e-3];
const PERCENTS: &[f64] = &[0.1, 0.2, 0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
const NEARLY_ALL: &[f64] = &[9.0, 9.5, 9.9, 10.3, 10.7];

const KINDS: [Kind; 6] = [
    Kind { name: "one burst, %", levels: NEARLY_ALL, hits_recovery: false, damage: burst },
    Kind {
        name: "the end cut off, %",
        levels: NEARLY_ALL,
        hits_recovery: false,
        damage: |_, bytes, percent| bytes.truncate(LENGTH - share(LENGTH, percent)),
    },
    Kind { name: "rate of flipped bits, in all files", levels: RATES, hits_recovery: true, damage: flip },
    Kind {
        name: "4 KiB sectors zeroed, %",
        levels: PERCENTS,
        hits_recovery: false,
        damage: |random, bytes, percent| {
            let sectors = rand::seq::index::sample(random, LENGTH / 4096, share(LENGTH / 4096, percent));
            sectors.into_iter().for_each(|sector| bytes[4096 * sector..][..4096].fill(0));
        },
    },
    Kind {
        name: "places with a byte inserted or deleted",
        levels: &[50.0, 100.0, 200.0, 500.0, 1000.0, 2000.0],
        hits_recovery: false,
        damage: |random, bytes, count| {
            let mut places = rand::seq::index::sample(random, LENGTH, count as usize).into_vec();
            places.sort_unstable();
            let old = std::mem::take(bytes);
            for (start, end) in [0].iter().chain(&places).zip(places.iter().chain([&LENGTH])) {
                bytes.extend(&old[*start..*end]);
                if random.random() { bytes.push(0) } else { _ = bytes.pop() }
            }
        },
    },
    Kind {
        name: "rate of flipped bits, beside a burst of 5%",
        levels: RATES,
        hits_recovery: false,
        damage: |random, bytes, rate| {
            burst(random, bytes, 5.0);
            flip(random, bytes, rate);
        },
    },
];

fn share(whole: usize, percent: f64) -> usize {
    (whole as f64 * percent / 100.0) as usize
}

#[allow(clippy::ptr_arg, reason = "other kinds of damage change the length")]
fn burst(random: &mut Random, bytes: &mut Vec<u8>, percent: f64) {
    let (start, length) = (random.random_range(0..LENGTH / 2), share(LENGTH, percent));
    random.fill_bytes(&mut bytes[start..start + length]);
}

#[allow(clippy::ptr_arg, reason = "other kinds of damage change the length")]
fn flip(random: &mut Random, bytes: &mut Vec<u8>, rate: f64) {
    let length = bytes.len();
    for _ in 0..(8.0 * length as f64 * rate + random.random::<f64>()) as usize {
        bytes[random.random_range(0..length)] ^= 1 << random.random_range(0..8);
    }
}

/// The file, and then what a tool writes for it.
fn protected(tool: Tool) -> Vec<(PathBuf, Vec<u8>)> {
    let (directory, mut content) = (tempfile::tempdir_in("/dev/shm").unwrap(), vec![0; LENGTH]);
    Random::seed_from_u64(SEEDS).fill_bytes(&mut content);
    fs::write(directory.path().join("file"), content).unwrap();
    assert!(tool(Task::Protect, &directory.path().join("file")));
    let entries = fs::read_dir(&directory).unwrap().map(Result::unwrap);
    let mut files: Vec<_> = entries.map(|entry| (entry.file_name().into(), fs::read(entry.path()).unwrap())).collect();
    files.sort();
    files
}

fn survives(tool: Tool, files: &[(PathBuf, Vec<u8>)], kind: &Kind, level: f64, seed: u64) -> bool {
    let (directory, random) = (tempfile::tempdir_in("/dev/shm").unwrap(), &mut Random::seed_from_u64(seed));
    for (name, mut bytes) in files.iter().cloned() {
        if kind.hits_recovery || name == Path::new("file") {
            (kind.damage)(random, &mut bytes, level);
        }
        fs::write(directory.path().join(name), bytes).unwrap();
    }
    let (path, content) = (directory.path().join("file"), &files[0].1);
    let is_repaired = tool(Task::Repair, &path);
    assert!(!is_repaired || fs::read(path).unwrap() == *content);
    is_repaired
}

pub fn run() {
    let (tools, mut table) = ([codeword as Tool, par2].map(|tool| (tool, protected(tool))), Table::new());
    let size = |files: &[(PathBuf, Vec<u8>)]| files[1..].iter().map(|(_, bytes)| bytes.len()).sum::<usize>();
    let sizes = tools.iter().map(|(_, files)| format!("{:.1}", 100.0 * size(files) as f64 / LENGTH as f64));
    table.load_style(presets::ASCII_MARKDOWN).set_header(["", "Codeword", "par2"]);
    table.add_row(["recovery data, %".into()].into_iter().chain(sizes));
    for kind in &KINDS {
        eprintln!("{}", kind.name);
        let most = tools.iter().map(|(tool, files)| {
            let held = kind
                .levels
                .iter()
                .take_while(|&&level| (0..SEEDS).all(|seed| survives(*tool, files, kind, level, seed)));
            held.last().map_or("less".into(), |level| format!("{level:?}"))
        });
        table.add_row([kind.name.into()].into_iter().chain(most));
    }
    println!("{table}");
}
