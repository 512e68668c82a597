//! The prime factors of q^m − 1, which is a period of every irreducible polynomial of degree m.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::vec::Vec;

use num_bigint::BigUint;
use num_prime::factor::pollard_rho;
use num_prime::nt_funcs::{factorize64, is_prime, primes};
use num_traits::{One, ToPrimitive};

use super::numbers::{divides, power};
use crate::Error;
use crate::algebra::{Field, Polynomial};

/// Primes of 2^128 + 1, 2^256 + 1 and 2^512 + 1 that no quick method finds, for the degrees 256, 512 and 1024.
const FERMAT_FACTORS: [&str; 3] =
    ["59649589127497217", "1238926361552897", "7455602825647884208337395736200454918783366342657"];

/// The number q^m − 1, with the primes that were found in it, and the part that is made of those.
pub(super) struct Period {
    pub whole: BigUint,
    pub primes: BTreeSet<BigUint>,
    pub factored: BigUint,
}

impl Period {
    pub(super) fn new(field: &Field, degree: usize) -> Self {
        // p^e − 1 is a product of smaller numbers, one for each divisor of e.
        let (exponent, mut parts) = (degree * field.degree() as usize, Vec::<(usize, BigUint)>::new());
        for divisor in (1..=exponent).filter(|divisor| exponent.is_multiple_of(*divisor)) {
            let lower: BigUint = parts.iter().filter(|(other, _)| divisor % other == 0).map(|(_, part)| part).product();
            parts.push((divisor, (power(field.characteristic(), divisor) - 1u8) / lower));
        }
        let (whole, mut found, mut hard) = (power(field.order(), degree) - 1u8, BTreeSet::new(), BigUint::one());
        let mut pending: Vec<_> = parts.into_iter().map(|(_, part)| part).collect();
        let fermat = FERMAT_FACTORS.iter().filter_map(|digits| digits.parse().ok());
        let trials: Vec<_> = primes(1 << 16).into_iter().map(BigUint::from).chain(fermat).collect();
        while let Some(number) = pending.pop() {
            if let Some(small) = number.to_u64() {
                found.extend(factorize64(small).into_keys().map(BigUint::from));
            } else if let Some(prime) = trials.iter().find(|&prime| divides(prime, &number)) {
                pending.push(number / prime);
                found.insert(prime.clone());
            } else if is_prime(&number, None).probably() {
                found.insert(number);
            } else if let Some(divisor) = divisor(&number) {
                pending.extend([number / &divisor, divisor]);
            } else {
                hard *= number;
            }
        }
        Self { factored: &whole / hard, whole, primes: found }
    }

    /// The order of x modulo an irreducible polynomial of this degree.
    pub(super) fn order(&self, modulus: &Polynomial) -> Result<BigUint, Error> {
        if self.factored != self.whole && !is_period(modulus, &self.factored) {
            return Err(self.refusal(modulus.field(), modulus.coefficients().len() - 1));
        }
        let mut order = self.factored.clone();
        for prime in &self.primes {
            while divides(prime, &order) && is_period(modulus, &(&order / prime)) {
                order /= prime;
            }
        }
        Ok(order)
    }

    pub(super) fn refusal(&self, field: &Field, degree: usize) -> Error {
        Error::too_large(format!(
            "this needs the prime factors of {}^{degree} − 1, and a part of {} bits is too large to factor; \
             any period below 2^128 will do, and many above",
            field.order(),
            (&self.whole / &self.factored).bits()
        ))
    }
}

/// A proper divisor, if Pollard's walk finds one in about a second.
fn divisor(number: &BigUint) -> Option<BigUint> {
    (1..=3u8).find_map(|offset| match number.to_u128() {
        Some(number) => pollard_rho(&number, 2, offset.into(), 1 << 23).0.map(BigUint::from),
        None => pollard_rho(number, 2u8.into(), offset.into(), (1 << 26) / number.bits() as usize).0,
    })
}

/// Whether x^exponent is 1.
pub(super) fn is_period(modulus: &Polynomial, exponent: &BigUint) -> bool {
    let x = Polynomial::x(modulus.field());
    let power = (0..exponent.bits()).rev().fold(x.constant(1), |result, bit| {
        let square = result.multiply_modulo(&result, modulus);
        if exponent.bit(bit) { square.multiply_modulo(&x, modulus) } else { square }
    });
    power.coefficients() == [1]
}
