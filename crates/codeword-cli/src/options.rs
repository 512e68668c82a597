//! Arguments that several commands share.

use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::ValueEnum;
use codeword::Code;
use codeword::algebra::{Field, Polynomial};
use codeword::stream::Format;

use crate::io::Input;
use crate::print;

/// Parses a spec, and passes on what its writer should know.
pub fn parse_code(spec: &str) -> Result<Code> {
    let code: Code = spec.parse()?;
    print::alert(code.warnings().iter().map(|warning| format!("warning: {warning}")));
    Ok(code)
}

/// The order of a field, such as 256 or 2^8.
pub fn parse_order(text: &str) -> Result<u32> {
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
        self.format.into()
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
        // Short enough to type, and exact in any JSON reader.
        self.seed.unwrap_or_else(|| RandomState::new().hash_one(()) % 1_000_000_000)
    }
}

/// The channel models, for `--help`.
pub fn channel_help() -> String {
    let rows =
        codeword_lab::Channel::models().iter().map(|model| format!("  {}\n      {}", model.usage(), model.summary()));
    format!("Models:\n{}", rows.collect::<Vec<_>>().join("\n"))
}
