//! `--explain`: a decoder's or an encoder's working, as sheets, JSON or a picture.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use codeword::Code;
use codeword::working::Working;
use codeword_render::sheet::Style;
use codeword_render::word::Outcome;
use codeword_render::{picture, working};

use crate::io::Output;
use crate::print::Printer;

#[derive(clap::Args)]
#[command(next_help_heading = "Working")]
pub struct Explain {
    /// With --word: show every step
    #[arg(long)]
    explain: bool,

    /// With --word: draw the trellis of a convolutional code, with the path; a name that ends in .png gives a PNG
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,

    #[command(flatten)]
    style: Style,
}

impl Explain {
    pub fn is_asked(&self) -> bool {
        self.explain || self.svg.is_some()
    }

    pub fn style(&self) -> Style {
        if self.explain { self.style.for_working() } else { self.style }
    }

    pub fn check(&self, code: &Code, words: usize) -> Result<()> {
        ensure!(words > 0 || !self.is_asked(), "the working is shown for typed words, not for a stream; add --word W");
        ensure!(self.svg.is_none() || words == 1, "a picture shows one word; give --word once");
        ensure!(
            self.svg.is_none() || code.as_convolutional().is_some(),
            "only a convolutional code by itself has a trellis; leave --svg out"
        );
        Ok(())
    }

    /// Prints the working, and then the result.
    pub fn print(&self, code: &Code, working: &Working, outcome: Outcome, printer: Printer) -> Result<()> {
        if let Some(path) = &self.svg {
            let code = code.as_convolutional().context("this code has no trellis")?;
            Output::save_picture(path, &picture::trellis(code, working)?)?;
        }
        let Outcome { json, sheet } = outcome;
        if !self.explain {
            return printer.result(|| json, || self.style.render(&[sheet]));
        }
        if working.is_cut_short() {
            printer.note("the working is too long to show in full, and is cut short; a shorter code shows it all");
        }
        printer.result(|| working::json(working, json), || working::text(working, sheet, self.style()))
    }
}
