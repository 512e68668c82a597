//! Circuits that multiply and divide by a fixed polynomial.

use anyhow::Result;
use codeword::algebra::Polynomial;

use crate::netlist::{Kind, Net, Netlist, Phase, Wire};

/// From a row of registers to the multipliers beside it.
pub(crate) const FACTORS: f64 = 1.2;

/// From a row to the line that feeds or sums it.
pub(crate) fn reach(factors: &[u16]) -> f64 {
    if factors.iter().all(|&factor| factor <= 1) { 1.3 } else { 2.3 }
}

/// A line that feeds the cells of a row, each through its own factor.
pub(crate) struct Bus<'a> {
    /// Up to where it joins the line.
    pub wire: Wire,
    pub line: f64,
    pub factors: &'a [u16],
}

/// The registers of a divider, along the line 0.
pub(crate) struct Row {
    pub cells: Vec<Net>,
    /// Where each cell's adder would stand.
    adders: Vec<f64>,
    /// Just past the last cell.
    pub end: f64,
}

impl Row {
    pub(crate) fn new(netlist: &mut Netlist, name: &str, length: usize, is_fed: impl Fn(usize) -> bool) -> Self {
        let (mut adders, mut x) = (Vec::new(), 1.0);
        for cell in 0..length {
            x += if is_fed(cell) { 2.4 } else { 1.4 };
            adders.push(x - 1.15);
        }
        Self { cells: netlist.bank(name, 'X', adders.iter().map(|x| (x + 1.15, 0.0))), adders, end: x + 0.9 }
    }

    pub(crate) fn last(&self) -> Wire {
        Wire::from(self.cells[self.cells.len() - 1])
    }

    /// Each cell takes the one before, and its share of each bus.
    pub(crate) fn close(&self, netlist: &mut Netlist, mut entry: Option<Wire>, buses: &[Bus]) {
        for (index, (&cell, &x)) in self.cells.iter().zip(&self.adders).enumerate() {
            let mut terms = Vec::from_iter(entry.replace(Wire::from(cell)));
            for bus in buses.iter().filter(|bus| bus.factors[index] != 0) {
                let at = (x, FACTORS.copysign(bus.line));
                terms.push(netlist.scale(bus.wire.via((x, bus.line)), bus.factors[index], at));
            }
            netlist.parts[cell].wires = match terms.len() {
                0 => terms,
                1 => vec![terms[0].via((x, 0.0))],
                _ => vec![netlist.add(Kind::Adder, (x, 0.0), terms)],
            };
        }
    }
}

/// The negatives of all terms but the highest.
pub(crate) fn feedback_factors(netlist: &Netlist, divisor: &Polynomial) -> Vec<u16> {
    let terms = divisor.coefficients();
    terms[..terms.len() - 1].iter().map(|&term| netlist.negative(term)).collect()
}

/// Its output is the sum of the latest inputs, each times its factor, the newest first.
pub(crate) fn multiplier(factors: &Polynomial, phases: &[Phase]) -> Netlist {
    let (mut netlist, factors) = (Netlist::new(factors.field(), phases), factors.coefficients());
    let (line, across) = (reach(factors), |cell: usize| 2.0 + 1.6 * cell as f64);
    let input = netlist.add(Kind::Input(0), (0.0, 0.0), []);
    let cells = netlist.bank("history", 'X', (0..factors.len()).map(|cell| (across(cell), 0.0)));
    netlist.chain(input, &cells);
    let mut terms = Vec::new();
    for (cell, &factor) in factors.iter().enumerate().filter(|(_, factor)| **factor != 0) {
        terms.push((across(cell), netlist.scale(Wire::from(cells[cell]), factor, (across(cell), FACTORS))));
    }
    let sum = netlist.sum_along(line, terms);
    netlist.add(Kind::Output(0), (across(factors.len()) + 0.4, line), sum);
    Netlist { is_read_after: true, ..netlist }
}

/// The dividend enters at the low end. The quotient comes out, and the remainder stays.
pub(crate) fn divider(divisor: &Polynomial, name: &str) -> Result<Netlist> {
    let mut netlist = Netlist::new(divisor.field(), &[Phase::through("dividend")]);
    let factors = feedback_factors(&netlist, divisor);
    let inverse = divisor.field().divide(1, divisor.coefficients()[factors.len()])?;
    let input = netlist.add(Kind::Input(0), (0.0, 0.0), []);
    let row = Row::new(&mut netlist, name, factors.len(), |cell| cell == 0 || factors[cell] != 0);
    let quotient = netlist.scale(row.last(), inverse, (row.end + 0.5, 0.0));
    let quotient = netlist.named("quotient", quotient);
    let (turn, line) = (row.end + if inverse == 1 { 0.0 } else { 1.4 }, -reach(&factors));
    row.close(&mut netlist, Some(input), &[Bus { wire: quotient.via((turn, line)), line, factors: &factors }]);
    netlist.add(Kind::Output(0), (turn + 1.8, 0.0), [quotient]);
    Ok(netlist)
}

/// The message enters at the high end, which multiplies it by x^r. With a phase for them, the checks follow it out.
pub(crate) fn systematic_encoder(generator: &Polynomial, sends_checks: bool) -> Netlist {
    const INPUT_LINE: f64 = 2.0;
    let redundancy = generator.coefficients().len() - 1;
    let checks = Phase::giving("checks", if sends_checks { redundancy } else { 0 });
    let mut netlist = Netlist::new(generator.field(), &[Phase::through("message"), checks]);
    let factors = feedback_factors(&netlist, generator);
    let row = Row::new(&mut netlist, "remainder", redundancy, |cell| factors[cell] != 0);
    let (x, line) = (row.end + 0.9, -reach(if sends_checks { &[2] } else { &factors }));
    let input = netlist.add(Kind::Input(0), (x - 3.0, INPUT_LINE), []);
    let mut feedback = netlist.add(Kind::Adder, (x, 0.0), [row.last(), input.clone()]);
    if sends_checks {
        feedback = netlist.add(Kind::Gate(0), (x, -FACTORS), [feedback]);
        let minus = netlist.negative(1);
        let check = netlist.scale(row.last().via((row.end, 1.1)), minus, (x + 1.0, 1.1));
        let switch = netlist.add(Kind::Switch, (x + 2.8, 1.55), [input, check]);
        netlist.add(Kind::Output(0), (x + 5.0, 1.55), [switch]);
    }
    let wire = netlist.named("feedback", feedback).via((x, line));
    row.close(&mut netlist, None, &[Bus { wire, line, factors: &factors }]);
    netlist
}
