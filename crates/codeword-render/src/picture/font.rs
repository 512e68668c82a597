//! The font that the program carries, which is under `LICENSE-DEJAVU`.

use std::sync::LazyLock;

use tiny_skia::{Path, PathBuilder, Transform};
use ttf_parser::{Face, GlyphId, OutlineBuilder};

static FACE: LazyLock<Face> = LazyLock::new(|| Face::parse(dejavu::sans::regular(), 0).expect("the font is valid"));

fn glyph(character: char) -> GlyphId {
    FACE.glyph_index(character).unwrap_or_default()
}

/// As a share of its size.
pub fn advance(character: char) -> f64 {
    f64::from(FACE.glyph_hor_advance(glyph(character)).unwrap_or(0)) / f64::from(FACE.units_per_em())
}

/// Of a text in the sans-serif font. The fonts that may stand in for it are no wider.
pub fn width(text: &str, size: f64) -> f64 {
    size * text.chars().map(advance).sum::<f64>()
}

/// It stands on the origin, and up is negative.
pub fn outline(character: char, size: f64) -> Option<Path> {
    let (mut tracer, scale) = (Tracer(PathBuilder::new()), size as f32 / f32::from(FACE.units_per_em()));
    FACE.outline_glyph(glyph(character), &mut tracer)?;
    tracer.0.finish()?.transform(Transform::from_scale(scale, -scale))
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
