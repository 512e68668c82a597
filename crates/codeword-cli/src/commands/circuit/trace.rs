//! A circuit's trace and its picture.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use codeword::Word;
use codeword::algebra::Polynomial;
use codeword_circuit::netlist::Kind;
use codeword_circuit::{Clock, Design, Outcome, Trace};
use codeword_render::picture::{Canvas, Moment, schematic};
use codeword_render::sheet::{Sheet, Style};
use serde_json::{Value, json};

use super::Views;
use crate::commands::Verdict;
use crate::io::{Output, picture_bytes};
use crate::print::{Printer, count, merge};

pub struct Shown<'a> {
    design: &'a Design,
    title: String,
    style: Style,
    traced: Option<(Trace, Vec<(&'static str, Outcome)>)>,
    picture: Option<(&'a Path, Vec<u8>)>,
}

/// Symbols, or for a multiplier or a divider also a polynomial.
fn word(design: &Design, text: &str) -> Result<Vec<u16>> {
    let field = &design.netlist.field;
    // The x of a hex number is no variable.
    let is_term = |piece: &str| piece.contains(['x', 'X', 'D']) && !piece.starts_with("0x");
    let has_variable = || text.split([',', ' ']).any(is_term) && !text.starts_with("hex:");
    match Word::parse(text, field) {
        Err(_) if has_variable() || field.order() == 2 && text.starts_with("0x") => {
            let terms = design.word_of(&Polynomial::parse(text, field)?);
            terms.context("this circuit takes the symbols of a word, such as 1011, and no polynomial")
        }
        word => Ok(word?.unerased()?.to_vec()),
    }
}

impl<'a> Shown<'a> {
    pub fn new(design: &'a Design, subject: &str, views: &'a Views, style: Style) -> Result<Self> {
        let traced = views.trace.as_ref().map(|text| design.trace(&word(design, text)?)).transpose()?;
        let title = format!("The {} of {subject}", design.kind())
            .replace("multiplier of", "multiplier by")
            .replace("divider of", "divider by");
        let mut shown = Self { design, title, style, traced, picture: None };
        if let Some(path) = &views.svg {
            Output::probe(path)?;
            shown.picture = Some((path, picture_bytes(path, &shown.draw(views.clock)?)?));
        }
        Ok(shown)
    }

    fn draw(&self, clock: Option<usize>) -> Result<Canvas> {
        let (netlist, mut remarks) = (&self.design.netlist, Vec::new());
        let (initial, mut state) = (netlist.initial(), None);
        if let Some((Trace { clocks }, _)) = &self.traced {
            let clock = clock.unwrap_or_else(|| clocks.iter().filter(|clock| clock.inputs.is_some()).count());
            ensure!(clock <= clocks.len(), "this trace has {}, not {clock}", count(clocks.len() as u64, "clock"));
            let last = clocks[..clock].last();
            state = Some(last.map_or((&initial[..], 0), |last| (&last.registers[..], last.phase)));
            remarks.push(last.map_or("before the first clock".into(), |_| format!("after clock {clock}")));
        }
        for part in &netlist.parts {
            match part.kind {
                Kind::Gate(phase) => {
                    remarks.push(format!("a gate passes only in the {} phase", netlist.phases[phase].name))
                }
                Kind::Switch => remarks.push("A sends the message, and B the checks".into()),
                _ => {}
            }
        }
        remarks.dedup();
        remarks.extend((!netlist.kept.is_empty()).then(|| "the outputs are then punctured".into()));
        remarks.extend(netlist.basis.as_ref().map(|_| "input and output are in the dual basis".into()));
        schematic(netlist, &Moment { title: &self.title, state, caption: &remarks.join("; ") }, self.style)
    }

    fn facts(&self) -> Vec<(String, String)> {
        let netlist = &self.design.netlist;
        let tally = |is_counted: fn(&Kind) -> bool, noun| {
            count(netlist.parts.iter().filter(|part| is_counted(&part.kind)).count() as u64, noun)
        };
        let parts = [
            tally(|kind| matches!(kind, Kind::Register { .. }), "register"),
            tally(|kind| matches!(kind, Kind::Adder), "adder"),
            tally(|kind| matches!(kind, Kind::Multiplier(_)), "multiplier"),
        ];
        let taps = self.design.taps().map(|(letter, taps)| (format!("${letter}(x)$"), self.style.polynomial(taps)));
        [("circuit".into(), self.design.kind().into())]
            .into_iter()
            .chain(taps)
            .chain([("parts".into(), parts.join(", "))])
            .collect()
    }

    fn table(&self, trace: &Trace) -> Sheet {
        let (netlist, field) = (&self.design.netlist, &self.design.netlist.field);
        let has_phases = netlist.phases.len() > 1 && trace.clocks.iter().any(|clock| clock.phase > 0);
        let banks = netlist.banks.iter().map(|bank| match bank.cells.len() {
            0 => String::new(),
            1 => format!("${}_{{0}}$", bank.letter),
            cells => format!("${0}_{{0}}$…${0}_{{{1}}}$", bank.letter, cells - 1),
        });
        let output = (netlist.outputs() > 0).then(|| "output".into());
        let headings = ["clock".into(), "input".into()]
            .into_iter()
            .chain(banks)
            .chain(output)
            .chain(has_phases.then(|| "phase".into()));
        let row = |(number, clock): (usize, &Clock)| {
            let input = clock.inputs.as_ref().map(|inputs| self.style.word(field, inputs));
            let banks = clock.registers.iter().map(|bank| self.style.word(field, bank));
            let is_silent = clock.outputs.iter().all(Option::is_none);
            let outputs = self.style.received(field, &clock.outputs.iter().copied().collect()).replace('?', "-");
            let output = (netlist.outputs() > 0).then(|| if is_silent { String::new() } else { outputs });
            let phase = has_phases.then(|| if number == 0 { "" } else { netlist.phases[clock.phase].name }.into());
            [number.to_string(), input.unwrap_or_default()]
                .into_iter()
                .chain(banks)
                .chain(output)
                .chain(phase)
                .collect::<Vec<_>>()
        };
        let before = Clock { phase: 0, inputs: None, registers: netlist.initial(), outputs: Vec::new() };
        Sheet::table("", headings, [&before].into_iter().chain(&trace.clocks).enumerate().map(row))
    }

    fn json(&self) -> Value {
        let netlist = &self.design.netlist;
        let mut json = json!({ "circuit": self.design.kind(), "of": self.design.subject() });
        json["banks"] =
            netlist.banks.iter().map(|bank| json!({ "name": bank.name, "initial": bank.initial })).collect();
        let Some((trace, outcomes)) = &self.traced else { return json };
        let clock = |(clock, number): (&Clock, usize)| {
            let phase = netlist.phases[clock.phase].name;
            json!({ "clock": number, "phase": phase, "input": clock.inputs, "registers": clock.registers.concat(), "output": clock.outputs })
        };
        (json["clocks"], json["output"]) = (trace.clocks.iter().zip(1..).map(clock).collect(), trace.output().into());
        for (key, outcome) in outcomes {
            json[key] = match outcome {
                Outcome::Word(word) => json!(word),
                Outcome::Polynomial(polynomial) => json!(polynomial.coefficients()),
                Outcome::Text(text) => json!(text),
            };
        }
        json
    }

    /// If nothing else was asked for, it says what the circuit is. `verilog` has the keys of any that was written.
    pub fn write(mut self, verilog: Option<Value>, printer: Printer) -> Result<Verdict> {
        let is_drawn = self.picture.take().map(|(path, bytes)| Output::save(path, bytes)).transpose()?.is_some();
        let is_alone = verilog.is_none() && !is_drawn;
        let json = || {
            let mut json = self.json();
            merge(&mut json, verilog.unwrap_or_default());
            json
        };
        let Some((trace, outcomes)) = &self.traced else {
            if is_alone || printer.json {
                printer.result(json, || self.style.render(&[Sheet::facts("", self.facts())]))?;
            }
            if is_alone {
                printer.note("add --trace WORD, --svg FILE or --verilog FILE");
            }
            return Ok(Verdict::Whole);
        };
        let result = |(key, outcome): &(&'static str, Outcome)| match outcome {
            Outcome::Word(word) => (*key, self.style.word(&self.design.netlist.field, word)),
            Outcome::Polynomial(polynomial) => (*key, self.style.polynomial(polynomial)),
            Outcome::Text(text) => (*key, text.clone()),
        };
        let sheets = || [Sheet::facts("", self.facts()), self.table(trace), Sheet::lines(outcomes.iter().map(result))];
        printer.result(json, || self.style.render(&sheets()))?;
        Ok(Verdict::whole_if(
            !outcomes.iter().any(|(_, outcome)| matches!(outcome, Outcome::Text(text) if text == "failed")),
        ))
    }
}
