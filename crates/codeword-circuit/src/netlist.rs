//! The parts of a circuit, how they are wired, and where they stand in its picture.

use std::collections::HashMap;

use codeword::algebra::Field;

/// The output of the part with this index.
pub type Net = usize;
/// To the right and downward, in about the width of a register.
pub type Place = (f64, f64);

/// What a part does with the symbols on its wires.
pub enum Kind {
    /// The input of this number. It is zero in a phase that takes nothing.
    Input(usize),
    /// A cell of a bank. It holds what was on its wire before the clock, or zero if it has none.
    Register {
        /// Its bank.
        bank: usize,
        /// Its place there.
        cell: usize,
    },
    /// The sum.
    Adder,
    /// The product with a constant.
    Multiplier(u16),
    /// One more.
    Inverter,
    /// Its wire in this phase, and otherwise zero.
    Gate(usize),
    /// Its first wire in the first phase, and then its second.
    Switch,
    /// What a table has for the symbols on its wires, or zero.
    Detector(HashMap<Vec<u16>, u16>),
    /// The output of this number. It is zero if it has no wire.
    Output(usize),
}

/// A connection into a part. From its last corner it runs across, and then up or down.
#[derive(Clone)]
pub struct Wire {
    /// What drives it.
    pub from: Net,
    /// Where it turns.
    pub corners: Vec<Place>,
}

impl Wire {
    pub(crate) fn from(from: Net) -> Self {
        Self { from, corners: Vec::new() }
    }

    pub(crate) fn via(&self, corner: Place) -> Self {
        Self { from: self.from, corners: [&self.corners[..], &[corner]].concat() }
    }
}

/// One element of a circuit.
pub struct Part {
    /// What it does.
    pub kind: Kind,
    /// Its centre.
    pub at: Place,
    /// Those of anything but a register come from earlier parts.
    pub wires: Vec<Wire>,
    /// The name of its net, if that is worth one.
    pub name: Option<&'static str>,
}

/// A row of registers.
pub struct Bank {
    /// For Verilog and JSON.
    pub name: String,
    /// What its cells are called on paper, before their number.
    pub letter: char,
    /// Its registers.
    pub cells: Vec<Net>,
    /// What they hold before a word.
    pub initial: Vec<u16>,
}

/// Some clocks in a row, in which the gates and the switch stand still.
#[derive(Clone, Copy)]
pub struct Phase {
    /// One word.
    pub name: &'static str,
    /// `None` if it lasts to the end of the input.
    pub clocks: Option<usize>,
    /// Whether symbols go in.
    pub takes: bool,
    /// Whether symbols come out.
    pub gives: bool,
}

impl Phase {
    /// Symbols go in and out for as long as there are any.
    pub(crate) const fn through(name: &'static str) -> Self {
        Self { name, clocks: None, takes: true, gives: true }
    }

    pub(crate) const fn taking(name: &'static str, clocks: usize) -> Self {
        Self { name, clocks: Some(clocks), takes: true, gives: false }
    }

    pub(crate) const fn giving(name: &'static str, clocks: usize) -> Self {
        Self { name, clocks: Some(clocks), takes: false, gives: true }
    }
}

/// A clocked circuit over a field.
pub struct Netlist {
    /// That of its symbols.
    pub field: Field,
    /// Its parts.
    pub parts: Vec<Part>,
    /// Its registers.
    pub banks: Vec<Bank>,
    /// One or two, which each word goes through.
    pub phases: Vec<Phase>,
    /// Whether outputs are read after the clock, as in a register that takes the input into its first cell.
    pub is_read_after: bool,
    /// For each clock of a period, whether each output is sent. It is empty if all always are.
    pub kept: Vec<Vec<bool>>,
    /// The element that each symbol at the ports stands for, if they are in another basis.
    pub basis: Option<Vec<u16>>,
}

impl Netlist {
    pub(crate) fn new(field: &Field, phases: &[Phase]) -> Self {
        Self {
            field: field.clone(),
            parts: Vec::new(),
            banks: Vec::new(),
            phases: phases.iter().copied().filter(|phase| phase.clocks != Some(0)).collect(),
            is_read_after: false,
            kept: Vec::new(),
            basis: None,
        }
    }

    /// The symbols that go in at each clock.
    pub fn inputs(&self) -> usize {
        self.parts.iter().filter(|part| matches!(part.kind, Kind::Input(_))).count()
    }

    /// The symbols that come out at each clock.
    pub fn outputs(&self) -> usize {
        self.parts.iter().filter(|part| matches!(part.kind, Kind::Output(_))).count()
    }

    /// The symbol that stands for an element at the ports.
    pub(crate) fn symbol(&self, element: u16) -> u16 {
        let place = self.basis.as_ref().and_then(|basis| basis.iter().position(|&other| other == element));
        place.map_or(element, |place| place as u16)
    }

    /// The element that a symbol stands for.
    pub(crate) fn element(&self, symbol: u16) -> u16 {
        self.basis.as_ref().map_or(symbol, |basis| basis[usize::from(symbol)])
    }

    pub(crate) fn add(&mut self, kind: Kind, at: Place, wires: impl IntoIterator<Item = Wire>) -> Wire {
        self.parts.push(Part { kind, at, wires: wires.into_iter().collect(), name: None });
        Wire::from(self.parts.len() - 1)
    }

    pub(crate) fn named(&mut self, name: &'static str, wire: Wire) -> Wire {
        if !matches!(self.parts[wire.from].kind, Kind::Register { .. }) {
            self.parts[wire.from].name = Some(name);
        }
        wire
    }

    /// Registers at these places, not yet wired.
    pub(crate) fn bank(&mut self, name: &str, letter: char, places: impl IntoIterator<Item = Place>) -> Vec<Net> {
        let bank = self.banks.len();
        let register = |(cell, at)| self.add(Kind::Register { bank, cell }, at, []).from;
        let cells: Vec<_> = places.into_iter().enumerate().map(register).collect();
        self.banks.push(Bank { name: name.into(), letter, cells: cells.clone(), initial: vec![0; cells.len()] });
        cells
    }

    /// Wires registers into a plain chain.
    pub(crate) fn chain(&mut self, entry: Wire, cells: &[Net]) {
        let wires = [entry].into_iter().chain(cells.iter().copied().map(Wire::from));
        cells.iter().zip(wires).for_each(|(&cell, wire)| self.parts[cell].wires.push(wire));
    }

    /// A factor of one needs no part.
    pub(crate) fn scale(&mut self, wire: Wire, factor: u16, at: Place) -> Wire {
        if factor == 1 { wire } else { self.add(Kind::Multiplier(factor), at, [wire]) }
    }

    /// Adds up wires along a line, each at its own place across. `None` if there are none.
    pub(crate) fn sum_along(&mut self, line: f64, terms: impl IntoIterator<Item = (f64, Wire)>) -> Option<Wire> {
        terms.into_iter().fold(None, |sum, (x, term)| match sum {
            None => Some(term.via((x, line))),
            Some(sum) => Some(self.add(Kind::Adder, (x, line), [sum, term])),
        })
    }

    pub(crate) fn negative(&self, element: u16) -> u16 {
        self.field.subtract(0, element).expect("a circuit holds elements of its field")
    }
}
