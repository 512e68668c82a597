//! A line for each point as it ends, and the progress of the next.

use anyhow::Result;
use codeword_lab::simulation::{Condition, Point};
use codeword_render::points;

use crate::print::{Printer, count};
use crate::progress::Bar;

const HEADINGS: [&str; 9] =
    ["frames", "failed", "miscorrected", "bit errors", "BER", "FER", "95% from", "to", "theory"];
const WIDTHS: [usize; 9] = [11, 7, 12, 10, 8, 8, 8, 8, 11];

pub struct Table<'a> {
    names: &'a [String],
    seed: u64,
    printer: Printer,
    /// The points that are dealt with.
    shown: usize,
    /// The code whose heading was printed last.
    code: Option<usize>,
    bar: Bar,
    /// Whether standard output is taken.
    pub is_muted: bool,
}

impl<'a> Table<'a> {
    pub fn new(names: &'a [String], seed: u64, printer: Printer) -> Self {
        Self { names, seed, printer, shown: 0, code: None, bar: Bar::new(!printer.quiet), is_muted: false }
    }

    pub fn advance(&mut self, points: &[Point]) -> Result<()> {
        while points.get(self.shown).is_some_and(Point::is_complete) {
            self.print(points)?;
        }
        if let Some(point) = points.get(self.shown) {
            let task = format!("{} at {}", self.names[point.curve().index()], point.condition());
            let counts = format!("{} in {}", count(point.frame_errors(), "error"), count(point.frames(), "frame"));
            self.bar.show_share(&task, &counts, point.progress());
        }
        Ok(())
    }

    /// Prints the rest, as far as they came.
    pub fn finish(mut self, points: &[Point]) -> Result<()> {
        (self.shown..points.len()).try_for_each(|_| self.print(points))
    }

    fn print(&mut self, points: &[Point]) -> Result<()> {
        let point = &points[self.shown];
        self.shown += 1;
        if point.frames() == 0 || self.is_muted {
            return Ok(());
        }
        let (code, width) = (point.curve().index(), points.iter().map(|point| level(point).len()).fold(9, usize::max));
        let heading = match self.code.replace(code) {
            None => self.heading(point, width),
            Some(last) if last != code => format!("\n{}", self.heading(point, width)),
            Some(_) => String::new(),
        };
        let json = || points::json(point, &self.names[code], self.seed);
        self.bar.suspend(|| self.printer.result(json, || heading + &row(point, width)))
    }

    fn heading(&self, point: &Point, width: usize) -> String {
        let (curve, code) = (point.curve(), point.curve().code());
        let unit = if code.message_field().characteristic() == 2 { "message bit" } else { "message symbol" };
        let (axis, channel) = match point.condition() {
            Condition::Ebn0(_) if point.is_soft() => ("Eb/N0", "soft decisions, "),
            Condition::Ebn0(_) => ("Eb/N0", "hard decisions, "),
            Condition::Crossover(_) => ("crossover", ""),
            _ => ("channel", ""),
        };
        let (name, frame) = (&self.names[curve.index()], count(curve.frame_bits() as u64, unit));
        let title = format!("{name}: rate {:.4}, {frame} a frame, {channel}seed {}", code.rate(), self.seed);
        format!("{title}\n{}\n", aligned(axis, width, HEADINGS.map(String::from)))
    }
}

fn level(point: &Point) -> String {
    match point.condition() {
        Condition::Ebn0(level) => format!("{level} dB"),
        Condition::Crossover(chance) => chance.to_string(),
        condition => condition.to_string(),
    }
}

fn row(point: &Point, width: usize) -> String {
    let rate = |rate: f64| if rate == 0.0 { "0".into() } else { format!("{rate:.2e}") };
    let theory = point.theory().map(|theory| match (theory.is_exact, theory.is_bound) {
        (true, _) => rate(theory.fer),
        (_, true) => format!("≤{}", rate(theory.fer)),
        _ => format!("ML≤{}", rate(theory.fer)),
    });
    let counts =
        [point.frames(), point.failures(), point.miscorrections(), point.bit_errors()].map(|count| count.to_string());
    let rates = [point.ber(), point.fer(), point.fer_interval().0, point.fer_interval().1].map(rate);
    let line = aligned(&level(point), width, counts.into_iter().chain(rates).chain([theory.unwrap_or_default()]));
    if point.is_complete() { line.trim_end().into() } else { line + "  unfinished" }
}

fn aligned(first: &str, width: usize, cells: impl IntoIterator<Item = String>) -> String {
    let cells = cells.into_iter().zip(WIDTHS).map(|(cell, width)| format!("  {cell:>width$}"));
    format!("{first:width$}{}", cells.collect::<String>())
}
