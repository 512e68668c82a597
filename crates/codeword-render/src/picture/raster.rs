//! A canvas as PNG.

use anyhow::{Context, Result, ensure};
use tiny_skia::{Color, FillRule, LineJoin, Paint, Path, PathBuilder, Pixmap, Stroke, StrokeDash, Transform};

use super::canvas::{Anchor, Canvas, Outline, Point, Run, Shape};
use super::font;

/// Pixels to a unit of the canvas: enough for print.
const SCALE: f32 = 2.0;
/// They take four bytes each.
const MOST_PIXELS: f32 = (1 << 26) as f32;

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

fn write(pixels: &mut Pixmap, place: Transform, paint: &Paint, anchor: Anchor, runs: &[Run]) {
    let place = if anchor == Anchor::Upward { place.pre_rotate(-90.0) } else { place };
    let length: f64 = runs.iter().map(|run| font::width(&run.text, run.size)).sum();
    let mut x = match anchor {
        Anchor::Start => 0.0,
        Anchor::Middle | Anchor::Upward => -length / 2.0,
        Anchor::End => -length,
    };
    for run in runs {
        for character in run.text.chars() {
            if let Some(path) = font::outline(character, run.size) {
                pixels.fill_path(&path, paint, FillRule::Winding, place.pre_translate(x as f32, run.drop as f32), None);
            }
            x += font::advance(character) * run.size;
        }
    }
}
