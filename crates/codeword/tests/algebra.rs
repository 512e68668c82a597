//! Fields, polynomials, matrices and bits, against schoolbook arithmetic and published values.

mod common;

use codeword::Error;
use codeword::algebra::{Bits, Field, Matrix, Polynomial};
use common::*;
use rand::prelude::*;

/// Multiplies digit by digit, with no table.
fn schoolbook_product(field: &Field, a: u16, b: u16) -> u16 {
    let (prime, degree) = (u64::from(field.characteristic()), field.degree() as usize);
    let digit = |element: u16, place: usize| u64::from(element) / prime.pow(place as u32) % prime;
    let mut product = vec![0; 2 * degree];
    for (i, j) in (0..degree).flat_map(|i| (0..degree).map(move |j| (i, j))) {
        product[i + j] = (product[i + j] + digit(a, i) * digit(b, j)) % prime;
    }
    let modulus = field.polynomial();
    for top in (degree..2 * degree).rev() {
        let factor = prime - product[top];
        for (term, &coefficient) in product[top - degree..].iter_mut().zip(modulus.coefficients()) {
            *term = (*term + factor * u64::from(coefficient)) % prime;
        }
    }
    product[..degree].iter().rev().fold(0, |number, digit| number * prime + digit) as u16
}

#[test]
fn field_arithmetic_equals_schoolbook_arithmetic() {
    let random = &mut seeded(1);
    for _ in 0..80 {
        let field = any_field(random);
        let prime = field.characteristic();
        assert_eq!(field.element_order(field.primitive_element()), Ok(field.order() - 1));
        for pair in random_symbols(random, &field, 100).chunks(2) {
            let (a, b) = (pair[0], pair[1]);
            let places = (0..field.degree()).map(|place| prime.pow(place));
            let sum: u32 = places.map(|place| (u32::from(a) / place + u32::from(b) / place) % prime * place).sum();
            assert_eq!(field.add(a, b), Ok(sum as u16), "{field:?}");
            assert_eq!(field.subtract(sum as u16, b), Ok(a));
            let product = schoolbook_product(&field, a, b);
            assert_eq!(field.multiply(a, b), Ok(product), "{field:?}");
            assert_eq!(field.divide(product, b), if b == 0 { Err(Error::DivisionByZero) } else { Ok(a) });
            assert_eq!(field.power(a, field.order().into()), Ok(a));
        }
    }
}

#[test]
fn default_polynomials_are_the_published_ones() {
    let conway = [
        (9, "x^2+2x+2"),
        (25, "x^2+4x+2"),
        (27, "x^3+2x+1"),
        (81, "x^4+2x^3+2"),
        (729, "x^6+2x^4+x^2+2x+2"),
        (59049, "x^10+2x^6+2x^5+2x^4+x+2"),
        (15625, "x^6+x^4+4x^3+x^2+2"),
        (2401, "x^4+5x^2+4x+3"),
        (63001, "x^2+242x+6"),
        (256, "x^8+x^4+x^3+x^2+1"),
        (65536, "x^16+x^12+x^3+x+1"),
    ];
    for (order, polynomial) in conway {
        assert_eq!(Field::new(order).unwrap().polynomial().to_string(), polynomial);
    }
    for (prime, root) in [(2, 1), (7, 3), (41, 6), (929, 3), (65521, 17)] {
        assert_eq!(Field::new(prime).unwrap().primitive_element(), root);
    }
    assert!((2..=16).all(|degree| Field::new(1 << degree).unwrap().primitive_element() == 2));
}

#[test]
fn what_is_no_field_or_no_element_is_refused() {
    assert!([0, 1, 6, 100, 65537, u32::MAX].into_iter().all(|order| Field::new(order).is_err()));
    assert!([0, 1, 0x15, 0x101, 0x20009, u32::MAX].into_iter().all(|bits| Field::binary(bits).is_err()));
    let field = Field::new(11).unwrap();
    assert!(matches!(field.multiply(11, 1), Err(Error::Symbol { .. })));
    assert!(field.logarithm(0).is_err() && field.with_primitive_element(3).is_err());
    assert_eq!(field.with_primitive_element(7).unwrap().alpha_power(2), 5);
}

#[test]
fn irreducible_polynomials_are_as_many_as_gauss_counted() {
    for (order, degree, count) in [(2u32, 8, 30), (2, 1, 2), (3, 4, 18), (4, 3, 20)] {
        let field = Field::new(order).unwrap();
        let monic = |index: u32| {
            let lower = (0..degree).map(|place| (index / order.pow(place) % order) as u16);
            Polynomial::new(&field, lower.chain([1]).collect::<Vec<_>>()).unwrap()
        };
        assert_eq!((0..order.pow(degree)).filter(|&index| monic(index).is_irreducible()).count(), count);
    }
}

#[test]
fn polynomials_divide_evaluate_and_read_back() {
    let random = &mut seeded(2);
    for _ in 0..100 {
        let field = any_field(random);
        let [a, b] = [12, 6].map(|most| {
            let count = random.random_range(0..most);
            Polynomial::new(&field, random_symbols(random, &field, count)).unwrap()
        });
        let point = random_symbols(random, &field, 1)[0];
        let product = field.multiply(a.evaluate(point).unwrap(), b.evaluate(point).unwrap());
        assert_eq!(a.multiply(&b).unwrap().evaluate(point), product);
        assert_eq!(Polynomial::parse(&a.to_string(), &field).as_ref(), Ok(&a));
        let by_parts = a.derivative().multiply(&b).unwrap().add(&a.multiply(&b.derivative()).unwrap());
        assert_eq!(Ok(a.multiply(&b).unwrap().derivative()), by_parts);
        let Ok((quotient, remainder)) = a.divide(&b) else {
            assert!(b.is_zero());
            continue;
        };
        assert!(remainder.degree() < b.degree());
        assert_eq!(a.subtract(&remainder), quotient.multiply(&b));
        let (gcd, s, t) = a.extended_gcd(&b).unwrap();
        assert_eq!(s.multiply(&a).unwrap().add(&t.multiply(&b).unwrap()), Ok(gcd.monic()));
        assert!(a.divide(&gcd).unwrap().1.is_zero() && b.divide(&gcd).unwrap().1.is_zero());
    }
}

#[test]
fn matrices_have_their_rank_null_space_and_inverse() {
    let random = &mut seeded(3);
    for _ in 0..200 {
        let field = Field::new(*[2, 3, 4, 9].choose(random).unwrap()).unwrap();
        let (height, width) = (random.random_range(1..5), random.random_range(1..5));
        let rows: Vec<_> = (0..height).map(|_| random_symbols(random, &field, width)).collect();
        let matrix = Matrix::from_rows(&field, &rows).unwrap();
        let order = field.order();
        let combination = |index: u32| {
            let factors: Vec<_> = (0..height).map(|place| (index / order.pow(place) % order) as u16).collect();
            matrix.combine_rows(&factors).unwrap()
        };
        let span: std::collections::HashSet<_> = (0..order.pow(height)).map(combination).collect();
        assert_eq!(span.len() as u32, order.pow(matrix.rank() as u32));
        let null_space = matrix.null_space().unwrap();
        assert_eq!(null_space.rank() + matrix.rank(), width);
        assert_eq!(matrix.multiply(&null_space.transpose()).unwrap().rank(), 0);
        match matrix.inverse() {
            Ok(inverse) => assert_eq!(matrix.multiply(&inverse).unwrap(), matrix.row_reduce().0),
            Err(_) => assert!(height as usize != width || matrix.rank() < width),
        }
    }
}

#[test]
fn rows_over_a_prime_field_combine_as_integers_do() {
    let random = &mut seeded(5);
    for prime in [3, 5, 251, 257, 32749, 32771, 65521] {
        let (field, last) = (Field::new(prime).unwrap(), prime as u16 - 1);
        let rows = [vec![last; prime as usize], (0..=last).collect()];
        let matrix = Matrix::from_rows(&field, &rows).unwrap();
        for factor in [1, 2, last / 2, last].into_iter().chain(random_symbols(random, &field, 8)) {
            let sum = |entry| ((prime - 1 + entry * u32::from(factor)) % prime) as u16;
            assert_eq!(matrix.combine_rows(&[1, factor]).unwrap(), (0..prime).map(sum).collect::<Vec<_>>());
        }
    }
}

#[test]
fn mixed_rows_with_runs_of_zeros_reduce_to_those_they_came_from() {
    let random = &mut seeded(6);
    for order in [3, 4, 9, 257].repeat(10) {
        let (field, height, width) = (Field::new(order).unwrap(), 8, 200);
        let mut rows = vec![vec![0; width]; height];
        for (index, row) in rows.iter_mut().enumerate() {
            row[index] = 1;
            (0..3).for_each(|_| row[random.random_range(height..width)] = random.random_range(1..order) as u16);
        }
        let reduced = Matrix::from_rows(&field, &rows).unwrap();
        let mut square = || (0..height).map(|_| random_symbols(random, &field, height)).collect::<Vec<_>>();
        let mut mixings = std::iter::repeat_with(|| Matrix::from_rows(&field, &square()).unwrap());
        let mixing = mixings.find(|mixing| mixing.rank() == height).unwrap();
        assert_eq!(mixing.multiply(&reduced).unwrap().row_reduce(), (reduced, (0..height).collect()));
    }
}

#[test]
fn a_result_that_would_not_fit_in_memory_is_refused() {
    let row = Matrix::from_rows(&Field::new(3).unwrap(), &[vec![1; 100_000]]).unwrap();
    assert!(matches!(row.null_space(), Err(Error::TooLarge { .. })));
    assert!(matches!(row.transpose().multiply(&row), Err(Error::TooLarge { .. })));
    assert_eq!(row.multiply(&row.transpose()), Matrix::from_rows(row.field(), &[[1]]));
}

#[test]
fn bits_behave_as_a_list_of_booleans() {
    let random = &mut seeded(4);
    for _ in 0..200 {
        let (length, extra) = (random.random_range(0..200), random.random_range(0..40));
        let [a, b, c] = [length, length, extra].map(|count| (0..count).map(|_| random.random()).collect::<Vec<bool>>());
        let [mut bits, other, tail] = [&a, &b, &c].map(|list| list.iter().copied().collect::<Bits>());
        let count = |keep: fn(bool, bool) -> bool| a.iter().zip(&b).filter(|(a, b)| keep(**a, **b)).count();
        assert_eq!(bits.weight(), count(|a, _| a));
        assert_eq!(bits.distance(&other), Ok(count(|a, b| a != b)));
        assert_eq!(bits.dot(&other), Ok(count(|a, b| a && b) % 2 == 1));
        assert!(bits.set(length, true).is_err());
        bits.xor(&other).unwrap();
        bits.append(&tail);
        assert_eq!(bits, a.iter().zip(&b).map(|(a, b)| a ^ b).chain(c).collect());
    }
}
