//! A canvas as SVG.

use svg::node::element::path::Data;
use svg::node::element::{Circle, Element, Path, Rectangle};
use svg::node::{Blob, Text};
use svg::{Document, Node};

use super::canvas::{Anchor, Canvas, NONE, Outline, PAPER, Pen, Point, Run, Shape};

impl Canvas {
    /// The text of an SVG file.
    pub fn svg(&self) -> String {
        let (width, height) = self.size;
        let mut document = Document::new()
            .set("viewBox", (0, 0, width, height))
            .set("width", width)
            .set("height", height)
            .set("font-family", self.font)
            .set("stroke-linejoin", "round")
            .add(Rectangle::new().set("width", width).set("height", height).set("fill", PAPER));
        for shape in &self.shapes {
            match shape {
                Shape::Figure { outline, fill, pen } => document.append(figure(outline, fill, *pen)),
                Shape::Text { at, colour, anchor, runs } => document.append(text(*at, colour, *anchor, runs)),
            }
        }
        format!("{document}\n")
    }
}

fn rounded((x, y): Point) -> (f32, f32) {
    ((x * 10.0).round() as f32 / 10.0, (y * 10.0).round() as f32 / 10.0)
}

fn figure(outline: &Outline, fill: &str, pen: Pen) -> Element {
    let path = |points: &[Point], draw: fn(Data, Vec<f32>) -> Data| {
        let rest = points[1..].iter().flat_map(|&point| <[f32; 2]>::from(rounded(point))).collect();
        Element::from(Path::new().set("d", draw(Data::new().move_to(rounded(points[0])), rest)))
    };
    let mut element = match outline {
        Outline::Curve(points) if points.len() == 3 => path(points, Data::quadratic_curve_to),
        Outline::Curve(points) => path(points, Data::cubic_curve_to),
        Outline::Polyline(points) => path(points, Data::line_to),
        Outline::Polygon(points) => path(points, |data, rest| data.line_to(rest).close()),
        Outline::Circle(centre, radius) => {
            let (x, y) = rounded(*centre);
            Circle::new().set("cx", x).set("cy", y).set("r", *radius).into()
        }
    };
    element.assign("fill", fill);
    if pen.colour != NONE {
        element.assign("stroke", pen.colour);
        element.assign("stroke-width", pen.width);
    }
    pen.dashes.into_iter().for_each(|dashes| element.assign("stroke-dasharray", dashes.to_vec()));
    element
}

/// Written by hand, since the crate would put a space between the runs.
fn text(at: Point, colour: &str, anchor: Anchor, runs: &[Run]) -> Blob {
    let Some(first) = runs.first() else { return Blob::new("") };
    let ((x, y), (_, baseline)) = (rounded(at), rounded((at.0, at.1 + first.drop)));
    let place = match anchor {
        Anchor::Start => String::new(),
        Anchor::Middle => r#" text-anchor="middle""#.into(),
        Anchor::End => r#" text-anchor="end""#.into(),
        Anchor::Upward => format!(r#" text-anchor="middle" transform="rotate(-90 {x} {y})""#),
    };
    let span = |pair: &[Run]| {
        let (drop, size, text) = (pair[1].drop - pair[0].drop, pair[1].size, Text::new(&pair[1].text));
        format!(r#"<tspan dy="{drop:.1}" font-size="{size:.1}">{text}</tspan>"#)
    };
    let (size, start, rest) = (first.size, Text::new(&first.text), runs.windows(2).map(span).collect::<String>());
    Blob::new(format!(r#"<text x="{x}" y="{baseline}" font-size="{size}" fill="{colour}"{place}>{start}{rest}</text>"#))
}
