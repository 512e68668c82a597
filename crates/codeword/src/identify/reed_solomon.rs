//! Reed–Solomon codes. In the right field, and at the right depth, the codewords all vanish at a run of powers.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::Samples;
use super::divisors::low_bits;
use super::evidence::{Budget, CONVINCING, Proposal, choice_bits, order_by_regularity};
use super::samples::unpacked;
use crate::Order;
use crate::algebra::integers::{gcd, prime_factors};
use crate::algebra::{Arithmetic, Bits, Field, Polynomial};
use crate::codes::dual_basis;

/// The words whose roots are found in each field.
const PROBES: usize = 10;
const DEEPEST: usize = 64;
/// Those of CCSDS, Data Matrix and Aztec, beside the usual one of each size.
const CUSTOMARY: [u32; 3] = [0x187, 0x12d, 0x1069];

const DEALT: &str =
    "if each word holds a stretch of the message, leave message=interleaved out; a message that you know would decide";

/// One way to read the words as symbols.
struct Reading {
    order: u32,
    /// The bits of a symbol's place in the words, where some of them are unused.
    cell: Option<usize>,
    /// Those of the commonest length.
    words: Vec<Option<Vec<u16>>>,
    /// For each depth that could be: some single words of the code, from the lowest degree.
    probes: Vec<(usize, Vec<Vec<u16>>)>,
}

impl Reading {
    fn new(samples: &Samples, order: u32, cell: Option<usize>, symbols: impl Fn(usize) -> Vec<u16>) -> Option<Self> {
        let (bits, is_valid) = (samples.length(), |word: &Vec<u16>| field_holds(word, order));
        let probes: Vec<_> = samples.spread(PROBES, Some(bits)).into_iter().map(&symbols).collect();
        let (count, probes): (_, Vec<_>) = (probes.len(), probes.into_iter().filter(is_valid).collect());
        let length = probes.first().filter(|_| 2 * probes.len() > count)?.len();
        let at_depth = |depth: usize| {
            let columns = (0..depth)
                .flat_map(|first| probes.iter().zip(first..).map(|(word, start)| column(word, start % depth, depth)));
            (depth, columns.filter(|word| word.iter().any(|&symbol| symbol != word[0])).take(PROBES).collect())
        };
        let depths = (1..=DEEPEST)
            .filter(|depth| length.is_multiple_of(*depth) && (3..order as usize).contains(&(length / depth)));
        let words =
            (0..samples.len()).map(|index| (samples.words[index].len() == bits).then(|| symbols(index))).collect();
        Some(Self { order, cell, words, probes: depths.map(at_depth).collect() })
            .filter(|reading| !reading.probes.is_empty())
    }

    /// The customary ones, or else the rest.
    fn fields(&self, are_customary: bool) -> impl Iterator<Item = u32> {
        let (order, degree) = (self.order, self.order.ilog2() as usize);
        let usual = if order.is_power_of_two() { crate::algebra::BINARY_POLYNOMIALS[degree - 2] } else { order };
        let is_customary =
            move |polynomial: &u32| *polynomial == usual || order.is_power_of_two() && CUSTOMARY.contains(polynomial);
        let all = if order.is_power_of_two() { order + 1..2 * order } else { order..order + 1 };
        let bits = Field::prime(2);
        let is_irreducible = move |polynomial: u32| Polynomial::numbered(&bits, polynomial.into()).is_irreducible();
        all.step_by(2)
            .filter(move |polynomial| is_customary(polynomial) == are_customary)
            .filter(move |&polynomial| !order.is_power_of_two() || is_irreducible(polynomial))
    }

    /// About the nanoseconds that one field takes, for words of a length.
    fn work(&self, length: usize) -> usize {
        20 * self.order as usize + 8 * length * (self.order as usize).min(length + 100)
    }
}

fn column(word: &[u16], start: usize, depth: usize) -> Vec<u16> {
    word[start..].iter().step_by(depth).rev().copied().collect()
}

fn readings(samples: &Samples) -> Vec<Reading> {
    let (bits, widths) = (samples.length(), [8, 4, 3, 5, 6, 7, 10, 12, 9, 11, 16, 13, 14, 15]);
    if let Some(words) = &samples.symbols {
        let largest = u32::from(words.iter().flatten().copied().max().unwrap_or(0));
        let primes = (largest.max(3) + 1..1 << 16).filter(|&number| prime_factors(number) == [number]).take(4);
        let powers = widths.into_iter().map(|width| 1 << width).filter(|&order| order <= 256.max(4 * largest));
        let mut orders: Vec<_> = powers.chain([929]).collect();
        orders.extend(primes.filter(|&prime| prime != 929));
        return orders
            .into_iter()
            .filter_map(|order| Reading::new(samples, order, None, |index| words[index].clone()))
            .collect();
    }
    let packed = widths.into_iter().map(|width| (width, width));
    let in_cells =
        widths.into_iter().map(|width: usize| (width, width.next_multiple_of(8))).filter(|(width, cell)| width < cell);
    let read = |(width, cell): (usize, usize)| {
        Reading::new(samples, 1 << width, (cell > width).then_some(cell), |index| unpacked(&samples.words[index], cell))
    };
    packed.chain(in_cells).filter(|(_, cell)| bits.is_multiple_of(*cell)).filter_map(read).collect()
}

pub(super) fn propose(samples: &Samples, budget: &mut Budget, proposals: &mut Vec<Proposal>) {
    let (readings, mut jobs) = (readings(samples), Vec::new());
    for (is_customary, reading) in [true, false].into_iter().flat_map(|is| readings.iter().map(move |one| (is, one))) {
        jobs.extend(reading.probes.iter().map(|(depth, probes)| (is_customary, reading, *depth, probes)));
    }
    // Of the rarer fields the quickest searches go first, and a great depth is rare too.
    jobs.sort_by_key(|&(is_customary, reading, depth, probes)| {
        let fields = u64::from(reading.order / reading.order.ilog2());
        (!is_customary).then(|| fields * (depth * reading.work(probes.first().map_or(0, Vec::len))) as u64)
    });
    for (is_customary, reading, depth, probes) in jobs {
        for polynomial in reading.fields(is_customary) {
            if !budget.allows(3e4 + 20.0 * f64::from(reading.order)) {
                return;
            }
            let field =
                if reading.order.is_power_of_two() { Field::binary(polynomial) } else { Field::new(reading.order) };
            let Ok(field) = field else { continue };
            let dual = dual_basis(&field).ok();
            for (arithmetic, is_dual) in
                [(field.arithmetic(), false)].into_iter().chain(dual.iter().map(|dual| (dual, true)))
            {
                let search = Search { samples, reading, field: &field, arithmetic, is_dual, is_customary };
                search.run(depth, probes, budget, proposals);
                if proposals.iter().any(|proposal| proposal.has_symbols && proposal.is_certain()) {
                    // Interleaved words are also words of a weaker code at a lesser depth.
                    let deeper = reading.probes.iter().filter(|(other, _)| *other > depth);
                    let budget = &mut Budget::default();
                    return deeper.for_each(|(depth, probes)| search.run(*depth, probes, budget, proposals));
                }
            }
        }
    }
}

/// The powers α^(start + i·step) for i below `count`.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Run {
    start: usize,
    step: usize,
    count: usize,
}

struct Search<'a> {
    samples: &'a Samples,
    reading: &'a Reading,
    field: &'a Field,
    arithmetic: &'a Arithmetic,
    is_dual: bool,
    is_customary: bool,
}

impl Search<'_> {
    fn run(&self, depth: usize, probes: &[Vec<u16>], budget: &mut Budget, proposals: &mut Vec<Proposal>) {
        let Some(length) = probes.first().map(Vec::len) else { return };
        let (period, each) = (self.arithmetic.period(), 1.5 * (length * probes.len()) as f64);
        // In a large field, a common factor rules out most polynomials sooner than a search for roots would.
        if period > 256.max(2 * length)
            && probes.len() > 2
            && !(budget.allows(each * (length / 2 + 50) as f64) && self.share_a_factor(probes))
        {
            return;
        }
        if !budget.allows(each * period as f64) {
            return;
        }
        let (votes, mut runs) = (self.votes(probes), Vec::new());
        for fewest in (1..=probes.len()).rev() {
            let bits =
                |run: &Run| (run.count * fewest) as f64 * (period as f64).log2() - choice_bits(probes.len(), fewest);
            let found = self.longest_run(&votes, fewest, length);
            runs.extend(found.filter(|run| bits(run) >= 2.0 * CONVINCING && !runs.contains(run)));
        }
        for run in runs.into_iter().take(3) {
            if budget.allows((self.reading.words.len() * depth * length) as f64 * 8.0) {
                self.weigh(run, depth, length, proposals);
            }
        }
    }

    fn share_a_factor(&self, probes: &[Vec<u16>]) -> bool {
        let polynomials: Vec<_> = probes.iter().map(|word| Polynomial::trimmed(self.field, word.clone())).collect();
        // While a minority is damaged, one of these pairs is clean.
        let mut pairs = polynomials
            .iter()
            .zip(polynomials.iter().cycle().skip(1))
            .step_by(if probes.len().is_multiple_of(2) { 2 } else { 1 });
        pairs.any(|(a, b)| a.gcd(b).degree() >= Some(2))
    }

    /// The number of words that vanish at each power of α.
    fn votes(&self, probes: &[Vec<u16>]) -> Vec<usize> {
        let field = self.arithmetic;
        let mut votes = vec![0; field.period()];
        for word in probes {
            let mut values = vec![0; field.period()];
            for (degree, &term) in word.iter().enumerate().filter(|(_, term)| **term != 0) {
                let mut exponent = field.logarithm(term);
                for value in &mut values {
                    (*value, exponent) =
                        (field.add(*value, field.antilogarithm(exponent)), field.add_exponents(exponent, degree));
                }
            }
            votes.iter_mut().zip(values).for_each(|(votes, value)| *votes += usize::from(value == 0));
        }
        votes
    }

    /// Of those whose powers all have so many votes, and that a spec can name. Its step is at most half the period.
    fn longest_run(&self, votes: &[usize], fewest: usize, length: usize) -> Option<Run> {
        let (period, is_root) = (votes.len(), |exponent: usize| votes[exponent % votes.len()] >= fewest);
        let roots: Vec<_> = (0..period).filter(|&exponent| is_root(exponent)).collect();
        let pairs =
            roots.iter().flat_map(|&start| roots.iter().map(move |&next| (start, (next + period - start) % period)));
        let is_possible = |&(start, step): &(usize, usize)| {
            let common = || gcd(step as u64, period as u64) as usize;
            (1..=period / 2).contains(&step)
                && !is_root(start + period - step)
                && period / common() >= length
                && start.is_multiple_of(common())
        };
        let run = |(start, step)| Run {
            start,
            step,
            count: (0..length - 1).take_while(|index| is_root(start + index * step)).count(),
        };
        pairs.filter(is_possible).map(run).max_by_key(|run| (run.count, period - run.step))
    }

    fn weigh(&self, run: Run, depth: usize, length: usize, proposals: &mut Vec<Proposal>) {
        let (field, reading) = (self.arithmetic, self.reading);
        let roots: Vec<_> =
            (0..run.count).map(|index| field.alpha_power((run.start + index * run.step) as u64)).collect();
        let fits = |word: &Vec<u16>| {
            let vanishes = |column: Vec<u16>| roots.iter().all(|&root| field.evaluate(&column, root) == 0);
            field_holds(word, reading.order) && (0..depth).all(|start| vanishes(column(word, start, depth)))
        };
        let fits: Vec<_> = reading.words.iter().map(|word| word.as_ref().map(fits)).collect();
        let bits =
            [run.count, length - run.count].map(|symbols| (symbols * depth) as f64 * f64::from(reading.order).log2());
        let doubts = Vec::from_iter((depth > 1).then(|| DEALT.into()));
        let proposal = Proposal { has_symbols: true, doubts, ..Proposal::weigh(self.samples, bits, &fits) };
        let fitting = self
            .samples
            .words
            .iter()
            .zip(&fits)
            .filter(|(_, fit)| **fit == Some(true))
            .map(|(word, _): (&Bits, _)| word);
        let seen = order_by_regularity(fitting, self.samples.length() / length * run.count);
        // Read backwards, a word has the inverse roots.
        let backwards = (field.period() - (run.start + (run.count - 1) * run.step) % field.period()) % field.period();
        for (order, start) in [(Order::Descending, run.start), (Order::Ascending, backwards)] {
            let (spec, cost) = self.spec(Run { start, ..run }, depth, length, order);
            proposals.extend(proposal.in_order(spec, cost, order, seen));
        }
    }

    /// With the bits that it takes to choose it.
    fn spec(&self, Run { start, step, count }: Run, depth: usize, length: usize, order: Order) -> (String, f64) {
        let (field, period) = (self.field, self.arithmetic.period());
        let first = (0..period).find(|first| first * step % period == start).unwrap_or(0);
        let polynomial = low_bits(&field.polynomial());
        let key = |is_needed: bool, key: String| if is_needed { key } else { String::new() };
        let spec = [
            format!("rs({length},{},", length - count),
            if field.degree() > 1 { format!("field={polynomial:#x}") } else { format!("q={}", field.order()) },
            key(field.degree() > 1 && field.primitive_element() != 2, format!(",alpha={}", field.primitive_element())),
            format!(",fcr={first}"),
            key(step != 1, format!(",prim={step}")),
            key(self.is_dual, ",basis=dual".into()),
            key(order == Order::Ascending, ",order=asc".into()),
            ")".into(),
            key(depth > 1, format!(" | interleave({depth},message=interleaved)")),
            self.reading.cell.map_or(String::new(), |cell| {
                format!(" | pad(before=0b{},frame={})", "0".repeat(cell - field.symbol_bits()), field.symbol_bits())
            }),
        ];
        let cost = |is_usual: bool| if is_usual { 2.0 } else { 2.0 + (period as f64).log2() };
        let is_symmetric = (2 * first + count - 1).is_multiple_of(period);
        (spec.concat(), 4.0 + cost(self.is_customary) + cost(step == 1) + cost(first <= 1 || is_symmetric))
    }
}

fn field_holds(word: &[u16], order: u32) -> bool {
    word.iter().all(|&symbol| u32::from(symbol) < order)
}
