//! A file that takes its name only when it is complete and on the disk.

#[cfg(unix)]
mod access;
#[cfg(target_os = "linux")]
mod nameless;

/// A new file has the access that its directory passes on.
#[cfg(not(unix))]
mod access {
    use super::{File, Metadata, Path};

    pub(super) fn private() -> std::fs::OpenOptions {
        File::options()
    }

    pub(super) fn guard_like(_: &File, _: &Metadata) {}

    pub(super) fn inherit(_: &File, _: &Path, _: &Metadata) {}
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use super::{File, Path, io};

    pub(super) fn create(_: &Path) -> Option<File> {
        None
    }

    pub(super) fn name(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

use std::ffi::OsStr;
use std::fs::{self, File, FileTimes, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use positioned_io::WriteAt;
use tempfile::TempPath;

use crate::{Error, Result};

const PREFIX: &str = ".codeword-";
const RANDOM_LETTERS: usize = 6;

pub(crate) fn is_temporary(name: &OsStr) -> bool {
    name.len() == PREFIX.len() + RANDOM_LETTERS && name.as_encoded_bytes().starts_with(PREFIX.as_bytes())
}

pub(crate) struct Draft {
    file: File,
    /// On Linux it has none as a rule, so that even a kill leaves nothing behind.
    name: Option<TempPath>,
    /// With links followed, so that they stay links.
    pub target: PathBuf,
}

/// Where a path leads through any links, whether or not a file is there yet.
pub fn resolve(path: &Path) -> io::Result<PathBuf> {
    let path = std::path::absolute(path)?;
    match (fs::canonicalize(&path), fs::read_link(&path)) {
        (Err(error), Ok(link)) if error.kind() == io::ErrorKind::NotFound => resolve(&directory(&path).join(link)),
        (Err(error), _) if error.kind() == io::ErrorKind::NotFound => {
            let parts = fs::canonicalize(directory(&path)).ok().zip(path.file_name());
            Ok(parts.map_or_else(|| path.clone(), |(directory, name)| directory.join(name)))
        }
        (resolved, _) => resolved,
    }
}

fn directory(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

fn temporary() -> tempfile::Builder<'static, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(PREFIX).rand_bytes(RANDOM_LETTERS);
    builder
}

impl Draft {
    pub(crate) fn new(path: &Path) -> Result<Self> {
        if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
            return Err(Error::refused(format!(
                "{} is in the way, and is no regular file; name a file",
                path.display()
            )));
        }
        let target = resolve(path).map_err(|error| match error.kind() {
            io::ErrorKind::InvalidFilename => {
                Error::refused(format!("{} is too long a name; shorten it", path.display()))
            }
            _ => Error::writing(path)(error),
        })?;
        if let Some(file) = nameless::create(directory(&target)) {
            return Ok(Self { file, name: None, target });
        }
        // The crate's own way to open it would put the temporary name into any error.
        let mut options = access::private();
        let made = temporary().make_in(directory(&target), |path| options.write(true).create_new(true).open(path));
        let (file, name) = made.map_err(Error::writing(path))?.into_parts();
        Ok(Self { file, name: Some(name), target })
    }

    pub(crate) fn write(&self, offset: u64, bytes: &[u8]) -> Result<()> {
        // Each thread needs a handle of its own.
        self.file
            .try_clone()
            .and_then(|mut file| file.write_all_at(offset, bytes))
            .map_err(Error::writing(&self.target))
    }

    /// Makes it so many zeros.
    pub(crate) fn reset(&self, length: u64) -> Result<()> {
        self.file.set_len(0).and_then(|()| self.file.set_len(length)).map_err(Error::writing(&self.target))
    }

    /// Lets those read it who may read the other.
    pub(crate) fn guard_like(&self, other: &Metadata) {
        access::guard_like(&self.file, other);
    }

    /// Takes over the owner, attributes and permissions of the file that it is to replace, as far as it may.
    pub(crate) fn succeed(&self, other: &Metadata) {
        access::inherit(&self.file, &self.target, other);
        _ = self.file.set_permissions(other.permissions());
        _ = other.accessed().map(|time| self.file.set_times(FileTimes::new().set_accessed(time)));
    }

    pub(crate) fn date(&self, modified: Option<SystemTime>) {
        _ = modified.map(|time| self.file.set_modified(time));
    }

    /// A full disk may show only here.
    pub(crate) fn flush(&self) -> Result<()> {
        self.file.sync_all().map_err(Error::writing(&self.target))
    }

    /// For a restored file under a name that the user chose. With bytes lost, it may be worse than what has that name.
    pub(crate) fn publish_copy(self, modified: Option<SystemTime>, is_whole: bool) -> Result<()> {
        if !is_whole && fs::metadata(&self.target).is_ok_and(|metadata| metadata.len() > 0) {
            let name = self.target.display();
            return Err(Error::refused(format!("some bytes are lost, so {name} is not replaced; name a new file")));
        }
        self.date(modified.filter(|_| is_whole));
        self.publish()
    }

    pub(crate) fn publish(self) -> Result<()> {
        self.flush()?;
        let Self { file, name, target } = self;
        let named = || temporary().make_in(directory(&target), |path| nameless::name(&file, path));
        let name = name.map_or_else(|| named().map(|named| named.into_temp_path()), Ok);
        drop(file);
        // On Windows the crate's own `persist` cannot replace a file that is open, as the damaged one is.
        let rename = |mut name: TempPath| fs::rename(&name, &target).map(|()| name.disable_cleanup(true));
        name.and_then(rename).map_err(Error::writing(&target))?;
        // Not every system can do this, and the file is whole under its old name or its new one.
        _ = File::open(directory(&target)).and_then(|directory| directory.sync_all());
        Ok(())
    }
}
