//! `codeword completions`.

use anyhow::Result;
use clap_complete::Shell;

use super::Verdict;
use crate::print;

const EXAMPLES: &str = "\
Examples:
  codeword completions bash > codeword.bash
  codeword completions zsh > _codeword";

/// Print the script with which a shell completes commands and options
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The shell
    shell: Shell,
}

pub fn run(arguments: Arguments, mut program: clap::Command) -> Result<Verdict> {
    // The generator panics if it cannot write.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut program, "codeword", &mut script);
    print::stream(|output| output.write_all(&script))?;
    Ok(Verdict::Whole)
}
