//! `codeword identify`.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use codeword::identify::{Candidate, Findings, Samples};
use codeword::internal::{decode_text, format_hint};
use codeword::stream::Format;
use codeword::{Code, Word};
use serde_json::{Value, json};

use super::Verdict;
use crate::io::Input;
use crate::options::FormatName;
use crate::print::{Printer, columns};

/// More bytes than the search looks at, in any format.
const MOST_BYTES: usize = 1 << 24;

const EXAMPLES: &str = "\
Examples:
  codeword identify captured.bin --length 255
  codeword identify --format text pager.txt";

/// Work out the code of some captured words
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The samples [default: standard input, also named by -]
    #[arg(value_name = "IN")]
    input: Option<PathBuf>,

    /// The bytes of a word. Without a length, the samples are the stream of a convolutional code
    #[arg(long, value_name = "N")]
    length: Option<u32>,

    /// The bits of a word, for words that do not fill whole bytes
    #[arg(long, value_name = "N", conflicts_with = "length")]
    bits: Option<u32>,

    /// The layout of the samples. Text has a word a line: bits, hex, or a number for each symbol
    #[arg(long, value_enum, default_value = "bytes", ignore_case = true)]
    format: FormatName,
}

impl Arguments {
    fn word_bits(&self) -> Option<usize> {
        let bits = |bytes: usize| match self.format.into() {
            Format::Bytes => bytes.saturating_mul(8),
            Format::F32 | Format::Llr => bytes / 4,
            _ => bytes,
        };
        self.bits.map(|bits| bits as usize).or(self.length.map(|bytes| bits(bytes as usize)))
    }
}

pub fn run(arguments: Arguments, printer: Printer) -> Result<Verdict> {
    let (format, mut bytes) = (arguments.format.into(), Vec::new());
    ensure!(
        format != Format::Text || arguments.word_bits().is_none(),
        "in text each line is a word; leave the length out, or give the samples as bytes"
    );
    let mut input = Input::named(arguments.input.as_deref().unwrap_or(Path::new("-")))?;
    input.announce(printer);
    let is_cut = input.read_up_to(MOST_BYTES, &mut bytes)? == MOST_BYTES;
    ensure!(!bytes.is_empty(), "{} is empty; give it some captured words", input.name());
    if is_cut && arguments.format.is_text() {
        bytes = whole_lines(&bytes)?.into();
    }
    let text = if format == Format::Text { decode_text(&bytes)? } else { String::new() };
    let samples = match format {
        Format::Text => Samples::parse(&text),
        _ => Samples::from_stream(&bytes, format, arguments.word_bits()),
    }?;
    let findings = samples.identify();
    let json = || json!({ "candidates": findings.candidates.iter().map(candidate_json).collect::<Value>() });
    printer.result(json, || match &findings.candidates[..] {
        [] => "nothing found".into(),
        candidates => candidates.iter().map(candidate_text).collect::<Vec<_>>().join("\n\n"),
    })?;
    if findings.candidates.is_empty() {
        printer.note(advice(&findings, &samples, &bytes, format, arguments.length.filter(|_| !is_cut)));
    }
    if let Some(best) = findings.candidates.first().filter(|_| format == Format::Text) {
        let code = best.spec.parse::<Code>()?;
        let last = text.lines().rfind(|line| !line.trim().is_empty() && !line.contains('#'));
        if last.is_some_and(|line| Word::parse(line, code.field()).is_err()) {
            printer.note("for decode, write each word as hex: and its bytes, or as bits");
        }
    }
    Ok(Verdict::whole_if(!findings.candidates.is_empty()))
}

/// The start of a longer text, up to the last place where it can be cut.
fn whole_lines(bytes: &[u8]) -> Result<String> {
    let mut text = decode_text(bytes)?;
    text.truncate(text.rfind('\n').or(text.rfind([' ', ',', ';', '\t'])).unwrap_or(text.len()));
    Ok(text)
}

fn advice(findings: &Findings, samples: &Samples, bytes: &[u8], format: Format, length: Option<u32>) -> String {
    if let Some(hint) = format_hint(format, bytes, false) {
        return hint.into();
    }
    let is_text = matches!(format, Format::Text | Format::SoftText | Format::LlrText);
    let looks_typed = bytes.iter().all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace());
    match length.map(|length| bytes.len() % length as usize) {
        _ if looks_typed && !is_text => "the samples look like text; add --format text".into(),
        _ if samples.is_empty() => {
            "only convolutional codes without puncturing were tried; for a block code, give the --length of a word"
                .into()
        }
        Some(rest @ 1..) if !is_text => {
            format!("{rest} bytes are left after the last word; check --length")
        }
        _ if samples.len() < 10 => "a short check needs more words to show itself; try ten or more that differ".into(),
        _ => {
            let rest = if findings.is_cut_short { "; with words this long, some rare fields went untried" } else { "" };
            format!(
                "check that each word begins at its start, that most are undamaged, and that any scrambler is undone{rest}"
            )
        }
    }
}

fn candidate_json(candidate: &Candidate) -> Value {
    json!({
        "spec": candidate.spec,
        "matched": candidate.matched,
        "total": candidate.total,
        "unit": if candidate.is_stream { "tick" } else { "word" },
        "preset": candidate.preset,
        "part_of_preset": candidate.is_part_of_preset,
        "doubts": candidate.doubts,
    })
}

fn candidate_text(candidate: &Candidate) -> String {
    let Candidate { spec, matched, total, .. } = candidate;
    let fits =
        ["  fits".into(), format!("{matched} of {total} {}", if candidate.is_stream { "ticks" } else { "words" })];
    let part = if candidate.is_part_of_preset { ", which has more stages" } else { "" };
    let preset = candidate.preset.iter().map(|preset| ["  preset".into(), format!("{preset}{part}")]);
    let doubts = candidate.doubts.iter().map(|doubt| ["  open".into(), doubt.clone()]);
    format!("{spec}\n{}", columns([fits].into_iter().chain(preset).chain(doubts)))
}
