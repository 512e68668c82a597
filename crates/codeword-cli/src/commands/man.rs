//! `codeword man`.

use std::io::{self, Write};

use anyhow::Result;
use clap::Command;
use clap_mangen::Man;

use super::Verdict;
use crate::print;

/// Print the man page, which has every command
#[derive(clap::Args)]
#[command(after_help = "Example:\n  codeword man > codeword.1")]
pub struct Arguments {}

pub fn run(program: Command) -> Result<Verdict> {
    let (page, mut text) = (Man::new(program.clone().disable_help_subcommand(true)), Vec::new());
    page.render_title(&mut text)?;
    page.render_name_section(&mut text)?;
    page.render_synopsis_section(&mut text)?;
    page.render_options_section(&mut text)?;
    closing_text(&program, &mut text)?;
    program.get_subcommands().try_for_each(|command| section("codeword", command, &mut text))?;
    // Not every formatter takes UTF-8.
    let escaped = |c: char| if c.is_ascii() { String::from(c) } else { format!(r"\[u{:04X}]", u32::from(c)) };
    let text: String = String::from_utf8(text)?.chars().map(escaped).collect();
    print::stream(|output| output.write_all(text.as_bytes()))?;
    Ok(Verdict::Whole)
}

/// One section for a command, and one for each that lies under it.
fn section(parent: &str, command: &Command, output: &mut dyn Write) -> io::Result<()> {
    let name = format!("{parent} {}", command.get_name());
    let page = Man::new(command.clone().bin_name(&name).disable_help_flag(true).disable_help_subcommand(true));
    writeln!(output, ".SH \"{}\"", name.to_uppercase())?;
    for render in [Man::render_synopsis_section, Man::render_description_section, Man::render_options_section] {
        let mut part = Vec::new();
        render(&page, &mut part)?;
        // Each part comes with a preamble and a heading of its own.
        let text = String::from_utf8_lossy(&part);
        let mut body = text.lines().skip_while(|line| !line.starts_with(".SH")).skip(1).peekable();
        if body.peek().is_some_and(|&line| line != ".TP") {
            writeln!(output, ".PP")?;
        }
        body.try_for_each(|line| match line.strip_prefix(".SH") {
            Some(heading) => writeln!(output, ".SS{heading}"),
            None => writeln!(output, "{line}"),
        })?;
    }
    closing_text(command, output)?;
    command.get_subcommands().try_for_each(|command| section(&name, command, output))
}

/// What follows the options in `--help`, line for line.
fn closing_text(command: &Command, output: &mut dyn Write) -> io::Result<()> {
    let Some(text) = command.get_after_help() else { return Ok(()) };
    let text = text.to_string().replace('\\', r"\e").replace('-', r"\-").replace('\'', r"\(aq");
    writeln!(output, ".PP")?;
    text.lines().try_for_each(|line| writeln!(output, "\\&{line}\n.br"))
}
