//! The program, run as its users run it.

mod algebra;
mod analysis;
mod archive;
mod audio;
mod checksums;
mod circuit;
mod deployed;
mod files;
mod hardware;
mod help;
mod identify;
mod limits;
mod lists;
mod manual;
mod markup;
mod matrices;
mod recordings;
mod simulate;
mod streams;
mod words;
mod working;

use std::fs;
use std::path::PathBuf;
use std::process::Output;

use assert_cmd::Command;
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use serde_json::Value;
use tempfile::TempDir;

const PROGRAM: &str = env!("CARGO_BIN_EXE_codeword");

/// An empty directory in which the program runs.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The program with these arguments, which single spaces separate.
    fn command(&self, arguments: &str) -> std::process::Command {
        let mut command = std::process::Command::new(PROGRAM);
        command.args(arguments.split(' ')).current_dir(self.0.path());
        command
    }

    fn pipe(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        Command::from_std(self.command(arguments)).write_stdin(input.as_ref()).output().unwrap().into()
    }

    fn run(&self, arguments: &str) -> Run {
        self.pipe(arguments, [])
    }
}

struct Run {
    status: Option<i32>,
    stdout: Vec<u8>,
    stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        Self { status: output.status.code(), stdout: output.stdout, stderr: String::from_utf8(output.stderr).unwrap() }
    }
}

impl Run {
    #[track_caller]
    fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}", self.stderr);
        self
    }

    #[track_caller]
    fn says(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "`{text}` is not in: {}", self.stderr);
        self
    }

    #[track_caller]
    fn refuses(self, cause: &str) {
        self.exits(2).says(cause);
    }

    #[track_caller]
    fn data(self) -> Vec<u8> {
        self.exits(0).stdout
    }

    fn text(&self) -> &str {
        str::from_utf8(&self.stdout).unwrap()
    }

    fn json(&self) -> Value {
        serde_json::from_slice(&self.stdout).unwrap()
    }
}

fn random_bytes(count: usize) -> Vec<u8> {
    Xoshiro256PlusPlus::seed_from_u64(count as u64).random_iter().take(count).collect()
}
