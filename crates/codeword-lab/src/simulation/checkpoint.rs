//! The file from which a simulation goes on. `docs/simulation.md` gives its format.

use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use codeword::Code;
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

/// This release's canonical form of a stored one. That never names a file, and so none is opened.
fn respelt(spec: &str) -> Option<String> {
    Some(spec).filter(|spec| !spec.contains('@'))?.parse::<Code>().ok().map(|code| code.to_string())
}

pub(super) fn damaged(path: &Path, cause: impl std::fmt::Display) -> Error {
    fault(path, format!("the checkpoint is damaged ({cause}); name another file, or remove this one to start afresh"))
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
        match serde_json::from_str::<Head>(&text) {
            Ok(head) if head.format == FORMAT && head.version == VERSION => {}
            Ok(Head { format, version }) if format == FORMAT => {
                let message = format!(
                    "the checkpoint has version {version} of the format, and this release reads {VERSION}; upgrade Codeword"
                );
                return Err(fault(path, message));
            }
            Err(error) if text.contains(FORMAT) => return Err(damaged(path, error)),
            _ => return Err(fault(path, "this is not a checkpoint, and is left as it is; name another file")),
        }
        let checkpoint: Self = serde_json::from_str(&text).map_err(|error| damaged(path, error))?;
        if let Some(index) = checkpoint.points.iter().position(|entry| !entry.tally.is_possible(entry.setup.frame_bits))
        {
            return Err(damaged(path, format!("the counts of point {} contradict each other", index + 1)));
        }
        if seed.is_some_and(|seed| seed != checkpoint.seed) {
            let message =
                format!("the checkpoint has the seed {}; give that or none, or name another file", checkpoint.seed);
            return Err(fault(path, message));
        }
        Ok(Some(checkpoint))
    }

    /// The counts that it has for each of these points, in whatever way another release has spelt their code.
    pub(super) fn tallies(&self, setups: &[&Setup]) -> Vec<Tally> {
        let noise = |setup: &Setup| (setup.channel.clone(), setup.frame_bits, setup.soft);
        let noises: HashSet<_> = setups.iter().copied().map(noise).collect();
        let mut spellings: HashMap<_, _> = setups.iter().map(|setup| (&setup.spec, Some(setup.spec.clone()))).collect();
        let mut tallies = HashMap::<_, Tally>::new();
        // To build a code may take long, so only those are built that could be wanted.
        for Entry { setup, tally } in self.points.iter().filter(|entry| noises.contains(&noise(&entry.setup))) {
            let Some(spec) = spellings.entry(&setup.spec).or_insert_with(|| respelt(&setup.spec)) else { continue };
            tallies.entry(Setup { spec: spec.clone(), ..setup.clone() }).or_default().keep_longer(*tally);
        }
        setups.iter().map(|&setup| tallies.get(setup).copied().unwrap_or_default()).collect()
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
        let mut places: HashMap<_, _> = checkpoint.points.iter().map(|entry| entry.setup.clone()).zip(0..).collect();
        for (setup, tally) in points.filter(|(_, tally)| tally.frames > 0) {
            let place = *places.entry(setup.clone()).or_insert(checkpoint.points.len());
            match checkpoint.points.get_mut(place) {
                Some(entry) => entry.tally.keep_longer(tally),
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
