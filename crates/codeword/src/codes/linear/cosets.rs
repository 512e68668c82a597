//! The syndrome table: a lightest word of each coset, found breadth first.

use alloc::vec;
use alloc::vec::Vec;

use crate::algebra::integers::from_digits;
use crate::algebra::{Field, Matrix};
use crate::codes::Encoding;

const MOST_COSETS: u64 = 1 << 24;
/// The cosets times the single errors.
const MOST_WORK: u64 = 1 << 30;
const UNSEEN: u8 = u8::MAX;

#[derive(Clone, Copy)]
struct Coset {
    weight: u8,
    /// The single errors that lead here from lighter cosets. A lone leader gives one for each of its symbols.
    ways: u8,
    /// One of those errors.
    position: u32,
    value: u16,
}

/// A syndrome is numbered by its symbols as digits.
pub(crate) struct Cosets {
    field: Field,
    columns: Matrix,
    table: Vec<Coset>,
}

impl Cosets {
    /// The number of cosets, if their table is within reach.
    pub(crate) fn size(code: &dyn Encoding) -> Option<u64> {
        let order = u64::from(code.field().order());
        let fits = |&cosets: &u64| cosets <= MOST_COSETS && cosets * (order - 1) * code.length() as u64 <= MOST_WORK;
        order.checked_pow(code.redundancy() as u32).filter(fits)
    }

    pub(crate) fn new(parity_check: &Matrix) -> Self {
        let field = parity_check.field().clone();
        let size = field.order().pow(parity_check.height() as u32) as usize;
        let mut cosets = Self { field, columns: parity_check.transpose(), table: Vec::new() };
        let errors = (0..parity_check.width())
            .flat_map(|position| (1..cosets.field.order()).map(move |value| (position, value as u16)));
        let errors: Vec<_> =
            errors.map(|(position, value)| (position as u32, value, cosets.syndrome(position, value))).collect();
        let mut table = vec![Coset { weight: UNSEEN, ways: 0, position: 0, value: 0 }; size];
        let (mut frontier, mut seen) = (vec![0], 1);
        table[0].weight = 0;
        for weight in 1..UNSEEN {
            if seen == size {
                break;
            }
            for from in core::mem::take(&mut frontier) {
                for &(position, value, syndrome) in &errors {
                    let to = cosets.add(from, syndrome);
                    match &mut table[to as usize] {
                        coset @ Coset { weight: UNSEEN, .. } => {
                            *coset = Coset { weight, ways: 1, position, value };
                            frontier.push(to);
                        }
                        coset if coset.weight == weight => coset.ways = coset.ways.saturating_add(1),
                        _ => {}
                    }
                }
            }
            seen += frontier.len();
        }
        cosets.table = table;
        cosets
    }

    /// The syndrome of a single error.
    fn syndrome(&self, position: usize, value: u16) -> u32 {
        let column = self.columns.row(position);
        from_digits(
            &column.iter().map(|&entry| self.field.arithmetic().multiply(entry, value)).collect::<Vec<_>>(),
            self.field.order(),
        )
    }

    fn add(&self, mut a: u32, mut b: u32) -> u32 {
        let prime = self.field.characteristic();
        if prime == 2 {
            return a ^ b;
        }
        let (mut sum, mut place) = (0, 1);
        while a + b > 0 {
            (sum, place, a, b) = (sum + (a + b) % prime * place, place * prime, a / prime, b / prime);
        }
        sum
    }

    fn without(&self, syndrome: u32, position: usize, value: u16) -> u32 {
        self.add(syndrome, self.syndrome(position, self.field.arithmetic().negate(value)))
    }

    /// The positions and values of a lightest pattern with this syndrome, and whether it is the only
    /// one. The `free` positions, whose columns are independent, weigh nothing.
    pub(crate) fn lightest(&self, syndrome: &[u16], free: &[usize]) -> (Vec<(usize, u16)>, bool) {
        let (order, mut remainders) = (self.field.order() as usize, vec![from_digits(syndrome, self.field.order())]);
        for &position in free {
            let count = remainders.len();
            for value in 1..order {
                let change = self.without(0, position, value as u16);
                (0..count).for_each(|index| remainders.push(self.add(remainders[index], change)));
            }
        }
        let weight = |remainder: &u32| self.table[*remainder as usize].weight;
        let (filling, mut remainder) =
            remainders.iter().copied().enumerate().min_by_key(|(_, remainder)| weight(remainder)).unwrap_or_default();
        let Coset { weight: least, ways, .. } = self.table[remainder as usize];
        let is_alone = ways == least && remainders.iter().filter(|remainder| weight(remainder) == least).count() == 1;
        let mut pattern: Vec<_> = free
            .iter()
            .zip(0..)
            .map(|(&position, digit)| (position, (filling / order.pow(digit) % order) as u16))
            .collect();
        while remainder != 0 {
            let Coset { position, value, .. } = self.table[remainder as usize];
            pattern.push((position as usize, value));
            remainder = self.without(remainder, position as usize, value);
        }
        (pattern, is_alone)
    }
}
