//! Shards in memory.

mod common;

use codeword::algebra::{Field, Matrix};
use codeword::{Error, ShardCode};
use common::{random_bytes, seeded};
use rand::prelude::*;

fn encoded(code: &ShardCode, mut shards: Vec<Vec<u8>>) -> Vec<Vec<u8>> {
    shards.resize(code.dimension() + code.redundancy(), vec![0; shards[0].len()]);
    let (data, parity) = shards.split_at_mut(code.dimension());
    code.encode(data, parity).unwrap();
    shards
}

#[test]
fn the_parity_is_that_of_isa_l() {
    let data = (0..10).map(|shard| (0..3).map(|place| 25 * shard + 7 * place + 1).collect()).collect();
    // From ec_encode_data with gf_gen_cauchy1_matrix, in version 2.30.
    assert_eq!(
        encoded(&ShardCode::new(10, 4).unwrap(), data)[10..],
        [[127, 78, 76], [83, 175, 161], [137, 34, 148], [166, 90, 212],]
    );
}

#[test]
fn any_shards_up_to_the_parity_come_back() {
    let random = &mut seeded(1);
    for round in 0..200 {
        let count = if round % 20 == 0 { 256 } else { random.random_range(2..30) };
        let (data, length) = (random.random_range(1..count), random.random_range(0..300));
        let code = ShardCode::new(data, count - data).unwrap();
        let whole = encoded(&code, (0..data).map(|_| random_bytes(random, length)).collect());
        let missing = [count - data, random.random_range(0..=count - data), count - data + 1][round % 3];
        let (mut shards, mut lost) = (whole.clone(), rand::seq::index::sample(random, count, missing).into_vec());
        lost.iter().for_each(|&shard| shards[shard].fill(0xee));
        lost.extend(lost.first().copied());
        let (damaged, outcome) = (shards.clone(), code.rebuild(&mut shards, &lost));
        let expected = if round % 3 == 2 { (Err(Error::Uncorrectable), damaged) } else { (Ok(()), whole) };
        assert!((outcome, shards) == expected, "{code:?} without {lost:?}");
    }
}

#[test]
fn a_matrix_that_is_not_mds_uses_the_rows_that_help() {
    let matrix = Matrix::from_rows(&Field::new(256).unwrap(), &[[1, 1, 0, 0], [0, 0, 1, 1]]).unwrap();
    let code = ShardCode::from_matrix(&matrix).unwrap();
    let mut shards = encoded(&code, vec![vec![1], vec![2], vec![4], vec![8]]);
    assert_eq!(shards[4..], [[3], [12]]);
    let rebuilder = code.rebuilder(&[3]).unwrap();
    (shards[3], shards[4]) = (vec![0], Vec::new());
    assert_eq!((rebuilder.sources(), rebuilder.rebuild(&mut shards), shards[3][0]), (&[0, 1, 2, 5][..], Ok(()), 8));
    assert_eq!(code.rebuilder(&[0, 1]).unwrap_err(), Error::Uncorrectable);
}

#[test]
fn wrong_shapes_are_errors() {
    assert!(
        [(0, 1), (1, 0), (200, 57), (usize::MAX, 2)]
            .iter()
            .all(|&(data, parity)| ShardCode::new(data, parity).is_err())
    );
    let code = ShardCode::new(2, 1).unwrap();
    assert!(matches!(code.encode(&[&[1][..], &[1, 2]], &mut [[0]]), Err(Error::Length { expected: 1, found: 2, .. })));
    assert!(matches!(code.encode(&[[1]], &mut [[0]]), Err(Error::Length { .. })));
    assert!(matches!(code.rebuild(&mut [[0]; 3], &[3]), Err(Error::Position { .. })));
    assert!(matches!(code.rebuild(&mut [[0]; 2], &[0]), Err(Error::Length { .. })));
}
