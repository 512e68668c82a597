//! The binary Golay codes.

use super::Corrected;
use crate::Error;

/// The matrix B of a generator [I, B] of the extended code, and its transpose, which is its inverse.
pub(crate) struct Halves {
    rows: [u16; 12],
    columns: [u16; 12],
}

const CYCLIC: Halves = {
    let (mut rows, mut remainder, mut row) = ([0; 12], 0xc75u16 ^ 0x800, 12);
    while row > 0 {
        row -= 1;
        rows[row] = remainder << 1 | !remainder.count_ones() as u16 & 1;
        remainder = (remainder << 1) ^ ((remainder >> 10) * 0xc75);
    }
    Halves::new(rows)
};

/// The low twelve bits times a matrix.
#[inline]
const fn times(bits: u16, rows: &[u16; 12]) -> u16 {
    let (mut sum, mut row) = (0, 0);
    while row < 12 {
        sum ^= rows[row] * (bits >> (11 - row) & 1);
        row += 1;
    }
    sum
}

impl Halves {
    pub(crate) const fn new(rows: [u16; 12]) -> Self {
        let (mut columns, mut entry) = ([0; 12], 0);
        while entry < 144 {
            columns[entry % 12] |= (rows[entry / 12] >> (11 - entry % 12) & 1) << (11 - entry / 12);
            entry += 1;
        }
        Self { rows, columns }
    }

    pub(crate) fn rows(&self) -> &[u16; 12] {
        &self.rows
    }

    /// The at most three errors in a word of 24 bits. One half has at most one of them, and the
    /// syndrome that is taken from that half is then nearly the errors of the other.
    #[inline]
    pub(crate) fn errors(&self, word: u32) -> Option<u32> {
        self.errors_seen(word, |_, _, _| {})
    }

    /// The same. `see` gets the number of each syndrome that is weighed, the row added to it if any, and the sum.
    #[inline]
    pub(crate) fn errors_seen(&self, word: u32, see: impl Fn(usize, Option<usize>, u16)) -> Option<u32> {
        let trap = |number: usize, syndrome: u16, rows: &[u16; 12]| {
            see(number, None, syndrome);
            let sums =
                rows.iter().map(|row| syndrome ^ row).enumerate().inspect(|&(row, sum)| see(number, Some(row), sum));
            let mut singles = sums.map(|(row, sum)| (sum, 1u32 << (11 - row)));
            let none = (syndrome.count_ones() <= 3).then_some((syndrome, 0));
            none.or_else(|| singles.find(|(rest, _)| rest.count_ones() <= 2)).map(|(rest, one)| (u32::from(rest), one))
        };
        let first = (word >> 12) as u16 & 0xfff ^ times(word as u16, &self.columns);
        let second = || trap(2, times(first, &self.rows), &self.rows).map(|(right, left)| (left, right));
        trap(1, first, &self.columns).or_else(second).map(|(left, right)| left << 12 | right)
    }
}

/// `golay(24)`: 12 message bits, then 12 check bits. It corrects three errors and detects four.
///
/// ```
/// use codeword::packed::Golay24;
///
/// let word = Golay24::encode(0xabc);
/// assert_eq!(Golay24::decode(word ^ 0b111)?.message, 0xabc);
/// assert!(Golay24::decode(word ^ 0b1111).is_err());
/// # Ok::<(), codeword::Error>(())
/// ```
#[derive(Debug)]
pub enum Golay24 {}

impl Golay24 {
    /// The codeword of a message.
    #[inline]
    pub const fn encode(message: u16) -> u32 {
        ((message & 0xfff) as u32) << 12 | times(message, &CYCLIC.rows) as u32
    }

    /// The message of a word, or [`Error::Uncorrectable`].
    #[inline]
    pub fn decode(word: u32) -> Result<Corrected<u16>, Error> {
        let errors = CYCLIC.errors(word).ok_or(Error::Uncorrectable)?;
        Ok(Corrected { message: ((word ^ errors) >> 12) as u16 & 0xfff, errors: errors.count_ones() })
    }
}

/// `golay(23)`: 12 message bits, then 11 check bits. It corrects three errors.
///
/// ```
/// use codeword::packed::Golay23;
///
/// assert_eq!(Golay23::encode(1), 0xc75);
/// let corrected = Golay23::decode(0xc75 ^ 0x40_0801);
/// assert_eq!((corrected.message, corrected.errors), (1, 3));
/// ```
#[derive(Debug)]
pub enum Golay23 {}

impl Golay23 {
    /// The codeword of a message.
    #[inline]
    pub const fn encode(message: u16) -> u32 {
        Golay24::encode(message) >> 1
    }

    /// The message of a word. The code is perfect: every word decodes, and one with four errors to a wrong message.
    #[inline]
    pub fn decode(word: u32) -> Corrected<u16> {
        let word = word & 0x7f_ffff;
        let errors = CYCLIC.errors(word << 1 | !word.count_ones() & 1).unwrap_or(0) >> 1;
        Corrected { message: ((word ^ errors) >> 11) as u16, errors: errors.count_ones() }
    }
}
