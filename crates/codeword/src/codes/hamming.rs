//! Hamming codes: as polynomial codes over any field, and with their check bits at the powers of two.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Decoding, Distance, Encoding, Guarantee, LONGEST, Layout, PolynomialCode, by_trials};
use crate::Error;
use crate::algebra::integers::{gcd, prime_factors};
use crate::algebra::{Extension, Field, LARGEST_ORDER, Polynomial};
use crate::working::{Notes, Value};

/// The length of the code with `checks` check symbols, unless that is too long.
pub(crate) fn full_length(order: u32, checks: usize) -> Option<usize> {
    let size = u64::from(order).checked_pow(u32::try_from(checks).ok()?)?;
    let longest = if order == 2 { LARGEST_ORDER as usize } else { LONGEST };
    Some((size - 1) / u64::from(order - 1)).filter(|&length| length <= longest as u64).map(|length| length as usize)
}

/// The fewest check symbols that correct one error beside a message of this size.
pub(crate) fn fewest_checks(order: u32, dimension: usize) -> usize {
    (2..).find(|&checks| full_length(order, checks).is_none_or(|length| length - checks >= dimension)).unwrap_or(2)
}

fn checked_length(order: u32, checks: usize) -> Result<usize, Error> {
    full_length(order, checks).filter(|_| checks >= 2).ok_or_else(|| {
        let most = (2..).take_while(|&checks| full_length(order, checks).is_some()).last().unwrap_or(2);
        Error::parameter("r", format!("over GF({order}), r must be between 2 and {most}, not {checks}"))
    })
}

/// The code with `checks` check symbols, shortened to `length` if that is given.
///
/// It is cyclic where a cyclic one exists, which is where r and q − 1 are coprime.
pub(crate) fn polynomial(
    symbols: &Field,
    roots: Option<&Field>,
    checks: usize,
    length: Option<usize>,
    layout: Layout,
) -> Result<PolynomialCode, Error> {
    let (order, full) = (symbols.order(), checked_length(symbols.order(), checks)?);
    let is_cyclic = gcd(checks as u64, (order - 1).into()) == 1;
    let size = order.checked_pow(checks as u32).filter(|&size| size <= LARGEST_ORDER);
    let (generator, period) = match (roots, size) {
        (Some(field), _) if Some(field.order()) != size => {
            let message = format!("the field polynomial must have degree {checks}, one for each check symbol");
            return Err(Error::parameter("field", message));
        }
        (_, Some(size)) => {
            let extension = Extension::new(symbols, &roots.cloned().map_or_else(|| Field::new(size), Ok)?);
            let (exponent, period) = if is_cyclic { (order as usize - 1, full) } else { (1, size as usize - 1) };
            (extension.minimal_polynomial(exponent), Some(period))
        }
        _ => (projective_generator(symbols, checks, full), None),
    };
    // More than half of all points hold three on a line.
    let distance = Distance {
        least: 3,
        is_exact: length.is_none_or(|length| length == full || 2 * length > full + 1 && order == 2),
    };
    Ok(PolynomialCode::new(&generator, length.unwrap_or(full), period, layout)?.with_distance(distance))
}

/// The dual of the code with `dimension` check symbols.
pub(crate) fn simplex(
    symbols: &Field,
    roots: Option<&Field>,
    dimension: usize,
    layout: Layout,
) -> Result<PolynomialCode, Error> {
    let hamming = polynomial(symbols, roots, dimension, None, layout)?;
    // Its generator divides x^n − c, and the quotient turned round generates the dual.
    let (quotient, _) = Polynomial::monomial(symbols, hamming.length()).long_division(hamming.generator());
    let weight = (symbols.order() as usize).pow(dimension as u32 - 1);
    Ok(hamming.with_generator(&quotient.reciprocal())?.with_distance(Distance::exact(weight)))
}

/// The first polynomial of a degree modulo which no two of the first `length` powers of x are multiples.
fn projective_generator(field: &Field, degree: usize, length: usize) -> Polynomial {
    let (x, order, primes) = (Polynomial::x(field), u64::from(field.order()), prime_factors(length as u32));
    let suits = |modulus: &Polynomial| {
        let is_constant = |prime: &u32| x.power_modulo(length as u64 / u64::from(*prime), modulus).degree() <= Some(0);
        modulus.is_irreducible() && !primes.iter().any(is_constant)
    };
    (order.pow(degree as u32) + order..)
        .map(|number| Polynomial::numbered(field, number))
        .find(suits)
        .expect("a primitive polynomial would do")
}

/// The syndrome is the place of the error, counted from 1.
pub(crate) struct Positional {
    field: Field,
    length: usize,
}

impl Positional {
    pub(crate) fn new(checks: usize, length: Option<usize>) -> Result<Self, Error> {
        let length = length.unwrap_or(checked_length(2, checks)?);
        if length <= 1 << (checks - 1) {
            let message = format!("a word of {length} bits has no place for check bit {checks}; use fewer check bits");
            return Err(Error::parameter("layout", message));
        }
        Ok(Self { field: Field::prime(2), length })
    }

    fn positions(&self) -> impl Iterator<Item = usize> {
        (0..self.length).filter(|position| !(position + 1).is_power_of_two())
    }
}

fn syndrome(word: &[u16]) -> usize {
    word.iter().zip(1..).fold(0, |sum, (&bit, place)| sum ^ (usize::from(bit) * place))
}

impl Encoding for Positional {
    fn field(&self) -> &Field {
        &self.field
    }

    fn length(&self) -> usize {
        self.length
    }

    fn dimension(&self) -> usize {
        self.length - self.length.ilog2() as usize - 1
    }

    fn distance(&self) -> Distance {
        Distance::exact(3)
    }

    fn message_positions(&self) -> Option<Vec<usize>> {
        Some(self.positions().collect())
    }

    fn encode(&self, message: &[u16], word: &mut [u16]) {
        word.fill(0);
        self.positions().zip(message).for_each(|(position, &bit)| word[position] = bit);
        let syndrome = syndrome(word);
        (0..=self.length.ilog2()).for_each(|check| word[(1 << check) - 1] = (syndrome >> check & 1) as u16);
    }

    fn read_message(&self, word: &[u16], message: &mut [u16]) {
        message.iter_mut().zip(self.positions()).for_each(|(bit, position)| *bit = word[position]);
    }
}

impl Decoding for Positional {
    fn guarantee(&self) -> Guarantee {
        Guarantee::below(3)
    }

    fn describe(&self) -> String {
        "the syndrome, which is the place of the error".into()
    }

    fn correct(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> bool {
        by_trials(&self.field, word, erasures, 2, notes, |word| {
            let place = syndrome(word);
            notes.facts(("syndrome", ""), |_| {
                let bits = Value::bits(place as u128, self.length - self.dimension());
                [("syndrome", "the syndrome", bits), ("place", "the place of the error, from 1", place.into())]
            });
            place == 0
                || notes.need(word.get_mut(place - 1), "that place is past the end").map(|bit| *bit ^= 1).is_some()
        })
    }
}
