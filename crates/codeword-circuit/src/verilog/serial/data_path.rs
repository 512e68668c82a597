//! The registers of a netlist, and the sums and products between them.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};

use super::Writer;
use crate::netlist::{Kind, Net, Part};
use crate::verilog::text::{concatenation, literal, number, packed, parity, range, slice};

const MOST_PATTERNS: usize = 1 << 13;

impl Writer<'_> {
    fn zero(&self) -> String {
        number(0, self.width)
    }

    /// The cells of a bank that need flip-flops. Where outputs are read after the clock, the last has none.
    pub(super) fn stored(&self, bank: usize) -> usize {
        self.netlist.banks[bank].cells.len() - usize::from(self.netlist.is_read_after)
    }

    /// Some cells of a bank, before or after the clock.
    pub(super) fn cells(&self, bank: usize, first: usize, count: usize, is_after: bool) -> String {
        let name = format!("{}{}", self.netlist.banks[bank].name, if is_after { "_next" } else { "" });
        let all = if is_after { self.netlist.banks[bank].cells.len() } else { self.stored(bank) };
        slice(&name, all * self.width, first * self.width, count * self.width)
    }

    pub(super) fn value(&self, net: Net, is_after: bool) -> String {
        self.netlist.parts[net].name.map_or_else(|| self.definition(net, is_after), String::from)
    }

    fn definition(&self, net: Net, is_after: bool) -> String {
        let Part { kind, wires, .. } = &self.netlist.parts[net];
        let wire = |index: usize| wires.get(index).map_or(self.zero(), |wire| self.value(wire.from, is_after));
        let inputs = || self.netlist.inputs();
        match *kind {
            Kind::Input(index) => {
                slice("entering", inputs() * self.width, (inputs() - 1 - index) * self.width, self.width)
            }
            Kind::Register { bank, cell } => self.cells(bank, cell, 1, is_after),
            Kind::Adder => self.sum(net, is_after),
            Kind::Multiplier(factor) => format!("times_{factor:x}({})", wire(0)),
            Kind::Inverter => format!("~({})", wire(0)),
            Kind::Gate(_) if self.netlist.phases.len() == 1 => wire(0),
            Kind::Gate(phase) => format!("({} ? {} : {})", self.during(phase), wire(0), self.zero()),
            Kind::Switch => format!("({} ? {} : {})", self.during(0), wire(0), wire(1)),
            Kind::Detector(_) => "detected".into(),
            Kind::Output(_) if self.netlist.basis.is_some() => format!("to_port({})", wire(0)),
            Kind::Output(_) => wire(0),
        }
    }

    /// A line of adders is walked without recursion, since it may be thousands long.
    fn sum(&self, net: Net, is_after: bool) -> String {
        let (mut waiting, mut terms) = (vec![net], Vec::new());
        while let Some(next) = waiting.pop() {
            match &self.netlist.parts[next] {
                Part { kind: Kind::Adder, wires, name, .. } if next == net || name.is_none() => {
                    waiting.extend(wires.iter().rev().map(|wire| wire.from))
                }
                _ => terms.push(self.value(next, is_after)),
            }
        }
        terms.chunks(4).map(|terms| terms.join(" ^ ")).collect::<Vec<_>>().join("\n        ^ ")
    }

    /// A map that is linear in the bits of a symbol.
    fn function(&mut self, name: &str, map: impl Fn(u16) -> u16) {
        let width = self.width;
        let mask = |bit: usize| (0..width).rev().map(|source| map(1 << source) >> bit & 1 == 1).collect::<Vec<_>>();
        self.line(format!("function {0}{name}(input {0}value);", range(width)));
        self.line(format!("    {name} = {};", concatenation((0..width).rev().map(|bit| parity("value", &mask(bit))))));
        self.line("endfunction");
    }

    pub(super) fn functions(&mut self) {
        let netlist = self.netlist;
        let factor = |part: &Part| if let Kind::Multiplier(factor) = part.kind { Some(factor) } else { None };
        let factors: BTreeSet<_> = netlist.parts.iter().filter_map(factor).collect();
        if !factors.is_empty() {
            self.line(format!("// Products with constants, modulo {}.", netlist.field.polynomial()));
        }
        for factor in factors {
            self.function(&format!("times_{factor:x}"), |value| netlist.field.multiply(factor, value).unwrap_or(0));
        }
        if netlist.basis.is_some() {
            self.line("// The ports are in the dual basis, and the registers in the conventional one.");
            self.function("from_port", |symbol| netlist.element(symbol));
            self.function("to_port", |element| netlist.symbol(element));
        }
        if !self.lines.is_empty() {
            self.line("");
        }
    }

    pub(super) fn data_path(&mut self) -> Result<()> {
        let (netlist, width) = (self.netlist, self.width);
        let (bits, data) =
            (netlist.inputs() * width, if netlist.basis.is_some() { "from_port(in_data)" } else { "in_data" });
        self.line(format!("wire {}entering = takes ? {data} : {};", range(bits), number(0, bits)));
        for (index, bank) in netlist.banks.iter().enumerate().filter(|(_, bank)| !bank.cells.is_empty()) {
            if self.stored(index) > 0 {
                self.line(format!("reg  {}{};", range(self.stored(index) * width), bank.name));
            }
            self.line(format!("wire {}{}_next;", range(bank.cells.len() * width), bank.name));
        }
        for (net, part) in netlist.parts.iter().enumerate() {
            match (&part.kind, part.name) {
                (Kind::Detector(table), _) => {
                    let count = table.len();
                    ensure!(
                        count <= MOST_PATTERNS,
                        "a detector of {count} patterns is too large for Verilog: the limit is {MOST_PATTERNS}; take a shorter code, or fewer errors with correct="
                    );
                    let highest_first = |syndrome: &[u16]| syndrome.iter().rev().copied().collect::<Vec<_>>();
                    let cases: BTreeSet<_> =
                        table.iter().map(|(syndrome, &value)| (highest_first(syndrome), value)).collect();
                    self.line("// The syndromes of the patterns that have an error in the symbol that leaves next.");
                    self.line(format!("reg  {}detected;", range(width)));
                    self.line("always @* case (syndrome)");
                    for (syndrome, value) in cases {
                        self.line(format!(
                            "    {}: detected = {};",
                            literal(&packed(&syndrome, width)),
                            number(value.into(), width)
                        ));
                    }
                    self.line(format!("    default: detected = {};", self.zero()));
                    self.line("endcase");
                }
                (_, Some(name)) => self.line(format!("wire {}{name} = {};", range(width), self.definition(net, false))),
                _ => {}
            }
        }
        for (index, bank) in netlist.banks.iter().enumerate() {
            let source = |cell: usize| netlist.parts[bank.cells[cell]].wires.first().map(|wire| wire.from);
            let shifts = |cell: usize| cell > 0 && source(cell) == Some(bank.cells[cell - 1]);
            for run in
                (0..bank.cells.len()).collect::<Vec<_>>().chunk_by(|&first, &second| shifts(first) && shifts(second))
            {
                let value = match source(run[0]) {
                    _ if shifts(run[0]) => self.cells(index, run[0] - 1, run.len(), false),
                    Some(net) => self.value(net, false),
                    None => self.zero(),
                };
                self.line(format!("assign {} = {value};", self.cells(index, run[0], run.len(), true)));
            }
        }
        Ok(())
    }
}
