//! Counting the weights of all the words `offset` + span of some rows.
//!
//! A word is the sum of three parts: one of a table, which lie across the lanes; one of an inner set;
//! and an outer one, which follows a Gray code. Elimination makes the table and the inner set zero in
//! as many positions as it can, and not in the same ones. Only where both have symbols does each pair
//! need a comparison; the rest of its weight is a number for the one plus a number for the other.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::algebra::{Field, Matrix};
use crate::analysis::chunks::{self, Chunking, LARGEST_EXACT, chunks_for};
use crate::analysis::pencil::{Pencil, SYMBOL_COST};
use crate::kernel::hamming::{GROUP, Lanes, Window};

/// The longest word whose weight fits in a lane.
const SHORT: usize = 255;
/// The groups of sums that are counted at a time, so that they stay in the first cache.
const SLICE: usize = 64;

/// In nanoseconds.
pub(super) fn word_cost(order: u32, length: usize) -> f64 {
    match chunks_for(order, length) as f64 {
        _ if order > LARGEST_EXACT => (10.0 + length as f64 * (SYMBOL_COST + 3.0)) / f64::from(order),
        chunks if length <= SHORT => 0.04 + chunks * 0.005,
        chunks => 1.0 + chunks * 0.01,
    }
}

/// How many of some rows go into the table, and into the inner set.
fn shape(order: u32, length: usize, rows: usize) -> (usize, usize) {
    if order > LARGEST_EXACT {
        return (rows.min(1), 0);
    }
    let table = (1..).find(|&rows| order.pow(rows) >= 240).unwrap_or(1) as usize;
    let inner = (1 << 16) / order.pow(table as u32).max(length as u32 / 16);
    (table.min(rows), (inner.max(1).ilog(order) as usize).min(rows.saturating_sub(table)))
}

/// The steps of the Gray code, and the words in each.
pub(super) fn steps(order: u32, length: usize, rows: usize) -> (u128, f64) {
    let (table, inner) = shape(order, length, rows);
    (u128::from(order).saturating_pow((rows - table - inner) as u32), f64::from(order).powi((table + inner) as i32))
}

pub(super) struct Span<'a> {
    field: &'a Field,
    offset: Vec<u16>,
    /// They generate the outer words by sums alone.
    outer: Vec<Vec<u16>>,
    counter: Counter<'a>,
}

enum Counter<'a> {
    Lanes(Box<Sets<'a>>),
    /// For a large field: all the multiples of this row at once.
    Pencil(Option<Vec<u16>>),
}

/// The positions of one kind, and what the table and the inner set have there.
struct Columns {
    positions: Vec<usize>,
    chunks: usize,
    table: Vec<Lanes>,
    inner: Vec<u8>,
}

struct Sets<'a> {
    chunking: &'a Chunking,
    /// Where both have symbols, where the inner set has none, and where only it has.
    kinds: [Columns; 3],
    /// The negatives of the inner words in the last kind, across the lanes.
    inner_table: Vec<Lanes>,
    words: usize,
    /// For short words.
    window: Option<Window>,
}

/// The multiples of rows by 1, x, x², …, which give all their multiples as sums.
fn additive_basis(field: &Field, rows: &[Vec<u16>]) -> Vec<Vec<u16>> {
    let factors = (0..field.degree()).map(|power| field.characteristic().pow(power) as u16);
    let multiple = |row: &[u16], factor| row.iter().map(|&entry| field.arithmetic().multiply(entry, factor)).collect();
    rows.iter().flat_map(|row| factors.clone().map(move |factor| multiple(row, factor))).collect()
}

/// A basis of the same span whose last rows are zero in as many of the first of these positions as can be.
fn staircase(field: &Field, rows: &[Vec<u16>], positions: &[usize]) -> Vec<Vec<u16>> {
    let reduced =
        Matrix::from_fn(field, rows.len(), positions.len(), |row, index| rows[row][positions[index]]).row_reduce().0;
    let restored = |entries: &[u16]| {
        let mut row = vec![0; positions.len()];
        positions.iter().zip(entries).for_each(|(&position, &entry)| row[position] = entry);
        row
    };
    reduced.rows().map(restored).collect()
}

fn is_used(rows: &[Vec<u16>], position: usize) -> bool {
    rows.iter().any(|row| row[position] != 0)
}

impl<'a> Span<'a> {
    /// The rows are independent. Over GF(2) their weights are even.
    pub(super) fn new(field: &'a Field, chunking: Option<&'a Chunking>, offset: &[u16], rows: &[Vec<u16>]) -> Self {
        let (length, (table_rows, inner_rows)) = (offset.len(), shape(field.order(), offset.len(), rows.len()));
        let mut positions: Vec<_> = (0..length).collect();
        let mut outer = staircase(field, rows, &positions);
        let table = outer.split_off(rows.len() - table_rows);
        positions.sort_by_key(|&position| !is_used(&table, position));
        let candidates: Vec<_> =
            table.iter().cloned().chain(staircase(field, rows, &positions).into_iter().rev()).collect();
        let independent = Matrix::from_fn(field, length, candidates.len(), |position, row| candidates[row][position]);
        let mut inner: Vec<_> =
            independent.row_reduce().1[table_rows..].iter().map(|&row| candidates[row].clone()).collect();
        let outer = additive_basis(field, &inner.split_off(inner_rows));
        let counter = match chunking {
            Some(chunking) => {
                Counter::Lanes(Sets::new(field, chunking, &table, &inner, window(field, offset, rows), length).into())
            }
            None => Counter::Pencil(table.into_iter().next()),
        };
        Self { field, offset: offset.into(), outer, counter }
    }

    /// The counts for some steps of the Gray code.
    pub(super) fn count(&self, steps: Range<u128>) -> Vec<u64> {
        let (field, prime) = (self.field.arithmetic(), u128::from(self.field.characteristic()));
        let (mut word, mut counts) = (self.offset.clone(), vec![0; (self.offset.len() + 1).max(256)]);
        // A row has been added as often as the count passed a multiple of its place but not of the next.
        self.outer.iter().fold(steps.start, |count, row| {
            field.add_multiple(&mut word, ((count - count / prime) % prime) as u16, row);
            count / prime
        });
        let changes = (steps.start + 1..steps.end).map(|step| match prime {
            2 => step.trailing_zeros() as usize,
            _ => core::iter::successors(Some(step), |rest| Some(rest / prime))
                .take_while(|rest| rest % prime == 0)
                .count(),
        });
        let changes = [None].into_iter().chain(changes.map(Some));
        match &self.counter {
            Counter::Lanes(sets) => sets.count(&word, &self.outer, changes, &mut counts),
            Counter::Pencil(None) => counts[crate::analysis::systematic::weight(&word)] += 1,
            Counter::Pencil(Some(row)) => {
                let mut pencil = Pencil::new(field);
                for change in changes {
                    change.into_iter().for_each(|index| field.add_multiple(&mut word, 1, &self.outer[index]));
                    let mut others = field.order() as u64;
                    let usual = pencil.weigh(field, &word, row, |_, weight| {
                        (counts[weight], others) = (counts[weight] + 1, others - 1)
                    });
                    counts[usual] += others;
                }
            }
        }
        counts.truncate(self.offset.len() + 1);
        counts
    }
}

/// Where all but a few in a thousand of the weights lie, as far as the mean and the spread of a random code tell.
fn window(field: &Field, offset: &[u16], rows: &[Vec<u16>]) -> Option<Window> {
    let (used, fixed): (Vec<_>, Vec<_>) = (0..offset.len()).partition(|&position| is_used(rows, position));
    let share = 1.0 - 1.0 / f64::from(field.order());
    let mean = used.len() as f64 * share + fixed.iter().filter(|&&position| offset[position] != 0).count() as f64;
    let (spread, step) = ((used.len() as f64 * share * (1.0 - share)).sqrt(), if field.order() == 2 { 2 } else { 1 });
    let runs = (6.4 * spread / (16 * step) as f64).ceil().max(1.0) as usize;
    let width = (16 * runs - 1) * step;
    let low = ((mean - width as f64 / 2.0).round() as usize)
        .min(offset.len().saturating_sub(width))
        .min(253 - width.min(253));
    let low = low + (low + crate::analysis::systematic::weight(offset)) % step;
    (offset.len() <= SHORT).then_some(Window { low: low as u8, step: step as u8, runs: runs as u8 })
}

impl Columns {
    fn pack(&self, chunking: &Chunking, word: &[u16]) -> Vec<u8> {
        let mut chunks = Vec::new();
        chunking.pack(&self.positions.iter().map(|&position| word[position]).collect::<Vec<_>>(), &mut chunks);
        chunks
    }

    /// Every sum of some rows, beginning with zero.
    fn span(&self, field: &Field, chunking: &Chunking, rows: &[Vec<u16>]) -> Vec<u8> {
        additive_basis(field, rows).iter().fold(vec![0; self.chunks], |mut words, row| {
            let (row, mut last) = (self.pack(chunking, row), words.clone());
            for _ in 1..field.characteristic() {
                last.chunks_exact_mut(self.chunks).for_each(|word| chunking.add(word, &row));
                words.extend_from_slice(&last);
            }
            words
        })
    }
}

impl<'a> Sets<'a> {
    fn new(
        field: &Field,
        chunking: &'a Chunking,
        table: &[Vec<u16>],
        inner: &[Vec<u16>],
        window: Option<Window>,
        length: usize,
    ) -> Self {
        let kind = |position: usize| match (is_used(table, position), is_used(inner, position)) {
            _ if window.is_none() => 0,
            (true, true) => 0,
            (_, false) => 1,
            (false, true) => 2,
        };
        let kinds = [0, 1, 2].map(|wanted| {
            let positions: Vec<_> = (0..length).filter(|&position| kind(position) == wanted).collect();
            let columns =
                Columns { chunks: chunks_for(field.order(), positions.len()), positions, table: vec![], inner: vec![] };
            let table = chunks::table(&columns.span(field, chunking, table), columns.chunks);
            Columns { table, inner: columns.span(field, chunking, inner), ..columns }
        });
        let negated = |row: &Vec<u16>| row.iter().map(|&entry| field.arithmetic().negate(entry)).collect();
        let negatives = kinds[2].span(field, chunking, &inner.iter().map(negated).collect::<Vec<_>>());
        let inner_table = chunks::table(&negatives, kinds[2].chunks);
        Self { chunking, kinds, inner_table, words: (field.order() as usize).pow(table.len() as u32), window }
    }

    fn count(
        &self,
        first: &[u16],
        outer: &[Vec<u16>],
        changes: impl Iterator<Item = Option<usize>>,
        counts: &mut [u64],
    ) {
        let (chunking, kernel, [both, table_only, inner_only]) = (self.chunking, self.chunking.kernel, &self.kinds);
        let pack = |word: &[u16]| self.kinds.each_ref().map(|kind| kind.pack(chunking, word));
        let (mut word, outer): (_, Vec<_>) = (pack(first), outer.iter().map(|row| pack(row)).collect());
        let (groups, blank) = (self.words.div_ceil(GROUP), |count: usize| vec![Lanes([0; GROUP]); count]);
        let (slice, zeros) =
            ((SLICE / groups / 4).max(1) * 4, blank(groups.max(self.inner_table.len() / inner_only.chunks)));
        let (mut for_table, mut for_inner) = (blank(groups), blank(self.inner_table.len() / inner_only.chunks));
        let (mut probes, mut sums, mut totals) = (Vec::new(), blank(slice * groups), Vec::new());
        for change in changes {
            change
                .into_iter()
                .flat_map(|index| &outer[index])
                .zip(&mut word)
                .for_each(|(row, part)| chunking.add(part, row));
            probes.clear();
            chunking.add_to_each(&word[0], &both.inner, &mut probes);
            let Some(window) = self.window else {
                for probes in probes.chunks(16 * both.chunks) {
                    totals.resize(probes.len() / both.chunks * groups, [0; GROUP]);
                    kernel.totals(chunking.compare(both.chunks, &both.table, probes), &mut totals);
                    let weights =
                        totals.as_flattened().chunks(groups * GROUP).flat_map(|weights| &weights[..self.words]);
                    weights.for_each(|&weight| counts[weight as usize] += 1);
                }
                continue;
            };
            kernel.sums(
                chunking.compare(table_only.chunks, &table_only.table, &word[1]),
                &zeros[..groups],
                &[0],
                &mut for_table,
            );
            let inner = chunking.compare(inner_only.chunks, &self.inner_table, &word[2]);
            kernel.sums(inner, &zeros[..for_inner.len()], &[0], &mut for_inner);
            for (probes, own) in probes.chunks(slice * both.chunks).zip(bytemuck::cast_slice(&for_inner).chunks(slice))
            {
                let count = probes.len() / both.chunks;
                let sums = &mut sums[..count * groups];
                kernel.sums(chunking.compare(both.chunks, &both.table, probes), &for_table, &own[..count], sums);
                kernel.tally(sums, window, counts.first_chunk_mut().expect("there are at least 256"));
                // The lanes that fill the last group repeat the first.
                if let spare @ 1.. = (groups * GROUP - self.words) as u64 {
                    sums.iter().step_by(groups).for_each(|lanes| counts[usize::from(lanes.0[0])] -= spare);
                }
            }
        }
    }
}
