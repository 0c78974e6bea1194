//! An automaton as a PNG picture.

use super::WriteError;
use crate::automata::Automaton;
use crate::diagram::figure::Figure;
use crate::diagram::font::LETTERING;
use crate::diagram::geometry::Vector;
use crate::diagram::raster::{self, Camera, Palette};
use crate::diagram::shapes::Unlit;

/// The pixels in a unit of the figure: sharp in print, and on a dense screen.
const SCALE: f64 = 3.0;
/// A large figure gets fewer, down to one.
const MOST_PIXELS: f64 = 16e6;
const LONGEST_SIDE: f64 = 16_000.0;

/// Black on white.
pub(super) fn write(automaton: &Automaton) -> Result<Vec<u8>, WriteError> {
    let figure = Figure::new(automaton, &LETTERING)?;
    let Vector { x, y } = figure.size;
    let scale = SCALE.min((MOST_PIXELS / (x * y)).sqrt()).min(LONGEST_SIDE / x.max(y));
    if scale < 1.0 {
        return Err(WriteError::TooManyPixels);
    }
    let [width, height] = [x, y].map(|side| (side * scale).ceil() as u32);
    let camera = Camera { scale, origin: Vector::default(), width, height };
    let image = raster::paint(&figure, &Unlit, None, camera, &Palette::ON_WHITE);
    image.and_then(|image| raster::png(&image).ok()).ok_or(WriteError::TooManyPixels)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::testing::{for_seeds, letters};
    use crate::diagram::tests::complete_dfa;

    #[test]
    fn every_state_arrow_and_label_of_the_figure_is_inked() {
        for_seeds(3, |rng| {
            let automaton = complete_dfa(rng, 3, &letters(2));
            let image = tiny_skia::Pixmap::decode_png(&write(&automaton).unwrap()).unwrap();
            let figure = Figure::new(&automaton, &LETTERING).unwrap();
            let is_inked_near = |point: Vector, reach: u32| {
                let [x, y] = [point.x, point.y].map(|at| (at * SCALE) as u32);
                let mut columns = x - reach..=x + reach;
                columns.any(|x| {
                    (y - reach..=y + reach).any(|y| image.pixel(x, y).unwrap().red() < 100)
                })
            };
            for (node, state) in figure.graph.nodes.iter().zip(&figure.states) {
                let below = |depth| state.centre + Vector::new(0.0, state.reach.y - depth);
                assert!(is_inked_near(below(0.0), 1) && is_inked_near(state.centre, 15));
                assert_eq!(is_inked_near(below(3.5), 1), node.accepting);
            }
            for arrow in &figure.arrows {
                assert!(is_inked_near(arrow.curve.at(0.5), 1));
                assert!(is_inked_near(arrow.label.centre, 15));
            }
            assert!(!is_inked_near(Vector::new(4.0, 4.0), 10));
        });
    }
}
