//! Arrays of words.

use std::ops::Range;

use codeword::{Error, Outcomes, ReedSolomon, Symbol};
use numpy::{PyReadonlyArrayDyn, PyReadwriteArrayDyn};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::arrays::{Room, Symbols, with_slice};
use crate::error::Result;
use crate::patience::{LANES, in_slices_from};

/// The words that are corrected in a copy together: they stay in the second cache.
const TILE: usize = 8 * LANES;
/// So many short Reed–Solomon words take a fraction of a second, whatever is wrong with them.
const QUICK_WORDS: usize = 4 * TILE;
/// The count of a word that failed.
const FAILED: i64 = -1;

#[derive(FromPyObject)]
enum Soft<'py> {
    Bytes(PyReadonlyArrayDyn<'py, i8>),
    Floats(PyReadonlyArrayDyn<'py, f32>),
}

#[pyclass(frozen, module = "codeword._native")]
pub struct Batch(pub codeword::Batch);

#[pymethods]
impl Batch {
    #[getter]
    fn message_length(&self) -> usize {
        self.0.message_length()
    }

    #[getter]
    fn word_length(&self) -> usize {
        self.0.word_length()
    }

    fn encode(&self, py: Python, messages: Symbols, mut words: Room) -> Result<()> {
        if let (Some((codec, _)), Symbols::Narrow(messages), Room::Narrow(words)) =
            (self.0.as_reed_solomon(), &messages, &mut words)
        {
            let encode = |messages: &[u8], words: &mut [u8]| codec.encode_many(messages, words);
            return self.encode_with(py, messages.as_slice()?, words.as_slice_mut()?, encode);
        }
        with_slice!(messages, {
            with_slice!(mut words, self.encode_with(py, messages, words, |from, to| self.0.encode(from, to)))
        })
    }

    fn decode(
        &self,
        py: Python,
        words: Symbols,
        erased: Option<PyReadonlyArrayDyn<bool>>,
        mut messages: Room,
        mut counts: PyReadwriteArrayDyn<i64>,
    ) -> Result<()> {
        let (counts, length) = (counts.as_slice_mut()?, self.0.word_length());
        if let (Some((codec, start)), Symbols::Narrow(words), None, Room::Narrow(messages)) =
            (self.0.as_reed_solomon(), &words, &erased, &mut messages)
        {
            let words = words.as_slice()?;
            return self.by_words(py, messages.as_slice_mut()?, counts, |range, messages, counts| {
                decode_bytes(codec, start, &words[scaled(range, length)], messages, counts)
            });
        }
        let erased = erased.as_ref().map(|mask| mask.as_slice()).transpose()?;
        with_slice!(words, with_slice!(mut messages, self.decode_hard(py, words, erased, messages, counts)))
    }

    fn decode_soft(
        &self,
        py: Python,
        values: Soft,
        mut messages: Room,
        mut counts: PyReadwriteArrayDyn<i64>,
    ) -> Result<()> {
        let (counts, bits) = (counts.as_slice_mut()?, self.0.word_bits());
        with_slice!(mut messages, {
            match &values {
                Soft::Bytes(values) => {
                    let values = values.as_slice()?;
                    self.by_words(py, messages, counts, |range, messages, counts| {
                        self.0.decode_soft(&values[scaled(range, bits)], messages).map(|found| note(&found, counts))
                    })
                }
                Soft::Floats(values) => {
                    let values = values.as_slice()?;
                    self.by_words(py, messages, counts, |range, messages, counts| {
                        self.0.decode_floats(&values[scaled(range, bits)], messages).map(|found| note(&found, counts))
                    })
                }
            }
        })
    }
}

impl Batch {
    fn encode_with<M: Symbol, W: Symbol>(
        &self,
        py: Python,
        messages: &[M],
        words: &mut [W],
        encode: impl Fn(&[M], &mut [W]) -> std::result::Result<(), Error> + Sync,
    ) -> Result<()> {
        let length = self.0.message_length();
        self.by_words(py, words, &mut vec![(); messages.len() / length], |range, words, _| {
            encode(&messages[scaled(range, length)], words)
        })
    }

    fn decode_hard<W: Symbol, M: Symbol>(
        &self,
        py: Python,
        words: &[W],
        erased: Option<&[bool]>,
        messages: &mut [M],
        counts: &mut [i64],
    ) -> Result<()> {
        self.by_words(py, messages, counts, |range, messages, counts| {
            let range = scaled(range, self.0.word_length());
            let erased = erased.map_or(&[][..], |mask| &mask[range.clone()]);
            self.0.decode(&words[range], erased, messages).map(|found| note(&found, counts))
        })
    }

    /// Gives `work` the numbers of some words, with their part of the output and of the counts.
    fn by_words<T: Send, Count: Send>(
        &self,
        py: Python,
        output: &mut [T],
        counts: &mut [Count],
        work: impl Fn(Range<usize>, &mut [T], &mut [Count]) -> std::result::Result<(), Error> + Sync,
    ) -> Result<()> {
        let width = output.len() / counts.len().max(1);
        let is_quick = self.0.word_length() <= 255 && self.0.as_reed_solomon().is_some();
        in_slices_from(py, if is_quick { QUICK_WORDS } else { 1 }, counts.len(), self.0.word_length(), |slice| {
            let (output, counts) = (&mut output[scaled(slice.clone(), width)], &mut counts[slice.clone()]);
            let share = match rayon::current_num_threads() {
                1 => return Ok(work(slice, output, counts)?),
                threads => slice.len().div_ceil(threads),
            };
            let piece = if share >= LANES { (share / 4).next_multiple_of(LANES) } else { share };
            let pieces = output.par_chunks_mut(piece * width).zip(counts.par_chunks_mut(piece)).enumerate();
            Ok(pieces.try_for_each(|(index, (output, counts))| {
                let first = slice.start + index * piece;
                work(first..first + counts.len(), output, counts)
            })?)
        })
    }
}

/// The message of a word begins at `start`.
fn decode_bytes(
    codec: &ReedSolomon,
    start: usize,
    words: &[u8],
    messages: &mut [u8],
    counts: &mut [i64],
) -> std::result::Result<(), Error> {
    let (tiles, mut copy) = (words.chunks(TILE * codec.length()), Vec::new());
    for ((words, messages), counts) in
        tiles.zip(messages.chunks_mut(TILE * codec.dimension())).zip(counts.chunks_mut(TILE))
    {
        words.clone_into(&mut copy);
        note(&codec.decode_many(&mut copy)?, counts);
        for (message, word) in messages.chunks_mut(codec.dimension()).zip(copy.chunks(codec.length())) {
            message.copy_from_slice(&word[start..][..message.len()]);
        }
    }
    Ok(())
}

fn note(outcomes: &Outcomes, counts: &mut [i64]) {
    for (count, outcome) in counts.iter_mut().zip(outcomes.iter()) {
        *count = outcome.map_or(FAILED, |symbols| symbols as i64);
    }
}

fn scaled(range: Range<usize>, factor: usize) -> Range<usize> {
    range.start * factor..range.end * factor
}
