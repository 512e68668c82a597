//! How large a code of some length and distance can be.

use alloc::format;
use alloc::vec::Vec;

use super::Watch;
use super::cells::Cells;
use super::distance::Search;
use super::numbers::{power, sphere, whole_logarithm};
use super::systematic::Systematic;
use super::watch::Meter;
use crate::Error;
use crate::algebra::{Field, Matrix};
use crate::codes::linear;

/// Of n·log q, the size of the numbers in the bounds.
const MOST_BITS: usize = 1 << 18;

/// Bounds on the greatest dimension k of a linear code with a length n and a distance d.
///
/// ```
/// use codeword::{algebra::Field, analysis::Bounds};
///
/// let bounds = Bounds::new(&Field::new(2)?, 23, 7)?;
/// assert_eq!((bounds.gilbert_varshamov, bounds.hamming, bounds.is_perfect), (7, 12, true));
/// # Ok::<(), codeword::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// The spheres of radius ⌊(d − 1)/2⌋ must fit in the space.
    pub hamming: usize,
    /// n − d + 1.
    pub singleton: usize,
    /// q^k ≤ d/(d − n·(1 − 1/q)), where that is positive.
    pub plotkin: Option<usize>,
    /// n ≥ Σ ⌈d/qⁱ⌉ over i below k.
    pub griesmer: usize,
    /// A lower bound: q^(n−k) exceeds the sphere of radius d − 2 in n − 1 places.
    pub gilbert_varshamov: usize,
    /// The greatest lower bound. For bits and an even d, that of n − 1 and d − 1 holds too, and an MDS code counts.
    pub lower: usize,
    /// The least upper bound, in the same way.
    pub upper: usize,
    /// Whether the spheres could fill the space exactly.
    pub fills_space: bool,
    /// Whether a perfect code exists. Only those of Hamming and Golay do, and the trivial ones.
    pub is_perfect: bool,
    /// Whether a linear code meets Singleton's bound, unless that is an open question.
    pub is_mds: Option<bool>,
    field: Field,
    length: usize,
    distance: usize,
}

impl Bounds {
    /// For 1 ≤ d ≤ n.
    pub fn new(field: &Field, length: usize, distance: usize) -> Result<Self, Error> {
        let (order, longest) = (field.order(), MOST_BITS / field.symbol_bits());
        if !(1..=longest).contains(&length) {
            return Err(Error::parameter(
                "n",
                format!("over {field}, n must be between 1 and {longest}, not {length}"),
            ));
        }
        if !(1..=length).contains(&distance) {
            return Err(Error::parameter(
                "d",
                format!("d must be between 1 and n = {length}, not {distance}; n comes first"),
            ));
        }
        let (radius, space, singleton) = ((distance - 1) / 2, power(order, length), length - distance + 1);
        let ball = sphere(order, length, radius);
        let hamming = whole_logarithm(&(&space / &ball), order);
        let excess = (distance as u64 * u64::from(order)).checked_sub(length as u64 * u64::from(order - 1));
        let plotkin = excess.and_then(|excess| (distance as u64 * u64::from(order)).checked_div(excess));
        let plotkin = plotkin.map(|words| words.ilog(order.into()) as usize);
        let terms = core::iter::successors(Some(distance), |term| Some(term.div_ceil(order as usize)));
        let griesmer = terms.scan(length, |left, term| left.checked_sub(term).map(|rest| *left = rest)).count();
        let checks =
            distance.checked_sub(2).map_or(0, |radius| whole_logarithm(&sphere(order, length - 1, radius), order) + 1);
        let fills_space = distance % 2 == 1 && ball * power(order, hamming) == space;
        let is_golay = [(2, 23, 7), (3, 11, 5)].contains(&(order, length, distance));
        let is_mds = has_mds(field, length, singleton);
        let upper =
            hamming.min(griesmer).min(plotkin.unwrap_or(length)).min(singleton - usize::from(is_mds == Some(false)));
        let is_perfect = fills_space && (distance <= 3 || is_golay || order == 2 && distance == length);
        let known = if is_mds == Some(true) || is_perfect { upper } else { length - checks };
        let odd = (order == 2 && distance.is_multiple_of(2))
            .then(|| Self::new(field, length - 1, distance - 1))
            .transpose()?;
        Ok(Self {
            hamming,
            singleton,
            plotkin,
            griesmer,
            gilbert_varshamov: length - checks,
            lower: odd.as_ref().map_or(known, |odd| odd.lower.max(known)),
            upper: odd.map_or(upper, |odd| odd.upper.min(upper)),
            fills_space,
            is_perfect,
            is_mds,
            field: field.clone(),
            length,
            distance,
        })
    }

    /// The parity-check matrix of a code that meets the Gilbert–Varshamov bound. Its distance is at least d.
    ///
    /// Each new column is one that no d − 2 earlier ones can sum to: the least, or a random one if
    /// a table of the syndromes would take longer. For d = 1 the matrix is one row of zeros.
    pub fn construct(&self, watch: &Watch) -> Result<Matrix, Error> {
        let (field, dimension, redundancy) =
            (&self.field, self.gilbert_varshamov, self.length - self.gilbert_varshamov);
        linear::check_size("n", dimension.max(redundancy), self.length)?;
        if redundancy == 0 {
            return Ok(Matrix::from_fn(field, 1, self.length, |_, _| 0));
        }
        // Here d may be so near to n that hardly any random column would do.
        if dimension == 1 {
            return Ok(Matrix::from_fn(field, redundancy, self.length, |row, index| {
                (index == 0 || index == row + 1).into()
            }));
        }
        let fits = redundancy <= Cells::longest(field);
        let by_table = if fits { dimension as f64 * Cells::cost(field, redundancy) } else { f64::INFINITY };
        let by_chance = if by_table < 1e9 { f64::INFINITY } else { self.work_by_chance() };
        let size = || format!("the light words to rule out in a code of dimension {dimension}");
        let meter = watch.admit("construction", by_table.min(by_chance), size, "choose a smaller n or d")?;
        let columns =
            if by_table <= by_chance { self.least_columns(&meter) } else { self.random_columns(watch, &meter) }?;
        let entry = |row: usize, index: usize| {
            columns.get(index).map_or((index == dimension + row).into(), |column| column[row])
        };
        Ok(Matrix::from_fn(field, redundancy, self.length, entry))
    }

    fn least_columns(&self, meter: &Meter) -> Result<Vec<Vec<u16>>, Error> {
        let redundancy = self.length - self.gilbert_varshamov;
        let (mut cells, mut number) = (Cells::by_weight(&self.field, redundancy)?, 0);
        let next = |_| {
            number = (number..cells.len())
                .find(|&number| cells.get(number).0 + 1 >= self.distance)
                .expect("the bound leaves one");
            let column = Cells::vector(&self.field, redundancy, number);
            cells.add_direction(&column, meter).map(|()| column)
        };
        (0..self.gilbert_varshamov).map(next).collect()
    }

    fn random_column(&self, random: &mut fastrand::Rng) -> Vec<u16> {
        (self.gilbert_varshamov..self.length).map(|_| random.u32(..self.field.order()) as u16).collect()
    }

    fn search(&self, columns: &[Vec<u16>]) -> Search {
        Search::new(Systematic::beside_identity(&self.field, columns), 1, Some(self.distance))
    }

    /// Each column takes a search or two, and the last k/d of those are about as long as the very last.
    fn work_by_chance(&self) -> f64 {
        let mut random = fastrand::Rng::with_seed(0);
        let columns: Vec<_> = (0..self.gilbert_varshamov).map(|_| self.random_column(&mut random)).collect();
        self.search(&columns).work_to_goal() * (6 + 2 * self.gilbert_varshamov / self.distance) as f64
    }

    fn random_columns(&self, watch: &Watch, meter: &Meter) -> Result<Vec<Vec<u16>>, Error> {
        let (mut columns, mut random) = (Vec::new(), fastrand::Rng::with_seed(0));
        while columns.len() < self.gilbert_varshamov {
            meter.advance(0.0)?;
            columns.push(self.random_column(&mut random));
            let mut search = self.search(&columns);
            search.run(f64::INFINITY, watch)?;
            columns.pop_if(|_| search.upper() < self.distance);
        }
        Ok(columns)
    }
}

/// Extended Reed–Solomon codes reach n = q + 1, and hyperovals q + 2. That nothing goes further is a
/// conjecture, proved by Ball where k or n − k is at most the characteristic.
fn has_mds(field: &Field, length: usize, dimension: usize) -> Option<bool> {
    let (order, prime) = (field.order() as usize, field.characteristic() as usize);
    let (smaller, larger) = (dimension.min(length - dimension), dimension.max(length - dimension));
    if smaller <= 1 || length <= order + 1 || prime == 2 && smaller == 3 && length == order + 2 {
        return Some(true);
    }
    (smaller <= prime.max(5) || larger >= order).then_some(false)
}
