//! The Hamming distance of a CRC, by the length of its message.

use alloc::vec;
use alloc::vec::Vec;

use num_traits::ToPrimitive;

use super::Watch;
use super::distance::Search;
use super::multiples::{Multiples, Sought};
use super::systematic::{Systematic, weight};
use crate::algebra::{Field, Polynomial};
use crate::{Crc, Error};

/// In nanoseconds, without a timeout: for each weight, and for all the short messages.
const PATIENCE: f64 = 1e9;

/// The messages in which a CRC detects any errors that are fewer than a distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CrcDistance {
    /// The Hamming distance.
    pub distance: usize,
    /// The longest message that has at least this distance, in bits and without the checksum.
    pub message_bits: u128,
    /// If not, the search ended there, and longer messages may have it too.
    pub is_exact: bool,
}

impl Crc {
    /// For each distance from 3 to the greatest, the longest message that has it.
    ///
    /// Up to 32 bits the lengths are as a rule exact. Beyond, the search for each takes about a second,
    /// or its share of the timeout.
    ///
    /// ```
    /// let crc: codeword::Crc = "CRC-16/DNP".parse()?;
    /// let row = crc.distances(&Default::default())?[3];
    /// assert_eq!((row.distance, row.message_bits, row.is_exact), (6, 135, true));
    /// # Ok::<(), codeword::Error>(())
    /// ```
    pub fn distances(&self, watch: &Watch) -> Result<Vec<CrcDistance>, Error> {
        let Some(mut multiples) = Multiples::new(&self.generator()) else { return Ok(Vec::new()) };
        let generator = Polynomial::new(&Field::prime(2), &self.generator().coefficients()[multiples.zeros..])?;
        let (degree, mut rows) = (multiples.degree, Vec::new());
        let share = |parts: usize| {
            watch.work_left().map_or(PATIENCE, |left| left / (4 * parts * rayon::current_num_threads()) as f64)
        };
        let (distance, bits) =
            short_messages(&mut multiples, weight(generator.coefficients()), share(1), watch, &mut rows)?;
        // Two errors go unseen from the order of the polynomial on. Each further weight can only lower the limit.
        let order = generator.order()?.and_then(|order| order.to_u128()).unwrap_or(u128::MAX);
        let (mut limit, mut is_exact) = (order, true);
        let meter = watch.begin("distance by length", share(distance) * distance as f64);
        for wanted in 3..=distance {
            if wanted > 3 {
                let degrees = degree + bits..usize::try_from(limit).unwrap_or(usize::MAX);
                let sought = match multiples.seek(wanted - 1, degrees, share(distance + 1 - wanted), &meter) {
                    Err(Error::Stopped) => Sought::Open(degree + bits),
                    sought => sought?,
                };
                (limit, is_exact) = match sought {
                    Sought::Found(degrees) => (degrees[0] as u128, true),
                    Sought::Open(reached) if (reached as u128) < limit => (reached as u128, false),
                    _ => (limit, is_exact),
                };
            }
            rows.push(CrcDistance { distance: wanted, message_bits: limit - degree as u128, is_exact });
        }
        rows.retain(|row| row.distance >= 3);
        rows.sort_by_key(|row| row.distance);
        Ok(rows)
    }
}

/// High distances end early, where the code of each length is quickly searched. Returns the last distance and length.
fn short_messages(
    multiples: &mut Multiples,
    mut distance: usize,
    mut budget: f64,
    watch: &Watch,
    rows: &mut Vec<CrcDistance>,
) -> Result<(usize, usize), Error> {
    let (degree, field) = (multiples.degree, Field::prime(2));
    let bits = |power: u128| (0..degree).map(|bit| (power >> bit & 1) as u16).collect::<Vec<_>>();
    let mut checks = vec![bits(multiples.power(degree))];
    while !Multiples::is_easy(distance - 1, (degree + checks.len()) * 4 / 3) {
        let known = checks.len();
        checks.push(bits(multiples.power(degree + known)));
        // A multiple of this degree may be lighter by any amount, so the search goes on until it finds none.
        loop {
            let mut search = Search::new(Systematic::beside_identity(&field, &checks), 1, Some(distance));
            match search.run(budget, watch) {
                Ok(()) if search.is_done() => budget -= search.spent(),
                Ok(()) | Err(Error::Stopped) => return Ok((distance, known)),
                Err(error) => return Err(error),
            }
            if search.upper() >= distance {
                break;
            }
            let ended = (search.upper() + 1..=distance).map(|distance| (distance, known as u128));
            rows.extend(ended.map(|(distance, message_bits)| CrcDistance { distance, message_bits, is_exact: true }));
            distance = search.upper();
        }
    }
    Ok((distance, checks.len()))
}
