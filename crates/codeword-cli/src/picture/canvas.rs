//! The few shapes and colours that the diagrams share.

use svg::Document;
use svg::node::element::path::Data;
use svg::node::element::{Circle, Path, Rectangle, Text};

pub type Point = (f64, f64);

pub const INK: &str = "#1f2933";
pub const FAINT: &str = "#b8c0c8";
pub const BLUE: &str = "#1f5fa8";
pub const ORANGE: &str = "#c2410c";
pub const PAPER: &str = "#ffffff";
/// The width of a character, as a share of its size.
pub const CHARACTER: f64 = 0.61;

#[derive(Clone, Copy)]
pub struct Pen {
    pub colour: &'static str,
    pub width: f64,
    pub is_dashed: bool,
}

pub struct Canvas(Option<Document>);

fn rounded((x, y): Point) -> (f32, f32) {
    ((x * 10.0).round() as f32 / 10.0, (y * 10.0).round() as f32 / 10.0)
}

impl Canvas {
    pub fn new(width: f64, height: f64) -> Self {
        let (width, height) = (width.ceil(), height.ceil());
        let document = Document::new().set("viewBox", (0, 0, width, height)).set("width", width).set("height", height);
        let paper = Rectangle::new().set("width", width).set("height", height).set("fill", PAPER);
        Self(Some(document.set("font-family", "DejaVu Sans Mono, Menlo, Consolas, monospace").add(paper)))
    }

    fn add(&mut self, node: impl Into<Box<dyn svg::Node>>) {
        self.0 = self.0.take().map(|document| document.add(node));
    }

    /// From the first point to the last: a line, or a curve that the one or two between pull on.
    pub fn stroke(&mut self, points: &[Point], pen: Pen) {
        let rest: Vec<_> = points[1..].iter().flat_map(|&point| <[f32; 2]>::from(rounded(point))).collect();
        let start = Data::new().move_to(rounded(points[0]));
        let data = match points.len() {
            2 => start.line_to(rest),
            3 => start.quadratic_curve_to(rest),
            _ => start.cubic_curve_to(rest),
        };
        let path =
            Path::new().set("d", data).set("fill", "none").set("stroke", pen.colour).set("stroke-width", pen.width);
        self.add(if pen.is_dashed { path.set("stroke-dasharray", "6 4") } else { path });
    }

    /// The same, with a head at its end.
    pub fn arrow(&mut self, points: &[Point], pen: Pen) {
        let (from, tip) = (points[points.len() - 2], points[points.len() - 1]);
        let angle = (from.1 - tip.1).atan2(from.0 - tip.0);
        let [left, right] = [-0.35, 0.35].map(|turn| rounded(towards(tip, angle + turn, 11.0)));
        self.stroke(points, pen);
        self.add(
            Path::new()
                .set("d", Data::new().move_to(rounded(tip)).line_to(left).line_to(right).close())
                .set("fill", pen.colour),
        );
    }

    pub fn circle(&mut self, centre: Point, radius: f64, fill: &str, outline: &str) {
        let (x, y) = rounded(centre);
        self.add(Circle::new().set("cx", x).set("cy", y).set("r", radius).set("fill", fill).set("stroke", outline));
    }

    /// Centred on a point.
    pub fn text(&mut self, centre: Point, size: f64, colour: &str, text: &str) {
        let (x, y) = rounded((centre.0, centre.1 + 0.35 * size));
        self.add(
            Text::new(text)
                .set("x", x)
                .set("y", y)
                .set("font-size", size)
                .set("fill", colour)
                .set("text-anchor", "middle"),
        );
    }

    /// The same on a patch of paper, so that it can stand on a line.
    pub fn label(&mut self, centre: Point, size: f64, colour: &str, text: &str) {
        let (width, height) = (text.chars().count() as f64 * size * CHARACTER + 4.0, size + 2.0);
        let ((x, y), (width, height)) =
            (rounded((centre.0 - width / 2.0, centre.1 - height / 2.0)), rounded((width, height)));
        self.add(
            Rectangle::new()
                .set("x", x)
                .set("y", y)
                .set("width", width)
                .set("height", height)
                .set("rx", 3)
                .set("fill", PAPER),
        );
        self.text(centre, size, colour, text);
    }

    pub fn finish(self) -> String {
        self.0.map(|document| format!("{document}\n")).unwrap_or_default()
    }
}

pub fn towards(point: Point, angle: f64, distance: f64) -> Point {
    (point.0 + distance * angle.cos(), point.1 + distance * angle.sin())
}

pub fn bits(value: u32, width: usize) -> String {
    if width == 0 { "–".into() } else { format!("{value:0width$b}") }
}
