//! The files of a circuit's Verilog.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use codeword_circuit::verilog::Module;
use serde_json::{Value, json};

use crate::io::{Output, is_standard};
use crate::print::Printer;

#[derive(clap::Args)]
pub struct Verilog {
    /// Write the circuit as Verilog-2005; - prints it
    #[arg(long, value_name = "FILE", global = true)]
    verilog: Option<PathBuf>,

    /// Write a bench that prints PASS or FAIL; without --verilog it includes the circuit
    #[arg(long, value_name = "FILE", global = true)]
    testbench: Option<PathBuf>,

    /// The bits a clock, up to 512, for a CRC or the encoder of a binary cyclic code [default: one symbol]
    #[arg(long, value_name = "BITS", global = true)]
    pub width: Option<usize>,

    /// The name of the module [default: that of its file]
    #[arg(long, value_name = "NAME", global = true, alias = "name")]
    module: Option<String>,
}

impl Verilog {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.verilog.iter().chain(&self.testbench).map(PathBuf::as_path).filter(|path| !is_standard(path))
    }

    pub fn is_asked(&self) -> bool {
        self.verilog.is_some() || self.testbench.is_some()
    }

    pub fn is_printed(&self) -> bool {
        self.verilog.iter().chain(&self.testbench).any(|path| is_standard(path))
    }

    pub fn check(&self) -> Result<()> {
        let is_idle = self.width.is_none() && self.module.is_none();
        ensure!(
            self.is_asked() || is_idle,
            "--width and --module are for Verilog; add --verilog FILE or --testbench FILE"
        );
        self.paths().try_for_each(Output::probe)
    }

    /// `description` has a few words from which a name can be made. The result has the keys for `--json`.
    pub fn write(&self, module: &Module, description: &str, printer: Printer) -> Result<Value> {
        let file = self.verilog.as_deref().and_then(Path::file_stem).and_then(|stem| stem.to_str());
        let name = self.module.clone().unwrap_or_else(|| module.usual_name(file, description));
        module.check_name(&name)?;
        let source = module.source(&name, file);
        let bench = self.testbench.as_ref().map(|_| module.bench(&name)).transpose()?;
        let bench = bench.map(|bench| if self.verilog.is_some() { bench } else { format!("{source}\n{bench}") });
        for (path, text) in self.verilog.iter().zip([source]).chain(self.testbench.iter().zip(bench)) {
            Output::save(path, text)?;
        }
        let files: Vec<_> = self.paths().map(|path| path.display().to_string()).collect();
        // Only a command that can be pasted as it stands is offered.
        let is_plain = |file: &String| file.chars().all(|letter| letter.is_alphanumeric() || "._-/".contains(letter));
        let run = (self.testbench.is_some() && !self.is_printed() && files.iter().all(is_plain))
            .then(|| format!("; `iverilog -o bench {} && vvp bench` runs its bench", files.join(" ")));
        if !files.is_empty() {
            printer.note(format!("wrote the module {name}{}", run.unwrap_or_default()));
        }
        Ok(json!({ "module": name, "files": files }))
    }
}
