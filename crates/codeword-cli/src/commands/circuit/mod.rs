//! `codeword circuit`.

mod trace;
mod verilog;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use codeword::Crc;
use codeword::algebra::Polynomial;
use codeword::internal::Blueprint;
use codeword_circuit::Design;
use codeword_circuit::verilog::{Direction, Module};
use codeword_render::sheet::Style;
use verilog::Verilog;

use super::Verdict;
use crate::io::check_apart;
use crate::options::{Symbols, parse_code};
use crate::print::Printer;

const EXAMPLES: &str = "\
Examples:
  codeword circuit divide 1+x+x^3 --trace 10110
  codeword circuit encoder 'hamming(3)' --trace 1010 --svg encoder.svg --clock 4
  codeword circuit encoder CRC-32 --width 64 --verilog crc32.v --testbench bench.v
  codeword circuit decoder 'secded(72,64)' --verilog secded.v";

/// Trace a shift-register circuit, draw it, or write it as Verilog
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    circuit: Circuit,

    #[command(flatten)]
    views: Views,

    #[command(flatten)]
    verilog: Verilog,

    #[command(flatten)]
    style: Style,
}

#[derive(clap::Args)]
struct Views {
    /// Print every clock for this word: a code's message or word, or the symbols in the order in which they enter
    #[arg(long, value_name = "WORD", global = true, allow_hyphen_values = true)]
    trace: Option<String>,

    /// Draw the circuit; a name that ends in .png gives a PNG
    #[arg(long, value_name = "FILE", global = true)]
    svg: Option<PathBuf>,

    /// Draw the registers after so many clocks of the trace [default: when the word has entered]
    #[arg(long, value_name = "N", global = true)]
    clock: Option<usize>,
}

#[derive(clap::Args)]
struct Fixed {
    /// The polynomial that is wired in, such as 1+x+x^3
    #[arg(value_name = "POLY", allow_hyphen_values = true)]
    polynomial: String,

    #[command(flatten)]
    symbols: Symbols,
}

#[derive(clap::Args)]
struct Coder {
    /// The code, such as 'bch(15,7)'; for an encoder, also the name of a CRC
    code: String,

    /// [default: serial, except for the Verilog of Hamming decoders, and for codes that have no shift register]
    #[arg(long, value_enum, ignore_case = true)]
    form: Option<Form>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Form {
    /// A shift register, with a clock
    Serial,
    /// The whole word at once, as Verilog only
    Combinational,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum By {
    /// Divide by the generator
    G,
    /// Multiply by the check polynomial
    H,
}

#[derive(clap::Subcommand)]
enum Circuit {
    /// Multiplies by a polynomial, lowest degree first
    Multiply(Fixed),
    /// Divides by a polynomial, highest degree first
    Divide(Fixed),
    /// The encoder of a cyclic, convolutional or binary linear code, or the register of a CRC
    Encoder(Coder),
    /// The syndrome of a cyclic code
    Syndrome {
        /// The code, such as 'bch(15,7)'
        code: String,

        /// The polynomial that is wired in
        #[arg(long, value_enum, default_value = "g", ignore_case = true)]
        by: By,
    },
    /// Meggitt's decoder of a cyclic code, or a combinational one for a single error
    Decoder(Coder),
}

enum Built {
    Clocked(Box<Design>),
    Combinational(Box<Module<'static>>),
}

impl Fixed {
    fn read(&self) -> Result<Polynomial> {
        Ok(Polynomial::parse(&self.polynomial, &self.symbols.field()?)?)
    }
}

impl Arguments {
    /// The circuit, what it is for as that was typed, and its job.
    fn build(&self) -> Result<(Built, &str, &'static str)> {
        let (design, subject, job) = match &self.circuit {
            Circuit::Multiply(fixed) => (Design::multiplier(&fixed.read()?), &fixed.polynomial, "multiplier"),
            Circuit::Divide(fixed) => (Design::divider(&fixed.read()?), &fixed.polynomial, "divider"),
            Circuit::Syndrome { code, by } => (Design::syndrome(&parse_code(code)?, *by == By::G), code, "syndrome"),
            Circuit::Encoder(coder) => return Ok((self.coder(coder, Direction::Encoder)?, &coder.code, "encoder")),
            Circuit::Decoder(coder) => return Ok((self.coder(coder, Direction::Decoder)?, &coder.code, "decoder")),
        };
        Ok((Built::Clocked(design?.into()), subject, job))
    }

    fn coder(&self, Coder { code, form }: &Coder, direction: Direction) -> Result<Built> {
        let is_seen = self.views.trace.is_some() || self.views.svg.is_some();
        let is_encoder = direction == Direction::Encoder;
        let code = match (parse_code(code), code.parse::<Crc>()) {
            (Err(_), Ok(crc)) => {
                ensure!(
                    is_encoder,
                    "to check a CRC, compare it with that of `circuit encoder`; to correct, give k= and correct=1"
                );
                ensure!(
                    *form != Some(Form::Combinational),
                    "a combinational CRC needs the bits of its message; give k="
                );
                return Ok(Built::Clocked(Design::checksum(&crc).into()));
            }
            (Err(_), Err(error)) if code.to_ascii_uppercase().starts_with("CRC-") => return Err(error.into()),
            (code, _) => code?,
        };
        let is_hamming = code.to_string().starts_with("hamming(") && !code.to_string().contains("meggitt");
        let is_serial = match Blueprint::of(&code) {
            Some(Blueprint::Multiples(_)) => {
                is_encoder || !is_hamming || code.field().order() > 2 || self.verilog.width.is_some()
            }
            Some(_) => is_encoder,
            None => false,
        };
        if form.map_or(is_serial || is_seen, |form| form == Form::Serial) {
            return Ok(Built::Clocked(
                if is_encoder { Design::encoder(&code) } else { Design::decoder(&code) }?.into(),
            ));
        }
        let module = Module::combinational(&code, direction)?;
        ensure!(!is_seen, "a combinational circuit has no clocks to trace or draw; use --form serial");
        ensure!(
            self.verilog.width.is_none(),
            "a combinational circuit takes its whole word at once; leave --width out"
        );
        ensure!(self.verilog.is_asked(), "this circuit is combinational, and only for Verilog; add --verilog FILE");
        Ok(Built::Combinational(module.into()))
    }
}

pub fn run(arguments: Arguments, printer: Printer) -> Result<Verdict> {
    let Arguments { views, verilog, style, .. } = &arguments;
    check_apart(&verilog.paths().chain(views.svg.as_deref()).collect::<Vec<_>>())?;
    ensure!(
        views.clock.is_none() || views.trace.is_some() && views.svg.is_some(),
        "--clock is for a picture of a trace; add --trace WORD and --svg FILE"
    );
    verilog.check()?;
    ensure!(
        !verilog.is_printed() || views.trace.is_none() && !printer.json,
        "with -, the Verilog has standard output to itself; name a file for it, or leave --trace and --json out"
    );
    let (built, subject, job) = arguments.build()?;
    let description = if subject.starts_with(char::is_alphabetic) && subject.len() > 1 {
        format!("{subject} {job}")
    } else {
        format!("{job} {subject}")
    };
    let design = match built {
        Built::Clocked(design) => design,
        Built::Combinational(module) => {
            printer.summary(verilog.write(&module, &description, printer)?, None)?;
            return Ok(Verdict::Whole);
        }
    };
    // Whatever can be refused is, before any file is written.
    let shown = trace::Shown::new(&design, subject, views, style.for_working())?;
    let write = || verilog.write(&Module::clocked(&design, verilog.width)?, &description, printer);
    shown.write(verilog.is_asked().then(write).transpose()?, printer)
}
