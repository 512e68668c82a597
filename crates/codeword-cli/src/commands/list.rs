//! `codeword list`.

use anyhow::{Result, bail};
use codeword::spec::{Family, Kind, families};
use codeword::{Code, Crc};
use codeword_lab::{Channel, ChannelModel};
use serde_json::{Map, Value, json};

use super::Verdict;
use crate::print::{Printer, columns};

/// List the codes, their decoders, the stages of chains, the presets and the channels
#[derive(clap::Args)]
pub struct Arguments {
    /// Show one name in full, with its keys
    name: Option<String>,
}

pub fn run(arguments: Arguments, printer: Printer) -> Result<Verdict> {
    let Some(name) = arguments.name else {
        printer.result(overview_json, overview_text)?;
        return Ok(Verdict::Whole);
    };
    if let Some(model) = Channel::models().iter().find(|model| model.name().eq_ignore_ascii_case(&name)) {
        printer.result(
            || channel_json(model),
            || format!("{}\n{}\ne.g. {}", model.usage(), model.summary(), model.example()),
        )?;
        return Ok(Verdict::Whole);
    }
    let Some(family) = families().iter().find(|family| family.name().eq_ignore_ascii_case(&name)) else {
        if name.parse::<Code>().is_ok() || name.parse::<Crc>().is_ok() {
            bail!("`{name}` is one code, not a family; `codeword info '{name}'` describes it");
        }
        let channels = Channel::models().iter().map(ChannelModel::name);
        let names: Vec<_> = families().iter().map(Family::name).chain(channels).collect();
        bail!("nothing is named `{name}`; choose from {}", names.join(", "));
    };
    let catalogue = || {
        columns(Crc::catalogue().map(|(name, aliases)| [format!("  {name}"), aliases.collect::<Vec<_>>().join(", ")]))
    };
    let more = if family.name() == "crc" { format!("\n\nNames and aliases\n{}", catalogue()) } else { String::new() };
    printer.result(|| family_json(family), || family_text(family) + &more)?;
    Ok(Verdict::Whole)
}

fn channel_json(model: &ChannelModel) -> Value {
    json!({ "usage": model.usage(), "summary": model.summary(), "example": model.example() })
}

fn overview_json() -> Value {
    json!({
        "families": families().iter().map(family_json).collect::<Value>(),
        "crcs": Crc::catalogue().map(|(name, aliases)| json!({ "name": name, "aliases": aliases.collect::<Value>() })).collect::<Value>(),
        "channels": Channel::models().iter().map(channel_json).collect::<Value>(),
    })
}

/// What the example of a preset stands for.
fn stands_for(family: &Family) -> Option<String> {
    (family.kind() == Kind::Preset).then(|| Some(family.example().parse::<Code>().ok()?.to_string()))?
}

fn family_json(family: &Family) -> Value {
    let entry = |(name, meaning): (&str, &str)| (name.to_owned(), Value::from(meaning));
    json!({
        "name": family.name(),
        "kind": format!("{:?}", family.kind()).to_lowercase(),
        "usage": family.usage(),
        "summary": family.summary(),
        "example": family.example(),
        "spec": stands_for(family),
        "keys": family.keys().map(entry).collect::<Map<_, _>>(),
        "decoders": family.decoders().map(entry).collect::<Map<_, _>>(),
    })
}

fn overview_text() -> String {
    let row = |usage, summary, example| [format!("  {usage}"), format!("{summary}\n  e.g. {example}")];
    let family_row = |family: &Family| {
        let [usage, mut text] = row(family.usage(), family.summary(), family.example());
        let decoders: Vec<_> = family.decoders().map(|(name, _)| name).collect();
        if !decoders.is_empty() {
            text += &format!("\n  decoder={}", decoders.join(", "));
        }
        [usage, text]
    };
    let section = |kind| columns(families().iter().filter(|family| family.kind() == kind).map(family_row));
    format!(
        "Codes\n{}\n\nCodes made from others\n{}\n\nOther stages of a chain A | B | C\n{}\n\nPresets\n{}\n\nChannels\n{}\n\n`codeword list NAME` shows a name's keys, and `codeword list crc` the names of CRCs too.",
        section(Kind::Code),
        section(Kind::Construction),
        section(Kind::Stage),
        section(Kind::Preset),
        columns(Channel::models().iter().map(|model| row(model.usage(), model.summary(), model.example()))),
    )
}

fn family_text(family: &Family) -> String {
    let keys = family.keys().map(|(key, meaning)| [format!("  {key}="), meaning.into()]);
    let decoders = family.decoders().map(|(name, meaning)| [format!("  decoder={name}"), meaning.into()]);
    let table = columns(keys.chain(decoders));
    let spec =
        stands_for(family).map(|spec| format!(", which is\n    {}", spec.replace(" | ", "\n  | "))).unwrap_or_default();
    format!("{}\n{}\ne.g. {}{spec}\n\n{table}", family.usage(), family.summary(), family.example()).trim_end().into()
}
