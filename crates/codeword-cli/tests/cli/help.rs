//! What the program tells of itself: its help, its man page and its completions.

use std::sync::OnceLock;
use std::{env, fs};

use crate::Desk;

const SNAPSHOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/help.txt");

/// Each command and subcommand, with its help at a fixed width.
pub fn pages() -> &'static [(String, String)] {
    fn collect(desk: &Desk, path: &str, pages: &mut Vec<(String, String)>) {
        let run = desk.command(format!("{path} --help").trim()).env("COLUMNS", "120").env("NO_COLOR", "1").output();
        let text = String::from_utf8(run.unwrap().stdout).unwrap();
        pages.push((format!("codeword{path}"), text.clone()));
        let listed = text.lines().skip_while(|&line| line != "Commands:").skip(1).take_while(|line| !line.is_empty());
        let names = listed.filter_map(|line| line[2..].split(' ').next()).filter(|name| !["", "help"].contains(name));
        names.for_each(|name| collect(desk, &format!("{path} {name}"), pages));
    }
    static PAGES: OnceLock<Vec<(String, String)>> = OnceLock::new();
    PAGES.get_or_init(|| {
        let mut pages = Vec::new();
        collect(&Desk::new(), "", &mut pages);
        pages
    })
}

#[test]
fn the_help_is_its_snapshot() {
    let text: String = pages().iter().map(|(command, text)| format!("==== {command} --help\n{text}\n")).collect();
    let lines: Vec<_> = text.trim_end().lines().map(str::trim_end).collect();
    if env::var_os("CODEWORD_RENEW").is_some() {
        fs::write(SNAPSHOT, lines.join("\n") + "\n").unwrap();
    }
    assert!(
        fs::read_to_string(SNAPSHOT).unwrap().lines().eq(lines),
        "the help has changed; run `CODEWORD_RENEW=1 cargo test --workspace --test cli help`, and review the difference"
    );
}

/// The long options that a text names.
pub fn options(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '-');
    words.filter(|word| word.starts_with("--") && word[2..].starts_with(char::is_alphabetic))
}

#[test]
fn the_man_page_has_every_command_and_its_options() {
    let page = Desk::new().run("man").exits(0).text().replace("\\-", "-").replace("\\f", " ").replace(" B--", " --");
    let sections: Vec<_> = page.split("\n.SH \"CODEWORD").collect();
    assert_eq!(sections.len(), pages().len());
    for (command, help) in &pages()[1..] {
        // An option is told of once, at the outermost command that takes it.
        let name = command["codeword".len()..].to_uppercase() + " ";
        let is_above = |section: &&&str| name.starts_with(&format!("{} ", section.split('"').next().unwrap()));
        let text: String = sections[..1].iter().chain(sections[1..].iter().filter(is_above)).copied().collect();
        options(help).for_each(|option| assert!(options(&text).any(|found| found == option), "{command} {option}"));
    }
    assert!(page.is_ascii() && !page.contains("kernel:"), "the page is the same on every machine");
}

#[test]
fn every_shell_has_completions() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert!(Desk::new().run(&format!("completions {shell}")).exits(0).text().contains("keep-failed"), "{shell}");
    }
}

#[cfg(unix)]
#[test]
fn bash_completes_commands_options_and_values() {
    let desk = Desk::new();
    desk.write("script", desk.run("completions bash").data());
    for (line, expected) in [("tra", "transmit"), ("decode --kee", "--keep-failed"), ("decode --format f", "f32")] {
        let script = format!(
            ". ./script; COMP_WORDS=(codeword {line}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
             _codeword codeword ${{COMP_WORDS[COMP_CWORD]}} ${{COMP_WORDS[COMP_CWORD - 1]}}; echo ${{COMPREPLY[*]}}"
        );
        let run = std::process::Command::new("bash").args(["-c", &script]).current_dir(desk.path("")).output();
        assert_eq!(crate::Run::from(run.unwrap()).text().trim(), expected);
    }
}
