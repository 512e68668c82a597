//! A canvas as PNG, in a font that the program carries.

use std::sync::LazyLock;

use anyhow::{Context, Result, ensure};
use tiny_skia::{Color, FillRule, LineJoin, Paint, Path, PathBuilder, Pixmap, Stroke, StrokeDash, Transform};
use ttf_parser::{Face, GlyphId, OutlineBuilder};

use super::canvas::{Anchor, Canvas, Outline, Point, Run, Shape};

/// Pixels to a unit of the canvas: enough for print.
const SCALE: f32 = 2.0;
/// They take four bytes each.
const MOST_PIXELS: f32 = (1 << 26) as f32;

static FACE: LazyLock<Face> = LazyLock::new(|| Face::parse(dejavu::sans::regular(), 0).expect("the font is valid"));

impl Canvas {
    /// The bytes of a PNG file.
    pub fn png(&self) -> Result<Vec<u8>> {
        let (width, height) = single(self.size);
        ensure!(width * height * SCALE * SCALE <= MOST_PIXELS, "the picture is too large for PNG; write it as SVG");
        let pixels = Pixmap::new((width * SCALE) as u32, (height * SCALE) as u32);
        let (mut pixels, scale) = (pixels.context("the picture is too large")?, Transform::from_scale(SCALE, SCALE));
        pixels.fill(Color::WHITE);
        for shape in &self.shapes {
            match shape {
                Shape::Figure { outline, fill, pen } => {
                    let Some(path) = path(outline) else { continue };
                    if let Some(paint) = paint(fill) {
                        pixels.fill_path(&path, &paint, FillRule::Winding, scale, None);
                    }
                    if let Some(paint) = paint(pen.colour) {
                        let dash = pen.dashes.and_then(|dashes| StrokeDash::new(dashes.to_vec(), 0.0));
                        let stroke =
                            Stroke { width: pen.width as f32, line_join: LineJoin::Round, dash, ..Stroke::default() };
                        pixels.stroke_path(&path, &paint, &stroke, scale, None);
                    }
                }
                Shape::Text { at, colour, anchor, runs } => {
                    let (x, y) = single(*at);
                    write(&mut pixels, scale.pre_translate(x, y), &paint(colour).unwrap_or_default(), *anchor, runs);
                }
            }
        }
        Ok(pixels.encode_png()?)
    }
}

fn single((x, y): Point) -> (f32, f32) {
    (x as f32, y as f32)
}

fn paint(colour: &str) -> Option<Paint<'static>> {
    let [_, red, green, blue] = u32::from_str_radix(colour.strip_prefix('#')?, 16).ok()?.to_be_bytes();
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, u8::MAX);
    Some(paint)
}

fn path(outline: &Outline) -> Option<Path> {
    let points: Vec<_> = match outline {
        Outline::Circle((x, y), radius) => return PathBuilder::from_circle(*x as f32, *y as f32, *radius as f32),
        Outline::Curve(points) | Outline::Polyline(points) | Outline::Polygon(points) => {
            points.iter().copied().map(single).collect()
        }
    };
    let (mut path, (start, rest)) = (PathBuilder::new(), points.split_first()?);
    path.move_to(start.0, start.1);
    match (outline, rest) {
        (Outline::Curve(_), [pull, end]) => path.quad_to(pull.0, pull.1, end.0, end.1),
        (Outline::Curve(_), [first, second, end]) => path.cubic_to(first.0, first.1, second.0, second.1, end.0, end.1),
        _ => rest.iter().for_each(|&(x, y)| path.line_to(x, y)),
    }
    if let Outline::Polygon(_) = outline {
        path.close();
    }
    path.finish()
}

/// A character's glyph, and its width as a share of its size.
fn glyph(character: char) -> (GlyphId, f64) {
    let glyph = FACE.glyph_index(character).unwrap_or_default();
    (glyph, f64::from(FACE.glyph_hor_advance(glyph).unwrap_or(0)) / f64::from(FACE.units_per_em()))
}

/// Of a text in the sans-serif font. The fonts that may stand in for it are no wider.
pub(super) fn width(text: &str, size: f64) -> f64 {
    size * text.chars().map(|character| glyph(character).1).sum::<f64>()
}

fn write(pixels: &mut Pixmap, place: Transform, paint: &Paint, anchor: Anchor, runs: &[Run]) {
    let place = if anchor == Anchor::Upward { place.pre_rotate(-90.0) } else { place };
    let length: f64 = runs.iter().map(|run| width(&run.text, run.size)).sum();
    let mut x = match anchor {
        Anchor::Start => 0.0,
        Anchor::Middle | Anchor::Upward => -length / 2.0,
        Anchor::End => -length,
    };
    for run in runs {
        let scale = run.size as f32 / f32::from(FACE.units_per_em());
        for (glyph, advance) in run.text.chars().map(glyph) {
            let mut tracer = Tracer(PathBuilder::new());
            if let Some(path) = FACE.outline_glyph(glyph, &mut tracer).and_then(|_| tracer.0.finish()) {
                let place = place.pre_translate(x as f32, run.drop as f32).pre_scale(scale, -scale);
                pixels.fill_path(&path, paint, FillRule::Winding, place, None);
            }
            x += advance * run.size;
        }
    }
}

struct Tracer(PathBuilder);

impl OutlineBuilder for Tracer {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
