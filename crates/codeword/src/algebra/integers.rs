//! The number theory that fields need.

use alloc::vec::Vec;

pub(crate) fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// The product may be too wide for a `usize`.
#[inline]
pub(crate) fn multiply_modulo(a: usize, b: usize, modulus: usize) -> usize {
    (a as u64 * b as u64 % modulus as u64) as usize
}

/// The inverse of a unit modulo a positive number.
pub(crate) fn inverse_modulo(unit: usize, modulus: usize) -> usize {
    let (mut previous, mut current) = ((modulus as i64, 0), ((unit % modulus) as i64, 1));
    while current.0 != 0 {
        let quotient = previous.0 / current.0;
        (previous, current) = (current, (previous.0 - quotient * current.0, previous.1 - quotient * current.1));
    }
    previous.1.rem_euclid(modulus as i64) as usize
}

/// The cyclotomic coset of `start`: its multiples by the powers of `order`, which is coprime to `modulus`.
pub(crate) fn coset(start: usize, order: u32, modulus: usize) -> impl Iterator<Item = usize> {
    let next = move |&member: &usize| {
        Some(multiply_modulo(member, order as usize, modulus)).filter(|&next| next != start % modulus)
    };
    core::iter::successors(Some(start % modulus), next)
}

/// The first of `members` in each cyclotomic coset that has any.
pub(crate) fn coset_leaders(members: impl IntoIterator<Item = usize>, order: u32, modulus: usize) -> Vec<usize> {
    let mut is_seen = alloc::vec![false; modulus];
    let is_new = |&member: &usize| {
        !is_seen[member] && coset(member, order, modulus).map(|conjugate| is_seen[conjugate] = true).count() > 0
    };
    members.into_iter().map(|member| member % modulus).filter(is_new).collect()
}

/// The distinct primes that divide `number`, ascending.
pub(crate) fn prime_factors(mut number: u32) -> Vec<u32> {
    let mut primes = Vec::new();
    let mut candidate = 2;
    while candidate <= number / candidate {
        if number.is_multiple_of(candidate) {
            primes.push(candidate);
            while number.is_multiple_of(candidate) {
                number /= candidate;
            }
        }
        candidate += 1;
    }
    if number > 1 {
        primes.push(number);
    }
    primes
}

/// The prime p and exponent m with `number` = p^m, if there are such.
pub(crate) fn prime_power(number: u32) -> Option<(u32, u32)> {
    match prime_factors(number)[..] {
        [prime] => Some((prime, number.ilog(prime))),
        _ => None,
    }
}

/// The least generator of the units modulo a prime below 2^16.
pub(crate) fn least_primitive_root(prime: u32) -> u32 {
    let power = |base: u32, exponent: u32| {
        (0..16).rev().fold(1, |result, bit| {
            let square = result * result % prime;
            if exponent >> bit & 1 == 1 { square * base % prime } else { square }
        })
    };
    let factors = prime_factors(prime - 1);
    (2..prime).find(|&root| factors.iter().all(|factor| power(root, (prime - 1) / factor) != 1)).unwrap_or(1)
}

/// The first `count` digits of `number` in `base`, least significant first.
pub(crate) fn digits(mut number: u32, base: u32, count: u32) -> Vec<u16> {
    let mut next = || {
        let digit = number % base;
        number /= base;
        digit as u16
    };
    (0..count).map(|_| next()).collect()
}

/// The inverse of [`digits`].
pub(crate) fn from_digits(digits: &[u16], base: u32) -> u32 {
    digits.iter().rev().fold(0, |number, &digit| number * base + u32::from(digit))
}
