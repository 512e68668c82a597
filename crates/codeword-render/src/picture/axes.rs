//! The frame, the grid and the scales of a chart.

use super::canvas::{Anchor, Canvas, FAINT, INK, NONE, Pen, Point};

pub const TEXT: f64 = 15.0;
const GRID: Pen = Pen::solid(FAINT, 0.8);
const FINE_GRID: Pen = Pen::solid("#e6e9ec", 0.6);
const MOST_TICKS: f64 = 12.0;

/// One axis. If it is logarithmic, its values are exponents of ten.
#[derive(Clone, Copy)]
pub struct Scale {
    pub low: f64,
    pub high: f64,
    pub is_logarithmic: bool,
    /// The least step between ticks.
    pub grain: f64,
}

impl Scale {
    pub fn linear(low: f64, high: f64) -> Self {
        Self { low, high, is_logarithmic: false, grain: 0.0 }
    }

    pub fn logarithmic(low: f64, high: f64) -> Self {
        Self { low, high, is_logarithmic: true, grain: 1.0 }
    }

    pub fn contains(&self, value: f64) -> bool {
        let slack = 1e-9 * (self.high - self.low);
        (self.low - slack..=self.high + slack).contains(&value)
    }

    fn share(&self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low)
    }

    /// 1, 2 or 5 times a power of ten.
    fn step(&self) -> f64 {
        let least = ((self.high - self.low) / MOST_TICKS).max(self.grain);
        let power = 10f64.powf(least.log10().floor());
        [1.0, 2.0, 5.0].into_iter().map(|factor| factor * power).find(|&step| step >= least).unwrap_or(10.0 * power)
    }

    /// Each line of the grid, with its label if it has one.
    fn ticks(&self) -> Vec<(f64, Option<Label>)> {
        let step = self.step();
        let values = ((self.low / step).floor() as i64..=(self.high / step).ceil() as i64).map(|at| at as f64 * step);
        let digits = (-step.log10().floor()).max(0.0) as usize;
        let number = |value: f64| format!("{value:.digits$}").replace('-', "−");
        let mut ticks = Vec::new();
        for value in values {
            let label = match value {
                _ if !self.is_logarithmic => Label(number(value), String::new()),
                0.0 => Label("1".into(), String::new()),
                _ => Label("10".into(), number(value)),
            };
            ticks.push((value, Some(label)));
            for factor in (2..10).filter(|_| self.is_logarithmic && step == 1.0) {
                let is_named = self.high - self.low < 1.0 || self.high - self.low < 2.5 && [2, 5].contains(&factor);
                let label = Label(format!("{factor}·10"), number(value));
                ticks.push((value + f64::from(factor).log10(), is_named.then_some(label)));
            }
        }
        ticks.retain(|&(value, _)| self.contains(value));
        ticks
    }
}

/// A number and its exponent.
struct Label(String, String);

impl Label {
    fn draw(&self, canvas: &mut Canvas, at: Point, anchor: Anchor) {
        canvas.write(at, TEXT, anchor, &[(&self.0, 0.0), (&self.1, 0.42)]);
    }
}

pub struct Axes {
    pub top_left: Point,
    pub bottom_right: Point,
    pub across: Scale,
    pub up: Scale,
}

impl Axes {
    pub fn at(&self, (x, y): Point) -> Point {
        let ((left, top), (right, bottom)) = (self.top_left, self.bottom_right);
        (left + (right - left) * self.across.share(x), bottom - (bottom - top) * self.up.share(y))
    }

    /// The titles are runs of text, each with how far it is raised.
    pub fn draw(&self, canvas: &mut Canvas, across: &[(&str, f64)], up: &str) {
        let ((left, top), (right, bottom)) = (self.top_left, self.bottom_right);
        for (value, label) in self.across.ticks() {
            let x = self.at((value, 0.0)).0;
            canvas.stroke(&[(x, top), (x, bottom)], if label.is_some() { GRID } else { FINE_GRID });
            label.into_iter().for_each(|label| label.draw(canvas, (x, bottom + 18.0), Anchor::Middle));
        }
        for (value, label) in self.up.ticks() {
            let y = self.at((0.0, value)).1;
            canvas.stroke(&[(left, y), (right, y)], if label.is_some() { GRID } else { FINE_GRID });
            label.into_iter().for_each(|label| label.draw(canvas, (left - 8.0, y), Anchor::End));
        }
        canvas.rectangle(self.top_left, self.bottom_right, NONE, Pen::solid(INK, 1.0));
        canvas.write(((left + right) / 2.0, bottom + 46.0), TEXT + 1.0, Anchor::Middle, across);
        canvas.write((20.0, (top + bottom) / 2.0), TEXT + 1.0, Anchor::Upward, &[(up, 0.0)]);
    }

    /// The stretches of a line that lie within the frame, on the canvas.
    pub fn clipped(&self, line: &[Point]) -> Vec<Vec<Point>> {
        let mut stretches: Vec<Vec<Point>> = Vec::new();
        for pair in line.windows(2) {
            let (from, to) = (pair[0], pair[1]);
            let (mut start, mut end) = (0.0, 1.0);
            for (scale, from, to) in [(self.across, from.0, to.0), (self.up, from.1, to.1)] {
                let [low, high] = [scale.low, scale.high].map(|edge| (edge - from) / (to - from));
                (start, end) = match from == to {
                    _ if !(from.is_finite() && to.is_finite()) => (1.0, 0.0),
                    true if scale.contains(from) => (start, end),
                    true => (1.0, 0.0),
                    false => (low.min(high).max(start), low.max(high).min(end)),
                };
            }
            if start < end {
                let along = |share: f64| self.at((from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1)));
                let is_near = |last: &Point| (last.0 - along(start).0).hypot(last.1 - along(start).1) < 0.01;
                match stretches.last_mut().filter(|stretch| stretch.last().is_some_and(is_near)) {
                    Some(stretch) => stretch.push(along(end)),
                    None => stretches.push(vec![along(start), along(end)]),
                }
            }
        }
        stretches
    }
}
