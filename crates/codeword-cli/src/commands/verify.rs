//! `codeword verify`.

use std::path::PathBuf;

use anyhow::Result;
use codeword_protect::Protector;

use super::Verdict;
use crate::archive::{Finding, each_file, findings};
use crate::print::Printer;

/// Check files and their recovery files, and say whether any damage can be repaired
#[derive(clap::Args)]
pub struct Arguments {
    /// Files, or directories to walk
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
}

pub fn run(Arguments { paths }: Arguments, printer: Printer) -> Result<Verdict> {
    each_file(&paths, Protector::new(), printer, |protector, path| {
        let report = protector.verify(path)?;
        let advice = (report.was_edited && !report.is_foreign).then(|| "if it was, run protect".into());
        let (text, is_routine) = (findings::text(&report, "repairable", advice), report.is_intact());
        Ok(Finding { verdict: Verdict::whole_if(is_routine), is_routine, text, json: findings::json(&report) })
    })
}
