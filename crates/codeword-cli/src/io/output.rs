//! The output of a stream, written on a thread of its own.

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::mpsc::{Receiver, SyncSender, channel, sync_channel};
use std::thread::JoinHandle;

use anyhow::{Context, Result, bail};
use codeword_render::picture::Canvas;
use same_file::Handle;

use super::draft::{self, Draft};
use super::{Input, is_standard, refuse_pipe, wav};
use crate::print;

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
        let path = path.filter(|path| !is_standard(path));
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
        let (file, draft) = draft::open(path).with_context(|| format!("cannot write {name}"))?;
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

    pub fn save_picture(path: &Path, picture: &Canvas) -> Result<()> {
        Self::save(path, picture_bytes(path, picture)?)
    }

    /// Writes a whole file, or prints it.
    pub fn save(path: &Path, content: impl Into<Vec<u8>>) -> Result<()> {
        if is_standard(path) {
            return print::stream(|output| output.write_all(&content.into()));
        }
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

/// PNG if the file's name ends so, and otherwise SVG.
pub fn picture_bytes(path: &Path, picture: &Canvas) -> Result<Vec<u8>> {
    refuse_pipe(Some(path), "a picture needs a file")?;
    let is_png = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("png"));
    if is_png { picture.png() } else { Ok(picture.svg().into()) }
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
