//! The files that some paths stand for.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::format::Role;
use crate::original::Original;
use crate::{Error, Protector, Result, draft};

const EXTENSION: &str = "cw";

/// `FILE.cw`.
pub fn recovery_path(file: impl AsRef<Path>) -> PathBuf {
    with_suffix(file.as_ref(), &format!(".{EXTENSION}"))
}

pub(crate) fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

fn is_recovery_file(path: &Path) -> bool {
    Original::open(path).is_ok_and(|file| match file.into_container(&Protector::new()) {
        Ok(container) => container.is_some_and(|container| container.header.role == Role::Recovery),
        // It is of a later version.
        Err(error) => matches!(error, Error::Refused { .. }),
    })
}

/// The file that a recovery file is for, or else the file itself. One that is named must show that it is one.
fn subject(path: PathBuf, is_named: bool) -> PathBuf {
    let file = path.with_extension("");
    let is_recovery = path.extension() == Some(EXTENSION.as_ref())
        && !recovery_path(&path).exists()
        && (file.is_file() && !is_named || is_recovery_file(&path));
    if is_recovery { file } else { path }
}

/// Each file once, with directories walked in the order of their names.
///
/// A recovery file stands for the file that it protects, even if that is missing. Symbolic links are followed only
/// where they are named, and within directories only regular files count.
pub fn files(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> impl Iterator<Item = Result<PathBuf>> {
    let within = |root: &Path| {
        let (walk, root) = (WalkDir::new(root).sort_by_file_name(), root.to_owned());
        walk.into_iter().filter_map(move |entry| match entry {
            Ok(entry) if draft::is_temporary(entry.file_name()) => None,
            Ok(entry) => entry.file_type().is_file().then(|| Ok(subject(entry.into_path(), false))),
            Err(error) => {
                let path = error.path().unwrap_or(&root).to_owned();
                Some(Err(Error::reading(&path)(error.into_io_error()?)))
            }
        })
    };
    let named = move |path: &Path| {
        let (walk, file) =
            if path.is_dir() { (Some(within(path)), None) } else { (None, Some(Ok(subject(path.into(), true)))) };
        walk.into_iter().flatten().chain(file)
    };
    let mut seen = HashSet::new();
    let all = paths.into_iter().flat_map(move |path| named(path.as_ref()));
    // A hash takes far less memory than a path.
    all.filter(move |path| {
        path.as_ref().map_or(true, |path| seen.insert(blake3::hash(path.as_os_str().as_encoded_bytes())))
    })
}
