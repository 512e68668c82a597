//! The lightest sums of w rows, by their zeros and not by their factors, so at a cost that is the same for every field.
//!
//! A word of the least weight is fixed, up to a factor, by w − 1 of its zeros among the check
//! positions. Each choice of w − 2 leaves a plane, whose words are weighed all at once.

use alloc::vec;
use alloc::vec::Vec;

use super::level::Lightest;
use super::selections::{Job, Terms};
use crate::Error;
use crate::analysis::numbers::choices;
use crate::analysis::pencil::{Pencil, SYMBOL_COST};
use crate::analysis::systematic::Systematic;
use crate::analysis::watch::Meter;

pub(super) struct Zeros<'a> {
    pub form: &'a Systematic,
    /// Above 1.
    pub level: usize,
}

impl Zeros<'_> {
    fn terms(&self) -> Terms {
        Terms { rows: self.form.dimension(), values: 1 }
    }

    /// For one set of rows, with the eliminations on the way to its planes.
    fn set_cost(&self) -> f64 {
        let (redundancy, level) = (self.form.redundancy(), self.level);
        let nodes: f64 =
            (0..level - 1).take(64).map(|zeros| choices(redundancy, zeros, 1) * (level - zeros) as f64).sum();
        (nodes + choices(redundancy, level - 2, 1)) * (20.0 + (redundancy + level) as f64 * SYMBOL_COST / 2.0)
    }

    pub(super) fn cost(&self) -> f64 {
        3e3 + choices(self.form.dimension(), self.level, 1) * self.set_cost()
    }

    pub(super) fn jobs(&self) -> impl Iterator<Item = (Job, f64)> {
        let whole = Job { chosen: Vec::new(), next: 0..self.form.dimension() + 1 - self.level, more: self.level };
        self.terms().jobs(whole, self.set_cost())
    }

    pub(super) fn search(&self, job: &Job, lightest: &mut Lightest, meter: &Meter) -> Result<(), Error> {
        let (field, level) = (self.form.field.arithmetic(), self.level);
        let mut space =
            Space { form: self.form, rows: Vec::new(), pencil: Pencil::new(field), lightest, meter, planes: 0 };
        let (width, mut words) = (self.form.redundancy() + level, Vec::new());
        job.walk(self.terms(), &mut |chosen, mut last| {
            last.try_for_each(|last| {
                space.rows = [chosen, &[last]].concat();
                words.clear();
                for (index, &row) in space.rows.iter().enumerate() {
                    words.extend(
                        self.form.row(row).iter().copied().chain((0..level).map(|other| (other == index).into())),
                    );
                }
                words.resize(width * level * (level + 1) / 2, 0);
                space.narrow(&mut words, level, 0)
            })
        })
    }
}

/// The span of some rows. Each word is its check symbols, then its factor for each row.
struct Space<'a> {
    form: &'a Systematic,
    rows: Vec<usize>,
    pencil: Pencil,
    lightest: &'a mut Lightest,
    meter: &'a Meter<'a>,
    planes: u32,
}

impl Space<'_> {
    /// `words` begins with a basis of so many, and has room for the smaller ones after it.
    fn narrow(&mut self, words: &mut [u16], count: usize, first: usize) -> Result<(), Error> {
        let (field, redundancy) = (self.form.field.arithmetic(), self.form.redundancy());
        let width = redundancy + self.rows.len();
        let (basis, rest) = words.split_at_mut(count * width);
        if count == 2 {
            return self.weigh(&basis[..width], &basis[width..]);
        }
        for check in first..redundancy {
            let Some(pivot) = basis.chunks(width).position(|word| word[check] != 0) else { continue };
            let others = basis.chunks(width).enumerate().filter(|&(index, _)| index != pivot);
            let pivot = &basis[pivot * width..][..width];
            for ((_, word), next) in others.zip(rest.chunks_mut(width)) {
                next.copy_from_slice(word);
                field.add_multiple(next, field.negate(field.divide(word[check], pivot[check])), pivot);
            }
            self.narrow(rest, count - 1, check + 1)?;
        }
        Ok(())
    }

    fn weigh(&mut self, u: &[u16], v: &[u16]) -> Result<(), Error> {
        let (field, redundancy) = (self.form.field.arithmetic(), self.form.redundancy());
        let mut best = (crate::analysis::systematic::weight(v), None);
        self.pencil.weigh(field, u, v, |factor, weight| best = best.min((weight, Some(factor))));
        if best.0 <= self.lightest.limit {
            let mut factors = if best.1.is_some() { u[redundancy..].to_vec() } else { vec![0; self.rows.len()] };
            field.add_multiple(&mut factors, best.1.unwrap_or(1), &v[redundancy..]);
            self.lightest.offer(self.form.codeword(self.rows.iter().copied().zip(factors)));
        }
        self.planes += 1;
        if self.planes.is_multiple_of(1 << 12) { self.meter.advance(0.0) } else { Ok(()) }
    }
}
