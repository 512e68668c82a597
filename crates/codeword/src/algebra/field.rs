//! Finite fields: their construction and their checked arithmetic.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::{fmt, iter};

use super::integers::{coset, coset_leaders, digits, from_digits, gcd, least_primitive_root, prime_power};
use super::{Arithmetic, Extension, Polynomial, conway};
use crate::Error;

pub(crate) const LARGEST_ORDER: u32 = 1 << 16;

/// The default polynomials of GF(2^m) for m = 2…16. In each, x is primitive.
pub(crate) const BINARY_POLYNOMIALS: [u32; 15] =
    [0x7, 0xb, 0x13, 0x25, 0x43, 0x89, 0x11d, 0x211, 0x409, 0x805, 0x1053, 0x201b, 0x4443, 0x8003, 0x1100b];

/// A finite field GF(p^m) of up to 65,536 elements, with a chosen primitive element α.
///
/// Clones share their tables. Two fields are equal if their polynomials and their α are.
///
/// ```
/// use codeword::algebra::Field;
///
/// let aes = Field::binary(0x11b)?;
/// assert_eq!(aes.multiply(0x57, 0x83)?, 0xc1);
/// assert_eq!(aes.primitive_element(), 3);
/// assert_eq!(Field::new(9)?.polynomial().to_string(), "x^2+2x+2");
/// # Ok::<(), codeword::Error>(())
/// ```
#[derive(Clone)]
pub struct Field(Arc<Definition>);

struct Definition {
    /// Monic, lowest degree first.
    polynomial: Vec<u16>,
    arithmetic: Arithmetic,
}

impl Field {
    /// The field with `order` elements and the default polynomial: the customary one for GF(2^m),
    /// else the Conway polynomial.
    pub fn new(order: u32) -> Result<Self, Error> {
        match Self::factor_order(order)? {
            (prime, 1) => Ok(Self::prime(prime)),
            (2, degree) => Self::binary(BINARY_POLYNOMIALS[degree as usize - 2]),
            (prime, degree) => Self::with_polynomial(&conway::polynomial(&Self::prime(prime), degree)),
        }
    }

    /// GF(2^m) modulo an irreducible polynomial given by its bits, the leading term included.
    pub fn binary(polynomial: u32) -> Result<Self, Error> {
        Self::with_polynomial(&Polynomial::trimmed(&Self::prime(2), digits(polynomial, 2, 32)))
    }

    /// The field modulo any irreducible polynomial over a prime field.
    ///
    /// α is x if that is primitive, else the least element that is.
    pub fn with_polynomial(polynomial: &Polynomial) -> Result<Self, Error> {
        let refuse = |message| Err(Error::parameter("field", message));
        let (base, prime) = (polynomial.field(), polynomial.field().order());
        let degree = polynomial.degree().unwrap_or(0) as u32;
        if base.degree() != 1 {
            return refuse(format!("a field polynomial must be over a prime field, not {base}"));
        }
        let Some(order) = prime.checked_pow(degree).filter(|order| (2..=LARGEST_ORDER).contains(order)) else {
            let most = LARGEST_ORDER.ilog(prime);
            return refuse(format!(
                "a field polynomial over {base} must have a degree between 1 and {most}, not {degree}"
            ));
        };
        if !polynomial.is_irreducible() {
            return refuse(format!(
                "{polynomial} is reducible over {base}, so it gives no field; \
                 check it against your standard, and that it includes its leading term"
            ));
        }
        let modulus = polynomial.monic();
        let elements = (1..order).map(|element| Polynomial::trimmed(base, digits(element, prime, degree)));
        let alpha = iter::once(Polynomial::x(base).remainder(&modulus))
            .chain(elements)
            .find(|element| element.has_order_modulo(order - 1, &modulus))
            .expect("every finite field has a primitive element");
        let arithmetic = Arithmetic::from_powers(prime, powers(&alpha, &modulus, order));
        Ok(Self(Arc::new(Definition { polynomial: modulus.coefficients().to_vec(), arithmetic })))
    }

    /// The same field with `alpha` as its primitive element.
    pub fn with_primitive_element(&self, alpha: u16) -> Result<Self, Error> {
        let (tables, period) = (self.arithmetic(), self.order() - 1);
        if self.element_order(alpha) != Ok(period) {
            let fault = match self.element_order(alpha) {
                Ok(order) => format!("its order is {order}, not {period}"),
                Err(_) => format!("it must be between 1 and {period}"),
            };
            let usual = self.primitive_element();
            let message = format!("{alpha} is not a primitive element of {self}: {fault}; {usual} is one");
            return Err(Error::parameter("alpha", message));
        }
        let powers = (0..period).map(|exponent| tables.power(alpha, exponent.into())).collect();
        let arithmetic = Arithmetic::from_powers(self.characteristic(), powers);
        Ok(Self(Arc::new(Definition { polynomial: self.0.polynomial.clone(), arithmetic })))
    }

    /// The prime p and degree m of a field with `order` elements.
    pub(crate) fn factor_order(order: u32) -> Result<(u32, u32), Error> {
        if order > LARGEST_ORDER {
            return Err(Error::parameter("q", format!("GF({order}) is too large: fields go up to 65536 elements")));
        }
        prime_power(order).ok_or_else(|| {
            let next = (order..).find(|&order| prime_power(order).is_some()).unwrap_or(LARGEST_ORDER);
            let message = format!("no field has {order} elements: q must be a power of a prime, such as {next}");
            Error::parameter("q", message)
        })
    }

    pub(crate) fn prime(prime: u32) -> Self {
        let root = least_primitive_root(prime);
        let powers = iter::successors(Some(1), |power| Some(power * root % prime));
        let powers = powers.take(prime as usize - 1).map(|power| power as u16).collect();
        let arithmetic = Arithmetic::from_powers(prime, powers);
        Self(Arc::new(Definition { polynomial: vec![(prime - root) as u16, 1], arithmetic }))
    }

    /// Refuses a field whose α was picked for it, since codewords would depend on that guess.
    pub(crate) fn require_primitive_x(self) -> Result<Self, Error> {
        let (alpha, x) = (self.primitive_element(), self.characteristic());
        if self.degree() == 1 || u32::from(alpha) == x {
            return Ok(self);
        }
        let message = format!(
            "x is not primitive modulo {}: name the primitive element, such as alpha={alpha}",
            self.polynomial()
        );
        Err(Error::parameter("field", message))
    }

    /// The number of elements, q.
    pub fn order(&self) -> u32 {
        self.arithmetic().order() as u32
    }

    /// The prime p.
    pub fn characteristic(&self) -> u32 {
        self.arithmetic().characteristic()
    }

    /// The degree m over the prime field.
    pub fn degree(&self) -> u32 {
        self.0.polynomial.len() as u32 - 1
    }

    /// The monic polynomial, over the prime field, that products are reduced by.
    pub fn polynomial(&self) -> Polynomial {
        Polynomial::trimmed(&Self::prime(self.characteristic()), self.0.polynomial.clone())
    }

    /// The primitive element α.
    pub fn primitive_element(&self) -> u16 {
        self.alpha_power(1)
    }

    /// α^exponent.
    pub fn alpha_power(&self, exponent: u64) -> u16 {
        self.arithmetic().alpha_power(exponent)
    }

    /// The exponent i < q − 1 with α^i = `a`. Zero has none.
    pub fn logarithm(&self, a: u16) -> Result<u32, Error> {
        Ok(self.arithmetic().logarithm(self.unit(a)?) as u32)
    }

    /// The least positive i with `a`^i = 1. Zero has none.
    pub fn element_order(&self, a: u16) -> Result<u32, Error> {
        let period = self.order() - 1;
        Ok(period / gcd(self.logarithm(a)?.into(), period.into()) as u32)
    }

    /// The minimal polynomial over the prime field of each of α^0 … α^(q−2).
    pub fn minimal_polynomials(&self) -> Vec<Polynomial> {
        let (prime, period) = (self.characteristic(), self.arithmetic().period());
        let (extension, mut found) = (Extension::new(&Self::prime(prime), self), vec![None; period]);
        for leader in coset_leaders(0..period, prime, period) {
            let polynomial = extension.minimal_polynomial(leader);
            coset(leader, prime, period).for_each(|conjugate| found[conjugate] = Some(polynomial.clone()));
        }
        found.into_iter().flatten().collect()
    }

    /// a + b.
    pub fn add(&self, a: u16, b: u16) -> Result<u16, Error> {
        Ok(self.arithmetic().add(self.element(a)?, self.element(b)?))
    }

    /// a − b.
    pub fn subtract(&self, a: u16, b: u16) -> Result<u16, Error> {
        Ok(self.arithmetic().subtract(self.element(a)?, self.element(b)?))
    }

    /// a · b.
    pub fn multiply(&self, a: u16, b: u16) -> Result<u16, Error> {
        Ok(self.arithmetic().multiply(self.element(a)?, self.element(b)?))
    }

    /// a / b.
    pub fn divide(&self, a: u16, b: u16) -> Result<u16, Error> {
        Ok(self.arithmetic().divide(self.element(a)?, self.unit(b)?))
    }

    /// a^exponent, with 0^0 = 1.
    pub fn power(&self, a: u16, exponent: u64) -> Result<u16, Error> {
        Ok(self.arithmetic().power(self.element(a)?, exponent))
    }

    #[inline]
    pub(crate) fn arithmetic(&self) -> &Arithmetic {
        &self.0.arithmetic
    }

    /// The keys that name this field in a spec.
    pub(crate) fn spec_keys(&self) -> String {
        match (self.order(), self.degree()) {
            (2, _) => "q=2".into(),
            (order, 1) => format!("q={order},alpha={}", self.primitive_element()),
            (order, _) => format!("q={order},{}", self.polynomial_keys()),
        }
    }

    /// The keys that tell it from the other fields of its order.
    pub(crate) fn polynomial_keys(&self) -> String {
        match self.characteristic() {
            2 => format!("field={:#x},alpha={}", from_digits(&self.0.polynomial, 2), self.primitive_element()),
            _ => format!("field={},alpha={}", self.polynomial(), self.primitive_element()),
        }
    }

    /// The bits that a packed symbol takes.
    pub(crate) fn symbol_bits(&self) -> usize {
        self.order().next_power_of_two().ilog2() as usize
    }

    pub(crate) fn element(&self, value: u16) -> Result<u16, Error> {
        let order = self.order();
        if u32::from(value) < order { Ok(value) } else { Err(Error::Symbol { value, order }) }
    }

    /// Checks that every value is an element.
    #[inline]
    pub(crate) fn check<T: Copy + Ord + Into<u16>>(&self, values: &[T]) -> Result<(), Error> {
        if self.order() >> (8 * size_of::<T>()) != 0 {
            return Ok(());
        }
        values.iter().copied().max().map_or(Ok(()), |largest| self.element(largest.into()).map(drop))
    }

    pub(crate) fn check_same(&self, other: &Self) -> Result<(), Error> {
        if self == other { Ok(()) } else { Err(Error::FieldMismatch) }
    }

    fn unit(&self, value: u16) -> Result<u16, Error> {
        if value == 0 { Err(Error::DivisionByZero) } else { self.element(value) }
    }
}

/// α^0 … α^(q−2). Multiplying by α is linear, so it is known from its effect on 1, x, x², ….
fn powers(alpha: &Polynomial, modulus: &Polynomial, order: u32) -> Vec<u16> {
    let (prime, degree) = (modulus.field().order(), modulus.coefficients().len() - 1);
    let x = Polynomial::x(modulus.field());
    let images = iter::successors(Some(alpha.clone()), |image| Some(image.multiply_modulo(&x, modulus)));
    let images: Vec<_> = images.take(degree).collect();
    let bits: Vec<_> = images.iter().map(|image| from_digits(image.coefficients(), prime) as u16).collect();
    let times_alpha = |&power: &u16| {
        if prime == 2 {
            let terms = bits.iter().enumerate().map(|(bit, image)| image * (power >> bit & 1));
            return Some(terms.fold(0, |sum, term| sum ^ term));
        }
        let (mut sums, mut rest) = ([0; 16], u32::from(power));
        for image in &images {
            for (sum, &coefficient) in sums.iter_mut().zip(image.coefficients()) {
                *sum += rest % prime * u32::from(coefficient);
            }
            rest /= prime;
        }
        Some(sums[..degree].iter().rev().fold(0, |number, sum| number * prime + sum % prime) as u16)
    };
    iter::successors(Some(1), times_alpha).take(order as usize - 1).collect()
}

impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        self.order() == other.order()
            && self.primitive_element() == other.primitive_element()
            && (self.degree() == 1 || self.0.polynomial == other.0.polynomial)
    }
}

impl Eq for Field {}

impl fmt::Display for Field {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "GF({})", self.order())
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{self} modulo {}, α = {}", self.polynomial(), self.primitive_element())
    }
}
