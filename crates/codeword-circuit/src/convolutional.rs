//! The encoder of a convolutional code: a row of registers for each input, and a line of adders for each output.

use anyhow::{Result, ensure};
use codeword::Termination;
use codeword::algebra::Field;
use codeword::internal::{Convolutions, Taps};

use crate::netlist::{Kind, Netlist, Phase, Wire};

/// Between the wires that tap one register.
const LANE: f64 = 0.7;
const FIRST_CELL: f64 = 2.2;

fn delays(mask: u32) -> impl DoubleEndedIterator<Item = usize> {
    (0..32).filter(move |delay| mask >> delay & 1 == 1)
}

pub(crate) fn encoder(code: &Convolutions) -> Result<Netlist> {
    let (rows, outputs) = (code.registers.len(), code.inverted.len());
    let is_recursive = code.registers.iter().any(|taps| taps.feedback != 0);
    let message = Phase::through("message");
    let phases = match code.termination {
        Termination::Tail => vec![message, Phase::giving("tail", code.memory)],
        Termination::TailBite => {
            ensure!(!is_recursive, "a tail-biting code with feedback has no circuit yet; take another termination");
            vec![Phase::taking("preload", code.memory), message]
        }
        _ => vec![message],
    };
    let mut netlist = Netlist::new(&Field::new(2)?, &phases);
    // One row without feedback has its outputs on both sides, as textbooks draw it.
    let sides = if rows == 1 && !is_recursive { 2 } else { 1 };
    let lanes = rows * outputs.div_ceil(sides) + usize::from(is_recursive);
    let is_centred = lanes == 1;
    let pitch = if is_centred { 1.6 } else { 1.2 + LANE * lanes as f64 };
    let across = |delay: usize| FIRST_CELL + pitch * delay as f64 + if is_recursive { 1.0 } else { 0.0 };
    let tap = |delay: usize, lane: usize| across(delay) + if is_centred { 0.0 } else { 0.8 + LANE * lane as f64 };
    let (spacing, mut sources) = (if is_recursive { 2.6 } else { 1.7 }, Vec::new());
    for (row, Taps { source, generators, feedback }) in code.registers.iter().enumerate() {
        let oldest = generators.iter().chain([feedback]).flat_map(|&mask| delays(mask)).max().unwrap_or(0);
        let (y, letter) = (spacing * row as f64, if rows == 1 { 'X' } else { char::from(b'A' + row as u8) });
        let name = if rows == 1 { "history".into() } else { format!("history_{}", letter.to_ascii_lowercase()) };
        let mut entry = netlist.add(Kind::Input(*source), (0.0, y), []);
        // With feedback, what enters is a sum and has no register of its own.
        let cells = netlist.bank(&name, letter, (usize::from(is_recursive)..=oldest).map(|delay| (across(delay), y)));
        if *feedback != 0 {
            let term = |delay: usize| (tap(delay, lanes - 1), Wire::from(cells[delay - 1]));
            let sum = netlist.sum_along(y - 1.2, delays(*feedback).rev().map(term));
            entry = netlist.add(Kind::Adder, (1.6, y), [entry].into_iter().chain(sum));
            if code.termination == Termination::Tail {
                entry = netlist.add(Kind::Gate(0), (across(0) - 0.3, y), [entry]);
            }
            if rows == 1 {
                entry = netlist.named("path", entry);
            }
        }
        netlist.chain(entry.clone(), &cells);
        sources.push(
            is_recursive.then_some(entry).into_iter().chain(cells.into_iter().map(Wire::from)).collect::<Vec<_>>(),
        );
    }
    let end = across(sources.iter().map(Vec::len).max().unwrap_or(1));
    for (output, &is_inverted) in code.inverted.iter().enumerate() {
        let above = if sides == 2 { outputs.div_ceil(2) } else { 0 };
        // How many other lines lie between this one and the registers.
        let rank = if output < above { above - 1 - output } else { output - above };
        let depth = 1.4 + rank as f64;
        let line = if output < above { -depth } else { spacing * (rows - 1) as f64 + depth };
        let mut terms = Vec::new();
        for (row, (taps, sources)) in code.registers.iter().zip(&sources).enumerate() {
            let lane = rank * rows + row;
            terms.extend(delays(taps.generators[output]).map(|delay| (tap(delay, lane), sources[delay].clone())));
        }
        terms.sort_by(|a, b| a.0.total_cmp(&b.0));
        let sum = netlist.sum_along(line, terms);
        let sum = if is_inverted { Some(netlist.add(Kind::Inverter, (end - 0.2, line), sum)) } else { sum };
        netlist.add(Kind::Output(output), (end + 1.6, line), sum);
    }
    let is_punctured = code.kept.iter().flatten().any(|is_kept| !is_kept);
    Ok(Netlist {
        is_read_after: !is_recursive,
        kept: if is_punctured { code.kept.clone() } else { Vec::new() },
        ..netlist
    })
}
