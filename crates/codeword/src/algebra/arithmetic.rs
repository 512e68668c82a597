//! Field arithmetic by table, for operands that are known to be elements.

use alloc::vec;
use alloc::vec::Vec;

/// Marks the exponent i with 1 + α^i = 0, which has no logarithm.
const NO_LOGARITHM: u16 = u16::MAX;

/// The tables of one field in one basis. The identity is [`one`](Self::one), which need not be 1.
#[derive(Clone)]
pub(crate) struct Arithmetic {
    characteristic: u32,
    /// α^i for two periods, so that a sum of two logarithms needs no reduction.
    powers: Vec<u16>,
    logarithms: Vec<u16>,
    /// Zech's logarithms, log(1 + α^i); only in extension fields of odd characteristic.
    zech: Vec<u16>,
}

impl Arithmetic {
    /// Builds the tables from α^0 … α^(q−2).
    pub(crate) fn from_powers(characteristic: u32, mut powers: Vec<u16>) -> Self {
        let mut logarithms = vec![0; powers.len() + 1];
        for (exponent, &power) in powers.iter().enumerate() {
            logarithms[usize::from(power)] = exponent as u16;
        }
        let mut zech = Vec::new();
        if characteristic != 2 && logarithms.len() != characteristic as usize {
            let prime = characteristic as u16;
            zech.extend(powers.iter().map(|&power| match power - power % prime + (power + 1) % prime {
                0 => NO_LOGARITHM,
                sum => logarithms[usize::from(sum)],
            }));
        }
        powers.extend_from_within(..);
        Self { characteristic, powers, logarithms, zech }
    }

    /// The same binary field with each element renamed by the invertible linear map `rename`.
    pub(crate) fn in_basis(&self, rename: impl Fn(u16) -> u16) -> Self {
        Self::from_powers(2, self.powers[..self.period()].iter().map(|&power| rename(power)).collect())
    }

    #[inline]
    pub(crate) fn characteristic(&self) -> u32 {
        self.characteristic
    }

    #[inline]
    pub(crate) fn order(&self) -> usize {
        self.logarithms.len()
    }

    /// The order of α: q − 1.
    #[inline]
    pub(crate) fn period(&self) -> usize {
        self.order() - 1
    }

    #[inline]
    pub(crate) fn one(&self) -> u16 {
        self.powers[0]
    }

    /// α^exponent, for an exponent below twice the period.
    #[inline]
    pub(crate) fn antilogarithm(&self, exponent: usize) -> u16 {
        self.powers[exponent]
    }

    /// α^exponent, for any exponent.
    #[inline]
    pub(crate) fn alpha_power(&self, exponent: u64) -> u16 {
        self.powers[(exponent % self.period() as u64) as usize]
    }

    /// The logarithm of a nonzero element.
    #[inline]
    pub(crate) fn logarithm(&self, a: u16) -> usize {
        usize::from(self.logarithms[usize::from(a)])
    }

    #[inline]
    pub(crate) fn add(&self, a: u16, b: u16) -> u16 {
        if self.characteristic == 2 { a ^ b } else { self.add_odd(a, b) }
    }

    #[inline]
    fn add_odd(&self, a: u16, b: u16) -> u16 {
        if self.zech.is_empty() {
            let sum = u32::from(a) + u32::from(b);
            return sum.min(sum.wrapping_sub(self.characteristic)) as u16;
        }
        if a == 0 || b == 0 {
            return a | b;
        }
        let (a, b) = (self.logarithm(a), self.logarithm(b));
        match self.zech[a.abs_diff(b)] {
            NO_LOGARITHM => 0,
            zech => self.powers[a.min(b) + usize::from(zech)],
        }
    }

    #[inline]
    pub(crate) fn negate(&self, a: u16) -> u16 {
        if self.characteristic == 2 { a } else { self.multiply_by_power(a, self.period() / 2) }
    }

    #[inline]
    pub(crate) fn subtract(&self, a: u16, b: u16) -> u16 {
        self.add(a, self.negate(b))
    }

    #[inline]
    pub(crate) fn multiply(&self, a: u16, b: u16) -> u16 {
        if b == 0 { 0 } else { self.multiply_by_power(a, self.logarithm(b)) }
    }

    /// a·α^exponent, for an exponent up to the period.
    #[inline]
    pub(crate) fn multiply_by_power(&self, a: u16, exponent: usize) -> u16 {
        if a == 0 { 0 } else { self.powers[self.logarithm(a) + exponent] }
    }

    /// a / b for a nonzero b.
    #[inline]
    pub(crate) fn divide(&self, a: u16, b: u16) -> u16 {
        self.multiply_by_power(a, self.period() - self.logarithm(b))
    }

    /// 1 / a for a nonzero a.
    #[inline]
    pub(crate) fn inverse(&self, a: u16) -> u16 {
        self.powers[self.period() - self.logarithm(a)]
    }

    pub(crate) fn power(&self, a: u16, exponent: u64) -> u16 {
        match (a, exponent) {
            (0, 1..) => 0,
            _ => self.alpha_power(self.logarithm(a) as u64 * (exponent % self.period() as u64)),
        }
    }

    /// a + a² + a⁴ + … in GF(2^m), which is 0 or 1.
    pub(crate) fn binary_trace(&self, a: u16) -> u16 {
        (0..self.order().ilog2()).fold(0, |sum, doubling| sum ^ self.power(a, 1 << doubling))
    }

    /// `a` added to itself `count` times.
    #[inline]
    pub(crate) fn times(&self, a: u16, count: usize) -> u16 {
        match count % self.characteristic as usize {
            0 => 0,
            1 => a,
            count => self.multiply(a, count as u16),
        }
    }

    /// Adds `factor`·`source` to `target`, over the shorter of the two.
    #[inline]
    pub(crate) fn add_multiple(&self, target: &mut [u16], factor: u16, source: &[u16]) {
        if factor == 0 {
            return;
        }
        let exponent = self.logarithm(factor);
        if self.characteristic == 2 && exponent == 0 {
            return target.iter_mut().zip(source).for_each(|(target, source)| *target ^= source);
        }
        if self.characteristic as usize == self.order() && self.characteristic < 1 << 15 {
            return add_multiple_modulo(self.characteristic as u16, target, factor, source);
        }
        for (target, &source) in target.iter_mut().zip(source) {
            *target = self.add(*target, self.multiply_by_power(source, exponent));
        }
    }

    pub(crate) fn dot(&self, a: &[u16], b: &[u16]) -> u16 {
        match self.order() {
            2 => a.iter().zip(b).fold(0, |sum, (a, b)| sum ^ a & b),
            _ => a.iter().zip(b).fold(0, |sum, (&a, &b)| self.add(sum, self.multiply(a, b))),
        }
    }

    /// The value at `point` of a polynomial given lowest degree first.
    pub(crate) fn evaluate(&self, coefficients: &[u16], point: u16) -> u16 {
        if point == 0 {
            return coefficients.first().copied().unwrap_or(0);
        }
        // Term by term, since Horner's rule would wait for two table reads at every step.
        let step = self.logarithm(point);
        let (mut exponent, mut value) = (0, 0);
        for &coefficient in coefficients {
            value = self.add(value, self.multiply_by_power(coefficient, exponent));
            exponent = self.add_exponents(exponent, step);
        }
        value
    }

    /// The sum of two reduced exponents, reduced.
    #[inline]
    pub(crate) fn add_exponents(&self, a: usize, b: usize) -> usize {
        (a + b).min((a + b).wrapping_sub(self.period()))
    }
}

/// Shoup's product, for a prime below 2^15. It reads no table, so the compiler can use vectors.
fn add_multiple_modulo(prime: u16, target: &mut [u16], factor: u16, source: &[u16]) {
    let scaled = ((u32::from(factor) << 16) / u32::from(prime)) as u16;
    let reduce = |value: u16| value.min(value.wrapping_sub(prime));
    for (target, &source) in target.iter_mut().zip(source) {
        // The quotient is at most one too small.
        let quotient = ((u32::from(source) * u32::from(scaled)) >> 16) as u16;
        let product = reduce(source.wrapping_mul(factor).wrapping_sub(quotient.wrapping_mul(prime)));
        *target = reduce(target.wrapping_add(product));
    }
}
