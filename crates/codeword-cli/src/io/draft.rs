//! A file that appears only when it is complete.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use codeword_protect::internal::resolve;
use tempfile::TempPath;

use super::{interrupt, wav};

/// Devices and named pipes are written in place, and other files as drafts.
pub(super) fn open(path: &Path) -> io::Result<(File, Option<Draft>)> {
    let existing = fs::metadata(path).ok();
    if let Some(metadata) = &existing {
        // A rename would get round a file's write protection.
        let file = File::options().write(true).open(path)?;
        if !metadata.is_file() {
            return Ok((file, None));
        }
    }
    let target = resolve(path)?;
    let mut drafts = drafts();
    interrupt::listen();
    let directory = target.parent().unwrap_or(&target);
    let mut builder = tempfile::Builder::new();
    let (file, temporary) =
        builder.prefix(".codeword-").make_in(directory, |path| File::create_new(path))?.into_parts();
    if let Some(metadata) = existing {
        // Some file systems have no permissions to copy.
        _ = file.set_permissions(metadata.permissions());
    }
    drafts.push(temporary.to_path_buf());
    Ok((file, Some(Draft { temporary, target, wav_header: None })))
}

/// A file under a temporary name, which is removed unless it is published.
pub(super) struct Draft {
    temporary: TempPath,
    pub target: PathBuf,
    /// The length of a header that lacks the file's size.
    pub wav_header: Option<u64>,
}

impl Draft {
    pub(super) fn publish(self) -> io::Result<()> {
        self.wav_header.map_or(Ok(()), |length| wav::set_sizes(&self.temporary, length))?;
        self.temporary.persist(self.target).map_err(|failure| failure.error)
    }
}

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn remove_all_and_exit(status: i32) -> ! {
    let drafts = drafts();
    drafts.iter().for_each(|path| _ = fs::remove_file(path));
    std::process::exit(status);
}
