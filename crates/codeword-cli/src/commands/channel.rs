//! `codeword channel`.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use codeword::algebra::Field;
use codeword::stream::Format;
use codeword_lab::{Channel, Damage, Noise};
use serde_json::{Value, json};

use super::Verdict;
use crate::io::{Input, Output, is_standard, pump};
use crate::options::{Seed, Stream, channel_help, parse_order};
use crate::print::{Printer, count};

const BATCH_BYTES: usize = 1 << 18;
/// A float for each bit makes a stream 32 times as long.
const SOFT_BATCH_BYTES: usize = 1 << 15;

/// Damage a stream, as a noisy channel would
#[derive(clap::Args)]
#[command(after_help = channel_help())]
pub struct Arguments {
    /// The model of the damage, such as bsc:0.01
    model: String,

    #[command(flatten)]
    stream: Stream,

    #[command(flatten)]
    seed: Seed,

    /// The number of values that a symbol has [default: 256 for bytes, 2 for bits; text needs it]
    #[arg(long, value_name = "Q", value_parser = parse_order)]
    q: Option<u32>,

    /// Where the erasure channel writes the mask for `decode --erasures` [default: OUT.mask]
    #[arg(long, value_name = "FILE")]
    mask: Option<PathBuf>,
}

pub fn run(arguments: Arguments, printer: Printer) -> Result<Verdict> {
    let (channel, seed): (Channel, _) = (arguments.model.parse()?, arguments.seed.or_random());
    let (format, path) = (arguments.stream.format(), arguments.stream.output());
    let order = match (arguments.q, format) {
        (Some(order), _) => order,
        (None, Format::Text) => bail!("a text stream needs the order of its field, such as --q 2 or --q 256"),
        (None, Format::Bytes) => 256,
        (None, _) => 2,
    };
    let mut noise = Noise::new(&channel, &Field::new(order)?, format, seed)?;
    let mask_path = mask_path(channel.erases() && format != Format::Text, arguments.mask, path)?;
    arguments.stream.spare_terminal()?;
    let input = Input::open(arguments.stream.input())?;
    let output = Output::create(path, &[&input])?;
    let mut masks = mask_path.as_deref().map_or(Ok(Output::nowhere()), |path| Output::create(Some(path), &[&input]))?;
    if masks.clashes_with(&output) {
        bail!("the mask and the output are the same file; name two");
    }
    let totals = pump(
        input,
        output,
        if channel.is_soft() { SOFT_BATCH_BYTES } else { BATCH_BYTES },
        printer,
        |piece, received, _| {
            let mut mask = masks.buffer();
            if piece.is_empty() { noise.finish(received) } else { noise.push(piece, received, &mut mask) }?;
            // Only the reader of the data may end the stream quietly.
            masks.write(mask).map_err(|error| anyhow!("{error:#}"))
        },
    )?;
    if !totals.is_cut_short {
        masks.complete()?;
        let mut json = damage_json(&channel, seed, noise.damage());
        (json["bytes_in"], json["bytes_out"]) = (totals.read.into(), totals.written.into());
        let mut text = damage_text(&channel, seed, noise.damage());
        if let Some(path) = mask_path.as_deref().map(Path::display) {
            json["mask"] = path.to_string().into();
            text += &format!("; the mask is {path}");
        }
        printer.summary(json, Some(text))?;
    }
    Ok(Verdict::Whole)
}

fn mask_path(is_needed: bool, named: Option<PathBuf>, output: Option<&Path>) -> Result<Option<PathBuf>> {
    match (named, output) {
        (None, _) if !is_needed => Ok(None),
        (Some(_), _) if !is_needed => bail!("there is no mask: only the erasure channel makes one, and not for text"),
        (Some(mask), _) if is_standard(&mask) => bail!("--mask needs the name of a file"),
        (Some(mask), _) => Ok(Some(mask)),
        (None, Some(output)) if output.is_file() || !output.exists() => {
            let mut mask = output.as_os_str().to_owned();
            mask.push(".mask");
            Ok(Some(mask.into()))
        }
        (None, _) => bail!("the erasure channel also writes a mask: add --mask FILE, or -o OUT for OUT.mask"),
    }
}

fn unit(channel: &Channel) -> &'static str {
    if channel.strikes_symbols() { "symbol" } else { "bit" }
}

pub(super) fn damage_json(channel: &Channel, seed: u64, damage: Damage) -> Value {
    json!({
        "channel": channel.to_string(),
        "seed": seed,
        "unit": unit(channel),
        "sent": damage.sent,
        "changed": damage.changed,
        "erased": damage.erased,
    })
}

pub(super) fn damage_text(channel: &Channel, seed: u64, damage: Damage) -> String {
    let (verb, struck) = if channel.erases() { ("erased", damage.erased) } else { ("changed", damage.changed) };
    format!("{channel} {verb} {struck} of {} (seed {seed})", count(damage.sent, unit(channel)))
}
