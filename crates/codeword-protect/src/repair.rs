//! Checking a file against its recovery file, and restoring both.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf};

use crate::draft::Draft;
use crate::engine::{Output, Source, has_digest, is_sound, rebuild};
use crate::format::{Checksums, Container, Role, name_hash};
use crate::original::{Original, check_distinct};
use crate::walk::with_suffix;
use crate::{Condition, Error, Protector, Report, Result, recovery_path};

const SECTOR: u64 = 4096;

/// A file, if it is there, and what is left of its recovery file.
struct Pair<'a> {
    protector: &'a Protector,
    path: &'a Path,
    file: Option<Original>,
    recovery: Container,
    recovery_metadata: Metadata,
}

impl Protector {
    /// Checks a file and its recovery file, and changes nothing. Damage is decoded in full, so a file that is called
    /// repairable has been restored in memory.
    pub fn verify(&self, path: impl AsRef<Path>) -> Result<Report> {
        self.with_pair(path.as_ref(), |pair| {
            let mut report = pair.survey()?;
            if !report.is_intact() {
                pair.decode(&mut report, None)?;
            }
            Ok(report)
        })
    }

    /// Restores a file and its recovery file. If any of the file is lost, nothing is changed.
    ///
    /// A file that may have been edited on purpose is kept beside the restored one.
    pub fn repair(&self, path: impl AsRef<Path>) -> Result<Report> {
        self.with_pair(path.as_ref(), |pair| {
            let mut report = pair.survey()?;
            if report.file != Condition::Intact {
                let draft = Draft::new(pair.path)?;
                pair.decode(&mut report, Some((&draft, false)))?;
                if report.file == Condition::Repairable {
                    report.kept = pair.replace(draft, pair.is_worth_keeping(&report))?;
                }
            }
            if report.recovery == Condition::Repairable {
                let header = &pair.recovery.header;
                let written = Original::open(pair.path)
                    .and_then(|file| self.write_recovery(&file, header.redundancy, Some(header)));
                return match written {
                    Err(error) if report.file == Condition::Repairable => {
                        Err(Error::Unfinished { path: pair.path.into(), report: report.into(), source: error.into() })
                    }
                    _ => written.map(|()| report),
                };
            }
            Ok(report)
        })
    }

    /// Writes what can be had of a file to another, and changes neither it nor its recovery file. Lost bytes are as
    /// they were found, a guess or zeros, and such a result replaces no file. Without a header in the recovery file,
    /// nothing is written.
    pub fn repair_to(&self, path: impl AsRef<Path>, output: impl AsRef<Path>) -> Result<Report> {
        let (path, output) = (path.as_ref(), output.as_ref());
        check_distinct(output, [path, &recovery_path(path)].into_iter())?;
        self.with_pair(path, |pair| {
            let (draft, mut report) = (Draft::new(output)?, pair.survey()?);
            pair.decode(&mut report, Some((&draft, true)))?;
            draft.guard_like(pair.file.as_ref().map_or(&pair.recovery_metadata, |file| &file.metadata));
            draft.publish_copy(pair.recovery.header.modified.time(), report.is_recovered()).map(|()| report)
        })
    }

    fn with_pair(&self, path: &Path, work: impl FnOnce(Pair) -> Result<Report>) -> Result<Report> {
        let Some(recovery) = Original::open_if_there(&recovery_path(path))? else {
            return Original::open(path).and(Err(Error::Unprotected { path: path.into() }));
        };
        let (file, recovery_metadata) = (Original::open_if_there(path)?, recovery.metadata.clone());
        match recovery.into_container(self)?.filter(|recovery| recovery.header.role == Role::Recovery) {
            Some(recovery) => work(Pair { protector: self, path, file, recovery, recovery_metadata }),
            None => Ok(blank(file.as_ref())),
        }
    }
}

/// All that is known without a recovery file.
fn blank(file: Option<&Original>) -> Report {
    Report {
        file: Condition::Unknown,
        recovery: Condition::Lost,
        length: file.map(|file| file.metadata.len()),
        protected_length: None,
        was_edited: false,
        is_foreign: false,
        damaged_bytes: 0,
        margin_used: 0.0,
        lost: Vec::new(),
        kept: None,
    }
}

/// Whether half of the file or more is not what was protected.
fn is_unlike(report: &Report) -> bool {
    let (now, then) = (report.length.unwrap_or(0), report.protected_length.unwrap_or(0));
    let lost: u64 = report.lost.iter().map(|range| range.end - range.start).sum();
    now > 0 && 2 * (report.damaged_bytes + lost + now.saturating_sub(then)) >= now.max(then)
}

impl Pair<'_> {
    /// Rot neither moves the modification time, even by a tick, nor writes most of a file.
    fn is_worth_keeping(&self, report: &Report) -> bool {
        let has_other_time = self.file.as_ref().is_some_and(|file| file.modified() != self.recovery.header.modified);
        has_other_time || is_unlike(report) && report.length > Some(SECTOR)
    }

    /// What is not intact counts as repairable until it is decoded.
    fn survey(&self) -> Result<Report> {
        let Container { header, checksums, .. } = &self.recovery;
        let condition = |is_intact| if is_intact { Condition::Intact } else { Condition::Repairable };
        let is_intact = |file: &Original| has_digest(&file.medium, header, checksums, self.protector);
        Ok(Report {
            file: condition(self.file.as_ref().map_or(Ok(false), is_intact)?),
            recovery: condition(is_sound(&self.recovery, self.protector)?),
            protected_length: Some(header.geometry.length),
            ..blank(self.file.as_ref())
        })
    }

    /// A draft comes with whether it is wanted even if it is incomplete.
    fn decode(&self, report: &mut Report, draft: Option<(&Draft, bool)>) -> Result<()> {
        let (Container { header, checksums, .. }, file) = (&self.recovery, self.file.as_ref());
        let own = file.map(|file| Source::plain(&file.medium, &header.geometry, checksums));
        // To copy an intact file needs no parity, and damaged parity could only mislead.
        let is_intact = report.file == Condition::Intact;
        let parity = (!is_intact || draft.is_none()).then(|| Source::within(&self.recovery));
        let sources: Vec<_> = own.into_iter().chain(parity).collect();
        let is_sparse = file.is_some_and(Original::is_sparse);
        let output = draft.map(|(draft, is_salvage)| Output { draft, is_sparse, is_salvage });
        let rebuilt = rebuild(header, &sources, output, self.protector)?;
        if is_intact && (draft.is_none() || rebuilt.lost.is_empty()) {
            if draft.is_none() {
                report.margin_used = if rebuilt.lost.is_empty() { rebuilt.margin_used } else { 1.0 };
            }
            return Ok(());
        }
        if rebuilt.lost.is_empty() && rebuilt.belies_checksums {
            // The digest has the last word, and the survey may have stopped at a false checksum.
            report.recovery = Condition::Repairable;
            let is_intact = |file: &Original| has_digest(&file.medium, header, &Checksums::default(), self.protector);
            if file.map_or(Ok(false), is_intact)? {
                (report.file, report.margin_used) = (Condition::Intact, rebuilt.margin_used);
                return Ok(());
            }
        }
        (report.damaged_bytes, report.margin_used, report.lost) =
            (rebuilt.damaged_bytes, rebuilt.margin_used, rebuilt.lost);
        report.was_edited = file.is_some_and(|file| !header.modified.survives_as(file.modified()));
        // With enough parity, another file's recovery file would restore that file over this one.
        let is_salvage = draft.is_some_and(|(_, is_salvage)| is_salvage);
        report.is_foreign = header.name != name_hash(self.path) && is_unlike(report) && !is_salvage;
        if report.is_foreign || !report.lost.is_empty() {
            report.file = Condition::Lost;
            report.recovery = if report.recovery == Condition::Intact { Condition::Intact } else { Condition::Lost };
        }
        Ok(())
    }

    /// Returns where the old version is kept.
    fn replace(&self, draft: Draft, keeps_old: bool) -> Result<Option<PathBuf>> {
        match &self.file {
            Some(file) => draft.succeed(&file.metadata),
            None => draft.guard_like(&self.recovery_metadata),
        }
        draft.date(self.recovery.header.modified.time());
        draft.flush()?;
        self.file.as_ref().map(Original::check_unchanged).transpose()?;
        let is_link = self.path.is_symlink();
        let kept = keeps_old.then(|| keep(if is_link { &draft.target } else { self.path })).transpose()?;
        draft.publish().map(|()| kept)
    }
}

/// Gives a file a second name that is not yet taken.
fn keep(path: &Path) -> Result<PathBuf> {
    let names = (1..).map(|number| if number == 1 { ".edited".into() } else { format!(".edited-{number}") });
    let kept = names.map(|name| with_suffix(path, &name)).find(|kept| kept.symlink_metadata().is_err());
    let kept = kept.expect("the names do not end");
    let copy = |_| {
        let (mut from, mut to) = (File::open(path)?, File::create_new(&kept)?);
        _ = to.set_permissions(from.metadata()?.permissions());
        io::copy(&mut from, &mut to).and_then(|_| to.sync_all()).inspect_err(|_| _ = fs::remove_file(&kept))
    };
    fs::hard_link(path, &kept).or_else(copy).map_err(Error::writing(&kept))?;
    Ok(kept)
}
