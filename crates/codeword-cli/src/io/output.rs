//! The output of a stream, written on a thread of its own. A file appears only when it is complete.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, SyncSender, channel, sync_channel};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;

use anyhow::{Context, Result, bail};
use same_file::Handle;
use tempfile::TempPath;

use super::{Input, interrupt, wav};

pub struct Output {
    name: String,
    full: SyncSender<Vec<u8>>,
    spent: Receiver<Vec<u8>>,
    writer: Option<JoinHandle<io::Result<()>>>,
    draft: Option<Draft>,
    is_standard: bool,
    /// What has yet to be written before any data.
    header: Vec<u8>,
}

impl Output {
    /// Opens a file, or standard output. It must be none of the `inputs`.
    pub fn create(path: Option<&Path>, inputs: &[&Input]) -> Result<Self> {
        let name = path.map_or("standard output".into(), |path| path.display().to_string());
        // Opening a named pipe to identify it would wait for a writer.
        let handle = match path {
            Some(path) => path.is_file().then(|| Handle::from_path(path).ok()).flatten(),
            None => Handle::stdout().ok(),
        };
        if handle.as_ref().is_some_and(|handle| inputs.iter().any(|input| input.is_same_file(handle))) {
            bail!("{name} is the same file as the input; write to another file");
        }
        let Some(path) = path.filter(|_| handle.is_none() || handle != Handle::stdout().ok()) else {
            return Ok(Self { is_standard: true, ..Self::new(name, standard_output(), None) });
        };
        if path.is_dir() {
            bail!("{name} is a directory; name a file");
        }
        let (file, draft) = open(path).with_context(|| format!("cannot write {name}"))?;
        Ok(Self::new(name, file, draft))
    }

    /// With channels, makes it a WAV file of the samples that follow.
    pub fn wav_if(mut self, channels: Option<usize>) -> Self {
        self.header = channels.map(wav::header).unwrap_or_default();
        self.draft.iter_mut().for_each(|draft| draft.wav_header = channels.map(|_| self.header.len() as u64));
        self
    }

    /// Fails if a file could not be written, and leaves it as it is.
    pub fn probe(path: &Path) -> Result<()> {
        // The reader of a named pipe would take this for the end.
        if path.is_file() || path.is_dir() || !path.exists() {
            Self::create(Some(path), &[])?.abandon();
        }
        Ok(())
    }

    /// Writes a whole file.
    pub fn save(path: &Path, content: impl Into<Vec<u8>>) -> Result<()> {
        let mut output = Self::create(Some(path), &[])?;
        output.write(content.into())?;
        output.complete()
    }

    /// An output that keeps nothing.
    pub fn nowhere() -> Self {
        Self::new(String::new(), io::sink(), None)
    }

    fn new(name: String, mut sink: impl Write + Send + 'static, draft: Option<Draft>) -> Self {
        let ((full, to_write), (written, spent)) = (sync_channel::<Vec<u8>>(1), channel());
        let writer = std::thread::spawn(move || {
            for buffer in to_write {
                sink.write_all(&buffer).and_then(|()| sink.flush())?;
                _ = written.send(buffer);
            }
            Ok(())
        });
        Self { name, full, spent, writer: Some(writer), draft, is_standard: false, header: Vec::new() }
    }

    pub fn is_terminal(&self) -> bool {
        self.is_standard && io::stdout().is_terminal()
    }

    pub fn is_standard(&self) -> bool {
        self.is_standard
    }

    /// Whether the two would end up in one file.
    pub fn clashes_with(&self, other: &Self) -> bool {
        let drafts = self.draft.as_ref().zip(other.draft.as_ref());
        self.is_standard && other.is_standard || drafts.is_some_and(|(one, other)| one.target == other.target)
    }

    /// An empty buffer for [`write`](Self::write).
    pub fn buffer(&self) -> Vec<u8> {
        let mut buffer = self.spent.try_recv().unwrap_or_default();
        buffer.clear();
        buffer
    }

    pub fn write(&mut self, mut buffer: Vec<u8>) -> Result<()> {
        buffer.splice(..0, self.header.drain(..));
        self.full.send(buffer).or_else(|_| join(self.writer.take(), &self.name))
    }

    /// Waits until everything is written, and gives a file its name.
    pub fn complete(self) -> Result<()> {
        drop(self.full);
        join(self.writer, &self.name)?;
        self.draft.map_or(Ok(()), Draft::publish).with_context(|| format!("cannot write {}", self.name))
    }

    /// After an error: a pipe still gets what came before it, and no file appears.
    pub fn abandon(self) {
        drop(self.full);
        _ = join(self.writer, &self.name);
    }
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

fn join(writer: Option<JoinHandle<io::Result<()>>>, name: &str) -> Result<()> {
    let outcome = writer.map_or(Ok(()), |writer| writer.join().expect("the writer does not panic"));
    outcome.with_context(|| format!("cannot write {name}"))
}

/// Without the search for line ends that `io::stdout` makes, where the system allows.
fn standard_output() -> Box<dyn Write + Send> {
    match Handle::stdout().and_then(|handle| handle.as_file().try_clone()) {
        Ok(file) if !file.is_terminal() => Box::new(file),
        _ => Box::new(io::stdout()),
    }
}

/// Devices and named pipes are written in place, and other files as drafts.
fn open(path: &Path) -> io::Result<(File, Option<Draft>)> {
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

/// Where `path` leads through any links, whether or not a file is there yet.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    let path = std::path::absolute(path)?;
    let (Some(directory), Some(name)) = (path.parent(), path.file_name()) else { return fs::canonicalize(path) };
    match (fs::canonicalize(&path), fs::read_link(&path)) {
        (Err(error), Ok(link)) if error.kind() == io::ErrorKind::NotFound => resolve(&directory.join(link)),
        (Err(error), _) if error.kind() == io::ErrorKind::NotFound => Ok(fs::canonicalize(directory)?.join(name)),
        (resolved, _) => resolved,
    }
}

/// A file under a temporary name, which is removed unless it is published.
struct Draft {
    temporary: TempPath,
    target: PathBuf,
    /// The length of a header that lacks the file's size.
    wav_header: Option<u64>,
}

impl Draft {
    fn publish(self) -> io::Result<()> {
        self.wav_header.map_or(Ok(()), |length| wav::set_sizes(&self.temporary, length))?;
        self.temporary.persist(self.target).map_err(|failure| failure.error)
    }
}

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn remove_drafts_and_exit(status: i32) -> ! {
    let drafts = drafts();
    drafts.iter().for_each(|path| _ = fs::remove_file(path));
    std::process::exit(status);
}
