//! Arguments that several commands share.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use anyhow::{Context, Result, anyhow, bail, ensure};
use clap::ValueEnum;
use codeword::Code;
use codeword::algebra::{Field, Polynomial};
use codeword::stream::Format;

use crate::io::{Input, is_standard};
use crate::print;

/// Parses a spec, and passes on what its writer should know.
pub fn parse_code(spec: &str) -> Result<Code> {
    let code: Code = parse_spec(spec)?;
    print::alert(code.warnings().iter().map(|warning| format!("warning: {warning}")));
    Ok(code)
}

pub fn parse_spec<T: FromStr<Err = codeword::Error>>(spec: &str) -> Result<T> {
    spec.parse().map_err(|error: codeword::Error| match spec.contains('.') && Path::new(spec).is_file() {
        true => anyhow!("{spec} is a file, where a code should stand; name the code first, as `codeword list` shows"),
        false => error.into(),
    })
}

/// Catches a word that stands where a file should.
pub fn refuse_bare_word(path: &Path) -> Result<()> {
    let text = path.to_string_lossy();
    let is_word = text.starts_with("hex:") || text.chars().all(|c| c.is_ascii_digit() || " ,?*".contains(c));
    ensure!(!is_word || path.exists(), "cannot read {text}: there is no such file; for a word, write --word '{text}'");
    Ok(())
}

/// The order of a field, such as 256, 2^8 or GF(256).
pub fn parse_order(text: &str) -> Result<u32> {
    let text = text.trim().to_ascii_uppercase();
    let text = text.strip_prefix("GF(").and_then(|rest| rest.strip_suffix(')')).unwrap_or(&text);
    let (base, exponent) = text.split_once('^').unwrap_or((text, "1"));
    let [base, exponent] = [base, exponent].map(|number| number.trim().parse::<u32>().ok());
    let order = base.zip(exponent).and_then(|(base, exponent)| base.checked_pow(exponent));
    order.context("expected a power of a prime up to 65536, such as 256 or 2^8")
}

#[derive(clap::Args)]
pub struct FieldDefinition {
    /// The field polynomial, with its leading term [default: the customary one, or Conway's]
    #[arg(long, value_name = "POLY", global = true)]
    field: Option<String>,

    /// The primitive element α [default: x, or else the least]
    #[arg(long, value_name = "A", global = true)]
    alpha: Option<u16>,
}

impl FieldDefinition {
    /// Without an order, the polynomial is binary and gives it.
    pub fn with_order(&self, order: Option<u32>) -> Result<Field> {
        let mut field = Field::new(order.unwrap_or(2))?;
        if let Some(text) = &self.field {
            let polynomial = Polynomial::parse(text, &Field::new(field.characteristic())?)?;
            if order.is_some() && polynomial.degree() != Some(field.degree() as usize) {
                bail!(
                    "{field} needs a polynomial of degree {}, not {polynomial}; include the leading term",
                    field.degree()
                );
            }
            field = Field::with_polynomial(&polynomial)?;
        }
        Ok(self.alpha.map_or(Ok(field.clone()), |alpha| field.with_primitive_element(alpha))?)
    }
}

#[derive(clap::Args)]
pub struct Symbols {
    /// The order of the field, such as 256 or 2^8 [default: 2]
    #[arg(long, value_name = "Q", value_parser = parse_order, global = true)]
    q: Option<u32>,

    #[command(flatten)]
    definition: FieldDefinition,
}

impl Symbols {
    pub fn field(&self) -> Result<Field> {
        self.definition.with_order(self.q)
    }
}

#[derive(clap::Args)]
pub struct Limit {
    /// List at most N
    #[arg(long, value_name = "N", conflicts_with = "all")]
    limit: Option<usize>,

    /// List them all, as they are found
    #[arg(long)]
    all: bool,
}

impl Limit {
    pub fn or(&self, usual: usize) -> usize {
        if self.all { usize::MAX } else { self.limit.unwrap_or(usual) }
    }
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
pub enum FormatName {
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
    /// The values of f32 written as numbers, in text or CSV
    SoftText,
    /// The same, but positive means 0
    LlrText,
}

impl FormatName {
    pub fn is_text(self) -> bool {
        matches!(self, Self::Text | Self::SoftText | Self::LlrText)
    }
}

impl Stream {
    /// The names that `--word` excludes.
    pub const ARGUMENTS: [&str; 3] = ["input", "output", "format"];

    /// The input file, or `None` for standard input.
    pub fn input(&self) -> Option<&Path> {
        self.input.as_deref().filter(|path| !is_standard(path))
    }

    /// Whether `-o` is given.
    pub fn has_output(&self) -> bool {
        self.output.is_some()
    }

    /// The output file, or `None` for standard output.
    pub fn output(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !is_standard(path))
    }

    pub fn format(&self) -> Format {
        self.format.into()
    }

    /// Keeps coded bytes off a terminal, unless `-o -` asks for them.
    pub fn spare_terminal(&self) -> Result<()> {
        ensure!(
            self.has_output() || self.format.is_text() || !std::io::stdout().is_terminal(),
            "the output is not text, and would garble the terminal; add -o OUT or a pipe, or use --format text"
        );
        Ok(())
    }

    /// The message side as the encoder takes it.
    pub fn open_message(&self, code: &Code) -> Result<Input> {
        let is_text = self.format() == Format::Text;
        Input::open(self.input())?.samples_if(code.audio_channels().filter(|_| !is_text))
    }
}

impl From<FormatName> for Format {
    fn from(name: FormatName) -> Self {
        match name {
            FormatName::Bytes => Self::Bytes,
            FormatName::Bits => Self::Bits,
            FormatName::Text => Self::Text,
            FormatName::I8 => Self::I8,
            FormatName::U8 => Self::U8,
            FormatName::F32 => Self::F32,
            FormatName::Llr => Self::Llr,
            FormatName::SoftText => Self::SoftText,
            FormatName::LlrText => Self::LlrText,
        }
    }
}

#[derive(clap::Args)]
pub struct Wav {
    /// For a code of audio: write a WAV file, as for an OUT that ends in .wav
    #[arg(long)]
    wav: bool,
}

impl Wav {
    /// The channels of the output, if it is to be a WAV file.
    pub fn channels(&self, code: &Code, stream: &Stream) -> Result<Option<usize>> {
        let is_named =
            stream.output().and_then(Path::extension).is_some_and(|ending| ending.eq_ignore_ascii_case("wav"));
        match code.audio_channels().filter(|_| stream.format() != Format::Text) {
            None if self.wav => {
                bail!("--wav is for a stream of audio, as of cd-audio or a chain that begins with conceal")
            }
            channels => Ok(channels.filter(|_| self.wav || is_named)),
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
        self.seed.unwrap_or_else(codeword_lab::internal::new_seed)
    }
}

/// The channel models, for `--help`.
pub fn channel_help() -> String {
    let rows =
        codeword_lab::Channel::models().iter().map(|model| format!("  {}\n      {}", model.usage(), model.summary()));
    format!("Models:\n{}", rows.collect::<Vec<_>>().join("\n"))
}
