//! Analysis of codes that are too large for the contract's brute force, and of polynomials.

mod codes;
#[path = "../common/mod.rs"]
mod common;
mod families;
mod polynomials;

use codeword::algebra::Field;
use codeword::analysis::{Analysis, BigUint};
use rand::prelude::*;

fn analysis(spec: &str) -> Analysis {
    Analysis::new(&common::code(spec)).unwrap()
}

fn weight(word: &[u16]) -> usize {
    word.iter().filter(|&&symbol| symbol != 0).count()
}

fn spec_of(name: &str, rows: &[Vec<u16>], order: u32) -> String {
    let rows: Vec<_> = rows.iter().map(|row| row.iter().map(|entry| format!("{entry} ")).collect::<String>()).collect();
    format!("{name}[{}],q={order})", rows.join(";"))
}

fn random_rows(random: &mut impl Rng, order: u32, length: usize, count: usize) -> Vec<Vec<u16>> {
    (0..count).map(|_| common::random_symbols(random, &Field::new(order).unwrap(), length)).collect()
}

fn numbers(counts: &[u64]) -> Vec<BigUint> {
    counts.iter().map(|&count| count.into()).collect()
}
