//! An input that is read ahead on a thread of its own.

use std::io::{self, Read};
use std::mem;
use std::sync::{Arc, Condvar, Mutex, MutexGuard};

use anyhow::{Context, Result};

struct Piece {
    buffer: Vec<u8>,
    length: usize,
}

impl Piece {
    fn new(capacity: usize) -> Self {
        Self { buffer: vec![0; capacity], length: 0 }
    }
}

/// What has been read and not taken, and how the input ended if it has.
type State = (Piece, Option<io::Result<()>>);

/// Gathers what comes while the coder is busy, so that a fast pipe still gives full batches and a
/// slow one is never waited for.
struct Tray {
    state: Mutex<State>,
    changed: Condvar,
}

impl Tray {
    fn when(&self, is_ready: impl Fn(&State) -> bool) -> MutexGuard<'_, State> {
        let state = self.state.lock().expect("neither side panics");
        self.changed.wait_while(state, |state| !is_ready(state)).expect("neither side panics")
    }

    fn fill(&self, mut source: impl Read, mut fresh: Piece) {
        let end = loop {
            fresh.length = match source.read(&mut fresh.buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Ok(length @ 1..) => length,
                end => break end.map(drop),
            };
            let (waiting, _) = &mut *self.when(|(waiting, _)| waiting.length + fresh.length <= waiting.buffer.len());
            if waiting.length == 0 {
                mem::swap(waiting, &mut fresh);
            } else {
                waiting.buffer[waiting.length..][..fresh.length].copy_from_slice(&fresh.buffer[..fresh.length]);
                waiting.length += fresh.length;
            }
            self.changed.notify_all();
        };
        self.when(|_| true).1 = Some(end);
        self.changed.notify_all();
    }
}

pub struct Pieces {
    name: String,
    tray: Arc<Tray>,
    current: Piece,
}

impl Pieces {
    pub(super) fn new(name: String, source: Box<dyn Read + Send>, batch: usize) -> Self {
        let tray = Arc::new(Tray { state: Mutex::new((Piece::new(batch), None)), changed: Condvar::new() });
        let filling = tray.clone();
        // The thread is never joined: a pipe can keep it waiting for good.
        std::thread::spawn(move || filling.fill(source, Piece::new(batch)));
        Self { name, tray, current: Piece::new(batch) }
    }

    /// All that has come since the last call, as soon as there is any. It is empty at the end.
    pub fn next(&mut self) -> Result<&[u8]> {
        let (waiting, end) = &mut *self.tray.when(|(waiting, end)| waiting.length > 0 || end.is_some());
        self.current.length = 0;
        mem::swap(waiting, &mut self.current);
        self.tray.changed.notify_all();
        if self.current.length == 0 {
            end.replace(Ok(())).transpose().with_context(|| format!("cannot read {}", self.name))?;
        }
        Ok(&self.current.buffer[..self.current.length])
    }
}
