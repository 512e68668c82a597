//! A file or a pipe to read.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use anyhow::{Context, Result, bail};
use codeword::internal::decode_text;
use same_file::Handle;

use super::pieces::Pieces;
use super::{is_standard, wav};
use crate::print::Printer;

pub struct Input {
    name: String,
    source: Box<dyn Read + Send>,
    /// Only for a regular file: a terminal or a socket may well be the output too.
    identity: Option<Handle>,
    size: Option<u64>,
    is_terminal: bool,
}

impl Input {
    /// Opens a file, or for `-` standard input.
    pub fn named(path: &Path) -> Result<Self> {
        Self::open(Some(path).filter(|path| !is_standard(path)))
    }

    /// Opens a file, or standard input.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let (name, source, handle, is_terminal): (_, Box<dyn Read + Send>, _, _) = match path {
            None => ("standard input".into(), Box::new(io::stdin()), Handle::stdin(), io::stdin().is_terminal()),
            Some(path) if path.is_dir() => bail!("{} is a directory; name a file", path.display()),
            Some(path) => {
                let file = File::open(path).with_context(|| format!("cannot read {}", path.display()))?;
                let handle = file.try_clone().and_then(Handle::from_file);
                (path.display().to_string(), Box::new(file), handle, false)
            }
        };
        let metadata = handle.as_ref().ok().and_then(|handle| handle.as_file().metadata().ok());
        let size = metadata.filter(|metadata| metadata.is_file()).map(|metadata| metadata.len());
        Ok(Self { name, source, identity: handle.ok().filter(|_| size.is_some()), size, is_terminal })
    }

    /// All of the input, as text whose lines end in LF. `what` it is may have at most so many bytes.
    pub fn read_text(&mut self, longest: usize, what: &str) -> Result<String> {
        let mut bytes = Vec::new();
        if self.size.is_some_and(|size| size > longest as u64) || self.read_up_to(longest + 1, &mut bytes)? > longest {
            bail!("{} is too long for {what}: the limit is {longest} bytes", self.name);
        }
        decode_text(&bytes).with_context(|| format!("cannot read {}", self.name))
    }

    /// If the input is to be audio in so many channels, and is a WAV file, takes only its samples.
    pub fn samples_if(mut self, channels: Option<usize>) -> Result<Self> {
        if let Some(channels) = channels {
            self.source = wav::samples(self.source, channels)
                .with_context(|| format!("cannot read the audio in {}", self.name))?;
        }
        Ok(self)
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn size(&self) -> Option<u64> {
        self.size
    }

    pub fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    /// Says why the program waits, if that is for the keyboard.
    pub fn announce(&self, printer: Printer) {
        if self.is_terminal {
            let keys = if cfg!(windows) { "Ctrl-Z and Enter" } else { "Ctrl-D" };
            printer.note(format!("reading standard input; name a file, or end with {keys}"));
        }
    }

    pub fn is_same_file(&self, other: &Handle) -> bool {
        self.identity.as_ref() == Some(other)
    }

    /// Appends the next `count` bytes to `buffer`, or as many as there are.
    pub fn read_up_to(&mut self, count: usize, buffer: &mut Vec<u8>) -> Result<usize> {
        (&mut self.source).take(count as u64).read_to_end(buffer).with_context(|| format!("cannot read {}", self.name))
    }

    /// Starts to read pieces of at most `batch` bytes.
    pub fn read_ahead(self, batch: usize) -> Pieces {
        Pieces::new(self.name, self.source, batch)
    }
}
