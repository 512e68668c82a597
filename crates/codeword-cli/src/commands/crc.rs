//! `codeword crc`.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use codeword::algebra::{Bits, Field};
use codeword::{Crc, Word};
use codeword_render::sheet::Style;
use serde_json::json;

use super::Verdict;
use crate::io::Input;
use crate::options::{parse_spec, refuse_bare_word};
use crate::patience::Patience;
use crate::print::{self, Printer, count};
use crate::{checksum_list, diagnostic};

/// Small enough to be in cache when it is summed.
const PIECE_BYTES: usize = 1 << 17;

const EXAMPLES: &str = "\
Examples:
  codeword crc CRC-32 photo.jpg > sums
  codeword crc CRC-32 --check sums
  codeword crc MODBUS --word hex:010300000001";

/// Print or check the CRCs of files, as sha256sum does
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A name such as CRC-32 or MODBUS (`codeword list crc`), or a spec such as 'crc(width=16,poly=0x1021)'
    name: String,

    /// The files [default: standard input, also named by -]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Bits in place of a file, such as 10110 or hex:313233; may be repeated
    #[arg(long, value_name = "W", conflicts_with_all = ["files", "check"])]
    word: Vec<String>,

    /// The files are lists that this command printed: check what they name
    #[arg(short, long)]
    check: bool,

    /// In place of a checksum, print the CRC's Hamming distance by the length of the message
    #[arg(long, alias = "distance", conflicts_with_all = ["files", "check", "word"])]
    distances: bool,

    #[command(flatten)]
    patience: Patience,
}

pub fn run(
    Arguments { name, files, word, check, distances, patience }: Arguments,
    printer: Printer,
) -> Result<Verdict> {
    let crc: Crc = parse_spec(&name)?;
    if let [file] = &files[..] {
        refuse_bare_word(file)?;
    }
    if distances {
        return super::info::crc::run(&crc, true, Style::default(), &patience, printer);
    }
    for text in &word {
        let bits: Bits = Word::parse(text, &Field::new(2)?)?.unerased()?.iter().map(|&bit| bit == 1).collect();
        let mut digest = crc.digest();
        digest.update_bits(&bits);
        printer.result(|| json!({ "crc": hex(&crc, digest.value()) }), || hex(&crc, digest.value()))?;
    }
    let files = if files.is_empty() && word.is_empty() { vec!["-".into()] } else { files };
    if check { check_lists(&crc, &files, printer) } else { print_sums(&crc, &files, printer) }
}

fn hex(crc: &Crc, value: u128) -> String {
    format!("{value:0digits$x}", digits = crc.width().div_ceil(4))
}

fn checksum(crc: &Crc, path: &Path) -> Result<u128> {
    let (mut input, mut digest, mut piece) = (Input::named(path)?, crc.digest(), Vec::with_capacity(PIECE_BYTES));
    while input.read_up_to(PIECE_BYTES, &mut piece)? > 0 {
        digest.update(&piece);
        piece.clear();
    }
    Ok(digest.value())
}

/// One file that cannot be read does not stop the others.
fn print_sums(crc: &Crc, files: &[PathBuf], printer: Printer) -> Result<Verdict> {
    let mut unread = 0;
    for path in files {
        match checksum(crc, path) {
            Ok(value) => {
                let (sum, name) = (hex(crc, value), path.to_string_lossy());
                let escaped = name.replace('\\', "\\\\").replace('\n', "\\n").replace('\r', "\\r");
                let mark = if escaped == name { "" } else { "\\" };
                printer.result(|| json!({ "crc": sum, "file": name }), || format!("{mark}{sum}  {escaped}"))?;
            }
            Err(error) if files.len() == 1 => return Err(error),
            Err(error) => {
                diagnostic::show(&error);
                unread += 1;
            }
        }
    }
    if unread > 0 {
        bail!("{} could not be read", count(unread, "file"));
    }
    Ok(Verdict::Whole)
}

fn check_lists(crc: &Crc, lists: &[PathBuf], printer: Printer) -> Result<Verdict> {
    let mut failed = 0;
    for list in lists {
        for (expected, name) in checksum_list::read(Input::named(list)?, crc.width().div_ceil(4))? {
            // An editor may have left spaces after a name, but a name may also end in them.
            let name = if Path::new(&name).exists() { &name[..] } else { name.trim_end() };
            let found = checksum(crc, Path::new(name)).inspect_err(diagnostic::show).ok();
            let (status, text) = match found {
                None => ("unreadable", "FAILED open or read"),
                Some(found) if found == expected => ("ok", "OK"),
                Some(_) => ("failed", "FAILED"),
            };
            failed += u64::from(found != Some(expected));
            if found != Some(expected) || printer.json || !printer.quiet {
                let json = || json!({ "file": name, "status": status, "crc": found.map(|value| hex(crc, value)) });
                printer.result(json, || format!("{name}: {text}"))?;
            }
        }
    }
    print::alert((failed > 0).then(|| format!("{} did not verify", count(failed, "file"))));
    Ok(Verdict::whole_if(failed == 0))
}
