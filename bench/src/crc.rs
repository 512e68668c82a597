//! CRCs, against the crates `crc-fast`, `crc32fast` and `crc`.

use std::hint::black_box;

use codeword::Crc;
use crc_fast::CrcAlgorithm;
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

use crate::job::{Job, Measurement, Peer, measure};

/// The bytes summed in a pass. Short messages are the same one again and again, so they are in cache.
const PASS: usize = 1 << 20;

pub fn jobs() -> Vec<Job> {
    let fast = |algorithm| move |bytes: &[u8]| crc_fast::checksum(algorithm, bytes);
    let (wide, narrow) = (
        crc::Crc::<u32, crc::Table<16>>::new(&crc::CRC_24_OPENPGP),
        crc::Crc::<u8, crc::Table<16>>::new(&crc::CRC_5_USB),
    );
    let (odd, long) = (
        crc::Crc::<u32, crc::Table<16>>::new(&crc::CRC_31_PHILIPS),
        crc::Crc::<u64, crc::Table<16>>::new(&crc::CRC_40_GSM),
    );
    vec![
        job("CRC-16/ARC, 4 KiB", 4096, 0.95, fast(CrcAlgorithm::Crc16Arc)),
        job("CRC-16/ARC, 1 MiB", PASS, 0.95, fast(CrcAlgorithm::Crc16Arc)),
        job("CRC-32/ISO-HDLC, 4 KiB", 4096, 0.95, fast(CrcAlgorithm::Crc32IsoHdlc)),
        job("CRC-32/ISO-HDLC, 1 MiB", PASS, 0.95, fast(CrcAlgorithm::Crc32IsoHdlc)),
        job("CRC-32/ISCSI, 1 MiB", PASS, 0.95, fast(CrcAlgorithm::Crc32Iscsi)),
        job("CRC-64/ECMA-182, 4 KiB", 4096, 0.95, fast(CrcAlgorithm::Crc64Ecma182)),
        job("CRC-64/ECMA-182, 1 MiB", PASS, 0.95, fast(CrcAlgorithm::Crc64Ecma182)),
        job("CRC-32/ISO-HDLC, 64 bytes", 64, 1.0, |bytes| crc32fast::hash(bytes).into()),
        job("CRC-24/OPENPGP, 1 MiB", PASS, 9.0, move |bytes| wide.checksum(bytes).into()),
        job("CRC-5/USB, 1 MiB", PASS, 9.0, move |bytes| narrow.checksum(bytes).into()),
        job("CRC-31/PHILIPS, 1 MiB", PASS, 9.0, move |bytes| odd.checksum(bytes).into()),
        job("CRC-40/GSM, 1 MiB", PASS, 9.0, move |bytes| long.checksum(bytes)),
    ]
}

/// The name begins with that of the model.
fn job(name: &'static str, length: usize, target: f64, peer: impl Fn(&[u8]) -> u64 + 'static) -> Job {
    let codeword = move || {
        let crc: Crc = name.split(',').next().unwrap().parse().unwrap();
        sums(length, |bytes| crc.checksum(bytes) as u64)
    };
    let (codeword, peer) = (Box::new(codeword), Box::new(move || sums(length, &peer)));
    Job { name, unit: "MB/s", targets: [Some(target), None], kind: Peer::Usual, codeword, peer }
}

fn sums(length: usize, checksum: impl Fn(&[u8]) -> u64) -> Measurement {
    let message: Vec<u8> = Xoshiro256PlusPlus::seed_from_u64(1).random_iter().take(length).collect();
    measure(PASS, &mut [0; 8], |output| {
        let total = (0..PASS / length).fold(0u64, |total, _| total.wrapping_add(checksum(black_box(&message))));
        output.copy_from_slice(&total.to_le_bytes());
    })
}
