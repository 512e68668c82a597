//! Decoding a row column by column, when more blocks are in doubt than erasures could replace.

use codeword::{ReedSolomon, ShardCode};

use super::locate::shared_errors;
use super::source::State;
use crate::Result;

/// The columns that are taken to share their bursts: a small sector.
const STRETCH: usize = 512;
/// After so many failures in a row, the rest wait until the burst is located.
const PATIENCE: usize = 24;

struct Columns<'a, 'b> {
    code: &'a ReedSolomon,
    blocks: &'a mut [&'b mut [u8]],
    states: &'a [State],
    /// The parity as received, less that of the data as received. It has the syndromes of the whole word.
    remainders: Vec<u8>,
    /// The corrections to each block within the stretch.
    corrections: Vec<usize>,
}

impl Columns<'_, '_> {
    fn remainder(&self, column: usize) -> impl Iterator<Item = u8> {
        self.remainders[column..].iter().step_by(self.blocks[0].len()).copied()
    }

    /// A bold correction may use up the checks that would show it to be wrong.
    fn correct(&mut self, column: usize, erased: &[usize], is_bold: bool) -> bool {
        let (data, mut word) = (self.code.dimension(), [0; 255]);
        let word = &mut word[..self.code.length()];
        word[data..].iter_mut().zip(self.remainder(column)).for_each(|(symbol, term)| *symbol = term);
        let Ok(changed) = self.code.decode_with_erasures(word, erased) else { return false };
        word[data..].iter_mut().zip(self.remainder(column)).for_each(|(symbol, term)| *symbol ^= term);
        let errors = changed - erased.len();
        let is_sure = errors == 0 || errors > 4 || changed + errors + 2 <= self.code.redundancy();
        let wrong = || word.iter().enumerate().filter(|(_, error)| **error != 0);
        let is_accepted = (is_sure || is_bold) && wrong().all(|(stripe, _)| self.states[stripe] != State::Good);
        for (stripe, error) in wrong().filter(|_| is_accepted) {
            self.blocks[stripe][column] ^= error;
            self.corrections[stripe] += 1;
        }
        is_accepted
    }

    /// Leaves in `pending` the columns that it could not correct.
    fn correct_all(&mut self, pending: &mut Vec<usize>, erased: &[usize], is_bold: bool) {
        let mut failures = 0;
        pending.retain(|&column| {
            failures = if failures < PATIENCE && self.correct(column, erased, is_bold) { 0 } else { failures + 1 };
            failures > 0
        });
    }

    /// Tells whether most of them came right.
    fn correct_stretch(&mut self, mut pending: Vec<usize>, missing: &[usize], width: usize) -> Result<bool> {
        self.corrections.fill(0);
        self.correct_all(&mut pending, missing, false);
        // A burst that errors could just explain shows in the corrections. As erasures it leaves room for more.
        let is_ruined = |stripe: &usize| missing.contains(stripe) || 4 * self.corrections[*stripe] > width;
        let (mut erased, mut before): (Vec<_>, _) = ((0..self.states.len()).filter(is_ruined).collect(), usize::MAX);
        if erased.len() > missing.len() {
            self.correct_all(&mut pending, &erased, false);
        }
        while pending.len() >= PATIENCE && pending.len() < before {
            before = pending.len();
            let mut remainders = pending.iter().cycle().map(|&column| self.remainder(column).collect());
            let found = shared_errors(self.code.field(), self.code.length(), &mut remainders, missing)?;
            drop(remainders);
            let Some(found) = found else { break };
            erased = [missing, &found].concat();
            self.correct_all(&mut pending, &erased, false);
            self.correct_all(&mut pending, missing, false);
        }
        let is_mostly_right = 2 * pending.len() <= width;
        if is_mostly_right {
            self.correct_all(&mut pending, &erased, true);
        }
        Ok(is_mostly_right)
    }
}

/// Corrects what it can. Tells whether every column is then a codeword.
pub(super) fn correct(
    code: &ReedSolomon,
    shards: &ShardCode,
    blocks: &mut [&mut [u8]],
    states: &[State],
) -> Result<bool> {
    let size = blocks[0].len();
    let missing: Vec<_> = (0..states.len()).filter(|&stripe| states[stripe] == State::Missing).collect();
    let (remainders, dirty) = remainders(shards, blocks)?;
    let mut columns = Columns { code, blocks, states, remainders, corrections: vec![0; states.len()] };
    for stretch in dirty.chunk_by(|a, b| a / STRETCH == b / STRETCH) {
        if !columns.correct_stretch(stretch.into(), &missing, size.min(STRETCH))? {
            return Ok(false);
        }
    }
    Ok(dirty.is_empty() || self::remainders(shards, blocks)?.1.is_empty())
}

/// With the columns in which they are not zero.
fn remainders(code: &ShardCode, blocks: &[&mut [u8]]) -> Result<(Vec<u8>, Vec<usize>)> {
    let (size, (data, parity)) = (blocks[0].len(), blocks.split_at(code.dimension()));
    let (mut remainders, mut any) = (vec![0; parity.len() * size], vec![0; size]);
    code.encode(data, &mut remainders.chunks_mut(size).collect::<Vec<_>>())?;
    for (remainder, received) in remainders.chunks_mut(size).zip(parity) {
        for ((term, any), byte) in remainder.iter_mut().zip(&mut any).zip(received.iter()) {
            *term ^= byte;
            *any |= *term;
        }
    }
    Ok((remainders, (0..size).filter(|&column| any[column] != 0).collect()))
}
