//! The damage that a file comes back from.

use std::fs::{self, File};
use std::io::{Seek, SeekFrom, Write};

use codeword_protect::{Condition, Protector};
use rand::prelude::*;

use crate::{Archive, MIB, burst, flip, random_bytes, seeded};

fn zero_sectors(random: &mut impl Rng, bytes: &mut [u8], share: f64) {
    let sectors = bytes.len() / 4096;
    let chosen = rand::seq::index::sample(random, sectors, (sectors as f64 * share) as usize);
    chosen.into_iter().for_each(|sector| bytes[4096 * sector..][..4096].fill(0));
}

fn insert_and_delete(random: &mut impl Rng, bytes: &mut Vec<u8>, places: usize) {
    for round in 0..places {
        let (start, length) = (random.random_range(0..bytes.len() - 300), random.random_range(1..300));
        let (gone, new) = if round % 2 == 0 { (0, length) } else { (length, 0) };
        bytes.splice(start..start + gone, random_bytes(random, new));
    }
}

#[test]
fn a_tenth_more_brings_a_file_back_from_each_kind_of_damage() {
    let random = &mut seeded(1);
    for length in [MIB, 3 * MIB + 12_345, 8 * MIB, 64 * MIB] {
        let archive = Archive::new(random_bytes(random, length));
        assert!(length < 8 * MIB || archive.originals[1].len() <= length * 11 / 100);
        assert_eq!(archive.survives(|_, _| ()), 0.0);
        let margin = archive.survives(|file, _| burst(random, file, 0.08));
        assert!((0.75..0.95).contains(&margin), "{margin}");
        archive.survives(|file, recovery| [file, recovery].into_iter().for_each(|bytes| flip(random, bytes, 2e-4)));
        archive.survives(|file, _| zero_sectors(random, file, 0.02));
        archive.survives(|file, _| file.truncate(length * 92 / 100));
        archive.survives(|file, _| {
            insert_and_delete(random, file, 7);
            file.remove(0);
        });
        for is_first in [true, false] {
            archive.survives(|file, recovery| {
                let start = if is_first { 0 } else { recovery.len() - 65_536 };
                random.fill_bytes(&mut recovery[start..][..65_536]);
                burst(random, file, 0.01);
            });
        }
    }
}

#[test]
fn kinds_of_damage_may_come_together() {
    let random = &mut seeded(2);
    let archive = Archive::new(random_bytes(random, 8 * MIB));
    for (share, rate) in [0.03, 0.045, 0.05, 0.06].into_iter().flat_map(|share| [(share, 3e-6), (share, 1e-4)]) {
        archive.survives(|file, recovery| {
            burst(random, file, share);
            [file, recovery].into_iter().for_each(|bytes| flip(random, bytes, rate));
        });
    }
    archive.survives(|file, _| {
        zero_sectors(random, file, 0.02);
        flip(random, file, 2e-4);
    });
    archive.survives(|file, _| {
        file.truncate(file.len() * 96 / 100);
        flip(random, file, 1e-4);
    });
    archive.survives(|file, recovery| {
        flip(random, file, 1e-5);
        [file, recovery].into_iter().for_each(|bytes| insert_and_delete(random, bytes, 4));
    });
    // No checksum is left.
    archive.survives(|file, recovery| {
        let end = recovery.len() - 20_000;
        recovery[..20_000].fill(0);
        recovery.truncate(end);
        burst(random, file, 0.06);
    });
}

#[test]
fn blocks_are_found_wherever_they_have_moved() {
    let random = &mut seeded(3);
    let mut content = random_bytes(random, 4 * MIB + 99);
    content[MIB..2 * MIB].fill(0);
    content.copy_within(..MIB / 2, 3 * MIB);
    let archive = Archive::new(content);
    archive.survives(|file, _| file[100..3 * MIB].rotate_left(1));
    archive.survives(|file, _| file.rotate_left(MIB + 777));
    archive.survives(|file, _| _ = file.splice(5000..5000, random_bytes(random, 3 * MIB)));
    archive.survives(|file, _| file.extend(b"a new end"));
    archive.survives(|file, _| _ = file.drain(..200_000));
    archive.survives(|file, _| insert_and_delete(random, file, 20));
    archive.survives(|file, recovery| {
        recovery.remove(0);
        burst(random, file, 0.07);
    });
}

#[test]
fn content_that_repeats_does_not_mislead_the_search() {
    let random = &mut seeded(8);
    for (period, length) in [(3, MIB), (100, 200_000), (1092, 200_000), (5000, 8 * MIB), (70_001, 4 * MIB)] {
        let archive = Archive::new(random_bytes(random, period).into_iter().cycle().take(length).collect());
        assert!(archive.survives(|file, _| _ = file.remove(1000)) < 0.2);
        archive.survives(|file, _| insert_and_delete(random, file, 7));
        archive.survives(|file, _| _ = file.splice(9000..9000, random_bytes(random, length / 3)));
    }
}

#[test]
fn small_and_plain_files_come_back() {
    let random = &mut seeded(4);
    for length in [0, 1, 2, 255, 256, 257, 1000, 4096, 30_000, 59_000, 117_761, 500_000] {
        for content in [random_bytes(random, length), vec![0; length], b"ab".repeat(length / 2)] {
            let archive = Archive::new(content);
            assert!(archive.originals[1].len() < 2500 + length / 6);
            archive
                .survives(|file, _| file.iter_mut().skip(length / 2).take(length / 13 + 1).for_each(|byte| *byte ^= 1));
            archive.survives(|file, _| file.insert(0, 7));
            archive.survives(|file, _| _ = file.pop());
            archive.survives(|_, recovery| recovery[0] ^= 1);
            archive.survives(|_, recovery| recovery.truncate(255));
        }
    }
}

#[test]
fn every_redundancy_holds_what_it_promises() {
    let random = &mut seeded(5);
    for percent in [1.0, 2.5, 33.0, 100.0] {
        let archive = Archive::with_redundancy(random_bytes(random, 5 * MIB), percent);
        let share = 100.0 * archive.originals[1].len() as f64 / (5 * MIB) as f64;
        assert!((percent..percent * 1.02 + 0.8).contains(&share), "{share} for {percent}");
        archive.survives(|file, _| burst(random, file, percent / 100.0 - 0.005));
        archive.survives(|file, _| flip(random, file, 2e-7));
    }
    let archive = Archive::with_redundancy(random_bytes(random, MIB + 1), 100.0);
    fs::remove_file(&archive.file).unwrap();
    assert!(Protector::new().repair(&archive.file).unwrap().is_recovered() && archive.contents() == archive.originals);
}

#[test]
fn a_wrong_block_with_the_right_checksum_is_still_corrected() {
    let archive = Archive::new(random_bytes(&mut seeded(6), 2 * MIB));
    // The checksum's own polynomial, as its bits lie in the bytes.
    let multiple = (0x1_741b_8cd7_u64.reverse_bits() >> 31).to_le_bytes();
    archive.survives(|file, _| file[10_000..].iter_mut().zip(multiple).for_each(|(byte, term)| *byte ^= term));
}

#[test]
#[ignore = "reads 4 GiB several times"]
fn a_file_may_be_longer_than_four_gibibytes() {
    let (archive, protector) = (Archive::new(Vec::new()), Protector::new().redundancy(1.0).unwrap().force(true));
    let (end, places) = (random_bytes(&mut seeded(7), MIB), [0, (1 << 32) - 1000, (1 << 32) + 2 * MIB as u64]);
    let write = |places: &[u64], bytes: &[u8]| {
        let mut file = File::options().write(true).open(&archive.file).unwrap();
        places.iter().for_each(|&place| file.seek(SeekFrom::Start(place)).and_then(|_| file.write_all(bytes)).unwrap());
    };
    let hash = || blake3::Hasher::new().update_reader(File::open(&archive.file).unwrap()).unwrap().finalize();
    write(&places, &end);
    let original = hash();
    assert!(protector.protect(&archive.file).unwrap().is_protected());
    write(&places[1..], &[1; 2 * MIB]);
    assert_eq!(protector.repair(&archive.file).unwrap().file, Condition::Repairable);
    assert!(hash() == original && protector.verify(&archive.file).unwrap().is_intact());
}
