//! A netlist, as textbooks draw one.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use codeword_circuit::netlist::{Kind, Netlist, Part, Place};

use super::canvas::{Anchor, BLUE, Canvas, INK, ORANGE, PAPER, Pen, Point, SANS};
use super::font::width;
use super::wiring::{BOX, extent, junctions, route};
use crate::label::abridged;
use crate::sheet::Style;

const MOST_REGISTERS: usize = 160;
/// The size of a step in a netlist's places.
const UNIT: f64 = 46.0;
const LINE: Pen = Pen::solid(INK, 1.5);
const TEXT: f64 = 15.0;

/// What a schematic shows beside the wiring.
pub struct Moment<'a> {
    /// A line above the picture.
    pub title: &'a str,
    /// What each bank holds and the index of the phase, if a word is traced.
    pub state: Option<(&'a [Vec<u16>], usize)>,
    /// A line below the picture.
    pub caption: &'a str,
}

struct Drawing<'a> {
    netlist: &'a Netlist,
    style: Style,
    origin: Place,
    canvas: Canvas,
}

impl Drawing<'_> {
    fn at(&self, (x, y): Place) -> Point {
        ((x - self.origin.0) * UNIT, (y - self.origin.1) * UNIT)
    }

    fn wires(&mut self) {
        let mut nets: BTreeMap<usize, Vec<Vec<Place>>> = BTreeMap::new();
        for part in &self.netlist.parts {
            for wire in &part.wires {
                let route = route(self.netlist, wire, part);
                let points: Vec<_> = route.iter().map(|&place| self.at(place)).collect();
                self.canvas.polyline(&points, LINE);
                if !matches!(part.kind, Kind::Switch) {
                    self.canvas.head(points[points.len().saturating_sub(2)], points[points.len() - 1], 9.0, INK);
                }
                nets.entry(wire.from).or_default().push(route);
            }
        }
        for junction in nets.values().flat_map(|routes| junctions(routes)) {
            self.canvas.circle(self.at(junction), 2.8, INK, INK);
        }
    }

    /// An element, made small enough for a register.
    fn element(&mut self, centre: Point, element: u16, colour: &'static str) {
        let text = Style::plain(&self.style.element(&self.netlist.field, element));
        let (base, exponent) = text.split_once('^').unwrap_or((&text, ""));
        let size = (1.6 * BOX * UNIT / (width(base, 1.0) + width(exponent, 0.72))).min(TEXT + 2.0);
        self.canvas.write_in(colour, centre, size, Anchor::Middle, &[(base, 0.0), (exponent, 0.42)]);
    }

    fn part(&mut self, part: &Part, state: Option<(&[Vec<u16>], usize)>) {
        let ((x, y), (across, up), phase) = (self.at(part.at), extent(part), state.map(|state| state.1));
        let (across, up, netlist) = (across * UNIT, up * UNIT, self.netlist);
        match part.kind {
            Kind::Adder | Kind::Multiplier(_) | Kind::Inverter => self.canvas.ring((x, y), across, LINE),
            Kind::Input(_) | Kind::Output(_) | Kind::Switch => {
                self.canvas.rectangle((x - across + 1.0, y - up), (x + across, y + up), PAPER, Pen::NONE)
            }
            _ => self.canvas.rectangle((x - across, y - up), (x + across, y + up), PAPER, LINE),
        }
        let mut label = |text: &str, index: Option<usize>| {
            let index = index.map(|index| index.to_string()).unwrap_or_default();
            self.canvas.write((x, y), TEXT, Anchor::Middle, &[(text, 0.0), (&index, -0.22)]);
        };
        match part.kind {
            Kind::Input(index) => label("input", (netlist.inputs() > 1).then_some(index + 1)),
            Kind::Output(index) => label("output", (netlist.outputs() > 1).then_some(index + 1)),
            Kind::Inverter => label("+1", None),
            Kind::Detector(_) => label("error detector", None),
            Kind::Gate(open) => {
                label("gate", None);
                // A gate that blocks is struck through.
                if phase.is_some_and(|phase| phase != open) {
                    self.canvas.stroke(&[(x - across, y + up), (x + across, y - up)], Pen::solid(ORANGE, 2.0));
                }
            }
            Kind::Register { bank, cell } => {
                let name = [(&netlist.banks[bank].letter.to_string()[..], 0.0), (&cell.to_string(), -0.22)];
                match state {
                    Some((registers, _)) => {
                        self.canvas.write((x - across + 3.0, y - up + 7.0), 9.5, Anchor::Start, &name);
                        self.element((x, y + 5.0), registers[bank][cell], BLUE);
                    }
                    None => self.canvas.write((x, y), TEXT, Anchor::Middle, &name),
                }
            }
            Kind::Multiplier(factor) => self.element((x, y), factor, INK),
            Kind::Adder => {
                self.canvas.stroke(&[(x - across, y), (x + across, y)], LINE);
                self.canvas.stroke(&[(x, y - up), (x, y + up)], LINE);
            }
            Kind::Switch => {
                let contacts: Vec<_> = part
                    .wires
                    .iter()
                    .filter_map(|wire| route(netlist, wire, part).pop())
                    .map(|end| self.at(end))
                    .collect();
                self.canvas.stroke(&[(x + across, y), contacts[phase.unwrap_or(0)]], Pen::solid(ORANGE, 2.2));
                for (&(across, up), name) in contacts.iter().zip(["A", "B"]) {
                    self.canvas.ring((across, up), 3.5, LINE);
                    self.canvas.write(
                        (across, up + 15f64.copysign(up - y)),
                        TEXT - 2.0,
                        Anchor::Middle,
                        &[(name, 0.0)],
                    );
                }
                self.canvas.circle((x + across, y), 2.8, INK, INK);
            }
        }
    }
}

/// The parts and wires of a circuit, perhaps with what it holds at one clock.
pub fn schematic(netlist: &Netlist, moment: &Moment, style: Style) -> Result<Canvas> {
    let registers: usize = netlist.banks.iter().map(|bank| bank.cells.len()).sum();
    ensure!(
        registers <= MOST_REGISTERS,
        "{registers} registers are too many to draw: the limit is {MOST_REGISTERS}; take a smaller code"
    );
    let places =
        || netlist.parts.iter().flat_map(|part| part.wires.iter().flat_map(|wire| &wire.corners).chain([&part.at]));
    let [left, top] =
        [|place: &Place| place.0, |place: &Place| place.1].map(|axis| places().map(axis).fold(f64::MAX, f64::min));
    let [right, bottom] =
        [|place: &Place| place.0, |place: &Place| place.1].map(|axis| places().map(axis).fold(f64::MIN, f64::max));
    let (title, caption) = (abridged(moment.title, 100), moment.caption);
    let size = ((right - left + 2.4) * UNIT).max(width(&title, TEXT + 2.0).max(width(caption, TEXT - 1.0)) + 40.0);
    let height = (bottom - top + 2.5) * UNIT + if caption.is_empty() { 0.0 } else { 24.0 };
    let origin = ((left + right - size / UNIT) / 2.0, top - 1.6);
    let mut drawing = Drawing { netlist, style, origin, canvas: Canvas::with_font(size, height, SANS) };
    drawing.wires();
    netlist.parts.iter().for_each(|part| drawing.part(part, moment.state));
    drawing.canvas.write((size / 2.0, 24.0), TEXT + 2.0, Anchor::Middle, &[(&title, 0.0)]);
    drawing.canvas.write((size / 2.0, height - 20.0), TEXT - 1.0, Anchor::Middle, &[(caption, 0.0)]);
    Ok(drawing.canvas)
}
