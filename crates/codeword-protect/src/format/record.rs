//! The unit of metadata: a word of RS(255,239) that says which file it is from, and which part of it.

use std::sync::LazyLock;

use codeword::ReedSolomon;
use memchr::memmem;

use super::Medium;
use super::header::take;
use crate::Result;
use crate::progress::Meter;

pub(super) const SIZE: usize = 255;
const MAGIC: &[u8; 7] = b"\x89CWORD\n";
const SCANNED_AT_ONCE: usize = 1 << 20;

pub(super) type Identity = [u8; 8];
pub(super) type Payload = [u8; 220];

static CODE: LazyLock<ReedSolomon> = LazyLock::new(|| {
    ReedSolomon::builder(SIZE, 239).first_root(0).build().expect("the kernel was chosen when a file was opened")
});

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Record {
    pub identity: Identity,
    /// The header is 0, and the pages of checksums follow.
    pub number: u32,
    pub payload: Payload,
}

impl Record {
    pub(super) fn encode(&self) -> Vec<u8> {
        let message = [&MAGIC[..], &self.identity, &self.number.to_le_bytes(), &self.payload].concat();
        CODE.encode(&message).expect("the fields fill the message")
    }

    /// From the first bytes, and with whether those were free of errors.
    pub(super) fn decode(bytes: &[u8]) -> Option<(Self, bool)> {
        let mut word: [u8; SIZE] = *bytes.first_chunk()?;
        let errors = CODE.decode(&mut word).ok()?;
        let fields = &mut word.strip_prefix(MAGIC)?;
        let record = Self { identity: take(fields), number: u32::from_le_bytes(take(fields)), payload: take(fields) };
        Some((record, errors == 0))
    }

    pub(super) fn at(medium: &Medium, offset: u64) -> Option<(Self, bool)> {
        let mut bytes = [0; SIZE];
        medium.read(offset, &mut bytes);
        Self::decode(&bytes)
    }

    /// Finds records wherever they have moved to.
    pub(super) fn scan(medium: &Medium, meter: &Meter, mut found: impl FnMut(Self)) -> Result<()> {
        let mut bytes = vec![0; SCANNED_AT_ONCE + SIZE];
        for start in (0..medium.length).step_by(SCANNED_AT_ONCE) {
            medium.read(start, &mut bytes);
            let places = memmem::find_iter(&bytes, MAGIC).take_while(|&place| place < SCANNED_AT_ONCE);
            places.filter_map(|place| Self::decode(&bytes[place..])).for_each(|(record, _)| found(record));
            meter.advance(SCANNED_AT_ONCE as u64)?;
        }
        Ok(())
    }
}
