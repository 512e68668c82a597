//! The state diagram of a convolutional encoder.

use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};

use anyhow::{Result, ensure};
use codeword::Convolutional;

use super::canvas::{BLUE, CHARACTER, Canvas, INK, ORANGE, PAPER, Pen, Point, bits, towards};

/// The bits of a state and an input together.
const MOST_BITS: usize = 7;
const LABEL: f64 = 13.0;

/// The states in the order of a closed walk that meets each once, so that half the edges are short.
fn ring(memory: usize) -> Vec<u32> {
    let (mut ring, top) = (vec![0], (1 << memory) >> 1);
    while let Some(next) =
        [top, 0].map(|bit| ring[ring.len() - 1] >> 1 | bit).into_iter().find(|next| !ring.contains(next))
    {
        ring.push(next);
    }
    ring
}

fn on_curve([start, pull, end]: [Point; 3], share: f64) -> Point {
    let mix = |a: f64, b: f64, c: f64| (1.0 - share).powi(2) * a + 2.0 * share * (1.0 - share) * b + share.powi(2) * c;
    (mix(start.0, pull.0, end.0), mix(start.1, pull.1, end.1))
}

fn apart(a: Point, b: Point) -> f64 {
    (b.0 - a.0).hypot(b.1 - a.1)
}

fn heading(from: Point, to: Point) -> f64 {
    (to.1 - from.1).atan2(to.0 - from.0)
}

/// The first spot on a curve where a label has room, or else where it has the most. It may cover a line
/// sooner than another label.
fn clearest(curve: [Point; 3], lines: &[Point], labels: &[Point], width: f64) -> Point {
    let gap = |spot: Point, others: &[Point], sizes: f64| {
        let gap =
            |other: &Point| ((spot.0 - other.0).abs() - sizes * width).max((spot.1 - other.1).abs() - sizes * LABEL);
        others.iter().map(gap).fold(2.0 * LABEL, f64::min)
    };
    let room = |spot: Point| gap(spot, lines, 0.5) + 100.0 * gap(spot, labels, 1.2).min(0.0);
    let spots = (3..=34).rev().map(|step| on_curve(curve, f64::from(step) / 40.0));
    spots.max_by(|&a, &b| room(a).total_cmp(&room(b))).unwrap_or(curve[1])
}

/// The state diagram of a convolutional code.
pub fn states(code: &Convolutional) -> Result<Canvas> {
    let (memory, inputs, outputs) = (code.memory(), code.inputs(), code.outputs());
    ensure!(
        memory + inputs <= MOST_BITS,
        "2^{} edges are too many to draw: the limit is 2^{MOST_BITS}; leave --svg out",
        memory + inputs
    );
    let (ring, node) = (ring(memory), 10.0 + memory.max(2) as f64 * 5.0);
    let mut edges = BTreeMap::<_, Vec<_>>::new();
    for (state, input) in ring.iter().flat_map(|&state| (0..1 << inputs).map(move |input| (state, input))) {
        let (next, output) = code.transition(state, input)?;
        edges
            .entry((state, next))
            .or_default()
            .push((input, format!("{}/{}", bits(input, inputs), bits(output, outputs))));
    }
    let text = |labels: &[(u32, String)]| labels.iter().map(|(_, label)| &label[..]).collect::<Vec<_>>().join(", ");
    let widest = edges.values().map(|labels| text(labels).len()).max().unwrap_or(0) as f64 * LABEL * CHARACTER;
    let radius = (ring.len() as f64 * (2.0 * node + widest + 45.0) / TAU).max(60.0 + 45.0 * (memory + inputs) as f64);
    let size = 2.0 * (radius + node + 65.0 + widest);
    let (mut canvas, centre) =
        (Canvas::new(size.max(460.0), size - widest), (size.max(460.0) / 2.0, (size - widest) / 2.0 - 10.0));
    let angle =
        |state: u32| PI + TAU * ring.iter().position(|&other| other == state).unwrap_or(0) as f64 / ring.len() as f64;
    let place = |state: u32| towards(centre, angle(state), radius);
    let (mut curves, mut labels) = (Vec::new(), Vec::new());
    for (&(state, next), choices) in &edges {
        let is_one = inputs == 1 && choices[0].0 == 1;
        let pen = Pen::solid(if is_one { ORANGE } else { BLUE }, 1.5).dashed_if(is_one);
        let (from, to) = (place(state), place(next));
        if state == next {
            let outwards = |turn: f64, distance: f64| towards(from, angle(state) + turn, node + distance);
            canvas.arrow(&[outwards(-0.5, 0.0), outwards(-0.55, 65.0), outwards(0.55, 65.0), outwards(0.5, 0.0)], pen);
            labels.push((outwards(0.0, 50.0 + angle(state).cos().abs() * widest / 2.0), pen.colour, text(choices)));
            continue;
        }
        // An edge that passes other states bows away from them, and two between the same states to either side.
        let (middle, is_short) =
            ((from.0.midpoint(to.0), from.1.midpoint(to.1)), apart(from, to) < 1.1 * TAU * radius / ring.len() as f64);
        let inwards = if is_short { 0.0 } else { (0.4 * apart(middle, centre)).min(4.0 * node) };
        let aside = if edges.contains_key(&(next, state)) { 45.0 } else { 8.0 };
        let pull = towards(towards(middle, heading(middle, centre), inwards), heading(from, to) - PI / 2.0, aside);
        let curve = [towards(from, heading(from, pull), node), pull, towards(to, heading(to, pull), node)];
        canvas.arrow(&curve, pen);
        curves.push((curve, pen.colour, text(choices)));
    }
    for (index, (curve, colour, text)) in curves.iter().enumerate() {
        let others = curves.iter().enumerate().filter(|&(other, _)| other != index).map(|(_, (curve, ..))| *curve);
        let lines = others.flat_map(|curve| (0..=100).map(move |step| on_curve(curve, f64::from(step) / 100.0)));
        let (lines, placed): (Vec<_>, Vec<_>) =
            (lines.chain([curve[0], curve[2]]).collect(), labels.iter().map(|(spot, ..)| *spot).collect());
        labels.push((clearest(*curve, &lines, &placed, widest), colour, text.clone()));
    }
    labels.iter().for_each(|(spot, colour, text)| canvas.label(*spot, LABEL, colour, text));
    for &state in &ring {
        canvas.circle(place(state), node, PAPER, INK);
        canvas.text(place(state), 14.0, INK, &bits(state, memory));
    }
    let first = if inputs > 1 { "the newest bit of the last input" } else { "its newest bit" };
    canvas.text((centre.0, size - widest - 18.0), 13.0, INK, &format!("input/output; a state begins with {first}"));
    Ok(canvas)
}
