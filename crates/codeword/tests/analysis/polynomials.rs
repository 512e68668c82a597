//! Factors, roots and orders.

use std::collections::HashSet;

use codeword::algebra::{Field, Polynomial};
use rand::prelude::*;

use crate::common::{any_field, random_symbols, seeded};

fn monic(random: &mut impl Rng, field: &Field, degree: usize) -> Polynomial {
    Polynomial::new(field, [random_symbols(random, field, degree), vec![1]].concat()).unwrap()
}

fn check_factors(polynomial: &Polynomial, most_degree: usize) {
    let (factors, one) = (polynomial.factor().unwrap(), Polynomial::new(polynomial.field(), [1]).unwrap());
    let repeated = factors.iter().flat_map(|(factor, count)| std::iter::repeat_n(factor, *count));
    assert_eq!(repeated.fold(one, |product, factor| product.multiply(factor).unwrap()), polynomial.monic());
    assert!(factors.iter().all(|(factor, _)| factor.degree() > Some(most_degree) || factor.is_irreducible()));
    assert_eq!(factors.iter().map(|(factor, _)| factor.coefficients()).collect::<HashSet<_>>().len(), factors.len());
}

#[test]
fn factors_are_irreducible_and_multiply_back() {
    let random = &mut seeded(1);
    for trial in 0..120 {
        let field = if trial % 4 == 0 { Field::new(2).unwrap() } else { any_field(random) };
        let [a, b, c] = [3, 6, 40].map(|most| random.random_range(0..most)).map(|degree| monic(random, &field, degree));
        let product = [&a, &a, &a, &b, &b].into_iter().fold(c, |product, factor| product.multiply(factor).unwrap());
        check_factors(&product, usize::MAX);
        let roots = product.factor().unwrap().into_iter().filter(|(factor, _)| factor.degree() == Some(1));
        let mut roots: Vec<_> = roots.map(|(factor, _)| field.subtract(0, factor.coefficients()[0]).unwrap()).collect();
        roots.sort_unstable();
        assert_eq!(product.roots(), roots);
    }
}

#[test]
fn long_cycles_factor_over_every_kind_of_field() {
    for (order, length) in
        [(2, 4095), (2, 2003), (2, 1001), (2, 1200), (3, 1000), (4, 263), (9, 301), (256, 323), (65521, 331), (13, 2)]
    {
        check_factors(&Polynomial::parse(&format!("x^{length}-1"), &Field::new(order).unwrap()).unwrap(), 70);
    }
    for (order, binomial) in [(3, "x^600+1"), (7, "x^98+4"), (16, "x^105+a^3"), (257, "x^40+3")] {
        check_factors(&Polynomial::parse(binomial, &Field::new(order).unwrap()).unwrap(), 70);
    }
    assert_eq!(Polynomial::parse("x^510-1", &Field::new(256).unwrap()).unwrap().roots(), Vec::from_iter(1..256));
}

#[test]
fn long_products_and_quotients_have_the_right_values() {
    let random = &mut seeded(2);
    for order in [2, 3, 65521] {
        let field = Field::new(order).unwrap();
        for _ in 0..20 {
            let [a, b, rest] = [50..300, 130..200, 0..130]
                .map(|degrees| random.random_range(degrees))
                .map(|degree| monic(random, &field, degree));
            let term = |degree: usize| {
                let pairs = a
                    .coefficients()
                    .iter()
                    .enumerate()
                    .filter_map(|(index, x)| Some((x, b.coefficients().get(degree.checked_sub(index)?)?)));
                (pairs.map(|(&x, &y)| u64::from(x) * u64::from(y)).sum::<u64>() % u64::from(order)) as u16
            };
            let product = Polynomial::new(&field, (0..500).map(term).collect::<Vec<_>>()).unwrap();
            assert_eq!(a.multiply(&b).unwrap(), product);
            assert_eq!(product.add(&rest).unwrap().divide(&b).unwrap(), (a, rest));
        }
    }
}

#[test]
fn the_order_is_the_first_power_of_x_that_is_one() {
    let random = &mut seeded(3);
    for (order, degree) in [(2, 10), (3, 6), (4, 4), (5, 4), (9, 3)].into_iter().cycle().take(100) {
        let field = Field::new(order).unwrap();
        let (modulus, x) = (monic(random, &field, degree), Polynomial::new(&field, [0, 1]).unwrap());
        let powers = std::iter::successors(Some(x.clone()), |power| {
            Some(power.multiply(&x).unwrap().divide(&modulus).unwrap().1)
        });
        let first = powers.take(1024).position(|power| power.coefficients() == [1]).map(|index| index + 1);
        assert_eq!(modulus.order().unwrap(), first.map(Into::into), "{modulus}");
        assert_eq!(modulus.is_primitive().unwrap(), first == Some(order.pow(degree as u32) as usize - 1));
    }
    for primitive in ["x^127+x+1", "x^521+x^32+1", "x^100+x^37+1", "x^1024+x^23+x^22+x^9+1"] {
        assert!(Polynomial::parse(primitive, &Field::new(2).unwrap()).unwrap().is_primitive().unwrap());
    }
}

#[test]
fn searches_find_as_many_as_there_are() {
    for (order, degree, counts) in
        [(2, 1, (2, 1)), (2, 8, (30, 16)), (2, 12, (335, 144)), (3, 5, (48, 22)), (4, 3, (20, 12)), (25, 2, (300, 96))]
    {
        let field = Field::new(order).unwrap();
        assert_eq!(
            (
                Polynomial::irreducibles(&field, degree).unwrap().count(),
                Polynomial::primitives(&field, degree).unwrap().count()
            ),
            counts
        );
    }
    // In numerical order, the first 2^48 of these are reducible.
    assert_eq!(Polynomial::primitives(&Field::new(65536).unwrap(), 8).unwrap().take(3).count(), 3);
}
