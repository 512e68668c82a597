//! Codes with some positions left out: punctured, where the parent's decoder takes them as erased,
//! and shortened, where they are zeros.

use alloc::format;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use super::{codewords, decode_by, is_searched, list, restricted, through};
use crate::Error;
use crate::algebra::{Field, Matrix};
use crate::codes::{Block, Distance, Encoding, Guarantee, Linear, Nearest, Order, Structure, linear};
use crate::working::Notes;

/// Up to this length, a matrix reads a punctured message faster than the parent's decoder.
const LONGEST_MATRIX: usize = 256;

/// Some of the positions of a word, and the rest. Both ascend.
#[derive(Clone)]
struct Selection {
    kept: Vec<usize>,
    missing: Vec<usize>,
}

impl Selection {
    fn without(positions: &[usize], length: usize) -> Result<Self, Error> {
        let mut is_missing = vec![false; length];
        for &position in positions {
            let fault = match is_missing.get_mut(position).map(|flag| core::mem::replace(flag, true)) {
                Some(false) => continue,
                Some(true) => format!("position {position} is given twice; keep one"),
                None => format!("position {position} is past the end: the length is {length}, counted from 0"),
            };
            return Err(Error::parameter("positions", fault));
        }
        let (missing, kept) = (0..length).partition(|&position| is_missing[position]);
        Ok(Self { kept, missing })
    }

    fn pick(&self, whole: &[u16]) -> Vec<u16> {
        self.kept.iter().map(|&position| whole[position]).collect()
    }

    /// The whole word, with zeros in the missing positions.
    fn spread(&self, part: &[u16]) -> Vec<u16> {
        let mut whole = vec![0; self.kept.len() + self.missing.len()];
        self.kept.iter().zip(part).for_each(|(&position, &symbol)| whole[position] = symbol);
        whole
    }

    /// The parent's codeword, with the missing positions erased if they are `unknown`.
    fn decode(
        &self,
        parent: &Block,
        part: &[u16],
        erasures: &[usize],
        unknown: bool,
        notes: Notes,
    ) -> Option<Vec<u16>> {
        let missing = self.missing.iter().copied().filter(|_| unknown);
        let mut erased: Vec<_> = erasures.iter().map(|&position| self.kept[position]).chain(missing).collect();
        let mut whole = self.spread(part);
        erased.sort_unstable();
        let title =
            if unknown { "With the punctured places erased" } else { "With zeros in the places that are not sent" };
        decode_by(parent, title, &mut whole, &erased, notes).map(|_| whole)
    }
}

struct Subword {
    parent: Block,
    word: Selection,
    /// The missing message symbols are zeros.
    message: Selection,
    distance: Distance,
    /// Whether the message can be read only after the missing positions are filled in.
    needs_filling: bool,
}

pub(crate) fn puncture(parent: &Block, positions: &[usize]) -> Result<Block, Error> {
    let (word, field) = (Selection::without(positions, parent.length())?, parent.field());
    let distance = Distance::at_least(parent.distance().least.saturating_sub(positions.len()));
    let can_fill =
        !is_searched(parent) && parent.decoding().check().is_ok() && positions.len() <= parent.guarantee().span;
    let is_kept = |position: &usize| word.missing.binary_search(position).is_err();
    let needs_filling = !parent.message_positions().is_some_and(|message| message.iter().all(is_kept));
    let is_linear = parent.structure() == Structure::Linear;
    let merges =
        || Error::parameter("positions", "without these positions two messages have the same word; puncture fewer");
    let code: Arc<dyn Encoding> = if !needs_filling || can_fill && (!is_linear || parent.length() > LONGEST_MATRIX) {
        let message = Selection::without(&[], parent.dimension())?;
        Arc::new(Subword { parent: parent.clone(), word: word.clone(), message, distance, needs_filling })
    } else if is_linear {
        let rows: Vec<_> = linear::generator(&**parent)?.rows().map(|row| word.pick(row)).collect();
        let generator = Some(Matrix::from_rows(field, &rows)?).filter(|rows| rows.rank() == rows.height());
        let (code, parent, positions) =
            (Linear::new("positions", generator.ok_or_else(merges)?)?, parent.clone(), positions.to_vec());
        Arc::new(code.with_distance(distance).with_dual(move || shorten_at(&parent.dual()?, &positions).ok()))
    } else {
        list(field, &codewords(&**parent)?.iter().map(|whole| word.pick(whole)).collect::<Vec<_>>())
            .map_err(|_| merges())?
    };
    if !can_fill {
        return Ok(Nearest::block(code));
    }
    let guarantee = |Guarantee { errors, span }| Guarantee::below(span - positions.len() + 1).with_radius(Some(errors));
    Ok(through(code, parent, guarantee, move |parent, part, erasures, notes| {
        word.decode(parent, part, erasures, true, notes).map(|whole| part.copy_from_slice(&word.pick(&whole))).is_some()
    }))
}

/// Without the highest places of a polynomial code, else without the first message symbols.
pub(crate) fn shorten(parent: &Block, count: usize) -> Result<Block, Error> {
    if count >= parent.dimension() {
        let most = parent.dimension() - 1;
        return Err(Error::parameter("s", format!("s must be less than the dimension: at most {most}, not {count}")));
    }
    if let Some(code) = parent.decoding().shortened(count).filter(|code| code.guarantee() == parent.guarantee()) {
        return Ok(code);
    }
    if let Some((code, positions)) = parent.shortened(count) {
        return Ok(with_zeros(code, parent, Selection::without(&Vec::from_iter(positions), parent.length())?));
    }
    let positions = match (parent.message_positions(), parent.structure()) {
        (Some(positions), _) => positions,
        (None, Structure::Linear) => linear::generator(&**parent)?.row_reduce().1,
        _ => (0..count).collect(),
    };
    shorten_at(parent, &positions[..count])
}

/// The codewords that are zero at some positions, without those.
pub(crate) fn shorten_at(parent: &Block, positions: &[usize]) -> Result<Block, Error> {
    let (word, least) = (Selection::without(positions, parent.length())?, parent.distance().least);
    let places = parent.message_positions().unwrap_or_default();
    let dropped: Vec<_> =
        (0..places.len()).filter(|&index| word.missing.binary_search(&places[index]).is_ok()).collect();
    let code: Arc<dyn Encoding> = if dropped.len() == positions.len() && dropped.len() < places.len() {
        let (message, distance) = (Selection::without(&dropped, places.len())?, Distance::at_least(least));
        Arc::new(Subword { parent: parent.clone(), word: word.clone(), message, distance, needs_filling: false })
    } else {
        let checks = |whole: &[u16]| positions.iter().map(|&position| whole[position]).collect();
        restricted(&**parent, least, checks, |whole| word.pick(whole))?
    };
    Ok(with_zeros(code, parent, word))
}

fn with_zeros(code: Arc<dyn Encoding>, parent: &Block, word: Selection) -> Block {
    let correct = move |parent: &Block, part: &mut [u16], erasures: &[usize], notes: Notes| {
        let keeps_zeros = |whole: &Vec<u16>| {
            notes.check(
                word.missing.iter().all(|&position| whole[position] == 0),
                "an error lies in a place that is not sent",
            )
        };
        let whole = word.decode(parent, part, erasures, false, notes).filter(keeps_zeros);
        whole.map(|whole| part.copy_from_slice(&word.pick(&whole))).is_some()
    };
    through(code, parent, |guarantee| guarantee, correct)
}

impl Encoding for Subword {
    fn field(&self) -> &Field {
        self.parent.field()
    }

    fn length(&self) -> usize {
        self.word.kept.len()
    }

    fn dimension(&self) -> usize {
        self.message.kept.len()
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
        let places = self.parent.message_positions()?;
        self.message.kept.iter().map(|&index| self.word.kept.binary_search(&places[index]).ok()).collect()
    }

    fn order(&self) -> Order {
        self.parent.order()
    }

    /// Puncturing and shortening are each other's duals.
    fn dual(&self) -> Option<Block> {
        let derive = if self.message.missing.is_empty() { shorten_at } else { puncture };
        derive(&self.parent.dual()?, &self.word.missing).ok()
    }

    fn encode(&self, message: &[u16], word: &mut [u16]) {
        word.copy_from_slice(&self.word.pick(&self.parent.codeword(&self.message.spread(message))));
    }

    fn explain(&self, message: &[u16], notes: Notes) {
        notes.part(|| "In the whole code".into(), || self.parent.explain(&self.message.spread(message), notes));
        notes.facts(("missing", ""), |_| {
            [(
                "positions",
                "the positions that are not sent",
                crate::working::Value::list(self.word.missing.iter().copied()),
            )]
        });
    }

    fn read_message(&self, word: &[u16], message: &mut [u16]) {
        let filled = self.needs_filling.then(|| self.word.decode(&self.parent, word, &[], true, Notes::NONE)).flatten();
        let whole = filled.unwrap_or_else(|| self.word.spread(word));
        message.copy_from_slice(&self.message.pick(&self.parent.message_of(&whole)));
    }
}
