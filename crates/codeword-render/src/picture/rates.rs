//! Error-rate curves.

use std::path::Path;

use anyhow::{Result, ensure};
use codeword_lab::simulation::{Condition, Point};

use super::axes::{Axes, Scale};
use super::canvas::{self, BLUE, Canvas, ORANGE, Pen, SANS};
use super::legend::{self, Entry, Marker};
use crate::label::abridged;

const WIDTH: f64 = 860.0;
const TOP_LEFT: canvas::Point = (86.0, 22.0);
const BOTTOM_RIGHT: canvas::Point = (WIDTH - 26.0, 520.0);
/// They stay apart for readers who confuse red and green; the markers do the rest.
const COLOURS: [&str; 7] = [BLUE, ORANGE, "#0f8a6c", "#8e3fa8", "#b08400", "#2aa3d4", "#c23a78"];
const GREY: &str = "#59636e";
const MOST_SERIES: usize = 35;
const LONGEST_NAME: usize = 64;
const SAMPLES: u32 = 200;

/// The rate that a chart shows.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum Rate {
    /// The bit error rate
    Ber,
    /// The frame error rate
    Fer,
}

impl Rate {
    /// That of frames for a file such as `fer.svg`, and otherwise that of bits.
    pub fn named_in(path: &Path) -> Self {
        let name = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        if name.split(|character: char| !character.is_alphabetic()).any(|word| word == "fer") {
            Self::Fer
        } else {
            Self::Ber
        }
    }

    fn of<T>(self, fer: T, ber: T) -> T {
        if self == Self::Fer { fer } else { ber }
    }
}

/// The points of one code on one kind of channel, from left to right.
struct Series<'a> {
    points: Vec<&'a Point>,
    colour: &'static str,
    marker: Marker,
}

fn level(point: &Point) -> f64 {
    point.ebn0().or(point.crossover()).unwrap_or(0.0)
}

fn model(point: &Point) -> String {
    point.channel().to_string().split(':').next().unwrap_or_default().into()
}

impl Series<'_> {
    fn first(&self) -> &Point {
        self.points[0]
    }

    /// The same kind of channel at another level, if one number sets it.
    fn condition(&self, level: f64) -> Option<Condition> {
        match self.first().ebn0() {
            Some(_) => Some(Condition::Ebn0(level)),
            None => format!("{}:{level}", model(self.first())).parse().ok().map(Condition::Channel),
        }
    }

    fn shannon_limit(&self) -> Option<f64> {
        self.first().curve().shannon_limit(self.first().condition())
    }
}

fn series(points: &[Point]) -> Result<Vec<Series<'_>>> {
    let is_gaussian = |point: &Point| point.ebn0().is_some();
    ensure!(
        points.iter().all(is_gaussian) || !points.iter().any(is_gaussian),
        "Gaussian noise and other channels share no axis; plot them in two runs"
    );
    // A channel without noise has no place on a logarithmic axis, and says nothing.
    let is_shown = |point: &&Point| point.crossover() != Some(0.0) || points.iter().all(|other| level(other) == 0.0);
    let mut sorted: Vec<_> =
        points.iter().filter(is_shown).map(|point| ((point.curve().index(), model(point)), point)).collect();
    sorted.sort_by(|a, b| a.0.cmp(&b.0).then(level(a.1).total_cmp(&level(b.1))));
    let series = sorted.chunk_by(|a, b| a.0 == b.0).enumerate().map(|(index, run)| Series {
        points: run.iter().map(|&(_, point)| point).collect(),
        colour: COLOURS[index % COLOURS.len()],
        marker: Marker::FILLED[index % Marker::FILLED.len()],
    });
    let series: Vec<_> = series.collect();
    ensure!(!series.is_empty(), "there is no point to plot");
    ensure!(series.len() <= MOST_SERIES, "a plot holds {MOST_SERIES} curves, not {}; give fewer codes", series.len());
    Ok(series)
}

struct Chart<'a> {
    series: &'a [Series<'a>],
    rate: Rate,
    axes: Axes,
}

/// The rates of some points, with theory beside them. `names` has one for each code.
pub fn error_rates(points: &[Point], names: &[String], rate: Rate) -> Result<Canvas> {
    let series = series(points)?;
    let axes = Axes { top_left: TOP_LEFT, bottom_right: BOTTOM_RIGHT, across: across(&series), up: up(&series, rate) };
    let (chart, mut canvas) = (Chart { series: &series, rate, axes }, Canvas::with_font(WIDTH, 0.0, SANS));
    let is_mixed = series.iter().any(|other| model(other.first()) != model(&points[0]));
    let title: &[_] = match &model(&points[0])[..] {
        "awgn" => &[("E", 0.0), ("b", -0.22), ("/N", 0.0), ("0", -0.22), ("\u{a0}(dB)", 0.0)],
        "bsc" if !is_mixed => &[("crossover probability", 0.0)],
        "qsc" if !is_mixed => &[("symbol error probability", 0.0)],
        "erasure" if !is_mixed => &[("erasure probability", 0.0)],
        "burst" if !is_mixed => &[("mean error rate of the bursts", 0.0)],
        _ => &[("mean error rate of the channel", 0.0)],
    };
    let has_bits = |point: &Point| point.curve().code().message_field().characteristic() == 2;
    let bit_title = match (points.iter().all(has_bits), points.iter().any(has_bits)) {
        (true, _) => "bit error rate",
        (_, true) => "bit error rate; of symbols in a field of odd order",
        _ => "symbol error rate",
    };
    chart.axes.draw(&mut canvas, title, rate.of("frame error rate", bit_title));
    let references = [chart.uncoded(&mut canvas), chart.theory(&mut canvas), chart.limits(&mut canvas)].concat();
    let mut entries = Vec::new();
    for (index, series) in series.iter().enumerate() {
        let (first, curve) = (series.first(), series.first().curve());
        let mut name = abridged(names.get(curve.index()).unwrap_or(&curve.spec()), LONGEST_NAME);
        name += &if is_mixed { format!(", {}", model(first)) } else { String::new() };
        name += if first.ebn0().is_some() && !first.is_soft() { ", hard" } else { "" };
        entries.push(Entry { name, pen: Pen::solid(series.colour, 2.0), marker: Some(series.marker) });
        chart.measurements(&mut canvas, series, index);
    }
    let is_clean = |point: &Point| point.frames() > 0 && rate.of(point.fer(), point.ber()) == 0.0;
    let clean = Entry { name: "no error seen".into(), pen: Pen::solid(GREY, 0.0), marker: Some(Marker::Below) };
    let has_clean = series.iter().flat_map(|series| &series.points).any(|point| is_clean(point));
    let references: Vec<_> = references.into_iter().chain(has_clean.then_some(clean)).collect();
    let (left, right) = (TOP_LEFT.0, BOTTOM_RIGHT.0);
    let below = legend::draw(&mut canvas, &entries, (left, BOTTOM_RIGHT.1 + 70.0), right);
    canvas.size.1 = legend::draw(&mut canvas, &references, (left, below), right) + 10.0;
    Ok(canvas)
}

/// It takes in Shannon's limits, unless they would crowd the points aside.
fn across(series: &[Series]) -> Scale {
    let span = |values: &mut dyn Iterator<Item = f64>| {
        values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| (low.min(value), high.max(value)))
    };
    let (low, high) = span(&mut series.iter().flat_map(|series| &series.points).map(|point| level(point)));
    let is_gaussian = series[0].first().ebn0().is_some();
    let is_logarithmic = !is_gaussian && low > 0.0 && high >= 8.0 * low;
    let place = |level: f64| if is_logarithmic { level.log10() } else { level };
    let (low, high) = (place(low), place(high));
    let reach = if is_gaussian { 8.0 } else { 1.5 * (high - low) };
    let limits = series.iter().filter_map(Series::shannon_limit).map(place);
    let (low, high) = span(&mut limits.filter(|limit| (low - reach..=high + reach).contains(limit)).chain([low, high]));
    let margin = match high - low {
        width if width > 1e-9 * high.abs() && width > 1e-200 => 0.03 * width,
        _ if is_gaussian => 1.0,
        _ => (high / 2.0).max(1e-12),
    };
    if is_logarithmic {
        Scale::logarithmic(low - margin, high + margin)
    } else {
        Scale::linear(low - margin, high + margin)
    }
}

/// Whole decades that hold every point with its bar, and the uncoded curve beside it.
fn up(series: &[Series], rate: Rate) -> Scale {
    let (mut low, mut high) = (0.1f64, 0.0f64);
    for point in series.iter().flat_map(|series| &series.points).filter(|point| point.frames() > 0) {
        let (least, most) = rate.of(point.fer_interval(), point.ber_interval());
        let one_error = 1.0 / point.frames() as f64 / rate.of(1, point.curve().frame_bits()) as f64;
        let uncoded = point.curve().uncoded(point.condition()).map_or(0.0, |(fer, ber)| rate.of(fer, ber));
        low = low.min(if least > 0.0 { least } else { point.fer_interval().1.max(one_error) });
        high = high.max(if least > 0.0 { most } else { 0.0 }).max(uncoded);
    }
    let low = (low.log10() - 0.2).floor();
    Scale::logarithmic(low, high.log10().ceil().max(low + 2.0).min(0.0))
}

impl Chart<'_> {
    fn place(&self, level: f64) -> f64 {
        if self.axes.across.is_logarithmic { level.log10() } else { level }
    }

    /// Draws a function of the condition, and tells whether any of it shows.
    fn formula(&self, canvas: &mut Canvas, series: &Series, pen: Pen, rate: impl Fn(Condition) -> Option<f64>) -> bool {
        let Scale { low, high, is_logarithmic, .. } = self.axes.across;
        let sample = |index: u32| {
            let place = low + (high - low) * f64::from(index) / f64::from(SAMPLES);
            let rate = series.condition(if is_logarithmic { 10f64.powf(place) } else { place }).and_then(&rate);
            (place, rate.map_or(f64::NAN, f64::log10))
        };
        let stretches = self.axes.clipped(&(0..=SAMPLES).map(sample).collect::<Vec<_>>());
        stretches.iter().for_each(|stretch| canvas.polyline(stretch, pen));
        !stretches.is_empty()
    }

    /// For frames, those of the first code.
    fn uncoded(&self, canvas: &mut Canvas) -> Vec<Entry> {
        let (series, pen) = (&self.series[0], Pen::solid(GREY, 1.6));
        let curve = series.first().curve();
        let rate = |condition| curve.uncoded(condition).map(|(fer, ber)| self.rate.of(fer, ber));
        let name = self.rate.of(format!("uncoded, frames of {}", curve.frame_bits()), "uncoded".into());
        self.formula(canvas, series, pen, rate).then_some(Entry { name, pen, marker: None }).into_iter().collect()
    }

    fn theory(&self, canvas: &mut Canvas) -> Vec<Entry> {
        let mut entries: Vec<Entry> = Vec::new();
        for series in self.series {
            let Some(formula) = series.first().theory().map(|theory| theory.formula) else { continue };
            // A union bound that has passed one says nothing.
            let rate = |condition| {
                let theory = series.first().curve().theory(condition)?;
                self.rate.of(Some(theory.fer), theory.ber).filter(|&rate| rate < 1.0)
            };
            let pen = Pen::solid(series.colour, 1.2).dashed_if(true);
            if self.formula(canvas, series, pen, rate) {
                // A formula keeps the colour of its curve unless several share it.
                match entries.iter_mut().find(|entry| entry.name == formula) {
                    Some(entry) => entry.pen.colour = GREY,
                    None => entries.push(Entry { name: formula.into(), pen, marker: None }),
                }
            }
        }
        entries
    }

    fn limits(&self, canvas: &mut Canvas) -> Vec<Entry> {
        let mut drawn = Vec::new();
        for series in self.series {
            let limit = series.shannon_limit().map(|limit| self.place(limit));
            if let Some(place) = limit.filter(|limit| self.axes.across.contains(*limit) && !drawn.contains(limit)) {
                let ends = [self.axes.up.low, self.axes.up.high].map(|height| self.axes.at((place, height)));
                canvas.stroke(&ends, Pen::solid(series.colour, 1.8).dotted());
                drawn.push(place);
            }
        }
        let entry = Entry { name: "Shannon limit".into(), pen: Pen::solid(GREY, 1.8).dotted(), marker: None };
        if drawn.is_empty() { Vec::new() } else { vec![entry] }
    }

    fn measurements(&self, canvas: &mut Canvas, series: &Series, index: usize) {
        let measured = series.points.iter().filter(|point| point.frames() > 0);
        let spot = |point: &Point| (self.place(level(point)), self.rate.of(point.fer(), point.ber()).log10());
        for stretch in self.axes.clipped(&measured.clone().map(|point| spot(point)).collect::<Vec<_>>()) {
            canvas.polyline(&stretch, Pen::solid(series.colour, 2.0));
        }
        for point in measured {
            let ((place, height), pen) = (spot(point), Pen::solid(series.colour, 1.2));
            if !height.is_finite() {
                let (x, bottom) = self.axes.at((place, self.axes.up.low));
                Marker::Below.draw(canvas, (x, bottom - 8.0 - 5.0 * (index % 8) as f64), series.colour);
                continue;
            }
            let (least, most) = self.rate.of(point.fer_interval(), point.ber_interval());
            let ends = [least, most].map(|rate| self.axes.at((place, rate.log10())));
            canvas.stroke(&ends, pen);
            ends.into_iter().for_each(|(x, y)| canvas.stroke(&[(x - 4.0, y), (x + 4.0, y)], pen));
            series.marker.draw(canvas, self.axes.at((place, height)), series.colour);
        }
    }
}
