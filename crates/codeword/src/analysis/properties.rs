//! What kind of code it is, and its polynomials if it is cyclic.

use alloc::vec::Vec;
use alloc::{format, vec};

use hashbrown::HashSet;

use super::Analysis;
use super::numbers::{power, sphere};
use crate::Error;
use crate::algebra::{Matrix, Polynomial};
use crate::codes::polynomial::cyclic::cofactor;
use crate::codes::{Layout, PolynomialCode, linear};

/// The random words that are tried on a nonlinear code with too many to list.
const TRIALS: usize = 64;

/// What is true of the set of codewords, whatever messages they stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Properties {
    /// It holds the sums and the multiples of its words.
    pub is_linear: bool,
    /// It holds the cyclic shifts of its words. It need not be linear.
    pub is_cyclic: bool,
    /// It meets Hamming's bound.
    pub is_perfect: bool,
    /// It meets Singleton's bound.
    pub is_mds: bool,
    /// It is linear and equal to its dual.
    pub is_self_dual: bool,
    /// It is linear and lies in its dual.
    pub is_self_orthogonal: bool,
}

/// Of a cyclic code, or of one that is shortened from it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Polynomials {
    /// The monic g whose multiples are the codewords.
    pub generator: Polynomial,
    /// h = (xⁿ − 1)/g, unless the code is shortened.
    pub check: Option<Polynomial>,
    /// The codeword that is its own square and generates the code. There is one if g and h are coprime.
    pub idempotent: Option<Polynomial>,
}

impl Polynomials {
    /// Of the cyclic code with g·h = xⁿ − 1.
    pub(super) fn cyclic(generator: Polynomial, check: Polynomial) -> Self {
        let (field, length) = (generator.field(), generator.coefficients().len() + check.coefficients().len() - 2);
        let multiplier = match field.arithmetic().times(1, length) {
            0 => generator.extended_gcd(&check).ok().filter(|(gcd, ..)| gcd.degree() == Some(0)).map(|(_, s, _)| s),
            // The derivative of g·h gives x·g·h′ + x·g′·h = n modulo xⁿ − 1. So the first is the idempotent of h times n.
            unit => {
                Some(Polynomial::trimmed(field, vec![0, field.arithmetic().inverse(unit)]).times(&check.derivative()))
            }
        };
        let idempotent = multiplier.map(|factor| factor.times(&generator).remainder(&Polynomial::cycle(field, length)));
        Self { generator, check: Some(check), idempotent }
    }
}

impl Analysis {
    /// Which of the named kinds of code it is.
    pub fn properties(&self) -> Result<Properties, Error> {
        let (code, is_linear) = (self.code(), self.is_linear()?);
        let is_self_orthogonal = is_linear && self.is_self_orthogonal()?;
        Ok(Properties {
            is_linear,
            is_cyclic: self.is_cyclic()?,
            is_perfect: self.perfect_radius().map_or(Ok(false), |radius| self.has_distance(2 * radius + 1))?,
            is_mds: code.listed_messages().is_none() && self.has_distance(code.redundancy() + 1)?,
            is_self_dual: is_self_orthogonal && code.dimension() == code.redundancy(),
            is_self_orthogonal,
        })
    }

    /// The radius of the spheres that would fill the space. Beyond 3, only repetition codes are perfect.
    pub(super) fn perfect_radius(&self) -> Option<usize> {
        let (order, length, redundancy) = (self.code().field().order(), self.code().length(), self.code().redundancy());
        if order == 2 && self.code().size() == 2 && length % 2 == 1 {
            return Some(length / 2);
        }
        let fills = |&radius: &usize| sphere(order, length, radius) == power(order, redundancy);
        (0..=3).filter(|_| self.code().listed_messages().is_none() && redundancy < 128).find(fills)
    }

    /// Whether `change` takes each of some random pairs of codewords to a codeword. It can only disprove that.
    fn disprove(&self, what: &str, change: impl Fn(&mut Vec<u16>, &[u16], u16)) -> Result<bool, Error> {
        let (code, mut random) = (self.code(), fastrand::Rng::with_seed(0));
        let mut symbols =
            |count: usize| (0..count).map(|_| random.u32(..code.field().order()) as u16).collect::<Vec<_>>();
        let is_kept = |_| {
            let [mut word, other] = [(); 2].map(|()| code.codeword(&symbols(code.dimension())));
            change(&mut word, &other, symbols(1)[0]);
            code.contains(&word)
        };
        match (0..TRIALS).all(is_kept) {
            true => Err(Error::too_large(format!("the code seems to be {what}, but has too many words to prove it"))),
            false => Ok(false),
        }
    }

    fn is_linear(&self) -> Result<bool, Error> {
        let (code, field) = (self.code(), self.code().field().arithmetic());
        match self.words() {
            _ if self.has_matrices() => Ok(code.contains(&vec![0; code.length()])),
            Ok(_) => Ok(false),
            Err(_) => self.disprove("linear", |word, other, factor| field.add_multiple(word, factor, other)),
        }
    }

    pub(super) fn is_cyclic(&self) -> Result<bool, Error> {
        let shifted = |word: &[u16]| [&word[1..], &word[..1]].concat();
        let Some(twin) = self.twin.as_deref() else {
            let Ok(words) = self.words() else { return self.disprove("cyclic", |word, _, _| word.rotate_left(1)) };
            let set: HashSet<_> = words.rows().collect();
            return Ok(words.rows().all(|word| set.contains(&shifted(word)[..])));
        };
        if twin.polynomial().is_some_and(|code| code.is_cyclic()) {
            return Ok(true);
        }
        let (zero, meter) =
            (twin.codeword(&twin.message(0)), self.watch.begin("cyclic shifts", twin.dimension() as f64));
        for mut word in linear::generator_rows(twin).chain([vec![0; zero.len()]]) {
            twin.field().arithmetic().add_multiple(&mut word, 1, &zero);
            if !twin.contains(&shifted(&word)) {
                return Ok(false);
            }
            meter.advance(1.0)?;
        }
        Ok(true)
    }

    fn is_self_orthogonal(&self) -> Result<bool, Error> {
        let (code, mut rows) = (self.code(), Vec::new());
        let product = |a: &[u16], b: &[u16]| code.field().arithmetic().dot(a, b);
        // In a cyclic code, one word's products with all the rows are those of its shifts too.
        let kept = if code.polynomial().is_some_and(|code| code.is_cyclic()) { 0 } else { code.dimension() };
        let lowest = code.polynomial().map(|code| code.lowest_word());
        let meter = self.watch.begin("products of rows", code.dimension() as f64);
        for row in linear::generator_rows(code) {
            let others = rows.iter().chain(&lowest).chain([&row]);
            if code.dimension() > code.redundancy() || others.into_iter().any(|other| product(other, &row) != 0) {
                return Ok(false);
            }
            linear::check_size("code", rows.len() / 16, row.len())?;
            rows.extend((rows.len() < kept).then_some(row));
            meter.advance(1.0)?;
        }
        Ok(true)
    }

    /// The code as the multiples of a polynomial, if it is given so, or is linear and cyclic.
    pub(super) fn as_polynomial(&self) -> Result<Option<PolynomialCode>, Error> {
        let Some(twin) = self.twin.as_deref() else { return Ok(None) };
        let (length, order) = (twin.length(), twin.order());
        let generator = match twin.polynomial() {
            Some(code) if !self.is_cyclic()? => return Ok(Some(code)),
            Some(code) => code.generator().clone(),
            None if !self.is_cyclic()? => return Ok(None),
            None => {
                let rows = self.form()?.basis();
                let entry = |row: usize, column: usize| rows[row][order.degree(length - 1 - column, length)];
                let reduced = Matrix::from_fn(twin.field(), rows.len(), length, entry).row_reduce().0;
                Polynomial::trimmed(twin.field(), reduced.row(rows.len() - 1).iter().rev().copied().collect())
            }
        };
        PolynomialCode::new(&generator, length, Some(length), Layout { order, is_systematic: true }).map(Some)
    }

    /// The polynomials of a cyclic or shortened cyclic code. Unless the spec says `order=asc`, position 0
    /// holds the highest degree.
    pub fn polynomials(&self) -> Result<Polynomials, Error> {
        self.require_matrices("polynomials")?;
        let Some(code) = self.as_polynomial()? else {
            let generator = self.code().multiples().map(|(generator, _)| generator).ok_or_else(|| {
                Error::parameter(
                    "code",
                    "only a linear cyclic code has polynomials, or one shortened from it; this is neither",
                )
            })?;
            return Ok(Polynomials { generator, check: None, idempotent: None });
        };
        let generator = code.generator().clone();
        if !code.is_cyclic() {
            return Ok(Polynomials { generator, check: None, idempotent: None });
        }
        let check = cofactor(&generator, self.code().length())?;
        Ok(Polynomials::cyclic(generator, check))
    }
}
