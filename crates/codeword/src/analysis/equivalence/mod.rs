//! Whether two codes differ only in the order of their positions.

mod matching;

use alloc::vec::Vec;
use alloc::{format, vec};

use matching::Matching;

use super::Analysis;
use super::systematic::weight;
use crate::Error;
use crate::algebra::Matrix;
use crate::codes::{Linear, list};

/// In nanoseconds, without a timeout.
const PATIENCE: f64 = 1.2e11;
const MOST_INCIDENCES: usize = 1 << 26;

/// A map from one code onto another: symbol j of the image is `scales[j]` times symbol `permutation[j]`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Equivalence {
    /// Positions of the first code.
    pub permutation: Vec<usize>,
    /// All 1 if a permutation alone will do, as it always does for bits.
    pub scales: Vec<u16>,
}

impl Analysis {
    /// A map of this code onto the other, if there is one. It scales positions only if it has to.
    pub fn equivalence(&self, other: &Self) -> Result<Option<Equivalence>, Error> {
        let (code, theirs, field) = (self.code(), other.code(), self.code().field());
        if field.order() == theirs.field().order()
            && field.polynomial() != theirs.field().polynomial()
            && field.degree() > 1
        {
            return Err(Error::parameter(
                "field",
                "the codes have different field polynomials; give both the same field=",
            ));
        }
        let shape = |analysis: &Self| (analysis.code().field().order(), analysis.code().length(), analysis.size());
        let is_linear = [self, other].map(|analysis| analysis.require_linear("").is_ok());
        if shape(self) != shape(other) || is_linear[0] != is_linear[1] {
            return Ok(None);
        }
        if self.has_matrices() && other.has_matrices() && self.is_same(other) {
            return Ok(Some(Equivalence { permutation: (0..code.length()).collect(), scales: vec![1; code.length()] }));
        }
        let words = [self.telling_words(is_linear[0])?, other.telling_words(is_linear[0])?];
        let budget = self.watch.work_left().unwrap_or(PATIENCE);
        let meter = self.watch.begin("equivalence", f64::INFINITY);
        for values in [1, field.arithmetic().period()].into_iter().take(1 + usize::from(field.order() > 2)) {
            if words[0].len() * code.length() * values > MOST_INCIDENCES {
                return Err(Error::too_large(format!(
                    "{} words are too many to match; this is for small codes",
                    words[0].len()
                )));
            }
            let mut matching = Matching { field, words: [&words[0], &words[1]], values, meter: &meter, budget };
            let blank = vec![0; code.length() * values];
            if let Some(mut found) = matching.extend([blank.clone(), blank], &mut Vec::new())? {
                // A map of the duals serves the codes with its scales inverted.
                let scales = found.scales.iter_mut().filter(|_| is_linear[0] && self.counts_dual());
                scales.for_each(|scale| *scale = field.arithmetic().inverse(*scale));
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    fn is_same(&self, other: &Self) -> bool {
        let (code, field) = (self.code(), self.code().field().arithmetic());
        let base = code.codeword(&code.message(0));
        let is_shared = |mut row: Vec<u16>| {
            field.add_multiple(&mut row, 1, &base);
            other.code().contains(&row)
        };
        other.code().contains(&base) && crate::codes::linear::generator_rows(code).all(is_shared)
    }

    /// All the words of a nonlinear code. Of a linear one or its dual, the lightest that span it.
    fn telling_words(&self, is_linear: bool) -> Result<Vec<Vec<u16>>, Error> {
        if !is_linear {
            return self.codewords();
        }
        let (field, form) = (self.code().field(), self.form()?);
        let rows = if self.counts_dual() { form.dual().basis() } else { form.basis() };
        let mut words = list::codewords(&Linear::new("code", Matrix::from_rows(field, &rows)?)?).map_err(|_| {
            let message = format!(
                "{}^{} words are too many to match: the code or its dual may have at most 2^20",
                field.order(),
                rows.len()
            );
            Error::too_large(message)
        })?;
        words.sort_by_key(|word| weight(word));
        let mut count = 0;
        for alike in words.chunk_by(|a, b| weight(a) == weight(b)) {
            count += alike.len();
            if Matrix::from_rows(field, &words[..count])?.rank() == rows.len() {
                break;
            }
        }
        words.truncate(count);
        Ok(words)
    }
}
