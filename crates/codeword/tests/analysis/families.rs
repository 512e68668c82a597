//! Bounds, the cyclic codes of a length, and CRCs of every length.

use std::collections::HashSet;

use codeword::Crc;
use codeword::algebra::{Field, Polynomial};
use codeword::analysis::{BigUint, Bounds, CyclicCodes, Watch};
use rand::prelude::*;

use crate::common::{code, seeded};
use crate::{analysis, spec_of};

#[test]
fn the_best_known_codes_lie_within_the_bounds() {
    // The order, n, d and the greatest k.
    let best = [
        (2, 7, 3, 4),
        (2, 16, 6, 7),
        (2, 24, 8, 12),
        (2, 32, 16, 6),
        (2, 15, 5, 7),
        (3, 12, 6, 6),
        (4, 6, 4, 3),
        (4, 7, 4, 3),
        (8, 9, 5, 5),
    ];
    for (order, length, distance, dimension) in best {
        let bounds = Bounds::new(&Field::new(order).unwrap(), length, distance).unwrap();
        assert!(
            (bounds.gilbert_varshamov..=dimension).contains(&bounds.lower) && dimension <= bounds.upper,
            "{bounds:?}"
        );
        assert_eq!(bounds.is_mds, Some(dimension == length - distance + 1));
    }
    let bounds = |order, length, distance| Bounds::new(&Field::new(order).unwrap(), length, distance).unwrap();
    assert_eq!(
        [bounds(2, 31, 16).plotkin, bounds(2, 32, 16).plotkin, bounds(3, 13, 9).plotkin],
        [Some(5), None, Some(3)]
    );
    assert!(bounds(2, 90, 5).fills_space && !bounds(2, 90, 5).is_perfect && bounds(3, 11, 5).is_perfect);
    assert_eq!(bounds(64, 70, 36).is_mds, None);
}

#[test]
fn the_construction_meets_its_bound() {
    for (order, length, distance) in
        [(2, 15, 5), (2, 6, 1), (2, 9, 9), (2, 40, 6), (3, 14, 5), (4, 12, 6), (2, 60, 17), (64, 12, 8)]
    {
        let bounds = Bounds::new(&Field::new(order).unwrap(), length, distance).unwrap();
        let rows: Vec<_> = bounds.construct(&Watch::default()).unwrap().rows().map(Vec::from).collect();
        let spec = spec_of("linear(H=", &rows, order);
        assert_eq!(code(&spec).dimension(), bounds.gilbert_varshamov);
        assert!(analysis(&spec).minimum_distance().unwrap().lower >= distance, "{order} {length} {distance}");
    }
}

#[test]
fn every_divisor_of_the_cycle_is_listed_once_with_its_idempotent() {
    for (order, length) in
        [(2, 1), (2, 8), (2, 15), (2, 12), (2, 47), (2, 63), (3, 12), (3, 13), (4, 10), (5, 12), (9, 8)]
    {
        let field = Field::new(order).unwrap();
        let (codes, cycle) =
            (CyclicCodes::new(&field, length).unwrap(), Polynomial::parse(&format!("x^{length}-1"), &field).unwrap());
        let listed: Vec<_> = codes.codes(None).collect();
        let distinct: HashSet<_> = listed.iter().map(|code| code.generator.coefficients()).collect();
        assert_eq!((codes.count(None).unwrap(), listed.len()), (BigUint::from(distinct.len()), distinct.len()));
        for code in listed.iter().step_by(listed.len() / 200 + 1) {
            let check = code.check.as_ref().unwrap();
            assert_eq!(code.generator.multiply(check).unwrap(), cycle);
            assert_eq!(code.idempotent.is_some(), code.generator.extended_gcd(check).unwrap().0.degree() == Some(0));
            let Some(idempotent) = &code.idempotent else { continue };
            assert_eq!(&idempotent.multiply(idempotent).unwrap().divide(&cycle).unwrap().1, idempotent);
            assert_eq!(idempotent.extended_gcd(&cycle).unwrap().0, code.generator);
        }
        for dimension in 0..=length {
            let count = listed.iter().filter(|code| code.generator.degree() == Some(length - dimension)).count();
            assert_eq!(
                (codes.count(Some(dimension)).unwrap(), codes.codes(Some(dimension)).count()),
                (count.into(), count)
            );
        }
        for (coset, factor) in
            codes.cosets().iter().zip(codes.factors()).filter(|_| codes.multiplicity() == 1 && length > 1)
        {
            let by_roots = analysis(&format!("cyclic({length},roots=[{}],q={order})", coset[0]));
            assert_eq!(&by_roots.polynomials().unwrap().generator, factor);
        }
    }
}

#[test]
fn a_crc_has_its_distances_up_to_the_lengths_and_no_further() {
    let mut random = seeded(1);
    for width in [3, 5, 6, 7, 8, 8, 9, 9, 10, 11] {
        let polynomial = random.random_range(1..1u128 << width);
        let rows = Crc::builder(width, polynomial).build().unwrap().distances(&Watch::default()).unwrap();
        let distance = |bits: u128| {
            let weights = analysis(&format!("crc(width={width},poly={polynomial:#x},k={bits})")).weights().unwrap();
            1 + weights[1..].iter().position(|count| *count != BigUint::ZERO).unwrap()
        };
        assert_eq!(rows.len() + 2, distance(1).max(2));
        for row in rows {
            assert!(
                row.is_exact
                    && distance(row.message_bits) >= row.distance
                    && distance(row.message_bits + 1) < row.distance
            );
        }
    }
    let rows = "CRC-32".parse::<Crc>().unwrap().distances(&Watch::default()).unwrap();
    let lengths: Vec<_> = rows.iter().map(|row| row.message_bits).collect();
    assert_eq!(lengths, [4_294_967_263, 91_607, 2974, 268, 171, 91, 57, 34, 21, 12, 10, 10, 10]);
}
