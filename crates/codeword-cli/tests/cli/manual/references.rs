//! The links, specs and options that the manual names exist.

use codeword::{Code, Crc};

use super::{Page, assert_none, root};
use crate::{Desk, help};

/// As GitHub makes them of the headings.
fn anchors(page: &Page) -> impl Iterator<Item = String> {
    page.prose.lines().filter(|line| line.starts_with('#')).map(|line| {
        let title = line.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
        title.chars().filter(|&letter| letter.is_alphanumeric() || "-_".contains(letter)).collect()
    })
}

/// The paths from the root, with their anchors, that a page links to.
fn links(page: &Page) -> Vec<(String, Option<String>)> {
    let prose: String = page.prose.split('`').step_by(2).collect();
    let targets = prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
    let resolve = |target: &str| {
        let (file, anchor) =
            target.split_once('#').map_or((target, None), |(file, anchor)| (file, Some(anchor.into())));
        let path = match (file, page.name.rsplit_once('/')) {
            ("", _) => page.name.clone(),
            (_, Some((directory, _))) => file.strip_prefix("../").map_or(format!("{directory}/{file}"), String::from),
            (_, None) => file.into(),
        };
        (path, anchor)
    };
    targets.filter(|target| !target.contains("://")).map(resolve).collect()
}

#[test]
fn links_lead_somewhere_and_the_readme_to_every_page() {
    let (pages, mut faults) = (Page::all(), Vec::new());
    for page in &pages {
        for (path, anchor) in links(page) {
            let has_anchor = |anchor: &String| anchors(&Page::read(path.clone())).any(|other| other == *anchor);
            if !root().join(&path).exists() || !anchor.as_ref().is_none_or(has_anchor) {
                faults.push(format!("{}: {path}#{} is not there", page.name, anchor.unwrap_or_default()));
            }
        }
    }
    let listed = links(&pages[0]);
    let unlisted = pages[1..].iter().filter(|page| !listed.iter().any(|(path, _)| *path == page.name));
    assert_none(faults.into_iter().chain(unlisted.map(|page| format!("README.md does not link to {}", page.name))));
}

/// Whether a spec has a letter or a gap where the user is to put a value, as `rs(n,k)` and `linear(G=[…])` do.
fn has_placeholders(spec: &str, names: &[&str]) -> bool {
    let is_placeholder = |argument: &str| match argument.split_once('=') {
        Some((key, value)) => {
            value.is_empty() || key == value || value.len() == 1 && value.starts_with(char::is_alphabetic)
        }
        None => {
            argument.starts_with(char::is_alphabetic) && !argument.contains(['^', '/']) && !names.contains(&argument)
        }
    };
    spec.contains(['…', '@']) || spec.split(['(', ')', '[', ']', ',', '|', ' ']).any(is_placeholder)
}

#[test]
fn specs_parse() {
    let listing = Desk::new().run("list --json").json();
    let families = listing["families"].as_array().unwrap();
    let names: Vec<_> = families.iter().map(|family| family["name"].as_str().unwrap()).collect();
    let (mut count, mut faults) = (0, Vec::new());
    for page in Page::all() {
        for spec in page.quotes().filter(|quote| quote.ends_with(')') && !has_placeholders(quote, &names)) {
            let Some(family) = families.iter().find(|family| spec.split('(').next() == family["name"].as_str()) else {
                continue;
            };
            let before = if family["kind"] == "stage" { "rs(255,243) | " } else { "" };
            count += 1;
            if let (Err(error), Err(_)) = (spec.parse::<Code>(), format!("{before}{spec}").parse::<Code>())
                && spec.parse::<Crc>().is_err()
            {
                faults.push(format!("{}: `{spec}`: {error}", page.name));
            }
        }
    }
    assert_none(faults);
    assert!(count > 40, "{count}");
}

/// Options that a page may name without `cargo` before them.
const OF_CARGO: [&str; 4] = ["--features", "--no-default-features", "--release", "--locked"];

#[test]
fn options_exist() {
    let known: Vec<_> = help::pages().iter().flat_map(|(_, text)| help::options(text)).chain(OF_CARGO).collect();
    let mut faults = Vec::new();
    let commands: Vec<_> = help::pages().iter().filter_map(|(command, _)| command.rsplit(' ').next()).collect();
    for page in Page::all() {
        // Other programs' options come after their names.
        let is_ours = |quote: &String| quote.starts_with("--") || commands.contains(&quote.split(' ').next().unwrap());
        for quote in page.quotes().filter(is_ours) {
            let unknown = help::options(&quote).filter(|name| !known.contains(name));
            faults.extend(unknown.map(|name| format!("{}: no command has {name}", page.name)));
        }
    }
    assert_none(faults);
}
