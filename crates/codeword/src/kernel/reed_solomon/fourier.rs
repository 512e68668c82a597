//! The Fourier transform of fifteen points in GF(256), with γ = α^17 as its root of unity.

use super::codec::{Multiplier, VectorOf};
use crate::algebra::Arithmetic;
use crate::kernel::vector::Vectors;

pub(super) const POINTS: usize = 15;

/// An exponent 17u + v is point u of column v.
pub(super) const COLUMNS: usize = 17;

/// What the transforms of all columns cost, counted in products.
pub(super) const TRANSFORM_COST: usize = 45 * COLUMNS;

/// The place of a spare vector, after those of the longest word.
pub(super) const ABSENT: usize = 255;

/// For each point of each column, the place of its exponent in the list, or [`ABSENT`].
pub(super) fn places(exponents: &[usize]) -> [[u8; POINTS]; COLUMNS] {
    let mut places = [[ABSENT as u8; POINTS]; COLUMNS];
    for (place, exponent) in exponents.iter().enumerate() {
        places[exponent % COLUMNS][exponent / COLUMNS] = place as u8;
    }
    places
}

pub(super) struct Fourier {
    cube_root: u8,
    /// With ζ⁵ = 1: ζ + ζ⁴, ζ², ζ + ζ² and ζ² + ζ⁴.
    fifth_roots: [u8; 4],
}

impl Fourier {
    pub(super) fn new(field: &Arithmetic) -> Self {
        let [cube_root, zeta, zeta_2, zeta_4] = [85, 51, 102, 204].map(|exponent| field.antilogarithm(exponent) as u8);
        Self { cube_root, fifth_roots: [zeta ^ zeta_4, zeta_2, zeta ^ zeta_2, zeta_2 ^ zeta_4] }
    }

    /// Hands `output` each c, with Σ_u γ^(uc) · `input(u)`.
    #[inline(always)]
    pub(super) fn transform<M: Multiplier>(
        &self,
        multiplier: &M,
        input: impl Fn(usize) -> VectorOf<M>,
        mut output: impl FnMut(usize, VectorOf<M>),
    ) {
        // Good and Thomas: with u = 5a + 3b mod 15, γ^(uc) = ω^(ac) · ζ^(bc).
        let mut triples = [[multiplier.unit().zero(); 3]; 5];
        for (b, triple) in triples.iter_mut().enumerate() {
            let point = |a: usize| input((5 * a + 3 * b) % POINTS);
            *triple = self.three_points(multiplier, [point(0), point(1), point(2)]);
        }
        // Not a loop, which the compiler would keep, and with it the arithmetic on places.
        self.finish_third(multiplier, 0, &triples, &mut output);
        self.finish_third(multiplier, 1, &triples, &mut output);
        self.finish_third(multiplier, 2, &triples, &mut output);
    }

    #[inline(always)]
    fn finish_third<M: Multiplier>(
        &self,
        multiplier: &M,
        modulo_3: usize,
        [a, b, c, d, e]: &[[VectorOf<M>; 3]; 5],
        output: &mut impl FnMut(usize, VectorOf<M>),
    ) {
        let points = [a[modulo_3], b[modulo_3], c[modulo_3], d[modulo_3], e[modulo_3]];
        for (modulo_5, value) in self.five_points(multiplier, points).into_iter().enumerate() {
            output((10 * modulo_3 + 6 * modulo_5) % POINTS, value);
        }
    }

    #[inline(always)]
    fn three_points<M: Multiplier>(&self, multiplier: &M, [a, b, c]: [VectorOf<M>; 3]) -> [VectorOf<M>; 3] {
        let unit = multiplier.unit();
        let sum = unit.xor(b, c);
        let shared = unit.xor(a, multiplier.multiply(self.cube_root, multiplier.operand(sum)));
        [unit.xor(a, sum), unit.xor(shared, c), unit.xor(shared, b)]
    }

    #[inline(always)]
    fn five_points<M: Multiplier>(&self, multiplier: &M, [a, b, c, d, e]: [VectorOf<M>; 5]) -> [VectorOf<M>; 5] {
        let (unit, [eta, square, for_outer, for_inner]) = (multiplier.unit(), self.fifth_roots);
        let (outer, inner) = (unit.xor(b, e), unit.xor(c, d));
        let all = unit.xor(outer, inner);
        let shared = multiplier.multiply(eta, multiplier.operand(unit.xor(d, e)));
        let shared = unit.xor(unit.xor(a, shared), multiplier.multiply(square, multiplier.operand(all)));
        let first = unit.xor(unit.xor(shared, d), multiplier.multiply(for_outer, multiplier.operand(outer)));
        let second = unit.xor(unit.xor(shared, e), multiplier.multiply(for_inner, multiplier.operand(inner)));
        let mirror = multiplier.multiply(eta, multiplier.operand(all));
        let (third, fourth) = (unit.xor(unit.xor(second, outer), mirror), unit.xor(unit.xor(first, inner), mirror));
        [unit.xor(a, all), first, second, third, fourth]
    }
}
