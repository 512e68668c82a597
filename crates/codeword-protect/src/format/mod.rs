//! The bytes of recovery files and shards, as docs/recovery-format.md gives them. Nothing that is read is trusted.

mod checksums;
mod container;
mod geometry;
mod header;
mod layout;
mod medium;
mod record;
mod writer;

pub(crate) use checksums::{Checksums, Rolling, checksum};
pub(crate) use container::Container;
pub(crate) use geometry::Geometry;
pub(crate) use header::{Digest, Header, Role, Stamp, name_hash};
pub(crate) use layout::Layout;
pub(crate) use medium::Medium;
pub(crate) use writer::Writer;
