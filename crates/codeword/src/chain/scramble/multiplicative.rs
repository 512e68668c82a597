//! The scrambler that needs no synchronisation.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use super::register::ShiftRegister;
use crate::Error;
use crate::algebra::Field;
use crate::chain::{Ending, Memory, Pass, Setting, Signal, Stage, Tally};

/// Divides the stream by a polynomial, so that the decoder needs no place to start from.
pub(crate) struct Multiplicative {
    field: Field,
    register: ShiftRegister,
}

impl Multiplicative {
    /// NRZ-M: a one is a change of level.
    pub(crate) const DIFFERENTIAL: u64 = 0b11;

    pub(crate) fn new(taps: u64) -> Self {
        Self { field: Field::prime(2), register: ShiftRegister { taps, history: 0 } }
    }
}

impl Stage for Multiplicative {
    fn field(&self) -> &Field {
        &self.field
    }

    fn unit(&self) -> (usize, usize) {
        (1, 1)
    }

    fn memory(&self) -> Memory {
        Memory::Fading
    }

    fn keeps_length(&self) -> bool {
        true
    }

    fn encoder(self: Arc<Self>, _: Ending) -> Box<dyn Pass> {
        Box::new(Divider(self.register))
    }

    fn decoder(self: Arc<Self>, _: Setting) -> Box<dyn Pass> {
        let soft = vec![-i8::MAX; self.register.taps.ilog2() as usize];
        Box::new(Multiplier { bits: self.register, erased: self.register, soft })
    }
}

impl fmt::Display for Multiplicative {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.register.taps {
            Self::DIFFERENTIAL => write!(out, "nrzm"),
            _ => write!(out, "scramble({},additive=false)", self.register.text()),
        }
    }
}

struct Divider(ShiftRegister);

impl Pass for Divider {
    fn run(&mut self, input: &mut Signal, output: &mut Signal, _: bool, _: &mut Tally) -> Result<(), Error> {
        self.0.divide(input.bits.as_bytes(), input.len(), &mut output.bits);
        input.resize(0);
        Ok(())
    }
}

/// With the history of each form of the signal.
struct Multiplier {
    bits: ShiftRegister,
    erased: ShiftRegister,
    soft: Vec<i8>,
}

impl Pass for Multiplier {
    fn run(&mut self, input: &mut Signal, output: &mut Signal, _: bool, _: &mut Tally) -> Result<(), Error> {
        let (count, start) = (input.len(), output.len());
        if input.is_soft() {
            // A sum of bits is as sure as the least sure of them.
            let degree = self.soft.len();
            self.soft.extend_from_slice(&input.soft);
            output.soft.resize(start + count, -i8::MAX);
            for delay in self.bits.delays() {
                for (sum, value) in output.soft[start..].iter_mut().zip(&self.soft[degree - delay as usize..]) {
                    *sum = sum.abs().min(value.saturating_abs()) * -sum.signum() * value.signum();
                }
            }
            self.soft.drain(..count);
        } else {
            if !input.erased.is_empty() || self.erased.history != 0 {
                output.erased.resize(start);
                self.erased.run(input.erased.as_bytes(), count, &mut output.erased, |register, next| {
                    (register.tap(next, |a, b| a | b), next)
                });
            }
            self.bits.run(input.bits.as_bytes(), count, &mut output.bits, |register, next| {
                (register.tap(next, |a, b| a ^ b), next)
            });
        }
        input.resize(0);
        Ok(())
    }
}
