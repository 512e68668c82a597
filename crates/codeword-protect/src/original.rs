//! A user's file, and whether it has changed since it was opened.

use std::fs::{self, File, Metadata};
use std::io::ErrorKind::{InvalidFilename, NotFound};
use std::path::{Path, PathBuf};

use crate::format::{Container, Medium, Stamp};
use crate::{Error, Protector, Result};

pub(crate) struct Original {
    pub path: PathBuf,
    pub metadata: Metadata,
    pub medium: Medium,
}

fn stamp(metadata: &Metadata) -> Stamp {
    metadata.modified().map(Stamp::new).unwrap_or_default()
}

impl Original {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        codeword::kernel()?;
        // Opening a named pipe would wait for a writer.
        if !fs::metadata(path).map_err(Error::reading(path))?.is_file() {
            return Err(Error::refused(format!("{} is no regular file; copy its data into one", path.display())));
        }
        let file = File::open(path).map_err(Error::reading(path))?;
        let metadata = file.metadata().map_err(Error::reading(path))?;
        Ok(Self { path: path.into(), medium: Medium::new(file, metadata.len()), metadata })
    }

    pub(crate) fn open_if_there(path: &Path) -> Result<Option<Self>> {
        match Self::open(path) {
            Err(Error::Io { source, .. }) if matches!(source.kind(), NotFound | InvalidFilename) => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// As a recovery file or a shard, if it is one.
    pub(crate) fn into_container(self, protector: &Protector) -> Result<Option<Container>> {
        Container::read(self.medium, &self.path, protector)
    }

    pub(crate) fn modified(&self) -> Stamp {
        stamp(&self.metadata)
    }

    /// Whether it has holes that take no room on the disk.
    pub(crate) fn is_sparse(&self) -> bool {
        #[cfg(unix)]
        return 512 * std::os::unix::fs::MetadataExt::blocks(&self.metadata) < self.metadata.len();
        #[cfg(not(unix))]
        false
    }

    pub(crate) fn check_unchanged(&self) -> Result<()> {
        let now = fs::metadata(&self.path).map_err(Error::reading(&self.path))?;
        if (now.len(), stamp(&now)) == (self.metadata.len(), self.modified()) {
            return Ok(());
        }
        Err(Error::refused(format!(
            "{} changed while it was read; try again when nothing writes to it",
            self.path.display()
        )))
    }
}

/// Refuses an output that is one of the inputs, by whatever link.
pub(crate) fn check_distinct<'a>(output: &Path, mut inputs: impl Iterator<Item = &'a Path>) -> Result<()> {
    let is_same =
        |input: &&Path| output.is_file() && input.is_file() && same_file::is_same_file(input, output).unwrap_or(false);
    match inputs.find(is_same) {
        Some(input) => Err(Error::refused(format!("the output is the same file as {}; name another", input.display()))),
        None => Ok(()),
    }
}
