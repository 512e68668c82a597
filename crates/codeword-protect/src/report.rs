//! What the calls found and did.

use std::ops::Range;
use std::path::PathBuf;

/// What [`protect`](crate::Protector::protect) did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use = "the file may have rotted"]
pub enum Protection {
    /// There was no recovery file, and now there is.
    Created,
    /// The recovery file was up to date.
    Kept,
    /// The recovery file was written anew, for an edited file, another redundancy, or damage of its own.
    Updated,
    /// The content has changed and its modification time has not. The old recovery file stays.
    Rotten,
    /// What has the name of the recovery file cannot be read as one. It stays.
    Obstructed,
}

impl Protection {
    /// Whether the recovery file is now that of the content.
    pub fn is_protected(self) -> bool {
        matches!(self, Self::Created | Self::Kept | Self::Updated)
    }
}

/// The state in which a file was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Condition {
    /// Every byte is right.
    Intact,
    /// It is damaged, and all of it can be restored.
    Repairable,
    /// Not all of it can be restored.
    Lost,
    /// Too little of the recovery file is left to tell.
    Unknown,
}

/// What [`verify`](crate::Protector::verify) or [`repair`](crate::Protector::repair) found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[must_use = "the file may be lost"]
pub struct Report {
    /// The file, before any repair.
    pub file: Condition,
    /// Its recovery file, before any repair.
    pub recovery: Condition,
    /// The length that the file has, unless it is missing.
    pub length: Option<u64>,
    /// The length that it was protected with, unless that is unknown.
    pub protected_length: Option<u64>,
    /// The file is damaged and its modification time has changed too, so it may have been edited on purpose.
    pub was_edited: bool,
    /// The recovery file seems to be that of another file. The file then counts as lost.
    pub is_foreign: bool,
    /// The bytes of the file that decoding restored. A block that is cut short or out of place counts in full.
    pub damaged_bytes: u64,
    /// The share of the parity, from 0 to 1, that the damage in both files takes up where it is worst.
    pub margin_used: f64,
    /// The bytes of the protected file that could not be restored, ascending.
    pub lost: Vec<Range<u64>>,
    /// Where a repair has kept the version that it replaced.
    pub kept: Option<PathBuf>,
}

impl Report {
    /// Whether nothing was damaged.
    pub fn is_intact(&self) -> bool {
        (self.file, self.recovery) == (Condition::Intact, Condition::Intact)
    }

    /// Whether all of the file can be had. After a repair, it is there.
    pub fn is_recovered(&self) -> bool {
        matches!(self.file, Condition::Intact | Condition::Repairable)
    }
}

/// The state in which a shard was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ShardState {
    /// Every byte is right.
    Intact,
    /// It was used where it is good.
    Damaged,
    /// It belongs to another file, or to another split.
    Foreign,
    /// It cannot be opened, or cannot be read as a shard.
    Unreadable,
}

/// What [`join`](crate::Protector::join) found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use = "the file may be lost"]
pub struct Joined {
    /// For each path that was given.
    pub shards: Vec<ShardState>,
    /// The number of different shards of the file among them.
    pub found: usize,
    /// The number of data shards, which is how many are needed.
    pub needed: usize,
    /// The length of the file.
    pub length: u64,
    /// The bytes that could not be restored, ascending.
    pub lost: Vec<Range<u64>>,
}

impl Joined {
    /// Whether all of the file was written.
    pub fn is_recovered(&self) -> bool {
        self.lost.is_empty()
    }
}
