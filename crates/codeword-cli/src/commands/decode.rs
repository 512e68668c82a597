//! `codeword decode`.

use std::cmp::Ordering;
use std::path::PathBuf;

use anyhow::{Result, bail};
use codeword::stream::{Decoder, Encoder, Format, Summary};
use codeword::working::Working;
use codeword::{Code, Error, Word};
use codeword_render::word::{self, status};
use serde_json::{Value, json};

use super::Verdict;
use crate::erasures::{Erasures, Layout};
use crate::explain::Explain;
use crate::io::{Input, Output, Totals, pump};
use crate::options::{Stream, Wav, parse_code, refuse_bare_word};
use crate::print::{self, Printer, count};

const EXAMPLES: &str = "\
Examples:
  codeword decode ccsds --format i8 pass.i8 -o frames.bin
  codeword decode 'rs(7,3)' --word '2?44707' --explain";

/// Correct and decode a stream, or typed words
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The code, such as 'rs(255,223)'; `codeword list` shows them all
    code: String,

    /// A received word, with ? for an erased symbol; may be repeated
    #[arg(long, value_name = "W", conflicts_with_all = Stream::ARGUMENTS, conflicts_with = "wav", allow_hyphen_values = true)]
    word: Vec<String>,

    #[command(flatten)]
    stream: Stream,

    /// The erased symbols: positions from 0 (3,10-19), @FILE for a file of positions, or a mask file
    #[arg(long, value_name = "POSITIONS|MASK")]
    erasures: Option<PathBuf>,

    /// Keep only the first N bytes of the message, to trim padding
    #[arg(long, value_name = "N", conflicts_with = "word")]
    length: Option<u64>,

    /// Behind sync, keep a frame that cannot be corrected, as it was received
    #[arg(long, conflicts_with = "word")]
    keep_failed: bool,

    #[command(flatten)]
    wav: Wav,

    #[command(flatten)]
    explain: Explain,
}

pub fn run(arguments: Arguments, printer: Printer) -> Result<Verdict> {
    let code = parse_code(&arguments.code)?;
    arguments.explain.check(&code, arguments.word.len())?;
    let erasures = arguments.erasures.as_deref().map(Erasures::open).transpose()?;
    match &arguments.word[..] {
        [] => decode_stream(&code, &arguments, erasures, printer),
        words => decode_words(&code, words, erasures, &arguments.explain, printer),
    }
}

fn decode_words(
    code: &Code,
    texts: &[String],
    erasures: Option<Erasures>,
    explain: &Explain,
    printer: Printer,
) -> Result<Verdict> {
    let mut words = texts.iter().map(|text| Word::parse(text, code.field())).collect::<Result<Vec<_>, _>>()?;
    erasures.map(|erasures| erasures.apply(&mut words)).transpose()?;
    let decode = |word| match explain.is_asked() {
        true => code.explain_decoding(word).map(|(decoded, working)| (decoded, Some(working))),
        false => match code.decode(word) {
            Err(Error::Uncorrectable) => Ok((None, None)),
            result => Ok((Some(result?), None)),
        },
    };
    let results = words.iter().map(decode).collect::<Result<Vec<_>, _>>()?;
    for (index, (decoded, working)) in results.iter().enumerate() {
        let reason = working.as_ref().and_then(Working::reason);
        let outcome = word::decoded(code, decoded.as_ref(), reason, explain.style());
        if index > 0 && !printer.json {
            printer.result(Value::default, String::new)?;
        }
        match working {
            Some(working) => explain.print(code, working, outcome, printer),
            None => printer.result(|| outcome.json, || explain.style().render(&[outcome.sheet])),
        }?;
    }
    Ok(Verdict::whole_if(results.iter().all(|(decoded, _)| decoded.is_some())))
}

fn decode_stream(
    code: &Code,
    arguments: &Arguments,
    mut erasures: Option<Erasures>,
    printer: Printer,
) -> Result<Verdict> {
    let (stream, format) = (&arguments.stream, arguments.stream.format());
    if format == Format::Text && (erasures.is_some() || arguments.length.is_some()) {
        bail!("--erasures and --length are not for text, where ? marks an erased symbol and nothing is padded");
    }
    let mut decoder =
        if arguments.keep_failed { Decoder::keep_failed(code, format) } else { Decoder::new(code, format) }?;
    stream.input().map(refuse_bare_word).transpose()?;
    let input = Input::open(stream.input())?;
    let erasure_file = erasures.as_ref().and_then(Erasures::file).unwrap_or(&input);
    let output =
        Output::create(stream.output(), &[&input, erasure_file])?.wav_if(arguments.wav.channels(code, stream)?);
    let bits_a_byte = if format == Format::Bytes { 8 } else { 1 };
    let bytes_a_bit = if matches!(format, Format::F32 | Format::Llr) { 4 } else { 1 };
    let layout = Layout { symbol_bits: bytes_a_bit * u64::from(code.field().degree()), bits_a_byte };
    let (mut offset, mut room, mut mask) = (0, arguments.length.unwrap_or(u64::MAX), Vec::new());
    let totals = pump(input, output, decoder.batch_size(), printer, |piece, message, progress| {
        let bytes = offset..offset + piece.len() as u64;
        offset = bytes.end;
        let failures = match &mut erasures {
            _ if piece.is_empty() => {
                erasures.as_mut().map(|erasures| erasures.finish(offset, layout)).transpose()?;
                decoder.finish(message)?
            }
            Some(erasures) => {
                erasures.next_mask(bytes, layout, &mut mask)?;
                decoder.push_with_erasures(piece, &mask, message)?
            }
            None => decoder.push(piece, message)?,
        };
        progress.alert(&failures);
        message.truncate(room.try_into().unwrap_or(usize::MAX));
        room -= message.len() as u64;
        Ok(())
    });
    print::alert(decoder.format_hint().map(|hint| format!("warning: {hint}")));
    let totals = totals?;
    let summary = decoder.summary();
    if totals.is_cut_short {
        return Ok(Verdict::whole_if(summary.failed == 0));
    }
    let missing = arguments.length.map_or(0, |_| room);
    if missing > 0 {
        print::alert([format!("the stream ended {} short of --length", count(missing, "byte"))]);
    }
    let lack = lack_of_words(code, format, &summary, &totals)?;
    let is_whole = summary.failed == 0 && missing == 0 && lack.is_none();
    let mut json = summary_json(&summary, is_whole);
    (json["bytes_in"], json["bytes_out"]) = (totals.read.into(), totals.written.into());
    printer.summary(json, Some(summary_text(&summary)))?;
    let advise = |sign| format!("{sign}: check that the code, its keys and --format are those of the sender");
    print::alert(lack.map(advise));
    if summary.failed > 0 && code.rate() >= 1.0 {
        printer.note("this spec adds no checks, so nothing can restore what is erased or cut off");
    } else if let Some(sign) = sign_of_mismatch(code, &summary, &totals) {
        printer.note(advise(sign));
    }
    Ok(Verdict::whole_if(is_whole))
}

/// Why a stream gave nothing, unless it is what an empty message encodes to.
fn lack_of_words(code: &Code, format: Format, summary: &Summary, totals: &Totals) -> Result<Option<&'static str>> {
    if format == Format::Text || totals.read == 0 || totals.written > 0 || code.rate() >= 1.0 {
        return Ok(None);
    }
    let mut empty = Vec::new();
    Encoder::new(code, format)?.finish(&mut empty)?;
    Ok(match totals.read.cmp(&(empty.len() as u64)) {
        Ordering::Less => Some("the stream is too short to hold any of a message"),
        Ordering::Greater if summary.words() == 0 => Some("no frame was found"),
        _ => None,
    })
}

/// What suggests that the stream was not sent with this code.
fn sign_of_mismatch(code: &Code, summary: &Summary, totals: &Totals) -> Option<&'static str> {
    // Viterbi's decoder always finds a path. In noise, that path is as far off as the rate allows.
    let share = summary.symbols as f64 * code.rate() / (8 * totals.written) as f64;
    let entropy = -share * share.log2() - (1.0 - share) * (1.0 - share).log2();
    let is_noise = code.as_convolutional().is_some() && totals.written >= 100 && entropy >= 1.0 - code.rate();
    match summary.words() {
        2.. if summary.failed == summary.words() => Some("nothing could be corrected"),
        _ => is_noise.then_some("the stream needed as many corrections as noise would"),
    }
}

pub(super) fn summary_json(summary: &Summary, is_whole: bool) -> Value {
    json!({
        "status": status(!is_whole, summary.corrected == 0),
        "words": summary.words(),
        "clean": summary.clean,
        "corrected": summary.corrected,
        "failed": summary.failed,
        "symbols_corrected": summary.symbols,
        "concealed": summary.concealed,
        "longest_gap": summary.longest_gap,
    })
}

pub(super) fn summary_text(summary: &Summary) -> String {
    let (words, Summary { clean, corrected, failed, symbols, .. }) =
        (count(summary.words(), if summary.are_frames { "frame" } else { "word" }), *summary);
    let symbols = if corrected > 0 { format!(" ({})", count(symbols, "symbol")) } else { String::new() };
    let concealed = match summary.concealed {
        0 => String::new(),
        samples => format!("; {} concealed, at most {} in a row", count(samples, "sample"), summary.longest_gap),
    };
    format!("{words}: {clean} clean, {corrected} corrected{symbols}, {failed} failed{concealed}")
}
