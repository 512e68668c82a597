//! Words: runs of symbols, some of which may be erased.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt::Write;

use super::number::in_field;
use super::{Fault, Parsed, element, quoted, strip_prefix_ignoring_case};
use crate::Error;
use crate::algebra::Field;

const ERASURES: [char; 2] = ['?', '*'];

/// The largest field whose symbols are single digits.
const DIGITS: u32 = 10;

/// Symbols as received, with the positions that are erased.
///
/// ```
/// use codeword::{Word, algebra::Field};
///
/// let word = Word::parse("[α^4, ?, 0xf, 9]", &Field::new(16)?)?;
/// assert_eq!((word.symbols(), word.erasures()), (&[3, 0, 15, 9][..], &[1][..]));
/// # Ok::<(), codeword::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Word {
    symbols: Vec<u16>,
    /// Ascending and distinct.
    erasures: Vec<usize>,
}

impl Word {
    /// Reads a word over `field`.
    ///
    /// Symbols are integers or powers of α (`a^5`), separated by spaces or commas; for q ≤ 10
    /// plain digits may run together. `hex:C0FFEE` is a run of bytes, or for q = 2 their bits.
    /// `?` and `*` are erasures, which hold 0. Brackets are ignored. Over GF(11), an ISBN such as
    /// `0-8044-2957-X` is read as it is printed.
    pub fn parse(text: &str, field: &Field) -> Result<Self, Error> {
        Self::read(text, field).map_err(|fault| fault.within(text))
    }

    pub(crate) fn read<'a>(text: &'a str, field: &Field) -> Parsed<'a, Self> {
        if let Some(word) = Self::read_digits(text, field) {
            return Ok(word);
        }
        let mut word = Self::default();
        if let Some(digits) = strip_prefix_ignoring_case(text.trim_start_matches(is_separator), "hex:") {
            word.read_hex(digits, field)?;
            return Ok(word);
        }
        if let Some(isbn) = isbn(text).filter(|_| field.order() == 11) {
            return Ok(isbn);
        }
        if let Some(byte) = bare_hex(text).filter(|_| field.order() > 100) {
            let message = format!(
                "{} could be hex or decimal; put hex: before the bytes, or drop the leading zeros",
                quoted(byte)
            );
            return Err(Fault::new(byte, message));
        }
        let is_plain = |c: char| c.is_ascii_digit() || ERASURES.contains(&c) || is_separator(c);
        let runs_together = field.order() <= DIGITS && text.chars().all(is_plain);
        for token in tokens(text) {
            if runs_together || token.trim_matches(ERASURES).is_empty() {
                for (index, digit) in token.char_indices() {
                    let value = digit.to_digit(10).map(|value| in_field(&token[index..=index], value.into(), field));
                    word.push(value.transpose()?);
                }
            } else {
                word.push(Some(element(token, field).map_err(|fault| with_hint(fault, token, field))?));
            }
        }
        Ok(word)
    }

    /// The usual form of a long word over a small field, in one quick pass.
    pub(super) fn read_digits(text: &str, field: &Field) -> Option<Self> {
        let order = u8::try_from(field.order()).ok().filter(|_| field.order() <= DIGITS)?;
        let is_known = |byte: u8| (byte.wrapping_sub(b'0') < order) | matches!(byte, b' ' | b',' | b';' | b'\t');
        let digits = text.bytes().filter(u8::is_ascii_digit).map(|digit| u16::from(digit - b'0'));
        text.bytes().fold(true, |all, byte| all & is_known(byte)).then(|| digits.collect::<Vec<_>>().into())
    }

    fn read_hex<'a>(&mut self, text: &'a str, field: &Field) -> Parsed<'a, ()> {
        let mut digits = text.char_indices().filter(|&(_, c)| !is_separator(c) && c != ':' && c != '_');
        while let Some((start, high)) = digits.next() {
            let Some((last, low)) = digits.next() else {
                return Err(Fault::new(&text[start..], "hex: has an odd number of digits; a byte takes two"));
            };
            let pair = &text[start..last + low.len_utf8()];
            let byte = match (high.to_digit(16), low.to_digit(16)) {
                (Some(high), Some(low)) => Some(16 * high + low),
                _ if ERASURES.contains(&high) && ERASURES.contains(&low) => None,
                _ => return Err(Fault::new(pair, format!("expected two hex digits or ??, not {}", quoted(pair)))),
            };
            if field.order() == 2 {
                (0..8).rev().for_each(|bit| self.push(byte.map(|byte| (byte >> bit & 1) as u16)));
            } else {
                self.push(byte.map(|byte| in_field(pair, byte.into(), field)).transpose()?);
            }
        }
        Ok(())
    }

    fn push(&mut self, symbol: Option<u16>) {
        if symbol.is_none() {
            self.erasures.push(self.symbols.len());
        }
        self.symbols.push(symbol.unwrap_or(0));
    }

    /// The symbols, erased ones included.
    pub fn symbols(&self) -> &[u16] {
        &self.symbols
    }

    /// The symbols of a word that must have no erasures, such as a message.
    pub fn unerased(&self) -> Result<&[u16], Error> {
        let Some(position) = self.erasures.first() else { return Ok(&self.symbols) };
        Err(Error::parameter("word", format!("position {position} is erased, but a message needs every symbol")))
    }

    /// The erased positions, ascending.
    pub fn erasures(&self) -> &[usize] {
        &self.erasures
    }

    /// Marks a position, counted from 0 at the left, as erased.
    pub fn erase(&mut self, position: usize) -> Result<(), Error> {
        if position >= self.symbols.len() {
            return Err(Error::Position { position: position as u64, length: self.symbols.len() as u64 });
        }
        if let Err(index) = self.erasures.binary_search(&position) {
            self.erasures.insert(index, position);
        }
        Ok(())
    }

    /// The symbols, `None` where erased.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<u16>> {
        let mut erasures = self.erasures.iter().peekable();
        let symbols = self.symbols.iter().enumerate();
        symbols.map(move |(position, &symbol)| erasures.next_if_eq(&&position).is_none().then_some(symbol))
    }

    /// The word in a form that [`parse`](Self::parse) reads back.
    pub fn to_text(&self, field: &Field) -> String {
        let mut text = String::new();
        for symbol in self.iter() {
            if field.order() > DIGITS && !text.is_empty() {
                text.push(' ');
            }
            match symbol {
                Some(digit @ ..10) => text.push(char::from(b'0' + digit as u8)),
                Some(symbol) => _ = write!(text, "{symbol}"),
                None => text.push('?'),
            }
        }
        text
    }
}

impl From<Vec<u16>> for Word {
    fn from(symbols: Vec<u16>) -> Self {
        Self { symbols, erasures: vec![] }
    }
}

/// Collects symbols, with `None` for an erasure.
impl FromIterator<Option<u16>> for Word {
    fn from_iter<I: IntoIterator<Item = Option<u16>>>(symbols: I) -> Self {
        let mut word = Self::default();
        symbols.into_iter().for_each(|symbol| word.push(symbol));
        word
    }
}

/// Nine or ten digits with nothing but hyphens between them, of which the tenth may be X for ten.
fn isbn(text: &str) -> Option<Word> {
    let symbol = |(index, c): (usize, char)| match c {
        'X' | 'x' if index == 9 => Some(Some(10)),
        _ if ERASURES.contains(&c) => Some(None),
        _ => c.to_digit(10).map(|digit| Some(digit as u16)),
    };
    let word: Word =
        text.trim().chars().filter(|&c| c != '-').take(11).enumerate().map(symbol).collect::<Option<_>>()?;
    matches!(word.symbols.len(), 9 | 10).then_some(word)
}

/// In a dump of bytes that happens to have no letter, the first whose value depends on the base.
fn bare_hex(text: &str) -> Option<&str> {
    let is_dump = tokens(text).all(|token| token.len() == 2 && token.bytes().all(|digit| digit.is_ascii_digit()))
        && tokens(text).any(|token| token.starts_with('0'));
    is_dump.then(|| tokens(text).find(|token| !token.starts_with('0')))?
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | ';' | '|' | '[' | ']' | '(' | ')' | '{' | '}' | '"' | '\'' | '\u{feff}')
}

/// Splits at separators, except for the brackets of an exponent such as `a^{10}`.
pub(super) fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    core::iter::from_fn(move || {
        text = text.trim_start_matches(is_separator);
        let mut end = text.find(is_separator).unwrap_or(text.len());
        if text[..end].ends_with('^') && text[end..].starts_with(['{', '(']) {
            end = text.find(['}', ')']).map_or(end, |close| close + 1);
        }
        let token;
        (token, text) = text.split_at(end);
        (!token.is_empty()).then_some(token)
    })
}

fn with_hint<'a>(mut fault: Fault<'a>, token: &str, field: &Field) -> Fault<'a> {
    if field.order() > DIGITS
        && token.len() > field.order().ilog10() as usize + 1
        && token.bytes().all(|c| c.is_ascii_digit())
    {
        fault.message += "; separate symbols by spaces or commas";
    }
    fault
}
