//! The names of files on the command line.

use std::path::Path;

use anyhow::{Result, bail, ensure};
use codeword_protect::internal::resolve;

/// Whether it is `-`, which names standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn refuse_pipe(path: Option<&Path>, reason: &str) -> Result<()> {
    ensure!(!path.is_some_and(is_standard), "{reason}, not a pipe");
    Ok(())
}

/// Fails if two files to be written are the same.
pub fn check_apart(paths: &[&Path]) -> Result<()> {
    for (index, path) in paths.iter().enumerate() {
        let place = resolve(path).ok();
        if place.is_some() && paths[..index].iter().any(|other| resolve(other).ok() == place) {
            bail!("{} is named for two files; give each its own", path.display());
        }
    }
    Ok(())
}
