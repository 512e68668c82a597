//! Writing a recovery file.

use std::path::Path;

use crate::engine::{encode, has_digest, is_sound};
use crate::format::{Checksums, Digest, Geometry, Header, Role, Writer, name_hash};
use crate::original::{Original, check_distinct};
use crate::{Error, Protection, Protector, Result, recovery_path};

const USUAL_REDUNDANCY: u32 = 1000;

impl Protector {
    /// Writes `FILE.cw` beside a file, unless that is up to date or shows that the file has rotted.
    pub fn protect(&self, path: impl AsRef<Path>) -> Result<Protection> {
        let (file, recovery) = (Original::open(path.as_ref())?, recovery_path(&path));
        let Some(existing) = Original::open_if_there(&recovery)? else {
            let redundancy = self.redundancy.unwrap_or(USUAL_REDUNDANCY);
            return self.write_recovery(&file, redundancy, None).map(|()| Protection::Created);
        };
        let old = match existing.into_container(self) {
            Err(Error::Refused { .. }) if self.is_forced => None,
            outcome => outcome?.filter(|old| old.header.role == Role::Recovery),
        };
        let redundancy = self.redundancy.or(old.as_ref().map(|old| old.header.redundancy)).unwrap_or(USUAL_REDUNDANCY);
        let mut known = None;
        match old {
            _ if self.is_forced => {}
            None => return Ok(Protection::Obstructed),
            Some(old) if old.header.modified.survives_as(file.modified()) => {
                if !has_digest(&file.medium, &old.header, &Checksums::default(), self)? {
                    return file.check_unchanged().map(|()| Protection::Rotten);
                }
                if redundancy == old.header.redundancy && is_sound(&old, self)? {
                    return Ok(Protection::Kept);
                }
                known = Some(old.header);
            }
            // Even for the same content the time must be renewed, or later rot would pass for an edit.
            Some(_) => {}
        }
        self.write_recovery(&file, redundancy, known.as_ref()).map(|()| Protection::Updated)
    }

    /// If the content is `known`, other content is refused.
    pub(crate) fn write_recovery(&self, file: &Original, redundancy: u32, known: Option<&Header>) -> Result<()> {
        let (path, redundancy) = (recovery_path(&file.path), redundancy.max(100));
        check_distinct(&path, [&*file.path].into_iter())?;
        let geometry = match known.filter(|known| known.redundancy == redundancy) {
            Some(known) => known.geometry,
            None => Geometry::for_redundancy(file.metadata.len(), redundancy),
        };
        let writer = [Writer::new(&path, &checked(geometry, file)?, Role::Recovery)?];
        let (checksums, digest) = encode(file, &geometry, &writer, self)?;
        if known.is_some_and(|known| known.geometry == geometry && known.digest != digest) {
            let message =
                format!("{} reads differently from one time to the next; check its disk", file.path.display());
            return Err(Error::refused(message));
        }
        let [writer] = writer;
        writer.finish(&Header { redundancy, ..describe(file, geometry, digest) }, &checksums, &file.metadata)?.publish()
    }
}

pub(crate) fn checked(geometry: Geometry, file: &Original) -> Result<Geometry> {
    let message = || format!("{} is larger than 1 PiB; cut it into parts", file.path.display());
    Some(geometry).filter(Geometry::is_valid).ok_or_else(|| Error::refused(message()))
}

pub(crate) fn describe(file: &Original, geometry: Geometry, digest: Digest) -> Header {
    Header {
        role: Role::Recovery,
        geometry,
        redundancy: 0,
        modified: file.modified(),
        name: name_hash(&file.path),
        digest,
    }
}
