//! A code with one more symbol, which makes the sum zero.

use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::{by_guess, decode_by, first_within, sum, through};
use crate::Error;
use crate::algebra::Field;
use crate::codes::{Block, Distance, Encoding, Guarantee, Order, Reach, Structure, check_length};
use crate::working::Notes;

pub(crate) struct Extended {
    parent: Arc<dyn Encoding>,
    distance: Distance,
}

impl Extended {
    pub(crate) fn new(parent: Arc<dyn Encoding>) -> Self {
        let Distance { least, is_exact } = parent.distance();
        let is_binary = parent.field().order() == 2;
        let distance =
            if is_binary { Distance { least: least + least % 2, is_exact } } else { Distance::at_least(least) };
        Self { parent, distance }
    }
}

fn balance(field: &Field, word: &mut [u16]) {
    if let Some((last, body)) = word.split_last_mut() {
        *last = field.arithmetic().negate(sum(field, body));
    }
}

/// Decodes all but the last symbol, and counts the errors there.
fn decode_body(code: &Block, word: &mut [u16], erasures: &[usize], notes: Notes) -> Option<usize> {
    let erasures = erasures.strip_suffix(&[code.length()]).unwrap_or(erasures);
    decode_by(code, "Without the last symbol", &mut word[..code.length()], erasures, notes)
        .map(|changed| changed as usize - erasures.len())
}

/// Where the parent goes beyond what it is sure of, the last symbol must bear it out.
fn by_parent(parent: &Block, word: &mut [u16], erasures: &[usize], notes: Notes) -> bool {
    let (last, received) = (parent.length(), word[parent.length()]);
    let Some(errors) = decode_body(parent, word, erasures, notes) else { return false };
    balance(parent.field(), word);
    let is_sure = parent.decoding().reach() == Reach::Bounded || errors < parent.guarantee().errors;
    notes.facts(("last", ""), |pen| [("symbol", "the last symbol, for a sum of zero", pen.element(word[last]))]);
    notes.check(
        is_sure || word[last] == received || erasures.last() == Some(&last),
        "the last symbol does not bear that out",
    )
}

/// For a polynomial code beyond GF(2): its words whose sum is zero, and a word whose sum is one.
fn balanced_part(parent: &Block) -> Option<(Block, Vec<u16>)> {
    let (field, mut message) = (parent.field(), vec![0; parent.dimension()]);
    let code = parent.polynomial().filter(|_| field.order() > 2 && parent.decoding().reach() == Reach::Bounded)?;
    message[parent.order().degree(0, parent.dimension())] = 1;
    let word = parent.codeword(&message);
    let total = Some(sum(field, &word)).filter(|&total| total != 0)?;
    let unit = word.iter().map(|&symbol| field.arithmetic().divide(symbol, total)).collect();
    Some((code.with_generator(&code.generator().with_root(1)).ok()?.into_block(), unit))
}

pub(crate) fn extend(parent: &Block) -> Result<Block, Error> {
    check_length("code", parent.length() as u64 + 1)?;
    let mut code = Extended::new(parent.encoding().clone());
    if parent.field().order() == 2 {
        let guarantee = |Guarantee { errors, span }| Guarantee { errors, span: span | 1 };
        return Ok(through(Arc::new(code), parent, guarantee, |parent, word, erasures, notes| {
            by_guess(word, erasures, parent.guarantee().span, notes, |word, erasures| {
                by_parent(parent, word, erasures, notes)
            })
        }));
    }
    let Some((balanced, unit)) =
        balanced_part(parent).filter(|(part, _)| part.guarantee().span > parent.guarantee().span)
    else {
        return Ok(through(Arc::new(code), parent, |guarantee| guarantee, by_parent));
    };
    let (Guarantee { errors, span }, Distance { least, is_exact }) = (parent.guarantee(), parent.distance());
    if balanced.distance().least > least {
        code.distance = Distance { least: least + 1, is_exact };
    }
    let errors = if errors == span / 2 { span.div_ceil(2).min(balanced.guarantee().errors) } else { errors };
    // If the last symbol is wrong, the rest is within the parent's reach. If it is right, it tells their sum.
    Ok(through(
        Arc::new(code),
        parent,
        |_| Guarantee { errors, span: span + 1 },
        move |parent, word, erasures, notes| {
            first_within(word, erasures, span + 1, 2, notes, |attempt, word| {
                let (field, last) = (parent.field().arithmetic(), word[unit.len()]);
                if attempt == 0 {
                    return by_parent(parent, word, erasures, notes);
                }
                notes.say(|| {
                    "The last symbol is trusted: a codeword with its sum is taken off, which leaves one more root."
                        .into()
                });
                field.add_multiple(word, last, &unit);
                decode_body(&balanced, word, erasures, notes)
                    .map(|_| field.add_multiple(word, field.negate(last), &unit))
                    .is_some()
            })
        },
    ))
}

impl Encoding for Extended {
    fn field(&self) -> &Field {
        self.parent.field()
    }

    fn length(&self) -> usize {
        self.parent.length() + 1
    }

    fn dimension(&self) -> usize {
        self.parent.dimension()
    }

    fn distance(&self) -> Distance {
        self.distance
    }

    fn structure(&self) -> Structure {
        self.parent.structure()
    }

    fn listed_messages(&self) -> Option<usize> {
        self.parent.listed_messages()
    }

    fn message_positions(&self) -> Option<Vec<usize>> {
        self.parent.message_positions()
    }

    fn order(&self) -> Order {
        self.parent.order()
    }

    fn shortened(&self, count: usize) -> Option<(Arc<dyn Encoding>, Range<usize>)> {
        let (parent, positions) = self.parent.shortened(count)?;
        Some((Arc::new(Self { parent, distance: Distance::at_least(self.distance.least) }), positions))
    }

    fn twin(&self) -> Option<Arc<dyn Encoding>> {
        Some(Arc::new(Self::new(self.parent.twin()?)))
    }

    fn is_balanced(&self) -> bool {
        true
    }

    fn encode(&self, message: &[u16], word: &mut [u16]) {
        self.parent.encode(message, &mut word[..self.parent.length()]);
        balance(self.field(), word);
    }

    fn explain(&self, message: &[u16], notes: Notes) {
        notes.part(|| "Without the last symbol".into(), || self.parent.explain(message, notes));
        notes.facts(("last", ""), |pen| {
            let last = self.field().arithmetic().negate(sum(self.field(), &self.parent.codeword(message)));
            [("symbol", "the last symbol, for a sum of zero", pen.element(last))]
        });
    }

    fn read_message(&self, word: &[u16], message: &mut [u16]) {
        self.parent.read_message(&word[..self.parent.length()], message);
    }
}
