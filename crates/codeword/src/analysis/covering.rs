//! How far the words of the whole space lie from a code.

use alloc::vec::Vec;
use alloc::{format, vec};

use num_bigint::BigUint;
use num_traits::Zero;

use super::Analysis;
use super::cells::Cells;
use super::numbers::{check_digits, divides, power, shells};
use crate::Error;

/// The words of the whole space, by their distance from the nearest codeword.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Covering {
    /// All at each distance, and those with a single nearest codeword. Both are in units of `unit` words.
    all: Vec<BigUint>,
    pub(super) alone: Vec<BigUint>,
    unit: BigUint,
    /// The codewords, in the same units.
    pub(super) size: BigUint,
}

impl Covering {
    /// The greatest distance of any word from the code.
    pub fn radius(&self) -> usize {
        self.all.len() - 1
    }

    /// The number of words at each distance up to the radius.
    pub fn words(&self) -> Vec<BigUint> {
        self.all.iter().map(|count| count * &self.unit).collect()
    }

    /// The same divided by the number of codewords: the cosets, by their least weight. A nonlinear
    /// code has them only if the quotients are whole.
    pub fn cosets(&self) -> Option<Vec<BigUint>> {
        self.all.iter().map(|count| divides(&self.size, count).then(|| count / &self.size)).collect()
    }

    fn of_cosets(all: Vec<BigUint>, alone: Vec<BigUint>, unit: BigUint) -> Self {
        Self { all, alone, unit, size: 1u8.into() }
    }

    fn of_cells(cells: &Cells, unit: BigUint, size: BigUint) -> Self {
        let (all, alone) = cells.census().into_iter().map(|[all, alone]| (all.into(), alone.into())).unzip();
        Self { all, alone, unit, size }
    }
}

impl Analysis {
    /// The covering radius, and the cosets by their least weight.
    pub fn covering(&self) -> Result<Covering, Error> {
        if let Some(covering) = self.covering.get() {
            return Ok(covering.clone());
        }
        let covering = match (self.by_parameters()?, &self.twin) {
            (Some(covering), _) => covering,
            (None, Some(_)) => Covering::of_cells(&self.syndrome_cells()?, self.size(), 1u8.into()),
            (None, None) => Covering::of_cells(&self.word_cells()?, 1u8.into(), self.size()),
        };
        Ok(self.covering.get_or_init(|| covering).clone())
    }

    /// For perfect codes, and those that are known to be nearly so.
    fn by_parameters(&self) -> Result<Option<Covering>, Error> {
        let (code, distance) = (self.code(), self.least_distance());
        let (order, length, errors) = (code.field().order(), code.length(), (distance - 1) / 2);
        let is_repetition = order == 2 && distance == length;
        let is_perfect = self.perfect_radius().is_some_and(|radius| errors >= radius);
        if !is_perfect && !is_repetition && self.preparata_order().is_none() {
            return Ok(None);
        }
        check_digits(errors + 1, order, code.redundancy())?;
        let mut all: Vec<_> = shells(order, length).take(errors + 1).collect();
        let (mut alone, rest) = (all.clone(), power(order, code.redundancy()) - all.iter().sum::<BigUint>());
        if self.preparata_order().is_some() && length.is_power_of_two() {
            // Half the cosets are odd, and have weight 1 or 3.
            let odd = power(2, code.redundancy() - 1) - length;
            all.extend([odd.clone(), rest - odd]);
        } else if !is_perfect {
            all.push(rest);
        }
        alone.resize(all.len(), BigUint::zero());
        Ok(Some(Covering::of_cosets(all, alone, self.size())))
    }

    fn syndrome_cells(&self) -> Result<Cells, Error> {
        let (code, field) = (self.code(), self.code().field());
        let (redundancy, longest) = (code.redundancy(), Cells::longest(field));
        let size = format!("{}^{redundancy} cosets", field.order());
        if redundancy > longest {
            return Err(Error::too_large(format!("{size} are too many for a table: n − k may be at most {longest}")));
        }
        let work = code.dimension() as f64 * Cells::cost(field, redundancy);
        let size = || format!("{size} for each of {} positions", code.dimension());
        let meter = self.watch.admit("cosets", work, size, "shorten the code, or allow a longer timeout")?;
        let mut cells = Cells::by_weight(field, redundancy)?;
        self.form()?.rows().try_for_each(|row| cells.add_direction(row, &meter))?;
        Ok(cells)
    }

    /// The distance of every word from the code.
    pub(super) fn word_cells(&self) -> Result<Cells, Error> {
        let (field, length) = (self.code().field(), self.code().length());
        if length > Cells::longest(field) {
            return Err(Error::too_large(format!(
                "a nonlinear code needs a table of all {}^{length} words, which are too many: n may be at most {}",
                field.order(),
                Cells::longest(field)
            )));
        }
        let meter = self.watch.begin("distances from the code", length as f64 * Cells::cost(field, length));
        let mut cells = Cells::starting_at(field, length, self.words()?.rows().map(|word| Cells::number(field, word)))?;
        for position in 0..length {
            let mut unit = vec![0; length];
            unit[position] = 1;
            cells.add_direction(&unit, &meter)?;
        }
        Ok(cells)
    }

    /// Calls `visit` with the number and the distance of each word whose one nearest codeword is this.
    pub(super) fn visit_region(&self, cells: &Cells, codeword: &[u16], visit: &mut impl FnMut(usize, usize)) {
        let (order, mut pending) =
            (self.code().field().order() as usize, vec![(Cells::number(self.code().field(), codeword), 0, 0)]);
        // A word of the region stays in it when one of its errors is undone.
        while let Some((number, distance, first)) = pending.pop() {
            visit(number, distance);
            for (place, &symbol) in codeword.iter().rev().enumerate().skip(first) {
                let (unit, symbol) = (order.pow(place as u32), usize::from(symbol));
                let others =
                    (0..order).filter(|&other| other != symbol).map(|other| number - symbol * unit + other * unit);
                let inside = others.filter(|&other| cells.get(other) == (distance + 1, true));
                pending.extend(inside.map(|other| (other, distance + 1, place + 1)));
            }
        }
    }
}
