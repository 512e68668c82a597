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
use crate::working::{Notes, Value};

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

    fn note_sums(&self, title: &'static str, halves: [Sums; 2], notes: Notes) {
        notes.over(&self.places).rows(
            ("sums", title),
            ["left, $L$", "right, $R$"].into_iter().zip(halves),
            |pen, (half, sums)| {
                [
                    ("half", "half", Value::Text(half.into())),
                    ("parity", "parity", usize::from(sums.parity).into()),
                    ("sum", "sum, $L_1$ or $R_1$", pen.element(sums.first)),
                    ("cubes", "sum of cubes, $L_3$ or $R_3$", pen.element(sums.cubes)),
                ]
            },
        );
    }

    /// The elements to flip in each half, if there are at most two. The parities tell how they are shared.
    fn errors(&self, left: Sums, right: Sums, notes: Notes) -> Option<[Vec<u16>; 2]> {
        let field = self.places.arithmetic();
        let (cube, sum) = (|element| field.power(element, 3), left.first ^ right.first);
        // If the errors all lie in one half, this is the sum of their cubes less the cube of their sum.
        let [in_left, in_right] = [right, left].map(|other| left.cubes ^ right.cubes ^ cube(other.first) ^ cube(sum));
        self.note_sums("Each half marks a set of elements", [left, right], notes);
        notes.facts(("tests", ""), |pen| {
            [
                ("sum", "$S = L_1 + R_1$", pen.element(sum)),
                ("right", "$T_R = S^3 + L_3 + L_1^3 + R_3$", pen.element(in_right)),
                ("left", "$T_L = S^3 + R_3 + R_1^3 + L_3$", pen.element(in_left)),
            ]
        });
        let case = |text: &'static str| notes.facts(("case", ""), |_| [("case", "the case", Value::Text(text.into()))]);
        let pair = |test: u16, heading: &'static str| {
            let (product, roots) = (field.divide(test, sum), self.quadratic.roots(sum, field.divide(test, sum)));
            notes.facts(("quadratic", ""), |pen| {
                [
                    ("equation", heading, pen.polynomial(&[product, sum, 1])),
                    ("roots", "its roots", pen.elements(roots.as_ref().map_or(&[], |roots| roots))),
                ]
            });
            roots.map(Vec::from)
        };
        let (none, one) = (Vec::new, |element| Vec::from([element]));
        match (left.parity, right.parity) {
            (0, 0) if sum == 0 => {
                case("both halves are even and $S = 0$: no error");
                notes
                    .check(in_right == 0, "$T_R$ is not zero, so there are at least four errors")
                    .then(|| [none(), none()])
            }
            (0, 0) => {
                case("both halves are even: two errors in one of them");
                let right = pair(in_right, "in the right, $x^2 + Sx + T_R/S$").map(|pair| [none(), pair]);
                let either = right.or_else(|| Some([pair(in_left, "in the left, $x^2 + Sx + T_L/S$")?, none()]));
                notes.need(either, "neither quadratic has roots, so there are at least four errors")
            }
            (0, _) => {
                case("only the right half is odd: one error there, at $S$");
                notes
                    .check(in_right == 0, "$T_R$ is not zero, so there are at least three errors")
                    .then(|| [none(), one(sum)])
            }
            (_, 0) => {
                case("only the left half is odd: one error there, at $S$");
                notes
                    .check(in_left == 0, "$T_L$ is not zero, so there are at least three errors")
                    .then(|| [one(sum), none()])
            }
            _ => {
                case("both halves are odd: one error in each, at $R_1 + Δ^{1/3}$ and $L_1 + Δ^{1/3}$");
                let (whole, root) =
                    (in_right ^ cube(right.first), field.power(in_right ^ cube(right.first), self.third));
                notes.facts(("root", ""), |pen| {
                    [("cube", "$Δ = T_R + R_1^3$", pen.element(whole)), ("root", "$Δ^{1/3}$", pen.element(root))]
                });
                Some([one(right.first ^ root), one(left.first ^ root)])
            }
        }
    }

    /// With the sums of the message's two parts, and the check bits that they call for.
    fn encode_noted(&self, message: &[u16], word: &mut [u16], notes: Notes) {
        word.fill(0);
        let ((left, right), (front, back)) = (word.split_at_mut(self.half()), message.split_at(self.half() - 1));
        left[..front.len()].copy_from_slice(front);
        right[..back.len()].copy_from_slice(back);
        let (u, v) = (self.sums(left), self.sums(right));
        let (sum, cubes) = (u.first ^ v.first, u.cubes ^ self.places.arithmetic().power(u.first, 3) ^ v.cubes);
        let checks = self.checks.label(pair(sum, cubes)).expect("2r powers in a row give every pair of sums");
        right[back.len()..].iter_mut().enumerate().for_each(|(index, bit)| *bit = (checks >> index & 1) as u16);
        (left[front.len()], right[front.len()]) = (u.parity, v.parity ^ checks.count_ones() as u16 & 1);
        self.note_sums("The message marks a set of elements in each half", [u, v], notes);
        notes.facts(
            ("checks", "The check bits of the right half add what is missing, and a last bit makes each half even"),
            |pen| {
                let bits = crate::working::Pen(self.bits.clone()).word(&right[back.len()..front.len()]);
                [
                    ("sum", "$L_1 + R_1$", pen.element(sum)),
                    ("cubes", "$L_3 + L_1^3 + R_3$", pen.element(cubes)),
                    ("bits", "check bits", bits),
                ]
            },
        );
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
        self.encode_noted(message, word, Notes::NONE);
    }

    fn explain(&self, message: &[u16], notes: Notes) {
        self.encode_noted(message, &mut alloc::vec![0; self.length()], notes);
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

    fn correct(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> bool {
        by_trials(&self.bits, word, erasures, 5, notes, |word| {
            let (left, right) = word.split_at_mut(self.half());
            let Some(errors) = self.errors(self.sums(left), self.sums(right), notes) else { return false };
            for (start, (half, elements)) in [0, self.half()].into_iter().zip([left, right].into_iter().zip(errors)) {
                let position =
                    |element| self.places.logarithm(element).map_or(self.half() - 1, |exponent| exponent as usize);
                notes.rows(("errors", "The errors"), &elements, |pen, &element| {
                    [
                        ("position", "position", (start + position(element)).into()),
                        ("locator", "its element", pen.element(element)),
                    ]
                });
                elements.into_iter().for_each(|element| half[position(element)] ^= 1);
            }
            true
        })
    }
}
