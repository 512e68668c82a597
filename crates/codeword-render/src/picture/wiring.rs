//! Where the wires of a schematic run.

use std::collections::BTreeSet;

use codeword_circuit::netlist::{Kind, Netlist, Part, Place, Wire};

/// Half of a register's side, in steps.
pub const BOX: f64 = 0.44;

/// Half the width and half the height of a part.
pub fn extent(part: &Part) -> Place {
    match part.kind {
        Kind::Input(_) | Kind::Output(_) => (0.8, 0.3),
        Kind::Register { .. } => (BOX, BOX),
        Kind::Adder => (0.26, 0.26),
        Kind::Multiplier(_) | Kind::Inverter => (0.44, 0.44),
        Kind::Gate(_) => (0.52, 0.3),
        Kind::Switch => (0.6, 0.7),
        Kind::Detector(_) => {
            let reach = part.wires.iter().flat_map(|wire| &wire.corners).map(|corner| (corner.0 - part.at.0).abs());
            (reach.fold(1.0, f64::max) + 0.5, 0.4)
        }
    }
}

/// From the centre of what drives a wire to the edge of its part.
pub fn route(netlist: &Netlist, wire: &Wire, part: &Part) -> Vec<Place> {
    let (mut points, (across, up)) = (vec![netlist.parts[wire.from].at], extent(part));
    for &next in wire.corners.iter().chain([&part.at]) {
        for point in [(next.0, points[points.len() - 1].1), next] {
            let last = points[points.len() - 1];
            if (point.0 - part.at.0).abs() <= across && (point.1 - part.at.1).abs() <= up {
                points.push((
                    last.0.clamp(part.at.0 - across, part.at.0 + across),
                    last.1.clamp(part.at.1 - up, part.at.1 + up),
                ));
                return points;
            }
            points.extend(((point.0 - last.0).abs() + (point.1 - last.1).abs() > 1e-6).then_some(point));
        }
    }
    points
}

/// Where wires of one net part ways.
pub fn junctions(routes: &[Vec<Place>]) -> Vec<Place> {
    let grid = |(x, y): Place| ((x * 100.0).round() as i64, (y * 100.0).round() as i64);
    let segments: BTreeSet<_> =
        routes.iter().flat_map(|route| route.windows(2)).map(|pair| [grid(pair[0]), grid(pair[1])]).collect();
    let branches = |&point: &(i64, i64)| {
        let is_between = |value: i64, a: i64, b: i64| (a.min(b)..=a.max(b)).contains(&value);
        let through = segments.iter().filter(|[a, b]| is_between(point.0, a.0, b.0) && is_between(point.1, a.1, b.1));
        let ways: BTreeSet<_> = through
            .flatten()
            .filter(|&&end| end != point)
            .map(|end| (end.0.cmp(&point.0), end.1.cmp(&point.1)))
            .collect();
        ways.len() >= 3
    };
    let corners: BTreeSet<_> = segments.iter().flatten().copied().collect();
    corners.into_iter().filter(branches).map(|(x, y)| (x as f64 / 100.0, y as f64 / 100.0)).collect()
}
