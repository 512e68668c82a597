//! Meggitt's decoder: a word waits in a buffer while its syndrome is shifted past a detector.

use std::collections::HashMap;

use anyhow::{Result, ensure};
use codeword::algebra::{Field, Polynomial};
use codeword::internal::Multiples;

use crate::netlist::{Kind, Netlist, Phase, Wire};
use crate::polynomial::{Bus, Row, feedback_factors, reach};

/// In symbols, over all the syndromes that a detector knows.
const LARGEST_TABLE: f64 = (1 << 22) as f64;

/// The remainders of x⁰ to xⁿ.
fn powers(code: &Multiples) -> Result<Vec<Vec<u16>>> {
    let x = Polynomial::new(code.field(), [0, 1])?;
    let (mut power, mut powers) = (Polynomial::new(code.field(), [1])?, Vec::new());
    for _ in 0..=code.length {
        let mut terms = power.coefficients().to_vec();
        terms.resize(code.redundancy(), 0);
        powers.push(terms);
        power = power.multiply(&x)?.divide(&code.generator)?.1;
    }
    Ok(powers)
}

/// Visits a syndrome, and each that up to `errors` more among `columns` make of it.
fn patterns(
    field: &Field,
    columns: &[Vec<u16>],
    errors: usize,
    syndrome: Vec<u16>,
    visit: &mut impl FnMut(Vec<u16>),
) -> Result<()> {
    for (place, column) in columns.iter().enumerate().filter(|_| errors > 0) {
        for value in 1..field.order() {
            patterns(field, &columns[..place], errors - 1, plus(field, &syndrome, value as u16, column)?, visit)?;
        }
    }
    visit(syndrome);
    Ok(())
}

fn plus(field: &Field, syndrome: &[u16], factor: u16, column: &[u16]) -> Result<Vec<u16>> {
    syndrome.iter().zip(column).map(|(&term, &unit)| Ok(field.add(term, field.multiply(factor, unit)?)?)).collect()
}

pub(crate) fn decoder(code: &Multiples, radius: usize) -> Result<Netlist> {
    let (field, length, redundancy) = (code.field(), code.length, code.redundancy());
    ensure!(radius > 0, "this decoder corrects no error; `circuit syndrome` gives the circuit that detects them");
    let values = f64::from(field.order() - 1);
    let largest = (1..radius).fold(values, |count, errors| count * values * (length - errors) as f64 / errors as f64);
    ensure!(
        largest.max(length as f64) * redundancy as f64 <= LARGEST_TABLE,
        "Meggitt's detector for this code would know over {largest:.0} patterns, which is too many; \
         take a shorter code, or fewer errors with correct="
    );
    let mut netlist = Netlist::new(field, &[Phase::taking("loading", length), Phase::giving("correcting", length)]);
    let (powers, mut table) = (powers(code)?, HashMap::new());
    for error in (1..field.order()).map(|error| error as u16) {
        let (highest, correction) =
            (plus(field, &vec![0; redundancy], error, &powers[length - 1])?, netlist.negative(error));
        patterns(field, &powers[..length - 1], radius - 1, highest, &mut |syndrome| {
            _ = table.insert(syndrome, correction)
        })?;
    }

    // A correction leaves the syndrome as it is shifted from x^(n−1) to xⁿ, which is 1 in a cyclic code.
    let (factors, undoing) = (feedback_factors(&netlist, &code.generator), &powers[length]);
    let (above, below) = (-reach(&factors), reach(undoing));
    let input = netlist.add(Kind::Input(0), (-0.6, 0.0), []);
    let row = Row::new(&mut netlist, "syndrome", redundancy, |cell| factors[cell] != 0 || undoing[cell] != 0);
    let (top, bottom) = (above - 1.4, below + 1.3);
    let buffer = netlist.bank("buffer", 'B', (0..length).map(|cell| (2.4 + 1.4 * cell as f64, top)));
    netlist.chain(input.via((1.1, top)), &buffer);
    let across: Vec<_> = row.cells.iter().map(|&cell| netlist.parts[cell].at.0).collect();
    let taps = row.cells.iter().zip(&across).map(|(&cell, &x)| Wire::from(cell).via((x, bottom)));
    let detected = netlist.add(Kind::Detector(table), ((across[0] + across[redundancy - 1]) / 2.0, bottom), taps);
    let detected = netlist.named("detected", detected);
    let correction = netlist.add(Kind::Gate(1), (row.end + 1.6, bottom), [detected]);
    let (correction, x) = (netlist.named("correction", correction), (row.end + 3.0).max(2.4 + 1.4 * length as f64));
    let buses = [
        Bus { wire: row.last().via((row.end, above)), line: above, factors: &factors },
        Bus { wire: correction.via((x, below)), line: below, factors: undoing },
    ];
    row.close(&mut netlist, Some(input), &buses);
    let corrected = netlist.add(Kind::Adder, (x, top), [Wire::from(buffer[length - 1]), correction]);
    netlist.add(Kind::Output(0), (x + 2.0, top), [corrected]);
    Ok(netlist)
}
