//! Runs of bits whose length counts.

use alloc::format;
use core::fmt;

use super::{Fault, Parsed, strip_prefix_ignoring_case};
use crate::algebra::{Bits, packing};

const LONGEST: usize = 1 << 22;

/// `0x` or `0b` and its digits, leading zeros too.
#[derive(Clone, Default)]
pub(crate) struct BitString(pub Bits);

impl BitString {
    pub(crate) fn read(text: &str) -> Parsed<'_, Self> {
        let read = |(prefix, width): (&str, usize)| {
            let mut bits = Bits::new();
            for digit in strip_prefix_ignoring_case(text, prefix)?.chars().filter(|&digit| digit != '_') {
                bits.append_long(digit.to_digit(1 << width)?.into(), width);
            }
            Some(bits).filter(|bits| !bits.is_empty())
        };
        match [("0x", 4), ("0b", 1)].into_iter().find_map(read) {
            Some(bits) if bits.len() <= LONGEST => Ok(Self(bits)),
            Some(_) => Err(Fault::new(text, format!("the pattern is too long: the limit is {LONGEST} bits"))),
            None => Err(Fault::new(text, "expected 0x or 0b and its digits, such as 0x00ff; leading zeros count")),
        }
    }
}

impl fmt::Display for BitString {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (prefix, width) = if self.0.len().is_multiple_of(4) { ("0x", 4) } else { ("0b", 1) };
        out.write_str(prefix)?;
        (0..self.0.len())
            .step_by(width)
            .try_for_each(|start| write!(out, "{:x}", packing::read(self.0.as_bytes(), start, width)))
    }
}
