//! `codeword protect`.

use std::path::PathBuf;

use anyhow::Result;
use codeword_protect::{Protection, Protector};
use serde_json::json;

use super::Verdict;
use crate::archive::{Finding, each_file};
use crate::print::Printer;

const EXAMPLES: &str = "\
Examples:
  codeword protect photos/ --redundancy 5%
  codeword verify photos/
  codeword repair photos/";

/// Write FILE.cw beside each file, from which it can be repaired
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files, or directories to walk
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,

    /// The parity, from 1% to 100% of the file [default: 10%, or what the recovery file has]
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    redundancy: Option<f64>,

    /// Take each file as right, even if its recovery file shows that it has rotted
    #[arg(long)]
    force: bool,
}

fn percent(text: &str) -> Result<f64, &'static str> {
    text.trim().trim_end_matches('%').trim_end().parse().map_err(|_| "expected a percentage, such as 10%")
}

pub fn run(Arguments { paths, redundancy, force }: Arguments, printer: Printer) -> Result<Verdict> {
    let protector = Protector::new().force(force);
    let protector = redundancy.map_or(Ok(protector.clone()), |percent| protector.redundancy(percent))?;
    each_file(&paths, protector, printer, |protector, path| {
        let protection = protector.protect(path)?;
        let (status, text) = match protection {
            Protection::Created => ("created", "protected"),
            Protection::Kept => ("kept", "up to date"),
            Protection::Updated => ("updated", "protected anew"),
            Protection::Rotten => (
                "rotten",
                "its content has changed and its modification time has not, which is rot\n  \
                 the recovery file stays; run repair, or protect --force if the file is right",
            ),
            _ => (
                "obstructed",
                "its .cw file is destroyed, or is no recovery file\n  it stays; protect --force replaces it",
            ),
        };
        let (is_routine, json) = (protection.is_protected(), json!({ "status": status }));
        Ok(Finding { verdict: Verdict::whole_if(is_routine), is_routine, text: text.into(), json })
    })
}
