//! Going through every codeword.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use once_cell::race::OnceBox;

use super::{MOST_ENTRIES, TIE, generator_rows};
use crate::algebra::{Arithmetic, hadamard};
use crate::codes::{Decoding, Encoding, Guarantee, Structure, differences};
use crate::working::Notes;

const MOST_CODEWORDS: u64 = 1 << 22;
/// In symbols compared: for a word, and for the minimum distance.
const MOST_WORK: u64 = 1 << 30;
const QUICK_WORK: u64 = 1 << 24;
const MOST_SHOWN: usize = 8;

enum Method {
    /// For a binary code: each position's column of the generator matrix, as the bits of a number.
    /// One Hadamard transform then gives the distance to every codeword.
    Transform(Vec<u32>),
    /// The same over a small field: each stage trades one symbol of the column for one of the message.
    Tally(Vec<u32>),
    /// Each codeword is the last plus a multiple of one of these rows.
    Steps(Vec<Vec<u16>>),
    Encode,
}

pub(crate) struct Search {
    code: Arc<dyn Encoding>,
    method: Method,
}

/// The work for a word, if it is within reach.
pub(crate) fn work(code: &dyn Encoding) -> Option<u64> {
    let (size, length, dimension) = (code.size(), code.length() as u64, code.dimension() as u64);
    if size > MOST_CODEWORDS || dimension * length > 2 * MOST_ENTRIES as u64 {
        return None;
    }
    let work = match code.structure() {
        Structure::Nonlinear => size * length,
        _ if code.field().order() == 2 => dimension * size + length,
        _ => tally_work(code).unwrap_or(size * length),
    };
    Some(work).filter(|&work| work <= MOST_WORK)
}

/// The work of [`Method::Tally`], if that is the quicker way.
fn tally_work(code: &dyn Encoding) -> Option<u64> {
    let (order, length) = (u64::from(code.field().order()), code.length() as u64);
    let stages = code.dimension() as u64 * order * order;
    (stages < length && code.size() * order <= MOST_CODEWORDS).then(|| stages * code.size() + length)
}

impl Method {
    fn new(code: &dyn Encoding) -> Self {
        let append = |mut columns: Vec<u32>, row: Vec<u16>| {
            let entries = columns.iter_mut().zip(row);
            entries.for_each(|(column, symbol)| *column = *column * code.field().order() + u32::from(symbol));
            columns
        };
        let columns = || generator_rows(code).fold(vec![0; code.length()], append);
        match (code.structure(), code.field().order()) {
            (Structure::Nonlinear, _) => Self::Encode,
            (_, 2) => Self::Transform(columns()),
            _ if tally_work(code).is_some() => Self::Tally(columns()),
            _ => Self::Steps(generator_rows(code).collect()),
        }
    }

    /// The distance of each codeword from a word, in the order of a walk that [`codeword`](Self::codeword) knows.
    fn distances(&self, code: &dyn Encoding, word: &[u16], erasures: &[usize]) -> Vec<i32> {
        let (field, mut codeword) = (code.field(), code.codeword(&code.message(0)));
        let distance = |codeword: &[u16]| differences(codeword, word, erasures) as i32;
        match self {
            Self::Transform(columns) => {
                let sign = |position: usize| 1 - 2 * i32::from(word[position] ^ codeword[position]);
                let mut sums = vec![0; code.size() as usize];
                columns.iter().enumerate().for_each(|(position, &column)| sums[column as usize] += sign(position));
                erasures.iter().for_each(|&position| sums[columns[position] as usize] -= sign(position));
                hadamard(&mut sums);
                sums.iter_mut().for_each(|sum| *sum = ((word.len() - erasures.len()) as i32 - *sum) / 2);
                sums
            }
            Self::Tally(columns) => {
                let (order, tables) = (field.order() as usize, field.arithmetic());
                let cell =
                    |at: usize| columns[at] as usize * order + usize::from(tables.subtract(word[at], codeword[at]));
                let mut counts = vec![0; code.size() as usize * order];
                (0..word.len()).for_each(|position| counts[cell(position)] += 1);
                erasures.iter().for_each(|&position| counts[cell(position)] -= 1);
                let counts = (0..code.dimension()).fold(counts, |counts, _| trade(tables, &counts));
                counts.iter().step_by(order).map(|agreeing| (word.len() - erasures.len()) as i32 - agreeing).collect()
            }
            Self::Steps(rows) => {
                let (prime, degree) = (field.characteristic(), field.degree());
                let step = |count: u32| {
                    if let Some(digit) = (0..32)
                        .take_while(|_| count > 0)
                        .find(|&digit| !(count / prime.pow(digit)).is_multiple_of(prime))
                    {
                        let (factor, row) = (prime.pow(digit % degree) as u16, &rows[(digit / degree) as usize]);
                        field.arithmetic().add_multiple(&mut codeword, factor, row);
                    }
                    distance(&codeword)
                };
                (0..code.size() as u32).map(step).collect()
            }
            Self::Encode => (0..code.size()).map(|number| distance(&code.codeword(&code.message(number)))).collect(),
        }
    }

    fn codeword(&self, code: &dyn Encoding, index: u64) -> Vec<u16> {
        let Self::Steps(_) = self else { return code.codeword(&code.message(index)) };
        // A digit has been stepped as often as the count passed a multiple of its place but not of the next.
        let (prime, degree) = (u64::from(code.field().characteristic()), code.field().degree());
        let digit = |place: u32| (index / prime.pow(place) - index / prime.pow(place + 1)) % prime;
        let symbol = |row: u32| (0..degree).map(|power| digit(row * degree + power) * prime.pow(power)).sum::<u64>();
        code.codeword(&(0..code.dimension() as u32).map(|row| symbol(row) as u16).collect::<Vec<_>>())
    }
}

/// `counts` has, for each number of k digits, the positions by what is left of their symbol. The highest
/// digit, an entry of the column, leaves; a symbol of the message comes in as the lowest, and takes its share off.
fn trade(field: &Arithmetic, counts: &[i32]) -> Vec<i32> {
    let (order, mut traded) = (field.order(), vec![0; counts.len()]);
    for (entry, counts) in counts.chunks(counts.len() / order).enumerate() {
        let place = |(symbol, left)| {
            symbol * order + usize::from(field.subtract(left as u16, field.multiply(symbol as u16, entry as u16)))
        };
        let places: Vec<_> = (0..order * order).map(|pair| place((pair / order, pair % order))).collect();
        for (counts, traded) in counts.chunks(order).zip(traded.chunks_mut(order * order)) {
            places.iter().zip(counts.iter().cycle()).for_each(|(&place, count)| traded[place] += count);
        }
    }
    traded
}

impl Search {
    pub(crate) fn new(code: Arc<dyn Encoding>) -> Self {
        Self { method: Method::new(&*code), code }
    }

    /// Writes a nearest codeword, and tells whether it is the only one so near.
    pub(crate) fn correct(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> bool {
        let (code, field) = (&*self.code, self.code.field().arithmetic());
        // Words of one coset are searched as one and the same, so that a tie gives them the same errors.
        let is_linear = code.structure() == Structure::Linear;
        let base = if is_linear { code.codeword(&code.message_of(word)) } else { Vec::new() };
        field.add_multiple(word, field.negate(1), &base);
        let distances = self.method.distances(code, word, erasures);
        let (least, mut listed) = (distances.iter().min().copied(), Vec::new());
        if notes.is_on() {
            listed.extend(distances.iter().copied().zip(0..));
            listed.sort_unstable();
        }
        notes.rows(
            ("nearest", "The nearest codewords"),
            listed.into_iter().take(MOST_SHOWN),
            |pen, (distance, index)| {
                let mut codeword = self.method.codeword(code, index);
                field.add_multiple(&mut codeword, 1, &base);
                [("codeword", "codeword", pen.word(&codeword)), ("distance", "distance", (distance as usize).into())]
            },
        );
        let mut nearest = (0..).zip(distances).filter(|&(_, distance)| Some(distance) == least);
        word.copy_from_slice(&self.method.codeword(code, nearest.next().map_or(0, |(index, _)| index)));
        field.add_multiple(word, 1, &base);
        nearest.next().is_none()
    }
}

/// A search as a bounded-distance decoder.
pub(crate) struct Bounded {
    code: Arc<dyn Encoding>,
    distance: usize,
    search: OnceBox<Search>,
}

impl Bounded {
    /// The decoder, if the work for a word is within reach and is accepted.
    pub(crate) fn if_work(code: Arc<dyn Encoding>, distance: usize, accepts: impl FnOnce(u64) -> bool) -> Option<Self> {
        work(&*code).is_some_and(accepts).then(|| Self { code, distance, search: OnceBox::new() })
    }
}

impl Decoding for Bounded {
    fn guarantee(&self) -> Guarantee {
        Guarantee::below(self.distance)
    }

    fn describe(&self) -> String {
        alloc::format!("a search of its {} codewords", self.code.size())
    }

    fn correct(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> bool {
        notes.check(
            self.search.get_or_init(|| Box::new(Search::new(self.code.clone()))).correct(word, erasures, notes),
            TIE,
        )
    }
}

/// The minimum distance, if the codewords are few.
pub(super) fn least_distance(code: &dyn Encoding) -> Option<usize> {
    let centres = if code.structure() == Structure::Nonlinear { code.size() } else { 1 };
    work(code).filter(|work| work * centres <= QUICK_WORK)?;
    let method = Method::new(code);
    let nearest = |centre: u64| {
        let distances = method.distances(code, &code.codeword(&code.message(centre)), &[]);
        distances.into_iter().skip(centre as usize + 1).min()
    };
    (0..centres).filter_map(nearest).min().map(|distance| distance as usize)
}
