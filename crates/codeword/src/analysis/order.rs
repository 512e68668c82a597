//! The order of a polynomial, and primitive polynomials.

use alloc::format;
use alloc::vec::Vec;

use num_bigint::BigUint;
use num_traits::One;

use super::numbers::power;
use super::period::{Period, is_period};
use crate::Error;
use crate::algebra::factoring::MOST_WORK;
use crate::algebra::products::term_cost;
use crate::algebra::{Field, Polynomial};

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
