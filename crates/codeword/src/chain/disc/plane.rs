//! The product-like code of a Mode 1 sector (ECMA-130, annex A).
//!
//! The even and the odd bytes form two planes. A plane has 26 rows of 43 bytes, and then 52 more. Each
//! column is a P word, whose last two rows are its checks. Each diagonal is a Q word, with two of the 52
//! as its checks. Every word has the roots 1 and α.

use alloc::vec::Vec;

use crate::algebra::Arithmetic;

const COLUMNS: usize = 43;
const ROWS: usize = 26;
const GRID: usize = ROWS * COLUMNS;
const PLACES: usize = GRID + 2 * ROWS;
/// Of both planes, from the header on.
pub(super) const BYTES: usize = 2 * PLACES;
/// Wrong corrections could undo each other for ever.
const MOST_ROUNDS: usize = 100;
/// Among more, wrong pairs would pass too often.
const MOST_SUSPECTS: usize = 20;

fn times_alpha(byte: u8) -> u8 {
    byte << 1 ^ if byte >= 0x80 { 0x1d } else { 0 }
}

/// The two rows of checks for rows of data.
fn checks<const WIDTH: usize>(field: &Arithmetic, rows: impl Iterator<Item = [u8; WIDTH]>) -> [[u8; WIDTH]; 2] {
    let (mut sums, mut values) = ([0; WIDTH], [0; WIDTH]);
    for row in rows {
        for ((sum, value), byte) in sums.iter_mut().zip(&mut values).zip(row) {
            (*sum, *value) = (*sum ^ byte, times_alpha(*value ^ byte));
        }
    }
    let first: [u8; WIDTH] =
        core::array::from_fn(|word| field.divide((sums[word] ^ times_alpha(values[word])).into(), 3) as u8);
    [first, core::array::from_fn(|word| sums[word] ^ first[word])]
}

/// Writes the checks of P, and then those of Q.
pub(super) fn encode(field: &Arithmetic, bytes: &mut [u8; BYTES]) {
    let (data, rest) = bytes.split_at_mut(2 * (GRID - 2 * COLUMNS));
    rest[..4 * COLUMNS]
        .copy_from_slice(checks::<{ 2 * COLUMNS }>(field, data.as_chunks().0.iter().copied()).as_flattened());
    let (grid, rest) = bytes.split_at_mut(2 * GRID);
    let rows = grid.as_chunks::<2>().0.as_chunks::<COLUMNS>().0;
    let across = |column: usize| {
        let (upper, lower) = rows.split_at(column % ROWS);
        let mut pairs = [[0; 2]; ROWS];
        let (first, second) = pairs.split_at_mut(lower.len());
        first.iter_mut().zip(lower).for_each(|(pair, row)| *pair = row[column]);
        second.iter_mut().zip(upper).for_each(|(pair, row)| *pair = row[column]);
        <[u8; 2 * ROWS]>::try_from(pairs.as_flattened()).expect("two bytes a row")
    };
    rest.copy_from_slice(checks(field, (0..COLUMNS).map(across)).as_flattened());
}

/// The length of a word. The P words come first.
fn length(word: usize) -> usize {
    if word < COLUMNS { ROWS } else { COLUMNS + 2 }
}

/// The place of the symbol of a word that has this degree.
fn place(word: usize, degree: usize) -> usize {
    match (word.checked_sub(COLUMNS), length(word) - 1 - degree) {
        (None, row) => row * COLUMNS + word,
        (Some(diagonal), column @ ..COLUMNS) => (diagonal + column) % ROWS * COLUMNS + column,
        (Some(diagonal), check) => GRID + (check - COLUMNS) * ROWS + diagonal,
    }
}

/// The words that hold a place, and its degree in each.
fn words(place: usize) -> impl Iterator<Item = (usize, usize)> {
    let (row, column) = (place / COLUMNS, place % COLUMNS);
    match place.checked_sub(GRID) {
        None => {
            [Some((column, ROWS - 1 - row)), Some((COLUMNS + (row + 2 * ROWS - column) % ROWS, COLUMNS + 1 - column))]
        }
        Some(check) => [Some((COLUMNS + check % ROWS, 1 - check / ROWS)), None],
    }
    .into_iter()
    .flatten()
}

/// One plane under repair, with the syndromes of all its words kept up to date.
struct Plane<'a> {
    field: &'a Arithmetic,
    /// The plane is every second one.
    bytes: &'a mut [u8],
    erased: [bool; PLACES],
    syndromes: [[u16; 2]; COLUMNS + ROWS],
    /// The word of the last bold step.
    turn: usize,
}

impl Plane<'_> {
    fn account(&mut self, place: usize, value: u16) {
        for (word, degree) in words(place) {
            let [sum, weighted] = &mut self.syndromes[word];
            (*sum, *weighted) = (*sum ^ value, *weighted ^ self.field.multiply_by_power(value, degree));
        }
    }

    fn change(&mut self, place: usize, error: u16) {
        (self.bytes[2 * place], self.erased[place]) = (self.bytes[2 * place] ^ error as u8, false);
        self.account(place, error);
    }

    fn is_wrong(&self, word: usize) -> bool {
        self.syndromes[word] != [0, 0]
    }

    /// Whether every word through a place is wrong.
    fn is_suspect(&self, place: usize) -> bool {
        words(place).all(|(word, _)| self.is_wrong(word))
    }

    /// The same, where there are two.
    fn is_crossed(&self, place: usize) -> bool {
        place < GRID && self.is_suspect(place)
    }

    /// The place and the value of the one error that would explain a word.
    fn single_error(&self, word: usize) -> Option<(usize, u16)> {
        let [sum @ (1..), weighted @ (1..)] = self.syndromes[word] else { return None };
        let degree = self.field.logarithm(self.field.divide(weighted, sum));
        (degree < length(word)).then(|| (place(word, degree), sum))
    }

    /// Whether every word through a place has its one error there.
    fn is_agreed(&self, place: usize) -> bool {
        place < GRID && words(place).all(|(word, _)| self.single_error(word).is_some_and(|(wrong, _)| wrong == place))
    }

    /// One word in eight that has several errors passes for a word with one, so the place needs some other support.
    fn correct_one(&mut self, word: usize, is_likely: impl Fn(&Self, usize) -> bool) -> bool {
        let error = self.single_error(word).filter(|&(place, _)| is_likely(self, place));
        error.map(|(place, value)| self.change(place, value)).is_some()
    }

    /// The places and the values of the errors that would explain a word at two of its degrees.
    fn double_error(&self, word: usize, low: usize, high: usize) -> [(usize, u16); 2] {
        let (field, [sum, weighted]) = (self.field, self.syndromes[word]);
        let error = field
            .divide(weighted ^ field.multiply_by_power(sum, low), field.antilogarithm(low) ^ field.antilogarithm(high));
        [(place(word, high), error), (place(word, low), sum ^ error)]
    }

    /// Corrects a word in which exactly two places are doubted.
    fn fill_two(&mut self, word: usize, is_doubted: impl Fn(&Self, usize) -> bool) -> bool {
        let mut doubted = (0..length(word)).filter(|&degree| is_doubted(self, place(word, degree)));
        let (Some(low), Some(high), None) = (doubted.next(), doubted.next(), doubted.next()) else { return false };
        self.double_error(word, low, high).into_iter().for_each(|(place, error)| self.change(place, error));
        true
    }

    /// Whether a change would leave the word that crosses this one there with at most one likely error.
    fn helps(&mut self, word: usize, (place, error): (usize, u16)) -> bool {
        self.account(place, error);
        let helps = words(place).filter(|&(other, _)| other != word).all(|(other, _)| {
            !self.is_wrong(other)
                || self.single_error(other).is_some_and(|(next, _)| next != place && self.is_suspect(next))
        });
        self.account(place, error);
        helps
    }

    /// Errors may form a ring, with two in each of its words. The right pair of suspects opens it.
    fn guess_two(&mut self, word: usize) -> bool {
        let suspects: Vec<_> = (0..length(word)).filter(|&degree| self.is_crossed(place(word, degree))).collect();
        for (count, &high) in suspects.iter().enumerate().filter(|_| suspects.len() <= MOST_SUSPECTS) {
            for &low in &suspects[..count] {
                let errors = self.double_error(word, low, high);
                if errors.into_iter().all(|error| self.helps(word, error)) {
                    errors.into_iter().for_each(|(place, error)| self.change(place, error));
                    return true;
                }
            }
        }
        false
    }

    /// Takes a step in every word where it can, and tells whether there was any.
    fn sweep(&mut self, step: impl Fn(&mut Self, usize) -> bool) -> bool {
        (0..COLUMNS + ROWS).filter(|&word| step(self, word)).count() > 0
    }

    /// From the surest kind of step to the boldest. After one that could be wrong, the sure ones go first again.
    fn advance(&mut self) -> bool {
        let is_erased = |plane: &Self, place: usize| plane.erased[place] && plane.is_suspect(place);
        let are_few_erased =
            |plane: &Self, word| (0..length(word)).filter(|&degree| is_erased(plane, place(word, degree))).count() < 2;
        self.sweep(|plane, word| plane.is_wrong(word) && plane.fill_two(word, is_erased))
            || self.sweep(|plane, word| plane.correct_one(word, Self::is_agreed))
            || self.once(|plane, word| {
                plane.single_error(word).is_some() && are_few_erased(plane, word) && plane.correct_one(word, Self::is_crossed)
            })
            || self.once(|plane, word| plane.correct_one(word, Self::is_crossed))
            || self.once(Self::guess_two)
            // A wrong correction leaves a word that looks clean, and only those that cross it can undo that.
            || self.once(|plane, word| plane.correct_one(word, |_, _| true))
            || self.once(|plane, word| plane.fill_two(word, Self::is_crossed))
    }

    /// Takes a step in the next word where it can. Going round keeps two words from undoing each other for ever.
    fn once(&mut self, step: impl Fn(&mut Self, usize) -> bool) -> bool {
        (0..COLUMNS + ROWS).any(|_| {
            self.turn = (self.turn + 1) % (COLUMNS + ROWS);
            step(self, self.turn)
        })
    }
}

/// Corrects what it can. Only the sector's CRC can tell whether that was right.
pub(super) fn repair(field: &Arithmetic, bytes: &mut [u8; BYTES], is_erased: impl Fn(usize) -> bool) {
    for first in 0..2 {
        let erased = core::array::from_fn(|place| is_erased(2 * place + first));
        let mut plane =
            Plane { field, bytes: &mut bytes[first..], erased, syndromes: [[0; 2]; COLUMNS + ROWS], turn: 0 };
        (0..PLACES).for_each(|place| plane.account(place, plane.bytes[2 * place].into()));
        _ = (0..MOST_ROUNDS).all(|_| plane.advance());
    }
}
