//! Add, compare and select for a bundle, a block of eight states at a time.

#![expect(clippy::needless_range_loop, reason = "loops over indices unroll in every build, and stay in registers")]

use alloc::vec;
use alloc::vec::Vec;
use core::mem::MaybeUninit;

use super::{GROUP, MEMORIES, OUTPUTS};
use crate::kernel::vector::Numbers;
use crate::kernel::viterbi::Trellis;

const BLOCK: usize = 1 << GROUP;
const MOST_BLOCKS: usize = (1 << *MEMORIES.end()) / BLOCK;
const PATTERNS: usize = 1 << *OUTPUTS.end();
const MOST_LANES: usize = 32;
/// The history outgrows the core's own caches, so it is asked for this many bytes before it is written.
const PREFETCH_BYTES: usize = 4096;
/// The code of constraint length 7 that most standards use. It has a routine of its own, which looks nothing up.
const STANDARD: Trellis = Trellis { memory: 6, generators: &[0o117, 0o155] };

/// The state's three oldest bits pick the row, and the others the column.
pub(super) type Metrics<V> = [[V; MOST_BLOCKS]; BLOCK];

/// The vectors of [`Metrics`] before a state's.
pub(super) const fn place(memory: usize, state: usize) -> usize {
    (state >> (memory - GROUP)) * MOST_BLOCKS + state % (1 << (memory - GROUP))
}

/// For each step of a block and each butterfly, the outputs that are ones on its straight branches.
const fn patterns(trellis: &Trellis, block: usize) -> [[usize; BLOCK / 2]; GROUP] {
    let (mut patterns, outputs, mut count) = ([[0; BLOCK / 2]; GROUP], trellis.generators.len(), 0);
    while count < GROUP * BLOCK / 2 * outputs {
        let (step, index, output) = (count % GROUP, count / GROUP / outputs, count / GROUP % outputs);
        let state = index >> step << (trellis.memory - GROUP + step) | block << step | (index % (1 << step));
        patterns[step][index] |=
            ((trellis.generators[output] & (2 * state) as u32).count_ones() as usize % 2) << output;
        count += 1;
    }
    patterns
}

struct Block {
    /// For each step and butterfly, the offset of its cost in a table by step and pattern, in bytes.
    costs: [[u16; BLOCK / 2]; GROUP],
    /// The blocks of [`Metrics`] before its last states.
    target: u8,
}

pub(super) struct Forward<U: Numbers> {
    unit: U,
    outputs: usize,
    bias: i16,
    blocks: Vec<Block>,
    /// In the standard code, the output that has its first generator.
    standard: Option<usize>,
}

impl<U: Numbers> Forward<U> {
    pub(super) fn new(unit: U, trellis: &Trellis, bias: i16) -> Self {
        let block = |block: usize| {
            let patterns = patterns(trellis, block);
            let offsets = |step: usize| patterns[step].map(|ones| ((step * PATTERNS + ones) * U::WIDTH) as u16);
            Block { costs: core::array::from_fn(offsets), target: (place(trellis.memory, BLOCK * block) / BLOCK) as u8 }
        };
        let (blocks, generators) = ((0..(1 << trellis.memory) / BLOCK).map(block).collect(), trellis.generators);
        let is_standard = |&first: &usize| [generators[first], generators[1 - first]] == STANDARD.generators;
        let standard = (0..2).find(is_standard).filter(|_| generators.len() == 2 && !U::IS_SCALAR);
        Self { unit, outputs: generators.len(), bias, blocks, standard }
    }

    /// Fills all of `history`. The metrics go back and forth between the two of `both`, from the first.
    pub(super) fn advance(
        &self,
        symbols: &[&[i8]],
        both: &mut [Metrics<U::Vector>],
        history: &mut [MaybeUninit<U::Vector>],
    ) {
        let [first, second] = both else { unreachable!("there are two") };
        let (row, outputs, zero) = (2 * self.blocks.len(), self.outputs, self.unit.repeat(0));
        assert!(history.len().is_multiple_of(row));
        // So many groups have a whole number of vectors of symbols.
        let groups = U::WIDTH;
        let mut columns = vec![zero; groups * GROUP * outputs];
        self.unit.run(
            #[inline(always)]
            || {
                let (mut before, mut after, mut costs) = (first, second, [[zero; PATTERNS]; GROUP]);
                for (batch, history) in history.chunks_mut(groups * row).enumerate() {
                    let (start, wanted) = (batch * columns.len(), history.len() / row * GROUP * outputs);
                    for (index, columns) in columns.chunks_mut(U::WIDTH).take(wanted.div_ceil(U::WIDTH)).enumerate() {
                        self.transpose(symbols, start + index * U::WIDTH, columns);
                    }
                    for (row, symbols) in history.chunks_exact_mut(row).zip(columns.chunks_exact(GROUP * outputs)) {
                        let group = Group::new(self.unit, self.bias, before, after, row);
                        if !U::IS_SCALAR
                            && let Some(first) = self.standard
                        {
                            group.take_standard(symbols, first);
                        } else {
                            let common = match outputs {
                                2 => self.tabulate::<2>(symbols, &mut costs),
                                3 => self.tabulate::<3>(symbols, &mut costs),
                                _ => self.tabulate::<4>(symbols, &mut costs),
                            };
                            group.take_any(&self.blocks, &costs, common);
                        }
                        core::mem::swap(&mut before, &mut after);
                    }
                }
            },
        );
    }

    /// A vector's worth of each lane's symbols from `start`, as a vector for each symbol: its cost, or
    /// half of that for [`tabulate`](Self::tabulate).
    #[inline(always)]
    fn transpose(&self, symbols: &[&[i8]], start: usize, columns: &mut [U::Vector]) {
        let (unit, half) = (self.unit, U::LANES / 2);
        let mut pairs = [unit.repeat(0); MOST_LANES];
        for lane in 0..U::LANES {
            pairs[lane] = bytemuck::pod_read_unaligned(bytemuck::cast_slice(&symbols[lane][start..][..U::WIDTH]));
        }
        for _ in 0..U::LANES.ilog2() {
            let before = pairs;
            for index in 0..half {
                [pairs[2 * index], pairs[2 * index + 1]] = unit.zip(before[index], before[index + half]);
            }
        }
        let scale = if self.standard.is_some() { BLOCK } else { BLOCK / 2 } as u8;
        let weights = [unit.repeat(i16::from_ne_bytes([scale, 0])), unit.repeat(i16::from_ne_bytes([0, scale]))];
        for (index, column) in columns[..U::WIDTH].iter_mut().enumerate() {
            *column = unit.weigh(weights[index % 2], pairs[index / 2]);
        }
    }

    /// Costs about their mean, so that a crossed branch costs minus the straight one. The result is the sum of the means.
    #[inline(always)]
    fn tabulate<const N: usize>(&self, halves: &[U::Vector], costs: &mut [[U::Vector; PATTERNS]; GROUP]) -> U::Vector {
        let (unit, halves, mut common) = (self.unit, &halves.as_chunks::<N>().0[..GROUP], self.unit.repeat(0));
        for step in 0..GROUP {
            costs[step][0] = unit.repeat(0);
            for output in 0..N {
                costs[step][0] = unit.subtract(costs[step][0], halves[step][output]);
            }
            for ones in 1..1usize << N {
                let half = halves[step][ones.trailing_zeros() as usize];
                costs[step][ones] = unit.add(costs[step][ones & (ones - 1)], unit.add(half, half));
            }
            common = unit.subtract(common, costs[step][0]);
        }
        common
    }
}

/// Three steps of all the states.
struct Group<'a, U: Numbers> {
    unit: U,
    /// What brings state 0 back to the bias.
    shift: U::Vector,
    before: &'a Metrics<U::Vector>,
    after: &'a mut [[U::Vector; BLOCK]],
    row: &'a mut [[MaybeUninit<U::Vector>; 2]],
}

impl<'a, U: Numbers> Group<'a, U> {
    #[inline(always)]
    fn new(
        unit: U,
        bias: i16,
        before: &'a Metrics<U::Vector>,
        after: &'a mut Metrics<U::Vector>,
        row: &'a mut [MaybeUninit<U::Vector>],
    ) -> Self {
        let shift = unit.subtract(unit.repeat(bias), unit.and(before[0][0], unit.repeat(-(BLOCK as i16))));
        Self { unit, shift, before, after: after.as_flattened_mut().as_chunks_mut().0, row: row.as_chunks_mut().0 }
    }

    #[inline(always)]
    fn take_any(mut self, blocks: &[Block], costs: &[[U::Vector; PATTERNS]; GROUP], common: U::Vector) {
        let unit = self.unit;
        self.shift = unit.add(self.shift, common);
        for column in 0..blocks.len().min(self.row.len()).min(MOST_BLOCKS) {
            let block = &blocks[column];
            self.take_block(
                column,
                usize::from(block.target) % MOST_BLOCKS,
                #[inline(always)]
                |step, index| {
                    // SAFETY: each offset was made that of a vector in such a table.
                    let cost = unsafe { *costs.as_ptr().cast::<U::Vector>().byte_add(block.costs[step][index].into()) };
                    [cost, unit.subtract(unit.repeat(0), cost)]
                },
            );
        }
    }

    #[inline(always)]
    fn take_standard(mut self, symbols: &[U::Vector], first: usize) {
        let (unit, symbols) = (self.unit, &symbols.as_chunks::<2>().0[..GROUP]);
        let mut costs = [[unit.repeat(0); 4]; GROUP];
        for step in 0..GROUP {
            let (low, high) = (symbols[step][first % 2], symbols[step][1 - first % 2]);
            costs[step] = [unit.repeat(0), low, high, unit.add(low, high)];
        }
        self.take_standard_block::<7>(&costs);
        self.take_standard_block::<6>(&costs);
        self.take_standard_block::<5>(&costs);
        self.take_standard_block::<4>(&costs);
        self.take_standard_block::<3>(&costs);
        self.take_standard_block::<2>(&costs);
        self.take_standard_block::<1>(&costs);
        self.take_standard_block::<0>(&costs);
    }

    #[inline(always)]
    fn take_standard_block<const COLUMN: usize>(&mut self, costs: &[[U::Vector; 4]; GROUP]) {
        let patterns = const { patterns(&STANDARD, COLUMN) };
        self.take_block(
            COLUMN,
            place(STANDARD.memory, BLOCK * COLUMN) / BLOCK,
            #[inline(always)]
            |step, index| [costs[step][patterns[step][index]], costs[step][3 - patterns[step][index]]],
        );
    }

    /// Gives out tags, takes the steps, and moves the tags to the row. `costs` gives those of the
    /// straight and the crossed branches for a step and a butterfly.
    #[inline(always)]
    fn take_block(&mut self, column: usize, target: usize, costs: impl Fn(usize, usize) -> [U::Vector; 2]) {
        let unit = self.unit;
        let mut metrics = [self.shift; BLOCK];
        for index in 0..BLOCK {
            let tagged = unit.add(self.shift, unit.repeat(((index as u8).reverse_bits() >> (8 - GROUP)).into()));
            metrics[index] = unit.add(unit.and(self.before[index][column], unit.repeat(-(BLOCK as i16))), tagged);
        }
        for step in 0..GROUP {
            let earlier = metrics;
            for index in 0..BLOCK / 2 {
                let ([straight, crossed], low, high) = (costs(step, index), earlier[index], earlier[index + BLOCK / 2]);
                metrics[2 * index] = unit.minimum(unit.add(low, straight), unit.add(high, crossed));
                metrics[2 * index + 1] = unit.minimum(unit.add(low, crossed), unit.add(high, straight));
            }
        }
        self.after[target] = metrics;
        let ahead = self.row.as_ptr().wrapping_add(column).cast::<u8>().wrapping_add(PREFETCH_BYTES);
        unit.prefetch(ahead);
        unit.prefetch(ahead.wrapping_add(U::WIDTH));
        let [a, b, c, d, e, f, g, h] = metrics;
        self.row[column] = [unit.low_nibbles([a, b, c, d]), unit.low_nibbles([e, f, g, h])].map(MaybeUninit::new);
    }
}
