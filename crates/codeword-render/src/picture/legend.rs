//! The markers of a chart, and the key to them.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, TAU};

use super::axes::TEXT;
use super::canvas::{Anchor, Canvas, PAPER, Pen, Point, towards};
use super::font::width;

const SAMPLE: f64 = 34.0;
const GAP: f64 = 26.0;
const LINE: f64 = 24.0;

#[derive(Clone, Copy)]
pub enum Marker {
    Circle,
    Square,
    Triangle,
    Diamond,
    Pentagon,
    /// For a value below the chart.
    Below,
}

impl Marker {
    pub const FILLED: [Self; 5] = [Self::Circle, Self::Square, Self::Triangle, Self::Diamond, Self::Pentagon];

    pub fn draw(self, canvas: &mut Canvas, centre: Point, colour: &'static str) {
        let (corners, turn, radius, fill) = match self {
            Self::Circle => return canvas.circle(centre, 3.4, colour, colour),
            Self::Square => (4, FRAC_PI_4, 4.2, colour),
            Self::Triangle => (3, -FRAC_PI_2, 4.8, colour),
            Self::Diamond => (4, 0.0, 4.4, colour),
            Self::Pentagon => (5, -FRAC_PI_2, 4.0, colour),
            Self::Below => (3, FRAC_PI_2, 5.5, PAPER),
        };
        let corner = |index: u8| towards(centre, turn + TAU * f64::from(index) / f64::from(corners), radius);
        canvas.polygon(&(0..corners).map(corner).collect::<Vec<_>>(), fill, Pen::solid(colour, 1.2));
    }
}

#[derive(Clone)]
pub struct Entry {
    pub name: String,
    /// It has no line if its width is zero.
    pub pen: Pen,
    pub marker: Option<Marker>,
}

/// Sets entries in lines, and returns where the last one ends.
pub fn draw(canvas: &mut Canvas, entries: &[Entry], (left, top): Point, right: f64) -> f64 {
    let (mut x, mut bottom, size) = (f64::INFINITY, top, TEXT - 1.0);
    for Entry { name, pen, marker } in entries {
        let length = SAMPLE + 7.0 + width(name, size);
        if x + length > right {
            (x, bottom) = (left, bottom + LINE);
        }
        let y = bottom - LINE / 2.0;
        if pen.width > 0.0 {
            canvas.stroke(&[(x, y), (x + SAMPLE, y)], *pen);
        }
        marker.iter().for_each(|marker| marker.draw(canvas, (x + SAMPLE / 2.0, y), pen.colour));
        canvas.write((x + SAMPLE + 7.0, y), size, Anchor::Start, &[(name, 0.0)]);
        x += length + GAP;
    }
    bottom
}
