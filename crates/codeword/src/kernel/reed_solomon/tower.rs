//! Products in GF(256) whose factors both differ from lane to lane.
//!
//! A shuffle holds the logarithms of GF(16) but not those of GF(256). So an element is written as
//! a + by, with a nibble each for a and b in GF(16), and y² = y + λ. By Karatsuba,
//! (a + by)(c + dy) = ac·(1 + y) + bd·λ + (a + b)(c + d)·y.

use core::array::from_fn;

use crate::algebra::Arithmetic;
use crate::kernel::vector::Bytes;

/// The nonzero elements of GF(16) are the powers of α^17.
const STRIDE: usize = 17;
const PERIOD: u8 = 15;

/// The logarithm of zero. Sums saturate, so it stays where a look-up gives zero.
const INFINITY: u8 = 255;

pub(super) const ONE: u8 = 1;

/// The logarithms of a, b and a + b.
pub(super) type Logarithms<Vector> = [Vector; 3];

#[derive(Clone, Copy)]
pub(super) struct Tower {
    /// The images of the low and of the high nibbles.
    from_symbols: [[u8; 16]; 2],
    to_symbols: [[u8; 16]; 2],
    logarithms: [u8; 16],
    inverse_logarithms: [u8; 16],
    /// The powers in GF(16), times 1 + y, λ and y.
    powers: [[u8; 16]; 3],
}

impl Tower {
    pub(super) fn new(field: &Arithmetic) -> Self {
        // With y + y^16 = 1, the conjugate of y is 1 + y, and λ is their product.
        let y = (1..256).find(|&y| y ^ field.power(y, 16) == field.one()).expect("the trace takes every value");
        let conjugate = y ^ field.one();
        let subfield: [u16; 16] = from_fn(|nibble| {
            (0..4).filter(|bit| nibble >> bit & 1 == 1).fold(0, |sum, bit| sum ^ field.antilogarithm(STRIDE * bit))
        });
        let to_symbols = [subfield.map(|a| a as u8), subfield.map(|b| field.multiply(b, y) as u8)];
        let mut images = [0; 256];
        for element in 0..256 {
            images[usize::from(to_symbols[0][element % 16] ^ to_symbols[1][element / 16])] = element as u8;
        }
        let logarithm = |a: u16| if a == 0 { INFINITY } else { (field.logarithm(a) / STRIDE) as u8 };
        let multiples =
            |factor| from_fn(|exponent| images[usize::from(field.multiply_by_power(factor, STRIDE * exponent % 255))]);
        Self {
            from_symbols: [0, 4].map(|shift| from_fn(|nibble| images[nibble << shift])),
            to_symbols,
            logarithms: subfield.map(logarithm),
            inverse_logarithms: subfield.map(|a| if a == 0 { INFINITY } else { logarithm(field.inverse(a)) }),
            powers: [conjugate, field.multiply(y, conjugate), y].map(multiples),
        }
    }

    #[inline(always)]
    pub(super) fn elements<U: Bytes>(&self, unit: U, symbols: U::Vector) -> U::Vector {
        map_bits(unit, &self.from_symbols, symbols)
    }

    #[inline(always)]
    pub(super) fn symbols<U: Bytes>(&self, unit: U, elements: U::Vector) -> U::Vector {
        map_bits(unit, &self.to_symbols, elements)
    }

    #[inline(always)]
    pub(super) fn logarithms<U: Bytes>(&self, unit: U, elements: U::Vector) -> Logarithms<U::Vector> {
        let ([a, b], table) = (unit.nibbles(elements), &self.logarithms);
        [unit.look_up(table, a), unit.look_up(table, b), unit.look_up(table, unit.xor(a, b))]
    }

    #[inline(always)]
    pub(super) fn multiply<U: Bytes>(&self, unit: U, a: Logarithms<U::Vector>, b: Logarithms<U::Vector>) -> U::Vector {
        let mut product = unit.zero();
        for (part, powers) in self.powers.iter().enumerate() {
            product = unit.xor(product, unit.look_up(powers, add_exponents(unit, a[part], b[part])));
        }
        product
    }

    /// The conjugate (a + b) + by, over the norm, which lies in GF(16).
    #[inline(always)]
    pub(super) fn invert<U: Bytes>(&self, unit: U, [a, b, sum]: Logarithms<U::Vector>) -> Logarithms<U::Vector> {
        let scale = unit.look_up(&self.inverse_logarithms, self.multiply(unit, [a, b, sum], [sum, b, a]));
        [add_exponents(unit, sum, scale), add_exponents(unit, b, scale), add_exponents(unit, a, scale)]
    }
}

/// Where the sum is below the period, the difference wraps and so is the greater.
#[inline(always)]
fn add_exponents<U: Bytes>(unit: U, a: U::Vector, b: U::Vector) -> U::Vector {
    let sum = unit.add_saturating(a, b);
    unit.least_bytes(sum, unit.subtract_bytes(sum, unit.repeat_byte(PERIOD)))
}

#[inline(always)]
fn map_bits<U: Bytes>(unit: U, images: &[[u8; 16]; 2], vector: U::Vector) -> U::Vector {
    let [low, high] = unit.nibbles(vector);
    unit.xor(unit.look_up(&images[0], low), unit.look_up(&images[1], high))
}
