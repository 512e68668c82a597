//! The `codeword` program: arguments and printing only, a file for each command.

mod archive;
mod checksum_list;
mod commands;
mod diagnostic;
mod erasures;
mod explain;
mod io;
mod options;
mod patience;
mod print;
mod progress;

use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use commands::{
    Verdict, bounds, channel, circuit, completions, crc, cyclic, decode, encode, equivalent, field, identify, info,
    join, list, man, poly, protect, repair, simulate, split, transmit, verify,
};
use print::Printer;

/// Far above any machine's cores; more would only use up memory.
const MOST_THREADS: usize = 1024;

const AFTER_HELP: &str = "\
Examples:
  codeword encode 'rs(255,223)' photo.jpg -o photo.rs
  codeword decode 'rs(255,223)' photo.rs -o photo.jpg
  codeword decode 'rs(7,3)' --word '2?44707'
  codeword decode ccsds --format i8 pass.i8 -o frames.bin
  codeword transmit 'rs(255,223)' --channel bsc:0.002 photo.jpg
  codeword simulate 'bch(127,106)' 'conv(7,[171,133])' --ebn0 0:6:0.5 --plot ber.svg
  codeword protect photos/ && codeword verify photos/
  codeword identify captured.bin --length 255
  codeword info 'qr(47)' --show distance,weights
  codeword decode 'bch(15,7)' --word 110111101011000 --explain

Exit status: 0 done; 1 data is damaged or lost, or nothing was found; 2 a bad spec, argument, input or I/O error.
CODEWORD_KERNEL=portable, ssse3, neon, avx2 or avx512 caps the vector instructions.";

/// Classical error-correcting codes. One string names a code, and every command takes it.
#[derive(Parser)]
#[command(name = "codeword", bin_name = "codeword", version, after_help = AFTER_HELP, max_term_width = 120)]
struct Arguments {
    #[command(subcommand)]
    command: Command,

    #[command(flatten)]
    printer: Printer,

    /// The number of threads that do the coding [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = parse_threads, help_heading = "Every command")]
    threads: Option<usize>,
}

#[derive(Subcommand)]
enum Command {
    Encode(encode::Arguments),
    Decode(decode::Arguments),
    Channel(channel::Arguments),
    Transmit(transmit::Arguments),
    Simulate(simulate::Arguments),
    Crc(crc::Arguments),
    Protect(protect::Arguments),
    Verify(verify::Arguments),
    Repair(repair::Arguments),
    Split(split::Arguments),
    Join(join::Arguments),
    Identify(identify::Arguments),
    Info(info::Arguments),
    Equivalent(equivalent::Arguments),
    Bounds(bounds::Arguments),
    Field(field::Arguments),
    Poly(poly::Arguments),
    Cyclic(cyclic::Arguments),
    Circuit(circuit::Arguments),
    List(list::Arguments),
    Completions(completions::Arguments),
    Man(man::Arguments),
}

fn parse_threads(text: &str) -> Result<usize, &'static str> {
    let count = text.parse::<usize>().ok().filter(|&count| count > 0);
    count.map(|count| count.min(MOST_THREADS)).ok_or("expected 1 or more; leave it out to use every core")
}

fn main() -> ExitCode {
    let status = match run() {
        Ok(Verdict::Whole) => ExitCode::SUCCESS,
        Ok(Verdict::Damaged) => ExitCode::from(1),
        Ok(Verdict::Incomplete) => ExitCode::from(2),
        Err(error) => {
            diagnostic::show(&error);
            ExitCode::from(2)
        }
    };
    if io::interrupt::has_come() { ExitCode::from(io::interrupt::STATUS) } else { status }
}

fn run() -> Result<Verdict> {
    let version = format!("{} (kernel: {})", env!("CARGO_PKG_VERSION"), codeword::kernel()?);
    let Arguments { command, printer, threads } =
        Arguments::from_arg_matches(&Arguments::command().version(version).get_matches())?;
    if let Some(threads) = threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build_global()?;
    }
    match command {
        Command::Encode(arguments) => encode::run(arguments, printer),
        Command::Decode(arguments) => decode::run(arguments, printer),
        Command::Channel(arguments) => channel::run(arguments, printer),
        Command::Transmit(arguments) => transmit::run(arguments, printer),
        Command::Simulate(arguments) => simulate::run(arguments, printer),
        Command::Crc(arguments) => crc::run(arguments, printer),
        Command::Protect(arguments) => protect::run(arguments, printer),
        Command::Verify(arguments) => verify::run(arguments, printer),
        Command::Repair(arguments) => repair::run(arguments, printer),
        Command::Split(arguments) => split::run(arguments, printer),
        Command::Join(arguments) => join::run(arguments, printer),
        Command::Identify(arguments) => identify::run(arguments, printer),
        Command::Info(arguments) => info::run(arguments, printer),
        Command::Equivalent(arguments) => equivalent::run(arguments, printer),
        Command::Bounds(arguments) => bounds::run(arguments, printer),
        Command::Field(arguments) => field::run(arguments, printer),
        Command::Poly(arguments) => poly::run(arguments, printer),
        Command::Cyclic(arguments) => cyclic::run(arguments, printer),
        Command::Circuit(arguments) => circuit::run(arguments, printer),
        Command::List(arguments) => list::run(arguments, printer),
        Command::Completions(arguments) => completions::run(arguments, Arguments::command()),
        Command::Man(_) => man::run(Arguments::command()),
    }
}
