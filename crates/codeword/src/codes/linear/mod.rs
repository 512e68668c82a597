//! Linear codes that are given by a matrix, and decoded to the nearest codeword.

mod cosets;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;

use cosets::Cosets;
use once_cell::race::OnceBox;

use super::BlockCode;
use super::block::detection_bits;
use crate::algebra::{Field, Matrix};
use crate::{Error, Word};

const LONGEST: usize = 4096;
/// The most codewords to go through for a word, and for the minimum distance.
const MOST_CODEWORDS: u64 = 1 << 22;
const QUICK_CODEWORDS: u64 = 1 << 16;

pub(crate) struct Linear {
    generator: Matrix,
    parity_check: Matrix,
    /// Positions whose symbols, times `unmixing`, are the message.
    information_set: Vec<usize>,
    unmixing: Option<Matrix>,
    /// Whether a tie goes to one of the nearest codewords, rather than failing.
    is_complete: bool,
    radius: Option<usize>,
    cosets: OnceBox<Cosets>,
}

impl Linear {
    /// The code that the rows span, and the numbers of those that depend on earlier ones and are dropped.
    pub(crate) fn from_generator(rows: &Matrix) -> Result<(Self, Vec<usize>), Error> {
        check_size("G", rows)?;
        let (kept, dropped) = independent_rows(rows);
        let generator =
            Matrix::from_rows(rows.field(), &kept.iter().filter_map(|&row| rows.rows().nth(row)).collect::<Vec<_>>())?;
        Ok((Self::new("G", generator)?, dropped))
    }

    /// The code that the rows check, with its message as far to the left as can be.
    pub(crate) fn from_parity_check(rows: &Matrix) -> Result<(Self, Vec<usize>), Error> {
        check_size("H", rows)?;
        Ok((Self::new("H", rows.null_space().row_reduce().0)?, independent_rows(rows).1))
    }

    fn new(name: &'static str, generator: Matrix) -> Result<Self, Error> {
        if generator.height() == 0 {
            return Err(Error::parameter(
                name,
                format!("this {name} leaves only the zero word, which carries no message"),
            ));
        }
        let columns = generator.transpose();
        let is_unit = |column: &[u16], row: usize| {
            column.iter().enumerate().all(|(index, &entry)| entry == u16::from(index == row))
        };
        let units: Option<Vec<_>> =
            (0..generator.height()).map(|row| columns.rows().position(|column| is_unit(column, row))).collect();
        let (information_set, unmixing) = match units {
            Some(positions) => (positions, None),
            None => {
                let pivots = generator.row_reduce().1;
                let square: Vec<Vec<_>> =
                    generator.rows().map(|row| pivots.iter().map(|&column| row[column]).collect()).collect();
                (pivots, Some(Matrix::from_rows(generator.field(), &square)?.inverse()?))
            }
        };
        let parity_check = generator.null_space();
        Ok(Self {
            generator,
            parity_check,
            information_set,
            unmixing,
            is_complete: false,
            radius: None,
            cosets: OnceBox::new(),
        })
    }

    pub(crate) fn with_decoder(self, is_complete: bool, radius: Option<usize>) -> Result<Self, Error> {
        let capacity = radius.map_or(0, |_| (self.distance().unwrap_or(self.parity_check.height() + 1) - 1) / 2);
        match radius {
            Some(radius) if radius > capacity => {
                Err(Error::parameter("correct", format!("this code corrects at most {capacity} errors, not {radius}")))
            }
            _ => Ok(Self { is_complete, radius, ..self }),
        }
    }

    fn codewords(&self) -> u64 {
        u64::from(self.field().order()).saturating_pow(self.dimension() as u32)
    }

    fn has_table(&self) -> bool {
        Cosets::size(&self.parity_check)
            .is_some_and(|cosets| self.codewords() > MOST_CODEWORDS || cosets <= self.codewords() << 8)
    }

    /// Calls `visit` with each codeword but zero. Each is the last plus a multiple of one row.
    fn for_each_codeword(&self, mut visit: impl FnMut(&[u16])) {
        let (field, prime, degree) = (self.field(), u64::from(self.field().characteristic()), self.field().degree());
        let (rows, mut codeword): (Vec<_>, _) = (self.generator.rows().collect(), vec![0; self.length()]);
        for count in 1..self.codewords() {
            let digit = (0..).find(|&digit| !(count / prime.pow(digit)).is_multiple_of(prime)).unwrap_or(0);
            field.arithmetic().add_multiple(
                &mut codeword,
                prime.pow(digit % degree) as u16,
                rows[(digit / degree) as usize],
            );
            visit(&codeword);
        }
    }

    /// The nearest codeword, and whether it is the only one so near.
    fn search(&self, word: &[u16], erasures: &[usize]) -> (Vec<u16>, bool) {
        let distance = |codeword: &[u16]| differences(codeword, word, erasures);
        let mut nearest = vec![0; word.len()];
        let (mut least, mut is_alone) = (distance(&nearest), true);
        self.for_each_codeword(|codeword| match distance(codeword) {
            distance if distance < least => {
                nearest.copy_from_slice(codeword);
                (least, is_alone) = (distance, true);
            }
            distance => is_alone &= distance > least,
        });
        (nearest, is_alone)
    }

    /// As [`search`](Self::search), by the syndrome. Erasures alone need no table.
    fn look_up(&self, word: &[u16], erasures: &[usize]) -> Option<(Vec<u16>, bool)> {
        let (field, mut codeword) = (self.field().arithmetic(), word.to_vec());
        let check = |row: &[u16]| {
            row.iter().zip(word).fold(0, |sum, (&entry, &symbol)| field.add(sum, field.multiply(entry, symbol)))
        };
        let syndrome: Vec<_> = self.parity_check.rows().map(check).collect();
        let equation = |(row, &sum): (&[u16], &u16)| {
            erasures.iter().map(|&position| row[position]).chain([sum]).collect::<Vec<_>>()
        };
        let equations: Vec<_> = self.parity_check.rows().zip(&syndrome).map(equation).collect();
        let (solved, mut pivots) = Matrix::from_rows(self.field(), &equations).ok()?.row_reduce();
        let has_errors = pivots.pop_if(|column| *column == erasures.len()).is_some();
        let free: Vec<_> = pivots.iter().map(|&column| erasures[column]).collect();
        let (pattern, is_alone) = match has_errors {
            true if self.radius == Some(0) => return None,
            true => self.cosets.get_or_init(|| Box::new(Cosets::new(&self.parity_check))).lightest(&syndrome, &free),
            false => (free.iter().copied().zip(solved.rows().map(|row| row[erasures.len()])).collect(), true),
        };
        pattern
            .into_iter()
            .for_each(|(position, error)| codeword[position] = field.subtract(codeword[position], error));
        Some((codeword, is_alone && free.len() == erasures.len()))
    }
}

fn check_size(name: &'static str, rows: &Matrix) -> Result<(), Error> {
    if rows.width().max(rows.height()) > LONGEST {
        return Err(Error::parameter(
            name,
            format!("the matrix is too large: the limit is {LONGEST} rows and columns"),
        ));
    }
    Ok(())
}

/// The rows that do not depend on earlier ones, and those that do.
fn independent_rows(matrix: &Matrix) -> (Vec<usize>, Vec<usize>) {
    let pivots = matrix.transpose().row_reduce().1;
    (0..matrix.height()).partition(|row| pivots.binary_search(row).is_ok())
}

/// The positions that are not erased, and differ.
fn differences(one: &[u16], other: &[u16], erasures: &[usize]) -> usize {
    one.iter().zip(other).filter(|(a, b)| a != b).count()
        - erasures.iter().filter(|&&place| one[place] != other[place]).count()
}

impl BlockCode for Linear {
    fn field(&self) -> &Field {
        self.generator.field()
    }

    fn length(&self) -> usize {
        self.generator.width()
    }

    fn dimension(&self) -> usize {
        self.generator.height()
    }

    fn distance(&self) -> Option<usize> {
        (self.codewords() <= QUICK_CODEWORDS).then(|| {
            let mut least = self.length();
            self.for_each_codeword(|codeword| {
                least = least.min(codeword.iter().filter(|&&symbol| symbol != 0).count())
            });
            least
        })
    }

    fn detection_bits(&self) -> usize {
        self.radius.map_or(0, |radius| detection_bits(self, radius, 0))
    }

    fn check_decodable(&self) -> Result<(), Error> {
        if self.radius == Some(0) || self.has_table() || self.codewords() <= MOST_CODEWORDS {
            return Ok(());
        }
        let (order, checks) = (self.field().order(), self.parity_check.height());
        let message = format!(
            "a table of {order}^{checks} syndromes is too large; correct=0 detects errors and fills erasures without one"
        );
        Err(Error::parameter("decoder", message))
    }

    fn describe(&self) -> Vec<(&'static str, String)> {
        let ties = if self.is_complete { "picks one on a tie" } else { "fails on a tie" };
        vec![(
            "corrects",
            self.radius.map_or(format!("to the nearest codeword, and {ties}"), |radius| format!("errors ≤ {radius}")),
        )]
    }

    fn message_positions(&self) -> Option<Vec<usize>> {
        self.unmixing.is_none().then(|| self.information_set.clone())
    }

    fn encode_word(&self, message: &[u16], word: &mut [u16]) {
        word.fill(0);
        message
            .iter()
            .zip(self.generator.rows())
            .for_each(|(&symbol, row)| self.field().arithmetic().add_multiple(word, symbol, row));
    }

    fn decode_word(&self, word: &mut [u16], erasures: &[usize]) -> Option<u16> {
        let (codeword, is_alone) = if self.radius == Some(0) || self.has_table() {
            self.look_up(word, erasures)?
        } else {
            self.search(word, erasures)
        };
        let errors = differences(&codeword, word, erasures);
        ((is_alone || self.is_complete) && errors <= self.radius.unwrap_or(errors)).then(|| {
            word.copy_from_slice(&codeword);
            (errors + erasures.len()) as u16
        })
    }

    fn read_message(&self, word: &[u16], message: &mut [u16]) {
        message.iter_mut().zip(&self.information_set).for_each(|(symbol, &position)| *symbol = word[position]);
        if let Some(unmixed) = self.unmixing.as_ref().and_then(|matrix| matrix.combine_rows(message).ok()) {
            message.copy_from_slice(&unmixed);
        }
    }
}

/// The canonical spec, with every default spelled out.
impl fmt::Display for Linear {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows: Vec<_> = self.generator.rows().map(|row| Word::from(row.to_vec()).to_text(self.field())).collect();
        write!(out, "linear(G=[{}],{}", rows.join(";"), self.field().spec_keys())?;
        self.radius.iter().try_for_each(|radius| write!(out, ",correct={radius}"))?;
        write!(out, ",decoder={})", if self.is_complete { "complete" } else { "nearest" })
    }
}
