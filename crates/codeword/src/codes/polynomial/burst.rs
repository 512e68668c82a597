//! The longest burst that a polynomial code corrects.

use alloc::format;

use super::PolynomialCode;
use crate::Error;
use crate::algebra::Polynomial;
use crate::codes::Encoding;

/// The length times the square of the redundancy.
const MOST_WORK: u64 = 1 << 32;

/// Two bursts are confused if c = a·x^j modulo g for short c and a. For each j, Euclid's algorithm
/// on g and x^j passes the shortest such pair. No code does better than Reiger's bound, (n − k)/2.
pub(crate) fn limit(code: &PolynomialCode) -> Result<usize, Error> {
    let (generator, redundancy, length) = (&code.generator, code.redundancy(), code.length);
    if length as u64 * (redundancy as u64).pow(2) > MOST_WORK {
        let message =
            format!("this code is too large to find its longest burst: n·(n − k)² may be at most {MOST_WORK}");
        return Err(Error::parameter("decoder", message));
    }
    let mut limit = redundancy / 2;
    for (offset, power) in code.powers().enumerate().take(if code.is_cyclic() { length / 2 + 1 } else { length }) {
        let mut previous = (generator.clone(), generator.constant(0));
        let mut current = (Polynomial::trimmed(code.field(), power), generator.constant(1));
        while let (Some(near), Some(far)) = (current.0.degree(), current.1.degree().filter(|&far| far < limit)) {
            // Bursts that overlap are one and the same pattern.
            if near.max(far) < offset && (code.is_cyclic() || offset + far < length) {
                limit = limit.min(near.max(far));
            }
            Polynomial::euclid_step(&mut previous, &mut current);
        }
    }
    Ok(limit)
}
