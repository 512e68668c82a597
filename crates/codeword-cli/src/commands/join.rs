//! `codeword join`.

use std::path::PathBuf;

use anyhow::Result;
use codeword_protect::{Joined, Protector, ShardState};
use serde_json::json;

use super::Verdict;
use crate::archive::{Watched, findings, shown};
use crate::io::refuse_pipe;
use crate::print::{Printer, alert, count};

/// Put a file together from its shards
#[derive(clap::Args)]
pub struct Arguments {
    /// Shards, in any order and under any names; a directory stands for its files that end in .shard
    #[arg(value_name = "SHARD", required = true)]
    shards: Vec<PathBuf>,

    /// The file to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,

    /// Write the file even if some of it is lost
    #[arg(long)]
    keep_failed: bool,
}

/// Its name, and what to say of it.
fn describe(state: ShardState) -> (&'static str, Option<&'static str>) {
    match state {
        ShardState::Intact => ("intact", None),
        ShardState::Damaged => ("damaged", Some("damaged, and used where it is good")),
        ShardState::Foreign => ("foreign", Some("from another split, and left out")),
        _ => ("unreadable", Some("cannot be read as a shard, and is left out")),
    }
}

fn shards_at(path: PathBuf) -> Vec<PathBuf> {
    // What cannot be listed is reported as any other shard that cannot be read.
    let Ok(entries) = path.read_dir() else { return vec![path] };
    let paths = entries.flatten().map(|entry| entry.path());
    let mut shards: Vec<_> = paths.filter(|path| path.extension().is_some_and(|ending| ending == "shard")).collect();
    shards.sort();
    if shards.is_empty() { vec![path] } else { shards }
}

pub fn run(Arguments { shards, output, keep_failed }: Arguments, printer: Printer) -> Result<Verdict> {
    refuse_pipe(Some(&output), "the file is not written in order, so -o needs a file")?;
    let shards: Vec<_> = shards.into_iter().flat_map(shards_at).collect();
    let joined = Watched::new(Protector::new(), printer).run(|protector| match keep_failed {
        true => protector.join_what_is_left(&shards, &output),
        false => protector.join(&shards, &output),
    })?;
    let (Joined { found, needed, length, lost, .. }, states) = (&joined, shards.iter().zip(&joined.shards));
    alert(states.clone().filter_map(|(path, &state)| Some(format!("{}: {}", shown(path), describe(state).1?))));
    let json = || {
        let shards =
            states.map(|(path, &state)| json!({ "file": path.to_string_lossy(), "status": describe(state).0 }));
        json!({
            "file": output.to_string_lossy(),
            "status": if joined.is_recovered() { "joined" } else { "lost" },
            "length": length,
            "found": found,
            "needed": needed,
            "lost": findings::ranges_json(lost),
            "shards": shards.collect::<Vec<_>>(),
        })
    };
    let text = || {
        let (name, have) = (shown(&output), count(*found as u64, "shard"));
        let written =
            if keep_failed { "the rest is written" } else { "nothing is written; --keep-failed writes the rest" };
        match joined.is_recovered() {
            true => format!("{name}: joined from {have}, {}", count(*length, "byte")),
            false if found < needed => format!(
                "{name}: lost, with {have} where {needed} are needed\n  {}\n  {written}",
                findings::lost_text(lost)
            ),
            false => {
                format!("{name}: lost, since the shards are too damaged\n  {}\n  {written}", findings::lost_text(lost))
            }
        }
    };
    if printer.json || !printer.quiet || !joined.is_recovered() {
        printer.result(json, text)?;
    }
    Ok(Verdict::whole_if(joined.is_recovered()))
}
