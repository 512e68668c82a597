//! Tells a title from a row. A damaged row, or one in a notation that is not known, must not pass for a title.

use alloc::vec::Vec;

use crate::notation::{MINUS, integer};

/// Enough to judge a line by.
const MOST_WORDS: usize = 4096;
/// What programs write in place of a number.
const VALUES: [&str; 9] = ["true", "false", "nan", "na", "n/a", "null", "none", "inf", "infinity"];

pub(crate) fn words(line: &str) -> impl Iterator<Item = &str> {
    let is_separator = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"' | '\'' | '|' | '=' | ':');
    line.split(is_separator).filter(|word| !word.is_empty())
}

/// Whether a line that is no valid row is a title: it has names, and nothing that could be data.
pub fn is_title(line: &str) -> bool {
    let words: Vec<_> = words(line).take(MOST_WORDS).collect();
    if has_numbered_names(&words) {
        return true;
    }
    let hex = words.iter().filter(|word| word.len() > 1 && is_hex(word));
    let (hex, unnumbered) = (hex.clone().count(), hex.filter(|word| digits(word) == 0).count());
    let names = words.iter().filter(|word| is_name(word)).count();
    // Letters that repeat are symbols.
    let is_spelt = |word: &&str| word.chars().filter(|c| c.is_alphabetic()).count() > 1;
    let repeats = || words.iter().enumerate().take(64).any(|(index, word)| words[..index].contains(word));
    names > hex
        && names >= 2 * unnumbered
        && !words.iter().any(|word| could_be_data(word))
        && (words.iter().any(is_spelt) || !repeats())
}

/// Such as `word`, `crc32` or `bit127`.
pub(crate) fn is_name(word: &str) -> bool {
    word.starts_with(char::is_alphabetic) && !could_be_data(word)
}

fn could_be_data(word: &str) -> bool {
    let bare = word.trim_start_matches(MINUS).trim_matches(['[', ']', '{', '}']);
    let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_number = bare.parse::<f64>().is_ok() || integer(bare).is_ok() || digits(word) > 2 && is_hex(word);
    // A letter among digits is a slip; dates and sizes have other marks.
    let is_slip = match word.starts_with(char::is_alphabetic) {
        true => digits(word) > if digits(stem) == 0 { 3 } else { 2 } || digits(word) > 0 && is_misread(word),
        false => digits(word) > 0 && word.chars().all(|c| c.is_alphanumeric() || c == '.'),
    };
    is_number
        || is_slip
        || VALUES.iter().any(|value| bare.eq_ignore_ascii_case(value))
        || word.contains(['#', '^', '?', '*', char::REPLACEMENT_CHARACTER]) && !is_prose(word)
        || word.contains(char::is_control)
        || word.contains("Z(")
}

/// A word that has lost a letter to another code page, or ends a question.
fn is_prose(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_alphabetic()) && word.bytes().filter(u8::is_ascii_lowercase).count() > 2
}

/// Letters that a scanner takes digits for.
fn is_misread(word: &str) -> bool {
    word.chars().all(|c| c.is_ascii_digit() || matches!(c, 'O' | 'o' | 'I' | 'l'))
}

fn is_hex(word: &str) -> bool {
    word.bytes().all(|digit| digit.is_ascii_hexdigit())
}

fn digits(word: &str) -> usize {
    word.bytes().filter(u8::is_ascii_digit).count()
}

/// Such as `c1 c2 c3` or `b2 b1 b0`.
fn has_numbered_names(words: &[&str]) -> bool {
    let number = |word: &&str| {
        let digits = word.trim_start_matches(|c: char| c.is_alphabetic() || c == '_');
        digits.parse::<u32>().ok().filter(|_| digits.len() < word.len())
    };
    let Some(numbers) = words.iter().map(number).collect::<Option<Vec<_>>>() else { return false };
    let steps = |from: usize, to: usize| numbers.windows(2).all(|pair| pair[to].checked_sub(pair[from]) == Some(1));
    numbers.len() > 1 && (steps(0, 1) && numbers[0] <= 1 || steps(1, 0))
}

/// Whether the words are 0, 1, 2 and so on, as pandas heads its columns.
pub(super) fn counts_from_zero(line: &str) -> bool {
    words(line).zip(0u32..).all(|(word, number)| word.parse() == Ok(number))
}
