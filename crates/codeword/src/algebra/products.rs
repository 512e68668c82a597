//! Products and quotients of runs of coefficients, with quicker ways for long ones over prime fields.

use alloc::vec;
use alloc::vec::Vec;

use super::Arithmetic;

/// Below this many terms, packing costs more than it saves.
const LONG: usize = 48;

/// About the nanoseconds for the product of two terms.
pub(crate) fn term_cost(field: &Arithmetic) -> f64 {
    match (field.order(), field.characteristic()) {
        (2, _) => 0.01,
        (order, prime) if order == prime as usize => 0.4,
        (_, 2) => 1.5,
        _ => 5.0,
    }
}

fn is_prime(field: &Arithmetic) -> bool {
    field.order() == field.characteristic() as usize
}

pub(super) fn multiply(field: &Arithmetic, short: &[u16], long: &[u16]) -> Vec<u16> {
    let (length, terms) = (short.len() + long.len(), short.iter().enumerate().filter(|(_, term)| **term != 0));
    if short.len() < LONG || !is_prime(field) {
        let mut product = vec![0; length];
        terms.for_each(|(degree, &term)| field.add_multiple(&mut product[degree..], term, long));
        product
    } else if field.order() == 2 {
        let (mut product, long) = (vec![0; length / 64 + 2], pack(long));
        terms.for_each(|(degree, _)| add_shifted(&mut product, &long, degree));
        unpack(&product)
    } else {
        let (mut sums, long) = (vec![0; length], widen(long));
        terms.for_each(|(degree, &term)| accumulate(&mut sums[degree..], term, &long));
        reduce(field, &sums)
    }
}

/// The quotient and the remainder. The divisor's last term is not zero.
pub(super) fn divide(field: &Arithmetic, dividend: &[u16], divisor: &[u16]) -> (Vec<u16>, Vec<u16>) {
    let degree = divisor.len() - 1;
    let mut quotient = vec![0; dividend.len().saturating_sub(degree)];
    let remainder = if quotient.len().min(degree) < LONG || !is_prime(field) {
        let mut remainder = dividend.to_vec();
        for (shift, term) in quotient.iter_mut().enumerate().rev() {
            *term = field.divide(remainder[shift + degree], divisor[degree]);
            field.add_multiple(&mut remainder[shift..], field.negate(*term), divisor);
        }
        remainder
    } else if field.order() == 2 {
        let mut remainder = pack(dividend);
        reduce_bits(&mut remainder, &pack(divisor), |shift| quotient[shift] = 1);
        unpack(&remainder)
    } else {
        let (mut sums, wide) = (widen(dividend), widen(divisor));
        for (shift, term) in quotient.iter_mut().enumerate().rev() {
            *term = field.divide((sums[shift + degree] % field.order() as u64) as u16, divisor[degree]);
            if *term != 0 {
                accumulate(&mut sums[shift..], field.negate(*term), &wide);
            }
        }
        reduce(field, &sums[..degree])
    };
    (quotient, remainder)
}

/// The greatest common divisor of two binary polynomials.
pub(super) fn binary_gcd(a: &[u16], b: &[u16]) -> Vec<u16> {
    let (mut a, mut b) = (pack(a), pack(b));
    while !b.is_empty() {
        reduce_bits(&mut a, &b, |_| {});
        (a, b) = (b, a);
    }
    unpack(&a)
}

fn widen(terms: &[u16]) -> Vec<u64> {
    terms.iter().map(|&term| term.into()).collect()
}

/// Sums are reduced only at the end: 2^32 products fit in them.
fn accumulate(sums: &mut [u64], factor: u16, terms: &[u64]) {
    sums.iter_mut().zip(terms).for_each(|(sum, &term)| *sum += u64::from(factor) * u64::from(term as u32));
}

fn reduce(field: &Arithmetic, sums: &[u64]) -> Vec<u16> {
    sums.iter().map(|sum| (sum % field.order() as u64) as u16).collect()
}

/// The last limb is not zero if the last bit is not.
pub(super) fn pack(bits: &[u16]) -> Vec<u64> {
    bits.chunks(64).map(|bits| bits.iter().rfold(0, |limb, &bit| limb << 1 | u64::from(bit))).collect()
}

fn unpack(limbs: &[u64]) -> Vec<u16> {
    limbs.iter().flat_map(|limb| core::array::from_fn::<_, 64, _>(|bit| (limb >> bit & 1) as u16)).collect()
}

fn add_shifted(target: &mut [u64], source: &[u64], shift: usize) {
    let (target, bits) = (&mut target[shift / 64..], shift % 64);
    target.iter_mut().zip(source).for_each(|(target, source)| *target ^= source << bits);
    target[1..].iter_mut().zip(source).for_each(|(target, source)| *target ^= source >> 1 >> (63 - bits));
}

/// Leaves the remainder without zero limbs at its end, and reports each degree of the quotient.
fn reduce_bits(remainder: &mut Vec<u64>, divisor: &[u64], mut report: impl FnMut(usize)) {
    let terms = |limbs: &[u64]| limbs.last().map_or(0, |last| 64 * limbs.len() - last.leading_zeros() as usize);
    while let Some(shift) = terms(remainder).checked_sub(terms(divisor)) {
        add_shifted(remainder, divisor, shift);
        report(shift);
        while remainder.pop_if(|limb| *limb == 0).is_some() {}
    }
}
