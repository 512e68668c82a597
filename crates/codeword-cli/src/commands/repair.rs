//! `codeword repair`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use codeword_protect::{Condition, Protector};

use super::Verdict;
use crate::archive::{Finding, each_file, findings, shown};
use crate::io::refuse_pipe;
use crate::print::Printer;

/// Restore damaged files and their recovery files
#[derive(clap::Args)]
pub struct Arguments {
    /// Files, or directories to walk
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,

    /// Write one file here, even if some of it is lost, and change nothing else
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

pub fn run(Arguments { paths, output }: Arguments, printer: Printer) -> Result<Verdict> {
    ensure!(
        output.is_none() || paths.len() == 1 && !paths[0].is_dir(),
        "-o takes the result of one file; name just that"
    );
    refuse_pipe(output.as_deref(), "the file is not written in order, so -o needs a file")?;
    each_file(&paths, Protector::new(), printer, |protector, path| {
        let report =
            output.as_ref().map_or_else(|| protector.repair(path), |output| protector.repair_to(path, output))?;
        let advice = match (&output, report.file) {
            (_, Condition::Unknown) => None,
            (Some(output), Condition::Lost) => Some(format!("what is left is in {}", shown(output))),
            (Some(output), _) => Some(format!("all of it is in {}", shown(output))),
            (None, Condition::Lost) if report.is_foreign => Some("nothing was changed".into()),
            (None, Condition::Lost) => Some("nothing was changed; -o OUT writes what is left".into()),
            (None, _) => report.kept.as_ref().map(|kept| format!("that version is kept as {}", shown(kept))),
        };
        let is_repaired = output.is_none() && report.is_recovered() && !report.is_intact();
        let (text, mut json) = (
            findings::text(&report, if is_repaired { "repaired" } else { "repairable" }, advice),
            findings::json(&report),
        );
        json["repaired"] = is_repaired.into();
        json["kept"] = report.kept.as_ref().map(|kept| kept.to_string_lossy()).into();
        Ok(Finding { verdict: Verdict::whole_if(report.is_recovered()), is_routine: report.is_intact(), text, json })
    })
}
