//! The few shapes and colours that the pictures share.

use crate::label::is_unprintable;

pub type Point = (f64, f64);

pub const INK: &str = "#1f2933";
pub const FAINT: &str = "#b8c0c8";
pub const BLUE: &str = "#1f5fa8";
pub const ORANGE: &str = "#c2410c";
pub const PAPER: &str = "#ffffff";
pub const NONE: &str = "none";
pub const SANS: &str = "DejaVu Sans, Verdana, Helvetica, Arial, sans-serif";
const MONOSPACE: &str = "DejaVu Sans Mono, Menlo, Consolas, monospace";
/// The width of a character, as a share of its size.
pub const CHARACTER: f64 = 0.61;

#[derive(Clone, Copy)]
pub struct Pen {
    pub colour: &'static str,
    pub width: f64,
    /// The lengths of a dash and of a gap.
    pub dashes: Option<[f32; 2]>,
}

impl Pen {
    pub const NONE: Self = Self::solid(NONE, 0.0);

    pub const fn solid(colour: &'static str, width: f64) -> Self {
        Self { colour, width, dashes: None }
    }

    pub fn dashed_if(self, is_dashed: bool) -> Self {
        Self { dashes: is_dashed.then_some([6.0, 4.0]), ..self }
    }

    pub const fn dotted(self) -> Self {
        Self { dashes: Some([2.0, 3.0]), ..self }
    }
}

/// Which part of a text stands at its point.
#[derive(Clone, Copy, PartialEq)]
pub enum Anchor {
    Start,
    Middle,
    End,
    /// The middle, and it reads from the bottom up.
    Upward,
}

/// A piece of text of one size.
pub(super) struct Run {
    pub text: String,
    pub size: f64,
    /// How far its baseline lies below the text's point.
    pub drop: f64,
}

pub(super) enum Outline {
    /// From the first point to the last, pulled on by the one or two between.
    Curve(Vec<Point>),
    Polyline(Vec<Point>),
    Polygon(Vec<Point>),
    Circle(Point, f64),
}

pub(super) enum Shape {
    Figure { outline: Outline, fill: &'static str, pen: Pen },
    Text { at: Point, colour: &'static str, anchor: Anchor, runs: Vec<Run> },
}

/// A picture, which can be written as SVG or as PNG.
pub struct Canvas {
    pub(super) size: Point,
    pub(super) font: &'static str,
    pub(super) shapes: Vec<Shape>,
}

impl Canvas {
    pub(super) fn new(width: f64, height: f64) -> Self {
        Self::with_font(width, height, MONOSPACE)
    }

    pub(super) fn with_font(width: f64, height: f64, font: &'static str) -> Self {
        Self { size: (width.ceil(), height.ceil()), font, shapes: Vec::new() }
    }

    fn figure(&mut self, outline: Outline, fill: &'static str, pen: Pen) {
        self.shapes.push(Shape::Figure { outline, fill, pen });
    }

    /// From the first point to the last: a line, or a curve that the one or two between pull on.
    pub(super) fn stroke(&mut self, points: &[Point], pen: Pen) {
        let outline = if points.len() == 2 { Outline::Polyline } else { Outline::Curve };
        self.figure(outline(points.to_vec()), NONE, pen);
    }

    /// The same, with a head at its end.
    pub(super) fn arrow(&mut self, points: &[Point], pen: Pen) {
        self.stroke(points, pen);
        self.head(points[points.len() - 2], points[points.len() - 1], 11.0, pen.colour);
    }

    /// The head of an arrow that comes from a point.
    pub(super) fn head(&mut self, from: Point, tip: Point, length: f64, colour: &'static str) {
        let angle = (from.1 - tip.1).atan2(from.0 - tip.0);
        let [left, right] = [-0.35, 0.35].map(|turn| towards(tip, angle + turn, length));
        self.polygon(&[tip, left, right], colour, Pen::NONE);
    }

    /// Straight lines through the points.
    pub(super) fn polyline(&mut self, points: &[Point], pen: Pen) {
        self.figure(Outline::Polyline(points.to_vec()), NONE, pen);
    }

    pub(super) fn polygon(&mut self, corners: &[Point], fill: &'static str, pen: Pen) {
        self.figure(Outline::Polygon(corners.to_vec()), fill, pen);
    }

    pub(super) fn rectangle(&mut self, (left, top): Point, (right, bottom): Point, fill: &'static str, pen: Pen) {
        self.polygon(&[(left, top), (right, top), (right, bottom), (left, bottom)], fill, pen);
    }

    pub(super) fn circle(&mut self, centre: Point, radius: f64, fill: &'static str, outline: &'static str) {
        self.figure(Outline::Circle(centre, radius), fill, Pen::solid(outline, 1.0));
    }

    /// A circle that hides what lies under it.
    pub(super) fn ring(&mut self, centre: Point, radius: f64, pen: Pen) {
        self.figure(Outline::Circle(centre, radius), PAPER, pen);
    }

    /// Centred on a point.
    pub(super) fn text(&mut self, centre: Point, size: f64, colour: &'static str, text: &str) {
        self.shapes.push(Shape::Text { at: centre, colour, anchor: Anchor::Middle, runs: runs(size, &[(text, 0.0)]) });
    }

    /// The same on a patch of paper, so that it can stand on a line.
    pub(super) fn label(&mut self, (x, y): Point, size: f64, colour: &'static str, text: &str) {
        let (across, up) = (text.chars().count() as f64 * size * CHARACTER / 2.0 + 2.0, size / 2.0 + 1.0);
        self.rectangle((x - across, y - up), (x + across, y + up), PAPER, Pen::NONE);
        self.text((x, y), size, colour, text);
    }

    /// Pieces of text, each raised by a share of the size. One that is raised or lowered is smaller.
    pub(super) fn write(&mut self, at: Point, size: f64, anchor: Anchor, pieces: &[(&str, f64)]) {
        self.write_in(INK, at, size, anchor, pieces);
    }

    pub(super) fn write_in(
        &mut self,
        colour: &'static str,
        at: Point,
        size: f64,
        anchor: Anchor,
        pieces: &[(&str, f64)],
    ) {
        self.shapes.push(Shape::Text { at, colour, anchor, runs: runs(size, pieces) });
    }
}

fn runs(size: f64, pieces: &[(&str, f64)]) -> Vec<Run> {
    let run = |&(text, raised): &(&str, f64)| Run {
        text: text.replace(is_unprintable, ""),
        size: if raised == 0.0 { size } else { 0.72 * size },
        drop: (0.35 - raised) * size,
    };
    pieces.iter().map(run).filter(|run| !run.text.is_empty()).collect()
}

pub fn towards(point: Point, angle: f64, distance: f64) -> Point {
    (point.0 + distance * angle.cos(), point.1 + distance * angle.sin())
}

pub fn bits(value: u32, width: usize) -> String {
    if width == 0 { "–".into() } else { format!("{value:0width$b}") }
}
