//! A netlist part for part, a symbol at each clock.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};

use super::notes::notes;
use super::text::{bits_for, concatenation, literal, number, packed, parity, range, slice};
use super::{Module, Port, vectors};
use crate::netlist::{Kind, Net, Netlist, Part, Phase};
use crate::{Design, Purpose};

const MOST_PATTERNS: usize = 1 << 13;

struct Writer<'a> {
    netlist: &'a Netlist,
    /// The bits of a symbol.
    width: usize,
    lines: Vec<String>,
}

impl Writer<'_> {
    fn line(&mut self, line: impl AsRef<str>) {
        self.lines.push(if line.as_ref().is_empty() { String::new() } else { format!("    {}", line.as_ref()) });
    }

    fn zero(&self) -> String {
        number(0, self.width)
    }

    fn during(&self, phase: usize) -> String {
        format!("phase == {}", self.netlist.phases[phase].name.to_ascii_uppercase())
    }

    /// The cells of a bank that need flip-flops. Where outputs are read after the clock, the last has none.
    fn stored(&self, bank: usize) -> usize {
        self.netlist.banks[bank].cells.len() - usize::from(self.netlist.is_read_after)
    }

    /// Some cells of a bank, before or after the clock.
    fn cells(&self, bank: usize, first: usize, count: usize, is_after: bool) -> String {
        let name = format!("{}{}", self.netlist.banks[bank].name, if is_after { "_next" } else { "" });
        let all = if is_after { self.netlist.banks[bank].cells.len() } else { self.stored(bank) };
        slice(&name, all * self.width, first * self.width, count * self.width)
    }

    fn value(&self, net: Net, is_after: bool) -> String {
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

    fn functions(&mut self) {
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

    /// The bits of the counter of a phase's clocks, if there is one.
    fn counter(&self) -> Option<usize> {
        self.netlist.phases.iter().filter_map(|phase| phase.clocks).max().map(|clocks| bits_for(clocks - 1))
    }

    /// Whether the word goes in during a phase that is counted, so that it can have the wrong length.
    fn counts_word(&self) -> bool {
        self.netlist.phases.iter().all(|phase| phase.clocks.is_some())
    }

    fn control(&mut self) {
        let phases = &self.netlist.phases;
        let counted = |clocks: usize| format!("count == {}", number(clocks - 1, self.counter().unwrap_or(1)));
        let end = |phase: &Phase| match phase.clocks {
            Some(clocks) if phase.takes && self.counts_word() => format!("in_last || {}", counted(clocks)),
            Some(clocks) => counted(clocks),
            None => "in_last".into(),
        };
        let when = |holds: fn(&Phase) -> bool| match (0..phases.len())
            .filter(|&phase| holds(&phases[phase]))
            .collect::<Vec<_>>()[..]
        {
            [phase] if phases.len() > 1 => self.during(phase),
            _ => "1'b1".into(),
        };
        let mut lines = Vec::new();
        if let [first, second] = &phases[..] {
            let names = [first, second].map(|phase| phase.name.to_ascii_uppercase());
            lines.push(format!("localparam {} = 1'b0, {} = 1'b1;", names[0], names[1]));
            lines.push("reg phase;".into());
        }
        lines.extend(self.counter().map(|bits| format!("reg {}count;", range(bits))));
        lines.push(format!("wire takes = {};", when(|phase| phase.takes)));
        lines.push(format!("wire gives = {};", when(|phase| phase.gives)));
        match &phases[..] {
            [first, second] => lines.extend([
                format!("wire ends_phase = {} ? {} : {};", self.during(0), end(first), end(second)),
                format!("wire ends_word = {} && ends_phase;", self.during(1)),
            ]),
            _ => lines.push("wire ends_word = in_last;".into()),
        }
        lines.push("wire has_room = !out_valid || out_ready;".into());
        lines.push("wire step = has_room && (in_valid || !takes);".into());
        lines.push("assign in_ready = has_room && takes;".into());
        lines.iter().for_each(|line| self.line(line));
        self.line("");
    }

    fn data_path(&mut self) -> Result<()> {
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

    fn puncturing(&mut self) {
        let (kept, bits) = (&self.netlist.kept, bits_for(self.netlist.kept.len() - 1));
        self.line("// The place in the period of the puncturing, and the outputs that are sent there.");
        self.line(format!("reg  {}column;", range(bits)));
        self.line(format!("reg  {}kept;", range(kept[0].len())));
        self.line("always @* case (column)");
        for (column, flags) in kept.iter().enumerate().skip(1) {
            self.line(format!("    {}: kept = {};", number(column, bits), literal(flags)));
        }
        self.line(format!("    default: kept = {};", literal(&kept[0])));
        self.line("endcase");
    }

    /// Each register that a word begins anew, with its first value and its next one.
    fn state(&self) -> Vec<[String; 3]> {
        let (netlist, mut state) = (self.netlist, Vec::new());
        if netlist.phases.len() > 1 {
            let [first, second] = [0, 1].map(|phase| netlist.phases[phase].name.to_ascii_uppercase());
            state.push(["phase".into(), first, format!("ends_phase ? {second} : phase")]);
        }
        if let Some(bits) = self.counter() {
            let next = format!("ends_phase ? {} : count + {}", number(0, bits), number(1, bits));
            state.push(["count".into(), number(0, bits), next]);
        }
        if let Some(last) = netlist.kept.len().checked_sub(1) {
            let [zero, one, last] = [0, 1, last].map(|value| number(value, bits_for(last)));
            state.push([
                "column".into(),
                zero.clone(),
                format!("!gives || column == {last} ? {zero} : column + {one}"),
            ]);
        }
        for (index, bank) in netlist.banks.iter().enumerate().filter(|(index, _)| self.stored(*index) > 0) {
            let next = self.cells(index, 0, self.stored(index), true);
            state.push([bank.name.clone(), number(0, self.stored(index) * self.width), next]);
        }
        state
    }

    fn registers(&mut self, state: &[[String; 3]], outputs: &[(&str, String)]) {
        self.line("");
        self.line("always @(posedge clk) begin");
        if !state.is_empty() {
            self.line("    if (rst || step && ends_word) begin");
            state.iter().for_each(|[name, first, _]| self.line(format!("        {name} <= {first};")));
            self.line("    end else if (step) begin");
            state.iter().for_each(|[name, _, next]| self.line(format!("        {name} <= {next};")));
            self.line("    end");
        }
        self.line("    if (rst) out_valid <= 1'b0;");
        self.line("    else if (has_room) out_valid <= step && gives;");
        self.line("    if (step) begin");
        outputs.iter().for_each(|(name, value)| self.line(format!("        {name} <= {value};")));
        self.line("    end");
        self.line("end");
    }
}

pub(super) fn module(design: &Design) -> Result<Module> {
    let (netlist, [entering, leaving, timing]) = (&design.netlist, notes(design));
    let width = netlist.field.degree() as usize;
    let mut writer = Writer { netlist, width, lines: Vec::new() };
    writer.functions();
    writer.control();
    writer.data_path()?;
    let is_output = |net: &Net| matches!(netlist.parts[*net].kind, Kind::Output(_));
    let symbols: Vec<_> =
        (0..netlist.parts.len()).filter(is_output).map(|net| writer.value(net, netlist.is_read_after)).collect();
    let data = if symbols.len() == 1 {
        symbols.concat()
    } else {
        format!(
            "{{\n                {}\n            }}",
            symbols.join(",\n").replace("\n        ", "\n    ").replace('\n', "\n                ")
        )
    };
    let (mut state, mut outputs) =
        (writer.state(), vec![(Port::new("out_data", symbols.len() * width, leaving), data)]);
    if !netlist.kept.is_empty() {
        writer.puncturing();
        outputs
            .push((Port::new("out_keep", symbols.len(), "the bits of out_data that puncturing leaves"), "kept".into()));
    }
    outputs.push((Port::new("out_last", 1, "this is the last beat of a word"), "ends_word".into()));
    let bank = &netlist.banks[0];
    match design.purpose {
        Purpose::Quotient(_) | Purpose::Remainder(..) => {
            let meaning =
                format!("with out_last: the {}, its highest term highest, in the conventional basis", bank.name);
            outputs.push((
                Port::new(&format!("out_{}", bank.name), bank.cells.len() * width, meaning),
                format!("{}_next", bank.name),
            ));
        }
        Purpose::Correction(ref code, _) => {
            writer.line("reg  has_corrected, is_misframed;");
            let last = number(code.length() - 1, writer.counter().unwrap_or(1));
            state.push(["has_corrected".into(), "1'b0".into(), "has_corrected || |correction".into()]);
            state.push([
                "is_misframed".into(),
                "1'b0".into(),
                format!("takes ? in_last != (count == {last}) : is_misframed"),
            ]);
            writer.line("wire has_failed = |syndrome_next || is_misframed;");
            let failed = "with out_last: the word has too many errors, or in_last did not mark its last symbol";
            outputs.push((
                Port::new("out_corrected", 1, "with out_last: errors were found and corrected"),
                "!has_failed && (has_corrected || |correction)".into(),
            ));
            outputs.push((Port::new("out_uncorrectable", 1, failed), "has_failed".into()));
        }
        _ => {}
    }
    writer.registers(&state, &outputs.iter().map(|(port, value)| (&port.name[..], value.clone())).collect::<Vec<_>>());
    Ok(Module {
        title: design.kind().into(),
        subject: design.subject(),
        notes: [timing].into_iter().chain((width > 1).then(|| format!("A symbol has {width} bits."))).collect(),
        is_clocked: true,
        inputs: vec![
            Port::new("in_data", netlist.inputs() * width, entering),
            Port::new("in_last", 1, "this is the last beat of a word"),
        ],
        outputs: outputs.into_iter().map(|(port, _)| port).collect(),
        body: writer.lines.join("\n") + "\n",
        vectors: vectors::serial(design)?,
    })
}
