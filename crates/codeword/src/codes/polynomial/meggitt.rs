//! Meggitt's decoder. It knows only the patterns with an error in the highest place, and shifts each place there in turn.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;

use once_cell::race::OnceBox;

use super::PolynomialCode;
use crate::Error;
use crate::codes::linear::{MOST_PATTERNS, Patterns, count_patterns, has_syndromes};
use crate::codes::{Decoding, Distance, Encoding, Guarantee, by_trials, span_of_trials};
use crate::working::Notes;

pub(crate) struct Meggitt {
    code: Arc<PolynomialCode>,
    radius: usize,
    patterns: OnceBox<Patterns>,
}

/// The patterns of up to `radius` errors that have one in the highest place.
fn table_size(code: &PolynomialCode, radius: usize) -> u64 {
    let rest = radius.checked_sub(1).map_or(0, |rest| count_patterns(code.field(), code.length() - 1, rest));
    rest.saturating_mul((code.field().order() - 1).into())
}

fn fits(code: &PolynomialCode, radius: usize) -> bool {
    radius <= 1 || has_syndromes(code) && table_size(code, radius) <= MOST_PATTERNS
}

fn capacity(code: &PolynomialCode) -> usize {
    (code.distance.least - 1) / 2
}

impl Meggitt {
    /// To the code's capacity. If that table is too large, one for `radius` errors will do.
    pub(crate) fn new(code: Arc<PolynomialCode>, radius: Option<usize>) -> Self {
        let radius = radius.filter(|_| !fits(&code, capacity(&code))).unwrap_or(usize::MAX).min(capacity(&code));
        Self { code, radius, patterns: OnceBox::new() }
    }

    /// As far as a table can go.
    pub(super) fn largest(code: Arc<PolynomialCode>) -> Self {
        let radius = (0..=capacity(&code)).take_while(|&radius| fits(&code, radius)).last();
        Self::new(code, radius)
    }

    pub(super) fn size(&self) -> u64 {
        table_size(&self.code, self.radius)
    }

    /// The error in the highest place, given the syndrome that a one there has.
    fn highest_error(&self, syndrome: &[u16], highest: &[u16]) -> Option<u16> {
        if self.radius > 1 {
            let patterns = || Box::new(Patterns::new(&self.code.descending_checks(), self.radius, 1));
            return Some(self.patterns.get_or_init(patterns).first_error(syndrome)?.1);
        }
        // A single error gives a multiple of that, so no field is too large.
        let (field, terms) = (self.code.field().arithmetic(), syndrome.iter().zip(highest));
        let error = terms.clone().find(|(_, unit)| **unit != 0).map(|(&term, &unit)| field.divide(term, unit))?;
        terms.clone().all(|(&term, &unit)| term == field.multiply(error, unit)).then_some(error)
    }

    fn correct_errors(&self, word: &mut [u16], notes: Notes) -> bool {
        let (code, field, mut syndrome) = (&self.code, self.code.field().arithmetic(), self.code.remainder(word));
        let is_zero = |syndrome: &[u16]| syndrome.iter().all(|&term| term == 0);
        code.note_remainder(&syndrome, notes);
        if is_zero(&syndrome) || self.radius == 0 {
            return notes.check(is_zero(&syndrome), "the remainder is not zero, and this code only detects errors");
        }
        let highest = code.powers().nth(word.len() - 1).unwrap_or_default();
        let is_corrected = (0..word.len()).rev().any(|degree| {
            let error = self.highest_error(&syndrome, &highest);
            notes.row(
                ("meggitt", "Meggitt's decoder shifts each place to the top, and looks its syndrome up"),
                |pen| {
                    [
                        ("shift", "shift", (word.len() - 1 - degree).into()),
                        ("position", "position", code.place(degree).into()),
                        ("syndrome", "syndrome", pen.polynomial(&syndrome)),
                        ("error", "error there", pen.element(error.unwrap_or(0))),
                    ]
                },
            );
            if let Some(error) = error {
                code.subtract(word, degree, error);
                field.add_multiple(&mut syndrome, field.negate(error), &highest);
            }
            code.shift(&mut syndrome);
            is_zero(&syndrome)
        });
        notes.check(is_corrected, "after all the shifts, the syndrome is still not zero")
    }
}

impl Decoding for Meggitt {
    fn guarantee(&self) -> Guarantee {
        Guarantee {
            errors: self.radius,
            span: span_of_trials(self.code.field(), self.code.distance.least, self.radius),
        }
    }

    fn describe(&self) -> String {
        match self.radius {
            0 => "the remainder by the generator, which only detects".into(),
            _ => format!("Meggitt's, with a table of size {}", self.size()),
        }
    }

    fn shortfall(&self) -> Option<String> {
        let (Distance { least, is_exact }, radius) = (self.code.distance, self.radius);
        let what = if is_exact { format!("{}", (least - 1) / 2) } else { "perhaps more".into() };
        (radius < if is_exact { capacity(&self.code) } else { self.code.redundancy() / 2 }).then(|| {
            format!(
                "this code is too large to decode in full: the decoder corrects {radius} errors, and the code {what}"
            )
        })
    }

    fn check(&self) -> Result<(), Error> {
        if fits(&self.code, self.radius) {
            return Ok(());
        }
        let message = format!(
            "the Meggitt table for {} errors, of {}{} patterns, is too large; use decoder=auto, or correct={}",
            self.radius,
            if self.size() == u64::MAX { "over " } else { "" },
            self.size(),
            Self::largest(self.code.clone()).radius
        );
        Err(Error::parameter("decoder", message))
    }

    fn correct(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> bool {
        !erasures.is_empty() && self.code.fill(word, erasures, notes)
            || by_trials(self.code.field(), word, erasures, self.guarantee().span, notes, |word| {
                self.correct_errors(word, notes)
            })
    }
}
