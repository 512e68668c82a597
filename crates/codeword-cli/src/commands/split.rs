//! `codeword split`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use codeword_protect::Protector;
use serde_json::json;

use super::Verdict;
use crate::archive::{Watched, shown};
use crate::io::refuse_pipe;
use crate::print::Printer;

const EXAMPLES: &str = "\
Examples:
  codeword split backup.tar --data 4 --parity 2 -o shards
  codeword join shards -o restored.tar";

/// Cut a file into shards for separate disks, of which some can be lost
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The file, which stays as it is
    #[arg(value_name = "FILE")]
    file: PathBuf,

    /// The shards that are needed to join it
    #[arg(long, value_name = "K", default_value_t = 10)]
    data: usize,

    /// The shards beyond those, which is how many can be lost
    #[arg(long, value_name = "M", default_value_t = 4)]
    parity: usize,

    /// The directory for the shards [default: that of the file]
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,

    /// Replace shards of the same names, even if they hold other content
    #[arg(long)]
    force: bool,
}

pub fn run(Arguments { file, data, parity, output, force }: Arguments, printer: Printer) -> Result<Verdict> {
    refuse_pipe(output.as_deref(), "shards are several files, so -o needs a directory")?;
    let directory = output.as_deref().or(file.parent()).unwrap_or(Path::new(""));
    let watched = Watched::new(Protector::new().force(force), printer);
    let shards = watched.run(|protector| protector.split(&file, data, parity, directory))?;
    let names = || shards.iter().map(|shard| shard.to_string_lossy()).collect::<Vec<_>>();
    let json = || json!({ "file": file.to_string_lossy(), "data": data, "parity": parity, "shards": names() });
    printer.result(json, || shards.iter().map(|shard| shown(shard)).collect::<Vec<_>>().join("\n"))?;
    printer.note(format!("any {data} of these {} shards give the file back", shards.len()));
    Ok(Verdict::Whole)
}
