//! Splitting a file into shards, and joining them.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::draft::Draft;
use crate::engine::{Output, Source, encode, rebuild};
use crate::format::{Container, Geometry, Header, Role, Writer};
use crate::original::{Original, check_distinct};
use crate::protect::{checked, describe};
use crate::walk::with_suffix;
use crate::{Error, Joined, Protector, Result, ShardState};

/// A readable shard, with its place among the paths.
struct Shard {
    given: usize,
    stripe: usize,
    container: Container,
}

impl Shard {
    fn is_like(&self, other: &Self) -> bool {
        let [own, theirs] = [self, other].map(|shard| &shard.container.header);
        (own.geometry, own.digest) == (theirs.geometry, theirs.digest)
    }

    /// The different shards of its file among these, and the number that it needs.
    fn company(&self, shards: &[Self]) -> (usize, usize) {
        let stripes: BTreeSet<_> =
            shards.iter().filter(|other| self.is_like(other)).map(|other| other.stripe).collect();
        (stripes.len(), self.container.header.geometry.data)
    }
}

impl Protector {
    /// Writes a file's shards into a directory, which is made if need be, and returns their paths. Any `data` of them
    /// give the file back. There can be 255 in all. Unless it is [forced](Self::force), it replaces only shards of
    /// the same content.
    pub fn split(
        &self,
        path: impl AsRef<Path>,
        data: usize,
        parity: usize,
        directory: impl AsRef<Path>,
    ) -> Result<Vec<PathBuf>> {
        if !Geometry::for_shards(0, data, parity).is_valid() {
            let message = format!(
                "there must be at least 1 data and 1 parity shard, and at most 255 in all, not {data} and {parity}"
            );
            return Err(Error::refused(message));
        }
        let (file, directory, count) = (Original::open(path.as_ref())?, directory.as_ref(), data + parity);
        let geometry = checked(Geometry::for_shards(file.metadata.len(), data, parity), &file)?;
        fs::create_dir_all(directory).map_err(Error::writing(directory))?;
        let (stem, width) = (directory.join(file.path.file_name().unwrap_or_default()), count.ilog10() as usize + 1);
        let paths: Vec<_> =
            (1..=count).map(|number| with_suffix(&stem, &format!(".{number:0width$}-of-{count}.shard"))).collect();
        let taken: Vec<_> = paths.iter().filter(|path| !self.is_forced && path.exists()).collect();
        let read = |path: &&PathBuf| Ok(Original::open(path)?.into_container(self)?.map(|old| old.header));
        let older = taken.iter().map(read).collect::<Result<Vec<_>>>()?;
        let check_older =
            |is_same: &dyn Fn(&Header) -> bool| match older.iter().position(|old| !old.as_ref().is_some_and(is_same)) {
                Some(other) => Err(Error::refused(format!(
                    "{} is there, and is no shard of this content; choose another directory, or use --force",
                    taken[other].display()
                ))),
                None => Ok(()),
            };
        check_older(&|old| old.geometry == geometry)?;
        let writer = |(stripe, path): (usize, &PathBuf)| {
            check_distinct(path, [&*file.path].into_iter())?;
            Writer::new(path, &geometry, Role::Shard(stripe))
        };
        let writers = paths.iter().enumerate().map(writer).collect::<Result<Vec<_>>>()?;
        let (checksums, digest) = encode(&file, &geometry, &writers, self)?;
        check_older(&|old| old.digest == digest)?;
        let header = describe(&file, geometry, digest);
        let drafts = writers.into_iter().map(|writer| writer.finish(&header, &checksums, &file.metadata));
        let drafts = drafts.collect::<Result<Vec<_>>>()?;
        // Older shards stay until all the new ones are on the disk.
        drafts.iter().try_for_each(Draft::flush)?;
        drafts.into_iter().try_for_each(Draft::publish).map(|()| paths)
    }

    /// Writes the file that some shards hold, if all of it can be had. Their order and their names do not matter.
    pub fn join(&self, shards: &[impl AsRef<Path>], output: impl AsRef<Path>) -> Result<Joined> {
        self.gather(&shards.iter().map(AsRef::as_ref).collect::<Vec<_>>(), output.as_ref(), false)
    }

    /// As [`join`](Self::join), but it also writes a file of which some is lost. Those bytes are as they were found,
    /// a guess or zeros, and such a result replaces no file.
    pub fn join_what_is_left(&self, shards: &[impl AsRef<Path>], output: impl AsRef<Path>) -> Result<Joined> {
        self.gather(&shards.iter().map(AsRef::as_ref).collect::<Vec<_>>(), output.as_ref(), true)
    }

    fn gather(&self, paths: &[&Path], output: &Path, is_salvage: bool) -> Result<Joined> {
        check_distinct(output, paths.iter().copied())?;
        let (mut states, shards) = (vec![ShardState::Unreadable; paths.len()], self.read_shards(paths)?);
        let leader = choose(&shards, paths)?;
        let (own, header): (Vec<_>, &Header) =
            (shards.iter().filter(|shard| leader.is_like(shard)).collect(), &leader.container.header);
        let (draft, sources): (_, Vec<_>) =
            (Draft::new(output)?, own.iter().map(|shard| Source::within(&shard.container)).collect());
        let lost = rebuild(header, &sources, Some(Output { draft: &draft, is_sparse: false, is_salvage }), self)?.lost;
        shards.iter().for_each(|shard| states[shard.given] = ShardState::Foreign);
        for (shard, source) in own.iter().zip(&sources) {
            let is_intact = shard.container.is_in_order && !source.has_shown_damage();
            states[shard.given] = if is_intact { ShardState::Intact } else { ShardState::Damaged };
        }
        if lost.is_empty() || is_salvage {
            _ = fs::metadata(paths[leader.given]).map(|metadata| draft.guard_like(&metadata));
            draft.publish_copy(header.modified.time(), lost.is_empty())?;
        }
        let (found, needed) = leader.company(&shards);
        Ok(Joined { shards: states, found, needed, length: header.geometry.length, lost })
    }

    /// A shard on a dead disk is what the others are for, so that is an error only if there is no other.
    fn read_shards(&self, paths: &[&Path]) -> Result<Vec<Shard>> {
        let (mut shards, mut trouble) = (Vec::new(), None);
        for (given, path) in paths.iter().enumerate() {
            match Original::open(path).and_then(|file| file.into_container(self)) {
                Ok(Some(container @ Container { header: Header { role: Role::Shard(stripe), .. }, .. })) => {
                    shards.push(Shard { given, stripe, container })
                }
                Ok(_) => {}
                Err(Error::Stopped) => return Err(Error::Stopped),
                Err(error) => trouble = trouble.or(Some(error)),
            }
        }
        trouble.filter(|_| shards.is_empty()).map_or(Ok(shards), Err)
    }
}

/// A shard of the file that is meant.
fn choose<'a>(shards: &'a [Shard], paths: &[&Path]) -> Result<&'a Shard> {
    let is_complete = |shard: &Shard| matches!(shard.company(shards), (found, needed) if found >= needed);
    let leader = shards.iter().max_by_key(|shard| (is_complete(shard), shard.company(shards).0));
    let leader =
        leader.ok_or_else(|| Error::refused("none of these files is a shard; name those that split wrote".into()))?;
    let is_rival =
        |shard: &&Shard| is_complete(shard) && shard.container.header.digest != leader.container.header.digest;
    match shards.iter().find(is_rival) {
        None => Ok(leader),
        Some(rival) => {
            let [first, second] = [rival, leader].map(|shard| paths[shard.given].display());
            Err(Error::refused(format!(
                "{first} and {second} are from different splits, and both could be joined; name the shards of one"
            )))
        }
    }
}
