//! The distances between all the words of a nonlinear code.

use alloc::vec::Vec;
use alloc::{format, vec};

use rayon::prelude::*;

use super::Analysis;
use crate::Error;
use crate::codes::differences;

pub(super) struct Pairs {
    /// The unordered pairs at each distance.
    pub counts: Vec<u64>,
    pub nearest: [Vec<u16>; 2],
}

impl Analysis {
    pub(super) fn pairs(&self) -> Result<&Pairs, Error> {
        if let Some(pairs) = self.pairs.get() {
            return Ok(pairs);
        }
        let words = self.words()?;
        let (count, length, cost) = (words.height(), words.width(), 4.0 + words.width() as f64 / 4.0);
        let size = || format!("the pairs among {count} words");
        let meter = self.watch.admit("distances", cost * (count as f64).powi(2) / 2.0, size, "list fewer words")?;
        let nothing = || (vec![0; length + 1], (usize::MAX, 0, 0));
        let add_word = |(mut counts, mut nearest): (Vec<u64>, (usize, usize, usize)), later: usize| {
            for earlier in 0..later {
                let distance = differences(words.row(earlier), words.row(later), &[]);
                (counts[distance], nearest) = (counts[distance] + 1, nearest.min((distance, earlier, later)));
            }
            meter.advance(cost * later as f64).map(|()| (counts, nearest))
        };
        let join = |a: (Vec<u64>, (usize, usize, usize)), b: (Vec<u64>, _)| {
            Ok((a.0.iter().zip(b.0).map(|(a, b)| a + b).collect(), a.1.min(b.1)))
        };
        let (counts, (_, earlier, later)) =
            (1..count).into_par_iter().try_fold(nothing, add_word).try_reduce(nothing, join)?;
        Ok(self.pairs.get_or_init(|| Pairs { counts, nearest: [earlier, later].map(|row| words.row(row).into()) }))
    }
}
