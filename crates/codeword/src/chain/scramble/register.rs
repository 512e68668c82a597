//! The shift register of both kinds of scrambler.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::algebra::{Bits, packing};

/// A polynomial of degree below 64 with constant term 1, at work on a stream 64 bits at a time.
#[derive(Clone, Copy)]
pub(super) struct ShiftRegister {
    /// Bit j taps the stream j bits back.
    pub taps: u64,
    /// The last bits, the newest lowest.
    pub history: u64,
}

impl ShiftRegister {
    pub(super) fn delays(self) -> impl Iterator<Item = u32> {
        let remaining =
            core::iter::successors(Some(self.taps), |taps| Some(taps & (taps - 1)).filter(|&rest| rest != 0));
        remaining.map(u64::trailing_zeros)
    }

    /// What the taps see of the history and the next 64 bits, combined.
    pub(super) fn tap(self, next: u64, combine: impl Fn(u64, u64) -> u64) -> u64 {
        self.delays()
            .map(|delay| ((u128::from(self.history) << 64 | u128::from(next)) >> delay) as u64)
            .fold(0, combine)
    }

    /// `step` maps 64 bits to the output and to those that enter the register.
    pub(super) fn run(
        &mut self,
        input: &[u8],
        count: usize,
        output: &mut Bits,
        step: impl Fn(Self, u64) -> (u64, u64),
    ) {
        let end = output.len() + count;
        output.append_with(count.next_multiple_of(64), |bytes| {
            for (start, bytes) in (0..count).step_by(64).zip(bytes.as_chunks_mut::<8>().0) {
                let ((sent, entering), used) =
                    (step(*self, packing::read_long(input, start, 64)), (count - start).min(64));
                *bytes = sent.to_be_bytes();
                self.history = self.history.unbounded_shl(used as u32) | entering >> (64 - used);
            }
        });
        output.resize(end);
    }

    /// As f^64 = 1 modulo x^64, dividing by f is multiplying by f(x)·f(x²)·f(x⁴)···f(x³²).
    pub(super) fn divide(&mut self, input: &[u8], count: usize, output: &mut Bits) {
        self.run(input, count, output, |register, next| {
            let times = |bits: u64, doublings| {
                register.delays().fold(0, |sum, delay| sum ^ bits.unbounded_shr(delay << doublings))
            };
            let quotient = (0..6).fold(next ^ register.tap(0, |a, b| a ^ b), times);
            (quotient, quotient)
        });
    }

    pub(super) fn text(self) -> String {
        let term = |delay| match delay {
            0 => "1".into(),
            1 => "x".into(),
            _ => format!("x^{delay}"),
        };
        self.delays().map(term).collect::<Vec<String>>().join("+")
    }
}
