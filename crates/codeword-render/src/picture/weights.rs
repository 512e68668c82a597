//! A weight distribution, as bars on a logarithmic scale.

use codeword::analysis::BigUint;

use super::axes::{Axes, Scale};
use super::canvas::{Anchor, BLUE, Canvas, Pen, SANS};
use crate::label::abridged;

const SIZE: (f64, f64) = (900.0, 520.0);
const LONGEST_TITLE: usize = 60;
/// Where the bars begin, so that a count of 1 has one too.
const FLOOR: f64 = 0.06;

fn logarithm(count: &BigUint) -> f64 {
    let shift = count.bits().saturating_sub(63);
    (u64::try_from(count >> shift).unwrap_or(u64::MAX) as f64).log10() + shift as f64 * std::f64::consts::LOG10_2
}

/// The counts of the weights from 0 upward.
pub fn weights(spec: &str, counts: &[BigUint]) -> Canvas {
    let bars: Vec<_> = (0..)
        .zip(counts)
        .filter(|(_, count)| **count != BigUint::ZERO)
        .map(|(weight, count)| (f64::from(weight), logarithm(count)))
        .collect();
    let (length, top) = (counts.len() as f64 - 1.0, bars.iter().map(|bar| bar.1).fold(2.5, f64::max));
    let (margin, floor) = (0.6 + length / 100.0, -FLOOR * top);
    let axes = Axes {
        top_left: (100.0, 56.0),
        bottom_right: (SIZE.0 - 24.0, SIZE.1 - 68.0),
        across: Scale { grain: 1.0, ..Scale::linear(-margin, length + margin) },
        up: Scale::logarithmic(floor, top * 1.04),
    };
    let mut canvas = Canvas::with_font(SIZE.0, SIZE.1, SANS);
    let title = format!("The weights of {}", abridged(spec, LONGEST_TITLE));
    canvas.write((SIZE.0 / 2.0, 28.0), 19.0, Anchor::Middle, &[(&title, 0.0)]);
    axes.draw(&mut canvas, &[("weight", 0.0)], "codewords");
    // Gaps of less than a pixel or two would come and go, and a bar is at least one wide.
    let half = if length > 100.0 { (length / SIZE.0).max(0.5) } else { 0.38 };
    for (weight, height) in bars {
        canvas.rectangle(axes.at((weight - half, height)), axes.at((weight + half, floor)), BLUE, Pen::NONE);
    }
    canvas
}
