//! What no file on a healthy disk can show.

use std::io;
use std::ops::Range;

use positioned_io::ReadAt;
use rand::prelude::*;

use super::{Output, Source, rebuild};
use crate::draft::Draft;
use crate::format::{Container, Medium};
use crate::{Protector, recovery_path};

struct FailingDisk(Vec<u8>, Vec<Range<u64>>);

impl ReadAt for FailingDisk {
    fn read_at(&self, offset: u64, bytes: &mut [u8]) -> io::Result<usize> {
        match self.1.iter().any(|bad| bad.start < offset + bytes.len() as u64 && offset < bad.end) {
            true => Err(io::Error::other("a bad sector")),
            false => self.0.read_at(offset, bytes),
        }
    }
}

#[test]
fn sectors_that_cannot_be_read_are_erasures() {
    let (random, protector) = (&mut rand::rngs::Xoshiro256PlusPlus::seed_from_u64(1), Protector::new());
    let (directory, content) = (tempfile::tempdir().unwrap(), random.random_iter().take(4 << 20).collect::<Vec<u8>>());
    let (path, restored) = (directory.path().join("file"), directory.path().join("restored"));
    std::fs::write(&path, &content).unwrap();
    assert!(protector.protect(&path).unwrap().is_protected());
    let failing = |bytes: Vec<u8>, bad| {
        let length = bytes.len() as u64;
        Medium::new(FailingDisk(bytes, bad), length)
    };
    let recovery = failing(std::fs::read(recovery_path(&path)).unwrap(), vec![0..512, 200_000..200_001]);
    let recovery = Container::read(recovery, &path, &protector).unwrap().unwrap();
    let file = failing(content.clone(), vec![100..101, 1_000_000..1_250_000, 4_194_303..4_194_304]);
    let sources = [Source::plain(&file, &recovery.header.geometry, &recovery.checksums), Source::within(&recovery)];
    let draft = Draft::new(&restored).unwrap();
    let output = Output { draft: &draft, is_sparse: false, is_salvage: false };
    let rebuilt = rebuild(&recovery.header, &sources, Some(output), &protector).unwrap();
    draft.publish().unwrap();
    assert_eq!((rebuilt.lost, rebuilt.damaged_bytes), (vec![], 4096 * (1 + 62 + 1)));
    assert!(std::fs::read(restored).unwrap() == content && !recovery.is_in_order);
}
