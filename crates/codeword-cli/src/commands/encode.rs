//! `codeword encode`.

use anyhow::Result;
use codeword::stream::Encoder;
use codeword::{Code, Word};
use codeword_render::word;
use serde_json::json;

use super::Verdict;
use crate::explain::Explain;
use crate::io::{Output, pump};
use crate::options::{Stream, parse_code, refuse_bare_word};
use crate::print::{Printer, count};

const EXAMPLES: &str = "\
Examples:
  codeword encode 'rs(255,223)' photo.jpg -o photo.rs
  codeword encode 'hamming(3)' --word 1011 --explain";

/// Encode a stream, or typed messages
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The code, such as 'rs(255,223)'; `codeword list` shows them all
    code: String,

    /// A message, such as '2 1 4', 'a^3 0x1f' or hex:C0FFEE; may be repeated
    #[arg(long, value_name = "W", conflicts_with_all = Stream::ARGUMENTS, allow_hyphen_values = true)]
    word: Vec<String>,

    #[command(flatten)]
    stream: Stream,

    #[command(flatten)]
    explain: Explain,
}

pub fn run(Arguments { code, word, stream, explain }: Arguments, printer: Printer) -> Result<Verdict> {
    let code = parse_code(&code)?;
    explain.check(&code, word.len())?;
    if word.is_empty() {
        encode_stream(&code, &stream, printer)
    } else {
        encode_words(&code, &word, &explain, printer)
    }?;
    Ok(Verdict::Whole)
}

fn encode_words(code: &Code, messages: &[String], explain: &Explain, printer: Printer) -> Result<()> {
    let encode = |text: &String| {
        let message = Word::parse(text, code.message_field())?;
        match explain.is_asked() {
            true => code.explain_encoding(message.unerased()?).map(|(codeword, working)| (codeword, Some(working))),
            false => Ok((code.encode(message.unerased()?)?, None)),
        }
    };
    for (codeword, working) in messages.iter().map(encode).collect::<Result<Vec<_>, _>>()? {
        let (style, outcome) = (explain.style(), word::encoded(code, &codeword, explain.style()));
        match working {
            Some(working) => explain.print(code, &working, outcome, printer),
            None => printer.result(|| outcome.json, || style.line(&style.word(code.field(), &codeword))),
        }?;
    }
    Ok(())
}

fn encode_stream(code: &Code, stream: &Stream, printer: Printer) -> Result<()> {
    let mut encoder = Encoder::new(code, stream.format())?;
    stream.input().map(refuse_bare_word).transpose()?;
    stream.spare_terminal()?;
    let input = stream.open_message(code)?;
    let output = Output::create(stream.output(), &[&input])?;
    let totals = pump(input, output, encoder.batch_size(), printer, |piece, coded, _| {
        Ok(if piece.is_empty() { encoder.finish(coded) } else { encoder.push(piece, coded) }?)
    })?;
    if totals.is_cut_short {
        return Ok(());
    }
    let (padding, length) = (encoder.padding(), totals.read);
    let note = || format!("padded with {}; `decode --length {length}` trims them", count(padding, "zero byte"));
    let summary = json!({ "bytes_in": length, "bytes_out": totals.written, "padding": padding });
    printer.summary(summary, (padding > 0).then(note))
}
