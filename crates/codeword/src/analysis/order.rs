//! The order of a polynomial, and primitive polynomials. Both need the prime factors of q^m − 1.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::vec::Vec;

use num_bigint::BigUint;
use num_prime::factor::pollard_rho;
use num_prime::nt_funcs::{factorize64, is_prime, primes};
use num_traits::{One, ToPrimitive};

use super::numbers::{divides, power};
use crate::Error;
use crate::algebra::factoring::MOST_WORK;
use crate::algebra::products::term_cost;
use crate::algebra::{Field, Polynomial};

/// Primes of 2^128 + 1, 2^256 + 1 and 2^512 + 1 that no quick method finds, for the degrees 256, 512 and 1024.
const FERMAT_FACTORS: [&str; 3] =
    ["59649589127497217", "1238926361552897", "7455602825647884208337395736200454918783366342657"];

/// The number q^m − 1, with the primes that were found in it, and the part that is made of those.
struct Period {
    whole: BigUint,
    primes: BTreeSet<BigUint>,
    factored: BigUint,
}

impl Period {
    fn new(field: &Field, degree: usize) -> Self {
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
    fn order(&self, modulus: &Polynomial) -> Result<BigUint, Error> {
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

    fn refusal(&self, field: &Field, degree: usize) -> Error {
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
fn is_period(modulus: &Polynomial, exponent: &BigUint) -> bool {
    let x = Polynomial::x(modulus.field());
    let power = (0..exponent.bits()).rev().fold(x.constant(1), |result, bit| {
        let square = result.multiply_modulo(&result, modulus);
        if exponent.bit(bit) { square.multiply_modulo(&x, modulus) } else { square }
    });
    power.coefficients() == [1]
}

/// Refuses a degree at which so many powers would take too long.
fn check_powers(field: &Field, degree: usize, count: f64) -> Result<(), Error> {
    let work = |degree: usize| {
        count * (degree as f64).powi(3) * f64::from(field.order()).log2() * term_cost(field.arithmetic())
    };
    if work(degree) > MOST_WORK {
        let most = (1..degree).take_while(|&degree| work(degree) <= MOST_WORK).count();
        return Err(Error::too_large(format!(
            "degree {degree} over {field} is too large for this: the limit is {most}"
        )));
    }
    Ok(())
}

/// The order modulo an irreducible polynomial, if stepping through the powers of x soon reaches it.
fn small_order(modulus: &Polynomial) -> Option<BigUint> {
    let x = Polynomial::x(modulus.field());
    let powers = core::iter::successors(Some(x.remainder(modulus)), |power| Some(power.multiply_modulo(&x, modulus)));
    let steps = if modulus.degree() > Some(64) { (1 << 26) / modulus.coefficients().len() } else { 0 };
    powers.take(steps.min(1 << 15)).position(|power| power.coefficients() == [1]).map(|index| (index + 1).into())
}

impl Polynomial {
    /// The least positive e for which this divides x^e − 1. There is none if x is a factor.
    ///
    /// ```
    /// use codeword::algebra::{Field, Polynomial};
    ///
    /// assert_eq!(Polynomial::parse("0xc75", &Field::new(2)?)?.order()?, Some(23u8.into()));
    /// # Ok::<(), codeword::Error>(())
    /// ```
    pub fn order(&self) -> Result<Option<BigUint>, Error> {
        if self.coefficients().first().is_none_or(|&constant| constant == 0) {
            return Ok(None);
        }
        if let Some(length) = self.monic().binomial_order() {
            return Ok(Some(length.into()));
        }
        let (field, factors, mut order) = (self.field(), self.factor()?, BigUint::one());
        for alike in factors.chunk_by(|a, b| a.0.degree() == b.0.degree()) {
            let (degree, mut period) = (alike[0].0.coefficients().len() - 1, None);
            for (factor, _) in alike {
                let own = small_order(factor).map(Ok).unwrap_or_else(|| {
                    check_powers(field, degree, 16.0)?;
                    period.get_or_insert_with(|| Period::new(field, degree)).order(factor)
                })?;
                order = num_integer::lcm(order, own);
            }
        }
        let most = factors.iter().map(|&(_, count)| count).max().unwrap_or(1);
        let repeats = (0..).map(|exponent| power(field.characteristic(), exponent)).find(|power| *power >= most.into());
        Ok(repeats.map(|repeats| order * repeats))
    }

    /// Whether it is irreducible, and its roots generate the units of their field.
    pub fn is_primitive(&self) -> Result<bool, Error> {
        let Some(degree @ 1..) = self.degree() else { return Ok(false) };
        Ok(matches!(self.factor()?[..], [(_, 1)]) && self.order()? == Some(power(self.field().order(), degree) - 1u8))
    }

    /// Those of the [`irreducibles`](Self::irreducibles) that are primitive.
    pub fn primitives(field: &Field, degree: usize) -> Result<impl Iterator<Item = Self> + use<>, Error> {
        let irreducibles = Self::irreducibles(field, degree)?;
        check_powers(field, degree, 32.0)?;
        let period = Period::new(field, degree);
        if period.factored != period.whole {
            return Err(period.refusal(field, degree));
        }
        let lower: Vec<_> = period.primes.iter().map(|prime| &period.whole / prime).collect();
        Ok(irreducibles
            .filter(move |found| found.coefficients()[0] != 0 && !lower.iter().any(|lower| is_period(found, lower))))
    }
}
