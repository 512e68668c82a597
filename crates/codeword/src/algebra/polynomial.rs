//! Polynomials over a finite field.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use super::integers::prime_factors;
use super::{Field, products};
use crate::Error;

/// A polynomial over a [`Field`].
///
/// ```
/// use codeword::algebra::{Field, Polynomial};
///
/// let binary = Field::new(2)?;
/// let g = Polynomial::parse("1+x+x^3", &binary)?;
/// let (h, remainder) = Polynomial::parse("x^7-1", &binary)?.divide(&g)?;
/// assert_eq!(h.to_string(), "x^4+x^2+x+1");
/// assert!(remainder.is_zero() && g.is_irreducible());
/// # Ok::<(), codeword::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial {
    field: Field,
    /// Lowest degree first; the last is not zero.
    coefficients: Vec<u16>,
}

impl Polynomial {
    /// The polynomial with these coefficients, lowest degree first.
    pub fn new(field: &Field, coefficients: impl Into<Vec<u16>>) -> Result<Self, Error> {
        let coefficients = coefficients.into();
        field.check(&coefficients)?;
        Ok(Self::trimmed(field, coefficients))
    }

    pub(crate) fn trimmed(field: &Field, mut coefficients: Vec<u16>) -> Self {
        coefficients.truncate(coefficients.iter().rposition(|&c| c != 0).map_or(0, |last| last + 1));
        Self { field: field.clone(), coefficients }
    }

    pub(crate) fn x(field: &Field) -> Self {
        Self::trimmed(field, vec![0, 1])
    }

    /// x^length − 1.
    pub(crate) fn cycle(field: &Field, length: usize) -> Self {
        Self::monomial(field, length).minus(&Self::monomial(field, 0))
    }

    /// The polynomial whose coefficients are the digits of a number in base q.
    pub(crate) fn numbered(field: &Field, number: u64) -> Self {
        let rests = core::iter::successors(Some(number), |rest| Some(rest / u64::from(field.order())));
        Self::trimmed(
            field,
            rests.take_while(|&rest| rest > 0).map(|rest| (rest % u64::from(field.order())) as u16).collect(),
        )
    }

    pub(crate) fn monomial(field: &Field, degree: usize) -> Self {
        Self::trimmed(field, [vec![0; degree], vec![1]].concat())
    }

    /// The polynomial of least degree that has these values at these distinct points.
    ///
    /// ```
    /// use codeword::algebra::{Field, Polynomial};
    ///
    /// assert_eq!(Polynomial::interpolate(&Field::new(5)?, &[0, 2], &[4, 3])?.to_string(), "2x+4");
    /// # Ok::<(), codeword::Error>(())
    /// ```
    pub fn interpolate(field: &Field, points: &[u16], values: &[u16]) -> Result<Self, Error> {
        Error::check_length("list of values", points.len(), values.len())?;
        field.check(points).and(field.check(values))?;
        // Newton's way: each point adds a multiple of the polynomial that vanishes at those before it.
        let (tables, mut sum, mut vanishing) = (field.arithmetic(), vec![0; points.len()], Self::monomial(field, 0));
        for (index, (&point, &value)) in points.iter().zip(values).enumerate() {
            let scale = tables.evaluate(&vanishing.coefficients, point);
            if scale == 0 {
                return Err(Error::parameter("points", alloc::format!("the point {point} is given twice; keep one")));
            }
            let miss = tables.subtract(value, tables.evaluate(&sum[..index], point));
            tables.add_multiple(&mut sum, tables.divide(miss, scale), &vanishing.coefficients);
            vanishing = vanishing.with_root(point);
        }
        Ok(Self::trimmed(field, sum))
    }

    /// The product with x − `root`.
    pub(crate) fn with_root(&self, root: u16) -> Self {
        Self::trimmed(&self.field, vec![self.field.arithmetic().negate(root), 1]).times(self)
    }

    /// The monic greatest common divisor.
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        if self.field.order() == 2 {
            return Self::trimmed(&self.field, products::binary_gcd(&self.coefficients, &other.coefficients));
        }
        let (mut a, mut b) = (self.clone(), other.clone());
        while !b.is_zero() {
            (b, a) = (a.remainder(&b), b);
        }
        a.monic()
    }

    /// A step of Euclid's algorithm on two remainders, each with the factor that gives it. Returns the quotient.
    pub(crate) fn euclid_step(previous: &mut (Self, Self), current: &mut (Self, Self)) -> Self {
        let (quotient, remainder) = previous.0.long_division(&current.0);
        let factor = previous.1.minus(&quotient.times(&current.1));
        *previous = core::mem::replace(current, (remainder, factor));
        quotient
    }

    /// The monic polynomial with the coefficients in reverse order.
    pub(crate) fn reciprocal(&self) -> Self {
        Self::trimmed(&self.field, self.coefficients.iter().rev().copied().collect()).monic()
    }

    pub(crate) fn constant(&self, value: u16) -> Self {
        Self::trimmed(&self.field, vec![value])
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The coefficients, lowest degree first. The zero polynomial has none.
    pub fn coefficients(&self) -> &[u16] {
        &self.coefficients
    }

    /// The degree; `None` for the zero polynomial.
    pub fn degree(&self) -> Option<usize> {
        self.coefficients.len().checked_sub(1)
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// The value at `point`.
    pub fn evaluate(&self, point: u16) -> Result<u16, Error> {
        Ok(self.field.arithmetic().evaluate(&self.coefficients, self.field.element(point)?))
    }

    /// The sum. Both must be over one field, here and in the other operations.
    pub fn add(&self, other: &Self) -> Result<Self, Error> {
        self.field.check_same(&other.field)?;
        Ok(self.plus_multiple(1, other))
    }

    /// `self` − `other`.
    pub fn subtract(&self, other: &Self) -> Result<Self, Error> {
        self.field.check_same(&other.field)?;
        Ok(self.minus(other))
    }

    /// `self` · `other`.
    pub fn multiply(&self, other: &Self) -> Result<Self, Error> {
        self.field.check_same(&other.field)?;
        Ok(self.times(other))
    }

    /// The quotient and the remainder, or [`Error::DivisionByZero`].
    pub fn divide(&self, divisor: &Self) -> Result<(Self, Self), Error> {
        self.field.check_same(&divisor.field)?;
        if divisor.is_zero() { Err(Error::DivisionByZero) } else { Ok(self.long_division(divisor)) }
    }

    /// The monic greatest common divisor, and s and t with gcd = s·`self` + t·`other`.
    pub fn extended_gcd(&self, other: &Self) -> Result<(Self, Self, Self), Error> {
        self.field.check_same(&other.field)?;
        let mut previous = [self.clone(), self.constant(1), self.constant(0)];
        let mut current = [other.clone(), self.constant(0), self.constant(1)];
        while !current[0].is_zero() {
            let (quotient, _) = previous[0].long_division(&current[0]);
            let next = [0, 1, 2].map(|column| previous[column].minus(&quotient.times(&current[column])));
            (previous, current) = (current, next);
        }
        let scale = previous[0].monic_scale();
        Ok(previous.map(|polynomial| polynomial.times(&scale)).into())
    }

    /// The formal derivative.
    pub fn derivative(&self) -> Self {
        let terms = self.coefficients.iter().enumerate().skip(1);
        Self::trimmed(&self.field, terms.map(|(degree, &c)| self.field.arithmetic().times(c, degree)).collect())
    }

    /// The multiple whose leading coefficient is 1; zero stays zero.
    pub fn monic(&self) -> Self {
        self.times(&self.monic_scale())
    }

    /// Whether the polynomial has positive degree and no factor of lower positive degree.
    pub fn is_irreducible(&self) -> bool {
        let Some(degree @ 1..) = self.degree() else { return false };
        // x^(q^i) − x is the product of the irreducible polynomials whose degree divides i.
        let x = Self::x(&self.field);
        let mut power = x.clone();
        (0..degree / 2).all(|_| {
            power = power.power_modulo(self.field.order().into(), self);
            self.gcd(&power.minus(&x)).degree() == Some(0)
        })
    }

    pub(crate) fn remainder(&self, modulus: &Self) -> Self {
        self.long_division(modulus).1
    }

    pub(crate) fn multiply_modulo(&self, other: &Self, modulus: &Self) -> Self {
        self.times(other).remainder(modulus)
    }

    pub(crate) fn power_modulo(&self, exponent: u64, modulus: &Self) -> Self {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(self.constant(1), |result, bit| {
            let square = result.multiply_modulo(&result, modulus);
            if exponent >> bit & 1 == 1 { square.multiply_modulo(self, modulus) } else { square }
        })
    }

    /// `self`(`inner`) modulo `modulus`.
    pub(crate) fn compose_modulo(&self, inner: &Self, modulus: &Self) -> Self {
        self.coefficients.iter().rev().fold(self.constant(0), |result, &coefficient| {
            result.multiply_modulo(inner, modulus).plus_multiple(coefficient, &self.constant(1))
        })
    }

    /// Whether `order` is the least positive power of `self` that is 1 modulo `modulus`.
    pub(crate) fn has_order_modulo(&self, order: u32, modulus: &Self) -> bool {
        let is_one = |exponent: u32| self.power_modulo(exponent.into(), modulus).coefficients == [1];
        is_one(order) && prime_factors(order).iter().all(|factor| !is_one(order / factor))
    }

    fn monic_scale(&self) -> Self {
        self.constant(self.coefficients.last().map_or(1, |&leading| self.field.arithmetic().inverse(leading)))
    }

    pub(crate) fn plus_multiple(&self, factor: u16, other: &Self) -> Self {
        let mut sum = self.coefficients.clone();
        sum.resize(sum.len().max(other.coefficients.len()), 0);
        self.field.arithmetic().add_multiple(&mut sum, factor, &other.coefficients);
        Self::trimmed(&self.field, sum)
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        self.plus_multiple(self.field.arithmetic().negate(1), other)
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        if self.coefficients.len() > other.coefficients.len() {
            return other.times(self);
        }
        Self::trimmed(&self.field, products::multiply(self.field.arithmetic(), &self.coefficients, &other.coefficients))
    }

    pub(crate) fn long_division(&self, divisor: &Self) -> (Self, Self) {
        let (quotient, remainder) =
            products::divide(self.field.arithmetic(), &self.coefficients, &divisor.coefficients);
        (Self::trimmed(&self.field, quotient), Self::trimmed(&self.field, remainder))
    }
}

/// Highest degree first, in a form that [`Polynomial::parse`] reads back.
impl fmt::Display for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_zero() {
            return out.write_str("0");
        }
        let terms = self.coefficients.iter().enumerate().rev().filter(|(_, c)| **c != 0);
        for (index, (degree, &coefficient)) in terms.enumerate() {
            if index > 0 {
                out.write_str("+")?;
            }
            if coefficient != 1 || degree == 0 {
                write!(out, "{coefficient}")?;
            }
            match degree {
                0 => {}
                1 => out.write_str("x")?,
                _ => write!(out, "x^{degree}")?,
            }
        }
        Ok(())
    }
}
