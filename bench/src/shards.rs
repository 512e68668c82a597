//! Shards in memory, against ISA-L.

use codeword::ShardCode;
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

use crate::job::{Job, Peer, measure, measure_program};

const DATA: usize = 10;
const PARITY: usize = 4;
const LENGTH: usize = 1 << 16;

pub fn jobs() -> Vec<Job> {
    let (wide, narrow) = ([Some(1.0), None], [None, Some(1.0)]);
    vec![
        job("shards, encode, ISA-L 2.32", "isal", "encode", wide),
        job("shards, rebuild 4, ISA-L 2.32", "isal", "rebuild", wide),
        job("shards, encode, the system's ISA-L", "system_isal", "encode", narrow),
        job("shards, rebuild 4, the system's ISA-L", "system_isal", "rebuild", narrow),
        job("shards, encode, the system's ISA-L with AVX2", "system_isal_avx2", "encode", narrow),
        job("shards, rebuild 4, the system's ISA-L with AVX2", "system_isal_avx2", "rebuild", narrow),
    ]
}

fn data() -> Vec<u8> {
    Xoshiro256PlusPlus::seed_from_u64(1).random_iter().take(DATA * LENGTH).collect()
}

/// On both sides the shards lie end to end from the start of a page, and the tables are made before the timing.
fn job(name: &'static str, program: &'static str, task: &'static str, targets: [Option<f64>; 2]) -> Job {
    let codeword = move || {
        let (code, mut memory) = (ShardCode::new(DATA, PARITY).unwrap(), vec![0; (DATA + PARITY) * LENGTH + 4096]);
        let start = memory.as_ptr().align_offset(4096);
        let (all, rebuilder) =
            (&mut memory[start..][..(DATA + PARITY) * LENGTH], code.rebuilder(&[0, 1, 2, 3]).unwrap());
        all[..DATA * LENGTH].copy_from_slice(&data());
        let encode = |all: &mut [u8]| {
            let (data, parity) = all.as_chunks_mut::<LENGTH>().0.split_at_mut(DATA);
            code.encode(data, parity).unwrap();
        };
        if task == "encode" {
            return measure(DATA * LENGTH, all, encode);
        }
        encode(all);
        all[..PARITY * LENGTH].fill(0);
        measure(DATA * LENGTH, all, |all| rebuilder.rebuild(all.as_chunks_mut::<LENGTH>().0).unwrap())
    };
    let peer = move || measure_program(DATA * LENGTH, &format!("{program} {task}"), &data());
    Job { name, unit: "MB/s", targets, kind: Peer::Usual, codeword: Box::new(codeword), peer: Box::new(peer) }
}
