//! Arguments that several commands share.

use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::ValueEnum;
use codeword::Code;
use codeword::stream::Format;

use crate::print;

/// Parses a spec, and passes on what its writer should know.
pub fn parse_code(spec: &str) -> Result<Code> {
    let code: Code = spec.parse()?;
    print::alert(code.warnings().iter().map(|warning| format!("warning: {warning}")));
    Ok(code)
}

#[derive(clap::Args)]
pub struct Stream {
    /// The file to read [default: standard input, also named by -]
    #[arg(value_name = "IN")]
    input: Option<PathBuf>,

    /// The file to write; it appears only when it is complete
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// The layout of the coded side
    #[arg(long, value_enum, default_value = "bytes", ignore_case = true)]
    format: FormatName,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    /// Symbols packed most significant bit first
    Bytes,
    /// A bit a byte
    Bits,
    /// A word a line, on both sides
    Text,
    /// A signed byte a bit: positive means 1, and 0 is an erasure
    I8,
    /// The same plus 128: 255 is a sure 1
    U8,
    /// A little-endian float a bit, of any amplitude: positive means 1
    F32,
    /// The same, but positive means 0
    Llr,
}

impl Stream {
    /// The names that `--word` excludes.
    pub const ARGUMENTS: [&str; 3] = ["input", "output", "format"];

    /// The input file, or `None` for standard input.
    pub fn input(&self) -> Option<&Path> {
        self.input.as_deref().filter(|path| *path != Path::new("-"))
    }

    /// Whether `-o` is given.
    pub fn has_output(&self) -> bool {
        self.output.is_some()
    }

    /// The output file, or `None` for standard output.
    pub fn output(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| *path != Path::new("-"))
    }

    pub fn format(&self) -> Format {
        match self.format {
            FormatName::Bytes => Format::Bytes,
            FormatName::Bits => Format::Bits,
            FormatName::Text => Format::Text,
            FormatName::I8 => Format::I8,
            FormatName::U8 => Format::U8,
            FormatName::F32 => Format::F32,
            FormatName::Llr => Format::Llr,
        }
    }
}

#[derive(clap::Args)]
pub struct Seed {
    /// Repeats the damage of an earlier run [default: a new seed, which is reported]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
}

impl Seed {
    pub fn or_random(&self) -> u64 {
        // Short enough to type, and exact in any JSON reader.
        self.seed.unwrap_or_else(|| RandomState::new().hash_one(()) % 1_000_000_000)
    }
}

/// The channel models, for `--help`.
pub fn channel_help() -> String {
    let rows = codeword_lab::Channel::models().map(|(usage, meaning, _)| format!("  {usage}\n      {meaning}"));
    format!("Models:\n{}", rows.collect::<Vec<_>>().join("\n"))
}
