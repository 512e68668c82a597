//! The parameters of a Reed–Solomon code, and their checks.

use alloc::format;

use super::ReedSolomon;
use super::scalar::Scalar;
use crate::Error;
use crate::algebra::integers::gcd;
use crate::algebra::{Arithmetic, Field};
use crate::codes::Order;
use crate::codes::algebraic::Roots;
use crate::kernel::{self, Kernel};

const LONGEST: usize = 65_535;

/// The basis in which the bits of a symbol are sent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// Bit i is the coefficient of x^i.
    #[default]
    Conventional,
    /// Berlekamp's basis, as CCSDS sends symbols of the field 0x187.
    Dual,
}

/// Chooses a [`ReedSolomon`] code. The defaults are those of the spec `rs(n,k)`.
///
/// ```
/// use codeword::{Basis, ReedSolomon, algebra::Field};
///
/// let ccsds = ReedSolomon::builder(255, 223).field(0x187).first_root(112).root_step(11).basis(Basis::Dual).build()?;
/// assert_eq!(ccsds.radius(), 16);
///
/// let decimal = ReedSolomon::builder(10, 6).over(&Field::new(11)?).build()?;
/// assert_eq!(decimal.generator().roots(), [2, 4, 5, 8]);
/// # Ok::<(), codeword::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct ReedSolomonBuilder {
    length: usize,
    dimension: usize,
    field: FieldChoice,
    alpha: Option<u16>,
    first_root: i64,
    root_step: u64,
    basis: Basis,
    order: Order,
    systematic: bool,
    radius: Option<usize>,
}

#[derive(Clone, Debug)]
enum FieldChoice {
    ByLength,
    Binary(u32),
    Given(Field),
}

impl ReedSolomonBuilder {
    pub(super) fn new(length: usize, dimension: usize) -> Self {
        Self {
            length,
            dimension,
            field: FieldChoice::ByLength,
            alpha: None,
            first_root: 1,
            root_step: 1,
            basis: Basis::default(),
            order: Order::default(),
            systematic: true,
            radius: None,
        }
    }

    /// Works in GF(2^m) modulo this polynomial, leading term included.
    ///
    /// The default field is GF(n + 1) if n + 1 is a power of two, else GF(256) if n < 255, else
    /// the least GF(2^m) that is large enough.
    pub fn field(self, polynomial: u32) -> Self {
        Self { field: FieldChoice::Binary(polynomial), ..self }
    }

    /// Works in any field, with its primitive element as α.
    pub fn over(self, field: &Field) -> Self {
        Self { field: FieldChoice::Given(field.clone()), ..self }
    }

    /// Names the primitive element α; needed where x is not one.
    pub fn alpha(self, alpha: u16) -> Self {
        Self { alpha: Some(alpha), ..self }
    }

    /// The exponent `fcr` in the roots α^(prim·(fcr+i)); 1 by default.
    pub fn first_root(self, exponent: i64) -> Self {
        Self { first_root: exponent, ..self }
    }

    /// The exponent `prim` in the roots α^(prim·(fcr+i)); 1 by default.
    pub fn root_step(self, exponent: u64) -> Self {
        Self { root_step: exponent, ..self }
    }

    /// The basis of all symbols, in messages too; conventional by default.
    pub fn basis(self, basis: Basis) -> Self {
        Self { basis, ..self }
    }

    /// The order of the coefficients, in messages too; descending by default.
    pub fn order(self, order: Order) -> Self {
        Self { order, ..self }
    }

    /// With `false`, the codeword is the message times the generator polynomial. By default it holds the message.
    pub fn systematic(self, systematic: bool) -> Self {
        Self { systematic, ..self }
    }

    /// Corrects at most this many errors, so that more are detected. Erasures are still filled.
    pub fn correct(self, errors: usize) -> Self {
        Self { radius: Some(errors), ..self }
    }

    /// Checks the parameters and builds the tables.
    pub fn build(&self) -> Result<ReedSolomon, Error> {
        self.build_for(kernel::selected()?)
    }

    pub(crate) fn build_for(&self, kernel: &dyn Kernel) -> Result<ReedSolomon, Error> {
        let redundancy = self.redundancy()?;
        let field = self.chosen_field()?;
        let roots = self.roots(&field, redundancy)?;
        let radius = self.radius.unwrap_or(redundancy / 2);
        if radius > redundancy / 2 {
            let most = redundancy / 2;
            let message = format!("{redundancy} check symbols correct at most {most} errors, not {radius}");
            return Err(Error::parameter("correct", message));
        }
        let arithmetic = match self.basis {
            Basis::Conventional => field.arithmetic().clone(),
            Basis::Dual => dual_basis(&field)?,
        };
        let scalar = Scalar::new(arithmetic, self.length, roots, radius, self.order, self.systematic);
        Ok(ReedSolomon::assemble(field, self.basis, scalar, kernel))
    }

    fn redundancy(&self) -> Result<usize, Error> {
        let (n, k) = (self.length, self.dimension);
        if n > LONGEST {
            return Err(Error::parameter("n", format!("n = {n} is too large: the limit is {LONGEST} symbols")));
        }
        match k {
            0 => Err(Error::parameter("k", "the dimension k must be at least 1")),
            _ if k > n => Err(Error::parameter("k", format!("k must be less than n; swap them to get rs({k},{n})"))),
            _ if k == n => Err(Error::parameter("k", "k must be less than n, to leave room for check symbols")),
            _ => Ok(n - k),
        }
    }

    fn chosen_field(&self) -> Result<Field, Error> {
        let field = match &self.field {
            FieldChoice::Given(field) => field.clone(),
            FieldChoice::Binary(polynomial) if self.alpha.is_none() => {
                Field::binary(*polynomial)?.require_primitive_x()?
            }
            FieldChoice::Binary(polynomial) => Field::binary(*polynomial)?,
            FieldChoice::ByLength => match self.length as u32 + 1 {
                order if order.is_power_of_two() => Field::new(order)?,
                order => Field::new(order.next_power_of_two().max(256))?,
            },
        };
        self.alpha.map_or(Ok(field.clone()), |alpha| field.with_primitive_element(alpha))
    }

    fn roots(&self, field: &Field, count: usize) -> Result<Roots, Error> {
        let (length, period) = (self.length as u64, u64::from(field.order() - 1));
        if length > period {
            let message =
                format!("a word over {field} has at most {period} symbols, not {length}; choose a larger field");
            return Err(Error::parameter("n", message));
        }
        let step = self.root_step;
        let order = period / gcd(step, period);
        if order < length {
            let message = format!(
                "α^{step} has order {order}, too low to tell {length} positions apart; choose a prim coprime to {period}"
            );
            return Err(Error::parameter("prim", message));
        }
        Ok(Roots { first: self.first_root.rem_euclid(period as i64) as usize, step: (step % period) as usize, count })
    }
}

/// CCSDS sends u as the traces of u·λ^i for i = 0…7, where λ = x^117.
pub(crate) fn dual_basis(field: &Field) -> Result<Arithmetic, Error> {
    if field.order() != 256 || field.polynomial().coefficients() != [1, 1, 1, 0, 0, 0, 0, 1, 1] {
        return Err(Error::parameter("basis", "the dual basis is defined only for the CCSDS field; add field=0x187"));
    }
    let tables = field.arithmetic();
    let dual = |element| {
        (0..8).fold(0, |bits, i| bits << 1 | tables.binary_trace(tables.multiply(element, tables.power(2, 117 * i))))
    };
    let images: [u16; 8] = core::array::from_fn(|bit| dual(1 << bit));
    Ok(tables.in_basis(|element| (0..8).fold(0, |sum, bit| sum ^ (images[bit] * (element >> bit & 1)))))
}
