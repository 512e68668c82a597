//! The dual of a code, and a code with the all-ones word added.

use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use super::{codewords, first_within, is_searched, list, through};
use crate::Error;
use crate::algebra::{Matrix, Polynomial};
use crate::codes::{Block, Distance, Encoding, Guarantee, Linear, Nearest, Structure, linear};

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
    Ok(Nearest::block(Arc::new(code.with_dual(parent.clone()))))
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
    if distance.least < 3 {
        return Ok(Nearest::block(code));
    }
    // The word is near the parent once the right constant is taken off.
    let span = parent.guarantee().span.min(distance.least - 1);
    let guarantee = |Guarantee { errors, .. }| Guarantee::below(span + 1).with_radius(Some(errors));
    Ok(through(code, parent, guarantee, move |parent, word, erasures| {
        first_within(word, erasures, span, field.order(), |constant, word| {
            let field = field.arithmetic();
            field.add_multiple(word, field.negate(constant), &ones);
            parent.decode_word(word, erasures).map(|_| field.add_multiple(word, constant, &ones)).is_some()
        })
    }))
}
