//! From some of n, k, t and m to a BCH code.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use crate::Error;
use crate::algebra::integers::{coset, coset_leaders};
use crate::algebra::{Extension, Field, LARGEST_ORDER, Polynomial};
use crate::codes::algebraic::Roots;
use crate::codes::{Distance, Encoding, Layout, PolynomialCode};

/// What is asked for.
#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub length: Option<usize>,
    pub dimension: Option<usize>,
    pub errors: Option<usize>,
    pub degree: Option<u32>,
    pub first_root: i64,
    pub symbols: Field,
    /// GF(q^m), if not the default one.
    pub roots: Option<Field>,
    pub layout: Layout,
}

pub(crate) struct Design {
    pub code: Arc<PolynomialCode>,
    pub extension: Extension,
    pub roots: Roots,
    /// Whether the generator has no more consecutive roots than the design counts.
    is_longest_run: bool,
}

/// The check symbols that each number of consecutive roots takes, from none to all.
pub(super) fn redundancies(order: u32, period: usize, first: usize) -> Vec<usize> {
    let (mut is_root, mut redundancies) = (vec![false; period], vec![0]);
    for exponent in (first..period).chain(0..first) {
        let is_new = !is_root[exponent];
        let added = coset(exponent, order, period).take_while(|_| is_new).map(|root| is_root[root] = true).count();
        redundancies.push(redundancies[redundancies.len() - 1] + added);
    }
    redundancies
}

impl Request {
    fn period(&self, degree: u32) -> Option<usize> {
        self.symbols
            .order()
            .checked_pow(degree)
            .filter(|size| (3..=LARGEST_ORDER).contains(size))
            .map(|size| size as usize - 1)
    }

    fn redundancies(&self, period: usize) -> Vec<usize> {
        redundancies(self.symbols.order(), period, self.first_root.rem_euclid(period as i64) as usize)
    }

    /// The m that is given, or else the least that is large enough.
    fn degree(&self) -> Result<u32, Error> {
        let (order, most) = (self.symbols.order(), LARGEST_ORDER.ilog(self.symbols.order()));
        let implied = self.roots.as_ref().map(|field| field.degree() / self.symbols.degree());
        let holds = |period: usize| match (self.length, self.dimension, self.errors) {
            (Some(length), ..) => length <= period,
            (_, Some(dimension), Some(errors)) => self
                .redundancies(period)
                .get(errors.saturating_mul(2))
                .is_some_and(|&checks| dimension <= period - checks),
            _ => false,
        };
        match (self.degree, implied, self.length) {
            (Some(degree), Some(implied), _) if degree != implied => {
                let message =
                    format!("the field polynomial has degree {implied}, but m = {degree}; include its leading term");
                Err(Error::parameter("field", message))
            }
            (Some(degree), ..) | (_, Some(degree), _) => self.period(degree).map(|_| degree).ok_or_else(|| {
                Error::parameter(
                    "m",
                    format!("over GF({order}), m must be between {} and {most}", 1 + u32::from(order == 2)),
                )
            }),
            (.., Some(length @ 4..)) if order == 2 && length.is_power_of_two() => {
                let rest = self.dimension.map_or(format!("t={}", self.errors.unwrap_or(1)), |k| k.to_string());
                let (shorter, degree) = (length - 1, length.ilog2() + 1);
                let message = format!(
                    "a length of {length} usually means extend(bch({shorter},{rest})); for the shortened code add m={degree}"
                );
                Err(Error::parameter("n", message))
            }
            (.., None) if self.dimension.is_none() || self.errors.is_none() => {
                Err(Error::parameter("n", "a BCH code needs n with k or t, or else t with m or k, as in bch(15,7)"))
            }
            _ => (1..=most).find(|&degree| self.period(degree).is_some_and(holds)).ok_or_else(|| {
                let longest = self.period(most).unwrap_or(0);
                Error::parameter("n", format!("the word is too long: over GF({order}) the limit is {longest} symbols"))
            }),
        }
    }

    /// The length and the number of consecutive roots.
    fn size(&self, period: usize, redundancies: &[usize]) -> Result<(usize, usize), Error> {
        let length = self.length.unwrap_or(period);
        if length > period {
            let message = format!("with this m a word has at most {period} symbols, not {length}; choose a larger m");
            return Err(Error::parameter("n", message));
        }
        let most = redundancies.iter().rposition(|&checks| checks < length).unwrap_or(0);
        let count = match (self.errors, self.dimension) {
            (Some(errors), _) if errors > 0 && errors <= most / 2 => 2 * errors,
            (Some(errors), _) => {
                let message = match most / 2 {
                    0 => format!("a BCH code of length {length} has no room for a message; choose a larger n"),
                    most => format!("at length {length}, t must be between 1 and {most}, not {errors}"),
                };
                return Err(Error::parameter("t", message));
            }
            (None, Some(dimension)) => {
                let has = |count: &usize| length - redundancies[*count] == dimension;
                (1..=most).rfind(has).ok_or_else(|| no_such_dimension(length, dimension, &redundancies[1..=most]))?
            }
            (None, None) => return Err(Error::parameter("k", "k or t is missing, as in bch(15,7) or bch(15,t=2)")),
        };
        let room = length - redundancies[count];
        match self.dimension {
            Some(dimension) if self.length.is_none() && (1..=room).contains(&dimension) => {
                Ok((length - room + dimension, count))
            }
            Some(dimension) if dimension != room => {
                let bound = if self.length.is_none() { "between 1 and " } else { "" };
                Err(Error::parameter("k", format!("with t={} at length {length}, k must be {bound}{room}", count / 2)))
            }
            _ => Ok((length, count)),
        }
    }

    pub(crate) fn design(&self) -> Result<Design, Error> {
        let (degree, order) = (self.degree()?, self.symbols.order());
        let field = match &self.roots {
            Some(field) => field.clone(),
            None if degree == 1 => self.symbols.clone(),
            None => Field::new(order.pow(degree))?,
        };
        let (extension, period) = (Extension::new(&self.symbols, &field), field.arithmetic().period());
        let (redundancies, first) = (self.redundancies(period), self.first_root.rem_euclid(period as i64) as usize);
        let (length, count) = self.size(period, &redundancies)?;
        let factors = coset_leaders(first..first + count, order, period).into_iter();
        let generator = factors.fold(Polynomial::monomial(&self.symbols, 0), |product, exponent| {
            product.times(&extension.minimal_polynomial(exponent))
        });
        let longest = redundancies.iter().rposition(|&checks| checks == redundancies[count]).unwrap_or(count);
        // With roots from α¹ at full length, (x^n − 1)/(x^(n/δ) − 1) is a codeword of weight δ.
        let is_exact = first == 1 && length == period && period.is_multiple_of(longest + 1);
        let code = PolynomialCode::new(&generator, length, Some(period), self.layout)?;
        let code = Arc::new(code.with_distance(Distance { least: longest + 1, is_exact }));
        Ok(Design { code, extension, roots: Roots { first, step: 1, count }, is_longest_run: longest == count })
    }
}

fn no_such_dimension(length: usize, dimension: usize, redundancies: &[usize]) -> Error {
    let dimensions = redundancies.iter().map(|checks| length - checks);
    let nearest = [dimensions.clone().filter(|&k| k < dimension).max(), dimensions.filter(|&k| k > dimension).min()];
    let nearest: Vec<_> = nearest.iter().flatten().map(|dimension| format!("bch({length},{dimension})")).collect();
    let advice = if nearest.is_empty() { "choose a larger n".into() } else { format!("try {}", nearest.join(" or ")) };
    Error::parameter("k", format!("no BCH code of length {length} has dimension {dimension}; {advice}"))
}

impl Design {
    /// The arguments of its canonical spec, without those of the decoder.
    pub(crate) fn keys(&self) -> String {
        let (code, extension) = (&self.code, &self.extension);
        let errors = if self.is_longest_run { String::new() } else { format!(",t={}", self.roots.count / 2) };
        let fields = match extension.base().degree() {
            1 => format!("q={},{}", extension.base().order(), extension.field().polynomial_keys()),
            _ => extension.base().spec_keys(),
        };
        let (length, dimension, degree, first) =
            (code.length(), code.dimension(), extension.degree(), self.roots.first);
        format!("{length},{dimension}{errors},m={degree},{fields},fcr={first},{}", code.layout().keys())
    }
}
