//! Mode 1 sectors of a CD-ROM, unscrambled, as a disc image holds them (ECMA-130, clause 14).

use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;
use core::ops::Range;

use super::plane;
use crate::algebra::Field;
use crate::chain::{Ending, Pass, Role, Setting, Signal, Stage, Tally};
use crate::{Crc, Error, parallel};

const SYNC: [u8; 12] = [0, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 0];
const ADDRESS: Range<usize> = 12..15;
const MODE: usize = 15;
const DATA: Range<usize> = 16..2064;
const EDC: Range<usize> = 2064..2068;
const ZEROS: Range<usize> = 2068..2076;
const DATA_BYTES: usize = DATA.end - DATA.start;
const SECTOR_BYTES: usize = SYNC.len() + plane::BYTES;
const UNIT: (usize, usize) = (8 * DATA_BYTES, 8 * SECTOR_BYTES);

/// Sector 0 lies two seconds in, and addresses end after 100 minutes.
const PER_SECOND: u64 = 75;
const FIRST: u64 = 2 * PER_SECOND;
const ADDRESSES: u64 = 100 * 60 * PER_SECOND;
const JOB_SECTORS: usize = 32;

type Sector = [u8; SECTOR_BYTES];

pub(crate) struct Sectors {
    field: Field,
    crc: Crc,
    /// The number of the first sector that is encoded.
    start: u64,
}

fn planes(sector: &mut Sector) -> &mut [u8; plane::BYTES] {
    sector.last_chunk_mut().expect("they follow the sync")
}

fn set_constants(sector: &mut Sector) {
    sector[..SYNC.len()].copy_from_slice(&SYNC);
    sector[MODE] = 1;
    sector[ZEROS].fill(0);
}

impl Sectors {
    pub(crate) fn new(start: u64) -> Result<Self, Error> {
        if start >= ADDRESSES - FIRST {
            return Err(Error::parameter(
                "start",
                format!("the last sector of a disc is number {}", ADDRESSES - FIRST - 1),
            ));
        }
        let crc = Crc::builder(32, 0x8001_801b).reflect_input(true).reflect_output(true).build()?;
        Ok(Self { field: Field::new(256)?, crc, start })
    }

    fn checksum(&self, sector: &Sector) -> [u8; 4] {
        (self.crc.checksum(&sector[..DATA.end]) as u32).to_le_bytes()
    }

    fn encode(&self, index: u64, data: &[u8], sector: &mut Sector) {
        let time = (FIRST + self.start + index) % ADDRESSES;
        let parts = [time / PER_SECOND / 60, time / PER_SECOND % 60, time % PER_SECOND];
        set_constants(sector);
        sector[ADDRESS].copy_from_slice(&parts.map(|part| (part / 10 * 16 + part % 10) as u8));
        sector[DATA].copy_from_slice(data);
        let checksum = self.checksum(sector);
        sector[EDC].copy_from_slice(&checksum);
        plane::encode(self.field.arithmetic(), planes(sector));
    }

    /// The sector that was sent, if some attempt gives one whose CRC is right.
    fn decode(&self, received: &Sector, marks: &[u8]) -> Option<Sector> {
        let attempt = |erased: Option<&[u8]>| {
            let mut sector = *received;
            set_constants(&mut sector);
            if let Some(erased) = erased {
                let is_erased = |byte: usize| {
                    byte != MODE && !ZEROS.contains(&byte) && erased.get(byte).is_some_and(|&mark| mark != 0)
                };
                plane::repair(self.field.arithmetic(), planes(&mut sector), |byte| is_erased(SYNC.len() + byte));
                set_constants(&mut sector);
            }
            (sector[EDC] == self.checksum(&sector)).then_some(sector)
        };
        // Marks are hints: those of a drive or an inner code may well be wrong.
        let is_marked = || marks.iter().any(|&mark| mark != 0);
        let mut sector =
            attempt(None).or_else(|| attempt(Some(marks))).or_else(|| is_marked().then(|| attempt(Some(&[])))?)?;
        plane::encode(self.field.arithmetic(), planes(&mut sector));
        Some(sector)
    }
}

impl Stage for Sectors {
    fn role(&self) -> Role<'_> {
        Role::Sectors
    }

    fn field(&self) -> &Field {
        &self.field
    }

    fn unit(&self) -> (usize, usize) {
        UNIT
    }

    fn describe(&self) -> Vec<(&'static str, String)> {
        vec![("decoder", "P and Q words in turn, with errors and erasures; the CRC decides".into())]
    }

    fn encoder(self: Arc<Self>, _: Ending) -> Box<dyn Pass> {
        Box::new(Encoder { stage: self, count: 0 })
    }

    fn decoder(self: Arc<Self>, _: Setting) -> Box<dyn Pass> {
        Box::new(Decoder(self))
    }
}

impl fmt::Display for Sectors {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "cd-rom(start={})", self.start)
    }
}

struct Encoder {
    stage: Arc<Sectors>,
    count: u64,
}

impl Pass for Encoder {
    fn run(&mut self, input: &mut Signal, output: &mut Signal, last: bool, _: &mut Tally) -> Result<(), Error> {
        if last {
            input.resize(input.len().next_multiple_of(UNIT.0));
        }
        let (count, data) = (input.len() / UNIT.0, input.bits.as_bytes());
        output.bits.append_with(count * UNIT.1, |bytes| {
            parallel::map(
                bytes.as_chunks_mut().0.chunks_mut(JOB_SECTORS).zip((0..).step_by(JOB_SECTORS)),
                |(sectors, first)| {
                    for (sector, index) in sectors.iter_mut().zip(first..) {
                        self.stage.encode(self.count + index as u64, &data[index * DATA_BYTES..][..DATA_BYTES], sector);
                    }
                },
            )
        });
        self.count += count as u64;
        input.remove_front(count * UNIT.0);
        Ok(())
    }
}

struct Decoder(Arc<Sectors>);

impl Pass for Decoder {
    fn run(&mut self, input: &mut Signal, output: &mut Signal, last: bool, tally: &mut Tally) -> Result<(), Error> {
        let (count, start) = (input.len() / UNIT.1, output.len());
        let (sectors, marks) = (input.bits.as_bytes().as_chunks().0, input.erased.as_bytes());
        let decode = |(data, index): (&mut [u8], usize)| {
            let (received, marks) = (&sectors[index], marks.get(index * SECTOR_BYTES..).unwrap_or_default());
            let sector = self.0.decode(received, &marks[..marks.len().min(SECTOR_BYTES)]);
            data.copy_from_slice(&sector.as_ref().unwrap_or(received)[DATA]);
            let changed = |sector: Sector| sector.iter().zip(received).map(|(a, b)| u16::from(a != b)).sum::<u16>();
            sector.map(|sector| changed(sector).into())
        };
        let outcomes = output.bits.append_with(count * UNIT.0, |bytes| {
            parallel::map(
                bytes.chunks_mut(JOB_SECTORS * DATA_BYTES).zip((0..).step_by(JOB_SECTORS)),
                |(data, first)| data.chunks_mut(DATA_BYTES).zip(first..).map(decode).collect::<Vec<_>>(),
            )
        });
        for (index, outcome) in outcomes.into_iter().flatten().enumerate() {
            tally.record(outcome, UNIT);
            if outcome.is_none() {
                output.erase(start + index * UNIT.0..start + (index + 1) * UNIT.0);
            }
        }
        input.remove_front(count * UNIT.1);
        if last && input.len() > 0 {
            let start = output.len();
            output.append_range(input, input.len().min(8 * DATA.start)..input.len().min(8 * DATA.end));
            output.erase(start..output.len());
            tally.record(None, UNIT);
        }
        Ok(())
    }
}
