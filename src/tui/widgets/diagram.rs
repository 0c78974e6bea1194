//! A window on the picture of an automaton.

use std::rc::Rc;

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use super::painter::{Look, Painter, row};
use super::viewport::Viewport;
use crate::automata::StateId;
use crate::diagram::Picture;
use crate::explain::{Drawing, Ink};

const CACHED_PICTURES: usize = 8;
/// The rows and columns that an arrow key pans.
pub(crate) const PAN: (isize, isize) = (2, 8);

/// The latest layouts, since one takes milliseconds.
#[derive(Default)]
pub(crate) struct PictureCache(Vec<Rc<Picture>>);

/// A drawing with its layout.
pub(crate) struct PlacedDrawing {
    drawing: Drawing,
    picture: Rc<Picture>,
}

impl PictureCache {
    pub(crate) fn lay_out(&mut self, look: &Look, drawing: Drawing) -> PlacedDrawing {
        let drawing = spelled(look, drawing);
        let at = self.0.iter().position(|picture| *picture.graph() == drawing.graph);
        if at.is_none() {
            self.0.truncate(CACHED_PICTURES - 1);
            self.0.insert(0, Rc::new(Picture::new(drawing.graph.clone())));
        }
        PlacedDrawing { drawing, picture: self.0[at.unwrap_or(0)].clone() }
    }
}

impl PlacedDrawing {
    pub(crate) fn height(&self) -> usize {
        self.picture.size().1
    }
}

pub(crate) fn as_lines(drawing: &Drawing) -> Vec<String> {
    Picture::new(drawing.graph.clone()).paint(drawing).lines()
}

/// The drawing with its texts as the painter spells them, since their widths shape the layout.
fn spelled(look: &Look, mut drawing: Drawing) -> Drawing {
    let names = drawing.graph.nodes.iter_mut().map(|node| &mut node.name);
    let labels = drawing
        .graph
        .edges
        .iter_mut()
        .map(|edge| &mut edge.label)
        .chain(drawing.labels.iter_mut().flatten());
    for text in names.chain(labels) {
        *text = look.spelled(text).into_owned();
    }
    drawing
}

/// The least scroll from `offset` that shows `start..start + length` and some room around it.
fn revealing(offset: usize, start: usize, length: usize, window: usize, margin: usize) -> usize {
    offset.max((start + length + margin).saturating_sub(window)).min(start.saturating_sub(margin))
}

pub(crate) struct DiagramWindow {
    area: Rect,
    placed: PlacedDrawing,
    viewport: Viewport,
}

impl DiagramWindow {
    /// Scrolls to the drawing's focus if that has moved.
    pub(crate) fn new(area: Rect, placed: PlacedDrawing, viewport: &mut Viewport) -> Self {
        let (width, height) = placed.picture.size();
        let columns = usize::from(area.width);
        let rows = usize::from(area.height);
        if let Some(node) = placed.drawing.focus.map(|node| placed.picture.node_area(node)) {
            let moved_to = viewport.follow(Some((node.y, node.x)));
            if moved_to.is_some() {
                viewport.left = revealing(viewport.left, node.x, node.width, columns, columns / 5);
                viewport.top = revealing(viewport.top, node.y, node.height, rows, rows / 6);
            }
        }
        viewport.left = viewport.left.min(width.saturating_sub(columns));
        viewport.top = viewport.top.min(height.saturating_sub(rows));
        Self { area, placed, viewport: *viewport }
    }

    /// The screen column of the picture's first one in sight.
    fn left_edge(&self) -> u16 {
        self.area.x + u16::from(self.placed.picture.size().0 + 2 <= usize::from(self.area.width))
    }

    pub(crate) fn state_at(&self, position: Position) -> Option<StateId> {
        if !self.area.contains(position) {
            return None;
        }
        let x = self.viewport.left + usize::from(position.x.checked_sub(self.left_edge())?);
        let y = self.viewport.top + usize::from(position.y - self.area.y);
        let node = self.placed.picture.node_at(x, y)?;
        Some(self.placed.drawing.graph.nodes[node].state)
    }

    pub(crate) fn draw(&self, painter: &mut Painter) {
        let Self { area, viewport, .. } = *self;
        let (width, height) = self.placed.picture.size();
        let columns = usize::from(area.width);
        let rows = usize::from(area.height);
        let canvas = self.placed.picture.paint(&self.placed.drawing);
        for y in 0..rows.min(height) {
            for x in 0..columns.min(width) {
                let (glyph, ink) = canvas.cell(viewport.left + x, viewport.top + y);
                let is_halved = x + 1 == columns
                    && canvas.cell(viewport.left + x + 1, viewport.top + y).0.is_empty();
                if ink != Ink::Hidden && !glyph.is_empty() && !is_halved {
                    painter.glyph(
                        self.left_edge() + x as u16,
                        area.y + y as u16,
                        glyph,
                        painter.theme.ink(ink),
                    );
                }
            }
        }
        // Arrowheads would be taken for the picture's own, so words say that there is more.
        let sides = [
            (viewport.left > 0, "←"),
            (viewport.top > 0, "↑"),
            (viewport.top + rows < height, "↓"),
            (viewport.left + columns < width, "→"),
        ];
        let more: Vec<&str> = sides.iter().filter(|side| side.0).map(|side| side.1).collect();
        if !more.is_empty() {
            painter.text_at_right(
                row(area, rows.saturating_sub(1)),
                &format!(" more {} ", more.join(" ")),
                Style::reset().patch(painter.theme.selected),
            );
        }
    }
}
