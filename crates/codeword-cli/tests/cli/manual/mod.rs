//! The README and the pages of docs/ say what is so.

#[cfg(unix)]
mod commands;
mod references;

use std::fs;
use std::path::{Path, PathBuf};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// A page of Markdown, cut into its fenced blocks and the rest.
struct Page {
    /// From the root.
    name: String,
    prose: String,
    /// Each with its language.
    blocks: Vec<(String, String)>,
}

impl Page {
    fn all() -> Vec<Self> {
        let names = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().file_name());
        let names = names.map(|name| format!("docs/{}", name.display())).filter(|name| name.ends_with(".md"));
        ["README.md".into()].into_iter().chain(names).map(Self::read).collect()
    }

    fn read(name: String) -> Self {
        let text = fs::read_to_string(root().join(&name)).unwrap();
        let (mut page, mut lines) = (Self { name, prose: String::new(), blocks: Vec::new() }, text.lines());
        while let Some(line) = lines.next() {
            let Some((indent, language)) = line.split_once("```").filter(|(indent, _)| indent.trim().is_empty()) else {
                page.prose.extend([line, "\n"]);
                continue;
            };
            let body = lines.by_ref().take_while(|line| line.trim() != "```");
            let body: Vec<_> = body.map(|line| line.strip_prefix(indent).unwrap_or(line)).collect();
            page.blocks.push((language.into(), body.join("\n")));
        }
        page
    }

    /// What stands between backticks in the prose.
    fn quotes(&self) -> impl Iterator<Item = String> {
        self.prose.split('`').skip(1).step_by(2).map(|quote| quote.replace('\n', " ").replace("\\|", "|"))
    }
}

/// Fails with all of them at once.
#[track_caller]
fn assert_none(faults: impl IntoIterator<Item = String>) {
    let faults: Vec<_> = faults.into_iter().collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
