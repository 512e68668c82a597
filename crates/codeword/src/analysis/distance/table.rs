//! The sums of w rows, on the vector kernel.
//!
//! A table holds the sums of s rows, ordered by their last row. The other w − s rows make a probe,
//! whose first factor is 1, and it is compared with the part of the table that lies before its rows.

use alloc::vec;
use alloc::vec::Vec;

use super::level::Lightest;
use super::selections::{Job, Terms};
use crate::Error;
use crate::analysis::chunks::{self, Chunking, LARGEST_CHUNKED, LARGEST_EXACT, chunks_for, symbols_a_chunk};
use crate::analysis::numbers::choices;
use crate::analysis::systematic::Systematic;
use crate::kernel::hamming::{GROUP, Lanes};

/// In chunks.
const LARGEST_TABLE: f64 = (1u32 << 26) as f64;
const BATCH: usize = 128;
/// In nanoseconds: one chunk of one comparison, and of one sum.
const CHUNK_COST: f64 = 0.007;
const SUM_COST: f64 = 1.0;

/// How one level is best done.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    level: usize,
    /// The rows in a word of the table.
    pub depth: usize,
    /// The chunks after which a group has most likely shown that it has no light word.
    sure: usize,
    word_cost: f64,
    probe_cost: f64,
    pub cost: f64,
}

/// The chance that at most `limit` of so many symbols differ, if each does with this chance.
fn chance_within(symbols: usize, limit: usize, differs: f64) -> f64 {
    let (mut logarithm, mut sum) = (symbols as f64 * (1.0 - differs).ln(), 0.0);
    for count in 0..=limit.min(symbols) {
        sum += logarithm.exp();
        logarithm += ((symbols - count) as f64 / (count + 1) as f64 * differs / (1.0 - differs)).ln();
    }
    sum
}

impl Shape {
    /// For words of at most `limit` in the check positions, at a level above 1.
    pub(super) fn new(form: &Systematic, level: usize, limit: usize) -> Option<Self> {
        let (order, rows, redundancy) = (form.field.order(), form.dimension(), form.redundancy());
        let (values, chunks) = (order as usize - 1, chunks_for(order, redundancy));
        let passing = |chunks: usize| {
            let symbols = redundancy.min(chunks * symbols_a_chunk(order));
            chance_within(symbols, limit, 1.0 - 1.0 / f64::from(order.min(LARGEST_EXACT)))
        };
        let is_sure = |&chunks: &usize| passing(chunks) * (GROUP as f64) < 0.1;
        let sure = if limit < 255 { (1..chunks).find(is_sure).unwrap_or(chunks) } else { chunks + 32 };
        let false_alarms =
            if order > LARGEST_EXACT { passing(chunks) * (100 + 2 * level * redundancy) as f64 } else { 0.0 };
        let word_cost = (sure + 2) as f64 * CHUNK_COST + false_alarms;
        let probe_cost = 10.0 + chunks as f64 * SUM_COST / 2.0 + (GROUP / 2) as f64 * word_cost;
        let shape = |depth: usize| {
            let table = Some(choices(rows, depth, values) * chunks as f64).filter(|&size| size <= LARGEST_TABLE)?;
            let [probes, words] = [choices(rows - depth, level - depth, values), choices(rows, level, values)];
            let setup = 3e3 + (rows * values * (redundancy + 10)) as f64 + 2.0 * table * SUM_COST;
            let cost = setup + (probes * probe_cost + words * word_cost) / values as f64;
            Some(Self { level, depth, sure, word_cost, probe_cost, cost })
        };
        let shapes = (1..level).take_while(|_| order <= LARGEST_CHUNKED).map_while(shape);
        shapes.min_by(|a, b| a.cost.total_cmp(&b.cost))
    }
}

pub(super) struct Table<'a> {
    form: &'a Systematic,
    chunking: &'a Chunking,
    shape: Shape,
    terms: Terms,
    chunks: usize,
    /// Each term's check symbols.
    multiples: Vec<u8>,
    sums: Vec<Lanes>,
}

impl<'a> Table<'a> {
    pub(super) fn new(form: &'a Systematic, chunking: &'a Chunking, shape: Shape) -> Self {
        let (field, chunks) = (form.field.arithmetic(), chunks_for(form.field.order(), form.redundancy()));
        let (terms, mut multiples) = (Terms { rows: form.dimension(), values: field.period() }, Vec::new());
        for row in form.rows() {
            chunking.pack(row, &mut multiples);
            for factor in 2..field.order() {
                let multiple: Vec<_> = row.iter().map(|&entry| field.multiply(entry, factor as u16)).collect();
                chunking.pack(&multiple, &mut multiples);
            }
        }
        let sums = (1..shape.depth).fold(multiples.clone(), |shorter, depth| {
            let mut sums = Vec::new();
            for (term, multiple) in multiples.chunks_exact(chunks).enumerate() {
                let before = choices(term / terms.values, depth, terms.values) as usize;
                chunking.add_to_each(multiple, &shorter[..before * chunks], &mut sums);
            }
            sums
        });
        Self { form, chunking, shape, terms, chunks, multiples, sums: chunks::table(&sums, chunks) }
    }

    /// The sums of so many rows before this one.
    fn before(&self, row: usize, depth: usize) -> usize {
        choices(row, depth, self.terms.values) as usize
    }

    /// The terms of a word of the table.
    fn terms_of(&self, mut word: usize, terms: &mut Vec<usize>) {
        for depth in (1..=self.shape.depth).rev() {
            let (mut row, mut past) = (0, self.terms.rows);
            while past - row > 1 {
                let middle = row.midpoint(past);
                if self.before(middle, depth) <= word { row = middle } else { past = middle }
            }
            let (offset, shorter) = (word - self.before(row, depth), self.before(row, depth - 1));
            terms.push(row * self.terms.values + offset / shorter);
            word = offset % shorter;
        }
    }

    pub(super) fn jobs(&self) -> impl Iterator<Item = (Job, f64)> {
        let Shape { level, depth, word_cost, probe_cost, .. } = self.shape;
        (depth..=self.terms.rows + depth - level).flat_map(move |row| {
            let first = row * self.terms.values;
            let whole = Job { chosen: Vec::new(), next: first..first + 1, more: level - depth };
            self.terms.jobs(whole, probe_cost + self.before(row, depth) as f64 * word_cost)
        })
    }

    pub(super) fn search(&self, job: &Job, lightest: &mut Lightest) -> Result<(), Error> {
        let row = job.chosen.first().unwrap_or(&job.next.start) / self.terms.values;
        let mut batch = Batch { words: self.before(row, self.shape.depth), ..Batch::default() };
        let (mut sum, chunks) = (vec![0; self.chunks], self.chunks);
        job.walk(self.terms, &mut |chosen, last| {
            sum.fill(0);
            chosen.iter().for_each(|term| self.chunking.add(&mut sum, &self.multiples[term * chunks..][..chunks]));
            for start in last.clone().step_by(BATCH) {
                batch.runs.push((batch.probes.len() / chunks, start));
                batch.chosen.extend_from_slice(chosen);
                let multiples = &self.multiples[start * chunks..last.end.min(start + BATCH) * chunks];
                self.chunking.add_to_each(&sum, multiples, &mut batch.probes);
                if batch.probes.len() >= BATCH * chunks {
                    self.compare(&mut batch, lightest);
                }
            }
            Ok::<_, Error>(())
        })?;
        self.compare(&mut batch, lightest);
        Ok(())
    }

    /// Empties a batch.
    fn compare(&self, batch: &mut Batch, lightest: &mut Lightest) {
        let (field, Shape { level, depth, sure, .. }) = (self.form.field.arithmetic(), self.shape);
        let limit = lightest.limit.checked_sub(level);
        let mut found = |probe: usize, word: usize| {
            if word >= batch.words {
                return;
            }
            let run = batch.runs.partition_point(|&(first, _)| first <= probe) - 1;
            let mut terms = batch.chosen[run * (level - depth - 1)..][..level - depth - 1].to_vec();
            terms.push(batch.runs[run].1 + probe - batch.runs[run].0);
            self.terms_of(word, &mut terms);
            // The kernel subtracts the word of the table.
            let terms = terms.iter().map(|&term| self.terms.split(term)).enumerate();
            let signed =
                |(index, (row, factor))| (row, if index < level - depth { factor } else { field.negate(factor) });
            lightest.offer(self.form.codeword(terms.map(signed)));
        };
        let (table, kernel) = (&self.sums[..batch.words.div_ceil(GROUP) * self.chunks], self.chunking.kernel);
        match limit {
            None => {}
            Some(limit @ ..255) => {
                kernel.near(self.chunking.compare(self.chunks, table, &batch.probes), sure, limit as u8, &mut found);
            }
            Some(limit) => {
                let mut totals = vec![[0; GROUP]; batch.probes.len() / self.chunks];
                for (number, group) in table.chunks_exact(self.chunks).enumerate() {
                    kernel.totals(self.chunking.compare(self.chunks, group, &batch.probes), &mut totals);
                    let near = totals.as_flattened().iter().enumerate().filter(|(_, total)| **total as usize <= limit);
                    near.for_each(|(index, _)| found(index / GROUP, number * GROUP + index % GROUP));
                }
            }
        }
        batch.probes.clear();
        batch.runs.clear();
        batch.chosen.clear();
    }
}

/// Probes that wait to be compared with the first `words` of the table.
#[derive(Default)]
struct Batch {
    words: usize,
    probes: Vec<u8>,
    /// Probes that differ only in their last term: the first one's number and its last term.
    runs: Vec<(usize, usize)>,
    /// The other terms of each run.
    chosen: Vec<usize>,
}
