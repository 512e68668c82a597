//! Decoding any block code to the nearest codeword.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use alloc::{format, vec};

use once_cell::race::OnceBox;

use super::patterns::{MOST_PATTERNS, Patterns, count_patterns, has_syndromes};
use super::search::{self, Search};
use super::{Cosets, TIE, distance, has_parity_check, parity_check};
use crate::Error;
use crate::algebra::Matrix;
use crate::codes::{Block, Decoding, Encoding, Guarantee, Reach, Structure, by_trials, span_of_trials};
use crate::working::{Notes, Value};

/// A search of this much work for each word costs more than any table that can be built.
const SLOW_SEARCH: u64 = 1 << 16;
/// A larger table of cosets takes seconds to build.
const QUICK_COSETS: u64 = 1 << 18;
/// The entries of a parity-check matrix that is still shown in the working.
const LARGEST_SHOWN: usize = 1024;

enum Method {
    Cosets(OnceBox<Cosets>),
    /// Only the patterns within this radius.
    Patterns(usize, OnceBox<Patterns>),
    Search(OnceBox<Search>),
    /// With the errors that the code's own decoder would correct.
    TooLarge(Option<usize>),
}

pub(crate) struct Nearest {
    code: Arc<dyn Encoding>,
    /// Whether a tie goes to one of the nearest codewords, rather than failing.
    is_complete: bool,
    method: Method,
    distance: OnceBox<usize>,
    /// A parity-check matrix, and the syndrome that codewords have.
    checks: OnceBox<(Matrix, Vec<u16>)>,
}

impl Nearest {
    /// The code with this decoder, for a family that has no better one.
    pub(crate) fn block(code: Arc<dyn Encoding>) -> Block {
        Self::build(code, false, None, None)
    }

    /// The same code with this decoder in place of its own. A `radius` lets it do with less.
    pub(crate) fn replacing(block: &Block, is_complete: bool, radius: Option<usize>) -> Block {
        let own = (block.decoding().reach() != Reach::Nearest).then(|| block.guarantee().errors);
        Self::build(block.encoding().clone(), is_complete, radius, own)
    }

    fn build(code: Arc<dyn Encoding>, is_complete: bool, radius: Option<usize>, own: Option<usize>) -> Block {
        let (search, has_checks) = (search::work(&*code), has_parity_check(&*code));
        let cosets = Cosets::size(&*code).filter(|_| has_checks);
        let patterns = radius.filter(|&radius| has_checks && has_patterns(&*code, radius));
        let method = match (cosets, search, patterns) {
            (.., Some(0)) => Method::Patterns(0, OnceBox::new()),
            (Some(cosets), Some(work), _) if cosets > 64 * work && work <= SLOW_SEARCH => {
                Method::Search(OnceBox::new())
            }
            (Some(..=QUICK_COSETS), ..) | (Some(_), _, None) => Method::Cosets(OnceBox::new()),
            (_, Some(..=SLOW_SEARCH), _) | (_, Some(_), None) => Method::Search(OnceBox::new()),
            (.., Some(radius)) => Method::Patterns(radius, OnceBox::new()),
            (None, None, None) => Method::TooLarge(own),
        };
        let decoder =
            Self { code: code.clone(), is_complete, method, distance: OnceBox::new(), checks: OnceBox::new() };
        Block::new(code, Arc::new(decoder))
    }

    fn checks(&self) -> &(Matrix, Vec<u16>) {
        self.checks.get_or_init(|| {
            let matrix = parity_check(&*self.code);
            let offset = matrix.times_column(&self.code.codeword(&vec![0; self.code.dimension()]));
            Box::new((matrix, offset))
        })
    }

    fn syndrome(&self, word: &[u16]) -> Vec<u16> {
        let ((matrix, offset), field) = (self.checks(), self.code.field().arithmetic());
        let mut syndrome = matrix.times_column(word);
        field.add_multiple(&mut syndrome, field.negate(1), offset);
        syndrome
    }

    fn subtract(&self, word: &mut [u16], pattern: impl IntoIterator<Item = (usize, u16)> + Clone, notes: Notes) {
        notes.facts(("pattern", ""), |pen| {
            let mut errors = vec![0; word.len()];
            pattern.clone().into_iter().for_each(|(position, error)| errors[position] = error);
            [("pattern", "the lightest errors with that syndrome", pen.word(&errors))]
        });
        let field = self.code.field().arithmetic();
        pattern.into_iter().for_each(|(position, error)| word[position] = field.subtract(word[position], error));
    }

    fn by_patterns(&self, patterns: &Patterns, radius: usize, word: &mut [u16], notes: Notes) -> bool {
        for _ in 0..radius {
            let (syndrome, field) = (self.syndrome(word), self.code.field().arithmetic());
            let Some((position, error)) = patterns.first_error(&syndrome) else { break };
            notes.row(("errors", "The table gives the first error of each light pattern"), |pen| {
                [
                    ("syndrome", "syndrome", pen.word(&syndrome)),
                    ("position", "position", position.into()),
                    ("value", "value", pen.element(error)),
                ]
            });
            word[position] = field.subtract(word[position], error);
        }
        notes.check(
            self.syndrome(word).iter().all(|&symbol| symbol == 0),
            "no one pattern within the radius has that syndrome",
        )
    }

    fn settle(&self, is_alone: bool, notes: Notes) -> bool {
        if !is_alone && self.is_complete {
            notes.say(|| "Other codewords are as near, and this one is taken.".into());
        }
        notes.check(is_alone || self.is_complete, TIE)
    }

    fn refusal(&self, own: Option<usize>) -> String {
        let (code, order) = (&*self.code, self.code.field().order());
        let fits = |&radius: &usize| has_patterns(code, radius);
        let advice = match own {
            Some(0) => "decoder=auto detects errors and fills erasures without one".into(),
            Some(errors) => format!("decoder=auto corrects {errors} errors without one"),
            None if !has_parity_check(code) => "only a smaller code can be decoded".into(),
            None => match (1..=self.guarantee().errors).take_while(fits).last() {
                Some(radius) => format!("correct={radius} needs only a table of the lightest errors"),
                None => "correct=0 detects errors and fills erasures without one".into(),
            },
        };
        let (checks, dimension) = (code.redundancy(), code.dimension());
        let table = match code.structure() {
            Structure::Nonlinear => "a nonlinear code has no table of syndromes".into(),
            _ => format!("a table of {order}^{checks} syndromes for {} positions is too large", code.length()),
        };
        format!("{order}^{dimension} codewords are too many to search, and {table}; {advice}")
    }
}

fn has_patterns(code: &dyn Encoding, radius: usize) -> bool {
    radius == 0 || has_syndromes(code) && count_patterns(code.field(), code.length(), radius) <= MOST_PATTERNS
}

impl Decoding for Nearest {
    fn guarantee(&self) -> Guarantee {
        let distance = *self.distance.get_or_init(|| Box::new(distance(&*self.code).least));
        match self.method {
            Method::Patterns(radius, _) => Guarantee {
                errors: radius.min((distance - 1) / 2),
                span: span_of_trials(self.code.field(), distance, radius),
            },
            _ => Guarantee::below(distance),
        }
    }

    fn reach(&self) -> Reach {
        Reach::Nearest
    }

    fn describe(&self) -> String {
        format!("the nearest codeword; a tie {}", if self.is_complete { "goes to one of them" } else { "fails" })
    }

    fn check(&self) -> Result<(), Error> {
        match self.method {
            Method::TooLarge(own) => Err(Error::parameter("decoder", self.refusal(own))),
            _ => Ok(()),
        }
    }

    fn correct(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> bool {
        match &self.method {
            Method::Search(search) => {
                let search = search.get_or_init(|| Box::new(Search::new(self.code.clone())));
                return self.settle(search.correct(word, erasures, notes), notes);
            }
            Method::TooLarge(_) => return false,
            _ => {}
        }
        let (matrix, syndrome) = (&self.checks().0, self.syndrome(word));
        notes.facts(("syndrome", ""), |pen| {
            let shown = (matrix.height() * matrix.width() <= LARGEST_SHOWN)
                .then(|| ("matrix", "$H$", Value::Matrix(matrix.clone())));
            shown.into_iter().chain([("syndrome", "the syndrome", pen.word(&syndrome))])
        });
        let column = |&position: &usize| matrix.rows().map(|row| row[position]).collect();
        let (independent, values) =
            Matrix::solve(matrix.field(), &erasures.iter().map(column).collect::<Vec<_>>(), &syndrome);
        let free: Vec<_> = independent.iter().map(|&index| erasures[index]).collect();
        let is_alone = match (values, &self.method) {
            // Erasures alone need no table.
            (Some(values), _) => {
                self.subtract(word, free.iter().copied().zip(values), notes);
                true
            }
            (None, Method::Cosets(cosets)) => {
                let (pattern, is_alone) =
                    cosets.get_or_init(|| Box::new(Cosets::new(matrix))).lightest(&syndrome, &free);
                self.subtract(word, pattern, notes);
                is_alone
            }
            (None, &Method::Patterns(radius @ 1.., ref patterns)) => {
                let patterns = patterns.get_or_init(|| Box::new(Patterns::new(matrix, radius, word.len())));
                let span = if erasures.is_empty() { 0 } else { self.guarantee().span };
                return by_trials(matrix.field(), word, erasures, span, notes, |word| {
                    self.by_patterns(patterns, radius, word, notes)
                });
            }
            _ => return notes.check(false, "the syndrome is not zero, and this decoder only detects errors"),
        };
        self.settle(is_alone && free.len() == erasures.len(), notes)
    }
}
