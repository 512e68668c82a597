//! The file from which a simulation goes on. `docs/simulation.md` gives its format.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::setup::Setup;
use super::tally::Tally;
use crate::Error;

const FORMAT: &str = "codeword simulation";
const VERSION: u64 = 1;
/// So that a recording named by mistake is not read whole.
const LARGEST: u64 = 1 << 28;

#[derive(Serialize, Deserialize)]
struct Head {
    format: String,
    version: u64,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Checkpoint {
    format: String,
    version: u64,
    pub seed: u64,
    points: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    #[serde(flatten)]
    setup: Setup,
    #[serde(flatten)]
    tally: Tally,
}

fn fault(path: &Path, message: impl std::fmt::Display) -> Error {
    Error::Checkpoint { message: format!("{}: {message}", path.display()) }
}

impl Checkpoint {
    /// `None` if the file is missing or empty. A seed that is given must be the file's.
    pub(super) fn read(path: &Path, seed: Option<u64>) -> Result<Option<Self>, Error> {
        let mut bytes = Vec::new();
        match fs::metadata(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            Ok(metadata) if !metadata.is_file() => return Err(fault(path, "this is not a file; name one")),
            _ => File::open(path).and_then(|file| file.take(LARGEST).read_to_end(&mut bytes)),
        }
        .map_err(|error| fault(path, format!("cannot read the checkpoint: {error}")))?;
        let text = encoding_rs::UTF_8.decode(&bytes).0;
        if text.trim().is_empty() {
            return Ok(None);
        }
        let advice = "name another file, or remove this one to start afresh";
        let damaged =
            |cause: &dyn std::fmt::Display| fault(path, format!("the checkpoint is damaged ({cause}); {advice}"));
        match serde_json::from_str::<Head>(&text) {
            Ok(head) if head.format == FORMAT && head.version == VERSION => {}
            Ok(head) if head.format == FORMAT => {
                return Err(fault(path, format!("the checkpoint has version {}; upgrade Codeword", head.version)));
            }
            Err(error) if text.contains(FORMAT) => return Err(damaged(&error)),
            _ => return Err(fault(path, "this is not a checkpoint, and is left as it is; name another file")),
        }
        let checkpoint: Self = serde_json::from_str(&text).map_err(|error| damaged(&error))?;
        if let Some(index) = checkpoint.points.iter().position(|entry| !entry.tally.is_possible(entry.setup.frame_bits))
        {
            return Err(damaged(&format!("the counts of point {} contradict each other", index + 1)));
        }
        if seed.is_some_and(|seed| seed != checkpoint.seed) {
            let message =
                format!("the checkpoint has the seed {}; give that or none, or name another file", checkpoint.seed);
            return Err(fault(path, message));
        }
        Ok(Some(checkpoint))
    }

    /// The counts, by the fingerprint of their point.
    pub(super) fn tallies(&self) -> HashMap<u64, Tally> {
        self.points.iter().map(|entry| (entry.setup.fingerprint(self.seed), entry.tally)).collect()
    }

    /// Adds counts to the file, which keeps those of other points and of longer runs. It is never left half written.
    pub(super) fn write<'a>(
        path: &Path,
        seed: u64,
        points: impl Iterator<Item = (&'a Setup, Tally)>,
    ) -> Result<(), Error> {
        // A link stays a link.
        let target = fs::canonicalize(path).unwrap_or_else(|_| PathBuf::from(".").join(path));
        let folder = target.parent().unwrap_or(&target);
        // Runs that share the file take turns, where the system lets a folder be locked.
        let _turn = File::open(folder).and_then(|folder| folder.lock().map(|()| folder));
        let blank = || Self { format: FORMAT.into(), version: VERSION, seed, points: Vec::new() };
        let mut checkpoint = Self::read(path, Some(seed))?.unwrap_or_else(blank);
        let mut places: HashMap<_, _> =
            checkpoint.points.iter().map(|entry| entry.setup.fingerprint(seed)).zip(0..).collect();
        for (setup, tally) in points.filter(|(_, tally)| tally.frames > 0) {
            let place = *places.entry(setup.fingerprint(seed)).or_insert(checkpoint.points.len());
            match checkpoint.points.get_mut(place) {
                Some(entry) if entry.tally.frames < tally.frames => entry.tally = tally,
                Some(_) => {}
                None => checkpoint.points.push(Entry { setup: setup.clone(), tally }),
            }
        }
        checkpoint
            .replace(&target, folder)
            .map_err(|error| fault(path, format!("cannot write the checkpoint: {}", error.kind())))
    }

    fn replace(&self, path: &Path, folder: &Path) -> io::Result<()> {
        let mut draft = tempfile::Builder::new().prefix(".codeword").make_in(folder, |name| File::create_new(name))?;
        // Some file systems have no permissions to copy.
        _ = fs::metadata(path).and_then(|old| draft.as_file().set_permissions(old.permissions()));
        draft.write_all(format!("{}\n", serde_json::to_string_pretty(self)?).as_bytes())?;
        draft.as_file().sync_all()?;
        draft.persist(path).map(drop).map_err(|refusal| refusal.error)
    }
}
