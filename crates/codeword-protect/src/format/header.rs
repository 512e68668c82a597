//! What a recovery file or a shard says of itself.

use std::ops::Range;
use std::path::Path;
use std::time::{Duration, SystemTime};

use super::Geometry;
use super::record::{Identity, Payload, Record};

pub(super) const VERSION: u16 = 1;
const RECOVERY: u16 = 0xffff;
const SECOND: i128 = 1_000_000_000;

/// BLAKE3 of the BLAKE3 hashes of the file's stripes. A pass by rows can compute that, on all cores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Digest([u8; 32]);

impl Digest {
    pub(crate) fn of<'a>(stripes: impl IntoIterator<Item = &'a blake3::Hasher>) -> Self {
        let mut whole = blake3::Hasher::new();
        stripes.into_iter().for_each(|stripe| _ = whole.update(stripe.finalize().as_bytes()));
        Self(whole.finalize().into())
    }
}

/// A modification time, in nanoseconds since 1970.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Stamp(i128);

impl Stamp {
    pub(crate) fn new(time: SystemTime) -> Self {
        let since = time.duration_since(SystemTime::UNIX_EPOCH);
        Self(since.map_or_else(|before| -(before.duration().as_nanos() as i128), |after| after.as_nanos() as i128))
    }

    pub(crate) fn time(self) -> Option<SystemTime> {
        let (seconds, rest) = (u64::try_from(self.0.abs_diff(0) / SECOND as u128).ok()?, (self.0 % SECOND).abs());
        let (epoch, span) = (SystemTime::UNIX_EPOCH, Duration::new(seconds, rest as u32));
        if self.0 < 0 { epoch.checked_sub(span) } else { epoch.checked_add(span) }
    }

    /// Whether the other is this one, perhaps after a copy to an archive or a file system with a coarser clock.
    pub(crate) fn survives_as(self, other: Self) -> bool {
        let ticks = [1, 100, 1000, SECOND / 1000, SECOND / 100, SECOND, 2 * SECOND];
        let is_rounded = |tick: i128| other.0 % tick == 0 && other.0.abs_diff(self.0) < tick as u128;
        ticks.into_iter().any(is_rounded)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Recovery,
    Shard(usize),
}

impl Role {
    /// The stripes that such a file holds.
    pub(crate) fn held(self, geometry: &Geometry) -> Range<usize> {
        match self {
            Self::Recovery => geometry.data..geometry.stripes(),
            Self::Shard(stripe) => stripe..stripe + 1,
        }
    }

    /// The stripes whose checksums it lists.
    pub(crate) fn listed(self, geometry: &Geometry) -> Range<usize> {
        if self == Self::Recovery { 0..geometry.stripes() } else { self.held(geometry) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Header {
    pub role: Role,
    pub geometry: Geometry,
    /// As it was asked for, in hundredths of a percent.
    pub redundancy: u32,
    pub modified: Stamp,
    /// Only a hash, since it is no more than a hint that two files belong together.
    pub name: [u8; 8],
    pub digest: Digest,
}

fn short_hash(bytes: &[u8]) -> [u8; 8] {
    take(&mut &blake3::hash(bytes).as_bytes()[..])
}

pub(crate) fn name_hash(path: &Path) -> [u8; 8] {
    short_hash(path.file_name().unwrap_or_default().as_encoded_bytes())
}

pub(super) fn take<const N: usize>(bytes: &mut &[u8]) -> [u8; N] {
    let (field, rest) = bytes.split_first_chunk().expect("the fields fit in a record");
    *bytes = rest;
    *field
}

impl Header {
    pub(super) fn record(&self) -> Record {
        let Geometry { length, data, parity, block } = self.geometry;
        let role = if let Role::Shard(stripe) = self.role { stripe as u16 } else { RECOVERY };
        let fields: [&[u8]; 7] = [
            &[VERSION, role, data as u16, parity as u16].map(u16::to_le_bytes).concat(),
            &(block as u32).to_le_bytes(),
            &self.redundancy.to_le_bytes(),
            &length.to_le_bytes(),
            &self.modified.0.to_le_bytes(),
            &self.name,
            &self.digest.0,
        ];
        let mut payload: Payload = [0; _];
        payload.iter_mut().zip(fields.concat()).for_each(|(place, byte)| *place = byte);
        Record { identity: short_hash(&payload), number: 0, payload }
    }

    /// The version of the format, if the record is a header.
    pub(super) fn version(record: &Record) -> Option<u16> {
        let identity: Identity = short_hash(&record.payload);
        (record.number == 0 && record.identity == identity).then(|| u16::from_le_bytes(take(&mut &record.payload[..])))
    }

    pub(super) fn read(record: &Record) -> Option<Self> {
        let bytes = &mut &record.payload[..];
        let [_, role, data, parity] = [(); 4].map(|()| u16::from_le_bytes(take(bytes)));
        let [block, redundancy] = [(); 2].map(|()| u32::from_le_bytes(take(bytes)));
        let length = u64::from_le_bytes(take(bytes));
        let geometry = Geometry { length, data: data.into(), parity: parity.into(), block: block.try_into().ok()? };
        let role = if role == RECOVERY { Role::Recovery } else { Role::Shard(role.into()) };
        let (modified, name, digest) = (Stamp(i128::from_le_bytes(take(bytes))), take(bytes), Digest(take(bytes)));
        let is_valid = geometry.is_valid() && role.held(&geometry).end <= geometry.stripes() && redundancy <= 10_000;
        Some(Self { role, geometry, redundancy, modified, name, digest })
            .filter(|header| is_valid && header.record() == *record)
    }
}
