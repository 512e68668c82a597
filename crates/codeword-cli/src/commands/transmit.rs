//! `codeword transmit`.

use anyhow::Result;
use codeword::stream::Format;
use codeword_lab::{Channel, Report, Transmission};
use serde_json::json;

use super::Verdict;
use super::channel::{damage_json, damage_text};
use super::decode::{summary_json, summary_text};
use crate::io::{Output, pump};
use crate::options::{Seed, Stream, Wav, channel_help, parse_code};
use crate::print::{Printer, count};

/// Encode, damage and decode in one go, and report what came back
#[derive(clap::Args)]
#[command(after_help = channel_help())]
pub struct Arguments {
    /// The code, such as 'rs(255,223)'; `codeword list` shows them all
    code: String,

    /// The model of the damage, such as bsc:0.002
    #[arg(long, value_name = "MODEL")]
    channel: String,

    #[command(flatten)]
    stream: Stream,

    #[command(flatten)]
    wav: Wav,

    #[command(flatten)]
    seed: Seed,
}

pub fn run(Arguments { code, channel, stream, wav, seed }: Arguments, printer: Printer) -> Result<Verdict> {
    let (code, channel, seed): (_, Channel, _) = (parse_code(&code)?, channel.parse()?, seed.or_random());
    let is_text = stream.format() == Format::Text;
    let mut transmission = Transmission::new(&code, &channel, stream.format(), seed)?;
    let input = stream.open_message(&code)?;
    let path = stream.has_output().then(|| stream.output());
    let output = path
        .map_or(Ok(Output::nowhere()), |path| Output::create(path, &[&input]))?
        .wav_if(wav.channels(&code, &stream)?);
    let totals = pump(input, output, transmission.batch_size(), printer, |piece, received, progress| {
        let failures =
            if piece.is_empty() { transmission.finish(received) } else { transmission.push(piece, received) }?;
        // Offsets are of use only in data that is kept.
        if path.is_some() {
            progress.alert(&failures);
        }
        Ok(())
    })?;
    let report = transmission.report();
    if totals.is_cut_short {
        return Ok(Verdict::whole_if(report.wrong == 0 && report.summary.failed == 0));
    }
    let unit = if is_text { "line" } else { "byte" };
    let text = format!(
        "sent      {}\nchannel   {}\ndecoder   {}\nreceived  {}",
        count(report.sent, unit),
        damage_text(&channel, seed, report.damage),
        summary_text(&report.summary),
        outcome(&report, unit),
    );
    let json = || {
        let mut json = summary_json(&report.summary, report.is_whole());
        json["damage"] = damage_json(&channel, seed, report.damage);
        json["data"] = json!({ "unit": unit, "sent": report.sent, "received": report.received, "wrong": report.wrong });
        json
    };
    match path {
        Some(None) => printer.note(text),
        _ => printer.result(json, || text)?,
    }
    Ok(Verdict::whole_if(report.is_whole()))
}

fn outcome(report: &Report, unit: &str) -> String {
    let received = count(report.received, unit);
    match (report.wrong, report.sent - report.received) {
        (0, 0) if report.is_whole() => format!("{received}, identical to what was sent"),
        (0, 0) => format!("{received}, identical to what was sent, though the decoder could not vouch for them"),
        (wrong, 0) => format!("{received}, {wrong} of them WRONG"),
        (wrong, missing) => format!("{received}, {wrong} of them wrong, and {missing} MISSING"),
    }
}
