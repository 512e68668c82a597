//! Error trapping. The word is shifted until its errors all lie in the check places, where the syndrome is the errors.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use alloc::{format, vec};

use once_cell::race::OnceBox;

use super::{PolynomialCode, burst};
use crate::Error;
use crate::algebra::Polynomial;
use crate::codes::{Decoding, Encoding, Guarantee, Reach, by_trials, span_of_trials};
use crate::working::Notes;

#[derive(Clone, Copy)]
enum Trap {
    /// At most so many errors.
    Weight(usize),
    /// Errors within so many places in a row.
    Burst(usize),
}

pub(crate) struct Trapping {
    code: Arc<PolynomialCode>,
    trap: Trap,
    rewind: OnceBox<Polynomial>,
}

impl Trapping {
    pub(crate) fn errors(code: Arc<PolynomialCode>) -> Self {
        Self::new(Trap::Weight((code.distance.least - 1) / 2), code)
    }

    /// For bursts of up to `length`, by default the longest that the code corrects.
    pub(crate) fn bursts(code: Arc<PolynomialCode>, length: Option<usize>) -> Result<Self, Error> {
        let limit = burst::limit(&code)?;
        match length.unwrap_or(limit) {
            length if length <= limit => Ok(Self::new(Trap::Burst(length), code)),
            length => {
                Err(Error::parameter("burst", format!("this code corrects bursts of at most {limit}, not {length}")))
            }
        }
    }

    fn new(trap: Trap, code: Arc<PolynomialCode>) -> Self {
        Self { code, trap, rewind: OnceBox::new() }
    }

    /// x^(−n), with which the shifts of a shortened code end where they would in a cyclic one.
    fn rewind(&self) -> &Polynomial {
        self.rewind.get_or_init(|| {
            let (code, field, generator) = (&self.code, self.code.field().arithmetic(), &self.code.generator);
            let steps = if code.is_cyclic() { 0 } else { code.length };
            let mut terms = vec![0; steps + generator.coefficients().len()];
            terms[0] = 1;
            // Multiples of g clear the lowest terms. Squaring would take far longer for a code of low rate.
            for step in 0..steps {
                let factor = field.negate(field.divide(terms[step], generator.coefficients()[0]));
                field.add_multiple(&mut terms[step..], factor, generator.coefficients());
            }
            Box::new(Polynomial::trimmed(code.field(), terms.split_off(steps)))
        })
    }

    /// The most errors, or the longest burst.
    pub(crate) fn limit(&self) -> usize {
        let (Trap::Weight(limit) | Trap::Burst(limit)) = self.trap;
        limit
    }

    fn correct_errors(&self, word: &mut [u16], notes: Notes) -> bool {
        let (code, length) = (&self.code, word.len());
        let received = Polynomial::trimmed(code.field(), code.remainder(word));
        code.note_remainder(received.coefficients(), notes);
        let mut syndrome = received.multiply_modulo(self.rewind(), &code.generator).coefficients().to_vec();
        syndrome.resize(code.redundancy(), 0);
        if !code.is_cyclic() {
            notes.facts(("rewind", ""), |pen| {
                [(
                    "factor",
                    "the code is shortened, so $s_0$ is that times $x^{−n}$, which is",
                    pen.polynomial(self.rewind().coefficients()),
                )]
            });
        }
        for shift in 0..=length {
            let mut terms = syndrome.iter().copied().enumerate().filter(|&(_, term)| term != 0);
            notes.row(
                ("trapping", "Each shift multiplies the syndrome by $x$, until the errors are trapped in it"),
                |pen| {
                    [
                        ("shift", "shift $i$", shift.into()),
                        ("syndrome", "$s_i(x)$", pen.polynomial(&syndrome)),
                        ("weight", "weight", terms.clone().count().into()),
                        ("degree", "degree", terms.clone().next_back().map(|(degree, _)| degree).into()),
                    ]
                },
            );
            let is_trapped = match self.trap {
                Trap::Weight(radius) => terms.clone().nth(radius).is_none(),
                Trap::Burst(burst) => terms.clone().all(|(degree, _)| degree < burst),
            };
            if is_trapped && (code.is_cyclic() || terms.clone().all(|(degree, _)| degree < shift)) {
                let errors: Vec<_> = terms.by_ref().collect();
                let back = |degree: usize| (degree + length - shift) % length;
                notes.facts(("pattern", ""), |pen| {
                    let mut pattern = vec![0; length];
                    errors.iter().for_each(|&(degree, error)| pattern[back(degree)] = error);
                    [("pattern", "shifted back, $e(x)$", pen.polynomial(&pattern))]
                });
                return errors.into_iter().all(|(degree, error)| code.subtract(word, back(degree), error).is_some());
            }
            code.shift(&mut syndrome);
        }
        notes.fail(|| match self.trap {
            Trap::Weight(radius) => format!("no shift of the syndrome has a weight of at most {radius}"),
            Trap::Burst(burst) => format!("no shift of the syndrome has a degree below {burst}"),
        });
        false
    }
}

impl Decoding for Trapping {
    fn guarantee(&self) -> Guarantee {
        let (code, distance) = (&self.code, self.code.distance.least);
        match self.trap {
            Trap::Weight(radius) => {
                // However e errors lie on a circle of n places, they leave a gap of k if e·k < n.
                let errors = radius.min(if code.is_cyclic() { (code.length - 1) / code.dimension() } else { 1 });
                Guarantee { errors, span: span_of_trials(code.field(), distance, errors) }
            }
            Trap::Burst(length) => Guarantee { errors: length.min(1), span: (distance - 1).min(2) },
        }
    }

    fn reach(&self) -> Reach {
        Reach::Open
    }

    fn radius(&self) -> Option<usize> {
        Some(self.limit())
    }

    fn describe(&self) -> String {
        let around = if self.code.is_cyclic() { ", also round the end of the word" } else { "" };
        match self.trap {
            Trap::Weight(radius) => {
                format!("error trapping: up to {radius} errors within {} places{around}", self.code.redundancy())
            }
            Trap::Burst(length) => format!("burst trapping: any burst of up to {length} places{around}"),
        }
    }

    fn correct(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> bool {
        let (code, span) = (&self.code, self.code.distance.least - 1);
        match self.trap {
            _ if erasures.is_empty() => self.correct_errors(word, notes),
            Trap::Burst(_) => code.fill(word, erasures, notes),
            Trap::Weight(_) => {
                erasures.len() <= span && code.fill(word, erasures, notes)
                    || by_trials(code.field(), word, erasures, span, notes, |word| self.correct_errors(word, notes))
            }
        }
    }
}
