//! The field in which x^n − 1 has its roots, and the longest run of them that a generator has.

use alloc::vec;
use alloc::vec::Vec;

use crate::algebra::integers::{coset, coset_leaders, gcd, inverse_modulo, multiply_modulo};
use crate::algebra::{Extension, Field, LARGEST_ORDER, Polynomial, cyclotomic};

/// A field without tables keeps the powers of β, of this many terms in all.
const MOST_DISTANT_TERMS: u64 = 1 << 24;
/// The steps that are tried for a run, times the roots. Only codes of thousands of roots reach it.
const MOST_RUN_WORK: usize = 1 << 23;

/// A field with an element β of order n.
pub(super) struct Splitting {
    base: Field,
    period: usize,
    pub field: RootField,
}

pub(super) enum RootField {
    /// With β = α^step.
    Tabled { extension: Extension, step: usize },
    /// Too large for tables: the powers of β = x, modulo its minimal polynomial.
    Distant { powers: Vec<Polynomial> },
}

/// The roots β^(step·(first + j)) for j below `count`.
#[derive(Clone, Copy, Default)]
pub(super) struct Run {
    pub first: usize,
    pub step: usize,
    pub count: usize,
}

impl Splitting {
    /// The least such field, unless one is `given`. There is none if roots repeat.
    pub(super) fn new(base: &Field, period: usize, given: Option<&Field>) -> Option<Self> {
        let order = base.order();
        let degree = (gcd(order.into(), period as u64) == 1).then(|| coset(1, order, period).count())?;
        let size = order.checked_pow(degree as u32).filter(|&size| size <= LARGEST_ORDER);
        let field = match (given, size) {
            (Some(field), _) => field.clone(),
            (None, Some(_)) if degree == 1 => base.clone(),
            (None, Some(size)) => Field::new(size).ok()?,
            _ if period as u64 * degree as u64 > MOST_DISTANT_TERMS => return None,
            _ => {
                let modulus = cyclotomic::root_polynomial(base, period)?;
                let field = RootField::Distant { powers: powers_of_x(&modulus, period) };
                return Some(Self { base: base.clone(), period, field });
            }
        };
        let step = field.arithmetic().period() / period;
        let field = RootField::Tabled { extension: Extension::new(base, &field), step };
        Some(Self { base: base.clone(), period, field })
    }

    pub(super) fn minimal_polynomial(&self, exponent: usize) -> Polynomial {
        match &self.field {
            RootField::Tabled { extension, step } => extension.minimal_polynomial(exponent * step),
            RootField::Distant { powers } => {
                cyclotomic::decimated(&self.base, self.period, exponent, |power| powers[power].coefficients()[0])
            }
        }
    }

    /// The least polynomial over the symbols' field that has these powers of β as roots.
    pub(super) fn with_roots(&self, exponents: impl IntoIterator<Item = usize>) -> Polynomial {
        let factors = coset_leaders(exponents, self.base.order(), self.period).into_iter();
        factors.fold(Polynomial::monomial(&self.base, 0), |product, root| product.times(&self.minimal_polynomial(root)))
    }

    /// The exponents of the powers of β that are roots of a polynomial.
    fn roots(&self, polynomial: &Polynomial) -> Vec<usize> {
        let mut leaders = coset_leaders(0..self.period, self.base.order(), self.period);
        match &self.field {
            RootField::Tabled { extension, step } => {
                let (field, terms) = (extension.field().arithmetic(), extension.raise(polynomial.coefficients()));
                leaders.retain(|leader| field.evaluate(&terms, field.antilogarithm(leader * step)) == 0);
            }
            RootField::Distant { powers } => {
                leaders.retain(|&leader| evaluate(polynomial.coefficients(), powers, leader).is_zero());
            }
        }
        leaders.into_iter().flat_map(|leader| coset(leader, self.base.order(), self.period)).collect()
    }

    /// The longest run among the roots of g, where g·`cofactor` = x^n − 1 if that is given. It proves the BCH bound.
    pub(super) fn longest_run(&self, generator: &Polynomial, cofactor: Option<&Polynomial>) -> Run {
        let (period, mut is_root) = (self.period, vec![cofactor.is_some(); self.period]);
        self.roots(cofactor.unwrap_or(generator)).into_iter().for_each(|root| is_root[root] ^= true);
        // A run lies between a place that is no root and the next. Whichever kind is rarer gives its ends.
        let is_dense = 2 * generator.coefficients().len() > period;
        let marks: Vec<_> = (0..period).filter(|&exponent| is_root[exponent] != is_dense).collect();
        let steps = (1..period).filter(|&step| gcd(step as u64, period as u64) == 1);
        let steps =
            coset_leaders(steps, self.base.order(), period).into_iter().take(MOST_RUN_WORK / marks.len().max(1));
        let runs = steps.flat_map(|step| {
            let (inverse, is_root) = (inverse_modulo(step, period), &is_root);
            let mut places: Vec<_> = marks.iter().map(|&mark| multiply_modulo(mark, inverse, period)).collect();
            places.sort_unstable();
            let is_root = move |place: usize| is_root[multiply_modulo(place, step, period)];
            (0..places.len()).filter_map(move |index| {
                let (place, next) = (places[index], places[(index + 1) % places.len()]);
                let (first, count) = match is_dense {
                    true => ((place + 1) % period, (next + period - place - 1) % period),
                    false if is_root(place + period - 1) => return None,
                    false => (place, (place..).take_while(|&place| is_root(place)).count()),
                };
                Some(Run { first, step, count })
            })
        });
        runs.min_by_key(|run| (usize::MAX - run.count, run.first != 1)).unwrap_or_default()
    }
}

pub(super) fn powers_of_x(modulus: &Polynomial, count: usize) -> Vec<Polynomial> {
    let x = Polynomial::x(modulus.field());
    core::iter::successors(Some(x.constant(1)), |power| Some(power.multiply_modulo(&x, modulus))).take(count).collect()
}

/// The value at β^exponent of a polynomial over the symbols' field.
pub(super) fn evaluate(terms: &[u16], powers: &[Polynomial], exponent: usize) -> Polynomial {
    let terms = terms.iter().enumerate().filter(|(_, term)| **term != 0);
    terms.fold(powers[0].constant(0), |sum, (degree, &term)| {
        sum.plus_multiple(term, &powers[multiply_modulo(degree, exponent, powers.len())])
    })
}
