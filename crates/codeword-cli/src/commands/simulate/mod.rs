//! `codeword simulate`.

mod files;
mod table;

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use codeword::Termination;
use codeword_lab::internal::{conditions, sweep};
use codeword_lab::simulation::{Point, Simulation};
use files::Files;
use table::Table;

use super::Verdict;
use crate::io::interrupt;
use crate::options::{channel_help, parse_code};
use crate::print::{self, Printer};

const TICK: Duration = Duration::from_millis(100);
/// After Ctrl-C, for the frames that are in a decoder.
const LAST_WAIT: Duration = Duration::from_secs(1);

const EXAMPLES: &str = "\
Examples:
  codeword simulate 'bch(127,106)' 'conv(7,[171,133])' ccsds --ebn0 0:6:0.5 --plot ber.svg
  codeword simulate 'rs(255,223)' --channel erasure --crossover 0.08:0.14:0.02
  codeword simulate 'rs(255,223)|interleave(4)' --channel burst:400,9000 --channel burst:600,9000";

/// Measure error rates, with random messages and the real decoders
#[derive(clap::Args)]
#[command(after_help = format!("{EXAMPLES}\n\n{}", channel_help()))]
#[command(group = clap::ArgGroup::new("noise").required(true).multiple(true))]
pub struct Arguments {
    /// The codes, such as 'rs(255,223)'; `codeword list` shows them all
    #[arg(value_name = "CODE", required = true)]
    codes: Vec<String>,

    /// Gaussian noise at these Eb/N0 in dB: 3,4 or FIRST:LAST:STEP
    #[arg(long, value_name = "DB", group = "noise", allow_hyphen_values = true)]
    ebn0: Vec<String>,

    /// Bits flip with these probabilities: 0.01,0.02 or FIRST:LAST:STEP
    #[arg(long, value_name = "P", group = "noise", allow_hyphen_values = true)]
    crossover: Vec<String>,

    /// A point on this channel; give it again for more. Beside --crossover: the bare name bsc, qsc or erasure
    #[arg(long, value_name = "MODEL", group = "noise")]
    channel: Vec<String>,

    /// Give decoders only the signs of Gaussian values
    #[arg(long)]
    hard: bool,

    /// The frame errors that end a point
    #[arg(long, value_name = "N", default_value = "100", value_parser = parse_count)]
    errors: u64,

    /// The frames that end a point which lacks its errors [default: about 2e7 bits sent for each error]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    max_frames: Option<u64>,

    /// The message bits in a frame of a code that has no frames of its own [default: 1024]
    #[arg(long, value_name = "BITS")]
    frame: Option<usize>,

    /// Repeats an earlier run [default: the checkpoint's, or a new seed, which is reported]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,

    /// Keep the counts in this file, and go on from those that it has
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,

    #[command(flatten)]
    files: Files,
}

fn parse_count(text: &str) -> Result<u64> {
    let digits = text.trim().replace('_', "");
    let float = || digits.parse::<f64>().ok().filter(|value| value.fract() == 0.0 && *value >= 0.0);
    digits
        .parse()
        .ok()
        .or_else(|| float().map(|value| value as u64))
        .context("expected a whole number, such as 500 or 1e6")
}

impl Arguments {
    fn simulation(&self) -> Result<Simulation> {
        let values = |texts: &[String]| {
            Ok::<_, codeword_lab::Error>(texts.iter().map(|text| sweep(text)).collect::<Result<Vec<_>, _>>()?.concat())
        };
        let channels: Vec<_> = self.channel.iter().map(String::as_str).collect();
        let (conditions, is_hard) = conditions(&values(&self.ebn0)?, &values(&self.crossover)?, &channels)?;
        if let Some(number) = self.codes.iter().find(|code| sweep(code).is_ok()) {
            bail!("`{number}` stands where a code should; join levels of noise with commas and no space, as in 3,4");
        }
        let codes = self.codes.iter().map(|code| parse_code(code)).collect::<Result<Vec<_>>>()?;
        let mut builder = Simulation::builder(&codes, &conditions).errors(self.errors).hard(self.hard || is_hard);
        builder = self.frame.into_iter().fold(builder, |builder, bits| builder.frame_bits(bits));
        builder = self.max_frames.into_iter().fold(builder, |builder, frames| builder.max_frames(frames));
        builder = self.seed.into_iter().fold(builder, |builder, seed| builder.seed(seed));
        Ok(self.checkpoint.iter().fold(builder, |builder, path| builder.checkpoint(path)).build()?)
    }

    /// What might surprise the reader of the rates.
    fn remarks(&self, points: &[Point]) -> Vec<String> {
        let mut remarks = Vec::new();
        for (name, points) in self.codes.iter().zip(points.chunks(points.len() / self.codes.len())) {
            let (bits, code) = (points[0].curve().frame_bits(), points[0].curve().code());
            if self.frame.is_some_and(|frame| frame != bits) {
                remarks.push(format!("{name} has frames of {bits}, whatever --frame says"));
            }
            if code.as_convolutional().is_some_and(|code| code.termination() == Termination::Truncate) {
                let advice = "termination=tail, or frame= in a preset, adds one";
                remarks.push(format!("the frames of {name} have no tail, so their last bits set a floor; {advice}"));
            }
        }
        remarks
    }
}

pub fn run(arguments: Arguments, printer: Printer) -> Result<Verdict> {
    arguments.files.check_names(arguments.checkpoint.as_deref())?;
    ensure!(!(printer.json && arguments.files.take_standard_output()), "--json prints too, so --csv needs a file");
    let simulation = arguments.simulation()?;
    let (seed, mut points) = (simulation.seed(), simulation.points());
    arguments.files.check(&points)?;
    arguments.remarks(&points).into_iter().for_each(|remark| printer.note(remark));
    let mut table = Table::new(&arguments.codes, seed, printer);
    table.is_muted = arguments.files.take_standard_output();
    let is_unread = || print::reader_has_left() && arguments.checkpoint.is_none() && !arguments.files.are_asked();
    let outcome = follow(simulation, &mut points, |points| table.advance(points).map(|()| !is_unread()));
    if is_unread() {
        return outcome.map(|()| Verdict::Whole);
    }
    table.finish(&points)?;
    if points.iter().any(|point| point.frames() > 0) {
        arguments.files.write(&points, &arguments.codes, seed)?;
    }
    outcome?;
    if !points.iter().all(Point::is_complete) {
        printer.note(match arguments.checkpoint {
            Some(_) => "interrupted; the same command goes on from here",
            None => "interrupted; with --checkpoint FILE, a run can go on later",
        });
    } else if arguments.max_frames.is_none() && points.iter().any(|point| point.frame_errors() < arguments.errors) {
        printer.note("some points ended before they had their errors; --max-frames N lets them run longer");
    }
    Ok(Verdict::Whole)
}

/// Runs a simulation on other threads, so that a slow decoder cannot hold up Ctrl-C, and keeps its latest points.
/// `show` tells whether to go on.
fn follow(
    mut simulation: Simulation,
    points: &mut Vec<Point>,
    mut show: impl FnMut(&[Point]) -> Result<bool>,
) -> Result<()> {
    interrupt::watch();
    let (sender, news) = channel();
    std::thread::spawn(move || {
        let mut sent = Instant::now();
        let outcome = simulation.run(|simulation| {
            if sent.elapsed() >= TICK {
                sent = Instant::now();
                _ = sender.send((simulation.points(), None));
            }
            if interrupt::has_come() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        _ = sender.send((simulation.points(), Some(outcome)));
    });
    let mut interrupted = None;
    loop {
        match news.recv_timeout(TICK) {
            Ok((latest, outcome)) => {
                *points = latest;
                if let Some(outcome) = outcome {
                    return Ok(outcome?);
                }
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => bail!("the simulation broke off"),
        }
        if !show(points)?
            || interrupt::has_come() && interrupted.get_or_insert_with(Instant::now).elapsed() >= LAST_WAIT
        {
            return Ok(());
        }
    }
}
