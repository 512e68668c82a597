//! Every command in the manual and in `--help` runs, in bash, and prints what is shown.
//!
//! A command must exit with 0, or as its comment says: `# exit status 1`. In a console block, the lines after it are
//! its output and its errors, where `…` stands for any lines. The commands of a page share a directory.

use std::os::unix::fs::symlink;
use std::process::{Command, Stdio};
use std::{env, fs};

use rayon::prelude::*;

use super::{Page, assert_none, root};
use crate::{Desk, PROGRAM, audio, help, random_bytes};

/// The starts of the commands that do not run here, and where they do.
const ELSEWHERE: &[(&str, &str)] = &[
    ("cargo ", "`cargo run --release --` is taken as the program; .ci/run does the builds, installations and tests"),
    (".ci/", "it calls this test"),
    ("rustup ", "it changes the machine"),
    ("git clone ", "it needs the network"),
    ("pip install", ".ci/python"),
    ("dask ", "the Python package's tests start a cluster"),
    ("python run.py", "the Python package's tests run that script"),
    ("iverilog ", "the module `hardware` runs the benches"),
    ("bench/run", "it takes hours and fetches the peers, so .ci/run only compiles it"),
];

/// The other programs that a command may use.
const TOOLS: &[&str] = &["cat", "cmp", "dd", "grep", "head", "mkdir", "rm", "tail"];

/// A simulation whose output is not shown stops each point after a few frames.
const CAP: &str = r#"codeword() { [[ $1 != simulate || $* == *--max-frames* ]] || set -- "$@" --max-frames 3; command codeword "$@"; }"#;

/// The files that the examples take for granted, and the commands that make them from those of [`furnish`].
const INPUTS: &[(&str, &str)] = &[
    ("photos/", "mkdir photos && cat photo.jpg > photos/1.jpg && cat notes.txt > photos/2.jpg"),
    ("backup.tar", "cat photo.jpg > backup.tar"),
    ("captured.bin", "head -c 2230 photo.jpg | codeword encode 'rs(255,223,fcr=0)' -o captured.bin"),
    ("dump.bin", "codeword encode 'bch(m=14,t=24,k=8192,field=0x402b,mask=true)' photo.jpg -o dump.bin"),
    ("laser.bin", "codeword encode 'cd-audio | efm' song.wav -o laser.bin"),
    ("pass.i8", "head -c 2230 photo.jpg | codeword encode ccsds --format i8 -o pass.i8"),
    ("recording.i8", "head -c 2484 photo.jpg | codeword encode voyager --format i8 -o recording.i8"),
    ("signal.f32", "codeword encode 'bch(63,45)' notes.txt | codeword channel awgn:6 --seed 1 -o signal.f32"),
    ("pager.txt", "codeword encode pocsag --format text pages.txt -o pager.txt"),
];

struct Example {
    command: String,
    output: Option<Vec<String>>,
}

impl Example {
    fn unshown(command: &str) -> Self {
        Self { command: command.replace("cargo run --release --", "codeword"), output: None }
    }

    fn status(&self) -> i32 {
        self.command.rsplit_once("# exit status ").map_or(0, |(_, status)| status[..1].parse().unwrap())
    }
}

fn examples(page: &Page) -> Vec<Example> {
    let mut examples = Vec::new();
    for (language, block) in &page.blocks {
        match language.as_str() {
            "sh" => examples.extend(block.replace("\\\n", "").lines().map(Example::unshown)),
            "console" => examples.extend(format!("\n{block}").split("\n$ ").skip(1).map(|example| {
                let mut lines = example.lines().map(String::from);
                Example { command: lines.next().unwrap(), output: Some(lines.collect()) }
            })),
            _ => assert!(
                !block.lines().any(|line| line.starts_with("$ ") || line.starts_with("codeword ")),
                "{}: a command must be in a block of `sh` or `console`:\n{block}",
                page.name
            ),
        }
    }
    // One in the prose may be a bare name, or have placeholders such as FILE.
    let is_placeholder = |word: &str| word.contains('…') || word.bytes().all(|byte| byte.is_ascii_uppercase());
    examples.extend(page.quotes().filter(|quote| quote.starts_with("codeword ")).map(|quote| {
        match quote.split(' ').collect::<Vec<_>>()[..] {
            [_, _, ref rest @ ..] if !rest.is_empty() && !rest.iter().copied().any(is_placeholder) => {
                Example::unshown(&quote)
            }
            ref words => Example::unshown(&format!("codeword {} --help", words[1])),
        }
    }));
    examples.retain(|example| !ELSEWHERE.iter().any(|(start, _)| example.command.starts_with(start)));
    examples
}

/// A shell that finds only the program and the [`TOOLS`], and whose home is its directory.
struct Shell {
    desk: Desk,
    /// Functions, and the variables that were set so far.
    preamble: String,
}

impl Shell {
    fn new() -> Self {
        let desk = Desk::new();
        fs::create_dir(desk.path(".bin")).unwrap();
        symlink(PROGRAM, desk.path(".bin/codeword")).unwrap();
        for tool in TOOLS {
            let found =
                env::split_paths(&env::var_os("PATH").unwrap()).find(|place| place.join(tool).exists()).expect(tool);
            symlink(found.join(tool), desk.path(".bin").join(tool)).unwrap();
        }
        Self { desk, preamble: "PATH=$HOME/.bin; set -o pipefail; exec 2>&1".into() }
    }

    fn check(&mut self, example: &Example) -> Result<(), String> {
        let Example { command, output } = example;
        let script = [self.preamble.as_str(), if output.is_none() { CAP } else { "" }, command].join("\n");
        let (home, mut bash) = (self.desk.path(""), Command::new("bash"));
        let run =
            bash.args(["-c", &script]).current_dir(&home).env("HOME", &home).stdin(Stdio::null()).output().unwrap();
        if command.split_once('=').is_some_and(|(name, _)| name.bytes().all(|byte| byte.is_ascii_lowercase())) {
            self.preamble.extend(["\n", command]);
        }
        let printed = String::from_utf8_lossy(&run.stdout);
        // A busy machine adds lines of progress.
        let lines: Vec<_> = printed.lines().filter(|line| !line.ends_with("%)")).collect();
        if run.status.code() == Some(example.status()) && output.as_ref().is_none_or(|shown| matches(shown, &lines)) {
            return Ok(());
        }
        Err(format!("`{command}` ended with {}, and printed:\n{printed:.3000}", run.status))
    }
}

fn matches(shown: &[String], printed: &[&str]) -> bool {
    match shown.split_first() {
        Some((line, rest)) if line == "…" => (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..])),
        Some((line, rest)) => printed.first() == Some(&line.as_str()) && matches(rest, &printed[1..]),
        None => printed.is_empty(),
    }
}

fn furnish(desk: &Desk) {
    desk.write("photo.jpg", random_bytes(30_000));
    desk.write("notes.txt", "Any text will do.\n".repeat(20));
    desk.write("song.wav", audio::wav(audio::DISC));
    let pages: Vec<_> = (10u32..78).map(|number| format!("{:021b}\n", number.pow(5) % (1 << 21))).collect();
    desk.write("pages.txt", pages.concat());
    for name in ["README.md", "Cargo.toml"] {
        fs::copy(root().join(name), desk.path(name)).unwrap();
    }
}

/// The faults of examples that run one after another.
fn faults(source: &str, examples: &[Example]) -> Vec<String> {
    let mut shell = Shell::new();
    furnish(&shell.desk);
    let needed = INPUTS.iter().filter(|(name, _)| examples.iter().any(|example| example.command.contains(name)));
    needed.for_each(|(_, command)| shell.check(&Example::unshown(command)).unwrap());
    examples.iter().filter_map(|example| shell.check(example).err()).map(|fault| format!("{source}: {fault}")).collect()
}

#[test]
fn those_of_the_manual_run() {
    let pages: Vec<_> = Page::all().into_iter().map(|page| (examples(&page), page.name)).collect();
    assert!(pages.iter().map(|(examples, _)| examples.len()).sum::<usize>() > 80);
    assert_none(pages.par_iter().flat_map(|(examples, name)| faults(name, examples)).collect::<Vec<_>>());
}

#[test]
fn those_of_the_help_run() {
    let check = |(command, text): &(String, String)| {
        let lines = text.lines().filter(|line| line.starts_with("  codeword "));
        faults(command, &lines.map(Example::unshown).collect::<Vec<_>>())
    };
    assert_none(help::pages().par_iter().flat_map(check).collect::<Vec<_>>());
}

#[test]
fn a_wrong_example_is_noticed() {
    let page = |language: &str, block: &str| {
        examples(&Page { name: String::new(), prose: String::new(), blocks: vec![(language.into(), block.into())] })
    };
    for (language, block) in [
        ("sh", "codeword crc CRC-32 missing | cat"),
        ("sh", "codeword crc CRC-32 missing && codeword list"),
        ("sh", "codeword list  # exit status 1"),
        ("sh", "ls"),
        ("console", "$ codeword encode 'repetition(3)' --word 1\n110"),
        ("console", "$ codeword encode 'repetition(3)' --word 1"),
    ] {
        assert_eq!(faults("", &page(language, block)).len(), 1, "{block}");
    }
}
