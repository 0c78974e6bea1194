//! The bundled font: a subset of DejaVu Sans, so that a picture is the same on every machine.

use std::sync::LazyLock;

use tiny_skia::{Path, PathBuilder, Transform};
use ttf_parser::{Face, GlyphId, OutlineBuilder};

use super::figure::{EM, Lettering};
use super::geometry::Vector;
use crate::text::printable::printable;

static FACE: LazyLock<Face> = LazyLock::new(|| {
    Face::parse(include_bytes!("../../assets/font/DejaVuSans-subset.ttf"), 0)
        .expect("the bundled font is whole")
});

pub(crate) const LETTERING: Lettering =
    Lettering { name: ems, label: |edge| (ems(&edge.label), 1.0), loops_on_top: false };

/// Whether the font has every character of `text`.
pub(crate) fn covers(text: &str) -> bool {
    printable(text).chars().all(|c| FACE.glyph_index(c).is_some())
}

/// A character that the font lacks is spelt `[U+65E5]`, so that no two look alike.
fn glyphs(text: &str) -> Vec<GlyphId> {
    let mut glyphs = Vec::new();
    for c in text.chars() {
        match FACE.glyph_index(c) {
            Some(glyph) => glyphs.push(glyph),
            None => {
                let code = format!("[U+{:04X}]", u32::from(c));
                glyphs.extend(code.chars().filter_map(|c| FACE.glyph_index(c)));
            }
        }
    }
    glyphs
}

/// In the font's units.
fn advance(glyph: GlyphId) -> f32 {
    FACE.glyph_hor_advance(glyph).unwrap_or(0).into()
}

fn ems(text: &str) -> f64 {
    let units: f32 = glyphs(&printable(text)).into_iter().map(advance).sum();
    f64::from(units) / f64::from(FACE.units_per_em())
}

/// The outline of `text`, with the middle of its baseline at `anchor`. `None` if it is blank.
pub(super) fn outline(text: &str, anchor: Vector) -> Option<Path> {
    let mut line = Line { path: PathBuilder::new(), left: 0.0 };
    for glyph in glyphs(text) {
        FACE.outline_glyph(glyph, &mut line);
        line.left += advance(glyph);
    }
    let scale = EM as f32 / f32::from(FACE.units_per_em());
    let left = anchor.x as f32 - scale * line.left / 2.0;
    line.path.finish()?.transform(Transform::from_row(
        scale,
        0.0,
        0.0,
        -scale,
        left,
        anchor.y as f32,
    ))
}

/// Glyphs side by side; the next begins at `left`.
struct Line {
    path: PathBuilder,
    left: f32,
}

impl OutlineBuilder for Line {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.left + x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.left + x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to(self.left + x1, y1, self.left + x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path.cubic_to(self.left + x1, y1, self.left + x2, y2, self.left + x, y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_signs_of_the_subject_are_there_and_other_characters_are_spelt_by_number() {
        assert!(covers("q₀₉ ε λ Σ δ ∅ ∪ ∩ · ′ ⁺ ⁿ → ≤ ⊥ ⟨⟩ … é ß я {[(*+|)]}"));
        assert!(!covers("a日"));
        assert_eq!(glyphs("a日"), glyphs("a[U+65E5]"));
    }
}
