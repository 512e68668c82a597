//! The dual of a code, and a code with the all-ones word added.

use alloc::format;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use super::{Through, codewords, is_searched, list, through};
use crate::Error;
use crate::algebra::{Matrix, Polynomial};
use crate::codes::{Block, Distance, Encoding, Guarantee, Linear, Nearest, Reach, Structure, linear};
use crate::working::Notes;

/// The words that are orthogonal to every codeword.
pub(crate) fn dual(parent: &Block) -> Result<Block, Error> {
    let is_linear = parent.structure() == Structure::Linear;
    if let Some(dual) = is_linear.then(|| parent.dual()).flatten() {
        return Ok(dual);
    }
    if !is_linear {
        let words = Matrix::from_rows(parent.field(), &codewords(&**parent)?)?;
        return Ok(Nearest::block(Arc::new(Linear::from_parity_check(&words)?.0)));
    }
    let code = match parent.polynomial().filter(|_| linear::has_parity_check(&**parent)) {
        Some(code) => super::span_of(&code.parity_check(), 1)?,
        None => Linear::from_parity_check(&linear::generator(&**parent)?)?.0,
    };
    let parent = parent.clone();
    Ok(Nearest::block(Arc::new(code.with_dual(move || Some(parent.clone())))))
}

pub(crate) fn augment(parent: &Block) -> Result<Block, Error> {
    let (field, ones) = (parent.field().clone(), vec![1; parent.length()]);
    if parent.structure() != Structure::Linear {
        let (words, mut known) = (codewords(&**parent)?, hashbrown::HashSet::new());
        linear::check_size("code", words.len().saturating_mul(field.order() as usize), ones.len())?;
        let moved = |constant: u32| {
            let add =
                |word: &Vec<u16>| word.iter().map(|&symbol| field.arithmetic().add(symbol, constant as u16)).collect();
            words.iter().map(add).collect::<Vec<Vec<_>>>()
        };
        let words: Vec<_> = (0..field.order()).flat_map(moved).filter(|word| known.insert(word.clone())).collect();
        return Ok(Nearest::block(list(&field, &words)?));
    }
    if parent.contains(&ones) {
        return Ok(parent.clone());
    }
    if let Some(code) = parent.polynomial().filter(|code| code.is_cyclic()) {
        let generator = Polynomial::trimmed(&field, ones.clone()).gcd(code.generator());
        return Ok(code.with_generator(&generator)?.into_block());
    }
    let generator = linear::generator(&**parent)?;
    let code =
        Linear::new("code", Matrix::from_rows(&field, &generator.rows().chain([&ones[..]]).collect::<Vec<_>>())?)?;
    let distance = if is_searched(parent) { Distance::at_least(1) } else { linear::distance(&code) };
    let code: Arc<dyn Encoding> = Arc::new(code.with_distance(distance));
    if is_searched(parent) || distance.is_exact && distance.least < 3 {
        return Ok(Nearest::block(code));
    }
    // The word is near the parent once the right constant is taken off.
    let correct = move |parent: &Block, word: &mut [u16], erasures: &[usize], notes: Notes| {
        let attempt = |constant: u32| {
            let (field, mut moved) = (field.arithmetic(), word.to_vec());
            field.add_multiple(&mut moved, field.negate(constant as u16), &ones);
            let changed = notes.part(
                || format!("With {constant} taken off each symbol"),
                || parent.decode_noted(&mut moved, erasures, notes),
            )?;
            field.add_multiple(&mut moved, constant as u16, &ones);
            Some((changed, moved))
        };
        let mut found: Vec<_> = (0..field.order()).filter_map(attempt).collect();
        found.sort_unstable();
        let is_tied = found.get(1).is_some_and(|second| second.0 == found[0].0);
        notes
            .need(found.first(), "no constant brings the word near the smaller code")
            .filter(|_| notes.check(!is_tied, linear::TIE))
            .map(|(_, nearest)| word.copy_from_slice(nearest))
            .is_some()
    };
    let Guarantee { errors, span } = parent.guarantee();
    let guarantee = Guarantee::below(distance.least.min(span + 1)).with_radius(Some(errors));
    if distance.is_exact {
        return Ok(through(code, parent, |_| guarantee, correct));
    }
    // With no distance to stop at, it goes as far as the parent does.
    Ok(Block::new(code, Arc::new(Through { parent: parent.clone(), guarantee, reach: Reach::Open, correct })))
}
