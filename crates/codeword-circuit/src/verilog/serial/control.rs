//! The phases of a word, the handshakes, and what happens at the clock's edge.

use super::Writer;
use crate::netlist::Phase;
use crate::verilog::text::{bits_for, literal, number, range};

impl Writer<'_> {
    pub(super) fn during(&self, phase: usize) -> String {
        format!("phase == {}", self.netlist.phases[phase].name.to_ascii_uppercase())
    }

    /// The bits of the counter of a phase's clocks, if there is one.
    pub(super) fn counter(&self) -> Option<usize> {
        self.netlist.phases.iter().filter_map(|phase| phase.clocks).max().map(|clocks| bits_for(clocks - 1))
    }

    /// Whether the word goes in during a phase that is counted, so that it can have the wrong length.
    fn counts_word(&self) -> bool {
        self.netlist.phases.iter().all(|phase| phase.clocks.is_some())
    }

    pub(super) fn control(&mut self) {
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

    pub(super) fn puncturing(&mut self) {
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
    pub(super) fn state(&self) -> Vec<[String; 3]> {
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

    pub(super) fn registers(&mut self, state: &[[String; 3]], outputs: &[(&str, String)]) {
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
