//! The extended Preparata codes.
//!
//! Each half of a word marks a subset of GF(2^r): position i stands for α^i, and the last for 0.
//! Both subsets have an even size and the same sum s, and their sums of cubes differ by s³.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Decoding, Distance, Encoding, Guarantee, Structure, by_trials};
use crate::Error;
use crate::algebra::integers::inverse_modulo;
use crate::algebra::{Field, Quadratic, Span};

pub(crate) struct Preparata {
    bits: Field,
    /// Its elements name the positions of each half.
    places: Field,
    /// The sums that the last 2r powers of α can add, labelled by which of them do.
    checks: Span,
    quadratic: Quadratic,
    /// The exponent of a cube root.
    third: u64,
}

/// Of the subset that a half marks.
#[derive(Clone, Copy)]
struct Sums {
    parity: u16,
    first: u16,
    cubes: u16,
}

impl Preparata {
    pub(crate) fn new(degree: u64, field: Option<Field>) -> Result<Self, Error> {
        if degree.is_multiple_of(2) || !(3..=15).contains(&degree) {
            return Err(Error::parameter("r", format!("r must be odd and between 3 and 15, not {degree}")));
        }
        let field = field.map_or_else(|| Field::new(1 << degree), Ok)?;
        if field.order() != 1 << degree {
            return Err(Error::parameter("field", format!("the field polynomial must have degree r = {degree}")));
        }
        let (period, mut checks) = (field.arithmetic().period(), Span::default());
        for (index, exponent) in (period as u64 - 2 * degree..period as u64).enumerate() {
            checks.insert(pair(field.alpha_power(exponent), field.alpha_power(3 * exponent)), 1 << index);
        }
        let (quadratic, third) = (Quadratic::new(&field), inverse_modulo(3, period) as u64);
        Ok(Self { bits: Field::prime(2), places: field, checks, quadratic, third })
    }

    pub(crate) fn keys(&self) -> String {
        format!("{},{}", self.places.degree(), self.places.polynomial_keys())
    }

    fn half(&self) -> usize {
        self.places.order() as usize
    }

    fn sums(&self, half: &[u16]) -> Sums {
        let (field, mut sums, mut tripled) =
            (self.places.arithmetic(), Sums { parity: half[half.len() - 1], first: 0, cubes: 0 }, 0);
        for (exponent, &bit) in half[..half.len() - 1].iter().enumerate() {
            sums.parity ^= bit;
            sums.first ^= field.antilogarithm(exponent) * bit;
            sums.cubes ^= field.antilogarithm(tripled) * bit;
            tripled = field.add_exponents(tripled, 3);
        }
        sums
    }

    /// The elements to flip in each half, if there are at most two. The parities tell how they are shared.
    fn errors(&self, left: Sums, right: Sums) -> Option<[Vec<u16>; 2]> {
        let field = self.places.arithmetic();
        let (cube, sum) = (|element| field.power(element, 3), left.first ^ right.first);
        // What the errors' cubes add up to, if one half is right.
        let cubes_if_right = |half: Sums| left.cubes ^ right.cubes ^ cube(half.first);
        let (none, one) = (Vec::new, |element| Vec::from([element]));
        match (left.parity, right.parity) {
            (0, 0) if sum == 0 => (cubes_if_right(left) == 0).then(|| [none(), none()]),
            (0, 0) => match self.quadratic.pair(sum, cubes_if_right(left)) {
                Some(pair) => Some([none(), pair.into()]),
                None => Some([self.quadratic.pair(sum, cubes_if_right(right))?.into(), none()]),
            },
            (0, _) => (cubes_if_right(left) == cube(sum)).then(|| [none(), one(sum)]),
            (_, 0) => (cubes_if_right(right) == cube(sum)).then(|| [one(sum), none()]),
            _ => {
                let root = field.power(cubes_if_right(left) ^ cube(right.first) ^ cube(sum), self.third);
                Some([one(right.first ^ root), one(left.first ^ root)])
            }
        }
    }
}

fn pair(first: u16, cubes: u16) -> u128 {
    u128::from(first) << 16 | u128::from(cubes)
}

impl Encoding for Preparata {
    fn field(&self) -> &Field {
        &self.bits
    }

    fn length(&self) -> usize {
        2 * self.half()
    }

    fn dimension(&self) -> usize {
        self.length() - 2 * self.places.degree() as usize - 2
    }

    fn distance(&self) -> Distance {
        Distance::exact(6)
    }

    fn structure(&self) -> Structure {
        Structure::Nonlinear
    }

    fn message_positions(&self) -> Option<Vec<usize>> {
        Some((0..=self.dimension()).filter(|&position| position != self.half() - 1).collect())
    }

    fn is_balanced(&self) -> bool {
        true
    }

    fn encode(&self, message: &[u16], word: &mut [u16]) {
        word.fill(0);
        let ((left, right), (front, back)) = (word.split_at_mut(self.half()), message.split_at(self.half() - 1));
        left[..front.len()].copy_from_slice(front);
        right[..back.len()].copy_from_slice(back);
        let (u, v) = (self.sums(left), self.sums(right));
        let missing = pair(u.first ^ v.first, u.cubes ^ self.places.arithmetic().power(u.first, 3) ^ v.cubes);
        let checks = self.checks.label(missing).expect("2r powers in a row give every pair of sums");
        right[back.len()..].iter_mut().enumerate().for_each(|(index, bit)| *bit = (checks >> index & 1) as u16);
        (left[front.len()], right[front.len()]) = (u.parity, v.parity ^ checks.count_ones() as u16 & 1);
    }

    fn read_message(&self, word: &[u16], message: &mut [u16]) {
        let (front, back) = message.split_at_mut(self.half() - 1);
        front.copy_from_slice(&word[..front.len()]);
        back.copy_from_slice(&word[self.half()..][..back.len()]);
    }
}

impl Decoding for Preparata {
    fn guarantee(&self) -> Guarantee {
        Guarantee::below(6)
    }

    fn describe(&self) -> String {
        "the parity, the sum and the sum of cubes of each half".into()
    }

    fn correct(&self, word: &mut [u16], erasures: &[usize]) -> bool {
        by_trials(&self.bits, word, erasures, 5, |word| {
            let (left, right) = word.split_at_mut(self.half());
            let Some(errors) = self.errors(self.sums(left), self.sums(right)) else { return false };
            for (half, elements) in [left, right].into_iter().zip(errors) {
                let position =
                    |element| self.places.logarithm(element).map_or(self.half() - 1, |exponent| exponent as usize);
                elements.into_iter().for_each(|element| half[position(element)] ^= 1);
            }
            true
        })
    }
}
