//! Simulations against formulas, and against each other.

mod checkpoint;
mod formulas;
mod jobs;
mod soft;

use std::ops::ControlFlow;

use codeword_lab::internal::{conditions, sweep};
use codeword_lab::simulation::{Condition, Point, Simulation, SimulationBuilder};

/// A bare number is an Eb/N0.
fn builder(spec: &str, conditions: &[&str]) -> SimulationBuilder {
    let condition =
        |text: &&str| text.parse().map_or_else(|_| Condition::Channel(text.parse().unwrap()), Condition::Ebn0);
    Simulation::builder(&[spec.parse().unwrap()], &conditions.iter().map(condition).collect::<Vec<_>>()).seed(1)
}

fn run(builder: SimulationBuilder) -> Vec<Point> {
    let mut simulation = builder.build().unwrap();
    simulation.run(|_| ControlFlow::Continue(())).unwrap();
    assert!(simulation.is_complete());
    simulation.points()
}

fn point(spec: &str, condition: &str, errors: u64) -> Point {
    run(builder(spec, &[condition]).errors(errors)).remove(0)
}

fn counts(points: &[Point]) -> Vec<[u64; 4]> {
    points.iter().map(|point| [point.frames(), point.failures(), point.miscorrections(), point.bit_errors()]).collect()
}

/// Within four standard deviations.
#[track_caller]
fn assert_share(count: u64, point: &Point, expected: f64) {
    let mean = expected * point.frames() as f64;
    assert!((count as f64 - mean).abs() <= 4.0 * (mean * (1.0 - expected)).sqrt(), "{count} for {mean}: {point:?}");
}

#[test]
fn a_point_ends_at_its_last_error_or_its_last_frame() {
    let ended = point("hamming(3)", "bsc:0.01", 37);
    let up_to = |frames| run(builder("hamming(3)", &["bsc:0.01"]).max_frames(frames)).remove(0);
    assert_eq!(ended.frame_errors(), 37);
    assert_eq!(counts(&[up_to(ended.frames())]), counts(std::slice::from_ref(&ended)));
    assert_eq!(up_to(ended.frames() - 1).frame_errors(), 36);
}

#[test]
fn a_clean_point_ends_by_itself_and_quieter_ones_sooner() {
    let points = run(builder("rs(255,223)", &["bsc:0", "bsc:0.02", "bsc:1e-4"]).errors(1));
    assert_eq!(points.iter().map(Point::frames).collect::<Vec<_>>(), [100, 1, 10_000]);
    let (low, high) = points[2].fer_interval();
    assert!(low == 0.0 && (high - 3.84e-4).abs() < 1e-6 && points[2].ber_interval() == (low, high));
}

#[test]
fn every_kind_of_code_passes_a_quiet_channel_and_fails_a_loud_one() {
    let specs = [
        "ccsds",
        "voyager",
        "cd-audio",
        "crc(CRC-16/ARC,k=100)",
        "conv(5,[23,33],feedback=23)",
        "conv(7,[133,171,165],termination=tailbite)",
        "conv(3,[7,5],termination=stream)",
        "words([000;111;110])",
        "golay(11)",
        "isbn10",
        "rs(15,11)|interleave(4)",
        "rs(204,188)|delay(1)|conv(7,[171,133])",
        "preparata(3)",
        "nrzm",
    ];
    for spec in specs {
        let conditions = [Condition::Crossover(0.0), Condition::Crossover(0.4)];
        let points = run(Simulation::builder(&[spec.parse().unwrap()], &conditions).seed(3).errors(20).max_frames(300));
        assert_eq!(counts(&points[..1]), [[300, 0, 0, 0]], "{spec}");
        assert!(points[1].fer() > 0.2 && points[1].ber() > 0.1, "{spec}: {points:?}");
    }
}

#[test]
fn ranges_give_the_values_that_would_be_typed() {
    assert_eq!(sweep("-0.3:0.3:0.1").unwrap(), [-0.3, -0.2, -0.1, 0.0, 0.1, 0.2, 0.3]);
    assert_eq!(sweep("3:1, 7 dB,2%,1e-3:2.5e-3:1e-3").unwrap(), [3.0, 2.0, 1.0, 7.0, 0.02, 0.001, 0.002]);
    for text in ["", "1:2:0", "0:0.5:6", "1:2:3:4", "nan", "0:1e9", "0.01:0.05", "1,,2", "0:1:1e-320"] {
        assert!(sweep(text).is_err(), "{text}");
    }
    assert_eq!(conditions(&[], &[0.1], &["Erasure"]).unwrap().0, [Condition::Channel("erasure:0.1".parse().unwrap())]);
    assert!(conditions(&[1.0], &[0.1], &[]).is_err() && conditions(&[1.0], &[], &["bsc:0.1"]).is_err());
}

#[test]
fn what_cannot_run_is_refused() {
    let refusals = [
        (builder("golay(11)", &["3"]), "have none"),
        (builder("hamming(3)", &[]), "at least one"),
        (builder("hamming(3)", &["NaN"]), "not an Eb/N0"),
        (builder("hamming(3)", &["3"]).errors(0), "1 or more"),
        (builder("conv(3,[7,5])", &["3"]).frame_bits(usize::MAX), "a frame has"),
    ];
    for (builder, cause) in refusals {
        assert!(builder.build().err().unwrap().to_string().contains(cause), "{cause}");
    }
}
