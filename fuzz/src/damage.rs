//! Damage to a file and to its recovery file or shards. Forgeries are sealed as docs/recovery-format.md says.

use std::sync::LazyLock;

use arbitrary::Arbitrary;
use codeword::ReedSolomon;
use fastrand::Rng;

const MAGIC: &[u8] = b"\x89CWORD\n";
const RECORD: usize = 255;
const IDENTITY: usize = 7;
const NUMBER: usize = 15;
const PAYLOAD: usize = 19;
const CHECKS: usize = 239;
/// The header's fields before its digest. With another digest, other content would be right.
const FIELDS: usize = 48;

static CODE: LazyLock<ReedSolomon> =
    LazyLock::new(|| ReedSolomon::builder(RECORD, CHECKS).first_root(0).build().unwrap());

/// A number of up to 17 bits, and as often short as long.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct Size(u16, u8);

impl Size {
    pub fn get(self) -> usize {
        (2 * usize::from(self.0) + 1) >> (self.1 % 18)
    }
}

#[derive(Arbitrary, Debug)]
pub struct Content {
    length: Size,
    /// Blocks that are alike mislead the search for those that have moved.
    period: Option<Size>,
    zeros: Option<(u32, Size)>,
}

impl Content {
    pub fn bytes(&self) -> Vec<u8> {
        let length = self.length.get();
        let pattern = noise(0, self.period.map_or(length, Size::get).max(1));
        let mut bytes = pattern.repeat(length.div_ceil(pattern.len()));
        bytes.truncate(length);
        self.zeros.into_iter().for_each(|(at, count)| Damage::Fill { at, count, byte: 0 }.apply(&mut bytes));
        bytes
    }
}

#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Damage {
    Flip {
        at: u32,
        mask: u8,
    },
    Burst {
        at: u32,
        count: Size,
    },
    Fill {
        at: u32,
        count: Size,
        byte: u8,
    },
    Scatter {
        seed: u8,
        count: Size,
    },
    Insert {
        at: u32,
        count: Size,
    },
    Delete {
        at: u32,
        count: Size,
    },
    Truncate {
        at: u32,
    },
    Copy {
        from: u32,
        at: u32,
        count: Size,
    },
    /// Adds the checksum's polynomial, which the checksum cannot see.
    Unseen {
        at: u32,
    },
    /// Changes a field in every copy of the header.
    ForgeHeader {
        at: u8,
        byte: u8,
    },
    /// Changes the number or the payload of one record.
    ForgeRecord {
        index: u8,
        at: u8,
        byte: u8,
    },
}

fn noise(seed: u64, count: usize) -> Vec<u8> {
    let mut bytes = vec![0; count];
    Rng::with_seed(seed).fill(&mut bytes);
    bytes
}

fn add(bytes: &mut [u8], pattern: &[u8]) {
    bytes.iter_mut().zip(pattern).for_each(|(byte, term)| *byte ^= term);
}

/// Where the undamaged records start.
fn records(bytes: &[u8]) -> Vec<usize> {
    let is_record = |word: &[u8]| word.starts_with(MAGIC) && CODE.encode(&word[..CHECKS]).unwrap() == word;
    bytes.windows(RECORD).enumerate().filter(|(_, word)| is_record(word)).map(|(start, _)| start).collect()
}

fn seal(record: &mut [u8]) {
    let word = CODE.encode(&record[..CHECKS]).unwrap();
    record[..RECORD].copy_from_slice(&word);
}

impl Damage {
    /// Whether it is made to pass the checks, as no accident would.
    pub fn is_forgery(self) -> bool {
        matches!(self, Self::Unseen { .. } | Self::ForgeHeader { .. } | Self::ForgeRecord { .. })
    }

    pub fn apply(self, bytes: &mut Vec<u8>) {
        let length = bytes.len();
        let place = |at: u32| at as usize % (length + 1);
        let range = |at: u32, count: Size| place(at)..length.min(place(at) + count.get());
        match self {
            Self::Flip { at, mask } => add(&mut bytes[place(at)..], &[mask]),
            Self::Burst { at, count } => add(&mut bytes[place(at)..], &noise(u64::from(at) + 1, count.get())),
            Self::Fill { at, count, byte } => bytes[range(at, count)].fill(byte),
            Self::Scatter { seed, count } => {
                let mut random = Rng::with_seed(seed.into());
                (0..count.get().min(length)).for_each(|_| bytes[random.usize(..length)] ^= random.u8(1..));
            }
            Self::Insert { at, count } => _ = bytes.splice(place(at)..place(at), noise(1, count.get())),
            Self::Delete { at, count } => _ = bytes.drain(range(at, count)),
            Self::Truncate { at } => bytes.truncate(place(at)),
            Self::Copy { from, at, count } => {
                let part = bytes[range(from, count)].to_vec();
                bytes[place(at)..].iter_mut().zip(part).for_each(|(byte, other)| *byte = other);
            }
            Self::Unseen { at } => {
                let polynomial = u64::from(0x741b_8cd7_u32.reverse_bits()) << 1 | 1;
                add(&mut bytes[place(at)..], &polynomial.to_le_bytes());
            }
            Self::ForgeHeader { at, byte } => forge_header(bytes, usize::from(at) % FIELDS, byte),
            Self::ForgeRecord { index, at, byte } => {
                if let Some(&start) = records(bytes).iter().cycle().nth(index.into()) {
                    bytes[start + NUMBER + usize::from(at) % (CHECKS - NUMBER)] = byte;
                    seal(&mut bytes[start..]);
                }
            }
        }
    }
}

/// The identity follows from the header, and is in every record.
fn forge_header(bytes: &mut [u8], at: usize, byte: u8) {
    let (starts, is_header) = (records(bytes), |record: &[u8]| record[NUMBER..PAYLOAD] == [0; 4]);
    let Some(&header) = starts.iter().find(|&&start| is_header(&bytes[start..])) else { return };
    let mut payload = bytes[header..][PAYLOAD..CHECKS].to_vec();
    payload[at] = byte;
    for start in starts {
        let record = &mut bytes[start..];
        record[IDENTITY..NUMBER].copy_from_slice(&blake3::hash(&payload).as_bytes()[..NUMBER - IDENTITY]);
        if is_header(record) {
            record[PAYLOAD..CHECKS].copy_from_slice(&payload);
        }
        seal(record);
    }
}

/// What a salvage does not call lost must be right.
pub fn check_salvage(salvage: &[u8], content: &[u8], lost: &[std::ops::Range<u64>]) {
    let mut mended = salvage.to_vec();
    mended.resize(content.len(), 0);
    for range in lost.iter().map(|range| range.start as usize..range.end as usize) {
        mended[range.clone()].copy_from_slice(&content[range]);
    }
    let wrong = mended.iter().zip(content).position(|(byte, right)| byte != right);
    assert_eq!(wrong, None, "a wrong byte lies outside {lost:?}");
}
