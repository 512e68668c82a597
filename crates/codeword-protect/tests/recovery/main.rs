//! Recovery files and shards, on real files.

mod damage;
mod format;
mod safety;
mod shards;

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use codeword_protect::{Condition, Protection, Protector, recovery_path};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use tempfile::TempDir;

const MIB: usize = 1 << 20;

fn seeded(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

fn random_bytes(random: &mut impl Rng, length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    random.fill_bytes(&mut bytes);
    bytes
}

fn flip(random: &mut impl Rng, bytes: &mut [u8], rate: f64) {
    for _ in 0..(8.0 * bytes.len() as f64 * rate) as usize {
        bytes[random.random_range(0..bytes.len())] ^= 1 << random.random_range(0..8);
    }
}

fn burst(random: &mut impl Rng, bytes: &mut [u8], share: f64) {
    let length = (bytes.len() as f64 * share) as usize;
    let start = random.random_range(0..=bytes.len() - length);
    random.fill_bytes(&mut bytes[start..start + length]);
}

/// Changes a file as a disk would: its modification time stays.
fn rot(path: &Path, damage: impl FnOnce(&mut Vec<u8>)) {
    let (time, mut bytes) = (fs::metadata(path).unwrap().modified().unwrap(), fs::read(path).unwrap());
    damage(&mut bytes);
    fs::write(path, bytes).unwrap();
    File::options().write(true).open(path).unwrap().set_modified(time).unwrap();
}

/// A protected file in a directory of its own.
struct Archive {
    directory: TempDir,
    file: PathBuf,
    recovery: PathBuf,
    /// What the two held at first.
    originals: [Vec<u8>; 2],
}

impl Archive {
    fn new(content: Vec<u8>) -> Self {
        Self::with_redundancy(content, 10.0)
    }

    fn with_redundancy(content: Vec<u8>, percent: f64) -> Self {
        let directory = TempDir::new().unwrap();
        let (file, protector) = (directory.path().join("file"), Protector::new().redundancy(percent).unwrap());
        fs::write(&file, &content).unwrap();
        assert_eq!(protector.protect(&file).unwrap(), Protection::Created);
        let recovery = recovery_path(&file);
        Self { originals: [content, fs::read(&recovery).unwrap()], directory, file, recovery }
    }

    fn contents(&self) -> [Vec<u8>; 2] {
        [&self.file, &self.recovery].map(|path| fs::read(path).unwrap_or_default())
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.directory).unwrap().map(|entry| entry.unwrap().file_name());
        let mut names: Vec<_> = entries.map(|name| name.into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn damage(&self, damage: impl FnOnce(&mut Vec<u8>, &mut Vec<u8>)) {
        rot(&self.file, |file| rot(&self.recovery, |recovery| damage(file, recovery)));
    }

    /// Both files must come back exactly, and `verify` must have said so. Returns the margin that was used.
    #[track_caller]
    fn survives(&self, damage: impl FnOnce(&mut Vec<u8>, &mut Vec<u8>)) -> f64 {
        self.damage(damage);
        let (damaged, report) = (self.contents(), Protector::new().verify(&self.file).unwrap());
        let condition = |index: usize| {
            if damaged[index] == self.originals[index] { Condition::Intact } else { Condition::Repairable }
        };
        assert_eq!([report.file, report.recovery], [0, 1].map(condition), "{report:?}");
        assert!(self.contents() == damaged);
        assert!(Protector::new().repair(&self.file).unwrap().is_recovered());
        assert!(self.contents() == self.originals);
        if 2 * report.damaged_bytes as usize > damaged[0].len().max(4096) {
            fs::remove_file(self.file.with_extension("edited")).unwrap();
        }
        assert_eq!(self.names(), ["file", "file.cw"]);
        report.margin_used
    }
}
