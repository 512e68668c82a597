//! Factors and roots of polynomials, and the search for those that have none.

use alloc::vec::Vec;
use alloc::{format, vec};
use core::cmp::Ordering;

use super::products::term_cost;
use super::{Field, Polynomial, cyclotomic};
use crate::Error;

/// Chance decides only how long factoring takes.
pub(super) const SEED: u64 = 1;
/// In nanoseconds: the work that is done in the hope of small factors, and the most that is taken on.
const PATIENCE: f64 = 2e9;
pub(crate) const MOST_WORK: f64 = 3e11;

/// Irreducible polynomials, each with its multiplicity.
type Factors = Vec<(Polynomial, usize)>;

impl Polynomial {
    /// The monic irreducible factors with their multiplicities, ordered by degree and then as numbers.
    ///
    /// ```
    /// use codeword::algebra::{Field, Polynomial};
    ///
    /// let factors = Polynomial::parse("x^6-1", &Field::new(2)?)?.factor()?;
    /// let texts: Vec<_> = factors.iter().map(|(factor, power)| format!("({factor})^{power}")).collect();
    /// assert_eq!(texts, ["(x+1)^2", "(x^2+x+1)^2"]);
    /// # Ok::<(), codeword::Error>(())
    /// ```
    pub fn factor(&self) -> Result<Vec<(Self, usize)>, Error> {
        let zeros = self.coefficients().iter().position(|&term| term != 0);
        let zeros =
            zeros.ok_or_else(|| Error::parameter("polynomial", "everything divides zero; give another polynomial"))?;
        let rest = Self::trimmed(self.field(), self.coefficients()[zeros..].into()).monic();
        let mut factors = match rest.binomial_order() {
            Some(length) => {
                let (factors, multiplicity) = cycle_factors(self.field(), length)?;
                let is_own = |factor: &Self| rest.degree() == Some(length) || rest.remainder(factor).is_zero();
                factors
                    .into_iter()
                    .map(|(_, factor)| (factor, multiplicity))
                    .filter(|(factor, _)| is_own(factor))
                    .collect()
            }
            None => by_degrees(rest)?,
        };
        factors.extend((zeros > 0).then(|| (Self::x(self.field()), zeros)));
        factors.sort_by(|(a, _), (b, _)| a.compare(b));
        Ok(factors)
    }

    /// The distinct roots in the polynomial's field, ascending.
    pub fn roots(&self) -> Vec<u16> {
        // On the units, x^(q−1) is 1.
        let (field, tables) = (self.field(), self.field().arithmetic());
        let mut folded = vec![0; tables.period()];
        self.coefficients().chunks(folded.len()).for_each(|terms| tables.add_multiple(&mut folded, 1, terms));
        let values = match self.degree() {
            Some(256..) => field.transform(&folded).expect("there are q − 1 elements"),
            _ => (0..folded.len())
                .map(|power| tables.evaluate(self.coefficients(), tables.antilogarithm(power)))
                .collect(),
        };
        let units = (0..values.len()).filter(|&power| values[power] == 0).map(|power| tables.antilogarithm(power));
        let mut roots: Vec<_> = units.chain((tables.evaluate(self.coefficients(), 0) == 0).then_some(0)).collect();
        roots.sort_unstable();
        roots
    }

    /// Every monic irreducible polynomial of a degree, each found when it is asked for.
    ///
    /// They ascend as numbers if q ≤ 16 or q^degree ≤ 2^24. Elsewhere that order can begin with
    /// billions that are reducible, so they come in a fixed scattered one.
    pub fn irreducibles(field: &Field, degree: usize) -> Result<impl Iterator<Item = Self> + use<>, Error> {
        if degree == 0 {
            return Err(Error::parameter("degree", "a constant is not irreducible; the degree must be at least 1"));
        }
        // One in `degree` is irreducible, and most of the others fail within a few rounds.
        let work = |degree: usize| 4.0 * degree as f64 * round_cost(field, degree);
        if work(degree) > MOST_WORK {
            return Err(refusal(field, degree, "a search", work));
        }
        Ok(Self::candidates(field, degree).filter(Self::is_irreducible))
    }

    /// Every monic polynomial of a positive degree.
    pub(super) fn candidates(field: &Field, degree: usize) -> impl Iterator<Item = Self> + use<> {
        let (field, order) = (field.clone(), field.order());
        let is_scattered = order > 16 && u64::from(order).saturating_pow(degree as u32) > 1 << 24;
        let scattered = |place: u32| place.wrapping_mul(place + 1).wrapping_mul(0x9e37_79b9) % 0xffff_fffb % order;
        let digit = |place: u32| if place == 0 { 1 } else { scattered(place) * u32::from(is_scattered) };
        let step: Vec<_> = (0..degree as u32).map(digit).collect();
        let next = move |terms: &Vec<u16>| {
            let (mut terms, mut carry) = (terms.clone(), 0);
            for (term, step) in terms.iter_mut().zip(&step) {
                let sum = u32::from(*term) + step + carry;
                (*term, carry) = ((sum % order) as u16, sum / order);
            }
            terms[..degree].iter().any(|&term| term != 0).then_some(terms)
        };
        let first = Self::monomial(&field, degree).coefficients().to_vec();
        core::iter::successors(Some(first), next).map(move |terms| Self::trimmed(&field, terms))
    }

    /// As the numbers whose digits the coefficients are.
    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        let (ours, theirs) = (self.coefficients().iter().rev(), other.coefficients().iter().rev());
        self.degree().cmp(&other.degree()).then_with(|| ours.cmp(theirs))
    }

    /// If this is x^n − c: the least N for which it divides x^N − 1, unless that would be harder to factor.
    pub(crate) fn binomial_order(&self) -> Option<usize> {
        let [constant, middle @ .., 1] = self.coefficients() else { return None };
        let (field, length) = (self.field(), middle.len() + 1);
        let order = field.element_order(field.arithmetic().negate(*constant)).ok()? as usize;
        let is_easy = order == 1 || order <= 16 && length * order <= cyclotomic::longest(field);
        (is_easy && middle.iter().all(|&term| term == 0)).then_some(length * order)
    }
}

/// The factors of x^length − 1, each beside the least exponent of its roots, and how often each divides it.
pub(crate) fn cycle_factors(field: &Field, length: usize) -> Result<(Vec<(usize, Polynomial)>, usize), Error> {
    let (prime, mut period) = (field.characteristic() as usize, length);
    while period.is_multiple_of(prime) {
        period /= prime;
    }
    let factors = cyclotomic::factors(field, period).ok_or_else(|| {
        let most = cyclotomic::longest(field);
        let message = format!("x^{length} − 1 is too large to factor over {field}; any n up to {most} can be");
        Error::too_large(message)
    })?;
    Ok((factors, length / period))
}

/// The nanoseconds for a q-th power and a greatest common divisor.
fn round_cost(field: &Field, degree: usize) -> f64 {
    let (products, term) = (3.0 * f64::from(field.order().ilog2()), term_cost(field.arithmetic()));
    degree as f64 * degree as f64 * (products * term + if field.order() == 2 { term } else { 2.0 * term.max(1.5) })
}

fn refusal(field: &Field, degree: usize, job: &str, work: impl Fn(usize) -> f64) -> Error {
    let most = (1..degree).take_while(|&degree| work(degree) <= MOST_WORK).last().unwrap_or(1);
    let message = format!(
        "degree {degree} over {field} is too large: {job} could take {:.0} minutes; the limit is degree {most}",
        work(degree) / 6e10
    );
    Error::too_large(message)
}

/// x^(q^i) − x holds each irreducible polynomial of degree i once, and the lower degrees are gone by then.
fn by_degrees(mut rest: Polynomial) -> Result<Factors, Error> {
    let (field, mut random) = (rest.field().clone(), fastrand::Rng::with_seed(SEED));
    let (x, mut factors, mut spent) = (Polynomial::x(&field), Vec::new(), 0.0);
    let mut power = x.clone();
    for degree in 1.. {
        let Some(left) = rest.degree().filter(|&left| left >= 2 * degree) else { break };
        let work = |left: usize| (left / 2) as f64 * round_cost(&field, left);
        spent += round_cost(&field, left);
        if spent > PATIENCE && work(left) > MOST_WORK {
            return Err(refusal(&field, left, "factoring", work));
        }
        power = power.power_modulo(field.order().into(), &rest);
        let mut common = rest.gcd(&power.minus(&x));
        let mut found: Factors =
            of_one_degree(common.clone(), degree, &mut random).into_iter().map(|f| (f, 0)).collect();
        while common.degree() > Some(0) {
            found.iter_mut().for_each(|(factor, count)| *count += usize::from(common.remainder(factor).is_zero()));
            rest = rest.long_division(&common).0;
            common = rest.gcd(&common);
        }
        factors.append(&mut found);
    }
    factors.extend((rest.degree() > Some(0)).then_some((rest, 1)));
    Ok(factors)
}

/// Cantor and Zassenhaus' method: the trace of a random polynomial has a value of GF(p) modulo each factor.
fn of_one_degree(product: Polynomial, degree: usize, random: &mut fastrand::Rng) -> Vec<Polynomial> {
    let (field, mut factors, mut pending) = (product.field().clone(), Vec::new(), vec![product]);
    while let Some(product) = pending.pop() {
        let terms = product.coefficients().len() - 1;
        if terms <= degree {
            factors.extend((terms > 0).then_some(product));
            continue;
        }
        let mut conjugate =
            Polynomial::trimmed(&field, (0..terms).map(|_| random.u32(..field.order()) as u16).collect());
        let mut trace = conjugate.clone();
        for _ in 1..degree * field.degree() as usize {
            conjugate = conjugate.power_modulo(field.characteristic().into(), &product);
            trace = trace.plus_multiple(1, &conjugate);
        }
        match split_by(&product, &trace) {
            Some(parts) => pending.extend(parts),
            None => pending.push(product),
        }
    }
    factors
}

/// Two proper factors, the smaller first, if `trace` is a nonzero square modulo only some of the irreducible ones.
pub(super) fn split_by(product: &Polynomial, trace: &Polynomial) -> Option<[Polynomial; 2]> {
    let half = product.field().characteristic() / 2;
    let part = product.gcd(&trace.power_modulo(half.into(), product).minus(&trace.constant(1)));
    let mut parts = [product.long_division(&part).0, part];
    parts.sort_by_key(Polynomial::degree);
    (parts[0].degree() > Some(0)).then_some(parts)
}
