//! BCH on flash sectors, against Linux's `bch.c`.

use codeword::Bch;
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

use crate::job::{Job, Peer, measure, measure_program};

const SECTORS: usize = 256;

#[derive(Clone, Copy)]
struct Flash {
    degree: u32,
    polynomial: u32,
    errors: usize,
    sector: usize,
    is_swapped: bool,
}

pub fn jobs() -> Vec<Job> {
    let small = Flash { degree: 13, polynomial: 0x201b, errors: 8, sector: 512, is_swapped: false };
    let large = Flash { degree: 14, polynomial: 0x402b, errors: 40, sector: 1024, is_swapped: false };
    vec![
        job("BCH t=8, encode", small, None),
        job("BCH t=8, clean", small, Some(0)),
        job("BCH t=8, 1 error", small, Some(1)),
        job("BCH t=8, 8 errors", small, Some(8)),
        job("BCH t=8, 8 errors, swapped bits", Flash { is_swapped: true, ..small }, Some(8)),
        job("BCH t=40, encode", large, None),
        job("BCH t=40, clean", large, Some(0)),
        job("BCH t=40, 40 errors", large, Some(40)),
    ]
}

/// Decodes sectors with so many errors, or else encodes them. Both sides work in place on a copy.
fn job(name: &'static str, flash: Flash, errors: Option<usize>) -> Job {
    let Flash { degree, polynomial, sector, is_swapped, .. } = flash;
    let prepare = move || {
        let builder = Bch::builder(8 * sector, flash.errors).degree(degree).field(polynomial).swap_bits(is_swapped);
        let (code, mut random) = (builder.build().unwrap(), Xoshiro256PlusPlus::seed_from_u64(1));
        let word = |_| {
            let mut word: Vec<u8> = (0..sector).map(|_| random.random()).collect();
            word.extend(code.encode(&word).unwrap());
            for bit in rand::seq::index::sample(&mut random, 8 * word.len(), errors.unwrap_or(0)) {
                word[bit / 8] ^= 1 << (bit % 8);
            }
            word
        };
        ((0..SECTORS).flat_map(word).collect::<Vec<_>>(), code)
    };
    let codeword = move || {
        let (words, code) = prepare();
        measure(SECTORS * sector, &mut words.clone(), |output| {
            output.copy_from_slice(&words);
            for (data, checks) in output.chunks_mut(words.len() / SECTORS).map(|word| word.split_at_mut(sector)) {
                match errors {
                    Some(_) => _ = code.decode(data, checks).unwrap(),
                    None => code.encode_into(data, checks).unwrap(),
                }
            }
        })
    };
    let peer = move || {
        let job = if errors.is_some() { "decode" } else { "encode" };
        let command = format!("linux_bch {job} {degree} {} {sector} {}", flash.errors, u8::from(is_swapped));
        measure_program(SECTORS * sector, &command, &prepare().0)
    };
    let targets = if errors > Some(0) { [3.0, 1.5] } else { [5.0, 3.0] }.map(Some);
    Job { name, unit: "MB/s", targets, kind: Peer::Usual, codeword: Box::new(codeword), peer: Box::new(peer) }
}
