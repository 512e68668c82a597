//! All the cyclic codes of one length.

use alloc::vec::Vec;
use alloc::{format, vec};

use num_bigint::BigUint;
use num_traits::One;

use super::Polynomials;
use crate::Error;
use crate::algebra::factoring::cycle_factors;
use crate::algebra::integers::coset;
use crate::algebra::{Field, Polynomial};

/// A code's polynomials take work that grows with the square of this.
const LONGEST: usize = 1 << 16;

/// The cyclic codes of a length n, which are the divisors of xⁿ − 1.
///
/// ```
/// use codeword::{algebra::Field, analysis::CyclicCodes};
///
/// let codes = CyclicCodes::new(&Field::new(2)?, 7)?;
/// let generators: Vec<_> = codes.codes(Some(4)).map(|code| code.generator.to_string()).collect();
/// assert_eq!(generators, ["x^3+x+1", "x^3+x^2+1"]);
/// assert_eq!(codes.count(None)?, 8u8.into());
/// # Ok::<(), codeword::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CyclicCodes {
    length: usize,
    cosets: Vec<Vec<usize>>,
    factors: Vec<Polynomial>,
    multiplicity: usize,
}

impl CyclicCodes {
    /// Factors xⁿ − 1.
    pub fn new(field: &Field, length: usize) -> Result<Self, Error> {
        if !(1..=LONGEST).contains(&length) {
            return Err(Error::parameter("n", format!("n must be between 1 and {LONGEST}, not {length}")));
        }
        let (factors, multiplicity) = cycle_factors(field, length)?;
        let members = |(leader, factor)| (coset(leader, field.order(), length / multiplicity).collect(), factor);
        let (cosets, factors) = factors.into_iter().map(members).unzip();
        Ok(Self { length, cosets, factors, multiplicity })
    }

    /// The cyclotomic cosets modulo n over the [`multiplicity`](Self::multiplicity), each from its least member.
    pub fn cosets(&self) -> &[Vec<usize>] {
        &self.cosets
    }

    /// For each coset, the irreducible factor whose roots are those powers of β, as in the spec key `roots`.
    pub fn factors(&self) -> &[Polynomial] {
        &self.factors
    }

    /// How often each factor divides xⁿ − 1: the power of the characteristic in n.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// For each coset, the smallest code with an idempotent that has its factor in h. Every other
    /// idempotent is a sum of these.
    pub fn components(&self) -> impl Iterator<Item = Polynomials> {
        self.factors.iter().map(|factor| {
            let check = self.repeated(factor, self.multiplicity);
            Polynomials::cyclic(self.cofactor(&check), check)
        })
    }

    /// The number of codes, or of those with a dimension. The zero code and the whole space count.
    pub fn count(&self, dimension: Option<usize>) -> Result<BigUint, Error> {
        let (Some(dimension), factors) = (dimension, self.factors.len()) else {
            return Ok(BigUint::from(self.multiplicity + 1).pow(self.factors.len() as u32));
        };
        let Some(degree) = self.length.checked_sub(dimension).map(|degree| degree.min(dimension)) else {
            return Ok(BigUint::ZERO);
        };
        if factors as f64 * degree as f64 * (30 + factors.min(degree) / 32) as f64 > 1e10 {
            return Err(Error::too_large(format!(
                "{factors} factors are too many to count the codes of a middling dimension"
            )));
        }
        // Each factor multiplies the series by (1 − z^(size·(multiplicity + 1)))/(1 − z^size).
        let mut counts = vec![BigUint::ZERO; degree + 1];
        counts[0] = BigUint::one();
        for size in self.cosets.iter().map(Vec::len) {
            for index in size..=degree {
                counts[index] = &counts[index] + &counts[index - size];
            }
            for index in (size * (self.multiplicity + 1)..=degree).rev() {
                counts[index] = &counts[index] - &counts[index - size * (self.multiplicity + 1)];
            }
        }
        Ok(counts.swap_remove(degree))
    }

    /// The codes from the greatest dimension down, or those of one. Each is worked out when it is asked for.
    pub fn codes(&self, dimension: Option<usize>) -> impl Iterator<Item = Polynomials> {
        let degrees =
            (0..=self.length).filter(move |degree| dimension.is_none_or(|dimension| self.length - degree == dimension));
        let divisors = Divisors::new(self);
        let firsts: Vec<_> = degrees.filter(|&degree| divisors.can_make(0, degree)).collect();
        let (mut firsts, mut last) = (firsts.into_iter(), None);
        core::iter::from_fn(move || {
            let next = last.take().and_then(|counts| divisors.after(counts));
            let counts = last.insert(next.or_else(|| Some(divisors.complete(Vec::new(), firsts.next()?)))?);
            let chosen = divisors.order.iter().zip(counts).filter(|(_, count)| **count > 0);
            let powers = chosen.map(|(&(_, factor), count)| self.repeated(&self.factors[factor], *count));
            let generator = powers.fold(self.factors[0].constant(1), |product, power| product.times(&power));
            let check = self.cofactor(&generator);
            Some(Polynomials::cyclic(generator, check))
        })
    }

    fn repeated(&self, factor: &Polynomial, count: usize) -> Polynomial {
        factor.power_modulo(count as u64, &Polynomial::monomial(factor.field(), factor.coefficients().len() * count))
    }

    fn cofactor(&self, factor: &Polynomial) -> Polynomial {
        Polynomial::cycle(factor.field(), self.length).long_division(factor).0
    }
}

/// The ways to make a degree from the factors, as how often each is taken. No choice leads to a dead end.
struct Divisors {
    /// The degree and the number of each factor, the highest degrees first.
    order: Vec<(usize, usize)>,
    multiplicity: usize,
    /// For each degree of a factor: where those end, and the degrees that the lower ones can make.
    classes: Vec<(usize, Vec<bool>)>,
}

impl Divisors {
    fn new(codes: &CyclicCodes) -> Self {
        let mut order: Vec<_> = codes.cosets.iter().map(Vec::len).zip(0..).collect();
        order.sort_by_key(|&(size, _)| core::cmp::Reverse(size));
        let (mut classes, mut is_made, mut end) = (Vec::new(), vec![true], order.len());
        for class in order.chunk_by(|a, b| a.0 == b.0).rev() {
            let (size, most) = (class[0].0, class.len() * codes.multiplicity);
            let mut used: Vec<_> = is_made.iter().map(|&is_made| if is_made { 0 } else { most + 1 }).collect();
            used.resize(used.len() + size * most, most + 1);
            (size..used.len()).for_each(|degree| used[degree] = used[degree].min(used[degree - size] + 1));
            classes.insert(0, (end, core::mem::replace(&mut is_made, used.iter().map(|&used| used <= most).collect())));
            end -= class.len();
        }
        Self { order, multiplicity: codes.multiplicity, classes }
    }

    /// Whether the factors from this one on can make a degree.
    fn can_make(&self, first: usize, degree: usize) -> bool {
        let Some((end, is_made)) = self.classes.iter().find(|(end, _)| first < *end) else { return degree == 0 };
        let size = self.order[first].0;
        let counts = (0..=((end - first) * self.multiplicity).min(degree / size)).rev();
        counts.map_while(|count| is_made.get(degree - count * size)).any(|&is_made| is_made)
    }

    /// The greatest count below `limit` for a factor that lets the later ones make up the degree.
    fn choose(&self, factor: usize, limit: usize, degree: usize) -> Option<usize> {
        let size = self.order[factor].0;
        (0..limit.min(degree / size + 1)).rfind(|count| self.can_make(factor + 1, degree - count * size))
    }

    fn complete(&self, mut counts: Vec<usize>, mut degree: usize) -> Vec<usize> {
        while degree > 0 {
            let count = self.choose(counts.len(), self.multiplicity + 1, degree).expect("the degree can be made");
            degree -= count * self.order[counts.len()].0;
            counts.push(count);
        }
        counts
    }

    /// The next way to make the same degree.
    fn after(&self, mut counts: Vec<usize>) -> Option<Vec<usize>> {
        let mut degree = 0;
        loop {
            let count = counts.pop()?;
            let size = self.order[counts.len()].0;
            degree += count * size;
            if let Some(fewer) = self.choose(counts.len(), count, degree) {
                counts.push(fewer);
                return Some(self.complete(counts, degree - fewer * size));
            }
        }
    }
}
