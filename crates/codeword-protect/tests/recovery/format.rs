//! The format: what each version wrote still opens, the manual's account of it is true, and no header is trusted.

use std::fs;
use std::path::{Path, PathBuf};

use codeword::{Crc, ReedSolomon};
use codeword_protect::{Condition, Protector};
use rand::prelude::*;

use crate::{Archive, random_bytes, seeded};

/// These files never change. Each version of the format adds its own.
fn golden(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/recovery/golden").join(name)
}

fn squares() -> Vec<u8> {
    (0..3000).flat_map(|number| format!("{}\n", number * number).into_bytes()).collect()
}

fn code(length: usize, dimension: usize) -> ReedSolomon {
    ReedSolomon::builder(length, dimension).field(0x11d).first_root(0).build().unwrap()
}

fn record(identity: &[u8], number: u32, payload: &[u8]) -> Vec<u8> {
    let mut message = [b"\x89CWORD\n", &identity[..8], &number.to_le_bytes(), payload].concat();
    message.resize(239, 0);
    code(255, 239).encode(&message).unwrap()
}

fn header(payload: &[u8]) -> Vec<u8> {
    record(blake3::hash(payload).as_bytes(), 0, payload)
}

/// Another writer, after docs/recovery-format.md. It takes the choices that a writer has from a model.
fn written(content: &[u8], name: &str, model: &[u8]) -> Vec<u8> {
    let number = |start: usize| usize::from(u16::from_le_bytes([model[19 + start], model[20 + start]]));
    let (role, k, m, block) = (number(2), number(4), number(6), number(8));
    let stripe = content.len().div_ceil(k * block) * block;
    let mut stripes = content.to_vec();
    stripes.resize((k + m) * stripe, 0);
    let columns = code(k + m, k);
    for column in 0..stripe {
        let word = columns.encode(&(0..k).map(|index| stripes[index * stripe + column]).collect::<Vec<_>>()).unwrap();
        (k..k + m).for_each(|index| stripes[index * stripe + column] = word[index]);
    }
    let part = |index: usize| &content[(index * stripe).min(content.len())..((index + 1) * stripe).min(content.len())];
    let hashes: Vec<u8> = (0..k).flat_map(|index| *blake3::hash(part(index)).as_bytes()).collect();
    let (length, name, digest) =
        ((content.len() as u64).to_le_bytes(), blake3::hash(name.as_bytes()), blake3::hash(&hashes));
    let payload =
        [&[1, 0], &model[21..35], &length, &model[43..59], &name.as_bytes()[..8], digest.as_bytes(), &[0; 140]]
            .concat();
    let (held, listed) = match role {
        0xffff => (&stripes[k * stripe..], &stripes[..]),
        _ => (&stripes[role * stripe..][..stripe], &stripes[role * stripe..][..stripe]),
    };
    let crc: Crc = "crc(width=32,poly=0x741b8cd7,init=0xffffffff,refin=true)".parse().unwrap();
    let checksums: Vec<u8> =
        listed.chunks(block).flat_map(|block| (crc.checksum(block) as u32).to_le_bytes()).collect();
    let page = |(page, number)| record(blake3::hash(&payload).as_bytes(), number, page);
    let (pages, header): (Vec<u8>, _) = (checksums.chunks(220).zip(1..).flat_map(page).collect(), header(&payload));
    let (first, second) = held.split_at(held.len() / block / 2 * block);
    [&header, &pages, first, &header, second, &pages, &header].concat()
}

#[test]
fn files_are_what_the_manual_says() {
    for length in [0, 1, 70_000, 2_500_000] {
        let archive = Archive::new(random_bytes(&mut seeded(1), length));
        let [content, recovery] = &archive.originals;
        let shards = Protector::new().split(&archive.file, 3, 2, &archive.directory).unwrap();
        for bytes in shards.iter().map(|shard| fs::read(shard).unwrap()).chain([recovery.clone()]) {
            assert!(written(content, "file", &bytes) == bytes, "{length} bytes");
        }
    }
}

#[test]
fn version_1_opens() {
    let (archive, protector) = (Archive::new(squares()), Protector::new());
    fs::copy(golden("1.cw"), &archive.recovery).unwrap();
    assert!(protector.verify(&archive.file).unwrap().is_intact());
    archive.damage(|file, _| _ = file.drain(100..1000));
    assert!(protector.repair(&archive.file).unwrap().is_recovered() && archive.contents()[0] == squares());
    let joined = archive.directory.path().join("joined");
    assert!(
        protector
            .join(&["1.5-of-5.shard", "1.2-of-5.shard", "1.4-of-5.shard"].map(golden), &joined)
            .unwrap()
            .is_recovered()
    );
    assert!(fs::read(joined).unwrap() == squares());
}

#[test]
fn a_later_version_is_refused_and_kept() {
    let archive = Archive::new(squares());
    let later = header(&[&[2][..], &archive.originals[1][20..239]].concat());
    fs::write(&archive.recovery, &later).unwrap();
    assert!(Protector::new().verify(&archive.file).unwrap_err().to_string().contains("version 2"));
    assert!(Protector::new().protect(&archive.file).is_err() && archive.contents()[1] == later);
    let named: Vec<_> = codeword_protect::files([&archive.recovery]).map(Result::unwrap).collect();
    assert_eq!(named, [archive.file.as_path()]);

    let shards = Protector::new().split(&archive.file, 1, 1, &archive.directory).unwrap();
    shards.iter().for_each(|shard| fs::write(shard, &later).unwrap());
    let joined = Protector::new().join(&shards, archive.directory.path().join("joined"));
    assert!(joined.unwrap_err().to_string().contains("version 2"));
    assert!(Protector::new().split(&archive.file, 1, 1, &archive.directory).is_err());
    assert!(fs::read(&shards[0]).unwrap() == later);
}

#[test]
fn a_false_checksum_in_both_copies_is_damage_to_the_recovery_file() {
    let forge = |recovery: &mut Vec<u8>| {
        let page = recovery[255..510].to_vec();
        let forged = record(&page[7..], 1, &[&[!page[19]], &page[20..239]].concat());
        let last = recovery.windows(255).rposition(|window| window == page).unwrap();
        [255, last].into_iter().for_each(|start| recovery[start..][..255].copy_from_slice(&forged));
    };
    // The last of these is a multiple of the checksum's polynomial, which sends the repair the way without checksums.
    let unseen = (u64::from(0x741b_8cd7_u32.reverse_bits()) << 1 | 1).to_le_bytes();
    for (start, error) in [(0, &[][..]), (0, &[1]), (9000, &[1]), (9000, &unseen)] {
        Archive::new(squares()).survives(|file, recovery| {
            file[start..].iter_mut().zip(error).for_each(|(byte, term)| *byte ^= term);
            forge(recovery);
        });
    }
}

#[test]
fn a_header_may_say_anything() {
    let (random, protector, archive) = (&mut seeded(2), Protector::new(), Archive::new(squares()));
    let (fields, copy) = ([2..4, 4..6, 6..8, 8..12, 12..16, 16..24, 24..40], archive.directory.path().join("copy"));
    for _ in 0..400 {
        let mut payload = archive.originals[1][19..239].to_vec();
        for _ in 0..random.random_range(1..4) {
            let field = fields.choose(random).unwrap().clone();
            let power = 1u128 << random.random_range(0..8 * field.len());
            let value = *[0, 1, power, power, power - 1, u128::MAX].choose(random).unwrap();
            payload[field.clone()].copy_from_slice(&value.to_le_bytes()[..field.len()]);
        }
        fs::write(&archive.recovery, [&header(&payload), &archive.originals[1][255..2000]].concat()).unwrap();
        let report = protector.repair(&archive.file).unwrap();
        assert!(archive.contents()[0] == squares() && report.file != Condition::Repairable);
        let is_joined = protector.join(&[&archive.recovery], &copy).is_ok_and(|joined| joined.is_recovered());
        assert!(!is_joined && !copy.exists());
    }
}
